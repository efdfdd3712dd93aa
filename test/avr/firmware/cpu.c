/* Crashes, sleep, the watchdog and the memories, with no bus at all. */
#include "report.h"

#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <util/delay.h>

static uint8_t stored EEMEM = 0x5A;
static volatile uint8_t initialised = 0xC3;
static volatile uint8_t overflows, barks;

int memories(void)
{
    report(eeprom_read_byte(&stored));
    report(initialised);
    return 0;
}

int stray_write(void)
{
    __asm__ volatile("sts 0xFFF0, r0");
    return 0;
}

int stray_read(void)
{
    __asm__ volatile("lds r0, 0x0900");
    return 0;
}

int stray_jump(void)
{
    __asm__ volatile("jmp 0x7000");
    return 0;
}

int bad_opcode(void)
{
    __asm__ volatile(".word 0x0001");
    return 0;
}

int endless_recursion(void)
{
    __asm__ volatile("1: rcall 1b");
    return 0;
}

int no_handler(void)
{
    TIMSK2 = _BV(TOIE2);
    TCCR2B = _BV(CS20);
    sei();
    _delay_ms(1);
    return 0;
}

/* These reach far outside the flash, and must only not harm the simulator. */
int stray_flash_access(void)
{
    __asm__ volatile("ldi r30, 0xF0\n ldi r31, 0xFF\n lpm" ::: "r30", "r31");
    SPMCSR = _BV(PGERS) | _BV(SPMEN);
    __asm__ volatile("spm");
    return 0;
}

ISR(TIMER0_OVF_vect)
{
    overflows++;
}

ISR(WDT_vect)
{
    barks++;
}

/* Sleeps for three periods of 16 ms, while a timer would overflow every 1.024 ms. */
static int doze(uint8_t mode)
{
    TCCR0B = _BV(CS01) | _BV(CS00);
    TIMSK0 = _BV(TOIE0);
    WDTCSR = _BV(WDIE);
    SMCR = mode;
    sei();
    while (barks < 3) {
        sleep_mode();
    }
    report(overflows);
    _delay_ms(2.5);
    report(overflows);
    return 0;
}

int idle(void)
{
    return doze(SLEEP_MODE_IDLE);
}

int power_down(void)
{
    return doze(SLEEP_MODE_PWR_DOWN);
}

int sleep_not_enabled(void)
{
    sleep_cpu();
    report(0x01);
    return 0;
}

int wake_every_8_s(void)
{
    WDTCSR = _BV(WDCE) | _BV(WDE);
    WDTCSR = _BV(WDIE) | _BV(WDP3) | _BV(WDP0);
    set_sleep_mode(SLEEP_MODE_PWR_DOWN);
    sei();
    for (;;) {
        sleep_mode();
        put('.');
        _delay_us(200);
    }
}

int watchdog_reset(void)
{
    uint8_t cause = MCUSR;

    report(cause & _BV(WDRF));
    MCUSR = 0;
    WDTCSR = _BV(WDCE) | _BV(WDE);
    WDTCSR = 0;
    if (!(cause & _BV(WDRF))) {
        DDRD = _BV(PD2);
        WDTCSR = _BV(WDE);
    }
    return 0;
}

int count_seconds(void)
{
    for (;;) {
        _delay_ms(990);
        put('.');
    }
}
