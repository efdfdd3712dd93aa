/* Which pin of the MCU goes to which wire of the board: the defaults, and --wire. */
#ifndef FIRMWARE_AVR_WIRING_H
#define FIRMWARE_AVR_WIRING_H

#include "firmware/avr/mcu.h"
#include "firmware/wire_option.h"

struct wiring {
    int pins[SIGNAL_COUNT]; /* NO_PIN for a signal that is left open. */
};

/* `lists` holds each --wire. */
bool wiring_choose(struct wiring *wiring, const struct word_list *lists, const struct mcu *mcu,
                   const lcdsim_board *board, struct error *error);

/* The signal on a pin, or -1. */
int wiring_signal(const struct wiring *wiring, int pin);

#endif
