/* An ATmega328P drives a PCF8553 over SPI, and reads back what it wrote before it shows it.
 *
 *     PB5 SCK  -------------- SCL
 *     PB3 MOSI --[ 1k ]--+--- SDIO
 *     PB4 MISO ----------+
 *     PB2 SS   -------------- CE
 *     PD2      -------------- RST
 */
#include <avr/io.h>
#include <string.h>
#include <util/delay.h>

enum { READ = 0x80, DISPLAY_CTRL_1 = 0x02, COM0_DATA = 0x04, STATIC_DRIVE_ON = 0x0D, DIGITS = 5 };

/* One byte a digit: bit 0 is stroke A, bit 6 is G, and bit 7 is the point. */
static const uint8_t pi[DIGITS] = {0xCF, 0x06, 0x66, 0x06, 0x7D};

static uint8_t exchange(uint8_t byte)
{
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
    return SPDR;
}

/* Sends the bytes, and replaces them with what came back. */
static void transfer(uint8_t address, uint8_t *data, uint8_t size)
{
    PORTB &= ~_BV(PB2);
    exchange(address);
    for (uint8_t i = 0; i < size; i++) {
        data[i] = exchange(data[i]);
    }
    PORTB |= _BV(PB2);
}

int main(void)
{
    uint8_t data[DIGITS];

    PORTB = _BV(PB2);
    DDRB = _BV(PB2) | _BV(PB3) | _BV(PB5);
    /* Mode 0 at 2 MHz. The next step, 4 MHz, would keep SCL low for 125 ns of the 150 ns needed. */
    SPCR = _BV(SPE) | _BV(MSTR) | _BV(SPR0);
    SPSR = _BV(SPI2X);

    DDRD = _BV(PD2);
    _delay_us(20);
    PORTD = _BV(PD2);

    memcpy(data, pi, DIGITS);
    transfer(COM0_DATA, data, DIGITS);
    memset(data, 0, DIGITS);
    transfer(READ | COM0_DATA, data, DIGITS);
    if (memcmp(data, pi, DIGITS) == 0) {
        data[0] = STATIC_DRIVE_ON;
        transfer(DISPLAY_CTRL_1, data, 1);
    }
    return 0;
}
