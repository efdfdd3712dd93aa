/* The board: wires, supplies and time, around the bus targets, the chips and the glass.
 *
 * It is one block of memory, with the chips and their sockets behind this struct, so that a
 * snapshot is a copy. Only board_link() puts pointers into the block. */
#ifndef MODEL_BOARD_BOARD_H
#define MODEL_BOARD_BOARD_H

#include "model/board/display.h"
#include "model/bus/i2c_target.h"
#include "model/bus/spi_target.h"

#define DC_STRESS_PS LCDSIM_S

enum { FLICKER_RATE, FLICKER_REDRAW, FLICKER_SWITCHED };

/* What the board keeps for each chip. */
struct socket {
    int display, first_seg;
    uint32_t vlcd_mv;       /* While the power is on. */
    unsigned supply_faults; /* Those that have been reported, and still hold. */
    bool on, ever_on, ever_written, shows_undefined;
    uint32_t redrawn_by; /* The last transfer that counted as a redraw. */
    int undefined_at;    /* While this bit of RAM is undefined, the glass still shows one. */
    lcdsim_time switched_ps, undefined_due_ps;
    struct pane pane;
};

struct clk_wire {
    struct wave generator; /* Of lcdsim_set_clock(). */
    struct wave wave;      /* On the wire. */
    bool floating, contention;
    lcdsim_level shown;           /* As the observer last heard. */
    lcdsim_time rose_ps, fell_ps; /* Of edges made one by one. */
};

struct controller {
    lcdsim_time i2c_low_ps, i2c_high_ps, spi_half_ps;
    int spi_mode;
};

struct lcdsim_board {
    lcdsim_time next_ps; /* Of the first event that is not an edge in the I2C filter. */
    struct i2c_target i2c;
    struct spi_target spi;
    lcdsim_level outside[LCDSIM_PIN_COUNT];
    bool scl, ce, rst, sync;
    bool spi_may_cut;
    bool slipping; /* A burst of clock noise is too fast for SYNC to follow. */
    bool sda_was_low, sdio_contention;
    lcdsim_time rst_fell_ps, sync_fell_ps;
    lcdsim_time slack_ps;
    struct clk_wire clk;
    struct controller controller;

    bool power;
    uint32_t vdd_mv; /* While the power is on. */

    /* Two calls at one instant are simultaneous, so a state between them is no fault. Supplies and
     * SDIO are judged when time moves on, or when someone asks for the diagnostics. */
    lcdsim_time judge_ps;
    lcdsim_time looked_ps; /* When the last settling ended. */

    lcdsim_glass glass;
    bool has_panel, exposing, finished;
    int chip_count, display_count;
    struct chip *chips;
    struct socket *sockets;
    struct display displays[LCDSIM_MAX_CHIPS];
    struct journal journal;
};

static inline struct chip *member_chip(lcdsim_board *board, const struct display *display, int i)
{
    return &board->chips[display->members[i]];
}

static inline struct pane *member_pane(lcdsim_board *board, const struct display *display, int i)
{
    return &board->sockets[display->members[i]].pane;
}

static inline bool has_chip(const lcdsim_board *board, int chip)
{
    return chip >= 0 && chip < board->chip_count;
}

static inline uint32_t socket_vlcd_mv(const lcdsim_board *board, int chip)
{
    return board->power ? board->sockets[chip].vlcd_mv : 0;
}

static inline bool board_is_idle_until(const lcdsim_board *board, lcdsim_time time_ps)
{
    return time_ps < board->next_ps && time_ps < board->i2c.due_ps;
}

static inline double volts(uint32_t millivolts)
{
    return millivolts / 1000.0;
}

/* spec.c */
struct chip_spec {
    const struct chip_type *type;
    uint8_t key[CHIP_MAX_KEYS];
};
int spec_parse(const char *text, struct chip_spec *specs, lcdsim_error *error); /* 0 on failure. */

/* board.c */
size_t board_size(int chip_count);
int board_chip_at(const lcdsim_board *board, int com, int seg); /* Of a crossing, or -1. */

/* events.c */
void board_replan(lcdsim_board *board, bool everything);
void board_take_news(lcdsim_board *board, struct port *port);
void board_run_due(lcdsim_board *board);
void board_judge_soon(lcdsim_board *board);
void board_judge(lcdsim_board *board);

/* short_cut.c */
void pins_drive(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level); /* By the controller. */
void pins_reset_short_cut(lcdsim_board *board);

/* pins.c */
void pins_take_level(lcdsim_board *board, lcdsim_pin pin, lcdsim_level level, unsigned watch);
void pins_drop_held_chips(lcdsim_board *board);
void pins_judge_sdio(lcdsim_board *board);
void sync_resolve(lcdsim_board *board);

/* clk_wire.c */
uint32_t clk_resolve(lcdsim_board *board); /* Returns the displays that got another source. */
void clk_drive(lcdsim_board *board);
void clk_review(lcdsim_board *board, const struct display *display);
void clk_announce(lcdsim_board *board);
lcdsim_level clk_level(const lcdsim_board *board);

/* diagnostics.c */
void board_raise_held_back(lcdsim_board *board);

/* supply.c */
void supply_judge(lcdsim_board *board);

/* skip.c */
void skip_periods(lcdsim_board *board, struct display *display, lcdsim_time horizon_ps);

/* review.c */
void review_period(lcdsim_board *board, struct display *display);
void review_standing_levels(lcdsim_board *board, struct display *display);
void review_lost_clock(lcdsim_board *board, struct display *display);
void review_sync_jump(lcdsim_board *board, struct display *display, const struct chip *chip);

/* contents.c */
void contents_replanned(lcdsim_board *board, int index);
void contents_written(lcdsim_board *board, int index);
void contents_report_undefined(lcdsim_board *board, int index);
void contents_finish(lcdsim_board *board);

#endif
