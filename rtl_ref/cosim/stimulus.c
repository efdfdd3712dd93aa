#include "rtl_ref/cosim/stimulus.h"

#include "rtl_ref/cosim/hazard.h"

#include <limits.h>

enum { I2C_READ = 0x01, SPI_READ = 0x80, MSB = 0x80, LONGEST_READ = 27 };

/* A transfer: bytes out, of which on I2C the first is the address, and then bytes in. */
struct plan {
    bool spi;
    struct traffic out;
    int reads;
};

static uint32_t roll(struct stimulus *stimulus, uint32_t sides)
{
    return dice_roll(&stimulus->dice, sides);
}

static bool percent(struct stimulus *stimulus, uint32_t chance)
{
    return dice_percent(&stimulus->dice, chance);
}

static void make_plan(struct stimulus *stimulus, struct plan *plan)
{
    const struct part_spec *part = &stimulus->list->parts[stimulus->chip];
    bool readable = lcdsim_register(stimulus->board, stimulus->chip, 0) >= 0;
    bool read = percent(stimulus, readable ? 25 : 3);

    *plan = (struct plan){.spi = part->spi};
    part->family->traffic(&plan->out, &stimulus->dice, part->straps);
    if (read) {
        plan->reads = 1 + (int)roll(stimulus, percent(stimulus, 15) ? LONGEST_READ : 4);
        plan->out.count = part->spi ? 1 : 0;
    }
    uint8_t *bytes = plan->out.bytes;
    if (part->spi) {
        bytes[0] = (uint8_t)(read ? bytes[0] | SPI_READ : bytes[0] & ~SPI_READ);
        return;
    }
    plan->out.count = plan->out.count < TRAFFIC_MAX_BYTES ? plan->out.count + 1 : TRAFFIC_MAX_BYTES;
    for (int n = plan->out.count - 1; n > 0; n--) {
        bytes[n] = bytes[n - 1];
    }
    bytes[0] = (uint8_t)(lcdsim_chip(stimulus->board, stimulus->chip).address << 1 | read);
    if (percent(stimulus, 6)) {
        bytes[0] ^= (uint8_t)(1U << roll(stimulus, CHAR_BIT));
    }
}

/* ---- Whole bytes, through the bus controller ------------------------------------------------ */

static void send_i2c(struct stimulus *stimulus, const struct plan *plan)
{
    lcdsim_i2c_start(stimulus->board);
    for (int n = 0; n < plan->out.count; n++) {
        lcdsim_i2c_send(stimulus->board, plan->out.bytes[n]);
    }
    for (int n = 1; n <= plan->reads; n++) {
        lcdsim_i2c_receive(stimulus->board, (n < plan->reads) != percent(stimulus, 5));
    }
    if (percent(stimulus, 80)) {
        lcdsim_i2c_stop(stimulus->board);
    }
}

static void send_spi(struct stimulus *stimulus, const struct plan *plan)
{
    bool four_wires = percent(stimulus, 15);

    lcdsim_spi_select(stimulus->board, true);
    for (int n = 0; n < plan->out.count + plan->reads; n++) {
        uint8_t byte = n < plan->out.count ? plan->out.bytes[n] : dice_byte(&stimulus->dice);
        if (four_wires) {
            lcdsim_spi_exchange(stimulus->board, byte);
        } else if (n < plan->out.count) {
            lcdsim_spi_send(stimulus->board, byte);
        } else {
            lcdsim_spi_receive(stimulus->board);
        }
    }
    lcdsim_spi_select(stimulus->board, false);
}

/* Mostly a usual rate; else one so slow that the scan moves on during a byte. */
static void change_rate(struct stimulus *stimulus)
{
    static const uint32_t usual_hz[] = {400000, 400000, 1000000, 4000000};
    static const int spi_modes[] = {0, 0, 0, 0, 0, 3, 3, 3, 3, 1, 2};
    const struct part_spec *part = &stimulus->list->parts[stimulus->chip];
    uint32_t hz = percent(stimulus, 25)
                      ? part->family->clock_hz * (2 + roll(stimulus, 30))
                      : usual_hz[roll(stimulus, sizeof usual_hz / sizeof *usual_hz)];

    if (part->spi) {
        lcdsim_spi_set_rate(stimulus->board, hz);
        lcdsim_spi_set_mode(stimulus->board,
                            spi_modes[roll(stimulus, sizeof spi_modes / sizeof *spi_modes)]);
    } else {
        lcdsim_i2c_set_rate(stimulus->board, hz);
    }
}

/* ---- Edge by edge, so that anything can happen between two ---------------------------------- */

static void edge(struct stimulus *stimulus, lcdsim_pin pin, lcdsim_level level)
{
    uint32_t luck = roll(stimulus, 100);
    if (luck < 2) {
        hazard_any(stimulus);
    } else if (luck < 4) {
        hazard_meet_clock(stimulus);
    }
    lcdsim_drive(stimulus->board, pin, level);
    lcdsim_advance(stimulus->board, percent(stimulus, 1) ? 0 : LCDSIM_US);
}

/* Clocks the planned bits out, up to a random one. SCL is left high. */
static void clock_bits(struct stimulus *stimulus, const struct plan *plan)
{
    int per_byte = plan->spi ? CHAR_BIT : CHAR_BIT + 1;
    int bytes = plan->out.count + plan->reads;
    int whole_bytes = (int)roll(stimulus, (uint32_t)(bytes < 6 ? bytes : 6));
    int last_bits = percent(stimulus, 40) ? per_byte - (int)roll(stimulus, 3)
                                          : (int)roll(stimulus, (uint32_t)per_byte);

    for (int n = 0; n < whole_bytes * per_byte + last_bits; n++) {
        int byte = n / per_byte;
        int bit = n % per_byte;
        lcdsim_level level = LCDSIM_Z;
        if (byte < plan->out.count && bit < CHAR_BIT) {
            level = plan->out.bytes[byte] << bit & MSB ? LCDSIM_HIGH : LCDSIM_LOW;
        } else if (byte >= plan->out.count && percent(stimulus, bit == CHAR_BIT ? 90 : 10)) {
            level = LCDSIM_LOW;
        }
        edge(stimulus, LCDSIM_SCL, LCDSIM_LOW);
        edge(stimulus, plan->spi ? LCDSIM_SDIO : LCDSIM_SDA, level);
        edge(stimulus, LCDSIM_SCL, LCDSIM_HIGH);
    }
}

/* With no START, a chip must ignore the bits; with no STOP, it must take them as more of the same.
 */
static void break_i2c(struct stimulus *stimulus, const struct plan *plan)
{
    bool start = percent(stimulus, 90);
    do {
        if (start && !(lcdsim_sense(stimulus->board, LCDSIM_SDA) &&
                       lcdsim_sense(stimulus->board, LCDSIM_SCL))) {
            edge(stimulus, LCDSIM_SCL, LCDSIM_LOW);
            edge(stimulus, LCDSIM_SDA, LCDSIM_HIGH);
            edge(stimulus, LCDSIM_SCL, LCDSIM_HIGH);
        }
        if (start) {
            edge(stimulus, LCDSIM_SDA, LCDSIM_LOW);
        }
        clock_bits(stimulus, plan);
        for (uint32_t n = roll(stimulus, 4); n > 0; n--) { /* STARTs and STOPs, in turn. */
            edge(stimulus, LCDSIM_SDA,
                 lcdsim_sense(stimulus->board, LCDSIM_SDA) ? LCDSIM_LOW : LCDSIM_HIGH);
        }
        start = false;
    } while (percent(stimulus, 30));
}

static void break_spi(struct stimulus *stimulus, const struct plan *plan)
{
    if (percent(stimulus, 90)) {
        edge(stimulus, LCDSIM_CE, LCDSIM_LOW);
    }
    clock_bits(stimulus, plan);
    if (percent(stimulus, 50)) {
        edge(stimulus, LCDSIM_SCL, LCDSIM_LOW);
    }
    if (percent(stimulus, 90)) {
        edge(stimulus, LCDSIM_CE, LCDSIM_HIGH);
    }
}

/* Frees a bus that an earlier action has left in a mess, as firmware would. */
static void recover(struct stimulus *stimulus, bool spi)
{
    lcdsim_board *board = stimulus->board;

    if (spi && !lcdsim_sense(board, LCDSIM_CE)) {
        edge(stimulus, LCDSIM_CE, LCDSIM_HIGH);
    }
    for (int n = 0; !spi && n <= CHAR_BIT && !lcdsim_sense(board, LCDSIM_SDA); n++) {
        edge(stimulus, LCDSIM_SCL, LCDSIM_LOW);
        edge(stimulus, LCDSIM_SDA, LCDSIM_HIGH);
        edge(stimulus, LCDSIM_SCL, LCDSIM_HIGH);
    }
}

void stimulus_act(struct stimulus *stimulus)
{
    stimulus->chip = (int)roll(stimulus, (uint32_t)stimulus->list->count);
    uint32_t point = roll(stimulus, 1000);

    if (point < 550) {
        struct plan plan;
        make_plan(stimulus, &plan);
        if (percent(stimulus, 90)) {
            recover(stimulus, plan.spi);
        }
        if (point < 400) {
            (plan.spi ? send_spi : send_i2c)(stimulus, &plan);
        } else {
            (plan.spi ? break_spi : break_i2c)(stimulus, &plan);
        }
    } else if (point < 950) {
        hazard_any(stimulus);
    } else if (point < 980) {
        change_rate(stimulus);
    } else if (point < 997) {
        hazard_long_wait(stimulus);
    } else {
        hazard_power_cycle(stimulus);
    }
}
