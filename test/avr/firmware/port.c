/* Buses made of port pins, on any MCU. Each program writes C5h to COM0, reads it back, and writes
 * what it read to COM1. */
#include <avr/io.h>
#include <stdbool.h>
#include <util/delay.h>

enum { CLOCK = _BV(3), DATA = _BV(2), SELECT = _BV(1) };

static void pull(uint8_t pin, bool low)
{
    DDRB = low ? DDRB | pin : DDRB & ~pin;
    _delay_us(2);
}

static bool i2c_bit(bool bit)
{
    pull(DATA, !bit);
    pull(CLOCK, false);
    bit = PINB & DATA;
    pull(CLOCK, true);
    return bit;
}

static uint8_t i2c_byte(uint8_t byte)
{
    for (uint8_t i = 0; i < 8; i++) {
        byte = byte << 1 | i2c_bit(byte & 0x80);
    }
    i2c_bit(true);
    return byte;
}

static void i2c_start(uint8_t address)
{
    pull(CLOCK, false);
    pull(DATA, true);
    pull(CLOCK, true);
    i2c_byte(address);
}

static void i2c_stop(void)
{
    pull(DATA, true);
    pull(CLOCK, false);
    pull(DATA, false);
}

static void i2c_write(uint8_t address, uint8_t data)
{
    i2c_start(0x70);
    i2c_byte(address);
    i2c_byte(data);
    i2c_stop();
}

int open_drain(void)
{
    i2c_write(0x04, 0xC5);
    i2c_start(0x70);
    i2c_byte(0x04);
    i2c_start(0x71);
    uint8_t byte = i2c_byte(0xFF);
    i2c_stop();
    i2c_write(0x09, byte);
    i2c_write(0x02, 0x01);
    return 0;
}

static uint8_t spi_byte(uint8_t byte, bool last_to_send)
{
    for (uint8_t i = 0; i < 8; i++) {
        PORTB = byte & 0x80 ? PORTB | DATA : PORTB & ~DATA;
        PORTB |= CLOCK;
        byte = byte << 1 | ((PINB & DATA) != 0);
        if (i == 7 && last_to_send) {
            DDRB &= ~DATA;
        }
        PORTB &= ~CLOCK;
    }
    return byte;
}

/* In a read, `data` only switches the pull-up. */
static uint8_t spi_frame(uint8_t address, uint8_t data)
{
    DDRB |= DATA;
    PORTB &= ~SELECT;
    spi_byte(address, address & 0x80);
    data = spi_byte(data, false);
    PORTB |= SELECT;
    _delay_us(1);
    return data;
}

int three_wire(void)
{
    PORTB = SELECT;
    DDRB = SELECT | CLOCK;
    spi_frame(0x04, 0xC5);
    spi_frame(0x09, spi_frame(0x84, 0xFF));
    spi_frame(0x02, 0x01);
    return 0;
}

/* Writes to COM0 what SDIO reads with nothing on it (bit 0), and with the pull-up (bit 1). */
int pull_up(void)
{
    uint8_t seen = (PINB & DATA) != 0;

    PORTB = SELECT | DATA;
    DDRB = SELECT | CLOCK;
    seen |= PINB & DATA ? 2 : 0;
    spi_frame(0x04, seen);
    return 0;
}

/* High for one cycle, low for two, and high for three: a write lands at an instruction's end. */
int exact_cycles(void)
{
    DDRB = CLOCK;
    __asm__ volatile("sbi %0, 3\n out %0, __zero_reg__\n sbi %0, 3\n nop\n cbi %0, 3"
                     :
                     : "I"(_SFR_IO_ADDR(PORTB)));
    return 0;
}

#ifdef TIMER
int only_a_timer(void)
{
    return TIMER, 0;
}
#endif

int for_ever(void)
{
    for (;;) {
        three_wire();
    }
}
