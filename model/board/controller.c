/* The bus controller: byte-level calls as timed pin edges. There is no other way into a chip. */
#include "model/board/fast_path.h"
#include "model/board/scheduler.h"

enum {
    MAX_RATE_HZ = 500000000,
    /* SCL is low for this share of a period, which meets fast mode at 400 kHz (1.3 us low, 0.6 us
     * high) and standard mode at 100 kHz (4.7 us low, 4 us high). */
    I2C_LOW_PERCENT = 55,
    SPI_CPHA = 1,
    SPI_CPOL = 2
};

static void edge(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level)
{
    if (board->outside[pin] != level) {
        fast_path_drive(board, pin, level);
    }
}

/* lcdsim_advance() for a part of a bit, which is too short to overflow. */
static ALWAYS_INLINE void hold(lcdsim_board *board, lcdsim_time duration_ps)
{
    board_advance_to(board, board->context.now_ps + duration_ps);
}

#define TELL(board, ...) EMIT(&(board)->context, LCDSIM_WATCH_INPUTS, __VA_ARGS__)

static lcdsim_time begin_transfer(lcdsim_board *board)
{
    if (lcdsim_now(board) == LCDSIM_TIME_MAX) {
        RAISE(&board->context, DIAG_API_MISUSE, MISUSE_TIME_IS_UP,
              "a transfer needs time, but time has stopped after 100 days");
    }
    return lcdsim_now(board);
}

/* Rounded up, so that a clock set to a limit is not above it. */
static lcdsim_time period_ps(uint64_t hz)
{
    return (LCDSIM_S + hz - 1) / hz;
}

bool lcdsim_i2c_set_rate(lcdsim_board *board, uint32_t hz)
{
    if (hz < 1 || hz > MAX_RATE_HZ) {
        return false;
    }
    TELL(board, .kind = LCDSIM_INPUT_I2C_RATE, .value = hz);
    board->controller.i2c_low_ps = period_ps(hz) * I2C_LOW_PERCENT / 100;
    board->controller.i2c_high_ps = period_ps(hz) - board->controller.i2c_low_ps;
    return true;
}

/* From the falling edge of SCL to the end of the next high time, with SDA set halfway. */
static void i2c_clock(lcdsim_board *board, bool sda)
{
    lcdsim_time low_ps = board->controller.i2c_low_ps;

    edge(board, board->i2c_clock, LCDSIM_LOW);
    hold(board, low_ps / 2);
    edge(board, LCDSIM_SDA, sda ? LCDSIM_Z : LCDSIM_LOW);
    hold(board, low_ps - low_ps / 2);
    edge(board, board->i2c_clock, LCDSIM_HIGH);
    hold(board, board->controller.i2c_high_ps);
}

/* Eight bits and the acknowledge, out and in. */
static unsigned i2c_nine_bits(lcdsim_board *board, unsigned out)
{
    unsigned in = 0;

    for (int bit = BYTE_BITS; bit >= 0; bit--) {
        i2c_clock(board, out >> bit & 1);
        in = in << 1 | board->i2c.lines[LCDSIM_SDA].wire;
    }
    edge(board, board->i2c_clock, LCDSIM_LOW);
    return in;
}

/* A bus with no part on it is not decoded. */
static void log_if_unheard(const struct port *port, uint16_t entry)
{
    if (!port->members) {
        log_traffic(port->context, entry);
    }
}

/* In standard mode a repeated START needs SCL high for longer than a bit does. */
static void set_up_repeated_start(lcdsim_board *board)
{
    const lcdsim_time *min_ps = board->i2c.port.timing.min_ps;
    lcdsim_time high_ps = board->controller.i2c_high_ps;
    bool within_rate = board->controller.i2c_low_ps + high_ps >= min_ps[T_PERIOD];

    i2c_clock(board, true);
    if (within_rate && high_ps < min_ps[T_SU_STA]) {
        lcdsim_advance(board, min_ps[T_SU_STA] - high_ps);
    }
}

void lcdsim_i2c_start(lcdsim_board *board)
{
    lcdsim_time began_ps = begin_transfer(board);

    if (lcdsim_sense(board, board->i2c_clock) && board->i2c.outside_sda) {
        lcdsim_advance(board, board->controller.i2c_high_ps);
    } else {
        set_up_repeated_start(board);
    }
    edge(board, LCDSIM_SDA, LCDSIM_LOW);
    lcdsim_advance(board, board->controller.i2c_high_ps);
    edge(board, board->i2c_clock, LCDSIM_LOW);
    log_if_unheard(&board->i2c.port, LCDSIM_TRAFFIC_START);
    TELL(board, .kind = LCDSIM_CALL_I2C_START, .began_ps = began_ps);
}

bool lcdsim_i2c_send(lcdsim_board *board, uint8_t byte)
{
    lcdsim_time began_ps = lcdsim_now(board);
    bool ack = !(i2c_nine_bits(board, (unsigned)byte << 1 | 1) & 1);

    log_if_unheard(&board->i2c.port, byte);
    TELL(board, .kind = LCDSIM_CALL_I2C_SEND, .began_ps = began_ps, .value = byte, .ack = ack);
    return ack;
}

uint8_t lcdsim_i2c_receive(lcdsim_board *board, bool ack)
{
    lcdsim_time began_ps = lcdsim_now(board);
    uint8_t byte = (uint8_t)(i2c_nine_bits(board, UINT8_MAX << 1 | !ack) >> 1);

    TELL(board, .kind = LCDSIM_CALL_I2C_RECEIVE, .began_ps = began_ps, .answer = byte, .ack = ack);
    return byte;
}

void lcdsim_i2c_stop(lcdsim_board *board)
{
    lcdsim_time began_ps = lcdsim_now(board);

    i2c_clock(board, false);
    edge(board, LCDSIM_SDA, LCDSIM_Z);
    lcdsim_advance(board, board->controller.i2c_high_ps); /* With a START's wait, this is tBUF. */
    TELL(board, .kind = LCDSIM_CALL_I2C_STOP, .began_ps = began_ps);
}

static bool is_address(lcdsim_board *board, uint8_t address)
{
    if (address > MAX_ADDRESS) {
        RAISE(&board->context, DIAG_API_MISUSE, MISUSE_ADDRESS,
              "%02Xh is not a 7-bit address, so nothing was sent. As an address byte it would mean "
              "%02Xh",
              address, address >> 1);
    }
    return address <= MAX_ADDRESS;
}

bool lcdsim_i2c_write(lcdsim_board *board, uint8_t address, const uint8_t *data, size_t size)
{
    if (!is_address(board, address)) {
        return false;
    }
    lcdsim_i2c_start(board);
    bool ack = lcdsim_i2c_send(board, (uint8_t)(address << 1));
    for (size_t i = 0; i < size && ack; i++) {
        ack = lcdsim_i2c_send(board, data[i]);
    }
    lcdsim_i2c_stop(board);
    return ack;
}

bool lcdsim_i2c_read(lcdsim_board *board, uint8_t address, uint8_t *data, size_t size)
{
    if (!is_address(board, address)) {
        return false;
    }
    lcdsim_i2c_start(board);
    bool ack = lcdsim_i2c_send(board, (uint8_t)(address << 1 | 1));
    for (size_t i = 0; i < size && ack; i++) {
        data[i] = lcdsim_i2c_receive(board, i + 1 < size);
    }
    if (ack && size == 0) {
        (void)lcdsim_i2c_receive(board, false); /* The chip is already sending, and may hold SDA. */
    }
    lcdsim_i2c_stop(board);
    return ack;
}

bool lcdsim_spi_set_rate(lcdsim_board *board, uint32_t hz)
{
    if (hz < 1 || hz > MAX_RATE_HZ) {
        return false;
    }
    TELL(board, .kind = LCDSIM_INPUT_SPI_RATE, .value = hz);
    board->controller.spi_half_ps = period_ps(2 * (uint64_t)hz);
    return true;
}

bool lcdsim_spi_set_mode(lcdsim_board *board, int mode)
{
    if (mode < 0 || mode > (SPI_CPOL | SPI_CPHA)) {
        return false;
    }
    TELL(board, .kind = LCDSIM_INPUT_SPI_MODE, .value = (uint32_t)mode);
    board->controller.spi_mode = mode;
    return true;
}

static void spi_clock(lcdsim_board *board, bool idle)
{
    bool idles_high = board->controller.spi_mode & SPI_CPOL;
    edge(board, LCDSIM_SCL, idle == idles_high ? LCDSIM_HIGH : LCDSIM_LOW);
}

/* `zero` and `one` are what the controller puts on SDIO for each bit. */
static uint8_t spi_eight_bits(lcdsim_board *board, uint8_t out, lcdsim_level zero, lcdsim_level one)
{
    bool late = board->controller.spi_mode & SPI_CPHA;
    unsigned in = 0;

    for (int bit = BYTE_BITS - 1; bit >= 0; bit--) {
        spi_clock(board, !late);
        edge(board, LCDSIM_SDIO, out >> bit & 1 ? one : zero);
        lcdsim_advance(board, board->controller.spi_half_ps);
        in = in << 1 | (board->spi.wire == LCDSIM_HIGH);
        spi_clock(board, late);
        lcdsim_advance(board, board->controller.spi_half_ps);
    }
    spi_clock(board, true);
    if (level_is_strong(one)) {
        edge(board, LCDSIM_SDIO, LCDSIM_Z); /* The chip may turn the line round at this edge. */
    }
    return (uint8_t)in;
}

void lcdsim_spi_select(lcdsim_board *board, bool selected)
{
    lcdsim_time began_ps = begin_transfer(board);

    if (selected) {
        spi_clock(board, true);
    }
    lcdsim_advance(board, board->controller.spi_half_ps);
    edge(board, LCDSIM_CE, selected ? LCDSIM_LOW : LCDSIM_HIGH);
    lcdsim_advance(board, board->controller.spi_half_ps);
    TELL(board, .kind = LCDSIM_CALL_SPI_SELECT, .began_ps = began_ps, .value = selected);
}

void lcdsim_spi_send(lcdsim_board *board, uint8_t byte)
{
    lcdsim_time began_ps = lcdsim_now(board);

    spi_eight_bits(board, byte, LCDSIM_LOW, LCDSIM_HIGH);
    log_if_unheard(&board->spi.port, byte);
    TELL(board, .kind = LCDSIM_CALL_SPI_SEND, .began_ps = began_ps, .value = byte);
}

uint8_t lcdsim_spi_receive(lcdsim_board *board)
{
    lcdsim_time began_ps = lcdsim_now(board);
    uint8_t answer = spi_eight_bits(board, 0, LCDSIM_Z, LCDSIM_Z);

    TELL(board, .kind = LCDSIM_CALL_SPI_RECEIVE, .began_ps = began_ps, .answer = answer);
    return answer;
}

uint8_t lcdsim_spi_exchange(lcdsim_board *board, uint8_t byte)
{
    lcdsim_time began_ps = lcdsim_now(board);
    uint8_t answer = spi_eight_bits(board, byte, LCDSIM_WEAK_LOW, LCDSIM_WEAK_HIGH);

    log_if_unheard(&board->spi.port, byte);
    TELL(board, .kind = LCDSIM_CALL_SPI_EXCHANGE, .began_ps = began_ps, .value = byte,
         .answer = answer);
    return answer;
}

void lcdsim_spi_transfer(lcdsim_board *board, const uint8_t *tx, size_t tx_size, uint8_t *rx,
                         size_t rx_size)
{
    lcdsim_spi_select(board, true);
    for (size_t i = 0; i < tx_size; i++) {
        lcdsim_spi_send(board, tx[i]);
    }
    for (size_t i = 0; i < rx_size; i++) {
        rx[i] = lcdsim_spi_receive(board);
    }
    lcdsim_spi_select(board, false);
}
