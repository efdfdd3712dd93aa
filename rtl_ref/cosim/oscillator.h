/* A behavioural square wave: a chip's oscillator, or the board's clock source. Its edges are those
 * of docs/drive.md, "Oscillators and the clock input". */
#ifndef RTL_REF_COSIM_OSCILLATOR_H
#define RTL_REF_COSIM_OSCILLATOR_H

#include <lcdsim/lcdsim.h>

enum { MILLIHERTZ_PER_HZ = 1000 };

struct oscillator {
    uint64_t millihertz; /* 0 when stopped. */
    bool level;
    lcdsim_time due_ps; /* The next edge. */
    /* Half a period is whole_ps + fraction / millihertz; `carry` gathers the fractions. */
    uint64_t whole_ps, fraction, carry;
};

#define OSCILLATOR_STOPPED ((struct oscillator){.due_ps = LCDSIM_NEVER})

static inline void oscillator_tune(struct oscillator *osc, lcdsim_time now_ps, uint64_t millihertz)
{
    const uint64_t half_period_at_1_millihertz_ps = LCDSIM_S * MILLIHERTZ_PER_HZ / 2;

    if (millihertz == osc->millihertz) {
        return;
    }
    if (millihertz == 0) {
        *osc = OSCILLATOR_STOPPED;
        return;
    }
    osc->whole_ps = half_period_at_1_millihertz_ps / millihertz;
    osc->fraction = half_period_at_1_millihertz_ps % millihertz;
    osc->carry = 0;
    if (osc->millihertz == 0) {
        osc->due_ps = now_ps + osc->whole_ps;
    }
    osc->millihertz = millihertz;
}

/* Makes the edge that is due. */
static inline void oscillator_tick(struct oscillator *osc)
{
    osc->level = !osc->level;
    osc->due_ps += osc->whole_ps;
    osc->carry += osc->fraction;
    if (osc->carry >= osc->millihertz) {
        osc->carry -= osc->millihertz;
        osc->due_ps++;
    }
}

#endif
