/* The TWI by its registers. Each step reports its status code. */
#include "report.h"

#include <avr/interrupt.h>
#include <avr/power.h>
#include <avr/sleep.h>
#include <util/delay.h>
#include <util/twi.h>

#ifndef BIT_RATE
#define BIT_RATE 72
#endif
#ifndef PRESCALER
#define PRESCALER 0
#endif

enum { GO = _BV(TWINT) | _BV(TWEN), WRITE = 0x70, READ = 0x71 };

static volatile uint8_t entries;

static void step(uint8_t bits)
{
    TWCR = GO | bits;
    loop_until_bit_is_set(TWCR, TWINT);
}

static void reported(uint8_t bits)
{
    step(bits);
    report(TW_STATUS);
}

static void start(void)
{
    TWBR = BIT_RATE;
    TWSR = PRESCALER;
    reported(_BV(TWSTA));
}

static void send(uint8_t byte)
{
    TWDR = byte;
    reported(0);
}

static void stop(void)
{
    TWCR = GO | _BV(TWSTO);
    loop_until_bit_is_clear(TWCR, TWSTO);
}

/* As many drivers do, this does not wait for its STOP to go out. */
static void write_quietly(const uint8_t *bytes, uint8_t size)
{
    TWBR = BIT_RATE;
    TWSR = PRESCALER;
    step(_BV(TWSTA));
    for (uint8_t i = 0; i < size; i++) {
        TWDR = bytes[i];
        step(0);
    }
    TWCR = GO | _BV(TWSTO);
}

static void light_first_element(void)
{
    write_quietly((const uint8_t[]){WRITE, 0x04, 0x01}, 3);
    write_quietly((const uint8_t[]){WRITE, 0x02, 0x01}, 3);
}

int write_only(void)
{
    light_first_element();
    return 0;
}

int write_then_read(void)
{
    report(TWSR);
    start();
    send(WRITE);
    send(0x04);
    send(0xA5);
    send(0x3C);
    start();
    send(WRITE);
    send(0x04);
    start();
    send(READ);
    reported(_BV(TWEA));
    report(TWDR);
    reported(0);
    report(TWDR);
    stop();
    report(TW_STATUS);
    report(TWCR);
    return 0;
}

int nobody_there(void)
{
    start();
    send(0x20);
    send(0x00);
    reported(_BV(TWSTO) | _BV(TWSTA));
    send(0x21);
    stop();
    return 0;
}

int write_collision(void)
{
    start();
    TWDR = WRITE;
    TWCR = GO;
    TWDR = 0x55;
    report(TWCR & _BV(TWWC));
    loop_until_bit_is_set(TWCR, TWINT);
    report(TW_STATUS);
    report(TWDR);
    TWDR = 0x02;
    report(TWCR & _BV(TWWC));
    stop();
    return 0;
}

/* The last byte is acknowledged, so the chip goes on with the next, which begins with a 0. */
static void read_without_nack(void)
{
    start();
    send(READ);
    reported(_BV(TWEA));
}

int lose_arbitration(void)
{
    read_without_nack();
    start();
    return 0;
}

int held_bus(void)
{
    read_without_nack();
    stop();
    start();
    return 0;
}

int recover_bus(void)
{
    read_without_nack();
    stop();
    TWCR = 0;
    while (bit_is_clear(PINC, PC4)) {
        DDRC = _BV(PC5);
        _delay_us(5);
        DDRC = 0;
        _delay_us(5);
    }
    light_first_element();
    return 0;
}

/* A rev. 3 chip lets go of SDA at once when RST falls: a STOP in the middle of a byte. */
int bus_error(void)
{
    start();
    send(READ);
    TWCR = GO;
    loop_until_bit_is_set(PINC, PC5);
    DDRD = _BV(PD2);
    loop_until_bit_is_set(TWCR, TWINT);
    report(TW_STATUS);
    stop();
    report(TW_STATUS);
    return 0;
}

ISR(TWI_vect)
{
    if (++entries == 3) {
        TWCR = _BV(TWEN);
    }
}

int interrupt_is_a_level(void)
{
    start();
    sei();
    TWCR = _BV(TWEN) | _BV(TWIE);
    _delay_us(100);
    report(entries);
    return 0;
}

ISR(TIMER0_OVF_vect)
{
    entries = 0xEE;
}

int poll_with_twie_set(void)
{
    for (int i = 0; i < 200; i++) {
        TWDR = WRITE;
        step(_BV(TWIE) | (i ? 0 : _BV(TWSTA)));
    }
    stop();
    TIMSK0 = _BV(TOIE0);
    TCCR0B = _BV(CS00);
    _delay_us(100);
    sei();
    _delay_us(100);
    report(entries);
    return 0;
}

int power_down_before_stop(void)
{
    light_first_element();
    set_sleep_mode(SLEEP_MODE_PWR_DOWN);
    sleep_mode();
    return 0;
}

int unpowered(void)
{
    power_twi_disable();
    return write_only();
}

int pcf85162_cascade(void)
{
    write_quietly((const uint8_t[]){0x70, 0xC8, 0xE0, 0x00, 0x80}, 5);
    write_quietly((const uint8_t[]){0x70, 0xE1, 0x00, 0x01}, 4);
    return 0;
}

int pcf8558_letter(void)
{
    write_quietly((const uint8_t[]){0x78, 0x60, 0x0E, 0x7F, 0x08, 0x08, 0x08, 0x7F}, 8);
    return 0;
}

int pcf8558_on_a_timer(void)
{
    DDRB = _BV(PB1);
    OCR1A = 41; /* 190 kHz */
    TCCR1A = _BV(COM1A0);
    TCCR1B = _BV(WGM12) | _BV(CS10);
    _delay_us(20);
    return pcf8558_letter();
}

int for_ever(void)
{
    for (;;) {
        light_first_element();
    }
}
