/* The transfers that set a PCF8553 up and draw on it. On I2C and SPI they are the same bytes. */
#include "model/chip/pcf8553.h"

/* The catalogue lists the default, FF = 1, first; the same swap goes both ways. */
static int swap_first_two(int rate)
{
    return rate < 2 ? 1 - rate : rate;
}

static int field(const struct chip *chip, enum pcf8553_field which)
{
    return chip_field(chip, &chip->type->fields[which]);
}

static struct lcdsim_setup read_setup(const struct chip *chip)
{
    return (struct lcdsim_setup){
        .on = field(chip, PCF8553_DE),
        .frame_inversion = field(chip, PCF8553_INV),
        .external_clock = field(chip, PCF8553_OSC),
        .mode = segment_mode_index(chip),
        .frame_rate = swap_first_two(field(chip, PCF8553_FF)),
        .blink = field(chip, PCF8553_BL),
    };
}

static void send_setup(const struct chip *chip, const struct lcdsim_setup *setup, struct sender to)
{
    const struct lcdsim_mode *mode = &chip->type->about.modes[setup->mode];
    const int values[] = {
        [PCF8553_FF] = swap_first_two(setup->frame_rate),
        [PCF8553_OSC] = setup->external_clock,
        [PCF8553_COE] = field(chip, PCF8553_COE) && !setup->external_clock,
        [PCF8553_BOOST] = field(chip, PCF8553_BOOST),
        [PCF8553_MUX] = SEGMENT_COMS - mode->nmux,
        [PCF8553_B] = mode->bias == BIAS_HALF,
        [PCF8553_DE] = setup->on,
        [PCF8553_BL] = setup->blink,
        [PCF8553_INV] = setup->frame_inversion,
    };
    /* The pointer takes the place of register 00h, so each register lies at its address. */
    uint8_t bytes[PCF8553_DATA] = {PCF8553_DEVICE_CTRL};

    for (int i = PCF8553_FF; i <= PCF8553_INV; i++) {
        const struct field *place = &chip->type->fields[i];
        bytes[place->reg] |= (uint8_t)(values[i] << place->shift);
    }
    to.send(to.user, bytes, sizeof bytes);
}

static void send_bytes(const bool *bits, int first, int count, struct sender to)
{
    uint8_t bytes[1 + PCF8553_END - PCF8553_DATA] = {(uint8_t)(PCF8553_DATA + first)};

    for (int bit = 0; bit < count * BYTE_BITS; bit++) {
        bytes[1 + bit / BYTE_BITS] |= (uint8_t)(bits[first * BYTE_BITS + bit] << bit % BYTE_BITS);
    }
    to.send(to.user, bytes, 1 + (size_t)count);
}

static void send_pixel(const struct chip *chip, const bool *bits, int line, int seg,
                       struct sender to)
{
    (void)chip;
    send_bytes(bits, line * PCF8553_BYTES_PER_COM + seg / BYTE_BITS, 1, to);
}

static void send_picture(const struct chip *chip, const bool *bits, struct sender to)
{
    send_bytes(bits, 0, chip->in.plan.nmux * PCF8553_BYTES_PER_COM, to);
}

const struct encoder pcf8553_encoder = {read_setup, send_setup, send_pixel, send_picture};
