/* Finds the shape of decoded text, and then the message in each line. */
#include "runner/capture/decoded.h"

#include <stdlib.h>
#include <string.h>

static char *append_column(char *out, const char *field)
{
    for (; *field; field++) {
        if (!strchr(BLANKS, *field)) {
            *out++ = *field;
        } else if (field[1] && !strchr(BLANKS, field[1])) {
            *out++ = ' ';
        }
    }
    *out++ = '\t';
    return out;
}

/* Puts one tab between columns and one space between words, whatever saved or quoted the text. */
static bool tidy_line(struct text_capture *text, struct error *error)
{
    struct decoded_text *decoded = text->state;
    const char *line = text->record.text;
    const struct csv_row *row = &text->row;
    char *out = decoded->line;

    while (text_after(line, "> ") && !text_after(line, "> (0x")) {
        line += strlen("> ");
    }
    if (!csv_split_copy(line, text->separator, &text->row, error)) {
        return false;
    }
    for (int i = 0; i < row->count; i++) {
        bool wanted = decoded->column ? i == decoded->time_column || i == decoded->column
                                      : out > decoded->line || *row->fields[i];
        out = wanted ? append_column(out, row->fields[i]) : out;
    }
    out[out > decoded->line ? -1 : 0] = '\0';
    return true;
}

/* To be called with each message, and with NULL at the end. */
static void watch_smbus(struct capture *capture, struct text_capture *text,
                        const struct message_shape *message)
{
    struct decoded_text *decoded = text->state;
    bool is_smbus = message && message->effects & SMBUS;

    if (decoded->smbus_line && (is_smbus || !message) && !decoded->told_of_smbus) {
        decoded->told_of_smbus = true;
        capture_note(capture,
                     "line %ld is an smbus_write with no i2c_write. Such writes are not read, so "
                     "the display may miss data",
                     decoded->smbus_line);
    }
    if (is_smbus) {
        decoded->smbus_line = HAS(decoded, 'c') ? text->record.line : 0;
    } else if (message && message->bus) {
        decoded->smbus_line = 0;
    }
}

/* The flags of linux/i2c.h that make the traffic differ from what the line shows. */
static void watch_flags(struct capture *capture, struct text_capture *text)
{
    static const struct {
        unsigned long bit;
        const char *name;
    } flags[] = {{0x0010, "TEN"},          {0x0800, "NO_RD_ACK"}, {0x1000, "IGNORE_NAK"},
                 {0x2000, "REV_DIR_ADDR"}, {0x4000, "NOSTART"},   {0x8000, "STOP"}};
    struct decoded_text *decoded = text->state;
    unsigned long set = HAS(decoded, 'f') ? strtoul(FIELD(&decoded->fields, 'f').at, NULL, 16) : 0;

    for (size_t i = 0; set && i < sizeof flags / sizeof *flags; i++) {
        if (set & ~decoded->told_of_flags & flags[i].bit) {
            capture_note(capture,
                         "line %ld has the flag I2C_M_%s, which is ignored, so the real traffic "
                         "may differ",
                         text->record.line, flags[i].name);
        }
    }
    decoded->told_of_flags |= set;
}

static enum offer take_shape(struct capture *capture, struct text_capture *text,
                             const struct line_shape *shape, const struct message_shape *message)
{
    struct decoded_text *decoded = text->state;

    decoded->shape = shape;
    span_text(FIELD(&decoded->fields, 'n'), decoded->bus_name);
    text->pending = !shape->heading;
    if (!shape->heading) {
        text->timeline =
            (struct timeline){.unit = UNIT_OF_TIME,
                              .exponent = decoded->has_header ? text->timeline.exponent : 0,
                              .is_uptime = HAS(decoded, 'w')};
    }
    capture->decoded = message->bus;
    capture->unframed = message->effects & UNFRAMED;
    capture->may_be_8_bit = shape->may_be_8_bit;
    return OFFER_TAKEN;
}

/* Id,Time[ns],1:SPI: MISO transfer,1:SPI: MOSI transfer */
static enum offer take_dsview_header(struct capture *capture, struct text_capture *text,
                                     struct error *error)
{
    struct decoded_text *decoded = text->state;

    decoded->time_column = timeline_find_column(&text->timeline, &text->row);
    for (const struct line_shape *shape = line_shapes; shape->heading; shape++) {
        for (int i = decoded->time_column + 1; i < text->row.count; i++) {
            if (text_find(text->row.fields[i], shape->heading)) {
                decoded->column = i;
                decoded->fields = (struct line_fields){0};
                return take_shape(capture, text, shape, shape->messages);
            }
        }
    }
    error_set(error, "this export of DSView has none of the rows 'Address/Data', 'MOSI transfer' "
                     "and 'MOSI data'");
    return OFFER_FAILED;
}

static enum offer offer_tidy_line(struct capture *capture, struct text_capture *text,
                                  struct error *error)
{
    struct decoded_text *decoded = text->state;
    enum offer answer = OFFER_UNKNOWN;

    if (text_after(decoded->line, "Id\tTime[ns]\t") && strchr(decoded->line, ':')) {
        return take_dsview_header(capture, text, error);
    }
    if (text_find(decoded->line, "\tDecoded Protocol Result")) {
        decoded->has_header = true;
        timeline_find_column(&text->timeline, &text->row); /* For its unit. */
    }
    for (const struct line_shape *shape = line_shapes; shape->pattern; shape++) {
        const struct message_shape *message =
            shape->heading ? NULL : shape_match(shape, decoded->line, &decoded->fields);
        if (message && message->bus) {
            return take_shape(capture, text, shape, message);
        }
        if (message && message->effects & SMBUS) {
            watch_smbus(capture, text, message);
            return OFFER_KNOWN;
        }
        if (message && (HAS(decoded, 's') || HAS(decoded, 't') || HAS(decoded, 'w'))) {
            answer = OFFER_KNOWN;
        } else if (message && !HAS(decoded, 'y')) {
            decoded->known_line = text->record.line; /* Too plain to prove the format. */
        }
    }
    return answer;
}

static enum offer offer(struct capture *capture, struct text_capture *text, struct error *error)
{
    struct decoded_text *decoded = text->state;
    char separator = text->separator; /* Another format may have found it. */
    enum offer answer = OFFER_UNKNOWN;
    struct error unused;
    const char *at = strchr(text->record.text, '\t') ? "\t,;|" : ",;|";

    for (; *at && answer == OFFER_UNKNOWN; at++) {
        text->separator = *at;
        if (!csv_is_blank(text->record.text) && tidy_line(text, &unused)) {
            answer = offer_tidy_line(capture, text, error);
        }
    }
    if (answer == OFFER_UNKNOWN) {
        text->separator = separator;
    }
    if (answer == OFFER_UNKNOWN && decoded->has_header) {
        return OFFER_KNOWN;
    }
    if (answer == OFFER_UNKNOWN && decoded->known_line != text->record.line &&
        !csv_is_blank(text->record.text) && !strchr("`/", *text->record.text)) {
        decoded->title_line = text->record.line;
    }
    return answer;
}

static bool give_up(struct capture *capture, struct text_capture *text, struct error *error)
{
    (void)capture;
    (void)text;
    return error_set(error, "this decoded text has no I2C or SPI traffic. From PulseView, export "
                            "the row 'Address/Data' or 'MOSI transfer'; in Linux, enable the "
                            "events of i2c or spi. Those of smbus are not read");
}

static bool start(struct capture *capture, struct text_capture *text, struct error *error)
{
    const struct decoded_text *decoded = text->state;
    bool has_times = decoded->shape->heading || HAS(decoded, 't') || HAS(decoded, 'w') ||
                     (HAS(decoded, 's') && capture->sample_hz >= 1);

    capture->has_samples = HAS(decoded, 's');
    if (decoded->title_line && !decoded->shape->heading) {
        capture_note(capture, "line %ld is not decoded traffic, so the text is ignored up to there",
                     decoded->title_line);
    }
    if (decoded->shape->is_bare_spi) {
        size_t length = FIELD(&decoded->fields, 'l').length;
        if (length > 0 && length <= strlen(" 00")) {
            return error_set(error, "single bytes do not show where an SPI transfer ends; run "
                                    "sigrok-cli with -A spi=mosi-transfer");
        }
        capture_note(capture, "each line is taken for one transfer on MOSI, as sigrok-cli prints "
                              "them with -A spi=mosi-transfer");
    }
    if (!has_times && capture->unframed) {
        return error_set(error, "without times, nothing shows where an SPI transfer ends");
    }
    if (!has_times) {
        capture_note(capture, "%s, so the transfers are sent with no pauses between them",
                     HAS(decoded, 's') ? "there is no --sample-rate" : "the text has no times");
    }
    return true;
}

/* A line that has lost its decoder's name, or the colon after it, has "Data write" as its name. */
static bool is_other_decoder(const struct decoded_text *decoded, const char *name)
{
    return *name && !text_is(name, decoded->bus_name) && !strchr(TEXT_OF(decoded, 'm'), '\t') &&
           !text_find(name, " write") && !text_find(name, " read");
}

static bool take(struct capture *capture, struct text_capture *text, struct event_batch *batch,
                 struct error *error)
{
    struct decoded_text *decoded = text->state;

    (void)batch;
    if (!tidy_line(text, error)) {
        return false;
    }
    if (text_after(decoded->line, "//") ||
        (decoded->column && !*csv_field(&text->row, decoded->column))) {
        return true;
    }
    const struct message_shape *message =
        shape_match(decoded->shape, decoded->line, &decoded->fields);
    const char *name = TEXT_OF(decoded, 'n');
    if (message && message->bus &&
        (message->bus != capture->decoded || !text_is(name, decoded->bus_name))) {
        return error_set(error,
                         "the text holds two buses, '%s' and '%s'; keep only the lines of "
                         "one",
                         decoded->bus_name, name);
    }
    if (is_other_decoder(decoded, name)) {
        return true;
    }
    if (!message || (*name && !text_is(name, decoded->bus_name))) {
        return error_set(error,
                         "'%s' is not decoded %s like the lines before it; if it is a comment, "
                         "put # before it",
                         EXCERPT(text_trim(text->record.text)),
                         capture->decoded == BUS_SPI ? "SPI" : "I2C");
    }
    watch_smbus(capture, text, message);
    watch_flags(capture, text);
    return message->effects & SMBUS || decoded_add_rows(capture, text, message, error);
}

static bool drain(struct text_capture *text, struct event_batch *batch)
{
    struct decoded_text *decoded = text->state;

    if (decoded->settled == 0) {
        return false;
    }
    while (decoded->taken < decoded->settled && batch->count < BATCH_EVENTS) {
        batch->events[batch->count++] = decoded->queue[decoded->taken++];
    }
    if (decoded->taken == decoded->settled) {
        decoded->count -= decoded->taken;
        memmove(decoded->queue, decoded->queue + decoded->taken,
                (size_t)decoded->count * sizeof *decoded->queue);
        decoded->taken = decoded->settled = 0;
    }
    return true;
}

static bool finish(struct capture *capture, struct text_capture *text, struct error *error)
{
    struct decoded_text *decoded = text->state;

    (void)error;
    watch_smbus(capture, text, NULL);
    decoded->settled = decoded->count;
    capture->ended = decoded->count == 0;
    return true;
}

const struct text_format decoded_format = {
    .state_size = sizeof(struct decoded_text),
    .offer = offer,
    .give_up = give_up,
    .start = start,
    .take = take,
    .drain = drain,
    .finish = finish,
};
