/* Decides whether a mutant of seg40.v changes a behaviour that the data sheet gives. It uses none
 * of conform's stimulus or checks, and not the C model: it takes the same measurements of the
 * mutant and of the unchanged design, with a wider stimulus than conform's, and compares them.
 *
 *     witness >FILE        writes the measurements
 *     witness FILE         exit status 1, with the first that differs by more than its tolerance
 */
#include "rtl_ref/conform/dut.h"
#include "rtl_ref/conform/roles.h"
#include "rtl_ref/cosim/random.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

extern const struct dut conform_dut;

/* Time counts the edges of the 12 MHz clock. */
enum { US = 24, MS = 1000 * US, EDGE_PS = 41667, DRIVER_DELAY = 30 * US, SETTLING = 100 * MS };
enum { LOW = 32, HIGH = 29, SETUP = 3, CONDITION = 15, SPIKE = 1, EXTERNAL_HALF = 2930 };
enum { COM_BYTES = 2, SEG_BYTES = 15, REGISTERS = 0x18, ADDRESS = 0x70, RESET_VALUE = 0x2C };
enum { COE = 1, OSC = 2, FF_SHIFT = 2, MUX_SHIFT = 2, DE = 1, BIAS = 2, BOOST = 16, INV = 1 };

#define OSCILLATOR_TOLERANCE (22.0 / 64) /* Table 18 */
#define SHARE_TOLERANCE 0.02

static const uint8_t command_bits[] = {0x00, 0x0F, 0x1F, 0x07};

static struct dut_copy *chip;
static struct random dice;
static FILE *unchanged;
static uint64_t now, clk_rises;
static bool sda_out, external_clock, spikes;
static int address;

static void measure(const char *what, double value, double tolerance)
{
    char line[BUFSIZ];

    if (!unchanged) {
        printf("%.17g\n", value);
        return;
    }
    if (!fgets(line, sizeof line, unchanged)) {
        exit(2);
    }
    double wanted = strtod(line, NULL);
    if (!(fabs(value - wanted) <= tolerance * fabs(wanted))) {
        printf("%s is %g, not %g\n", what, value, wanted);
        exit(1);
    }
}

static bool output(int bit)
{
    return chip->outputs & HAS(bit);
}

static void set(int bit, bool high)
{
    chip->inputs = high ? chip->inputs | HAS(bit) : chip->inputs & ~HAS(bit);
}

static bool sda(void)
{
    return sda_out && !output(ROLE_SDA + WIRE_OE);
}

/* Up to the next change of an output. */
static void step(uint64_t until)
{
    uint64_t edges = until - now;
    bool clk = output(ROLE_CLK + WIRE_OUT);

    if (external_clock) {
        uint64_t left = EXTERNAL_HALF - now % EXTERNAL_HALF;
        edges = left < edges ? left : edges;
        set(ROLE_CLK, now / EXTERNAL_HALF % 2);
    }
    set(ROLE_SDA, sda());
    now += conform_dut.run(chip, now * EDGE_PS, EDGE_PS, edges);
    if (!clk && output(ROLE_CLK + WIRE_OUT)) {
        clk_rises++;
    }
}

static void pass(uint64_t edges)
{
    for (uint64_t until = now + edges; now < until;) {
        step(until);
    }
}

static int pick(int limit)
{
    return (int)random_below(&dice, (uint32_t)limit);
}

/* ---- The bus -------------------------------------------------------------------------------- */

static void scl_low_time(bool bit)
{
    int early = pick(2) ? 0 : LOW - SETUP;

    set(ROLE_SCL, false);
    pass((uint64_t)early);
    sda_out = bit;
    pass((uint64_t)(LOW - early));
    set(ROLE_SCL, true);
}

static void clock_bit(bool bit, bool specified)
{
    scl_low_time(bit);
    measure("SDA as SCL rises", specified && sda(), 0);
    pass(CONDITION);
    if (spikes) {
        bool on_scl = pick(2);
        set(ROLE_SCL, !on_scl);
        sda_out = on_scl ? bit : !bit;
        pass(SPIKE);
        set(ROLE_SCL, true);
        sda_out = bit;
    }
    pass(HIGH - CONDITION);
    measure("SDA as SCL falls", specified && sda(), 0);
}

static void condition(bool stop)
{
    scl_low_time(!stop);
    pass(CONDITION);
    sda_out = stop;
    pass(stop ? LOW : CONDITION);
    measure("SDA after a START or STOP", sda(), 0);
}

static void send(int byte)
{
    for (int bit = 7; bit >= 0; bit--) {
        clock_bit(byte >> bit & 1, true);
    }
    clock_bit(true, true);
}

static void begin(int pointer)
{
    condition(false);
    send(address);
    send(pointer);
}

static int legal_bits(int reg)
{
    return (size_t)reg < sizeof command_bits ? command_bits[reg] : UINT8_MAX;
}

static void read_on(int pointer, int count)
{
    condition(false);
    send(address | 1);
    for (int reg = pointer; reg < pointer + count; reg++) {
        for (int bit = 7; bit >= 0; bit--) {
            clock_bit(true, reg < REGISTERS && legal_bits(reg) >> bit & 1);
        }
        clock_bit(reg == pointer + count - 1, true);
    }
    condition(true);
}

static void write_noise(int pointer, int count)
{
    begin(pointer);
    for (int reg = pointer; reg < pointer + count; reg++) {
        send(random_byte(&dice) & legal_bits(reg));
    }
    condition(true);
}

/* ---- The display ---------------------------------------------------------------------------- */

static uint32_t hash_pins(void)
{
    const uint32_t prime = 16777619;
    uint32_t hash = 0;

    for (int i = 0; i < COM_BYTES + SEG_BYTES; i++) {
        hash = hash * prime + (i < COM_BYTES ? chip->com[i] : chip->seg[i - COM_BYTES]);
    }
    return hash;
}

/* Waits for the pins to reach other levels, and returns those: 0 if all are at VSS. */
static uint32_t next_levels(uint64_t patience)
{
    uint32_t before = hash_pins();

    for (uint64_t until = now + patience; now < until && hash_pins() == before;) {
        while (now < until && hash_pins() == before) {
            step(until);
        }
        pass(DRIVER_DELAY);
    }
    return hash_pins();
}

static void settle(void)
{
    pass(external_clock ? SETTLING / 10 : SETTLING);
}

static void look_while_off(void)
{
    pass(DRIVER_DELAY);
    uint64_t rises = clk_rises;
    measure("the levels while off", hash_pins(), 0);
    measure("the later levels while off", next_levels(SETTLING / 4), 0);
    measure("CLK while off", output(ROLE_CLK + WIRE_OE) && clk_rises != rises, 0);
}

/* The sum over pairs of slots is the same at any phase. Returns the length of the period. */
static double look_while_on(int slots)
{
    settle();
    uint32_t levels = next_levels(SETTLING);
    uint32_t shape = 0;
    uint64_t began = now;
    uint64_t rises = clk_rises;
    uint64_t longest = 0;

    for (int slot = 0; slot < slots; slot++) {
        uint64_t slot_began = now;
        uint32_t next = next_levels(SETTLING);
        shape += levels * (next * next | 1);
        levels = next;
        longest = now - slot_began > longest ? now - slot_began : longest;
    }
    double period = (double)(now - began);
    measure("the waveform's shape", shape, 0);
    measure("the longest slot's share", (double)longest / period, SHARE_TOLERANCE);
    measure("the frame rate", 1 / period, external_clock ? SHARE_TOLERANCE : OSCILLATOR_TOLERANCE);
    measure("CLK's enable", output(ROLE_CLK + WIRE_OE), 0);
    measure("CLK's edges", output(ROLE_CLK + WIRE_OE) ? (double)(clk_rises - rises) : 0, 0);
    return period;
}

static uint64_t next_dark(void)
{
    const uint64_t patience = 4000 * (uint64_t)MS;
    uint64_t until = now + patience;

    while (next_levels(patience) != 0 && now < until) {
    }
    return now;
}

static void set_up(int device, int display_1, int display_2)
{
    begin(1);
    send(device);
    send(display_1);
    send(display_2);
    condition(true);
}

/* Every setting; and blinking: on the oscillator, only at the quickest rate. */
static void try_settings(int device)
{
    for (int setting = 0; setting < 16; setting++) {
        int mux = setting % 4;
        int display = mux << MUX_SHIFT | (setting / 4 & BIAS) | pick(2) * BOOST | DE;
        int inversion = setting / 4 & INV;
        write_noise(sizeof command_bits, REGISTERS);
        set_up(device | (external_clock ? 0 : pick(2) * COE), display, inversion);
        double period = look_while_on(2 * (4 - mux));
        if (setting == 15 || (external_clock && setting % 5 == 0 && setting > 0)) {
            set_up(device, display, (setting / 5) << 1 | inversion);
            settle();
            next_dark();
            uint64_t began = next_dark();
            measure("the blink period", (double)(next_dark() - began) / period,
                    SHARE_TOLERANCE / 2);
        }
    }
    set_up(device | (external_clock ? 0 : COE), 0, 0);
    settle();
    look_while_off();
}

/* ---- The run -------------------------------------------------------------------------------- */

static void pulse(int bit)
{
    chip->inputs ^= HAS(bit);
    pass(10 * US);
    chip->inputs ^= HAS(bit);
    pass(MS);
}

static void power_on(int straps, int seed)
{
    if (chip) {
        conform_dut.destroy(chip);
    }
    chip = conform_dut.create(seed, NULL);
    chip->inputs = HAS(ROLE_RST) | HAS(ROLE_SCL) | (uint32_t)straps << ROLE_A;
    address = ADDRESS | straps << 1;
    sda_out = true;
    pulse(ROLE_POR);
    read_on(0, REGISTERS);
    look_while_off();
}

static void try_bus(void)
{
    for (int byte = 0; byte <= UINT8_MAX; byte++) {
        if ((byte & ~1) != address) {
            condition(false);
            send(byte);
            send(address);
            condition(true);
        }
        int pointer = byte % 2 ? byte : pick(REGISTERS);
        int count = pick(REGISTERS);
        spikes = !pick(8);
        write_noise(pointer, count);
        if (pointer < REGISTERS) {
            read_on(pointer + count, 2);
            read_on(pointer + count + 2, 1);
        }
        begin(pick(REGISTERS));
        for (int bits = pick(7); bits > 0; bits--) {
            clock_bit(pick(2), true);
        }
        if (byte % 16 == 1) {
            begin(0);
            send(RESET_VALUE);
            read_on(0, REGISTERS);
        } else if (byte % 16 == 9) {
            condition(true);
            pulse(ROLE_RST);
            read_on(0, REGISTERS);
        }
        pointer = pick(REGISTERS);
        begin(pointer);
        read_on(pointer, 1 + pick(REGISTERS));
    }
    spikes = false;
}

int main(int argc, char **argv)
{
    enum { POWER_ONS = 12 };

    if (argc > 1 && !(unchanged = fopen(argv[1], "r"))) {
        perror(argv[1]);
        return 2;
    }
    for (int round = 0; round < POWER_ONS; round++) {
        power_on(round % 4, round + 1);
        if (round % 7 == 1) {
            try_bus();
        }
    }
    for (int rate = 3; rate >= 0; rate--) {
        external_clock = true;
        try_settings(rate << FF_SHIFT | OSC);
        external_clock = false;
        try_settings(rate << FF_SHIFT);
    }
    return 0;
}
