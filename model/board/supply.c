/* VDD and VLCD: switching the chips on and off, and the data sheets' rules for doing so. */
#include "model/board/board.h"

/* The typical power-on reset level of the PCF85162 and the PCF8558; assumed for the PCF8553. */
enum { POWER_ON_MV = 1300 };

enum fault { VDD_RANGE, VLCD_RANGE, VLCD_FOR_BIAS, VLCD_ALONE, VDD_ALONE, REMOVED_WHILE_ON };

static uint32_t vdd_mv(const lcdsim_board *board)
{
    return board->power ? board->vdd_mv : 0;
}

static unsigned faults_of(const lcdsim_board *board, int index)
{
    const struct chip *chip = &board->chips[index];
    const struct supply_limits *limits = &chip->type->supply;
    const struct lcdsim_type *about = &chip->type->about;
    const struct plan *plan = &chip->in.plan;
    uint32_t vdd = vdd_mv(board);
    uint32_t vlcd = socket_vlcd_mv(board, index);
    unsigned faults = 0;

    if (vdd != 0 && (vdd < limits->vdd_min_mv || vdd > limits->vdd_max_mv)) {
        faults |= 1U << VDD_RANGE;
    }
    if ((vlcd != 0 || plan_is_on(plan)) &&
        (vlcd < about->vlcd_min_mv || vlcd > about->vlcd_max_mv)) {
        faults |= 1U << VLCD_RANGE;
    } else if (plan->enabled && plan->bias == BIAS_THIRD && vlcd < limits->third_bias_min_mv) {
        faults |= 1U << VLCD_FOR_BIAS;
    }
    if (vlcd != 0 && !chip->powered) {
        faults |= 1U << VLCD_ALONE;
    }
    if (vlcd == 0 && chip->powered && !limits->vlcd_may_be_off) {
        faults |= 1U << VDD_ALONE;
    }
    return faults;
}

static void report(lcdsim_board *board, int index, enum fault fault)
{
    const struct chip *chip = &board->chips[index];
    const struct supply_limits *limits = &chip->type->supply;
    const struct lcdsim_type *about = &chip->type->about;
    double vlcd = volts(socket_vlcd_mv(board, index));
    bool vdd = fault == VDD_RANGE;

    if (fault == VDD_RANGE || fault == VLCD_RANGE) {
        CHIP_RAISE(chip, &board->journal, DIAG_SUPPLY_RANGE, fault,
                   "%s is %g V. Keep it within %g V to %g V (%s)", vdd ? "VDD" : "VLCD",
                   vdd ? volts(vdd_mv(board)) : vlcd,
                   volts(vdd ? limits->vdd_min_mv : about->vlcd_min_mv),
                   volts(vdd ? limits->vdd_max_mv : about->vlcd_max_mv), limits->source);
    } else if (fault == VLCD_FOR_BIAS) {
        CHIP_RAISE(chip, &board->journal, DIAG_SUPPLY_RANGE, fault,
                   "VLCD is %g V, but 1/3 bias needs %g V (%s). Raise it, or use 1/2 bias", vlcd,
                   volts(limits->third_bias_min_mv), limits->source);
    } else {
        CHIP_RAISE(chip, &board->journal, DIAG_POWER_SEQUENCE, fault,
                   "%s, which can leave a static voltage on the glass (%s). Switch both together",
                   fault == VLCD_ALONE ? "VLCD is on without VDD" : "VDD is on without VLCD",
                   limits->sequence_source);
    }
}

/* Reports the faults of a set that are new. */
static void judge(lcdsim_board *board, int index, unsigned among)
{
    unsigned *known = &board->sockets[index].supply_faults;
    unsigned faults = faults_of(board, index) & among;

    for (uint32_t news = faults & ~*known; news;) {
        report(board, index, (enum fault)take_lowest(&news));
    }
    *known = (*known & ~among) | faults;
}

void supply_judge(lcdsim_board *board)
{
    for (int i = 0; i < board->chip_count; i++) {
        judge(board, i, ~0U);
    }
}

static void apply_supplies(lcdsim_board *board)
{
    bool powered = vdd_mv(board) >= POWER_ON_MV;

    pins_reset_short_cut(board); /* A chip counts only the SCL pulses that reach it after this. */
    for (int i = 0; i < board->chip_count; i++) {
        struct chip *chip = &board->chips[i];
        const struct port *port = chip->straps.spi ? &board->spi.port : &board->i2c.port;
        bool removed = !powered || socket_vlcd_mv(board, i) == 0;

        if (removed && plan_is_on(&chip->in.plan) && chip->type->supply.off_before_power_off) {
            CHIP_RAISE(chip, &board->journal, DIAG_POWER_SEQUENCE, REMOVED_WHILE_ON,
                       "power was removed with the display on (%s). Switch the display off first",
                       chip->type->supply.sequence_source);
        }
        if (powered && !chip->powered) {
            chip_power_on(chip, board->journal.now_ps, port->scl_pulses);
        } else if (!powered) {
            chip_power_off(chip);
        }
        /* A wrong voltage is wrong at once; the order of switching shows only as time passes. */
        judge(board, i, 1U << VDD_RANGE | (removed ? 0 : 1U << VLCD_RANGE));
    }
    pins_drop_held_chips(board);
    board_replan(board, true);
    board_run_due(board);
}

void lcdsim_set_vdd(lcdsim_board *board, uint32_t vdd_mv)
{
    EMIT(&board->journal, LCDSIM_WATCH_INPUTS, .kind = LCDSIM_INPUT_VDD, .value = vdd_mv);
    board->vdd_mv = vdd_mv;
    apply_supplies(board);
}

void lcdsim_set_vlcd(lcdsim_board *board, uint32_t vlcd_mv)
{
    EMIT(&board->journal, LCDSIM_WATCH_INPUTS, .kind = LCDSIM_INPUT_VLCD, .value = vlcd_mv);
    for (int i = 0; i < board->chip_count; i++) {
        board->sockets[i].vlcd_mv = vlcd_mv;
    }
    apply_supplies(board);
}

void lcdsim_set_power(lcdsim_board *board, bool on)
{
    EMIT(&board->journal, LCDSIM_WATCH_INPUTS, .kind = LCDSIM_INPUT_POWER, .value = on);
    board->power = on;
    apply_supplies(board);
}
