#include "firmware/exec/wiring.h"

#include "model/probe.h"

#include <glib.h>

enum { LAST_PORT = 'K', DECIMAL = 10 };
enum { SCK = LINK_WIRES, SPELLINGS }; /* SPI's name for scl. */

static const char *const wire_names[SPELLINGS + 1] = {
    [LINK_SCL] = "scl",   [LINK_SDA] = "sda", [LINK_CE] = "ce",     [LINK_SDIO] = "sdio",
    [LINK_RST] = "rst",   [LINK_CLK] = "clk", [LINK_SYNC] = "sync", [LINK_MOSI] = "mosi",
    [LINK_MISO] = "miso", [SCK] = "sck"};

static const lcdsim_pin wire_pins[LINK_WIRES] = {
    [LINK_SCL] = LCDSIM_SCL,   [LINK_SDA] = LCDSIM_SDA,   [LINK_CE] = LCDSIM_CE,
    [LINK_SDIO] = LCDSIM_SDIO, [LINK_RST] = LCDSIM_RST,   [LINK_CLK] = LCDSIM_CLK,
    [LINK_SYNC] = LCDSIM_SYNC, [LINK_MOSI] = LCDSIM_SDIO, [LINK_MISO] = LCDSIM_SDIO};

lcdsim_pin wiring_board_pin(uint32_t wire)
{
    return wire_pins[wire];
}

static bool parse_pin(const char *text, uint32_t *pin)
{
    guint64 number;
    if (g_ascii_toupper(text[0]) != 'P') {
        return false;
    }
    char port = g_ascii_toupper(text[1]);
    if (port < 'A' || port > LAST_PORT ||
        !g_ascii_string_to_unsigned(text + 2, DECIMAL, 0, LINK_PINS_PER_PORT - 1, &number, NULL)) {
        return false;
    }
    *pin = (uint32_t)(port - 'A') * LINK_PINS_PER_PORT + (uint32_t)number;
    return true;
}

static bool parse_list(const char *list, struct wiring *wiring, struct error *error)
{
    g_autofree char *copy = g_strdup(list);
    const char *values[SPELLINGS] = {0};

    if (!options_split_pairs("--wire", copy, wire_names, values, error)) {
        return false;
    }
    for (int wire = 0; wire < SPELLINGS; wire++) {
        uint32_t *pin = &wiring->pins[wire == SCK ? LINK_SCL : wire];
        if (values[wire] && *pin != LINK_UNWIRED) {
            return error_set(error, "--wire: %s is given twice", wire_names[wire]);
        }
        if (values[wire] && !parse_pin(values[wire], pin)) {
            return error_set(error, "--wire %s: '%s' is not an STM32 pin, PA0 to P%c15",
                             wire_names[wire], EXCERPT(values[wire]), LAST_PORT);
        }
    }
    return true;
}

bool wiring_parse(const struct word_list *lists, struct wiring *wiring, struct error *error)
{
    for (int wire = 0; wire < LINK_WIRES; wire++) {
        wiring->pins[wire] = LINK_UNWIRED;
    }
    wiring->is_given = lists->count > 0;
    for (int i = 0; i < lists->count; i++) {
        if (!parse_list(lists->words[i], wiring, error)) {
            return false;
        }
    }
    for (int wire = 0; wire < LINK_WIRES; wire++) {
        for (int other = 0; other < wire && wiring->pins[wire] != LINK_UNWIRED; other++) {
            if (wiring->pins[other] == wiring->pins[wire]) {
                return error_set(error, "--wire: %s and %s are on the same pin", wire_names[other],
                                 wire_names[wire]);
            }
        }
    }
    return true;
}

bool wiring_check(const struct wiring *wiring, const lcdsim_board *board, struct error *error)
{
    for (int wire = 0; wire < LINK_WIRES; wire++) {
        lcdsim_pin pin = wire_pins[wire];
        if (wiring->pins[wire] != LINK_UNWIRED && !lcdsim_has_pin(board, pin)) {
            return error_set(
                error, "--wire %s: no chip on this board has that pin%s", wire_names[wire],
                pin == LCDSIM_CE || pin == LCDSIM_SDIO ? "; for SPI, add --chip pcf8553,bus=spi"
                                                       : "");
        }
    }
    return true;
}
