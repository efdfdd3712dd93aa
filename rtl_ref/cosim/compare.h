/* Holds the C model against the RTL. A mismatch is data; printing it is the caller's job. */
#ifndef RTL_REF_COSIM_COMPARE_H
#define RTL_REF_COSIM_COMPARE_H

#include "rtl_ref/cosim/circuit.h"

enum { COMPARED_PINS = 4, SIGNAL_NAME_SIZE = 48, SIGNAL_VALUE_SIZE = 16 };

/* The pins that a chip can drive. */
extern const lcdsim_pin compared_pins[COMPARED_PINS];

struct mismatch {
    lcdsim_time time_ps;
    char signal[SIGNAL_NAME_SIZE]; /* "chip0.seg12" */
    char model[SIGNAL_VALUE_SIZE], rtl[SIGNAL_VALUE_SIZE];
};

struct comparison {
    const lcdsim_board *model;
    struct circuit *rtl;
    const uint8_t *com[LCDSIM_MAX_CHIPS], *seg[LCDSIM_MAX_CHIPS]; /* The model's level codes. */
    uint64_t pins, state; /* How many pins, and register fields and RAM bits, were compared. */
    struct mismatch mismatch;
};

void compare_init(struct comparison *comparison, const lcdsim_board *model, struct circuit *rtl);

/* False if the sides differ; `mismatch` then holds the first difference. */
bool compare_pins(struct comparison *comparison);
bool compare_state(struct comparison *comparison);

char level_letter(lcdsim_level level); /* 0, 1 or z */

#endif
