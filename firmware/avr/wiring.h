/* Which pin of the MCU goes to which wire of the board: the defaults, and --wire. */
#ifndef FIRMWARE_AVR_WIRING_H
#define FIRMWARE_AVR_WIRING_H

#include "firmware/avr/mcu.h"
#include "runner/options.h"

/* The board's own wires keep their numbers. Two more ways lead to SDIO, for a four-wire master. */
enum signal {
    SIGNAL_MOSI = LCDSIM_SYNC + 1, /* Through a resistor. */
    SIGNAL_MISO,
    SIGNAL_COUNT
};

struct wiring {
    int pins[SIGNAL_COUNT]; /* NO_PIN for a signal that is left open. */
};

/* `lists` holds each --wire. */
bool wiring_choose(struct wiring *wiring, const struct word_list *lists, const struct mcu *mcu,
                   const lcdsim_board *board, struct error *error);

/* The signal on a pin, or -1. */
int wiring_signal(const struct wiring *wiring, int pin);

const char *signal_name(int signal);

static inline lcdsim_pin signal_wire(int signal)
{
    return signal >= SIGNAL_MOSI ? LCDSIM_SDIO : (lcdsim_pin)signal;
}

#endif
