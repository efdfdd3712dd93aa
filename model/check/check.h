/* The checks. They read a display or a site, raise diagnostics, and change only their own notes. */
#ifndef MODEL_CHECK_CHECK_H
#define MODEL_CHECK_CHECK_H

#include "model/display/display.h"

enum { FLICKER_RATE, FLICKER_REDRAW, FLICKER_SWITCHED };

_Static_assert(DIAG_CODE_COUNT <= 64, "`reported` has a bit for each code");

static inline bool was_reported(const struct display *display, enum diag_code code)
{
    return (display->reported >> code & 1) != 0;
}

/* Each fault of the glass is raised once for one set of settings, however many periods that lasts.
 */
static inline bool is_news(struct display *display, enum diag_code code)
{
    bool news = !was_reported(display, code);
    display->reported |= UINT64_C(1) << code;
    return news;
}

static inline bool has_two_clocks(const struct display *display)
{
    for (int i = 1; i < display->count; i++) {
        if (!wave_equal(&display->sites[i]->chip.in.clock.wave,
                        &lead_chip(display)->in.clock.wave)) {
            return true;
        }
    }
    return false;
}

/* What the chip's data sheet calls the voltage across the glass. */
static inline const char *vlcd_name(const struct site *site)
{
    return site->chip.device.sheet->supply.vlcd_below_vdd ? "VDD - VLCD" : "VLCD";
}

/* check_glass.c */
void check_period(struct display *display); /* A clean one has ended. */
void check_sync_jumps(struct display *display, uint32_t sites);

/* check_dc.c */
void check_period_dc(struct display *display); /* A period has ended, clean or not. */
void check_standing_dc(struct display *display);
void check_lasting_dc(struct display *display); /* Whether the last period still had it. */

/* check_ram.c */
void check_new_plan(struct site *site);
void check_redraw(struct site *site); /* A byte has changed what is shown. */
void check_write(struct site *site);
void check_undefined(struct site *site); /* At `undefined_due_ps`. */
void check_ram_at_end(struct site *site);

/* check_clock.c */
void check_lost_clock(struct display *display);
void check_unclocked_byte(struct display *display, struct site *site); /* While it is off. */
void check_idle_clock(struct display *display,
                      struct site *site); /* At the site's `clock_due_ps`. */
void check_clock_rate(const struct display *display);
void check_clock_edge(const struct display *display, bool rising, lcdsim_time since_rise_ps,
                      lcdsim_time since_fall_ps);
/* A low pulse on RST or SYNC. True if it was too short. */
bool check_pulse(const struct chip *chip, lcdsim_pin pin, lcdsim_time width_ps);

/* check_supply.c */
void check_supply_change(struct site *site, bool powered); /* Before the chip takes it. */
void check_supplies(struct site *site);                    /* Once time has moved on. */

#endif
