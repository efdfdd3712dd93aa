/* What lcdsim's own tools need from the model beyond the public API: events, the insides of a chip,
 * and the catalogue of chip types. This header is not installed and carries no promise. */
#ifndef MODEL_PROBE_H
#define MODEL_PROBE_H

#include <lcdsim/lcdsim.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    LCDSIM_MAX_CHIPS = 20,
    LCDSIM_MAX_COMS = 40,
    LCDSIM_MAX_SEGS = 101, /* Of one chip. */
    LCDSIM_MAX_LEVELS = 6,
    LCDSIM_MAX_DIAGS = 128,
    LCDSIM_PIN_COUNT = LCDSIM_SYNC + 1
};

/* ---- Events --------------------------------------------------------------------------------- */

enum lcdsim_watch {
    LCDSIM_WATCH_INPUTS = 1 << 0,
    LCDSIM_WATCH_WIRES = 1 << 1, /* This and the next make a long wait cost its length. */
    LCDSIM_WATCH_LEVELS = 1 << 2,
    LCDSIM_WATCH_BUS = 1 << 3,
    LCDSIM_WATCH_MEANINGS = 1 << 4, /* With the bus: fills in `meaning`. */
    LCDSIM_WATCH_DIAGS = 1 << 5,
    LCDSIM_WATCH_EDGES = 1 << 6 /* LCDSIM_INPUT_PIN for the bus controller's own edges. */
};

enum lcdsim_event_kind {
    /* Inputs: each call that changes the board, sent as it begins. */
    LCDSIM_INPUT_PIN,      /* pin, level; value: 1 for an edge of the bus controller */
    LCDSIM_INPUT_CLOCK,    /* value: mHz, 0 for off */
    LCDSIM_INPUT_VDD,      /* value: mV */
    LCDSIM_INPUT_VLCD,     /* value: mV */
    LCDSIM_INPUT_POWER,    /* value: 0 or 1 */
    LCDSIM_INPUT_SLIP,     /* chip, value: clocks */
    LCDSIM_INPUT_I2C_RATE, /* value: Hz */
    LCDSIM_INPUT_SPI_RATE, /* value: Hz */
    LCDSIM_INPUT_SPI_MODE, /* value */
    /* Inputs that take time: sent as they end, with began_ps. */
    LCDSIM_CALL_SETTLE,
    LCDSIM_CALL_I2C_START,
    LCDSIM_CALL_I2C_SEND,    /* value, ack */
    LCDSIM_CALL_I2C_RECEIVE, /* answer, ack */
    LCDSIM_CALL_I2C_STOP,
    LCDSIM_CALL_SPI_SELECT,   /* value: 1 for CE low */
    LCDSIM_CALL_SPI_SEND,     /* value */
    LCDSIM_CALL_SPI_RECEIVE,  /* answer */
    LCDSIM_CALL_SPI_EXCHANGE, /* value, answer */
    /* Wires and levels. */
    LCDSIM_WIRE,   /* pin, level: LCDSIM_Z when CLK or SDIO floats */
    LCDSIM_LEVELS, /* chip: its COM or SEG pins, or VLCD, may have moved */
    /* The bus as the chips decode it, whoever moved the pins. `spi` tells the two apart. */
    LCDSIM_BUS_START, /* START or CE low; value: 1 for a repeated START */
    LCDSIM_BUS_BYTE,  /* value (on the wire), first, read, ack, chip, answer, chip_ack, meaning */
    LCDSIM_BUS_STOP,  /* STOP or CE high */
    /* Diagnostics, repeats too. value: the index for lcdsim_diag_at(); first. */
    LCDSIM_DIAG
};

struct lcdsim_event {
    enum lcdsim_event_kind kind;
    lcdsim_time time_ps, began_ps;
    lcdsim_pin pin;
    lcdsim_level level;
    int chip; /* Of a byte: the first chip that the transfer addresses, or -1. */
    uint32_t value;
    uint32_t transfer;   /* Bus events: counts from 1, and a repeated START does not count. */
    uint8_t answer;      /* Of a byte that was read: what the chips put on the wire. */
    bool spi, first;     /* First: the address byte; or the first time of a diagnostic. */
    bool read, ack;      /* Ack: SDA was low in the ninth clock, */
    bool chip_ack;       /* and: one of the board's chips pulled it. */
    const char *meaning; /* "Display_ctrl_1: 1:4, 1/3 bias, display on"; never NULL. */
};

/* The observer may read the board through its const functions, and must not change it. There is
 * one per board; a snapshot has none, and restoring keeps the board's own. */
typedef void lcdsim_observer(void *user, const struct lcdsim_event *event);
void lcdsim_observe(lcdsim_board *board, unsigned watch, lcdsim_observer *observer, void *user);

/* ---- The board ------------------------------------------------------------------------------ */

const char *lcdsim_pin_name(lcdsim_pin pin); /* "scl", "sda", ... */
bool lcdsim_has_pin(const lcdsim_board *board, lcdsim_pin pin);
lcdsim_level lcdsim_wire_level(const lcdsim_board *board, lcdsim_pin pin); /* As in LCDSIM_WIRE. */

/* A time counts as broken only if it still is after adding this: a capture's sample period. */
void lcdsim_set_timing_slack(lcdsim_board *board, lcdsim_time slack_ps);

/* Noise on one chip's clock input: it alone sees this many more rising edges, at once. */
void lcdsim_slip(lcdsim_board *board, int chip, uint32_t clocks);

/* Raises a diagnostic that only a source can see. Each `variant`, 0 to 7, is listed on its own. */
void lcdsim_raise(lcdsim_board *board, const char *code, int variant, const char *message);
const char *lcdsim_diag_code(int index); /* Every code that exists; NULL past the last. */

/* The candidate that `word` is most likely a slip for, or NULL. The list ends with NULL. */
const char *lcdsim_suggest(const char *word, const char *const *candidates);

/* ---- Inside a chip -------------------------------------------------------------------------- */

struct lcdsim_scan {
    const uint8_t *com, *seg; /* Level codes now. The arrays live, and change, with the board. */
    int levels;               /* Codes run from 0 to levels - 1; */
    const double *ladder;     /* each is this fraction of VLCD. */
    uint32_t used_levels;     /* A bit for each code that the present mode uses. */
    int backplane_chip;       /* Whose COM pins face this chip's SEG pins. */
    bool driven;              /* False while off or blanked. */
    bool frame_inversion;
    int line, lines;          /* The backplane being scanned, or -1; and how many there are. */
    int slot, slots;          /* The place in the waveform period, and its length. */
    lcdsim_time next_slot_ps; /* LCDSIM_NEVER without a steady clock. */
    double clock_hz;          /* Of a steady clock, else 0. */
    double vth_off, vth_on;
};
struct lcdsim_scan lcdsim_scan(const lcdsim_board *board, int chip);

/* The line in which a COM pin is selected: in 1:2 drive, COM2 repeats line 0. */
int lcdsim_line_of(int nmux, int com);

struct lcdsim_field_info {
    const char *name;
    int bits, value;
    int undefined; /* A mask of the bits that nothing has set since power-on. */
};
bool lcdsim_field_at(const lcdsim_board *board, int chip, int index, struct lcdsim_field_info *out);

/* The RAM bit behind a crossing of the glass. */
struct lcdsim_cell {
    int chip, row, column; /* Chip is -1 if there is no such crossing. */
    bool on;               /* The chip means the element to be on, blanking aside. */
    bool undefined, connected;
    uint32_t transfer; /* The last one that wrote it, or 0. */
    char where[48];    /* "register 09h, bit 3" */
};
struct lcdsim_cell lcdsim_cell_at(const lcdsim_board *board, int com, int seg);

/* The RMS voltage of every crossing since the previous call, at vrms[com * stride + seg]. Returns
 * the time that this covers. From the first call on, a long wait costs its length. */
lcdsim_time lcdsim_expose(lcdsim_board *board, float *vrms, size_t stride);

double lcdsim_contrast(double vrms, double vth_off, double vth_on);

/* ---- The catalogue -------------------------------------------------------------------------- */

struct lcdsim_key {
    const char *name;
    const char *values; /* "i2c|spi"; the first is the default. */
    const char *help;
};

struct lcdsim_mode {
    int nmux, bias;
    double von, voff, d; /* The data sheet's. D is INFINITY in static drive. */
    const char *source;  /* "Table 12", "equations 3 to 5" */
};

/* Each list ends with an entry of zeros. */
struct lcdsim_type {
    const char *name, *summary;
    const char *sheet; /* "PCF8553 rev. 3" */
    int coms, segs;
    bool dot_matrix;
    bool line_inversion, frame_inversion; /* Which it can do. */
    bool clock_by_command;                /* Otherwise the key osc=ext selects the CLK pin. */
    const struct lcdsim_key *keys;
    const struct lcdsim_mode *modes;
    const double *frame_hz; /* On the internal oscillator; the first is the default. */
    const double *blink_hz;
    uint32_t vlcd_mv, vlcd_min_mv, vlcd_max_mv;
};
const struct lcdsim_type *lcdsim_type_at(int index); /* NULL past the last. */
const struct lcdsim_type *lcdsim_type_of(const lcdsim_board *board, int chip);
const char *lcdsim_key_value(const lcdsim_board *board, int chip, const char *key); /* Or NULL. */

/* ---- A driver for every chip: these send real transfers, through the bus controller --------- */

struct lcdsim_setup {
    bool on, frame_inversion, external_clock;
    int mode;       /* Index into `modes`; 0 is the mode after reset. */
    int frame_rate; /* Index into `frame_hz`. */
    int blink;      /* 0 for none, else 1 + an index into `blink_hz`. */
};
struct lcdsim_setup lcdsim_read_setup(const lcdsim_board *board, int chip);
void lcdsim_send_setup(lcdsim_board *board, int chip, const struct lcdsim_setup *setup);

/* Rewrites the one byte that holds a crossing of the glass. */
void lcdsim_send_pixel(lcdsim_board *board, int com, int seg, bool on);

/* Writes all that a chip shows in its present mode, from on[line * segs + seg]. */
void lcdsim_send_picture(lcdsim_board *board, int chip, const bool *on);

#ifdef __cplusplus
}
#endif

#endif
