/* PCF8553: a 40 x 4 segment driver with registers. Sections are those of data sheet rev. 3.
 *
 *                +-----------+
 *        SCL --> |           | --> COM0..COM3
 *     SDA/CE <-> |           | --> SEG0..SEG39
 *       SDIO <-> |  PCF8553  |
 *        RST --> |           | <-- IFS, A0, A1, PORE (keys)
 *        CLK <-> |           | <-- VDD, VLCD
 *                +-----------+
 *
 * Not modelled: the stronger drive of BOOST. docs/pcf8553.md marks what is assumed. */
#ifndef MODEL_CHIP_PCF8553_H
#define MODEL_CHIP_PCF8553_H

#include "model/chip/family.h"

/* Table 5. The three control registers have their addresses as their places in `reg`. */
enum {
    PCF8553_SOFTWARE_RESET = 0x00,
    PCF8553_DEVICE_CTRL = 0x01,
    PCF8553_DISPLAY_CTRL_1 = 0x02,
    PCF8553_DISPLAY_CTRL_2 = 0x03,
    PCF8553_DATA = 0x04,
    PCF8553_END = 0x18,
    PCF8553_SEGS = 40,
    PCF8553_BYTES_PER_COM = PCF8553_SEGS / BYTE_BITS
};

enum pcf8553_field {
    PCF8553_FF,
    PCF8553_OSC,
    PCF8553_COE,
    PCF8553_BOOST,
    PCF8553_MUX,
    PCF8553_B,
    PCF8553_DE,
    PCF8553_BL,
    PCF8553_INV,
    PCF8553_AP
};

extern const struct chip_type pcf8553_type;
extern const struct encoder pcf8553_encoder;

#endif
