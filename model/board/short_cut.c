/* The way in for every level that the outside drives. The commonest edges of a write are handled
 * here, with no further call, and the rest go on to pins.c, which would do the same with these. */
#include "model/board/board.h"

/* The short cuts tell nobody of an edge: neither an observer nor the other bus. */
void pins_reset_short_cut(lcdsim_board *board)
{
    bool unwatched = !journal_watches(&board->journal, LCDSIM_WATCH_INPUTS | LCDSIM_WATCH_EDGES |
                                                           LCDSIM_WATCH_WIRES | LCDSIM_WATCH_BUS);

    i2c_reset_short_cut(&board->i2c, unwatched && !board->spi.port.members);
    board->spi_may_cut = unwatched && !board->i2c.port.members;
}

/* Each of these two takes the commonest edges of a bus, and returns false for any other. */
static ALWAYS_INLINE bool cut_i2c(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level)
{
    bool high = level != LCDSIM_LOW;

    if (pin == LCDSIM_SCL && high != board->scl) {
        board->outside[LCDSIM_SCL] = level;
        board->scl = high;
        i2c_cut_scl(&board->i2c, high, board->journal.now_ps);
        return true;
    }
    if (pin == LCDSIM_SDA && !board->scl) {
        board->outside[LCDSIM_SDA] = level;
        i2c_cut_sda(&board->i2c, high, board->journal.now_ps);
        return true;
    }
    return false;
}

static ALWAYS_INLINE bool cut_spi(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level)
{
    struct spi_target *spi = &board->spi;
    bool high = level == LCDSIM_HIGH;

    if (!board->spi_may_cut || !spi->port.active || spi->port.read) {
        return false;
    }
    if (pin == LCDSIM_SCL && high != board->scl && spi->bits + high < BYTE_BITS) {
        board->outside[LCDSIM_SCL] = level;
        board->scl = high;
        spi_clock_moved(spi, high, board->journal.now_ps);
        spi->port.scl_pulses += high;
        return true;
    }
    if (pin == LCDSIM_SDIO) {
        spi_data_moved(spi, level, board->journal.now_ps);
        board->outside[LCDSIM_SDIO] = spi->outside = spi->wire = level;
        return true;
    }
    return false;
}

static ALWAYS_INLINE void drive(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level,
                                unsigned watch)
{
    bool on_i2c = i2c_may_cut(&board->i2c, board->journal.now_ps);

    if ((unsigned)level > LCDSIM_Z ||
        !(on_i2c ? cut_i2c(board, pin, level) : cut_spi(board, pin, level))) {
        pins_take_level(board, pin, level, watch);
    }
}

void pins_drive(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level)
{
    drive(board, pin, level, LCDSIM_WATCH_EDGES);
}

void lcdsim_drive(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level)
{
    drive(board, pin, level, LCDSIM_WATCH_INPUTS);
}

static OUT_OF_LINE void advance_and_drive(lcdsim_board *board, lcdsim_time time_ps, lcdsim_pin pin,
                                          lcdsim_level level)
{
    lcdsim_advance_to(board, time_ps);
    drive(board, pin, level, LCDSIM_WATCH_INPUTS);
}

void lcdsim_drive_at(lcdsim_board *board, lcdsim_time time_ps, lcdsim_pin pin, lcdsim_level level)
{
    if (board_is_idle_until(board, time_ps) && time_ps >= board->journal.now_ps) {
        board->journal.now_ps = time_ps;
        drive(board, pin, level, LCDSIM_WATCH_INPUTS);
    } else {
        advance_and_drive(board, time_ps, pin, level);
    }
}
