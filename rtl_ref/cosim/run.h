/* One run: a session as `lcdsim run` would have it, whose every input also goes into a lockstep. */
#ifndef RTL_REF_COSIM_RUN_H
#define RTL_REF_COSIM_RUN_H

#include "rtl_ref/cosim/family.h"
#include "runner/options.h"

#include <stdio.h>

struct run_request {
    const char *script; /* Or NULL, for: */
    uint64_t random_events, seed;
    const struct family *needed; /* If set, a board without such a chip is passed over. */
    const char *evidence;        /* The name of its files, or NULL for none. */
};

struct run_totals {
    int runs, mismatches;
    uint64_t inputs, events, pins, state;
};

/* Prints the run's result, adds it to the totals, and returns an enum status. */
int run_cosim(const struct options *options, const struct run_request *request,
              struct run_totals *totals, struct error *error);

void run_print_counts(const struct run_totals *totals, FILE *stream);

#endif
