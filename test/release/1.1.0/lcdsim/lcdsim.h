/* liblcdsim: NXP's LCD drivers, from their bus pins to the glass.
 *
 *                     +---------------- board ----------------+
 *      SCL  SDA  <--> |  chip 0 --- COM0.. SEG0.. --+         |
 *      CE  SDIO  <--> |  chip 1 --- COM0.. SEG0.. --+- glass  | --> RMS, DC and contrast
 *      RST CLK SYNC   |  ...                                  |     of every element
 *      VDD VLCD   --> +---------------------------------------+ --> diagnostics
 *
 *     lcdsim_board *board = lcdsim_create("pcf8553", NULL);
 *     lcdsim_i2c_write(board, 0x38, (const uint8_t[]){0x02, 0x01, 0x00, 0x01}, 4);
 *     lcdsim_settle(board);
 *     assert(lcdsim_element_at(board, 0, 0).lit && lcdsim_warnings(board) == 0);
 *     lcdsim_destroy(board);
 *
 * Not modelled: rise and fall times, output resistance and delay, and temperature. Nothing here
 * was compared with a real chip.
 *
 * Boards share nothing, so each may live in its own thread. Only lcdsim_create() and
 * lcdsim_snapshot() allocate. A chip, COM or SEG number out of range reads as zeros, unless the
 * function says otherwise. Any other impossible argument makes a function return false or, if that
 * would not tell you, raises the warning api-misuse.
 */
#ifndef LCDSIM_LCDSIM_H
#define LCDSIM_LCDSIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

#define LCDSIM_VERSION "1.1.0"

/* ---- The board ------------------------------------------------------------------------------ */

typedef struct lcdsim_board lcdsim_board;

typedef struct lcdsim_error {
    char message[256];
} lcdsim_error;

/* `chips` names each chip with its keys: "pcf8553 bus=spi", or "pcf85162; pcf85162 a=1 osc=ext".
 * The board starts at time 0, with its supplies up and power-on reset over. On failure the result
 * is NULL and `error`, if given, says why. */
lcdsim_board *lcdsim_create(const char *chips, lcdsim_error *error);
void lcdsim_destroy(lcdsim_board *board);

/* A snapshot is a whole board of its own (NULL without memory): run it, restore from it, destroy
 * it. Restoring fails if the two boards do not have the same number of chips. */
lcdsim_board *lcdsim_snapshot(const lcdsim_board *board);
bool lcdsim_restore(lcdsim_board *board, const lcdsim_board *snapshot);

/* ---- Time, in picoseconds ------------------------------------------------------------------- */

typedef uint64_t lcdsim_time;

#define LCDSIM_NS UINT64_C(1000)
#define LCDSIM_US (1000 * LCDSIM_NS)
#define LCDSIM_MS (1000 * LCDSIM_US)
#define LCDSIM_S (1000 * LCDSIM_MS)
#define LCDSIM_TIME_MAX (LCDSIM_S * 3600 * 24 * 100) /* Time stops after 100 days. */
#define LCDSIM_NEVER UINT64_MAX

lcdsim_time lcdsim_now(const lcdsim_board *board);

/* Time never goes back. LCDSIM_NEVER is no time: it passes none, and raises api-misuse. */
void lcdsim_advance(lcdsim_board *board, lcdsim_time duration_ps);
void lcdsim_advance_to(lcdsim_board *board, lcdsim_time time_ps);

/* No wire, COM or SEG moves by itself before this time, which may be LCDSIM_NEVER. */
lcdsim_time lcdsim_next_event(const lcdsim_board *board);

/* Lets time pass until a whole waveform period has been measured since the last change. */
void lcdsim_settle(lcdsim_board *board);

/* Settles, then raises the diagnostics that only the end of a run can show. The run may go on. */
void lcdsim_finish(lcdsim_board *board);

/* ---- Pins, clock and supplies --------------------------------------------------------------- */

typedef enum lcdsim_pin {
    LCDSIM_SCL,
    LCDSIM_SDA,
    LCDSIM_CE,
    LCDSIM_SDIO,
    LCDSIM_RST,
    LCDSIM_CLK,
    LCDSIM_SYNC,
    LCDSIM_SCL2 /* The I2C clock of the devices, if all chips use SCL for SPI. */
} lcdsim_pin;

typedef enum lcdsim_level {
    LCDSIM_LOW,
    LCDSIM_HIGH,
    LCDSIM_Z,
    LCDSIM_WEAK_LOW, /* Through a resistor: a chip that drives the wire wins. */
    LCDSIM_WEAK_HIGH
} lcdsim_level;

/* What the outside world puts on a wire. SDA and SYNC are open-drain: high only lets go. */
void lcdsim_drive(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level);

/* lcdsim_advance_to(), then lcdsim_drive(): the quickest way to play a list of timed edges. */
void lcdsim_drive_at(lcdsim_board *board, lcdsim_time time_ps, lcdsim_pin pin, lcdsim_level level);

/* The level on a wire, and what one chip adds to it: LCDSIM_LOW, LCDSIM_HIGH or else LCDSIM_Z. */
bool lcdsim_sense(const lcdsim_board *board, lcdsim_pin pin);
lcdsim_level lcdsim_output(const lcdsim_board *board, int chip, lcdsim_pin pin);

/* A square wave on CLK, from 0.1 Hz to 4 MHz; 0 takes it away. False if out of range. */
bool lcdsim_set_clock(lcdsim_board *board, double hz);

/* VLCD is the voltage across the glass. Power switches both supplies at once. */
void lcdsim_set_vdd(lcdsim_board *board, uint32_t vdd_mv);
void lcdsim_set_vlcd(lcdsim_board *board, uint32_t vlcd_mv);
void lcdsim_set_power(lcdsim_board *board, bool on);

/* ---- A bus controller: each call moves the pins, edge by edge, and takes bus time ----------- */

/* From 1 Hz to 500 MHz; false if out of range. I2C starts at the highest rate that all chips
 * allow, 400 kHz or 100 kHz, and SCL is low for 55 % of a period. SPI starts at 1 MHz in mode 0,
 * with equal halves. */
bool lcdsim_i2c_set_rate(lcdsim_board *board, uint32_t hz);
bool lcdsim_spi_set_rate(lcdsim_board *board, uint32_t hz);
bool lcdsim_spi_set_mode(lcdsim_board *board, int mode);

/* Whole transfers to a 7-bit address. They stop at the first NACK, and then return false. */
bool lcdsim_i2c_write(lcdsim_board *board, uint8_t address, const uint8_t *data, size_t size);
bool lcdsim_i2c_read(lcdsim_board *board, uint8_t address, uint8_t *data, size_t size);

void lcdsim_i2c_start(lcdsim_board *board);              /* Also a repeated START. */
bool lcdsim_i2c_send(lcdsim_board *board, uint8_t byte); /* True if acknowledged. */
uint8_t lcdsim_i2c_receive(lcdsim_board *board, bool ack);
void lcdsim_i2c_stop(lcdsim_board *board);

/* One CE-low frame: `tx_size` bytes out, then `rx_size` bytes in. */
void lcdsim_spi_transfer(lcdsim_board *board, const uint8_t *tx, size_t tx_size, uint8_t *rx,
                         size_t rx_size);

void lcdsim_spi_select(lcdsim_board *board, bool selected); /* Selected is CE low. */
void lcdsim_spi_send(lcdsim_board *board, uint8_t byte);
uint8_t lcdsim_spi_receive(lcdsim_board *board);

/* A four-wire controller, with MISO on SDIO and MOSI on it through a resistor. */
uint8_t lcdsim_spi_exchange(lcdsim_board *board, uint8_t byte);

/* ---- The chips ------------------------------------------------------------------------------ */

typedef struct lcdsim_chip_info {
    const char *type;
    int coms, segs;  /* Output pins. */
    int first_seg;   /* The number of its SEG0 on the glass. */
    int address;     /* 7 bits; -1 on SPI. */
    int pointer;     /* Address pointer, data pointer or X. */
    int nmux;        /* 1 is static drive. */
    int bias;        /* 2 is 1/2 and 3 is 1/3; 1 is static drive; 0 is neither. */
    double frame_hz; /* 0 when nothing is driven. */
    double vlcd;     /* Volts. */
} lcdsim_chip_info;

int lcdsim_chip_count(const lcdsim_board *board);
lcdsim_chip_info lcdsim_chip(const lcdsim_board *board, int chip);

/* What the chip holds, seen with no bus traffic; -1 if it has no such thing. Fields have the data
 * sheet's names: "DE", "MUX", "BF". A chip without power holds zeros. */
int lcdsim_register(const lcdsim_board *board, int chip, int address);
int lcdsim_field(const lcdsim_board *board, int chip, const char *name);
int lcdsim_ram_bit(const lcdsim_board *board, int chip, int row, int column);

/* The voltage on an output pin now, above the lower end of the LCD supply. */
double lcdsim_com_volts(const lcdsim_board *board, int chip, int com);
double lcdsim_seg_volts(const lcdsim_board *board, int chip, int seg);

/* ---- Other parts on the I2C wires. They have a supply of their own -------------------------- */

/* A built-in one: "ds3231 time=2026-03-01T12:34:56", or "regs@48 00=1980". Up to 12 devices fit. */
bool lcdsim_add_device(lcdsim_board *board, const char *device, lcdsim_error *error);

/* Its registers, with no bus traffic. False, or -1, if there is no such device or register. */
bool lcdsim_set_device_register(lcdsim_board *board, uint8_t address, int reg, uint8_t value);
int lcdsim_device_register(const lcdsim_board *board, uint8_t address, int reg);

/* One of your own. A function left NULL acknowledges, or reads FFh. They may read the board, and
 * must not change it. A snapshot calls the same functions with the same `user`. */
typedef struct lcdsim_device {
    uint8_t address;
    void *user;
    bool (*start)(void *user, bool read);    /* True acknowledges the address, */
    bool (*write)(void *user, uint8_t byte); /* or the byte. */
    uint8_t (*read)(void *user);
    void (*stop)(void *user);
} lcdsim_device;

bool lcdsim_add_own_device(lcdsim_board *board, const lcdsim_device *device);

/* ---- The glass: its SEG numbers run on from chip to chip ------------------------------------ */

/* Zero means the default: the chip's own thresholds, and any multiplex or bias. */
typedef struct lcdsim_glass {
    double vth_off, vth_on; /* Volts RMS for 10 % and 90 % contrast. */
    int nmux, bias;         /* What the glass is made for, as in lcdsim_chip_info. */
} lcdsim_glass;

/* False, and no change, unless 0 < Vth(off) < Vth(on) results for every chip, and the multiplex
 * and the bias are ones that a glass can have. */
bool lcdsim_set_glass(lcdsim_board *board, const lcdsim_glass *glass);

/* Says that the glass has an element here; diagnostics ignore the other crossings. Before the
 * first call every crossing has one. False if there is no such crossing. */
bool lcdsim_connect(lcdsim_board *board, int com, int seg);

typedef struct lcdsim_element {
    double vrms, vdc; /* Volts, SEG minus COM, over the last whole waveform period. */
    double contrast;  /* 0 to 1. */
    bool lit;         /* At or above the midpoint of the thresholds. */
} lcdsim_element;

/* Call lcdsim_settle() first, to see the effect of the last transfer. */
lcdsim_element lcdsim_element_at(const lcdsim_board *board, int com, int seg);

/* The capacitance of the whole glass, which its elements share equally. The default is 0. */
void lcdsim_set_load(lcdsim_board *board, uint32_t load_pf);

/* Typical values at 25 C, in microamps. Each is NAN where the data sheet gives no basis. */
typedef struct lcdsim_currents {
    double idd_ua, idd_lcd_ua; /* From VDD and VLCD, over the last whole waveform period. */
    double mean_ua;            /* Their sum, averaged since time 0. */
} lcdsim_currents;

/* Call lcdsim_settle() first, as for an element. */
lcdsim_currents lcdsim_current(const lcdsim_board *board, int chip);

/* ---- Diagnostics ---------------------------------------------------------------------------- */

#define LCDSIM_DIAG_ADDRESS_CLASH "address-clash"
#define LCDSIM_DIAG_API_MISUSE "api-misuse"
#define LCDSIM_DIAG_BAD_ADDRESS "bad-address"
#define LCDSIM_DIAG_BAD_COMMAND "bad-command"
#define LCDSIM_DIAG_BAD_RESET_VALUE "bad-reset-value"
#define LCDSIM_DIAG_BUS_STUCK "bus-stuck"
#define LCDSIM_DIAG_BUS_TIMING "bus-timing"
#define LCDSIM_DIAG_CAPTURE_MISMATCH "capture-mismatch"
#define LCDSIM_DIAG_CLOCK_GATED "clock-gated"
#define LCDSIM_DIAG_CONTENTION "contention"
#define LCDSIM_DIAG_DC_STRESS "dc-stress"
#define LCDSIM_DIAG_FLICKER "flicker"
#define LCDSIM_DIAG_FLOATING_INPUT "floating-input"
#define LCDSIM_DIAG_GHOSTING "ghosting"
#define LCDSIM_DIAG_GUESSED_REGISTER "guessed-register"
#define LCDSIM_DIAG_IN_RESET "in-reset"
#define LCDSIM_DIAG_LOW_CONTRAST "low-contrast"
#define LCDSIM_DIAG_NEVER_ENABLED "never-enabled"
#define LCDSIM_DIAG_NOT_MODELLED "not-modelled"
#define LCDSIM_DIAG_NOT_RESET "not-reset"
#define LCDSIM_DIAG_NO_CLOCK "no-clock"
#define LCDSIM_DIAG_NO_DEVICE "no-device"
#define LCDSIM_DIAG_NO_TRAFFIC "no-traffic"
#define LCDSIM_DIAG_OUT_OF_SYNC "out-of-sync"
#define LCDSIM_DIAG_PANEL_MISMATCH "panel-mismatch"
#define LCDSIM_DIAG_PARTIAL_BYTE "partial-byte"
#define LCDSIM_DIAG_PAST_END "past-end"
#define LCDSIM_DIAG_POWER_SEQUENCE "power-sequence"
#define LCDSIM_DIAG_RESERVED_BITS "reserved-bits"
#define LCDSIM_DIAG_RESET_PULSE "reset-pulse"
#define LCDSIM_DIAG_SUBADDRESS "subaddress"
#define LCDSIM_DIAG_SUPPLY_RANGE "supply-range"
#define LCDSIM_DIAG_TRUNCATED "truncated"
#define LCDSIM_DIAG_UNDEFINED_SHOWN "undefined-shown"
#define LCDSIM_DIAG_WRONG_CHIP "wrong-chip"

typedef struct lcdsim_diag {
    const char *code;    /* One of the above. */
    const char *message; /* Of the first time. Valid for as long as it is in the list. */
    bool warning;        /* Otherwise a note. */
    uint64_t count;
    lcdsim_time time_ps; /* Of the first time. */
} lcdsim_diag;

/* Check with these two. They count what has been raised so far, and also what lcdsim_settle()
 * would raise now. They find that on a copy: no time passes, and the run does not change. */
uint64_t lcdsim_raised(lcdsim_board *board, const char *code); /* How often. */
int lcdsim_warnings(lcdsim_board *board);                      /* How many different ones. */

/* The list, in the order in which they were first raised. After one of the two calls above, and
 * until the board next changes, it also has the entries and repeats that the call saw coming. */
int lcdsim_diag_count(const lcdsim_board *board);
lcdsim_diag lcdsim_diag_at(const lcdsim_board *board, int index);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
