#include "firmware/avr/wiring.h"

#include "model/probe.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SPELLING_SCK = SIGNAL_COUNT, SPELLING_COUNT };

static const char *const names[SPELLING_COUNT + 1] = {
    [LCDSIM_SCL] = "scl",   [LCDSIM_SDA] = "sda",  [LCDSIM_CE] = "ce",     [LCDSIM_SDIO] = "sdio",
    [LCDSIM_RST] = "rst",   [LCDSIM_CLK] = "clk",  [LCDSIM_SYNC] = "sync", [SIGNAL_MOSI] = "mosi",
    [SIGNAL_MISO] = "miso", [SPELLING_SCK] = "sck"};

struct choice {
    struct wiring *wiring;
    const struct mcu *mcu;
    const lcdsim_board *board;
    bool given[SIGNAL_COUNT];
};

const char *signal_name(int signal)
{
    return names[signal];
}

int wiring_signal(const struct wiring *wiring, int pin)
{
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (wiring->pins[signal] == pin) {
            return signal;
        }
    }
    return -1;
}

static bool refuse_missing_wire(const char *name, lcdsim_pin wire, struct error *error)
{
    bool is_spi = wire == LCDSIM_CE || wire == LCDSIM_SDIO;
    return error_set(error, "--wire: no chip on the board has a pin for %s%s", name,
                     is_spi ? "; for SPI, add --chip pcf8553,bus=spi" : "");
}

static bool connect(struct choice *choice, int spelling, const char *value, struct error *error)
{
    const struct mcu *mcu = choice->mcu;
    const char *name = names[spelling];
    int signal = spelling == SPELLING_SCK ? LCDSIM_SCL : spelling;

    if (choice->given[signal]) {
        return error_set(error, "--wire: %s is given twice", names[signal]);
    }
    choice->given[signal] = true;
    if (strcasecmp(value, "none") == 0) {
        return true;
    }
    if (!lcdsim_has_pin(choice->board, signal_wire(signal))) {
        return refuse_missing_wire(name, signal_wire(signal), error);
    }
    int pin = mcu_pin(mcu, value);
    if (pin == NO_PIN) {
        return error_set(error, "--wire: %s: the %s has no pin '%s'; write a name such as %s%s",
                         name, mcu->names[0], EXCERPT(value), pin_name(mcu->family->ss).text,
                         mcu->family->arduino ? ", or Arduino's, such as D3" : "");
    }
    int other = wiring_signal(choice->wiring, pin);
    if (other >= 0) {
        return error_set(error, "--wire: %s and %s are both on %s", names[other], name,
                         pin_name(pin).text);
    }
    choice->wiring->pins[signal] = pin;
    return true;
}

static bool connect_list(struct choice *choice, const char *list, struct error *error)
{
    const char *values[SPELLING_COUNT] = {0};
    char *copy = strdup(list);
    bool ok =
        copy ? options_split_pairs("--wire", copy, names, values, error) : error_no_memory(error);

    for (int spelling = 0; ok && spelling < SPELLING_COUNT; spelling++) {
        ok = !values[spelling] || connect(choice, spelling, values[spelling], error);
    }
    free(copy);
    return ok;
}

/* A default gives way to whatever the user said about its signal or its pin. */
static void offer(struct choice *choice, int signal, int pin)
{
    if (!choice->given[signal] && lcdsim_has_pin(choice->board, signal_wire(signal)) &&
        wiring_signal(choice->wiring, pin) < 0) {
        choice->wiring->pins[signal] = pin;
    }
}

bool wiring_choose(struct wiring *wiring, const struct word_list *lists, const struct mcu *mcu,
                   const lcdsim_board *board, struct error *error)
{
    const struct mcu_family *family = mcu->family;
    struct choice choice = {.wiring = wiring, .mcu = mcu, .board = board};

    *wiring = (struct wiring){0};
    for (int i = 0; i < lists->count; i++) {
        if (!connect_list(&choice, lists->words[i], error)) {
            return false;
        }
    }
    offer(&choice, LCDSIM_SCL, lcdsim_has_pin(board, LCDSIM_SDA) ? family->scl : family->sck);
    offer(&choice, LCDSIM_SDA, family->sda);
    offer(&choice, LCDSIM_CE, family->ss);
    if (!choice.given[LCDSIM_SDIO]) {
        offer(&choice, SIGNAL_MOSI, family->mosi);
        offer(&choice, SIGNAL_MISO, family->miso);
    }
    return true;
}
