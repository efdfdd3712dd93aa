#include "lcd.h"

#include <stdbool.h>
#include <string.h>

enum { DEVICE_CTRL = 0x01, DISPLAY_CTRL_1 = 0x02, DISPLAY_DATA = 0x04, READ = 0x80 };
enum { DEVICE_CTRL_AFTER_RESET = 0x04, DISPLAY_ON = 0x01 };
enum { COMS = 4, BYTES_PER_COM = 5, TIMEOUT_MS = 10 };

/* panel.csv: a digit's first SEG pin has strokes A to D, and its second E, F, G and the point. */
enum { DIGITS = 6, DECIMALS = 2, POINT = 0x80, ICON_SEG = 12 };
static const uint8_t font[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

static SPI_HandleTypeDef *bus;
static uint8_t frame[1 + COMS * BYTES_PER_COM];
static volatile bool sending;

static void select_chip(bool selected)
{
    HAL_GPIO_WritePin(LCD_PORT, LCD_CE_PIN, selected ? GPIO_PIN_RESET : GPIO_PIN_SET);
}

static HAL_StatusTypeDef write_register(uint8_t address, uint8_t value)
{
    uint8_t bytes[] = {address, value};
    select_chip(true);
    HAL_StatusTypeDef status = HAL_SPI_Transmit(bus, bytes, sizeof bytes, TIMEOUT_MS);
    select_chip(false);
    return status;
}

static HAL_StatusTypeDef read_register(uint8_t address, uint8_t *value)
{
    address |= READ;
    select_chip(true);
    HAL_StatusTypeDef status = HAL_SPI_Transmit(bus, &address, 1, TIMEOUT_MS);
    if (status == HAL_OK) {
        status = HAL_SPI_Receive(bus, value, 1, TIMEOUT_MS);
    }
    select_chip(false);
    return status;
}

HAL_StatusTypeDef lcd_init(SPI_HandleTypeDef *spi)
{
    uint8_t value = 0;

    bus = spi;
    HAL_GPIO_WritePin(LCD_PORT, LCD_RST_PIN, GPIO_PIN_RESET);
    HAL_Delay(1);
    HAL_GPIO_WritePin(LCD_PORT, LCD_RST_PIN, GPIO_PIN_SET);
    HAL_Delay(1);
    if (read_register(DEVICE_CTRL, &value) != HAL_OK || value != DEVICE_CTRL_AFTER_RESET) {
        return HAL_ERROR;
    }
    return write_register(DISPLAY_CTRL_1, DISPLAY_ON);
}

/* Bit n of `bits` is the element on COMn. */
static void set_seg(int seg, unsigned bits)
{
    for (int com = 0; com < COMS; com++) {
        frame[1 + com * BYTES_PER_COM + seg / 8] |= (uint8_t)((bits >> com & 1) << seg % 8);
    }
}

HAL_StatusTypeDef lcd_show(uint32_t hundredths, unsigned icons)
{
    while (sending) {
    }
    memset(frame, 0, sizeof frame);
    frame[0] = DISPLAY_DATA;
    for (int place = 0; place < DIGITS && (hundredths > 0 || place <= DECIMALS); place++) {
        unsigned strokes = font[hundredths % 10] | (place == DECIMALS ? POINT : 0U);
        int seg = 2 * (DIGITS - 1 - place);
        set_seg(seg, strokes);
        set_seg(seg + 1, strokes >> COMS);
        hundredths /= 10;
    }
    set_seg(ICON_SEG, icons);

    sending = true;
    select_chip(true);
    HAL_StatusTypeDef status = HAL_SPI_Transmit_DMA(bus, frame, sizeof frame);
    if (status != HAL_OK) {
        select_chip(false);
        sending = false;
    }
    return status;
}

void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef *hspi)
{
    if (hspi == bus) {
        select_chip(false);
        sending = false;
    }
}
