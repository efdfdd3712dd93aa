#include "test/command/bang.h"

enum { BYTE_BITS = 8 };

void bang(const struct banger *banger, lcdsim_pin pin, lcdsim_level level, lcdsim_time then_ps)
{
    lcdsim_drive(banger->board, pin, level);
    session_advance(banger->session, then_ps);
}

void bang_start(const struct banger *banger)
{
    if (!lcdsim_sense(banger->board, LCDSIM_SCL)) {
        bang(banger, LCDSIM_SDA, LCDSIM_Z, banger->low_ps);
        bang(banger, LCDSIM_SCL, LCDSIM_Z, banger->high_ps);
    }
    bang(banger, LCDSIM_SDA, LCDSIM_LOW, banger->high_ps);
    bang(banger, LCDSIM_SCL, LCDSIM_LOW, banger->low_ps / 2);
}

void bang_bits(const struct banger *banger, unsigned bits, int count)
{
    while (count-- > 0) {
        bang(banger, LCDSIM_SDA, bits >> count & 1 ? LCDSIM_Z : LCDSIM_LOW, banger->low_ps / 2);
        bang(banger, LCDSIM_SCL, LCDSIM_Z, banger->high_ps);
        bang(banger, LCDSIM_SCL, LCDSIM_LOW, banger->low_ps / 2);
    }
}

void bang_byte(const struct banger *banger, unsigned byte, bool pull_ack)
{
    bang_bits(banger, byte << 1 | !pull_ack, BYTE_BITS + 1);
    session_advance(banger->session, banger->gap_ps);
}

void bang_stop(const struct banger *banger)
{
    bang(banger, LCDSIM_SDA, LCDSIM_LOW, banger->low_ps / 2);
    bang(banger, LCDSIM_SCL, LCDSIM_Z, banger->high_ps);
    bang(banger, LCDSIM_SDA, LCDSIM_Z, banger->free_ps);
}

void bang_i2c(const struct banger *banger, const uint8_t *bytes, size_t count)
{
    bang_start(banger);
    for (size_t i = 0; i < count; i++) {
        bang_byte(banger, bytes[i], false);
    }
    bang_stop(banger);
}

void bang_spi(const struct banger *banger, bool idle_high, const uint8_t *bytes, size_t count,
              size_t reads)
{
    lcdsim_level idle = idle_high ? LCDSIM_HIGH : LCDSIM_LOW;

    bang(banger, LCDSIM_SCL, idle, banger->low_ps);
    bang(banger, LCDSIM_CE, LCDSIM_LOW, banger->high_ps);
    for (size_t i = 0; i < count + reads; i++) {
        for (int bit = BYTE_BITS - 1; bit >= 0; bit--) {
            bang(banger, LCDSIM_SDIO, i >= count ? LCDSIM_Z : (lcdsim_level)(bytes[i] >> bit & 1),
                 0);
            bang(banger, LCDSIM_SCL, LCDSIM_LOW, banger->low_ps);
            bang(banger, LCDSIM_SCL, LCDSIM_HIGH, banger->high_ps);
        }
        session_advance(banger->session, banger->gap_ps);
    }
    bang(banger, LCDSIM_SCL, idle, banger->low_ps);
    bang(banger, LCDSIM_CE, LCDSIM_HIGH, banger->free_ps);
}
