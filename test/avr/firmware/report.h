/* The test firmware reports through the UART. Each public function of a file is a program of its
 * own: the tests build it with -DNAME=main. */
#ifndef TEST_AVR_FIRMWARE_REPORT_H
#define TEST_AVR_FIRMWARE_REPORT_H

#include <avr/io.h>

static inline void put(char c)
{
    UCSR0B = _BV(TXEN0);
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = c;
}

static inline void report(uint8_t byte)
{
    put("0123456789ABCDEF"[byte >> 4]);
    put("0123456789ABCDEF"[byte & 15]);
    put(' ');
}

#endif
