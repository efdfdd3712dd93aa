/* --wire: which GPIO pin of a HAL program goes to which wire of the board. */
#ifndef FIRMWARE_EXEC_WIRING_H
#define FIRMWARE_EXEC_WIRING_H

#include "firmware/hal/protocol.h"
#include "firmware/wire_option.h"

struct wiring {
    bool is_given;
    uint32_t pins[LINK_WIRES]; /* 16 x port + pin, or LINK_UNWIRED. */
};

/* `lists` holds each --wire. */
bool wiring_choose(struct wiring *wiring, const struct word_list *lists, const lcdsim_board *board,
                   struct error *error);

/* Where an enum link_wire ends. */
lcdsim_pin wiring_board_pin(uint32_t wire);

#endif
