#include "firmware/exec/wiring.h"

#include <glib.h>

enum { LAST_PORT = 'K', DECIMAL = 10 };

static const int signals[LINK_WIRES] = {
    [LINK_SCL] = LCDSIM_SCL,   [LINK_SDA] = LCDSIM_SDA,   [LINK_CE] = LCDSIM_CE,
    [LINK_SDIO] = LCDSIM_SDIO, [LINK_RST] = LCDSIM_RST,   [LINK_CLK] = LCDSIM_CLK,
    [LINK_SYNC] = LCDSIM_SYNC, [LINK_MOSI] = SIGNAL_MOSI, [LINK_MISO] = SIGNAL_MISO};

lcdsim_pin wiring_board_pin(uint32_t wire)
{
    return signal_wire(signals[wire]);
}

static bool read_pin(const void *unused, const char *name, int *pin, struct error *error)
{
    int port = g_ascii_toupper(name[0]) == 'P' ? g_ascii_toupper(name[1]) : 0;
    guint64 number;

    (void)unused;
    if (port < 'A' || port > LAST_PORT ||
        !g_ascii_string_to_unsigned(name + 2, DECIMAL, 0, LINK_PINS_PER_PORT - 1, &number, NULL)) {
        return error_set(error, "'%s' is not an STM32 pin, PA0 to P%c15", EXCERPT(name), LAST_PORT);
    }
    *pin = (port - 'A') * LINK_PINS_PER_PORT + (int)number;
    return true;
}

bool wiring_choose(struct wiring *wiring, const struct word_list *lists, const lcdsim_board *board,
                   struct error *error)
{
    struct wire_option option;

    if (!wire_option_read(&option, lists, board, read_pin, NULL, error)) {
        return false;
    }
    wiring->is_given = lists->count > 0;
    for (int wire = 0; wire < LINK_WIRES; wire++) {
        int pin = option.pins[signals[wire]];
        wiring->pins[wire] = pin == WIRE_OPEN ? LINK_UNWIRED : (uint32_t)pin;
    }
    return true;
}
