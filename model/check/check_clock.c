/* Diagnostics about a missing clock, and the times on CLK, SYNC and RST. */
#include "model/check/check.h"

#include <math.h>

/* A longer gap between edges is a stopped clock, not a slow one. */
#define LONGEST_PERIOD_PS (100 * LCDSIM_MS)

/* The variants of bus-timing that follow those of the two buses. */
enum { SYNC_LOW = 2 * BUS_TIME_COUNT, CLOCK_FAST, CLOCK_SLOW, CLOCK_HIGH, CLOCK_LOW };

enum { NO_CLOCK_ON, NO_CLOCK_OFF, NO_CLOCK_COMMAND };

static bool has_no_clock(const struct display *display, const struct chip *chip)
{
    return chip->powered && chip->in.plan.external_clock && chip->in.clock.wave.millihertz == 0 &&
           display->context->now_ps - display->rose_by_hand_ps >= CLOCK_PATIENCE_PS;
}

static const char *why_no_clock(const struct display *display, const struct chip *chip)
{
    if (chip->in.plan.drives_clk) {
        return "its oscillator is off while CLK is an output";
    }
    return display->clock_floats ? "nothing drives its external clock"
                                 : "its external clock has had no edge for 100 ms";
}

void check_idle_clock(struct display *display, struct site *site)
{
    const struct chip *chip = &site->chip;

    site->history.clock_due_ps = LCDSIM_NEVER;
    if (!plan_is_on(&chip->in.plan) && has_no_clock(display, chip) &&
        is_news(display, DIAG_NO_CLOCK)) {
        CHIP_RAISE(chip, DIAG_NO_CLOCK, NO_CLOCK_OFF,
                   "%s. This chip must always have a clock, even while the display is off (%s). %s",
                   why_no_clock(display, chip), CITE(chip, ON_CLOCK_STOP),
                   chip->logic->how_to_clock);
    }
}

/* Firmware may set the chip up first, and start the clock a moment later. */
static void expect_idle_clock(const struct display *display, struct site *site)
{
    lcdsim_time due_ps = display->context->now_ps + CLOCK_PATIENCE_PS;
    site->history.clock_due_ps = earlier(site->history.clock_due_ps, due_ps);
}

void check_lost_clock(struct display *display)
{
    for (int i = 0; i < display->count; i++) {
        struct site *site = display->sites[i];
        const struct chip *chip = &site->chip;
        if (plan_is_on(&chip->in.plan) && is_news(display, DIAG_NO_CLOCK)) {
            CHIP_RAISE(chip, DIAG_NO_CLOCK, NO_CLOCK_ON,
                       "the display is on, but %s, so the outputs stand still (%s). %s",
                       why_no_clock(display, chip), CITE(chip, ON_CLOCK_STOP),
                       chip->logic->how_to_clock);
        } else if (chip->logic->clock_need == CLOCK_ALWAYS && chip->transfers > 0) {
            if (display->clock_floats) {
                expect_idle_clock(display, site);
            } else {
                check_idle_clock(display, site);
            }
        }
    }
}

void check_unclocked_byte(struct display *display, struct site *site)
{
    const struct chip *chip = &site->chip;

    if (!has_no_clock(display, chip)) {
        return;
    }
    if (chip->logic->clock_need == CLOCK_ALWAYS) {
        expect_idle_clock(display, site);
    } else if (chip->logic->clock_need == CLOCK_FOR_COMMANDS) {
        CHIP_RAISE(chip, DIAG_NO_CLOCK, NO_CLOCK_COMMAND,
                   "a byte came in power-down, with no external clock. The model accepts it, but a "
                   "real chip needs that clock to execute it (%s). Start the clock first",
                   CITE(chip, ON_CLOCK_INPUT));
    }
}

/* The first chip that runs on the CLK wire, or NULL. */
static const struct chip *follower(const struct display *display)
{
    for (int i = 0; i < display->count; i++) {
        const struct chip *chip = &display->sites[i]->chip;
        if (chip->in.plan.external_clock && chip->in.plan.scanning && !chip->in.plan.by_chance) {
            return chip;
        }
    }
    return NULL;
}

/* The true frequency lies between `least_hz` and `most_hz`. */
static void check_frequency(const struct chip *chip, double hz, double least_hz, double most_hz)
{
    const struct clock_limits *limits = &chip->device.sheet->clock;
    bool fast = least_hz > limits->max_hz;

    if (fast || most_hz < limits->min_hz) {
        CHIP_RAISE(chip, DIAG_BUS_TIMING, fast ? CLOCK_FAST : CLOCK_SLOW,
                   "%s (the external clock) is %s, %s the limit of %s (%s). Make it %s",
                   limits->name, hertz_phrase(hz).text, fast ? "above" : "below",
                   hertz_phrase(fast ? limits->max_hz : limits->min_hz).text,
                   CITE(chip, ON_CLOCK_TIMES), fast ? "slower" : "faster");
    }
}

/* The halves of a square wave within range are long enough, in every data sheet. */
void check_clock_rate(const struct display *display)
{
    const struct chip *chip = follower(display);
    double hz = chip ? wave_hz(&chip->in.clock.wave) : 0;

    if (hz > 0) {
        check_frequency(chip, hz, hz, hz);
    }
}

void check_clock_edge(const struct display *display, bool rising, lcdsim_time since_rise_ps,
                      lcdsim_time since_fall_ps)
{
    const struct chip *chip = follower(display);
    if (!chip) {
        return;
    }
    const struct clock_limits *limits = &chip->device.sheet->clock;
    lcdsim_time half_ps = rising ? since_fall_ps : since_rise_ps;
    lcdsim_time min_ps = rising ? limits->min_low_ps : limits->min_high_ps;

    if (rising && since_rise_ps < LONGEST_PERIOD_PS) {
        double second = (double)LCDSIM_S;
        double period = fmax((double)since_rise_ps, 1);
        double slack = (double)display->context->slack_ps + 1; /* A period is whole picoseconds. */
        check_frequency(chip, second / period, second / (period + slack),
                        second / fmax(period - slack, 1));
    }
    if (half_ps + display->context->slack_ps < min_ps) {
        CHIP_RAISE(chip, DIAG_BUS_TIMING, rising ? CLOCK_LOW : CLOCK_HIGH,
                   "%s is %s, below the limit of %s (%s). Make that half of the clock longer",
                   rising ? "tclk(L) (CLK low)" : "tclk(H) (CLK high)", time_phrase(half_ps).text,
                   time_phrase(min_ps).text, CITE(chip, ON_CLOCK_TIMES));
    }
}

bool check_pulse(const struct chip *chip, lcdsim_pin pin, lcdsim_time width_ps)
{
    const struct clock_limits *limits = &chip->device.sheet->clock;
    lcdsim_time min_ps = pin == LCDSIM_RST ? limits->min_rst_ps : limits->min_sync_ps;
    bool listens = chip->powered && (pin == LCDSIM_RST || chip->straps.sync);

    if (!listens || width_ps + chip->device.context->slack_ps >= min_ps) {
        return false;
    }
    if (pin == LCDSIM_RST) {
        CHIP_RAISE(chip, DIAG_RESET_PULSE, 0,
                   "RST was low for %s, below tw(rst) of %s (%s), so a real chip may miss the "
                   "reset. Hold it low for longer",
                   time_phrase(width_ps).text, time_phrase(min_ps).text,
                   CITE(chip, ON_CLOCK_TIMES));
    } else {
        CHIP_RAISE(chip, DIAG_BUS_TIMING, SYNC_LOW,
                   "tSYNC_NL (SYNC low) is %s, below the limit of %s (%s). Hold it low for longer, "
                   "or look for noise",
                   time_phrase(width_ps).text, time_phrase(min_ps).text,
                   CITE(chip, ON_CLOCK_TIMES));
    }
    return true;
}
