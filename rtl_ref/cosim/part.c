#include "rtl_ref/cosim/part.h"

#include <limits.h>
#include <string.h>

static void evaluate(struct part *part, unsigned inputs)
{
    *part->ports.inputs = (uint16_t)inputs;
    part->spec->family->design->eval(part->instance);
    part->enables = *part->ports.enables;
    part->levels = *part->ports.levels;
    part->evaluated = true;
}

static unsigned inputs_of(const struct part *part)
{
    return part->pins | (part->osc.level ? DESIGN_OSC : 0) |
           (part->reset_end_ps == LCDSIM_NEVER ? DESIGN_POR_N : 0);
}

static void update(struct part *part, lcdsim_time now_ps)
{
    /* An oscillator that the design stops goes low, which the design then sees. */
    do {
        evaluate(part, inputs_of(part));
        oscillator_tune(&part->osc, now_ps, (uint64_t)*part->ports.osc_hz * MILLIHERTZ_PER_HZ);
    } while (*part->ports.inputs != inputs_of(part));
}

void part_init(struct part *part, const struct part_spec *spec)
{
    *part = (struct part){.spec = spec, .osc = OSCILLATOR_STOPPED, .reset_end_ps = LCDSIM_NEVER};
}

void part_power_on(struct part *part, lcdsim_time now_ps, unsigned pins, bool long_ago)
{
    part->instance = part->spec->family->design->create(part->spec->fill, &part->ports);
    *part->ports.straps = part->spec->straps;
    *part->ports.obs_row = 0;
    part->pins = pins;
    part->reset_end_ps = now_ps;
    update(part, now_ps);
    part->reset_end_ps += long_ago ? 0 : *part->ports.por_ps;
    part_do_event(part, now_ps);
}

void part_power_off(struct part *part)
{
    if (part->instance) {
        part->spec->family->design->destroy(part->instance);
    }
    part_init(part, part->spec);
}

void part_see(struct part *part, lcdsim_time now_ps, unsigned pins)
{
    if (part->instance && pins != part->pins) {
        part->pins = pins;
        update(part, now_ps);
    }
}

lcdsim_time part_next_event(const struct part *part)
{
    return part->osc.due_ps < part->reset_end_ps ? part->osc.due_ps : part->reset_end_ps;
}

void part_do_event(struct part *part, lcdsim_time now_ps)
{
    if (part->reset_end_ps == now_ps) {
        part->reset_end_ps = LCDSIM_NEVER;
        update(part, now_ps);
    }
    if (part->osc.due_ps == now_ps) {
        oscillator_tick(&part->osc);
        update(part, now_ps);
    }
}

void part_slip(struct part *part, uint32_t clocks)
{
    const unsigned both_clocks = DESIGN_OSC | PIN_BIT(LCDSIM_CLK);

    for (uint32_t n = 0; part->instance && n < clocks; n++) {
        evaluate(part, (inputs_of(part) ^ both_clocks) & ~(unsigned)DESIGN_CLK_FREE);
        evaluate(part, inputs_of(part));
    }
}

lcdsim_level part_output(const struct part *part, lcdsim_pin pin)
{
    if (!(part->enables & PIN_BIT(pin))) {
        return LCDSIM_Z;
    }
    return part->levels & PIN_BIT(pin) ? LCDSIM_HIGH : LCDSIM_LOW;
}

static void unpack(struct part_levels *levels, const uint8_t *port, int count)
{
    size_t size = (size_t)(count * DESIGN_LEVEL_BITS + CHAR_BIT - 1) / CHAR_BIT;
    if (memcmp(levels->packed, port, size) == 0) {
        return;
    }
    memcpy(levels->packed, port, size);
    for (int pin = 0; pin < count; pin++) {
        int bit = pin * DESIGN_LEVEL_BITS;
        const uint8_t *pair = &levels->packed[bit / CHAR_BIT];
        int code = (pair[0] | pair[1] << CHAR_BIT) >> bit % CHAR_BIT;
        levels->codes[pin] = (uint8_t)(code & ((1 << DESIGN_LEVEL_BITS) - 1));
    }
}

void part_unpack(struct part *part)
{
    if (part->evaluated) {
        part->evaluated = false;
        unpack(&part->com, part->ports.com, part->spec->coms);
        unpack(&part->seg, part->ports.seg, part->spec->segs);
    }
}

int part_field(const struct part *part, const struct field *field)
{
    return (int)(*part->ports.obs_regs >> field->lsb & ((1U << field->bits) - 1));
}

const uint8_t *part_ram_row(struct part *part, int row)
{
    *part->ports.obs_row = (uint8_t)row;
    evaluate(part, inputs_of(part));
    return part->ports.obs_ram;
}
