/* The random source. It works a board as any other source does, through the public calls. */
#ifndef RTL_REF_COSIM_STIMULUS_H
#define RTL_REF_COSIM_STIMULUS_H

#include "rtl_ref/cosim/parts_list.h"

struct stimulus {
    lcdsim_board *board;
    const struct parts_list *list;
    struct dice dice;
    int chip; /* The one that the present action is meant for. */
};

/* One action: a transfer, a broken one, noise, a wait, a reset, another clock, ... */
void stimulus_act(struct stimulus *stimulus);

#endif
