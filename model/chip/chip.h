/* One chip of any type: a plain struct that can be copied. */
#ifndef MODEL_CHIP_CHIP_H
#define MODEL_CHIP_CHIP_H

#include "model/chip/type.h"

enum { CHIP_MAX_KEYS = 8, CHIP_VALUE_SIZE = 16, CHIP_MAX_REGS = 8 };

enum fill { FILL_ZERO, FILL_ONES, FILL_RANDOM };

struct chip {
    const struct chip_type *type;
    uint8_t key[CHIP_MAX_KEYS]; /* For each of the type's keys, the index of its value. */
    char key_text[CHIP_MAX_KEYS][CHIP_VALUE_SIZE];
    struct straps straps;
    char label[32]; /* What its diagnostics begin with. */

    /* The type gives these their meaning. */
    uint8_t reg[CHIP_MAX_REGS];
    uint8_t undefined[CHIP_MAX_REGS];
    uint8_t phase; /* How far the transfer has got. */
    bool replan;   /* A register has changed that the plan may depend on. */

    uint8_t sending; /* The byte that is being read. */
    bool addressed;  /* Ever. */

    bool powered, rst_low;
    lcdsim_time por_end_ps; /* LCDSIM_NEVER once it is over. */
    int64_t ready_at_clock; /* Power-on reset is not over before these two counts. */
    uint64_t ready_at_scl_pulse;
    uint32_t noise; /* The generator behind fill=random. */

    struct wave oscillator;
    struct drive drive;
    struct drive_inputs in;
};

/* A diagnostic that names the chip; chips of one type share its count. */
#define CHIP_RAISE(chip, journal, code, variant, ...)                                              \
    RAISE_AS(journal, code, variant, &(chip)->type->about, (chip)->label, __VA_ARGS__)

/* After `type` and `key` are set. */
void chip_init(struct chip *chip, int index, bool alone);

void chip_power_on(struct chip *chip, lcdsim_time now_ps, uint64_t scl_pulses);
void chip_power_off(struct chip *chip);
void chip_set_rst(struct chip *chip, bool low);
struct plan chip_plan(const struct chip *chip);

/* Whether its bus interface is held in reset, and if so misses a START. */
bool chip_bus_held(const struct chip *chip);

/* The chip has been addressed: says so if a reset is in the way. False if it cannot answer. */
bool chip_answers(struct chip *chip, struct journal *journal, bool saw_start, uint64_t scl_pulses);
void chip_report_rst_low(const struct chip *chip, struct journal *journal);

int chip_key_index(const struct lcdsim_type *type, const char *name, size_t length); /* Or -1. */

/* For the types. */
void chip_set_reg(struct chip *chip, int reg, uint8_t value);
void chip_forget_reg(struct chip *chip, int reg, uint8_t mask);
void chip_forget_ram(struct chip *chip);
void chip_clear_ram(struct chip *chip);

static inline int chip_field(const struct chip *chip, const struct field *field)
{
    return chip->reg[field->reg] >> field->shift & ((1 << field->bits) - 1);
}

#endif
