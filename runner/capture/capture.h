/* A logic analyser's capture, of any format, as a stream of events in constant memory:
 *
 *     file -> format (VCD, .sr, text_capture.h) -> batches -> edges.c or rows.c -> board
 *
 * Open it, give its channels their roles, start it, and fill batch after batch. Only sigrok.c
 * and main.c need more than ISO C. */
#ifndef RUNNER_CAPTURE_CAPTURE_H
#define RUNNER_CAPTURE_CAPTURE_H

#include "runner/text/input_limits.h"
#include "runner/text/reader.h"
#include "runner/text/strings.h"

/* What a channel can be. The first are the board's pins, in the order of lcdsim_pin. */
enum channel_role {
    ROLE_SCL,
    ROLE_SDA,
    ROLE_CE,
    ROLE_SDIO,
    ROLE_RST,
    ROLE_CLK,
    ROLE_SYNC,
    ROLE_MOSI,
    ROLE_MISO,
    ROLE_COUNT
};

enum {
    HIGH_SCL = 1 << ROLE_SCL,
    HIGH_SDA = 1 << ROLE_SDA,
    HIGH_CE = 1 << ROLE_CE,
    HIGH_SDIO = 1 << ROLE_SDIO,
    HIGH_RST = 1 << ROLE_RST,
    HIGH_CLK = 1 << ROLE_CLK,
    HIGH_SYNC = 1 << ROLE_SYNC,
    HIGH_MOSI = 1 << ROLE_MOSI,
    HIGH_MISO = 1 << ROLE_MISO,
    DATA_IN = HIGH_SDIO | HIGH_MOSI,
    /* These are high when nothing drives them, and when they were not captured. */
    PULLED_UP = HIGH_SCL | HIGH_SDA | HIGH_CE | HIGH_RST | HIGH_SYNC
};

enum { BUS_I2C = 1, BUS_SPI = 2, UNKNOWN = -1, BATCH_EVENTS = 4096 };
enum { BYTE_BITS = 8, I2C_BYTE_CLOCKS = 9 };

struct channel {
    char *name;     /* With its scopes: "tb.dut.scl". */
    size_t leaf;    /* Where its own name starts. */
    int depth;      /* How many scopes it is in. */
    int wire;       /* The format's own number. Channels with the same one are the same signal. */
    unsigned roles; /* A HIGH_ bit for each that it has. */
};

enum row_kind { ROW_BEGIN, ROW_ADDRESS, ROW_BYTE, ROW_CUT /* Bytes are missing. */, ROW_END };

/* A row of an analyser's table. Whatever it does not say is UNKNOWN. */
struct table_row {
    enum row_kind kind;
    unsigned bus;
    int address, read, ack, value, miso;
    long packet;
};

struct capture_event {
    lcdsim_time time_ps;
    uint64_t place; /* A line, or the number of a sample. */
    union {
        unsigned levels; /* HIGH_ bits: the first sample, then each that differs from the last. */
        struct table_row row;
    };
};

struct event_batch {
    int count;
    struct capture_event events[BATCH_EVENTS];
};

struct capture;

struct capture_format {
    bool (*start)(struct capture *capture, struct error *error); /* Or NULL. */
    /* Adds to the batch. It may stop at any point, so that the caller stays responsive. */
    bool (*fill)(struct capture *capture, struct event_batch *batch, struct error *error);
    void (*close)(void *state);
};

struct capture {
    const char *name;
    struct reader *reader; /* NULL for a .sr file. */
    const struct capture_format *format;
    void *state; /* The format's own. */

    struct channel *channels;
    int channel_count;
    size_t name_bytes;
    unsigned roles;        /* All that the channels have; */
    int wires[ROLE_COUNT]; /* and the wire of each. */

    unsigned decoded;  /* The buses of an analyser's table; 0 for a capture of levels. */
    bool unframed;     /* The table has only bytes, and no rows for START, STOP or CE. */
    bool may_be_8_bit; /* Its addresses may include the R/W bit. */
    bool is_design;    /* It may be the dump of a design, whose clk and rst are not the chip's. */
    bool is_exact;     /* A simulator wrote it, so its times are good to `resolution_ps`. */
    bool in_volts;     /* Some channel that has a role is. */
    bool has_samples;  /* Decoded text has their numbers. */
    lcdsim_time resolution_ps;
    lcdsim_time edge_ps; /* For volts: the longest that SCL has taken to rise. */
    double sample_hz; /* 0 if the file does not say; set it before starting to overrule the file. */
    uint32_t threshold_mv;  /* For volts; 0 takes it from the signal. Set it before starting. */
    char notes[ERROR_SIZE]; /* What was assumed, a line each; the player prints and clears them. */

    bool ended;
    lcdsim_time end_ps; /* The latest time in the file so far. */
    double progress;    /* From 0 to 1, or negative. */

    unsigned last_levels;
    bool has_levels;
};

/* A file, or a capture in memory. Its first bytes tell the format. */
struct capture_file {
    const char *path; /* "-" is standard input. It must outlive the capture. */
    const void *data; /* The first bytes, as many as can be read twice; */
    size_t size;
    bool in_memory; /* or all of them, and `path` is only a name. */
};

/* These read the header into a zeroed capture, which must be closed even if they fail. */
bool capture_open(struct capture *capture, const struct capture_file *file, struct error *error);
bool capture_open_text(struct capture *capture, const struct capture_file *file,
                       struct error *error);
void capture_close(struct capture *capture);

bool capture_start(struct capture *capture, struct error *error);

/* Adds events to the batch, perhaps none: call it until `ended`. */
bool capture_fill(struct capture *capture, struct event_batch *batch, struct error *error);

/* ---- For the formats ------------------------------------------------------------------------ */

enum { LINES_PER_FILL = 4096 };

/* A format's opener sets `format` and `state` first, so that a failure is cleaned up. */
bool vcd_open(struct capture *capture, struct error *error);

bool capture_file_begins(const struct capture_file *file, const char *magic);

/* `scope` is empty or ends with a dot. The error is a bare cause. */
bool capture_add_channel(struct capture *capture, const char *scope, const char *name, int wire,
                         struct error *error);

/* Adds a sample, unless it is the same as the last. The batch must have room. */
static inline void capture_add_levels(struct capture *capture, struct event_batch *batch,
                                      lcdsim_time time_ps, uint64_t place, unsigned levels)
{
    if (levels != capture->last_levels || !capture->has_levels) {
        struct capture_event *event = &batch->events[batch->count++];
        event->time_ps = time_ps;
        event->place = place;
        event->levels = capture->last_levels = levels;
        capture->has_levels = true;
    }
}

/* Tells the user of something that the file left open. */
PRINTF_LIKE(2) void capture_note(struct capture *capture, const char *format, ...);

/* Says that the capture is too long, as a bare cause. Returns false. */
bool capture_too_long(struct error *error);

#endif
