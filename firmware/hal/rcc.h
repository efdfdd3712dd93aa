/* What the peripherals ask of the clock tree. Instances count from 0. */
#ifndef FIRMWARE_HAL_RCC_H
#define FIRMWARE_HAL_RCC_H

#include <stdbool.h>
#include <stdint.h>

uint32_t lcdsim_hal_i2c_clock_hz(int instance);
uint32_t lcdsim_hal_spi_clock_hz(int instance);

/* Whether this family's HAL disables the SPI at the end of every transfer. */
bool lcdsim_hal_spi_disables_itself(void);

#endif
