/* The I2C target: from edges on SCL and SDA, through the spike filter, to bytes.
 *
 * What happens on every edge is inline here, because it is nearly all that a busy bus costs. What
 * happens once a byte is in i2c_target.c. */
#ifndef MODEL_BUS_I2C_TARGET_H
#define MODEL_BUS_I2C_TARGET_H

#include "model/bus/port.h"

/* tw(spike) is 50 ns in all three data sheets: an edge counts once it has lasted longer. */
#define I2C_FILTER_PS (50 * LCDSIM_NS + 1)

enum { I2C_ACK_CLOCK = BYTE_BITS + 1 };

struct i2c_target {
    /* The spike filter: a queue with at most one edge for each of the two lines. */
    lcdsim_time due_ps, second_due_ps; /* LCDSIM_NEVER where there is none. */
    lcdsim_pin due_line;               /* The second is for the other line. */
    bool wire[2], filtered[2];         /* By LCDSIM_SCL and LCDSIM_SDA. */
    uint64_t spikes;

    bool outside_sda;
    uint32_t pulling; /* The chips that hold SDA low. */
    int clocks;       /* Rising edges so far in this byte. */
    uint8_t shift;
    lcdsim_time rose_ps, fell_ps, sda_moved_ps, start_ps, stop_ps;
    struct port port;
};

void i2c_init(struct i2c_target *i2c);
void i2c_drop(struct i2c_target *i2c, int chip);

void i2c_queue_second(struct i2c_target *i2c, lcdsim_pin line, lcdsim_time due_ps);
void i2c_start_or_stop(struct i2c_target *i2c, lcdsim_time now_ps);
void i2c_late_rise(struct i2c_target *i2c);
void i2c_late_fall(struct i2c_target *i2c);

/* A wire has taken a new level. */
static inline void i2c_wire_moved(struct i2c_target *i2c, lcdsim_pin line, lcdsim_time now_ps)
{
    i2c->wire[line] = !i2c->wire[line];
    if (i2c->due_ps == LCDSIM_NEVER) {
        i2c->due_ps = now_ps + I2C_FILTER_PS;
        i2c->due_line = line;
    } else {
        i2c_queue_second(i2c, line, now_ps + I2C_FILTER_PS);
    }
}

/* SDA is the AND of the outside and every chip. */
static inline void i2c_resolve_sda(struct i2c_target *i2c, struct journal *journal)
{
    bool level = i2c->outside_sda && !i2c->pulling;
    if (level != i2c->wire[LCDSIM_SDA]) {
        i2c_wire_moved(i2c, LCDSIM_SDA, journal->now_ps);
        EMIT(journal, LCDSIM_WATCH_WIRES, .kind = LCDSIM_WIRE, .pin = LCDSIM_SDA,
             .level = level ? LCDSIM_HIGH : LCDSIM_LOW);
    }
}

static inline void i2c_scl_rose(struct i2c_target *i2c, lcdsim_time now_ps)
{
    struct timing *timing = &i2c->port.timing;

    i2c->port.scl_pulses++;
    if (i2c->port.active) {
        timing_check(timing, T_PERIOD, now_ps - i2c->rose_ps);
        timing_check(timing, T_LOW, now_ps - i2c->fell_ps);
        timing_check(timing, T_SU_DAT, now_ps - i2c->sda_moved_ps);
        if (++i2c->clocks <= BYTE_BITS) {
            i2c->shift = (uint8_t)(i2c->shift << 1 | i2c->filtered[LCDSIM_SDA]);
        }
        if (i2c->clocks >= BYTE_BITS) {
            i2c_late_rise(i2c);
        }
    }
    i2c->rose_ps = now_ps;
}

static inline void i2c_scl_fell(struct i2c_target *i2c, lcdsim_time now_ps)
{
    i2c->fell_ps = now_ps;
    if (i2c->port.active) {
        timing_check(&i2c->port.timing, T_HIGH, now_ps - i2c->rose_ps);
        timing_check(&i2c->port.timing, T_HD_STA, now_ps - i2c->start_ps);
        i2c->start_ps = LONG_AGO;
        if (i2c->clocks >= BYTE_BITS || i2c->port.read) {
            i2c_late_fall(i2c);
        }
    }
}

/* The first edge in the filter is due. Both lines are late by the same time, so the times between
 * their edges are those on the wires. */
static inline void i2c_take_edge(struct i2c_target *i2c)
{
    lcdsim_time now_ps = i2c->due_ps;
    lcdsim_pin line = i2c->due_line;
    bool level = !i2c->filtered[line];

    i2c->filtered[line] = level;
    i2c->due_ps = i2c->second_due_ps;
    i2c->second_due_ps = LCDSIM_NEVER;
    i2c->due_line = line == LCDSIM_SCL ? LCDSIM_SDA : LCDSIM_SCL;

    if (line == LCDSIM_SDA) {
        i2c->sda_moved_ps = now_ps;
        if (i2c->filtered[LCDSIM_SCL]) {
            i2c_start_or_stop(i2c, now_ps);
        }
    } else if (level) {
        i2c_scl_rose(i2c, now_ps);
    } else {
        i2c_scl_fell(i2c, now_ps);
    }
}

#endif
