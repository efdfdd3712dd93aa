/* PCF85162: a write-only 32 x 4 segment driver that cascades; and PCF8576D, its sibling with 40
 * columns. Sections are those of the PCF85162 data sheet, rev. 5.
 *
 *              +------------+
 *      SCL --> |            | --> BP0..BP3
 *      SDA <-> |  PCF85162  | --> S0..S31
 *      CLK <-> |            | <-- SA0, A0..A2, OSC (keys)
 *     SYNC <-> |            | <-- VDD, VLCD
 *              +------------+
 *
 * Not modelled: the delay of SYNC. docs/pcf85162.md marks what is assumed. */
#ifndef MODEL_CHIP_PCF85162_H
#define MODEL_CHIP_PCF85162_H

#include "model/chip/family.h"

/* Table 5. */
enum {
    PCF85162_CONTINUE = 0x80,
    PCF85162_LOAD_DATA_POINTER = 0x00,
    PCF85162_MODE_SET = 0x40,
    PCF85162_DEVICE_SELECT = 0x60,
    PCF85162_BLINK_SELECT = 0x70,
    PCF85162_BANK_SELECT = 0x78
};

enum pcf85162_field {
    PCF85162_E,
    PCF85162_B,
    PCF85162_M,
    PCF85162_P,
    PCF85162_A,
    PCF85162_I,
    PCF85162_O,
    PCF85162_AB,
    PCF85162_BF
};

enum { PCF85162_KEY_SA0, PCF85162_KEY_A, PCF85162_KEY_OSC, PCF85162_KEY_SYNC };

/* 7.6.1: how far a byte moves the data pointer. */
static inline int pcf85162_columns_per_byte(int nmux)
{
    static const uint8_t columns[] = {[1] = 8, [2] = 4, [3] = 3, [4] = 2};
    return columns[nmux];
}

extern const struct chip_type pcf85162_type, pcf8576d_type;
extern const struct encoder pcf85162_encoder;

#endif
