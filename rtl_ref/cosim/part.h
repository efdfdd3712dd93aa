/* One RTL chip, with the analogue parts that RTL cannot hold: its supply, its power-on reset and
 * its oscillator, which only the design's own outputs steer. */
#ifndef RTL_REF_COSIM_PART_H
#define RTL_REF_COSIM_PART_H

#include "rtl_ref/cosim/oscillator.h"
#include "rtl_ref/cosim/parts_list.h"

#define PIN_BIT(pin) (1U << (pin))

enum { PART_PACKED_SIZE = (LCDSIM_MAX_SEGS * DESIGN_LEVEL_BITS + 7) / 8 };

/* COM or SEG pins: a level code each, and the port that they were last unpacked from. */
struct part_levels {
    uint8_t codes[LCDSIM_MAX_SEGS];
    uint8_t packed[PART_PACKED_SIZE + 1];
};

struct part {
    const struct part_spec *spec;
    void *instance; /* NULL without power. */
    struct design_ports ports;
    struct oscillator osc;
    lcdsim_time reset_end_ps; /* LCDSIM_NEVER once it is over. */
    unsigned pins;            /* What it sees, */
    unsigned enables, levels; /* and what it drives: a PIN_BIT() each. */
    bool evaluated;           /* Since part_unpack(). */
    struct part_levels com, seg;
};

void part_init(struct part *part, const struct part_spec *spec);

/* With `long_ago`, power-on reset is over at once. */
void part_power_on(struct part *part, lcdsim_time now_ps, unsigned pins, bool long_ago);
void part_power_off(struct part *part);

void part_see(struct part *part, lcdsim_time now_ps, unsigned pins);

lcdsim_time part_next_event(const struct part *part);
void part_do_event(struct part *part, lcdsim_time now_ps); /* Nothing, if none is due. */

/* Gives it more rising edges, whichever clock it uses. */
void part_slip(struct part *part, uint32_t clocks);

lcdsim_level part_output(const struct part *part, lcdsim_pin pin);
void part_unpack(struct part *part); /* Brings com.codes and seg.codes up to date. */

/* The observation port, of a part that has power. A row is a string of bits. */
int part_field(const struct part *part, const struct field *field);
const uint8_t *part_ram_row(struct part *part, int row);

#endif
