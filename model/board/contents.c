/* Diagnostics about what firmware puts in display RAM, and when. */
#include "model/board/board.h"

#define UNDEFINED_PATIENCE_PS (100 * LCDSIM_MS)

/* A gap shorter than this is not meant to be seen. */
#define REDRAW_PS (40 * LCDSIM_MS)

/* A connected element that shows an undefined bit, in either half of a blink period. */
static bool find_undefined(const lcdsim_board *board, int index, int *found_com, int *found_row,
                           int *found_seg)
{
    const struct chip *chip = &board->chips[index];
    const struct plan *plan = &chip->in.plan;
    const int banks[] = {plan->first_row, plan->blink_row};

    for (int bank = 0; bank < 1 + (banks[0] != banks[1]) && plan_is_on(plan) && plan->data_and;
         bank++) {
        for (int com = 0; com < chip->in.outputs.coms; com++) {
            int row = banks[bank] + lcdsim_line_of(plan->nmux, com);
            for (int seg = 0; seg < chip->in.outputs.segs; seg++) {
                if (ram_is_undefined(&chip->in.ram, row, seg) &&
                    !board->sockets[index].pane.unconnected[com][seg]) {
                    *found_com = com;
                    *found_row = row;
                    *found_seg = seg;
                    return true;
                }
            }
        }
    }
    return false;
}

/* Undefined bits only ever get fewer. So if there are some for 100 ms, one has stayed that long. */
static OUT_OF_LINE void track_undefined(lcdsim_board *board, int index)
{
    struct socket *socket = &board->sockets[index];
    int com, row, seg;
    bool found = find_undefined(board, index, &com, &row, &seg);

    socket->undefined_at = found ? ram_at(row, seg) : 0;
    if (found != socket->shows_undefined) {
        socket->shows_undefined = found;
        socket->undefined_due_ps =
            found ? board->journal.now_ps + UNDEFINED_PATIENCE_PS : LCDSIM_NEVER;
    }
}

void contents_report_undefined(lcdsim_board *board, int index)
{
    const struct chip *chip = &board->chips[index];
    struct socket *socket = &board->sockets[index];
    int com, row, seg;

    socket->undefined_due_ps = LCDSIM_NEVER;
    if (find_undefined(board, index, &com, &row, &seg)) {
        CHIP_RAISE(chip, &board->journal, DIAG_UNDEFINED_SHOWN, 0,
                   "element %d/%d shows %s, which was never written and may hold anything after "
                   "power-on (%s). Write all of the display before switching it on%s",
                   com, socket->first_seg + seg, chip->type->locate(row, seg).text,
                   chip->type->reset_source,
                   board->has_panel ? "" : ", or name a panel if the glass has no element there");
    }
}

/* Time spent looking at the glass, by settling, is not the firmware's: it ends any redraw. */
static bool was_just_now(const lcdsim_board *board, lcdsim_time time_ps)
{
    return time_ps > board->looked_ps && board->journal.now_ps - time_ps < REDRAW_PS;
}

void contents_replanned(lcdsim_board *board, int index)
{
    const struct chip *chip = &board->chips[index];
    struct socket *socket = &board->sockets[index];
    bool on = plan_is_on(&chip->in.plan) && (chip->in.plan.data_and || chip->in.plan.data_xor);

    if (on && !socket->on && was_just_now(board, socket->switched_ps)) {
        CHIP_RAISE(chip, &board->journal, DIAG_FLICKER, FLICKER_SWITCHED,
                   "the display was blanked and switched on again after %s, which shows as a "
                   "flash. Leave it on, and write the new picture over the old one",
                   time_words(board->journal.now_ps - socket->switched_ps).text);
    }
    if (on != socket->on) {
        socket->switched_ps = board->journal.now_ps;
    }
    socket->on = on;
    socket->ever_on |= on;
    track_undefined(board, index);
}

static OUT_OF_LINE void review_redraw(lcdsim_board *board, int index)
{
    const struct chip *chip = &board->chips[index];
    struct socket *socket = &board->sockets[index];
    const struct ram *ram = &chip->in.ram;

    for (uint32_t set = ram->news.set; set;) {
        int at = ram_span_at(ram->news.span, take_lowest(&set));
        lcdsim_time cleared_ps = ram->cleared_ps[at];
        int com = at / LCDSIM_MAX_SEGS - chip->in.plan.first_row;
        int seg = at % LCDSIM_MAX_SEGS;

        if (was_just_now(board, cleared_ps) && cleared_ps > socket->switched_ps && com >= 0 &&
            com < chip->in.plan.nmux && !socket->pane.unconnected[com][seg]) {
            CHIP_RAISE(chip, &board->journal, DIAG_FLICKER, FLICKER_REDRAW,
                       "element %d/%d was blanked and drawn again after %s, which can show as a "
                       "flash. Write the new picture over the old one, without clearing first",
                       com, socket->first_seg + seg,
                       time_words(board->journal.now_ps - cleared_ps).text);
            socket->redrawn_by = board->journal.transfer;
            return;
        }
    }
}

void contents_written(lcdsim_board *board, int index)
{
    struct chip *chip = &board->chips[index];
    struct socket *socket = &board->sockets[index];
    struct ram_news *news = &chip->in.ram.news;

    socket->ever_written = true;
    if (news->changed && chip->in.plan.enabled && chip->in.plan.data_and) {
        display_disturb(board, &board->displays[socket->display]);
        if (socket->redrawn_by != board->journal.transfer) {
            review_redraw(board, index);
        }
    }
    if (socket->shows_undefined && chip->in.ram.transfer[socket->undefined_at] != RAM_UNDEFINED) {
        track_undefined(board, index);
    }
    news->written = false;
}

static const char *why_no_traffic(const lcdsim_board *board)
{
    const struct port *i2c = &board->i2c.port;
    const struct port *spi = &board->spi.port;

    if (spi->used && !spi->members) {
        return "CE moved, but no chip is set for SPI: add the key bus=spi";
    }
    if (!i2c->members && board->sda_was_low) {
        return "SDA moved, but the chip is set for SPI";
    }
    if (i2c->used && i2c->named < 0 && !i2c->first) {
        return "The transfers went to other addresses";
    }
    if (board->i2c.saw_spike) {
        return "Pulses of 50 ns or less on SCL or SDA were filtered out: let time pass between "
               "edges";
    }
    return i2c->scl_pulses || spi->scl_pulses
               ? "SCL moved, but no address byte came: check the wiring"
               : "The bus never moved: check the wiring";
}

void contents_finish(lcdsim_board *board)
{
    bool addressed = false;

    for (int i = 0; i < board->chip_count; i++) {
        const struct chip *chip = &board->chips[i];
        const struct socket *socket = &board->sockets[i];

        addressed |= chip->addressed;
        if (socket->undefined_due_ps != LCDSIM_NEVER) {
            contents_report_undefined(board, i);
        }
        if (socket->ever_written && !socket->ever_on) {
            CHIP_RAISE(chip, &board->journal, DIAG_NEVER_ENABLED, 0,
                       "display data was written, but the display was never switched on. %s",
                       chip->type->how_to_enable);
        }
    }
    if (!addressed) {
        RAISE(&board->journal, DIAG_NO_TRAFFIC, 0,
              "the run ended, and no chip was ever addressed. %s", why_no_traffic(board));
    }
}
