/* Bus times against the data sheets. A broken time is held back until its byte ends: then it is
 * known whether the transfer is for our chips, and whether one fast clock explains it all. */
#ifndef MODEL_BUS_TIMING_H
#define MODEL_BUS_TIMING_H

#include "model/chip/chip.h"

struct timing {
    lcdsim_time min_ps[BUS_TIME_COUNT];   /* The strictest of all chips, less the slack. */
    lcdsim_time worst_ps[BUS_TIME_COUNT]; /* For each bit of `broken`. */
    lcdsim_time slack_ps;
    uint32_t broken;
    bool too_fast; /* fSCL was broken in this transfer. */
    bool foreign;  /* This transfer is another device's. */
};

void timing_set_limits(struct timing *timing, const struct chip *chips, int count, bool spi,
                       lcdsim_time slack_ps);
void timing_report(struct timing *timing, const struct chip *chips, int count, bool spi,
                   struct journal *journal);

static inline void timing_check(struct timing *timing, enum bus_time which, lcdsim_time measured_ps)
{
    if (measured_ps < timing->min_ps[which]) {
        bool again = timing->broken >> which & 1;
        timing->worst_ps[which] =
            again ? earlier(timing->worst_ps[which], measured_ps) : measured_ps;
        timing->broken |= 1U << which;
    }
}

#endif
