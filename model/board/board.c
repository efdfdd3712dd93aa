/* Making, copying and fitting out a board. */
#include "model/board/clk_wire.h"
#include "model/board/fast_path.h"
#include "model/board/scheduler.h"
#include "model/check/check.h"
#include "model/display/current.h"
#include "model/inject.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_VDD_MV = 3300, DEFAULT_SPI_HZ = 1000000 };
enum { MOST_BIAS = 8 }; /* 1:40 drive is best at 1/7.3. */

/* With room for its companions and its future, which costs nothing until it is used. */
static size_t block_size(int chip_count)
{
    return 2 * (board_size(chip_count) + COMPANION_ROOM);
}

static void link(lcdsim_board *board)
{
    uint8_t *room = companion_room(board);

    for (int i = 0; i < board->companion_count; i++) {
        struct companion *companion = &board->companions[i];
        companion->bytes = room;
        room += companion->size;
        companion->device.context = &board->context;
        board->i2c.port.devices[LCDSIM_MAX_CHIPS + i] = &companion->device;
    }
    board->i2c.port.context = board->spi.port.context = &board->context;
    for (int i = 0; i < board->display_count; i++) {
        board->displays[i].context = &board->context;
        board->displays[i].count = 0;
    }
    for (int i = 0; i < board->chip_count; i++) {
        struct site *site = &board->sites[i];
        struct display *display = &board->displays[site->display];

        display->sites[display->count++] = site;
        site->chip.device.context = &board->context;
        port_of(board, &site->chip.device)->devices[i] = &site->chip.device;
    }
}

static bool has_own_oscillator(const struct chip *chip)
{
    return !chip->logic->plan(chip).external_clock;
}

/* The display of the cascade that a new chip joins, or else a new one: docs/pcf85162.md. */
static int display_for(lcdsim_board *board, const struct site *site)
{
    const struct chip *chip = &site->chip;
    int cascade = -1;
    bool has_address = false;
    bool has_clock = false;

    for (int i = 0; i < site->index && chip->logic->cascades; i++) {
        const struct chip *other = &board->sites[i].chip;
        bool same_address = other->device.address == chip->device.address;
        if (other->logic->cascades && (cascade < 0 || same_address)) {
            cascade = board->sites[i].display;
            has_address = same_address;
        }
    }
    for (int i = 0; i < site->index; i++) {
        has_clock = has_clock || (board->sites[i].display == cascade &&
                                  has_own_oscillator(&board->sites[i].chip));
    }
    bool stands_apart =
        has_clock && has_own_oscillator(chip) && !(has_address && chip->straps.sync);
    if (cascade >= 0 &&
        (chip->straps.coms == COMS_SHARED || (chip->straps.coms == COMS_AUTO && !stands_apart))) {
        return cascade;
    }
    if (chip->logic->cascades && cascade < 0) {
        board->pin_display = board->display_count;
    }
    board->displays[board->display_count].own_clock = cascade >= 0 && has_own_oscillator(chip);
    return board->display_count++;
}

static void fit_chip(lcdsim_board *board, int index, const struct description *description)
{
    struct site *site = &board->sites[index];
    struct chip *chip = &site->chip;

    chip->device.context = &board->context;
    chip_init(chip, description, index, board->chip_count == 1);
    port_add(port_of(board, &chip->device), &chip->device, index);

    site->index = index;
    site->display = display_for(board, site);
    struct display *display = &board->displays[site->display];
    display->frozen = true;
    display->jumped_ps = display->rose_by_hand_ps = LONG_AGO;
    if (index > 0) {
        const struct site *before = &board->sites[index - 1];
        site->first_seg = before->first_seg + before->chip.type->about.segs;
    }
    site->vdd_mv = DEFAULT_VDD_MV;
    site->vlcd_mv = site->vlcd_set_mv = chip->type->about.vlcd_mv;
    site->history.undefined_due_ps = site->history.clock_due_ps = LCDSIM_NEVER;

    /* The supplies have been up long enough for the part of the reset that only takes time. */
    chip_power_on(chip, 0);
    chip->por_end_ps = LCDSIM_NEVER;
}

uint32_t lcdsim_default_i2c_hz(const lcdsim_board *board)
{
    lcdsim_time period_ps = 1;

    for (int i = 0; i < board->chip_count; i++) {
        period_ps = later(period_ps, board->sites[i].chip.device.sheet->i2c[T_PERIOD].min_ps);
    }
    return (uint32_t)(LCDSIM_S / period_ps);
}

lcdsim_board *lcdsim_create(const char *chips, lcdsim_error *error)
{
    struct description descriptions[LCDSIM_MAX_CHIPS];
    lcdsim_error unheard;
    error = error ? error : &unheard;

    int count = description_read(chips ? chips : "", descriptions, error);
    if (count == 0) {
        return NULL;
    }
    lcdsim_board *board = calloc(1, block_size(count));
    if (!board) {
        (void)snprintf(error->message, sizeof error->message, "out of memory");
        return NULL;
    }
    board->chip_count = count;
    i2c_init(&board->i2c);
    spi_init(&board->spi);
    for (int i = 0; i < count; i++) {
        fit_chip(board, i, &descriptions[i]);
    }
    link(board);
    board->displays[board->pin_display].sync_on_pin = true;
    for (int pin = 0; pin < LCDSIM_PIN_COUNT; pin++) {
        board->outside[pin] = LCDSIM_Z;
    }
    board->scl = board->i2c.port.members != 0;
    board->ce = board->rst = board->power = true;
    board->vdd_mv = DEFAULT_VDD_MV;
    board->clk.shown = LCDSIM_Z;
    board->clk.rose_ps = board->clk.fell_ps = LONG_AGO;
    lcdsim_i2c_set_rate(board, lcdsim_default_i2c_hz(board));
    lcdsim_spi_set_rate(board, DEFAULT_SPI_HZ);
    lcdsim_set_timing_slack(board, 0);
    lcdsim_set_glass(board, &(lcdsim_glass){0});
    return board;
}

void lcdsim_destroy(lcdsim_board *board)
{
    free(board);
}

static void copy_board(lcdsim_board *to, const lcdsim_board *from, struct listener listener)
{
    memmove(to, from, board_size(from->chip_count) + from->companion_bytes);
    link(to);
    lcdsim_log_traffic(to, listener.traffic);
    lcdsim_observe(to, listener.watch, listener.observer, listener.user);
}

void board_mute_own_devices(lcdsim_board *copy)
{
    for (int i = 0; i < copy->companion_count; i++) {
        copy->companions[i].own = (lcdsim_device){0};
    }
}

lcdsim_board *board_copy_to_future(const lcdsim_board *board)
{
    lcdsim_board *future = board_future(board);

    copy_board(future, board, (struct listener){0});
    board_mute_own_devices(future);
    return future;
}

lcdsim_board *lcdsim_snapshot(const lcdsim_board *board)
{
    lcdsim_board *snapshot = malloc(block_size(board->chip_count));
    if (snapshot) {
        copy_board(snapshot, board, (struct listener){0});
    }
    return snapshot;
}

bool lcdsim_restore(lcdsim_board *board, const lcdsim_board *snapshot)
{
    if (board->chip_count != snapshot->chip_count) {
        return false;
    }
    copy_board(board, snapshot, board->context.listener);
    return true;
}

void lcdsim_observe(lcdsim_board *board, unsigned watch, lcdsim_observer *observer, void *user)
{
    board->context.listener.watch = observer ? watch : 0;
    board->context.listener.observer = observer;
    board->context.listener.user = user;
    board->clk.shown = clk_level(board);
    fast_path_reset(board);
    board_run_due(board); /* Edges on CLK are events only while someone watches. */
}

void lcdsim_log_traffic(lcdsim_board *board, struct lcdsim_traffic *log)
{
    board->context.listener.traffic = log;
}

void lcdsim_set_timing_slack(lcdsim_board *board, lcdsim_time slack_ps)
{
    fast_path_reset(board);
    board->context.slack_ps = earlier(slack_ps, LCDSIM_TIME_MAX);
    timing_set_limits(&board->i2c.port.timing, board->i2c.port.devices, board->i2c.port.members);
    timing_set_limits(&board->spi.port.timing, board->spi.port.devices, board->spi.port.members);
}

static lcdsim_glass with_defaults(lcdsim_glass glass, const struct chip *chip)
{
    glass.vth_off = glass.vth_off != 0 ? glass.vth_off : chip->logic->vth_off;
    glass.vth_on = glass.vth_on != 0 ? glass.vth_on : chip->logic->vth_on;
    return glass;
}

bool lcdsim_set_glass(lcdsim_board *board, const lcdsim_glass *glass)
{
    if (glass->nmux < 0 || glass->nmux > LCDSIM_MAX_COMS || glass->bias < 0 ||
        glass->bias > MOST_BIAS) {
        return false;
    }
    for (int i = 0; i < board->chip_count; i++) {
        lcdsim_glass own = with_defaults(*glass, &board->sites[i].chip);
        if (!(0 < own.vth_off && own.vth_off < own.vth_on && isfinite(own.vth_on))) {
            return false;
        }
    }
    for (int i = 0; i < board->chip_count; i++) {
        struct pane *pane = &board->sites[i].pane;
        pane->glass = with_defaults(*glass, &board->sites[i].chip);
        pane->vth_off_given = glass->vth_off != 0;
        pane->vth_on_given = glass->vth_on != 0;
    }
    board_replan(board, true);
    board_run_due(board);
    return true;
}

void lcdsim_set_load(lcdsim_board *board, uint32_t load_pf)
{
    int elements = 0;

    board->load_pf = load_pf;
    for (int i = 0; i < board->chip_count; i++) {
        const struct outputs *outputs = &board->sites[i].chip.in.outputs;
        struct pane *pane = &board->sites[i].pane;
        pane_wire_load(pane, outputs->coms, outputs->segs);
        elements += pane->load.elements;
    }
    for (int i = 0; i < board->display_count; i++) {
        current_set_load(&board->displays[i], (double)load_pf / elements);
    }
}

void lcdsim_rewire(lcdsim_board *board)
{
    for (int i = 0; i < board->chip_count; i++) {
        board->sites[i].pane.described = false;
    }
}

bool lcdsim_connect(lcdsim_board *board, int com, int seg)
{
    int index = chip_at(board, com, seg);
    if (index < 0) {
        return false;
    }
    for (int i = 0; i < board->chip_count; i++) {
        struct pane *pane = &board->sites[i].pane;
        if (!pane->described) {
            pane->described = true;
            memset(pane->unconnected, true, sizeof pane->unconnected);
            check_new_plan(&board->sites[i]);
        }
    }
    struct site *site = &board->sites[index];
    site->pane.unconnected[com][seg - site->first_seg] = false;
    check_new_plan(site);
    if (board->load_pf > 0) {
        lcdsim_set_load(board, board->load_pf);
    }
    display_disturb(&board->displays[site->display]);
    board_run_due(board);
    return true;
}
