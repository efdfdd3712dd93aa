/* One bus and the chips on it, at the level of bytes: the part that I2C and SPI share.
 *
 * All chips on a bus see the same edges and begin anew at the same START, so bits are framed once,
 * by the target, and only bytes are handed to each chip. A set of chips is a bit for each. */
#ifndef MODEL_BUS_PORT_H
#define MODEL_BUS_PORT_H

#include "model/bus/timing.h"

enum { BYTE_MSB = 0x80 };

struct port {
    struct journal *journal;
    struct chip *chips; /* All of the board's. */
    int count;
    bool spi;

    uint32_t members;
    uint32_t listening; /* They saw the START, and have not been reset since. */
    uint32_t selected;  /* The transfer is theirs. */
    uint32_t touched;   /* They took a byte: the board reads their news, and clears this. */
    uint64_t scl_pulses;
    bool used; /* There has been a START. */

    bool active, first, read;
    int named;      /* The first chip that the transfer addresses, or -1. */
    uint8_t answer; /* What the chips are sending. */
    char meaning[MEANING_SIZE];
    struct timing timing;
};

/* Takes the lowest member out of a set that is not empty. */
static inline int take_lowest(uint32_t *set)
{
#ifdef __GNUC__
    int index = __builtin_ctz(*set);
#else
    int index = 0;
    while (!(*set >> index & 1)) {
        index++;
    }
#endif
    *set &= *set - 1;
    return index;
}

void port_start(struct port *port);

/* The transfer, or the part before a repeated START, ends `bits` into a byte. */
void port_interrupt(struct port *port, int bits);
void port_stop(struct port *port);

/* Selects a chip that the transfer addresses, if it can answer. */
bool port_select(struct port *port, int index);

/* Keeps the meaning that a chip has just given to a byte. */
void port_keep_meaning(struct port *port);

uint32_t port_write(struct port *port, uint8_t byte); /* Returns the chips that acknowledge. */
void port_fetch(struct port *port);
void port_sent(struct port *port);
void port_end_byte(struct port *port, uint8_t byte, bool ack, bool chip_ack);

void port_drop(struct port *port, int index); /* Its bus interface is being reset. */
void port_report_timing(struct port *port);

#endif
