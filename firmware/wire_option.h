/* --wire, for every kind of microcontroller: which of its pins goes to which wire of the board. */
#ifndef FIRMWARE_WIRE_OPTION_H
#define FIRMWARE_WIRE_OPTION_H

#include "runner/options.h"

/* The board's own wires keep their numbers. Two more ways lead to SDIO, for a four-wire master. */
enum signal {
    SIGNAL_MOSI = LCDSIM_SYNC + 1, /* Through a resistor. */
    SIGNAL_MISO,
    SIGNAL_COUNT
};

enum { WIRE_OPEN = -1 };

struct wire_option {
    bool given[SIGNAL_COUNT]; /* If only as "none". */
    int pins[SIGNAL_COUNT];   /* Or WIRE_OPEN. */
};

/* Gives the number, from 0, of the pin with this name, or else the bare cause. */
typedef bool wire_pin_reader(const void *mcu, const char *name, int *pin, struct error *error);

/* `lists` holds each --wire, such as "ce=PA4,rst=PA6". */
bool wire_option_read(struct wire_option *option, const struct word_list *lists,
                      const lcdsim_board *board, wire_pin_reader *read_pin, const void *mcu,
                      struct error *error);

const char *signal_name(int signal);

static inline lcdsim_pin signal_wire(int signal)
{
    return signal >= SIGNAL_MOSI ? LCDSIM_SDIO : (lcdsim_pin)signal;
}

#endif
