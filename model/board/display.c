#include "model/board/board.h"

/* How long a chip may go without a clock edge before its clock counts as lost. An undriven CLK
 * wire gets only the time that firmware needs to start the chip that will drive it. */
#define CLOCK_PATIENCE_PS (100 * LCDSIM_MS)
#define FLOATING_CLOCK_PATIENCE_PS LCDSIM_MS

static struct electrodes electrodes(lcdsim_board *board, const struct display *display, int member)
{
    const struct chip *lead = member_chip(board, display, 0);
    const struct chip *chip = member_chip(board, display, member);

    return (struct electrodes){.coms = lead->in.outputs.coms,
                               .segs = chip->in.outputs.segs,
                               .com = lead->drive.com,
                               .seg = chip->drive.seg,
                               .volts = member_pane(board, display, member)->volts};
}

void display_expose(lcdsim_board *board, struct display *display)
{
    lcdsim_time duration_ps = board->journal.now_ps - display->exposed_ps;

    for (int i = 0; i < display->count && duration_ps > 0; i++) {
        struct electrodes pins = electrodes(board, display, i);
        meter_add(&member_pane(board, display, i)->exposure, &pins, duration_ps);
    }
    display->exposed_ps = board->journal.now_ps;
}

/* Called before any level moves, and at no other time: so the sums do not depend on how the caller
 * cuts time into steps. */
static void measure(lcdsim_board *board, struct display *display)
{
    lcdsim_time duration_ps = board->journal.now_ps - display->measured_ps;

    for (int i = 0; i < display->count && display->lines_left > 0 && duration_ps > 0; i++) {
        struct electrodes pins = electrodes(board, display, i);
        meter_add(&member_pane(board, display, i)->running, &pins, duration_ps);
    }
    display->measured_ps = board->journal.now_ps;
    display->hold_checked = false;
    if (board->exposing) {
        display_expose(board, display);
    }
}

static void show_standing_levels(lcdsim_board *board, struct display *display)
{
    for (int i = 0; i < display->count; i++) {
        struct electrodes pins = electrodes(board, display, i);
        struct meter *last = &member_pane(board, display, i)->last;
        meter_clear(last);
        meter_add(last, &pins, 1);
    }
    display->lines_left = 0;
    display->frame_hz = 0;
}

static void open_period(lcdsim_board *board, struct display *display)
{
    const struct drive *lead = &member_chip(board, display, 0)->drive;

    display->frames = drive_period_frames(lead);
    display->lines_left = display->frames * lead->nmux;
    display->opened_ps = board->journal.now_ps;
    display->clean = true;
    for (int i = 0; i < display->count; i++) {
        const struct drive *drive = &member_chip(board, display, i)->drive;
        meter_clear(&member_pane(board, display, i)->running);
        display->clean &= !(drive->stale && drive->next_ps != LCDSIM_NEVER);
    }
    display->restart &= !display->clean;
}

static void close_period(lcdsim_board *board, struct display *display)
{
    lcdsim_time duration_ps = board->journal.now_ps - display->opened_ps;

    if (duration_ps == 0) {
        return;
    }
    for (int i = 0; i < display->count; i++) {
        struct pane *pane = member_pane(board, display, i);
        meter_copy(&pane->last, &pane->running);
    }
    display->frame_hz = display->frames * (double)LCDSIM_S / (double)duration_ps;
    display->quiet_frames += display->frames;
    display->settled = display->clean;
    if (display->clean) {
        review_period(board, display);
    }
}

static void spoil_period(struct display *display)
{
    display->clean = display->settled = false;
    display->dc_since_ps = LCDSIM_NEVER;
}

void display_disturb(lcdsim_board *board, struct display *display)
{
    spoil_period(display);
    display->quiet_frames = 0;
    for (int i = 0; i < display->count; i++) {
        member_chip(board, display, i)->drive.stale = true;
    }
}

void display_find_next_step(lcdsim_board *board, struct display *display)
{
    display->next_step_ps = LCDSIM_NEVER;
    for (int i = 0; i < display->count; i++) {
        lcdsim_time next_ps = member_chip(board, display, i)->drive.next_ps;
        display->next_step_ps = earlier(display->next_step_ps, next_ps);
    }
}

static void announce_levels(lcdsim_board *board, const struct display *display, uint32_t members)
{
    while (members && journal_watches(&board->journal, LCDSIM_WATCH_LEVELS)) {
        int chip = display->members[take_lowest(&members)];
        journal_send(&board->journal, (struct lcdsim_event){.kind = LCDSIM_LEVELS, .chip = chip});
    }
}

static void expect_clock(lcdsim_board *board, struct display *display)
{
    const struct chip *lead = member_chip(board, display, 0);
    bool waiting = lead->drive.scanning && lead->in.clock.wave.millihertz == 0;
    lcdsim_time patience_ps = board->clk.floating ? FLOATING_CLOCK_PATIENCE_PS : CLOCK_PATIENCE_PS;

    display->clock_due_ps = waiting ? board->journal.now_ps + patience_ps : LCDSIM_NEVER;
    display->hand_clocked &= waiting && !board->clk.floating;
    if (!waiting) {
        display->frozen = !lead->drive.scanning;
    }
}

void display_replan(lcdsim_board *board, struct display *display)
{
    measure(board, display);
    for (int i = 0; i < display->count; i++) {
        struct chip *chip = member_chip(board, display, i);
        struct pane *pane = member_pane(board, display, i);
        double vlcd = volts(socket_vlcd_mv(board, display->members[i]));

        drive_replan(&chip->drive, &chip->in, board->journal.now_ps);
        for (int level = 0; level < LCDSIM_MAX_LEVELS; level++) {
            pane->volts[level] = chip->type->ladder->fraction[level] * vlcd;
        }
    }
    display->reported = 0;
    display_disturb(board, display);
    expect_clock(board, display);
    if (display->frozen) {
        show_standing_levels(board, display);
    }
    sync_resolve(board);
    display_find_next_step(board, display);
    announce_levels(board, display, (1U << display->count) - 1);
}

void display_reclock(lcdsim_board *board, struct display *display, bool rose_by_hand)
{
    for (int i = 0; i < display->count; i++) {
        struct chip *chip = member_chip(board, display, i);
        drive_schedule(&chip->drive, &chip->in, board->journal.now_ps);
    }
    display_find_next_step(board, display);
    if (rose_by_hand && member_chip(board, display, 0)->drive.scanning) {
        display->hand_clocked = true;
        display->frozen = false;
        expect_clock(board, display);
    }
}

/* Returns what the drives did. */
static unsigned step_drives(lcdsim_board *board, struct display *display, uint32_t *stepped)
{
    unsigned all_news = 0;

    for (int i = 0; i < display->count; i++) {
        struct chip *chip = member_chip(board, display, i);
        if (chip->drive.next_ps > board->journal.now_ps) {
            continue;
        }
        unsigned news = drive_step(&chip->drive, &chip->in, board->journal.now_ps);
        if (news & DRIVE_JUMPED) {
            review_sync_jump(board, display, chip);
        }
        all_news |= news;
        *stepped |= 1U << i;
    }
    return all_news;
}

static void step(lcdsim_board *board, struct display *display, lcdsim_time horizon_ps)
{
    const struct drive *lead = &member_chip(board, display, 0)->drive;
    bool new_line = lead->next_ps <= board->journal.now_ps && drive_next_step_begins_line(lead);
    uint32_t stepped = 0;

    measure(board, display);
    if (new_line && display->lines_left > 0 && --display->lines_left == 0) {
        close_period(board, display);
    }
    unsigned news = step_drives(board, display, &stepped);
    if (news & DRIVE_JUMPED) {
        display_disturb(board, display);
    } else if (news & DRIVE_BLINKED) {
        spoil_period(display);
    }
    sync_resolve(board);

    if (display->frozen) {
        show_standing_levels(board, display);
    } else if (new_line && (display->lines_left == 0 || display->restart)) {
        open_period(board, display);
        skip_periods(board, display, horizon_ps);
    }
    display_find_next_step(board, display);
    announce_levels(board, display, stepped);
}

static lcdsim_time hold_due(const struct display *display)
{
    return display->hold_checked ? LCDSIM_NEVER : display->measured_ps + DC_STRESS_PS;
}

lcdsim_time display_next_event(const struct display *display)
{
    return earlier(display->next_step_ps, earlier(display->clock_due_ps, hold_due(display)));
}

void display_run(lcdsim_board *board, struct display *display, lcdsim_time horizon_ps)
{
    lcdsim_time now_ps = board->journal.now_ps;

    if (hold_due(display) <= now_ps) {
        display->hold_checked = true;
        review_standing_levels(board, display);
    }
    if (display->clock_due_ps <= now_ps) {
        display->clock_due_ps = LCDSIM_NEVER;
        display->hand_clocked = false;
        display->frozen = true;
        spoil_period(display);
        show_standing_levels(board, display);
        review_lost_clock(board, display);
    }
    if (display->next_step_ps <= now_ps) {
        step(board, display, horizon_ps);
    }
}

lcdsim_time display_await(lcdsim_board *board, struct display *display)
{
    if (member_chip(board, display, 0)->in.clock.wave.millihertz == 0) {
        return display->hand_clocked ? LCDSIM_NEVER : display->clock_due_ps;
    }
    if (display->settled || display->frozen) {
        return LCDSIM_NEVER;
    }
    display->restart = !display->clean;
    return display->next_step_ps;
}
