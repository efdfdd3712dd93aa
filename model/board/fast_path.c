#include "model/board/fast_path.h"

#include "model/board/pins.h"
#include "model/board/scheduler.h"
#include "model/inject.h"

/* The fast paths tell nobody of an edge: neither an observer nor the other bus. An edge that ends
 * a byte for an observer of the bus never takes them. */
void fast_path_reset(lcdsim_board *board)
{
    bool unwatched =
        !is_watched(&board->context, LCDSIM_WATCH_INPUTS | LCDSIM_WATCH_EDGES | LCDSIM_WATCH_WIRES);

    i2c_reset_fast_path(&board->i2c, unwatched && !board->spi.port.members);
    board->spi_may_be_fast = unwatched && !i2c_is_on_scl(board);
}

/* `high` is a constant, so that each direction gets code of its own. */
static ALWAYS_INLINE bool fast_i2c_to(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level,
                                      bool high)
{
    if (pin == LCDSIM_SCL && high != board->scl) {
        board->outside[LCDSIM_SCL] = level;
        board->scl = high;
        i2c_fast_scl(&board->i2c, high, board->context.now_ps);
        return true;
    }
    if (pin == LCDSIM_SDA && !board->scl) {
        board->outside[LCDSIM_SDA] = level;
        i2c_fast_sda(&board->i2c, high, board->context.now_ps);
        return true;
    }
    return false;
}

/* Each of these two takes the commonest edges of a bus, and returns false for any other. */
static ALWAYS_INLINE bool fast_i2c(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level)
{
    if (level == LCDSIM_LOW) {
        return fast_i2c_to(board, pin, level, false);
    }
    return (unsigned)level <= LCDSIM_Z && fast_i2c_to(board, pin, level, true);
}

static inline bool spi_is_plain_write(const lcdsim_board *board)
{
    return board->spi_may_be_fast && board->spi.port.active && !board->spi.port.read;
}

/* As in fast_i2c_to(), the usual levels are constants. */
static ALWAYS_INLINE bool fast_spi_to(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level)
{
    struct spi_target *spi = &board->spi;
    bool high = level == LCDSIM_HIGH || level == LCDSIM_WEAK_HIGH;

    if (pin == LCDSIM_SCL && high != board->scl && !(high && spi->bits == BYTE_BITS - 1)) {
        board->outside[LCDSIM_SCL] = level;
        board->scl = high;
        spi_clock_moved(spi, high, board->context.now_ps);
        if (high) {
            spi->port.scl_pulses++;
        }
        return true;
    }
    if (pin == LCDSIM_SDIO) {
        spi_data_moved(spi, level, board->context.now_ps);
        board->outside[LCDSIM_SDIO] = spi->outside = level;
        spi->wire = level_alone(level);
        return true;
    }
    return false;
}

static ALWAYS_INLINE bool fast_spi(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level)
{
    if (!spi_is_plain_write(board)) {
        return false;
    }
    if (level == LCDSIM_LOW) {
        return fast_spi_to(board, pin, LCDSIM_LOW);
    }
    if (level == LCDSIM_HIGH) {
        return fast_spi_to(board, pin, LCDSIM_HIGH);
    }
    return (unsigned)level <= LCDSIM_WEAK_HIGH && fast_spi_to(board, pin, level);
}

static ALWAYS_INLINE void drive(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level,
                                unsigned watch)
{
    bool taken = false;

    if (i2c_may_be_fast(&board->i2c, board->context.now_ps)) {
        taken = fast_i2c(board, pin, level);
    } else {
        taken = fast_spi(board, pin, level);
    }
    if (!taken) {
        pins_take_level(board, pin, level, watch);
    }
}

void fast_path_drive(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level)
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
    board_advance_to(board, time_ps);
    drive(board, pin, level, LCDSIM_WATCH_INPUTS);
}

/* Whether time can simply be set, if no edge waits in the I2C filter. */
static inline bool may_jump_to(const lcdsim_board *board, lcdsim_time time_ps)
{
    return time_ps < board->next_ps && time_ps >= board->context.now_ps;
}

void lcdsim_drive_at(lcdsim_board *board, lcdsim_time time_ps, lcdsim_pin pin, lcdsim_level level)
{
    if (may_jump_to(board, time_ps) &&
        (i2c_may_be_fast(&board->i2c, time_ps) || time_ps < board->i2c.due_ps)) {
        board->context.now_ps = time_ps;
        drive(board, pin, level, LCDSIM_WATCH_INPUTS);
    } else {
        advance_and_drive(board, time_ps, pin, level);
    }
}

static OUT_OF_LINE bool pulse_edge_by_edge(lcdsim_board *board, lcdsim_time rise_ps,
                                           lcdsim_time fall_ps)
{
    lcdsim_advance_to(board, rise_ps);
    bool sensed = board->spi.wire == LCDSIM_HIGH;

    lcdsim_drive(board, LCDSIM_SCL, LCDSIM_HIGH);
    lcdsim_drive_at(board, fall_ps, LCDSIM_SCL, LCDSIM_LOW);
    return sensed;
}

bool lcdsim_pulse_scl(lcdsim_board *board, lcdsim_time rise_ps, lcdsim_time fall_ps)
{
    struct spi_target *spi = &board->spi;

    if (!spi_is_plain_write(board) || board->scl || spi->bits == BYTE_BITS - 1 ||
        rise_ps < board->context.now_ps || !board_is_idle_until(board, fall_ps)) {
        return pulse_edge_by_edge(board, rise_ps, fall_ps);
    }
    board->context.now_ps = fall_ps;
    board->outside[LCDSIM_SCL] = LCDSIM_LOW;
    spi->port.scl_pulses++;
    spi_clock_moved(spi, true, rise_ps);
    spi_clock_moved(spi, false, fall_ps);
    return spi->wire == LCDSIM_HIGH;
}
