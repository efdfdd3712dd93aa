/* Why firmware that ran did not reach the display. */
#ifndef FIRMWARE_AVR_EXPLAIN_H
#define FIRMWARE_AVR_EXPLAIN_H

#include "firmware/avr/machine.h"

enum { EXPLANATION_SIZE = 512 };

struct explanation {
    char text[EXPLANATION_SIZE];
};

/* The likeliest reason why no chip was ever addressed. Empty if the transfers themselves are at
 * fault, which the board's own diagnostics then say. */
struct explanation explain_silence(const struct machine *machine);

/* "PC 0x01a4 in main" */
struct explanation explain_place(const struct machine *machine, uint32_t pc);

#endif
