/* Clocks without events: every edge is computed from its wave's origin, so none ever drifts. */
#ifndef MODEL_BASE_CLOCK_H
#define MODEL_BASE_CLOCK_H

#include <lcdsim/lcdsim.h>

enum { MILLIHERTZ_PER_HZ = 1000 };

/* A square wave or, with no frequency, a steady level. */
struct wave {
    lcdsim_time origin_ps; /* Of edge 0. */
    uint32_t millihertz;
    uint32_t level; /* Before edge 0. */
};

static inline bool wave_equal(const struct wave *a, const struct wave *b)
{
    return a->origin_ps == b->origin_ps && a->millihertz == b->millihertz && a->level == b->level;
}

static inline double wave_hz(const struct wave *wave)
{
    return (double)wave->millihertz / MILLIHERTZ_PER_HZ;
}

/* Starts, stops or retunes an oscillator, by the rules of docs/drive.md. */
void wave_tune(struct wave *wave, uint32_t millihertz, lcdsim_time now_ps);

bool wave_level(const struct wave *wave, lcdsim_time time_ps);
lcdsim_time wave_next_edge(const struct wave *wave, lcdsim_time after_ps);

/* A clock input: it counts the rising edges of whichever waves it has been given. */
struct clock {
    struct wave wave;
    int64_t offset; /* Its count, less that of the present wave. */
};

/* Going from a low wave to a high one counts as an edge; then the result is true. */
bool clock_follow(struct clock *clock, const struct wave *wave, lcdsim_time now_ps);

int64_t clock_rises(const struct clock *clock, lcdsim_time time_ps);

/* When the count reaches `rises`: 0 if an earlier wave got it there, or LCDSIM_NEVER. */
lcdsim_time clock_time_of(const struct clock *clock, int64_t rises);

#endif
