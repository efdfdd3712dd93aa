#include "model/bus/timing.h"

/* Data that moves this close to the sampling edge moves with it. */
#define SAME_EDGE_PS (10 * LCDSIM_NS)

static const char *const descriptions[BUS_TIME_COUNT] = {
    [T_LOW] = "SCL low",
    [T_HIGH] = "SCL high",
    [T_SU_DAT] = "data set-up before SCL rises",
    [T_HD_DAT] = "data hold after SCL rises",
    [T_BUF] = "bus free from STOP to START",
    [T_HD_STA] = "START to SCL falling",
    [T_SU_STA] = "SCL rising to a repeated START",
    [T_SU_STO] = "SCL rising to STOP",
    [T_SU_CE] = "CE falling to SCL rising",
    [T_H_CE] = "SCL rising to CE rising",
    [T_REC_CE] = "CE high between frames",
    [T_DIS] = "CE rising to driving SDIO after a read",
};

static const struct bus_limits *limits_of(const struct chip *chip)
{
    return chip->straps.spi ? &chip->type->spi : &chip->type->i2c;
}

void timing_set_limits(struct timing *timing, const struct chip *chips, int count, bool spi,
                       lcdsim_time slack_ps)
{
    timing->slack_ps = slack_ps;
    for (int which = 0; which < BUS_TIME_COUNT; which++) {
        lcdsim_time strictest = 0;
        for (int i = 0; i < count; i++) {
            lcdsim_time min_ps = limits_of(&chips[i])->times[which].min_ps;
            strictest = chips[i].straps.spi == spi && min_ps > strictest ? min_ps : strictest;
        }
        timing->min_ps[which] = strictest > slack_ps ? strictest - slack_ps : 0;
    }
}

static bool breaks(const struct timing *timing, const struct chip *chip, int which)
{
    return (timing->broken >> which & 1) &&
           timing->worst_ps[which] + timing->slack_ps < limits_of(chip)->times[which].min_ps;
}

static const char *mode_hint(const struct timing *timing, const struct chip *chip, int which)
{
    bool moves_with_clock = chip->straps.spi && (which == T_HD_DAT || which == T_SU_DAT) &&
                            breaks(timing, chip, which) && timing->worst_ps[which] < SAME_EDGE_PS;
    return moves_with_clock ? "Data moves on the edge that samples it: use SPI mode 0 (CPOL = 0, "
                              "CPHA = 0)"
                            : NULL;
}

static double hertz(lcdsim_time period_ps)
{
    return (double)LCDSIM_S / (double)(period_ps ? period_ps : 1);
}

/* The fastest clock with equal halves that keeps every limit. */
static double safe_hertz(const struct bus_limit *times)
{
    lcdsim_time by_low = 2 * times[T_LOW].min_ps;
    return hertz(by_low > times[T_PERIOD].min_ps ? by_low : times[T_PERIOD].min_ps);
}

static struct words others_broken(const struct timing *timing, const struct chip *chip)
{
    struct words names = {""};
    struct words phrase = {""};

    for (int which = T_PERIOD + 1; which < BUS_TIME_COUNT; which++) {
        if (breaks(timing, chip, which)) {
            words_add(&names, ", ", "%s", limits_of(chip)->times[which].name);
        }
    }
    if (names.text[0]) {
        words_add(&phrase, "", "; also broken: %s", names.text);
    }
    return phrase;
}

static void report_fast_clock(const struct timing *timing, const struct chip *chip,
                              struct journal *journal)
{
    const struct bus_limits *limits = limits_of(chip);
    const struct bus_limit *times = limits->times;
    const char *hint = mode_hint(timing, chip, T_HD_DAT);

    CHIP_RAISE(chip, journal, DIAG_BUS_TIMING, T_PERIOD + BUS_TIME_COUNT * chip->straps.spi,
               "fSCL is %s, above the limit of %s (%s)%s. Slow the bus down: with equal halves, "
               "%s keeps every limit%s%s",
               hertz_words(hertz(timing->worst_ps[T_PERIOD])).text,
               hertz_words(hertz(times[T_PERIOD].min_ps)).text, limits->source,
               others_broken(timing, chip).text, hertz_words(safe_hertz(times)).text,
               hint ? ". " : "", hint ? hint : "");
}

static void report_time(const struct timing *timing, const struct chip *chip, int which,
                        struct journal *journal)
{
    const struct bus_limits *limits = limits_of(chip);
    const char *hint = mode_hint(timing, chip, which);
    const char *advice =
        which == T_LOW || which == T_HIGH ? "Slow the bus down" : "Wait longer there";

    CHIP_RAISE(chip, journal, DIAG_BUS_TIMING, which + BUS_TIME_COUNT * chip->straps.spi,
               "%s (%s) is %s, below the limit of %s (%s). %s", limits->times[which].name,
               descriptions[which], time_words(timing->worst_ps[which]).text,
               time_words(limits->times[which].min_ps).text, limits->source, hint ? hint : advice);
}

static bool first_of_its_kind(const struct chip *chips, int index)
{
    for (int i = 0; i < index; i++) {
        if (limits_of(&chips[i]) == limits_of(&chips[index])) {
            return false;
        }
    }
    return true;
}

void timing_report(struct timing *timing, const struct chip *chips, int count, bool spi,
                   struct journal *journal)
{
    timing->too_fast |= timing->broken >> T_PERIOD & 1;
    for (int i = 0; i < count && !timing->foreign; i++) {
        const struct chip *chip = &chips[i];
        if (chip->straps.spi != spi || !first_of_its_kind(chips, i)) {
            continue;
        }
        if (breaks(timing, chip, T_PERIOD)) {
            report_fast_clock(timing, chip, journal);
        }
        for (int which = T_PERIOD + 1; which < BUS_TIME_COUNT && !timing->too_fast; which++) {
            if (breaks(timing, chip, which)) {
                report_time(timing, chip, which, journal);
            }
        }
    }
    timing->broken = 0;
}
