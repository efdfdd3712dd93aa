/* The rows of a table of samples. A file in volts is read twice: first for its threshold. */
#include "model/times.h"
#include "runner/capture/sample_table.h"

#include <math.h>
#include <string.h>

static const double least_swing_volts = 0.5; /* Less is taken for noise. */

/* sigrok's times are whole numbers of the coarsest of s, ms, us... in which a sample lasts at least
 * 1. libsigrok 0.5 adds up the period rounded down, from one period on: 41 ns at 24 MHz. Later
 * versions count from 0, and round each time down. */
static double sigrok_ticks_per_sample(const struct sample_table *table, double hz, double first)
{
    double ticks_per_second = 1;

    while (ticks_per_second < hz) {
        ticks_per_second *= 1000;
    }
    double period = ticks_per_second / hz;
    return table->adds_periods || first == floor(period) ? floor(period) : period;
}

static bool choose_clock(const struct capture *capture, struct text_capture *text,
                         struct error *error)
{
    struct sample_table *table = text->state;
    enum time_unit unit = text->timeline.unit;
    bool has_rate = capture->sample_hz >= 1 && capture->sample_hz <= (double)LCDSIM_S;
    bool by_sigrok = (table->is_sigrok && unit == UNIT_UNSTATED) ||
                     (has_rate && table->units[table->time_column + 1] == COLUMN_LOGIC);
    double first = 0;

    if (table->time_column == UNKNOWN || unit == UNIT_SAMPLES) {
        table->ticks_per_sample = 1;
    } else if (!by_sigrok) {
        return true;
    } else if (has_rate) {
        sample_read_number(csv_field(&text->row, table->time_column), &first);
        table->ticks_per_sample = sigrok_ticks_per_sample(
            table, table->file_hz >= 1 ? table->file_hz : capture->sample_hz, first);
    }
    return has_rate || error_set(error, "it has no times in a known unit, such as a column "
                                        "'Time [s]', and no sample rate; give one, as in "
                                        "--sample-rate 1MHz");
}

/* A spreadsheet may have made 1.00 of it. */
static bool is_level(const char *text)
{
    return (*text == '0' || *text == '1') &&
           (!text[1] || (strchr(".,", text[1]) && !text[2 + strspn(text + 2, "0")]));
}

/* A column with no unit is judged by its first value. */
static bool is_analogue(const struct capture *capture, const struct text_capture *text, int column)
{
    const struct sample_table *table = text->state;
    const char *first = csv_field(&text->row, column);
    double value;

    if (table->units[column] != COLUMN_PLAIN) {
        return table->units[column] != COLUMN_LOGIC;
    }
    return sample_read_number(first, &value) &&
           (!is_level(first) || (capture->threshold_mv && first[1]));
}

static bool choose_threshold(struct capture *capture, struct text_capture *text,
                             struct error *error)
{
    struct sample_table *table = text->state;

    for (int role = 0; role < ROLE_COUNT; role++) {
        if (capture->roles & 1U << role && is_analogue(capture, text, capture->wires[role])) {
            table->analogue |= 1U << role;
        }
    }
    capture->in_volts = table->analogue != 0;
    table->threshold = threshold_between(0, 2 * capture->threshold_mv / 1000.0);
    table->measuring = table->analogue && !capture->threshold_mv;
    if (table->measuring && !(table->analogue & HIGH_SCL)) {
        return error_set(error, "SCL is a level, 0 or 1, but other channels are in volts; give "
                                "their threshold, as in --threshold 1.65V");
    }
    return !table->measuring || reader_progress(capture->reader) >= 0 ||
           error_set(error, "a threshold cannot be taken from a pipe; give one, as in "
                            "--threshold 1.65V");
}

static bool read_time(struct capture *capture, struct text_capture *text, struct error *error)
{
    struct sample_table *table = text->state;
    const char *field = csv_field(&text->row, table->time_column);
    double ticks = (double)table->rows;

    table->rows++;
    if (table->ticks_per_sample == 0) {
        return timeline_read(&text->timeline, capture, field, error);
    }
    if (table->time_column != UNKNOWN && !sample_read_number(field, &ticks)) {
        return error_set(error, "'%s' is not a time", EXCERPT(field));
    }
    table->rows_at_this_time = ticks == table->last_ticks ? table->rows_at_this_time + 1 : 1;
    table->last_ticks = ticks;
    if (table->rows_at_this_time > 2) {
        return error_set(error, "the time does not advance; from sigrok, write the file with "
                                "-O csv:label=channel:time=false");
    }
    double sample = round(ticks / table->ticks_per_sample + 0.25);
    return timeline_count(&text->timeline, sample, capture->sample_hz, field, &capture->end_ps,
                          error);
}

static bool read_volts(const struct text_capture *text, int column, double *volts,
                       struct error *error)
{
    const struct sample_table *table = text->state;
    const char *field = csv_field(&text->row, column);

    if (!sample_read_number(field, volts)) {
        return error_set(error, "column %d holds '%s', which is not a number of volts", column + 1,
                         EXCERPT(field));
    }
    *volts /= table->units[column] == COLUMN_MILLIVOLTS ? 1000 : 1;
    return true;
}

/* Noise moves an edge anywhere within the time that it takes from one threshold to the other. The
 * first rise may be the supply's, and does not count. */
static void time_scl(struct capture *capture, struct sample_table *table, double volts, bool high)
{
    bool was_high = table->levels & HIGH_SCL;

    table->scl_has_fallen |= was_high && !high;
    table->scl_is_falling = high && volts <= table->threshold.rising;
    if (volts <= table->threshold.falling) {
        table->scl_low_ps = capture->end_ps;
    } else if (high && !was_high && table->scl_has_fallen) {
        capture->edge_ps = later(capture->edge_ps, capture->end_ps - table->scl_low_ps);
    }
}

/* Oscilloscopes leave a cell empty where a channel has no sample. */
static bool take_volts(struct capture *capture, struct text_capture *text, int column,
                       unsigned role_bit, struct error *error)
{
    struct sample_table *table = text->state;
    struct threshold threshold = table->threshold;
    double volts;

    if (!*csv_field(&text->row, column)) {
        return true;
    }
    if (!read_volts(text, column, &volts, error)) {
        return false;
    }
    bool high = table->valued & role_bit
                    ? threshold_is_high(threshold, volts, table->levels & role_bit)
                    : 2 * volts > threshold.falling + threshold.rising;
    if (role_bit == HIGH_SCL) {
        time_scl(capture, table, volts, high);
    }
    table->levels = high ? table->levels | role_bit : table->levels & ~role_bit;
    table->valued |= role_bit;
    return true;
}

static bool take_levels(struct capture *capture, struct text_capture *text,
                        struct event_batch *batch, struct error *error)
{
    struct sample_table *table = text->state;
    unsigned levels = PULLED_UP & ~capture->roles;

    for (int role = 0; capture->roles >> role; role++) {
        int column = capture->wires[role];
        if (table->analogue & 1U << role) {
            if (!take_volts(capture, text, column, 1U << role, error)) {
                return false;
            }
        } else if (capture->roles & 1U << role) {
            const char *field = csv_field(&text->row, column);
            if (!is_level(field)) {
                return error_set(error,
                                 "column %d holds '%s', which is not a digital level, 0 or "
                                 "1. If it is in volts, add '(V)' to its heading",
                                 column + 1, EXCERPT(field));
            }
            levels |= (unsigned)(*field - '0') << role;
        }
    }
    /* As in a chip, data that moves during SCL's falling edge is held back: it is no START or STOP.
     */
    if (table->valued == table->analogue && !table->scl_is_falling) {
        capture_add_levels(capture, batch, capture->end_ps, (uint64_t)text->record.line,
                           levels | table->levels);
    }
    return true;
}

static bool measure(const struct capture *capture, struct text_capture *text, struct error *error)
{
    struct sample_table *table = text->state;
    int column = capture->wires[ROLE_SCL];
    double volts = INFINITY;

    if (*csv_field(&text->row, column) && !read_volts(text, column, &volts, error)) {
        return false;
    }
    histogram_add(&table->scl, volts);
    return true;
}

static bool take(struct capture *capture, struct text_capture *text, struct event_batch *batch,
                 struct error *error)
{
    struct sample_table *table = text->state;

    if (text->record.line < table->first_line) {
        return true;
    }
    if (!text_capture_split(text, table->width, error)) {
        return false;
    }
    if (!table->started &&
        (!choose_clock(capture, text, error) || !choose_threshold(capture, text, error))) {
        return false;
    }
    table->started = true;
    if (table->measuring) {
        return measure(capture, text, error);
    }
    return read_time(capture, text, error) && take_levels(capture, text, batch, error);
}

static bool finish(struct capture *capture, struct text_capture *text, struct error *error)
{
    struct sample_table *table = text->state;
    double low, high;

    if (!table->measuring) {
        return true;
    }
    histogram_levels(&table->scl, &low, &high);
    if (high - low < least_swing_volts) {
        return error_set(error,
                         "SCL stays between about %.2f V and %.2f V, so it gives no "
                         "threshold; check --map, or give --threshold",
                         low, high);
    }
    table->threshold = threshold_between(low, high);
    capture_note(capture,
                 "SCL swings from %.2f V to %.2f V, so the threshold is %.2f V; "
                 "--threshold sets another",
                 low, high, (low + high) / 2);
    table->measuring = capture->ended = false;
    return reader_rewind(capture->reader) || error_set(error, "it cannot be read a second time");
}

const struct text_format sample_format = {
    .state_size = sizeof(struct sample_table),
    .joins_lines = true,
    .offer = sample_header_offer,
    .give_up = sample_header_give_up,
    .take = take,
    .finish = finish,
};
