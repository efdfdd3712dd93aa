/* The SPI by its registers. */
#include "report.h"

#include <avr/interrupt.h>
#include <util/delay.h>

#ifndef CONTROL
#define CONTROL _BV(SPR0)
#endif
#ifndef STATUS
#define STATUS 0
#endif
#ifndef OUTPUTS
#define OUTPUTS (_BV(PB3) | _BV(PB5))
#endif
#ifndef SELECT
#define SELECT PB2
#endif

static volatile uint8_t entries;

static uint8_t in_bit_order(uint8_t byte)
{
    uint8_t reversed = 0;

    if (bit_is_clear(SPCR, DORD)) {
        return byte;
    }
    for (uint8_t i = 0; i < 8; i++, byte >>= 1) {
        reversed = reversed << 1 | (byte & 1);
    }
    return reversed;
}

static uint8_t exchange(uint8_t byte)
{
    SPDR = in_bit_order(byte);
#ifdef UNUSUAL_POLL /* Cycle for cycle the usual loop, which lcdsim takes a short cut through. */
    __asm__ volatile("1: in r24, %0\n sbrs r24, 7\n brie 1b" ::"I"(_SFR_IO_ADDR(SPSR)) : "r24");
#else
    __asm__ volatile("1: in r24, %0\n sbrs r24, 7\n rjmp 1b" ::"I"(_SFR_IO_ADDR(SPSR)) : "r24");
#endif
    return in_bit_order(SPDR);
}

static void begin(void)
{
    SPSR = STATUS;
    SPCR = _BV(SPE) | _BV(MSTR) | (CONTROL);
    PORTB = _BV(SELECT);
    DDRB = _BV(SELECT) | (OUTPUTS);
}

static uint8_t frame(uint8_t address, uint8_t data)
{
    PORTB &= ~_BV(SELECT);
    exchange(address);
    data = exchange(data);
    PORTB |= _BV(SELECT);
    return data;
}

int write_then_read(void)
{
    begin();
    frame(0x04, 0xC5);
    frame(0x02, 0x01);
    report(frame(0x84, 0x3A));
    return 0;
}

int flags(void)
{
    begin();
    SPDR = 0x12;
    SPDR = 0x34;
    _delay_us(20);
    uint8_t byte = SPDR; /* SPSR was not read first, so the flags stay. */
    report(SPSR);
    report(SPDR);
    report(SPSR);
    report(byte);
    return 0;
}

ISR(SPI_STC_vect)
{
    static const uint8_t bytes[] = {0x01, 0x00, 0x01};

    if (entries < sizeof bytes) {
        SPDR = bytes[entries];
    } else {
        PORTB |= _BV(SELECT);
    }
    entries++;
}

int by_interrupt(void)
{
    begin();
    SPCR |= _BV(SPIE);
    sei();
    PORTB &= ~_BV(SELECT);
    SPDR = 0x02;
    _delay_ms(1);
    report(entries);
    report(SPSR);
    return 0;
}

int raise_ce_too_soon(void)
{
    begin();
    PORTB &= ~_BV(SELECT);
    SPDR = 0x02;
    _delay_us(4);
    PORTB |= _BV(SELECT);
    return 0;
}

int sck_is_an_input(void)
{
    begin();
    DDRB &= ~_BV(PB5);
    frame(0x02, 0x01);
    return 0;
}

int not_a_master(void)
{
    SPCR = _BV(SPE);
    return frame(0x02, 0x01);
}

ISR(TIMER0_OVF_vect)
{
    PIND = _BV(PD2);
}

ISR(PCINT0_vect, ISR_ALIASOF(TIMER0_OVF_vect));

int among_interrupts(void)
{
#ifdef HEARD
    PCMSK0 = _BV(HEARD);
    PCICR = _BV(PCIE0);
#endif
    DDRD = _BV(PD2);
    TIMSK0 = _BV(TOIE0);
    TCCR0B = _BV(CS01);
    sei();
    begin();
    for (uint8_t i = 0; i < 200; i++) {
        frame(0x04, i);
    }
    return 0;
}

int for_ever(void)
{
    begin();
    frame(0x02, 0x01);
    for (;;) {
        PORTB &= ~_BV(SELECT);
        exchange(0x04);
        for (uint8_t i = 0; i < 20; i++) {
            exchange(0xC5);
        }
        PORTB |= _BV(SELECT);
    }
}
