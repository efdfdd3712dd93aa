#include "model/board/scheduler.h"

#include "model/board/clk_wire.h"
#include "model/check/check.h"
#include "model/display/current.h"

#include <string.h>

enum {
    /* A change of multiplex may put a cascade out of step, and SYNC fixes that within a frame. */
    SYNC_EXCUSED_FRAMES = 2,
    CONTENTION_SDIO = 1,
    /* After so many, time runs to its end: a loop that waits for some time must not hang. */
    MOST_WAITS_FOR_NEVER = 1000
};

static bool take_plan(lcdsim_board *board, int index)
{
    struct chip *chip = &board->sites[index].chip;
    struct plan plan = chip_plan(chip);

    chip->replan = false;
    if (memcmp(&plan, &chip->in.plan, sizeof plan) == 0) {
        return false;
    }
    bool new_frame =
        plan.nmux != chip->in.plan.nmux || plan.frame_clocks != chip->in.plan.frame_clocks;
    if (new_frame && chip->drive.scanning) {
        struct display *display = &board->displays[board->sites[index].display];
        const struct clock *clock = &lead_chip(display)->in.clock;
        display->sync_excused_until =
            clock_rises(clock, board->context.now_ps) + SYNC_EXCUSED_FRAMES * plan.frame_clocks;
    }
    chip->in.plan = plan;
    wave_tune(&chip->oscillator, plan.oscillator_millihertz, board->context.now_ps);
    return true;
}

void board_replan(lcdsim_board *board, bool everything)
{
    uint32_t changed = everything ? (1U << board->display_count) - 1 : 0;

    for (int i = 0; i < board->chip_count; i++) {
        if ((everything || board->sites[i].chip.replan) && take_plan(board, i)) {
            changed |= 1U << board->sites[i].display;
        }
        current_follow_chip(&board->displays[board->sites[i].display], &board->sites[i]);
    }
    if (!changed) {
        return;
    }
    changed |= clk_resolve(board);
    while (changed) {
        struct display *display = &board->displays[take_lowest(&changed)];
        display_replan(display);
        check_clock_rate(display);
        for (int i = 0; i < display->count; i++) {
            check_new_plan(display->sites[i]);
        }
    }
    board_check_soon(board);
}

static void take_write(struct display *display, struct site *site)
{
    struct drive_inputs *in = &site->chip.in;

    display->written_ps = display->context->now_ps;
    in->ram.news.written = false;
    if (in->ram.news.changed && in->plan.enabled && in->plan.data_and) {
        display_disturb(display);
        check_redraw(site);
    }
    check_write(site);
}

void board_take_news(lcdsim_board *board, struct port *port)
{
    bool replan = false;

    while (port->touched) {
        struct site *site = &board->sites[take_lowest(&port->touched)];
        if (site->chip.replan) {
            replan = true;
        }
        if (site->chip.in.plan.external_clock && !site->chip.in.plan.enabled) {
            check_unclocked_byte(&board->displays[site->display], site);
            board->next_ps = earlier(board->next_ps, site->history.clock_due_ps);
        }
        if (site->chip.in.ram.news.written) {
            take_write(&board->displays[site->display], site);
        }
    }
    if (replan) {
        board_replan(board, false);
        board_run_due(board);
    }
}

void board_check_soon(lcdsim_board *board)
{
    board->check_due_ps = board->context.now_ps + 1;
    board->next_ps = earlier(board->next_ps, board->check_due_ps);
}

static void check_sdio(lcdsim_board *board)
{
    bool contention = spi_has_contention(&board->spi);
    uint32_t driving = board->spi.driving;

    if (contention && !board->sdio_contention) {
        const struct chip *chip = &board->sites[take_lowest(&driving)].chip;
        CHIP_RAISE(chip, DIAG_CONTENTION, CONTENTION_SDIO,
                   "it drives SDIO for a read, and so does %s (%s). %s",
                   driving ? "another chip" : "the controller", CITE(chip, ON_PROTOCOL),
                   driving ? "Only one chip on a CE line can be read"
                           : "Release SDIO by the eighth falling edge of SCL, or join MOSI to it "
                             "through a resistor");
    }
    board->sdio_contention = contention;
}

void board_check_now(lcdsim_board *board)
{
    if (board->check_due_ps != LCDSIM_NEVER) {
        board->check_due_ps = LCDSIM_NEVER;
        for (int i = 0; i < board->chip_count; i++) {
            check_supplies(&board->sites[i]);
        }
        check_sdio(board);
    }
}

static lcdsim_time next_end_of_reset(const lcdsim_board *board)
{
    lcdsim_time next_ps = LCDSIM_NEVER;
    for (int i = 0; i < board->chip_count; i++) {
        next_ps = earlier(next_ps, board->sites[i].chip.por_end_ps);
    }
    return next_ps;
}

static void find_next_event(lcdsim_board *board)
{
    lcdsim_time next_ps = earlier(board->check_due_ps, next_end_of_reset(board));

    next_ps = earlier(next_ps, board->i2c.against_due_ps);
    for (int i = 0; i < board->chip_count; i++) {
        const struct history *history = &board->sites[i].history;
        next_ps = earlier(next_ps, earlier(history->undefined_due_ps, history->clock_due_ps));
    }
    for (int i = 0; i < board->display_count; i++) {
        next_ps = earlier(next_ps, display_next_event(&board->displays[i]));
    }
    if (is_watched(&board->context, LCDSIM_WATCH_WIRES)) {
        next_ps = earlier(next_ps, wave_next_edge(&board->clk.wave, board->context.now_ps));
    }
    board->next_ps = earlier(next_ps, LCDSIM_TIME_MAX + 1); /* So that time stops there. */
}

static void run_display(struct display *display, lcdsim_time horizon_ps)
{
    lcdsim_time now_ps = display->context->now_ps;

    if (display_hold_due(display) <= now_ps) {
        check_standing_dc(display);
    }
    if (display->clock_due_ps <= now_ps) {
        display_lose_clock(display);
        check_lost_clock(display);
    }
    if (display->next_step_ps <= now_ps) {
        if (display_end_slot(display)) {
            check_period_dc(display);
            if (display->clean) {
                check_period(display);
            }
        }
        check_sync_jumps(display, display_step(display, horizon_ps));
    }
}

/* Everything that is due now. Nothing from outside happens before `horizon_ps`. */
static OUT_OF_LINE void run_events(lcdsim_board *board, lcdsim_time horizon_ps)
{
    lcdsim_time now_ps = board->context.now_ps;
    bool woke = false;

    if (board->check_due_ps <= now_ps) {
        board_check_now(board);
    }
    if (board->i2c.against_due_ps <= now_ps) {
        i2c_check_move_against(&board->i2c);
    }
    for (int i = 0; i < board->chip_count; i++) {
        struct chip *chip = &board->sites[i].chip;
        if (chip->por_end_ps <= now_ps) {
            chip->por_end_ps = LCDSIM_NEVER;
            chip->replan = woke = true;
        }
        if (board->sites[i].history.undefined_due_ps <= now_ps) {
            check_undefined(&board->sites[i]);
        }
        if (board->sites[i].history.clock_due_ps <= now_ps) {
            check_idle_clock(&board->displays[board->sites[i].display], &board->sites[i]);
        }
    }
    if (woke) {
        board_replan(board, false);
    }
    clk_announce(board);
    horizon_ps = earlier(horizon_ps, earlier(board->i2c.due_ps, next_end_of_reset(board)));
    for (int i = 0; i < board->display_count; i++) {
        run_display(&board->displays[i], horizon_ps);
    }
    find_next_event(board);
}

void board_run_due(lcdsim_board *board)
{
    board->foreseen_ps = LCDSIM_NEVER;
    find_next_event(board);
    while (board->next_ps <= board->context.now_ps) {
        run_events(board, board->context.now_ps);
    }
}

OUT_OF_LINE void board_run_until(lcdsim_board *board, lcdsim_time time_ps)
{
    if (time_ps == LCDSIM_NEVER && ++board->waits_for_never < MOST_WAITS_FOR_NEVER) {
        RAISE(&board->context, DIAG_API_MISUSE, MISUSE_NEVER,
              "the time to advance to is LCDSIM_NEVER, so no time has passed. lcdsim_next_event() "
              "returns that value on an idle board: check for it");
        return;
    }
    time_ps = earlier(time_ps, LCDSIM_TIME_MAX);
    for (;;) {
        if (board->i2c.due_ps <= time_ps && board->i2c.due_ps < board->next_ps) {
            board_take_edge(board);
        } else if (board->next_ps <= time_ps) {
            board->context.now_ps = board->next_ps;
            run_events(board, time_ps);
        } else {
            break;
        }
    }
    board->context.now_ps = time_ps;
}

void lcdsim_advance_to(lcdsim_board *board, lcdsim_time time_ps)
{
    board_advance_to(board, time_ps);
}

void lcdsim_advance(lcdsim_board *board, lcdsim_time duration_ps)
{
    lcdsim_time now_ps = board->context.now_ps;
    lcdsim_advance_to(board, now_ps + earlier(duration_ps, LCDSIM_NEVER - now_ps));
}

lcdsim_time lcdsim_now(const lcdsim_board *board)
{
    return board->context.now_ps;
}

lcdsim_time lcdsim_next_event(const lcdsim_board *board)
{
    lcdsim_time next_ps = earlier(board->i2c.due_ps, next_end_of_reset(board));

    for (int i = 0; i < board->display_count; i++) {
        next_ps = earlier(next_ps, board->displays[i].next_step_ps);
    }
    for (int i = 0; i < board->chip_count; i++) {
        if (board->sites[i].chip.in.plan.drives_clk) {
            const struct wave *oscillator = &board->sites[i].chip.oscillator;
            next_ps = earlier(next_ps, wave_next_edge(oscillator, board->context.now_ps));
        }
    }
    next_ps = earlier(next_ps, wave_next_edge(&board->clk.wave, board->context.now_ps));
    return next_ps > LCDSIM_TIME_MAX ? LCDSIM_NEVER : next_ps;
}
