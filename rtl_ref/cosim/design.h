/* A design is one Verilated chip in its socket (../socket/), as the harness sees it. The reference
 * chips are linked in; a user's is a shared object that exports the same one symbol. */
#ifndef RTL_REF_COSIM_DESIGN_H
#define RTL_REF_COSIM_DESIGN_H

#include <stdbool.h>
#include <stdint.h>

/* Changes with this file or the sockets, so that a stale shared object is refused. */
enum { DESIGN_VERSION = 1 };

/* Bits 0 to 6 of the inputs, enables and levels are the lcdsim_pin of that number. */
enum {
    DESIGN_OSC = 1 << 7,
    DESIGN_POR_N = 1 << 8,
    DESIGN_CLK_FREE = 1 << 9 /* Nobody who would win against this chip drives CLK. */
};

enum { DESIGN_LEVEL_BITS = 3 };

/* These point at the socket's own ports. The wide ones are little-endian strings of bits. */
struct design_ports {
    uint16_t *inputs;
    uint8_t *straps, *obs_row;
    const uint8_t *enables, *levels;
    const uint32_t *osc_hz, *por_ps, *obs_regs;
    const uint8_t *com, *seg, *obs_ram;
};

struct design {
    int version;
    bool observable; /* It has the observation port. */

    /* Every flip-flop of the new instance holds `fill`. */
    void *(*create)(bool fill, struct design_ports *ports);
    void (*eval)(void *instance);
    void (*destroy)(void *instance);
};

#endif
