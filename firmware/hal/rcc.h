/* What the peripherals ask of the clock tree. Instances count from 0. */
#ifndef FIRMWARE_HAL_RCC_H
#define FIRMWARE_HAL_RCC_H

#include <stdint.h>

uint32_t lcdsim_hal_i2c_clock_hz(int instance);
uint32_t lcdsim_hal_spi_clock_hz(int instance);

#endif
