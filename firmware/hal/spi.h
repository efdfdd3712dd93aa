/* What the pins ask about the SPI. */
#ifndef FIRMWARE_HAL_SPI_H
#define FIRMWARE_HAL_SPI_H

/* For when CE rises: if that cuts an _IT or _DMA transfer short, says so. */
void lcdsim_hal_check_spi_is_idle(void);

#endif
