/* Waiting for the picture, ending a run, and reading its diagnostics. */
#include "model/base/parse.h"
#include "model/board/fast_path.h"
#include "model/board/scheduler.h"
#include "model/bus/i2c_address.h"
#include "model/check/check.h"
#include "model/inject.h"
#include "model/suggest.h"

#include <string.h>

enum {
    FIRST_OUTSIDE_VARIANT = 1000,
    /* A hundred times what settling needs; only chips that keep pulling at each other get here. */
    MOST_SETTLING_STEPS = 20000
};

void lcdsim_settle(lcdsim_board *board)
{
    lcdsim_time began_ps = board->context.now_ps;

    for (int steps = 0; steps < MOST_SETTLING_STEPS; steps++) {
        fast_path_reset(board); /* A chip's own edge on SDA may have taken it. */
        lcdsim_time next_ps = board->i2c.due_ps;
        for (int i = 0; i < board->display_count; i++) {
            next_ps = earlier(next_ps, display_await(&board->displays[i]));
        }
        if (next_ps > LCDSIM_TIME_MAX) {
            break;
        }
        lcdsim_advance_to(board, next_ps);
    }
    board->context.looked_ps = board->context.now_ps;
    EMIT(&board->context, LCDSIM_WATCH_INPUTS, .kind = LCDSIM_CALL_SETTLE, .began_ps = began_ps);
}

/* What only waits for a byte to end, or for time to move on. */
static void raise_held_back(lcdsim_board *board)
{
    port_report_timing(&board->i2c.port);
    port_report_timing(&board->spi.port);
    board_check_now(board);
    i2c_check_stuck(&board->i2c);
}

/* Neither lcdsim_settle() nor raise_held_back() would find anything to do. */
static bool is_at_rest(const lcdsim_board *board)
{
    for (int i = 0; i < board->display_count; i++) {
        if (!display_is_at_rest(&board->displays[i])) {
            return false;
        }
    }
    return board->i2c.due_ps == LCDSIM_NEVER && !board->i2c.port.active &&
           !board->spi.port.timing.broken && board->check_due_ps == LCDSIM_NEVER;
}

static struct phrase why_no_traffic(const lcdsim_board *board)
{
    const struct port *i2c = &board->i2c.port;
    const struct port *spi = &board->spi.port;

    for (int i = 0; i < board->chip_count; i++) {
        if (board->sites[i].chip.read_refused) {
            return phrase_of("There were only reads from %02Xh, and that chip is write-only: send "
                             "its address with R/W = 0",
                             board->sites[i].chip.device.address);
        }
    }
    if (spi->used && !spi->members) {
        return phrase_of(
            "CE moved, but no chip is set for SPI. If yours has SPI, add the key bus=spi");
    }
    if (!i2c->members && board->sda_was_low) {
        return phrase_of("SDA moved, but the chip is set for SPI");
    }
    if (i2c->stranger >= 0) {
        return phrase_of("The transfers went to other addresses, the last to %02Xh. %s",
                         i2c->stranger, i2c_stranger_advice(i2c).text);
    }
    if (i2c->answered) {
        return phrase_of("Only the other parts were addressed. The firmware may be waiting for a "
                         "value from one of them");
    }
    if (board->i2c.saw_spike) {
        return phrase_of(
            "Pulses of 50 ns or less on SCL or SDA were filtered out: let time pass between edges");
    }
    if (spi->scl_pulses && !spi->used) {
        return phrase_of("SCL moved, but CE never fell: check the wiring of CE");
    }
    if (i2c->scl_pulses || spi->scl_pulses) {
        return phrase_of("SCL moved, but no address byte came: check the wiring");
    }
    if (i2c->used || spi->used) {
        return phrase_of("SCL never moved: check the wiring");
    }
    return phrase_of("The bus never moved"); /* Only the source can tell why. */
}

void lcdsim_finish(lcdsim_board *board)
{
    uint64_t transfers = 0;

    lcdsim_settle(board);
    raise_held_back(board);
    board->foreseen_ps = LCDSIM_NEVER;
    for (int i = 0; i < board->chip_count; i++) {
        check_ram_at_end(&board->sites[i]);
        transfers += board->sites[i].chip.transfers;
    }
    if (transfers == 0 && !board->no_traffic_reported) {
        board->no_traffic_reported = true;
        RAISE(&board->context, DIAG_NO_TRAFFIC, 0,
              "the run ended, and no chip was ever addressed. %s", why_no_traffic(board).text);
    }
}

/* The diagnostics as they will be once the board has settled. */
static const struct diagnostics *foresee(lcdsim_board *board)
{
    fast_path_reset(board);
    if (is_at_rest(board)) {
        board->foreseen_ps = LCDSIM_NEVER;
        return &board->context.diagnostics;
    }
    lcdsim_board *future = board_copy_to_future(board);

    lcdsim_settle(future);
    raise_held_back(future);
    board->foreseen_ps = board->context.now_ps;
    board->foreseen_after = board->context.diagnostics.raised;
    return &future->context.diagnostics;
}

static const struct diagnostics *longest_list(const lcdsim_board *board)
{
    bool current = board->foreseen_ps == board->context.now_ps &&
                   board->foreseen_after == board->context.diagnostics.raised;
    return current ? &board_future(board)->context.diagnostics : &board->context.diagnostics;
}

int lcdsim_diag_count(const lcdsim_board *board)
{
    return longest_list(board)->count;
}

lcdsim_diag lcdsim_diag_at(const lcdsim_board *board, int index)
{
    if (index < 0 || index >= lcdsim_diag_count(board)) {
        return (lcdsim_diag){.code = "", .message = ""};
    }
    const struct diagnostics *own = &board->context.diagnostics;
    const struct diag_entry *entry = &longest_list(board)->entries[index];
    return (lcdsim_diag){
        .code = lcdsim_diag_code((int)entry->key.code),
        /* The board's own text stays valid when the copy is used again. */
        .message = index < own->count ? own->entries[index].message : entry->message,
        .warning = diag_is_warning(entry->key.code),
        .count = entry->count,
        .time_ps = entry->time_ps,
    };
}

/* The number of a code, or -1 after api-misuse. */
static int find_code(lcdsim_board *board, const char *code)
{
    const char *codes[DIAG_CODE_COUNT + 1] = {0};

    code = code ? code : "";
    for (int i = 0; i < DIAG_CODE_COUNT; i++) {
        codes[i] = lcdsim_diag_code(i);
        if (same_word(codes[i], code, strlen(code))) {
            return i;
        }
    }
    const char *likely = lcdsim_suggest(code, codes);
    struct phrase hint = likely ? phrase_of("did you mean '%s'?", likely)
                                : phrase_of("use the LCDSIM_DIAG_ constants");
    RAISE(&board->context, DIAG_API_MISUSE, MISUSE_CODE, "there is no diagnostic '%.40s'; %s", code,
          hint.text);
    return -1;
}

uint64_t lcdsim_raised(lcdsim_board *board, const char *code)
{
    int wanted = find_code(board, code);
    const struct diagnostics *list = foresee(board);
    uint64_t count = 0;

    for (int i = 0; i < list->count; i++) {
        if ((int)list->entries[i].key.code == wanted) {
            count += list->entries[i].count;
        }
    }
    return count;
}

int lcdsim_warnings(lcdsim_board *board)
{
    const struct diagnostics *list = foresee(board);
    int count = 0;

    for (int i = 0; i < list->count; i++) {
        if (diag_is_warning(list->entries[i].key.code)) {
            count++;
        }
    }
    return count;
}

void lcdsim_raise(lcdsim_board *board, const char *code, int variant, const char *message)
{
    int number = find_code(board, code);

    if (number >= 0) {
        RAISE(&board->context, (enum diag_code)number, FIRST_OUTSIDE_VARIANT + variant, "%s",
              message);
    }
}
