/* A display: the chips that share one set of backplanes, and their glass. It steps their drives
 * together, feeds the pin levels to the meters, and divides time into waveform periods. */
#ifndef MODEL_BOARD_DISPLAY_H
#define MODEL_BOARD_DISPLAY_H

#include "model/chip/chip.h"
#include "model/glass/pane.h"

struct display {
    int count;
    int members[LCDSIM_MAX_CHIPS]; /* The first one has the backplanes. */
    lcdsim_time next_step_ps;
    lcdsim_time measured_ps, exposed_ps; /* The meters are up to date to these times. */

    /* The period in progress: so many lines of the first chip, from any line on. */
    int lines_left; /* 0 while none is open. */
    int frames;
    lcdsim_time opened_ps;
    bool clean;   /* Nothing has changed in it. */
    bool restart; /* Someone is waiting for a clean one: do not finish a spoilt one first. */

    bool settled;         /* The last period was clean, and nothing has changed since. */
    int64_t quiet_frames; /* Since anything changed, blinking aside. */
    double frame_hz;      /* As the last period measured it. */

    /* Without a steady clock. */
    bool frozen;              /* The scan stands still: the elements show the standing levels. */
    bool hand_clocked;        /* Edges are arriving one by one. */
    lcdsim_time clock_due_ps; /* With no edge by then, the clock is lost. */

    /* For diagnostics. */
    uint32_t reported; /* A bit for each code since the last change of settings. */
    bool hold_checked; /* The standing levels have been checked for DC. */
    lcdsim_time dc_since_ps;
    int64_t sync_excused_until; /* A count of the first chip's clock. */
};

/* Plans, supplies or the glass have changed. */
void display_replan(lcdsim_board *board, struct display *display);

/* The clock input has changed: by a single edge from outside, or to another source. */
void display_reclock(lcdsim_board *board, struct display *display, bool rose_by_hand);

/* What is on the glass is about to change. */
void display_disturb(lcdsim_board *board, struct display *display);

lcdsim_time display_next_event(const struct display *display);

/* Handles what is due now. It may also skip whole periods, but not beyond `horizon_ps`. */
void display_run(lcdsim_board *board, struct display *display, lcdsim_time horizon_ps);

/* When to look again for the display to have settled; LCDSIM_NEVER if waiting is of no use. */
lcdsim_time display_await(lcdsim_board *board, struct display *display);

void display_find_next_step(lcdsim_board *board, struct display *display);
void display_expose(lcdsim_board *board, struct display *display);

#endif
