#include "model/display/display.h"

#include "model/display/current.h"

#include <string.h>

/* An undriven CLK wire gets only the time that firmware needs to start the chip that will drive it.
 */
#define FLOATING_CLOCK_PATIENCE_PS LCDSIM_MS

void display_expose(struct display *display)
{
    lcdsim_time duration_ps = display->context->now_ps - display->exposed_ps;

    for (int i = 0; i < display->count && duration_ps > 0; i++) {
        struct electrodes pins = display_electrodes(display, i);
        meter_add(&display->sites[i]->pane.exposure, &pins, duration_ps);
    }
    display->exposed_ps = display->context->now_ps;
}

/* Called before any level moves, and at no other time: so the sums do not depend on how the caller
 * cuts time into steps. */
static void measure(struct display *display)
{
    lcdsim_time duration_ps = display->context->now_ps - display->measured_ps;

    for (int i = 0; i < display->count && display->lines_left > 0 && duration_ps > 0; i++) {
        struct electrodes pins = display_electrodes(display, i);
        meter_add(&display->sites[i]->pane.running, &pins, duration_ps);
    }
    display->measured_ps = display->context->now_ps;
    display->hold_checked = false;
    if (display->exposing) {
        display_expose(display);
    }
}

void display_end_dc_watch(struct display *display)
{
    memset(&display->dc, 0, sizeof display->dc);
    for (int i = 0; i < display->count; i++) {
        display->sites[i]->pane.dc_area = (struct pin_values){0};
    }
}

static void show_standing_levels(struct display *display)
{
    for (int i = 0; i < display->count; i++) {
        struct electrodes pins = display_electrodes(display, i);
        struct meter *last = &display->sites[i]->pane.last;
        meter_clear(last);
        meter_add(last, &pins, 1);
        display->sites[i]->consumption.glass_ua = 0;
    }
    display->lines_left = 0;
    display->frame_hz = 0;
    display_end_dc_watch(display);
}

static void open_period(struct display *display)
{
    const struct drive *lead = &lead_chip(display)->drive;
    bool last_was_whole = display->lines_left == 0 && display->frame_hz > 0;

    current_open_period(display,
                        last_was_whole ? display->context->now_ps - display->opened_ps : 0);
    display->frames = drive_period_frames(lead);
    display->lines_left = display->frames * lead->nmux;
    display->opened_ps = display->context->now_ps;
    display->clean = true;
    for (int i = 0; i < display->count; i++) {
        const struct drive *drive = &display->sites[i]->chip.drive;
        meter_clear(&display->sites[i]->pane.running);
        if (drive->stale && drive->next_ps != LCDSIM_NEVER) {
            display->clean = false;
        }
    }
    if (display->clean) {
        display->restart = false;
    }
}

/* False if it took no time. */
static bool close_period(struct display *display)
{
    lcdsim_time duration_ps = display->context->now_ps - display->opened_ps;

    if (duration_ps == 0) {
        return false;
    }
    for (int i = 0; i < display->count; i++) {
        struct pane *pane = &display->sites[i]->pane;
        meter_copy(&pane->last, &pane->running);
    }
    display->frame_hz = display->frames * (double)LCDSIM_S / (double)duration_ps;
    display->quiet_frames += display->frames;
    display->settled = display->clean;
    return true;
}

static void spoil_period(struct display *display)
{
    display->clean = display->settled = false;
}

void display_disturb(struct display *display)
{
    spoil_period(display);
    display->quiet_frames = 0;
    display->changed_ps = display->context->now_ps;
    for (int i = 0; i < display->count; i++) {
        display->sites[i]->chip.drive.stale = true;
    }
}

static void find_next_step(struct display *display)
{
    display->next_step_ps = LCDSIM_NEVER;
    for (int i = 0; i < display->count; i++) {
        lcdsim_time next_ps = display->sites[i]->chip.drive.next_ps;
        display->next_step_ps = earlier(display->next_step_ps, next_ps);
    }
}

void display_resolve_sync(struct display *display)
{
    bool low = display->sync_pulled;

    for (int i = 0; i < display->count; i++) {
        low = low || display->sites[i]->chip.drive.pulls_sync;
    }
    if (low != display->sync_low && !display->slipping) {
        display->sync_low = low;
        display->sync_let_go = display->sync_let_go && !low;
        if (display->sync_on_pin) {
            EMIT(display->context, LCDSIM_WATCH_WIRES, .kind = LCDSIM_WIRE, .pin = LCDSIM_SYNC,
                 .level = low ? LCDSIM_LOW : LCDSIM_HIGH);
        }
        for (int i = 0; i < display->count && low; i++) {
            struct chip *chip = &display->sites[i]->chip;
            drive_hear_sync(&chip->drive, &chip->in, display->context->now_ps);
        }
    }
    find_next_step(display);
}

static void announce_levels(const struct display *display, uint32_t members)
{
    while (members && is_watched(display->context, LCDSIM_WATCH_LEVELS)) {
        int chip = display->sites[take_lowest(&members)]->index;
        context_send(display->context, (struct lcdsim_event){.kind = LCDSIM_LEVELS, .chip = chip});
    }
}

static void expect_clock(struct display *display)
{
    const struct chip *lead = lead_chip(display);
    bool waiting = lead->drive.scanning && lead->in.clock.wave.millihertz == 0;
    lcdsim_time patience_ps =
        display->clock_floats ? FLOATING_CLOCK_PATIENCE_PS : CLOCK_PATIENCE_PS;

    display->clock_due_ps = waiting ? display->context->now_ps + patience_ps : LCDSIM_NEVER;
    if (!waiting || display->clock_floats) {
        display->hand_clocked = false;
    }
    if (!waiting) {
        display->frozen = !lead->drive.scanning;
    }
}

void display_replan(struct display *display)
{
    measure(display);
    for (int i = 0; i < display->count; i++) {
        struct chip *chip = &display->sites[i]->chip;
        struct pane *pane = &display->sites[i]->pane;
        double vlcd = volts(display->sites[i]->vlcd_mv);

        drive_replan(&chip->drive, &chip->in, display->context->now_ps);
        for (int level = 0; level < LCDSIM_MAX_LEVELS; level++) {
            pane->volts[level] = chip->logic->ladder->fraction[level] * vlcd;
        }
        load_set_volts(&pane->load, pane->volts);
        current_follow_chip(display, display->sites[i]);
    }
    current_follow_levels(display);
    display->reported = 0;
    display_disturb(display);
    expect_clock(display);
    if (display->frozen) {
        show_standing_levels(display);
    }
    display_resolve_sync(display);
    announce_levels(display, (1U << display->count) - 1);
}

void display_reclock(struct display *display, bool rose_by_hand)
{
    for (int i = 0; i < display->count; i++) {
        struct chip *chip = &display->sites[i]->chip;
        drive_schedule(&chip->drive, &chip->in, display->context->now_ps);
    }
    find_next_step(display);
    if (rose_by_hand) {
        display->rose_by_hand_ps = display->context->now_ps;
    }
    if (rose_by_hand && lead_chip(display)->drive.scanning) {
        display->hand_clocked = true;
        display->frozen = false;
        expect_clock(display);
    }
}

static bool line_ends_now(const struct display *display)
{
    const struct drive *lead = &lead_chip(display)->drive;
    return lead->next_ps <= display->context->now_ps && drive_next_step_begins_line(lead);
}

bool display_end_slot(struct display *display)
{
    measure(display);
    if (!line_ends_now(display) || display->lines_left == 0) {
        return false;
    }
    display->lines_left--;
    return display->lines_left == 0 && close_period(display);
}

uint32_t display_step(struct display *display, lcdsim_time horizon_ps)
{
    bool new_line = line_ends_now(display);
    uint32_t stepped = 0;
    uint32_t jumped = 0;

    for (int i = 0; i < display->count; i++) {
        struct chip *chip = &display->sites[i]->chip;
        if (chip->drive.next_ps > display->context->now_ps) {
            continue;
        }
        stepped |= 1U << i;
        if (chip->drive.resync) {
            jumped |= 1U << i;
        }
        if (drive_step(&chip->drive, &chip->in, display->context->now_ps)) {
            spoil_period(display);
        }
    }
    current_follow_levels(display);
    if (jumped) {
        display->jumped_ps = display->context->now_ps;
        display_disturb(display);
    }
    display_resolve_sync(display);

    if (display->frozen) {
        show_standing_levels(display);
    } else if (new_line && (display->lines_left == 0 || display->restart)) {
        open_period(display);
        display_skip(display, horizon_ps);
        find_next_step(display);
    }
    announce_levels(display, stepped);
    return jumped;
}

lcdsim_time display_hold_due(const struct display *display)
{
    return display->hold_checked ? LCDSIM_NEVER : display->measured_ps + DC_STRESS_PS;
}

lcdsim_time display_next_event(const struct display *display)
{
    return earlier(display->next_step_ps,
                   earlier(display->clock_due_ps, display_hold_due(display)));
}

void display_lose_clock(struct display *display)
{
    display->clock_due_ps = LCDSIM_NEVER;
    display->hand_clocked = false;
    display->frozen = true;
    spoil_period(display);
    show_standing_levels(display);
}

bool display_is_at_rest(const struct display *display)
{
    if (lead_chip(display)->in.clock.wave.millihertz == 0) {
        return display->hand_clocked || display->clock_due_ps == LCDSIM_NEVER;
    }
    return display->settled || display->frozen;
}

lcdsim_time display_await(struct display *display)
{
    if (display_is_at_rest(display)) {
        return LCDSIM_NEVER;
    }
    if (lead_chip(display)->in.clock.wave.millihertz == 0) {
        return display->clock_due_ps;
    }
    display->restart = !display->clean;
    return display->next_step_ps;
}
