#include "model/chip/chip.h"

#include <stdio.h>
#include <string.h>

enum { IN_RESET_RST, IN_RESET_TIME, IN_RESET_CLOCKS, IN_RESET_PULSES };

int chip_key_index(const struct lcdsim_type *type, const char *name, size_t length)
{
    for (int i = 0; type->keys[i].name; i++) {
        if (same_word(type->keys[i].name, name, length)) {
            return i;
        }
    }
    return -1;
}

static void name_key_values(struct chip *chip)
{
    const struct lcdsim_key *keys = chip->type->about.keys;

    for (int key = 0; keys[key].name; key++) {
        const char *value = keys[key].values;
        for (int i = 0; i < chip->key[key]; i++) {
            value += strcspn(value, "|") + 1;
        }
        memcpy(chip->key_text[key], value, strcspn(value, "|"));
    }
}

void chip_init(struct chip *chip, int index, bool alone)
{
    const struct chip_type *type = chip->type;

    name_key_values(chip);
    chip->straps = type->straps(chip);
    chip->noise = 0x9E3779B9U * (uint32_t)(index + 1);
    chip->por_end_ps = LCDSIM_NEVER;
    chip->in.outputs = (struct outputs){.coms = type->about.coms,
                                        .segs = type->about.segs,
                                        .ladder = type->ladder,
                                        .sync = chip->straps.sync};
    if (alone) {
        (void)snprintf(chip->label, sizeof chip->label, "%s: ", type->part);
    } else {
        (void)snprintf(chip->label, sizeof chip->label, "chip %d (%s): ", index, type->part);
    }
}

static enum fill fill_of(const struct chip *chip)
{
    return (enum fill)chip->key[chip_key_index(&chip->type->about, "fill", strlen("fill"))];
}

static uint8_t undefined_byte(struct chip *chip, enum fill fill)
{
    if (fill != FILL_RANDOM) {
        return fill == FILL_ONES ? UINT8_MAX : 0;
    }
    chip->noise = chip->noise * 1664525U + 1013904223U;
    return (uint8_t)(chip->noise >> 24);
}

void chip_set_reg(struct chip *chip, int reg, uint8_t value)
{
    chip->replan |=
        reg != chip->type->pointer_reg && (chip->reg[reg] != value || chip->undefined[reg]);
    chip->reg[reg] = value;
    chip->undefined[reg] = 0;
}

void chip_forget_reg(struct chip *chip, int reg, uint8_t mask)
{
    chip->reg[reg] = undefined_byte(chip, fill_of(chip)) & mask;
    chip->undefined[reg] = mask;
}

static void fill_ram(struct chip *chip, enum fill fill, bool undefined)
{
    struct ram *ram = &chip->in.ram;

    for (int row = 0; row < chip->type->about.coms; row++) {
        for (int column = 0; column < chip->type->about.segs; column++) {
            int at = ram_at(row, column);
            ram->bits[at] = undefined_byte(chip, fill) >> (BYTE_BITS - 1);
            ram->transfer[at] = undefined ? RAM_UNDEFINED : 0;
            ram->cleared_ps[at] = 0;
        }
    }
}

void chip_forget_ram(struct chip *chip)
{
    fill_ram(chip, fill_of(chip), true);
}

void chip_clear_ram(struct chip *chip)
{
    fill_ram(chip, FILL_ZERO, false);
}

void chip_power_on(struct chip *chip, lcdsim_time now_ps, uint64_t scl_pulses)
{
    chip->powered = true;
    chip->in.outputs.off_level = chip->type->off_level;
    chip->por_end_ps = chip->straps.por_ps ? now_ps + chip->straps.por_ps : LCDSIM_NEVER;
    chip->ready_at_clock = clock_rises(&chip->in.clock, now_ps) + chip->straps.por_clocks;
    chip->ready_at_scl_pulse = scl_pulses + (uint64_t)chip->straps.por_scl_pulses;
    memset(chip->reg, 0, sizeof chip->reg);
    memset(chip->undefined, 0, sizeof chip->undefined);
    chip->type->power_on(chip);
    chip_set_rst(chip, chip->rst_low);
}

void chip_power_off(struct chip *chip)
{
    chip->powered = false;
    chip->in.outputs.off_level = 0;
    chip->por_end_ps = LCDSIM_NEVER;
}

void chip_set_rst(struct chip *chip, bool low)
{
    chip->rst_low = low && chip->type->reset;
    if (chip->rst_low && chip->powered) {
        chip->type->reset(chip);
        chip->ready_at_scl_pulse = 0;
    }
}

static bool chip_is_up(const struct chip *chip)
{
    return chip->powered && chip->por_end_ps == LCDSIM_NEVER;
}

struct plan chip_plan(const struct chip *chip)
{
    struct plan plan = chip->type->plan(chip);
    if (!chip_is_up(chip)) {
        plan.oscillator_millihertz = 0;
        plan.scanning = false;
        plan.enabled = false;
        plan.drives_clk = plan.drives_clk && chip->powered;
    }
    return plan;
}

bool chip_bus_held(const struct chip *chip)
{
    return !chip_is_up(chip) || (chip->rst_low && chip->straps.rst_resets_bus);
}

void chip_report_rst_low(const struct chip *chip, struct journal *journal)
{
    CHIP_RAISE(chip, journal, DIAG_IN_RESET, IN_RESET_RST,
               "bus traffic while RST is low, which holds every register at its reset value "
               "(%s). Drive RST high, or leave it open, before the first transfer",
               chip->type->reset_source);
}

bool chip_answers(struct chip *chip, struct journal *journal, bool saw_start, uint64_t scl_pulses)
{
    const struct straps *straps = &chip->straps;
    const char *source = chip->type->reset_source;

    if (chip->rst_low || (!saw_start && straps->rst_resets_bus)) {
        chip_report_rst_low(chip, journal);
        return saw_start;
    }
    if (!saw_start) {
        CHIP_RAISE(chip, journal, DIAG_IN_RESET, IN_RESET_TIME,
                   "a transfer began before power-on reset was over, and is lost (%s). Wait %s "
                   "after power-on",
                   source, straps->por_ps ? time_words(straps->por_ps).text : "a moment");
        return false;
    }
    if (straps->por_clocks &&
        clock_rises(&chip->in.clock, journal->now_ps) < chip->ready_at_clock) {
        CHIP_RAISE(chip, journal, DIAG_IN_RESET, IN_RESET_CLOCKS,
                   "a transfer is lost, because power-on reset needs %d pulses of the external "
                   "clock and has not had them (%s). Start the clock first",
                   straps->por_clocks, source);
        return false;
    }
    if (scl_pulses < chip->ready_at_scl_pulse) {
        CHIP_RAISE(chip, journal, DIAG_IN_RESET, IN_RESET_PULSES,
                   "a transfer is lost, because after a slow supply ramp the chip needs %d pulses "
                   "on SCL (%s). Send them first, or repeat the first transfer",
                   straps->por_scl_pulses, source);
        return false;
    }
    return true;
}
