/* What the SPI asks about the pins. */
#ifndef FIRMWARE_HAL_GPIO_H
#define FIRMWARE_HAL_GPIO_H

/* If the chip has a CE pin and no --wire leads to it, says so, and which pin it may be. */
void lcdsim_hal_check_ce_wire(void);

#endif
