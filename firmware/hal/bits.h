/* Bit order, for the HAL's SPI and for spidev. */
#ifndef FIRMWARE_HAL_BITS_H
#define FIRMWARE_HAL_BITS_H

#include <limits.h>
#include <stdint.h>

static inline uint8_t bits_reversed(uint8_t byte)
{
    uint8_t reversed = 0;
    for (int bit = 0; bit < CHAR_BIT; bit++) {
        reversed = (uint8_t)(reversed << 1 | (byte >> bit & 1));
    }
    return reversed;
}

#endif
