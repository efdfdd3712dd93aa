/* Time: the event loop, and how a change in a chip reaches the clock and the displays. */
#include "model/board/board.h"

#include <string.h>

enum {
    /* A change of multiplex may put a cascade out of step, and SYNC mends that within a frame. */
    SYNC_EXCUSED_FRAMES = 2,
    /* A hundred times what settling needs; only chips that keep pulling at each other get here. */
    MOST_SETTLING_STEPS = 20000
};

static bool take_plan(lcdsim_board *board, int index)
{
    struct chip *chip = &board->chips[index];
    struct plan plan = chip_plan(chip);

    chip->replan = false;
    if (memcmp(&plan, &chip->in.plan, sizeof plan) == 0) {
        return false;
    }
    if (plan.nmux != chip->in.plan.nmux && chip->drive.scanning) {
        struct display *display = &board->displays[board->sockets[index].display];
        const struct clock *clock = &member_chip(board, display, 0)->in.clock;
        display->sync_excused_until =
            clock_rises(clock, board->journal.now_ps) + SYNC_EXCUSED_FRAMES * plan.frame_clocks;
    }
    chip->in.plan = plan;
    wave_tune(&chip->oscillator, plan.oscillator_millihertz, board->journal.now_ps);
    return true;
}

void board_replan(lcdsim_board *board, bool everything)
{
    uint32_t changed = everything ? (1U << board->display_count) - 1 : 0;

    for (int i = 0; i < board->chip_count; i++) {
        if ((everything || board->chips[i].replan) && take_plan(board, i)) {
            changed |= 1U << board->sockets[i].display;
        }
    }
    if (!changed) {
        return;
    }
    changed |= clk_resolve(board);
    while (changed) {
        struct display *display = &board->displays[take_lowest(&changed)];
        display_replan(board, display);
        clk_review(board, display);
        for (int i = 0; i < display->count; i++) {
            contents_replanned(board, display->members[i]);
        }
    }
    board_judge_soon(board);
}

void board_take_news(lcdsim_board *board, struct port *port)
{
    bool replan = false;

    while (port->touched) {
        int index = take_lowest(&port->touched);
        replan |= board->chips[index].replan;
        if (board->chips[index].in.ram.news.written) {
            contents_written(board, index);
        }
    }
    if (replan) {
        board_replan(board, false);
        board_run_due(board);
    }
}

void board_judge_soon(lcdsim_board *board)
{
    board->judge_ps = board->journal.now_ps + 1;
    board->next_ps = earlier(board->next_ps, board->judge_ps);
}

void board_judge(lcdsim_board *board)
{
    if (board->judge_ps != LCDSIM_NEVER) {
        board->judge_ps = LCDSIM_NEVER;
        supply_judge(board);
        pins_judge_sdio(board);
    }
}

static lcdsim_time next_end_of_reset(const lcdsim_board *board)
{
    lcdsim_time next_ps = LCDSIM_NEVER;
    for (int i = 0; i < board->chip_count; i++) {
        next_ps = earlier(next_ps, board->chips[i].por_end_ps);
    }
    return next_ps;
}

static void find_next_event(lcdsim_board *board)
{
    lcdsim_time next_ps = earlier(board->judge_ps, next_end_of_reset(board));

    for (int i = 0; i < board->chip_count; i++) {
        next_ps = earlier(next_ps, board->sockets[i].undefined_due_ps);
    }
    for (int i = 0; i < board->display_count; i++) {
        next_ps = earlier(next_ps, display_next_event(&board->displays[i]));
    }
    if (journal_watches(&board->journal, LCDSIM_WATCH_WIRES)) {
        next_ps = earlier(next_ps, wave_next_edge(&board->clk.wave, board->journal.now_ps));
    }
    board->next_ps = earlier(next_ps, LCDSIM_TIME_MAX + 1); /* So that time stops there. */
}

/* Everything that is due now. Nothing from outside happens before `horizon_ps`. */
static OUT_OF_LINE void run_events(lcdsim_board *board, lcdsim_time horizon_ps)
{
    lcdsim_time now_ps = board->journal.now_ps;
    bool woke = false;

    if (board->judge_ps <= now_ps) {
        board_judge(board);
    }
    for (int i = 0; i < board->chip_count; i++) {
        struct chip *chip = &board->chips[i];
        if (chip->por_end_ps <= now_ps) {
            chip->por_end_ps = LCDSIM_NEVER;
            chip->replan = woke = true;
        }
        if (board->sockets[i].undefined_due_ps <= now_ps) {
            contents_report_undefined(board, i);
        }
    }
    if (woke) {
        board_replan(board, false);
    }
    clk_announce(board);
    horizon_ps = earlier(horizon_ps, earlier(board->i2c.due_ps, next_end_of_reset(board)));
    for (int i = 0; i < board->display_count; i++) {
        display_run(board, &board->displays[i], horizon_ps);
    }
    find_next_event(board);
}

void board_run_due(lcdsim_board *board)
{
    find_next_event(board);
    while (board->next_ps <= board->journal.now_ps) {
        run_events(board, board->journal.now_ps);
    }
}

static OUT_OF_LINE void run_until(lcdsim_board *board, lcdsim_time time_ps)
{
    time_ps = earlier(time_ps, LCDSIM_TIME_MAX);
    for (;;) {
        if (board->i2c.due_ps <= time_ps && board->i2c.due_ps < board->next_ps) {
            board->journal.now_ps = board->i2c.due_ps;
            i2c_take_edge(&board->i2c);
            if (board->i2c.port.touched) {
                board_take_news(board, &board->i2c.port);
            }
        } else if (board->next_ps <= time_ps) {
            board->journal.now_ps = board->next_ps;
            run_events(board, time_ps);
        } else {
            break;
        }
    }
    board->journal.now_ps = time_ps;
}

void lcdsim_advance_to(lcdsim_board *board, lcdsim_time time_ps)
{
    if (!board_is_idle_until(board, time_ps)) {
        run_until(board, time_ps);
    } else if (time_ps > board->journal.now_ps) {
        board->journal.now_ps = time_ps;
    }
}

void lcdsim_advance(lcdsim_board *board, lcdsim_time duration_ps)
{
    lcdsim_advance_to(board, board->journal.now_ps + earlier(duration_ps, LCDSIM_TIME_MAX));
}

lcdsim_time lcdsim_now(const lcdsim_board *board)
{
    return board->journal.now_ps;
}

lcdsim_time lcdsim_next_event(const lcdsim_board *board)
{
    lcdsim_time next_ps = earlier(board->i2c.due_ps, next_end_of_reset(board));

    for (int i = 0; i < board->display_count; i++) {
        next_ps = earlier(next_ps, board->displays[i].next_step_ps);
    }
    for (int i = 0; i < board->chip_count; i++) {
        if (board->chips[i].in.plan.drives_clk) {
            const struct wave *oscillator = &board->chips[i].oscillator;
            next_ps = earlier(next_ps, wave_next_edge(oscillator, board->journal.now_ps));
        }
    }
    next_ps = earlier(next_ps, wave_next_edge(&board->clk.wave, board->journal.now_ps));
    return next_ps > LCDSIM_TIME_MAX ? LCDSIM_NEVER : next_ps;
}

void lcdsim_settle(lcdsim_board *board)
{
    lcdsim_time began_ps = board->journal.now_ps;

    for (int steps = 0; steps < MOST_SETTLING_STEPS; steps++) {
        pins_reset_short_cut(board); /* A chip's own edge on SDA may have taken it. */
        lcdsim_time next_ps = board->i2c.due_ps;
        for (int i = 0; i < board->display_count; i++) {
            next_ps = earlier(next_ps, display_await(board, &board->displays[i]));
        }
        if (next_ps > LCDSIM_TIME_MAX) {
            break;
        }
        lcdsim_advance_to(board, next_ps);
    }
    board->looked_ps = board->journal.now_ps;
    EMIT(&board->journal, LCDSIM_WATCH_INPUTS, .kind = LCDSIM_CALL_SETTLE, .began_ps = began_ps);
}

void lcdsim_finish(lcdsim_board *board)
{
    lcdsim_settle(board);
    board_raise_held_back(board);
    if (!board->finished) {
        board->finished = true;
        contents_finish(board);
    }
}
