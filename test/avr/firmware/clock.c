/* CLK from a timer, and CLK and SYNC as inputs. The chip is on the TWI. */
#include "report.h"

#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <util/delay.h>

#ifndef TIMER
#define TIMER 0
#endif

static volatile uint8_t edges;

static void send(uint8_t bits, uint8_t byte)
{
    TWDR = byte;
    TWCR = _BV(TWINT) | _BV(TWEN) | bits;
    while (bits == _BV(TWSTO) ? bit_is_set(TWCR, TWSTO) : bit_is_clear(TWCR, TWINT)) {
    }
}

static void switch_on(uint8_t device_ctrl)
{
    const uint8_t bytes[] = {0x70, 0x01, device_ctrl, 0x01, 0x00, 0x01};

    TWBR = 72;
    send(_BV(TWSTA), 0);
    for (uint8_t i = 0; i < (uint8_t)sizeof bytes; i++) {
        send(0, bytes[i]);
    }
    send(_BV(TWSTO), 0);
}

/* TIMER is the statements that set a timer going. */
int from_timer(void)
{
    DDRB = _BV(PB1) | _BV(PB2) | _BV(PB3);
    DDRD = _BV(PD3) | _BV(PD5) | _BV(PD6);
    (void)(TIMER);
    switch_on(0x06);
    sleep_mode();
    return 0;
}

ISR(INT0_vect)
{
    edges++;
}

static int count_edges_on_int0(void)
{
    EICRA = _BV(ISC01);
    EIMSK = _BV(INT0);
    sei();
    _delay_ms(250);
    report(edges);
    return 0;
}

int count_clk(void)
{
    switch_on(0x05);
    return count_edges_on_int0();
}

int count_sync(void)
{
    return count_edges_on_int0();
}
