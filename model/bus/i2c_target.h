/* The I2C target: from edges on SCL and SDA, through the spike filter, to bytes.
 *
 * An edge waits in the filter, and acts when it has outlasted a spike. But most edges only move a
 * bit along inside a byte, which nothing outside can see. Those take a fast path: they act at once,
 * and are taken back and queued after all if anything follows within the filter's time. */
#ifndef MODEL_BUS_I2C_TARGET_H
#define MODEL_BUS_I2C_TARGET_H

#include "model/bus/port.h"

/* tw(spike) is 50 ns in all three data sheets: an edge counts once it has lasted longer. */
#define I2C_FILTER_PS (50 * LCDSIM_NS + 1)

struct i2c_target {
    /* The filter: a queue with at most one edge for each of the two lines. */
    lcdsim_time due_ps, second_due_ps; /* LCDSIM_NEVER where there is none. */
    lcdsim_pin due_line;               /* The second is for the other line. */
    struct {
        _Alignas(8) bool wire, filtered; /* To read a byte beside one just written is slow. */
    } lines[2];                          /* By LCDSIM_SCL and LCDSIM_SDA. */
    bool saw_spike;

    /* The fast path. */
    bool may_be_fast;
    lcdsim_time fast_from_ps; /* When its last edge is final; LCDSIM_NEVER while it is closed. */
    int plain_rises;          /* How many of this byte's rising edges may take it; */
    unsigned plain_falls;     /* and a bit for each count of `clocks` at which a falling one may. */
    lcdsim_time fast_undo_ps; /* The time that its last edge overwrote. */

    bool outside_sda;
    uint32_t pulling; /* The devices that hold SDA low. */
    int clocks;       /* Rising edges so far in this byte. */
    unsigned shift;
    bool read_ended;      /* By the controller's NACK. */
    bool stuck;           /* A START or STOP was lost in this transfer. */
    uint64_t released_in; /* The last SCL pulse in which the outside let go of a held SDA. */
    /* As the edges leave the filter. Both lines are late alike, so differences are the wires'. */
    lcdsim_time rose_ps, fell_ps, sda_moved_ps, start_ps, stop_ps;
    struct port port;

    /* The outside has moved a held SDA, to this level and in this SCL pulse. */
    bool against_high;
    uint64_t against_in;
    lcdsim_time against_due_ps; /* When that has outlasted a spike; or LCDSIM_NEVER. */
};

void i2c_init(struct i2c_target *i2c);
void i2c_drop(struct i2c_target *i2c, int device);

void i2c_scl_moved(struct i2c_target *i2c);
void i2c_drive_sda(struct i2c_target *i2c, bool high);

/* At `against_due_ps`. */
void i2c_check_move_against(struct i2c_target *i2c);

/* The run ends: reports a START or STOP that a device has prevented. */
void i2c_check_stuck(struct i2c_target *i2c);

/* The first edge in the filter is due. */
void i2c_take_edge(struct i2c_target *i2c);

/* Leaves the target as if no edge had ever taken the fast path, and opens or closes that. */
void i2c_reset_fast_path(struct i2c_target *i2c, bool open);

static inline void i2c_fast_edge(struct i2c_target *i2c, lcdsim_pin line, bool level,
                                 lcdsim_time *moved_ps, lcdsim_time final_ps)
{
    i2c->fast_from_ps = final_ps;
    i2c->fast_undo_ps = *moved_ps;
    *moved_ps = final_ps;
    i2c->lines[line].wire = i2c->lines[line].filtered = level;
}

static inline bool i2c_may_be_fast(const struct i2c_target *i2c, lcdsim_time now_ps)
{
    return now_ps >= i2c->fast_from_ps;
}

/* Puts an edge into the empty filter. */
static inline void i2c_queue(struct i2c_target *i2c, lcdsim_pin line, lcdsim_time due_ps)
{
    i2c->due_ps = due_ps;
    i2c->due_line = line;
    i2c->fast_from_ps = LCDSIM_NEVER;
}

/* These two are for when i2c_may_be_fast(). This one is for while SCL is low. */
static inline void i2c_fast_sda(struct i2c_target *i2c, bool outside, lcdsim_time now_ps)
{
    bool level = outside && !i2c->pulling;

    i2c->outside_sda = outside;
    if (level != i2c->lines[LCDSIM_SDA].wire) {
        i2c_fast_edge(i2c, LCDSIM_SDA, level, &i2c->sda_moved_ps, now_ps + I2C_FILTER_PS);
    }
}

/* SCL has moved. If that does more than shift a bit, or breaks a time, it is queued. */
static ALWAYS_INLINE void i2c_fast_scl(struct i2c_target *i2c, bool level, lcdsim_time now_ps)
{
    const lcdsim_time *min_ps = i2c->port.timing.min_ps;
    lcdsim_time final_ps = now_ps + I2C_FILTER_PS;
    lcdsim_time since_rise_ps = final_ps - i2c->rose_ps;

    if (!level && has_bit(i2c->plain_falls, i2c->clocks) && since_rise_ps >= min_ps[T_HIGH]) {
        i2c_fast_edge(i2c, LCDSIM_SCL, false, &i2c->fell_ps, final_ps);
    } else if (level && i2c->clocks < i2c->plain_rises && since_rise_ps >= min_ps[T_PERIOD] &&
               final_ps - i2c->fell_ps >= min_ps[T_LOW] &&
               final_ps - i2c->sda_moved_ps >= min_ps[T_SU_DAT]) {
        i2c->shift = i2c->shift << 1 | i2c->lines[LCDSIM_SDA].wire;
        i2c_fast_edge(i2c, LCDSIM_SCL, true, &i2c->rose_ps, final_ps);
        i2c->port.scl_pulses++;
        i2c->clocks++;
    } else {
        i2c->lines[LCDSIM_SCL].wire = level;
        i2c_queue(i2c, LCDSIM_SCL, final_ps);
    }
}

#endif
