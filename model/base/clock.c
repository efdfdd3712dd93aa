#include "model/base/clock.h"

/* Half a period is this many picoseconds, divided by the frequency in millihertz. */
#define HALF_PERIOD (LCDSIM_S * MILLIHERTZ_PER_HZ / 2)

/* origin + floor(edge * HALF_PERIOD / f), in pieces that each fit 64 bits. */
static lcdsim_time edge_time(const struct wave *wave, uint64_t edge)
{
    uint64_t f = wave->millihertz;
    uint64_t rest = edge % f;
    return wave->origin_ps + edge / f * HALF_PERIOD + rest * (HALF_PERIOD / f) +
           rest * (HALF_PERIOD % f) / f;
}

/* How many edges have come at or before a time. */
static uint64_t edges_by(const struct wave *wave, lcdsim_time time_ps)
{
    if (wave->millihertz == 0 || time_ps < wave->origin_ps) {
        return 0;
    }
    /* The estimate is off by one at most; the integer loops make it exact. */
    double elapsed = (double)(time_ps - wave->origin_ps);
    uint64_t last = (uint64_t)(elapsed * wave->millihertz * (2e-12 / MILLIHERTZ_PER_HZ));
    while (edge_time(wave, last) > time_ps) {
        last--;
    }
    while (edge_time(wave, last + 1) <= time_ps) {
        last++;
    }
    return last + 1;
}

bool wave_level(const struct wave *wave, lcdsim_time time_ps)
{
    return (edges_by(wave, time_ps) + wave->level) % 2 != 0;
}

lcdsim_time wave_next_edge(const struct wave *wave, lcdsim_time after_ps)
{
    return wave->millihertz ? edge_time(wave, edges_by(wave, after_ps)) : LCDSIM_NEVER;
}

void wave_tune(struct wave *wave, uint32_t millihertz, lcdsim_time now_ps)
{
    if (millihertz == 0) {
        *wave = (struct wave){0};
    } else if (wave->millihertz == 0) {
        *wave = (struct wave){now_ps + HALF_PERIOD / millihertz, millihertz, 0};
    } else if (wave->millihertz != millihertz) {
        *wave = (struct wave){wave_next_edge(wave, now_ps), millihertz, wave_level(wave, now_ps)};
    }
}

static int64_t wave_rises(const struct wave *wave, lcdsim_time time_ps)
{
    return (int64_t)((edges_by(wave, time_ps) + !wave->level) / 2);
}

int64_t clock_rises(const struct clock *clock, lcdsim_time time_ps)
{
    return clock->offset + wave_rises(&clock->wave, time_ps);
}

bool clock_follow(struct clock *clock, const struct wave *wave, lcdsim_time now_ps)
{
    bool rose = !wave_level(&clock->wave, now_ps) && wave_level(wave, now_ps);
    clock->offset = clock_rises(clock, now_ps) + rose - wave_rises(wave, now_ps);
    clock->wave = *wave;
    return rose;
}

lcdsim_time clock_time_of(const struct clock *clock, int64_t rises)
{
    if (rises <= clock->offset) {
        return 0;
    }
    if (clock->wave.millihertz == 0) {
        return LCDSIM_NEVER;
    }
    return edge_time(&clock->wave, 2 * (uint64_t)(rises - clock->offset - 1) + clock->wave.level);
}
