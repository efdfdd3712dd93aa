/* A driver for the meter's six-digit display: a PCF8553 on 3-wire SPI, updated by DMA. It uses
 * nothing but the HAL, so the same source builds for the microcontroller and for lcdsim. */
#ifndef LCD_H
#define LCD_H

#include "stm32l4xx_hal.h"

#define LCD_PORT GPIOA
#define LCD_CE_PIN GPIO_PIN_4
#define LCD_RST_PIN GPIO_PIN_6

enum lcd_icon { LCD_LITRES = 1 << 0, LCD_FLOW = 1 << 1 };

/* Resets the chip, checks that it answers, and switches the display on. */
HAL_StatusTypeDef lcd_init(SPI_HandleTypeDef *spi);

/* Starts to show a number with two decimals, and returns while it is being sent. */
HAL_StatusTypeDef lcd_show(uint32_t hundredths, unsigned icons);

#endif
