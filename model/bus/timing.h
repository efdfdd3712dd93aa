/* Bus times against the data sheets. A broken time is held back until its byte ends: then it is
 * known whether the transfer is for our devices, and whether one fast clock explains it all. */
#ifndef MODEL_BUS_TIMING_H
#define MODEL_BUS_TIMING_H

#include "model/device/device.h"

struct timing {
    lcdsim_time min_ps[BUS_TIME_COUNT];   /* The strictest of all devices, less the slack. */
    lcdsim_time worst_ps[BUS_TIME_COUNT]; /* For each bit of `broken`. */
    uint32_t broken;
    bool too_fast; /* fSCL was broken in this transfer. */
    bool foreign;  /* This transfer is another device's. */
};

/* These take the devices of one bus: those of `devices` that are in the set `members`. */
void timing_set_limits(struct timing *timing, struct device *const *devices, uint32_t members);
void timing_report(struct timing *timing, struct device *const *devices, uint32_t members);

static ALWAYS_INLINE void timing_check(struct timing *timing, enum bus_time which,
                                       lcdsim_time measured_ps)
{
    if (UNLIKELY(measured_ps < timing->min_ps[which])) {
        bool again = has_bit(timing->broken, which);
        timing->worst_ps[which] =
            again ? earlier(timing->worst_ps[which], measured_ps) : measured_ps;
        timing->broken |= 1U << which;
    }
}

#endif
