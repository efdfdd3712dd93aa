/* The last transfer, read off the wires, for the report of a mismatch. */
#ifndef RTL_REF_COSIM_TRANSFER_LOG_H
#define RTL_REF_COSIM_TRANSFER_LOG_H

#include "rtl_ref/cosim/circuit.h"

#include <stdio.h>

enum { TRANSFER_SHOWN_BYTES = 24 };

struct transfer_log {
    unsigned wires, filtered; /* As last seen. */
    bool begun, ended, spi;
    int clocks; /* Of the present byte. */
    uint8_t shifted;
    uint64_t count;
    uint8_t bytes[TRANSFER_SHOWN_BYTES]; /* The first ones, and the newest in the last place. */
};

void transfer_log_watch(struct transfer_log *log, const struct circuit *circuit);

/* "i2c S 70 04 and 3 bits (in progress)" */
void transfer_log_print(const struct transfer_log *log, FILE *stream);

#endif
