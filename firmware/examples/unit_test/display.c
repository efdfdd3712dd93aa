#include "display.h"

enum { ADDRESS = 0x38, DIGITS = 16, HEADER = 3, POINT = 0x10 };
enum { MORE = 0x80, MODE_SET_MUX4_ON = 0x48, DEVICE_0 = 0x60, DATA_POINTER_0 = 0x00 };

/* Strokes A C B DP F E G D, from the top bit down. */
static const uint8_t figures[] = {0xED, 0x60, 0xA7, 0xE3, 0x6A, 0xCB, 0xCF, 0xE0, 0xEF, 0xEB};

bool display_show(const char *text)
{
    uint8_t bytes[HEADER + DIGITS] = {MORE | MODE_SET_MUX4_ON, MORE | DEVICE_0, DATA_POINTER_0};
    size_t used = HEADER;

    for (; *text; text++) {
        if (*text == '.' && used > HEADER) {
            bytes[used - 1] |= POINT;
        } else if (used < sizeof bytes) {
            bytes[used++] = *text >= '0' && *text <= '9' ? figures[*text - '0'] : 0;
        }
    }
    return platform_i2c_write(ADDRESS, bytes, sizeof bytes);
}
