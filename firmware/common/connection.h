/* An emulated MCU's pins on the board's wires: what they put there, and what they read. */
#ifndef FIRMWARE_COMMON_CONNECTION_H
#define FIRMWARE_COMMON_CONNECTION_H

#include "firmware/common/wiring.h"
#include "model/compiler.h"
#include "model/inject.h"

struct connection {
    lcdsim_board *board;
    struct wiring wiring;
    bool scl_is_i2c;                       /* So it has a pull-up. */
    lcdsim_level levels[SIGNAL_COUNT];     /* What each signal's pin puts out. */
    lcdsim_level driven[LCDSIM_PIN_COUNT]; /* What the board has been told. */

    lcdsim_time bus_moved_ps; /* When SCL last did, or 0. */
    bool was_selected;
    uint64_t
        changes[PORT_COUNT * PINS_PER_PORT]; /* How often the firmware moved each pin itself. */
};

/* Reads the wiring's --wire lists too. */
bool connection_open(struct connection *connection, lcdsim_board *board, struct error *error);

/* For pins that one write moves: set each, which returns its wire, and then drive them together.
 * `wires` has a bit for each wire. */
static inline lcdsim_pin connection_set(struct connection *connection, int signal,
                                        lcdsim_level level)
{
    connection->levels[signal] = level;
    return signal_wire(signal);
}

void connection_drive_together(struct connection *connection, unsigned wires, lcdsim_time time_ps);

/* MOSI's resistor is taken to be much smaller than a pull-up. */
static inline lcdsim_level stronger_level(lcdsim_level a, lcdsim_level b)
{
    static const int strength[] = {[LCDSIM_Z] = 0,
                                   [LCDSIM_WEAK_HIGH] = 1,
                                   [LCDSIM_WEAK_LOW] = 2,
                                   [LCDSIM_HIGH] = 3,
                                   [LCDSIM_LOW] = 4};
    return strength[a] >= strength[b] ? a : b;
}

/* What three signals make of SDIO. */
static inline lcdsim_level connection_sdio(const struct connection *connection)
{
    static const lcdsim_level through_resistor[] = {[LCDSIM_LOW] = LCDSIM_WEAK_LOW,
                                                    [LCDSIM_HIGH] = LCDSIM_WEAK_HIGH,
                                                    [LCDSIM_Z] = LCDSIM_Z,
                                                    [LCDSIM_WEAK_LOW] = LCDSIM_WEAK_LOW,
                                                    [LCDSIM_WEAK_HIGH] = LCDSIM_WEAK_HIGH};
    const lcdsim_level *levels = connection->levels;

    return stronger_level(stronger_level(levels[LCDSIM_SDIO], levels[SIGNAL_MISO]),
                          through_resistor[levels[SIGNAL_MOSI]]);
}

static ALWAYS_INLINE void connection_drive_wire(struct connection *connection, lcdsim_pin wire,
                                                lcdsim_time time_ps)
{
    lcdsim_level level = connection->levels[wire];

    if (wire == LCDSIM_SDIO) {
        level = connection_sdio(connection);
    } else if (level == LCDSIM_WEAK_HIGH && wire != LCDSIM_CLK &&
               (wire != LCDSIM_SCL || connection->scl_is_i2c)) {
        level = LCDSIM_Z; /* Beside the board's own pull-up, the MCU's changes nothing. */
    }
    if (level == connection->driven[wire]) {
        return;
    }
    connection->driven[wire] = level;
    if (wire == LCDSIM_SCL || wire == LCDSIM_SCL2) {
        connection->bus_moved_ps = time_ps;
    } else if (wire == LCDSIM_CE && level == LCDSIM_LOW) {
        connection->was_selected = true;
    }
    lcdsim_drive_at(connection->board, time_ps, wire, level);
}

/* Sets the level of a signal's pin, and tells the board. */
static ALWAYS_INLINE void connection_drive(struct connection *connection, int signal,
                                           lcdsim_level level, lcdsim_time time_ps)
{
    connection_drive_wire(connection, connection_set(connection, signal, level), time_ps);
}

/* SCL, which the MCU drives low, goes high and low again. Returns MISO as SCL rose. */
static inline bool connection_pulse_scl(struct connection *connection, lcdsim_time rise_ps,
                                        lcdsim_time fall_ps)
{
    connection->bus_moved_ps = fall_ps;
    return lcdsim_pulse_scl(connection->board, rise_ps, fall_ps);
}

/* Lets go of every wire, as a reset does. */
void connection_release(struct connection *connection, lcdsim_time time_ps);

static inline bool connection_sense(struct connection *connection, int signal, lcdsim_time time_ps)
{
    lcdsim_level own = connection->levels[signal];

    if (signal == SIGNAL_MOSI && (own == LCDSIM_LOW || own == LCDSIM_HIGH)) {
        return own == LCDSIM_HIGH;
    }
    lcdsim_advance_to(connection->board, time_ps);
    return lcdsim_sense(connection->board, signal_wire(signal));
}

#endif
