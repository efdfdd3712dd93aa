/* What happens to a board besides transfers: waits, noise, resets, and changes of clock. The random
 * source lets these happen between transfers, and between any two edges of one. */
#ifndef RTL_REF_COSIM_HAZARD_H
#define RTL_REF_COSIM_HAZARD_H

#include "rtl_ref/cosim/stimulus.h"

void hazard_any(struct stimulus *stimulus);

/* Long enough for whole frames or a blink period. */
void hazard_long_wait(struct stimulus *stimulus);

/* Switches the board off and on, which also bounds what a mismatch can depend on. */
void hazard_power_cycle(struct stimulus *stimulus);

/* Waits until a clock edge is about as far away as the delay of the spike filters. */
void hazard_meet_clock(struct stimulus *stimulus);

#endif
