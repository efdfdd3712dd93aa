#include "rtl_ref/cosim/traffic.h"

#include <limits.h>

static void add(struct traffic *traffic, uint32_t byte)
{
    if (traffic->count < TRAFFIC_MAX_BYTES) {
        traffic->bytes[traffic->count++] = (uint8_t)byte;
    }
}

/* A few bytes as a rule, and now and then up to `most`. */
static void add_data(struct traffic *traffic, struct dice *dice, uint32_t most)
{
    for (uint32_t n = dice_roll(dice, dice_percent(dice, 20) ? most + 1 : 5); n > 0; n--) {
        add(traffic, dice_byte(dice));
    }
}

static uint32_t maybe(struct dice *dice, uint32_t percent, uint32_t bits)
{
    return dice_percent(dice, percent) ? bits : 0;
}

static uint32_t some_of(struct dice *dice, uint32_t bits)
{
    return dice_byte(dice) & bits;
}

static uint32_t one_bit(struct dice *dice)
{
    return 1U << dice_roll(dice, CHAR_BIT);
}

/* ---- PCF8553 -------------------------------------------------------------------------------- */

enum {
    SOFTWARE_RESET = 0x00,
    DEVICE_CTRL = 0x01,
    DISPLAY_CTRL_1 = 0x02,
    FIRST_DATA = 0x04,
    DATA_REGISTERS = 20,
    RESET_COMMAND = 0x2C,
    FF_COE = 0x0D,
    OSC = 0x02,
    BOOST_MUX_B = 0x1E,
    DE = 0x01,
    BL_INV = 0x07
};

static uint32_t control_byte(struct dice *dice, uint32_t address)
{
    switch (address) {
    case SOFTWARE_RESET:
        return dice_percent(dice, 20) ? 0 : RESET_COMMAND ^ maybe(dice, 70, one_bit(dice));
    case DEVICE_CTRL:
        return some_of(dice, FF_COE) | maybe(dice, 25, OSC);
    case DISPLAY_CTRL_1:
        return some_of(dice, BOOST_MUX_B) | maybe(dice, 90, DE);
    default:
        return some_of(dice, BL_INV);
    }
}

void traffic_pcf8553(struct traffic *traffic, struct dice *dice, uint8_t straps)
{
    (void)straps;
    if (dice_percent(dice, 50)) {
        bool anywhere = dice_percent(dice, 15);
        add(traffic, anywhere ? dice_byte(dice) : FIRST_DATA + dice_roll(dice, DATA_REGISTERS + 2));
        if (dice_percent(dice, 10)) {
            add(traffic, RESET_COMMAND); /* Here it is only data. */
        }
        add_data(traffic, dice, DATA_REGISTERS + 4);
        return;
    }
    uint32_t address =
        dice_percent(dice, 10) ? SOFTWARE_RESET : 1 + dice_roll(dice, FIRST_DATA - 1);
    add(traffic, address);
    do {
        uint32_t byte = control_byte(dice, address);
        uint32_t stray = dice_percent(dice, 30) ? RESET_COMMAND : dice_byte(dice);
        add(traffic, dice_percent(dice, 8) ? stray : byte);
    } while (++address < FIRST_DATA && dice_percent(dice, 60));
    if (address == FIRST_DATA) {
        add_data(traffic, dice, DATA_REGISTERS + 4);
    }
}

/* ---- PCF85162 and PCF8576D ------------------------------------------------------------------ */

enum {
    CONTINUE = 0x80,
    MODE_SET = 0x40,
    MODE_BITS = 0x17,
    ENABLE = 0x08,
    DEVICE_SELECT = 0x60,
    SUBADDRESS = 0x07,
    BANK_SELECT = 0x78,
    BANKS = 0x03,
    BLINK_SELECT = 0x70,
    BLINK_BITS = 0x07,
    POINTERS = 42
};

void traffic_pcf85162(struct traffic *traffic, struct dice *dice, uint8_t straps)
{
    if (dice_percent(dice, 35)) {
        add(traffic, CONTINUE | MODE_SET | some_of(dice, MODE_BITS) | maybe(dice, 90, ENABLE));
    }
    if (dice_percent(dice, 20)) {
        add(traffic, CONTINUE | BANK_SELECT | some_of(dice, BANKS));
    }
    if (dice_percent(dice, 15)) {
        add(traffic, CONTINUE | BLINK_SELECT | some_of(dice, BLINK_BITS));
    }
    if (dice_percent(dice, 10)) {
        add(traffic, dice_byte(dice) | maybe(dice, 80, CONTINUE));
    }
    if (dice_percent(dice, 70)) {
        /* The chip itself, the one that spills into it, or any. */
        uint32_t subaddress =
            dice_percent(dice, 10) ? dice_byte(dice) : straps - maybe(dice, 25, 1);
        add(traffic, CONTINUE | DEVICE_SELECT | (subaddress & SUBADDRESS));
    }
    if (traffic->count == 0 || dice_percent(dice, 80)) {
        add(traffic, CONTINUE | dice_roll(dice, POINTERS));
    }
    if (dice_percent(dice, 85)) {
        traffic->bytes[traffic->count - 1] &= (uint8_t)~CONTINUE;
        add_data(traffic, dice, POINTERS / 2 + 3);
    }
}

/* ---- PCF8558 -------------------------------------------------------------------------------- */

enum { NORMAL_VIDEO = 0x60, POWER_DOWN = 0x10, VERTICAL = 0x08, ANY_Y = 0x07, BIT_7 = 0x80 };
enum { BANK_COUNT = 5, COLUMNS = 101 };

void traffic_pcf8558(struct traffic *traffic, struct dice *dice, uint8_t straps)
{
    (void)straps;
    uint32_t y = dice_percent(dice, 10) ? some_of(dice, ANY_Y) : dice_roll(dice, BANK_COUNT);
    uint32_t x =
        dice_percent(dice, 25) ? COLUMNS - 4 + dice_roll(dice, 6) : dice_roll(dice, COLUMNS);

    add(traffic, maybe(dice, 5, BIT_7) | maybe(dice, 50, NORMAL_VIDEO) |
                     some_of(dice, NORMAL_VIDEO | VERTICAL) | maybe(dice, 5, POWER_DOWN) | y);
    if (dice_percent(dice, 95)) {
        add(traffic, dice_percent(dice, 10) ? dice_byte(dice) : x);
        add_data(traffic, dice, dice_percent(dice, 25) ? COLUMNS + 5 : COLUMNS / 4);
    }
}
