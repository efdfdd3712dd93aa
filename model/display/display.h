/* A display: the chips that share one set of backplanes, and their glass. It steps their drives
 * together, feeds the pin levels to the meters, and divides time into waveform periods. */
#ifndef MODEL_DISPLAY_DISPLAY_H
#define MODEL_DISPLAY_DISPLAY_H

#include "model/display/site.h"

#define DC_STRESS_PS LCDSIM_S

/* How long a chip may go without a clock edge before its clock counts as lost. */
#define CLOCK_PATIENCE_PS (100 * LCDSIM_MS)

/* An element that has had DC of one sign in every period since some time. */
struct dc_watch {
    lcdsim_time measured_ps; /* 0 while there is no such element. */
    int site, com, seg;
    bool negative;
};

/* One blink cycle that is being run through, to learn its charge before the next are skipped. It
 * is all zeros again before the wait ends. */
struct lap {
    int64_t end_rise;               /* A count of the first chip's clock; 0 if there is no lap. */
    double drawn[LCDSIM_MAX_CHIPS]; /* By each site, when it began. */
};

struct display {
    struct context *context;
    int count;
    struct site *sites[LCDSIM_MAX_CHIPS]; /* The first one has the backplanes. */
    bool own_clock;    /* Its CLK wire is not the board's: its first chip drives it. */
    bool exposing;     /* For lcdsim_expose(). */
    double element_pf; /* The capacitance of each element; 0 if no load is given. */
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
    struct lap lap;

    lcdsim_time changed_ps, written_ps; /* For lcdsim_activity(). */

    /* Without a steady clock. */
    bool clock_floats;        /* Nothing drives the CLK wire. */
    bool frozen;              /* The scan stands still: the elements show the standing levels. */
    bool hand_clocked;        /* Edges are arriving one by one. */
    lcdsim_time clock_due_ps; /* With no edge by then, the clock is lost. */

    /* The SYNC wire between its chips. */
    bool sync_low;
    bool sync_on_pin; /* It is the board's SYNC pin, */
    bool sync_pulled; /* which the outside is pulling low. */
    bool sync_let_go; /* The outside has let go, and no chip has pulled since: one may be pulled. */
    bool slipping;    /* A burst of clock noise is too fast for SYNC to follow. */

    /* For the checks. */
    uint64_t reported; /* A bit for each code since the last change of settings. */
    bool hold_checked; /* The standing levels have been checked for DC. */
    struct dc_watch dc;
    lcdsim_time jumped_ps; /* When SYNC last pulled a chip. */
    lcdsim_time rose_by_hand_ps;
    int64_t sync_excused_until; /* A count of the first chip's clock. */
};

static inline struct chip *lead_chip(const struct display *display)
{
    return &display->sites[0]->chip;
}

static inline struct electrodes display_electrodes(const struct display *display, int member)
{
    const struct chip *lead = lead_chip(display);
    const struct chip *chip = &display->sites[member]->chip;

    return (struct electrodes){.coms = lead->in.outputs.coms,
                               .segs = chip->in.outputs.segs,
                               .com = lead->drive.com,
                               .seg = chip->drive.seg,
                               .volts = display->sites[member]->pane.volts};
}

/* Plans, supplies or the glass have changed. */
void display_replan(struct display *display);

/* The clock input has changed: by a single edge from outside, or to another source. */
void display_reclock(struct display *display, bool rose_by_hand);

/* What is on the glass is about to change. */
void display_disturb(struct display *display);

/* Gives SYNC its level, and lets the chips hear it. */
void display_resolve_sync(struct display *display);

/* The first of three kinds of event. */
lcdsim_time display_next_event(const struct display *display);

/* 1. When no level has moved for DC_STRESS_PS. */
lcdsim_time display_hold_due(const struct display *display);

/* 2. At `clock_due_ps`. */
void display_lose_clock(struct display *display);

/* 3. At `next_step_ps`, these two in turn. The first is true if it ended a period. The second
 * returns the sites that SYNC pulled, and may skip whole periods, but not beyond `horizon_ps`. */
bool display_end_slot(struct display *display);
uint32_t display_step(struct display *display, lcdsim_time horizon_ps);

bool display_is_at_rest(const struct display *display); /* Waiting for it is of no use. */

/* When to look again for the display to have settled; LCDSIM_NEVER if it is at rest. */
lcdsim_time display_await(struct display *display);

void display_end_dc_watch(struct display *display);
void display_expose(struct display *display);

/* In skip.c, for display_step(). */
void display_skip(struct display *display, lcdsim_time horizon_ps);

#endif
