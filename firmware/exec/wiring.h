/* --wire: which GPIO pin of a HAL program goes to which wire of the board. */
#ifndef FIRMWARE_EXEC_WIRING_H
#define FIRMWARE_EXEC_WIRING_H

#include "firmware/hal/protocol.h"
#include "runner/options.h"

struct wiring {
    bool is_given;
    uint32_t pins[LINK_WIRES]; /* 16 x port + pin, or LINK_UNWIRED. */
};

/* Each list is like "ce=PA4,rst=PA6". */
bool wiring_parse(const struct word_list *lists, struct wiring *wiring, struct error *error);

/* False if a wire leads to a pin that no chip has. */
bool wiring_check(const struct wiring *wiring, const lcdsim_board *board, struct error *error);

/* Where an enum link_wire ends. */
lcdsim_pin wiring_board_pin(uint32_t wire);

#endif
