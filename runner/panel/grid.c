#include "runner/panel/grid.h"

#include "runner/panel/lanes.h"
#include "runner/panel/markup.h"
#include "runner/text/strings.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct grid_parser {
    struct table_grid *grid;
    struct pin_table *table;
    struct csv_record record;
    struct csv_row row;
    char text[LIMIT_LINE_BYTES + 1]; /* The record, without a box or a comment's mark. */

    /* The last table. */
    bool inside, commented, after_gap, has_strokes;
    char separator; /* 0 until there is one. */
    int width, first_row;
    char corner[PANEL_NAME_SIZE];
    char header[LIMIT_LINE_BYTES + 1]; /* Kept if its separator is ' '. */
    enum axis cornerless;              /* That of its first heading, if it has no corner. */
    long ignored_line;                 /* The last line that looked like a row, and was none. */
};

static bool split(struct grid_parser *parser, char separator, struct error *error)
{
    struct csv_row *row = &parser->row;

    if (!csv_split_copy(parser->text, separator, row, error)) {
        return false;
    }
    for (int i = 0; separator == '|' && i < row->count; i++) {
        row->fields[i] = markup_plain_cell(row->fields[i]);
    }
    return true;
}

/* A row is one allocation: its pointers, and then their texts. */
static bool keep_row(struct grid_parser *parser, bool starts_table, struct error *error)
{
    enum { GROWTH = 256 };
    struct table_grid *grid = parser->grid;
    const struct csv_row *row = &parser->row;
    size_t size = 1;

    if (grid->count == LIMIT_PANEL_ROWS) {
        return error_set(error, "more than the limit of %d rows", LIMIT_PANEL_ROWS);
    }
    if (grid->count % GROWTH == 0) {
        struct grid_row *rows = realloc(grid->rows, (size_t)(grid->count + GROWTH) * sizeof *rows);
        if (!rows) {
            return error_no_memory(error);
        }
        grid->rows = rows;
    }
    for (int i = 0; i < row->count; i++) {
        size += sizeof(char *) + strlen(row->fields[i]) + 1;
    }
    struct grid_row kept = {parser->record.line, starts_table, row->count, malloc(size)};
    if (!kept.fields) {
        return error_no_memory(error);
    }
    char *text = (char *)(kept.fields + row->count);
    for (int i = 0; i < row->count; i++) {
        size_t length = strlen(row->fields[i]) + 1;
        kept.fields[i] = memcpy(text, row->fields[i], length);
        text += length;
    }
    grid->rows[grid->count++] = kept;
    return true;
}

static bool has_stroke(const struct csv_row *row)
{
    for (int i = 0; i < row->count; i++) {
        if (label_is_like_stroke(row->fields[i], false)) {
            return true;
        }
    }
    return false;
}

/* Between spaces, any sentence may look like a header. So until strokes have come, a line that does
 * not fit only ends the table. */
static bool take_spaced_row(struct grid_parser *parser, bool starts_table, struct error *error)
{
    struct csv_row *row = &parser->row;
    struct label corner = label_read(csv_field(row, 0));
    bool is_header = label_header_axis(row->fields, row->count) != AXIS_UNKNOWN &&
                     (corner.number == PANEL_NONE || corner.axis == parser->cornerless);

    parser->has_strokes = (parser->has_strokes && !starts_table) || has_stroke(row);
    if (starts_table || is_header) {
        parser->cornerless = corner.number == PANEL_NONE ? AXIS_UNKNOWN : corner.axis;
        memcpy(parser->header, parser->text, strlen(parser->text) + 1);
    }
    struct error cause;
    if (columns_split(parser->header, parser->text, row, &cause)) {
        return keep_row(parser, starts_table, error);
    }
    parser->inside = false;
    return !parser->has_strokes || error_set(error, "%s", cause.message);
}

static bool take_row(struct grid_parser *parser, bool starts_table, struct error *error)
{
    parser->after_gap = false;
    return (parser->separator == ' ' ? take_spaced_row : keep_row)(parser, starts_table, error);
}

/* ---- Outside a table ------------------------------------------------------------------------ */

static bool check_not_a_setting(const struct csv_row *row, struct error *error)
{
    bool is_alike = row->count > 1 && isdigit((unsigned char)*row->fields[1]) &&
                    label_read(row->fields[0]).axis == AXIS_UNKNOWN;
    const char *key = is_alike ? table_mistyped_setting(row->fields[0]) : NULL;

    if (key) {
        return error_set(error, "unknown setting '%s'; did you mean '%s'?", EXCERPT(row->fields[0]),
                         key);
    }
    return true;
}

static bool starts_with_number(const struct csv_row *row)
{
    return row->count > 1 && label_read(row->fields[0]).number != PANEL_NONE;
}

/* The separator with which the line is a header, or 0. */
static bool find_header(struct grid_parser *parser, char *found, struct error *error)
{
    const struct csv_row *row = &parser->row;

    *found = '\0';
    for (const char *separator = CSV_SEPARATORS " "; *separator && !*found; separator++) {
        if (*separator != ' ' && !strchr(parser->text, *separator)) {
            continue;
        }
        if (!split(parser, *separator, error)) {
            return false;
        }
        enum axis across = label_header_axis(row->fields, row->count);
        /* Between spaces, "Segment 7" could as well be a title. */
        bool sure = across == AXIS_COM || row->count > 3 || starts_with_number(row);
        if (across != AXIS_UNKNOWN && (*separator != ' ' || sure)) {
            *found = *separator;
        }
        if (*separator != ' ' && !check_not_a_setting(row, error)) {
            return false;
        }
        bool is_csv = !strchr("| ", *separator) && *parser->text == *parser->record.text;
        if (!*found && is_csv && !parser->separator && starts_with_number(row)) {
            return error_set(error,
                             "a row comes before any header, such as SEG,COM0,COM1,COM2,COM3");
        }
    }
    return true;
}

static int count_strokes(char *text)
{
    int count = 0;

    while (text) {
        count += label_is_like_stroke(text_cut(&text, CSV_SEPARATORS " \"`*"), false) ? 1 : 0;
    }
    return count;
}

/* Anything may stand around the tables, but a lost row must not go unnoticed. */
static void ignore_line(struct grid_parser *parser)
{
    long line = parser->record.line;
    struct error unused;
    bool as_wide = parser->separator != ' ' && parser->width > 2 &&
                   split(parser, parser->separator, &unused) &&
                   parser->row.count == parser->width && starts_with_number(&parser->row);

    if (!as_wide && count_strokes(parser->text) < 2) {
        return;
    }
    if (!parser->ignored_line || parser->ignored_line != line - 1) {
        table_doubt(parser->table, DOUBT_SERIOUS, line,
                    "this looks like a row, but it is under no header, so it is ignored");
    }
    parser->ignored_line = line;
    parser->grid->lost_line = parser->grid->lost_line ? parser->grid->lost_line : line;
}

static const char *corner_of(const struct csv_row *row)
{
    int column = 0;

    while (column < row->count && !*row->fields[column]) {
        column++;
    }
    return csv_field(row, column);
}

static bool start_table(struct grid_parser *parser, char separator, bool commented,
                        struct error *error)
{
    parser->inside = true;
    parser->commented = commented;
    parser->separator = separator;
    parser->width = parser->row.count;
    parser->first_row = parser->grid->count;
    snprintf(parser->corner, sizeof parser->corner, "%s", corner_of(&parser->row));
    return take_row(parser, true, error);
}

/* ---- Inside a table ------------------------------------------------------------------------- */

/* Whether the line that was split has its number in the right column of the last table. */
static bool fits_header(const struct grid_parser *parser)
{
    struct grid_row header = parser->grid->rows[parser->first_row];

    if (parser->separator == ' ') { /* Without the column that columns_split() adds. */
        header.fields++;
        header.count--;
    }
    return (parser->separator != ' ' || parser->row.count == header.count) &&
           lanes_is_row_under(&header, parser->row.fields, parser->row.count);
}

/* Whether the header that was split shows the last one to be a title. Two rows of numbers may
 * belong together, as PIN and SEG do. */
static bool follows_title(const struct grid_parser *parser)
{
    const struct grid_row *title = &parser->grid->rows[parser->first_row];
    const struct csv_row *row = &parser->row;
    bool has_corner = label_read(corner_of(row)).number == PANEL_NONE;

    if (!label_may_be_title(title->fields, title->count)) {
        return false;
    }
    if (label_header_axis(title->fields, title->count) == AXIS_COM) {
        return has_corner;
    }
    if (label_header_axis(row->fields, row->count) == AXIS_SEG) {
        return title->count == 2;
    }
    return has_corner || label_read(csv_field(row, row->count - 1)).number == PANEL_NONE;
}

/* Prose has no label. Straight after a row, a line of several cells is a row even so. */
static bool ends_table(const struct grid_parser *parser)
{
    const struct csv_row *row = &parser->row;
    bool spaced = parser->separator == ' ';
    bool is_full = !parser->after_gap && row->count == parser->width;

    for (int i = 0; i < row->count; i++) {
        struct label label = label_read(row->fields[i]);
        bool may_be_label = *row->fields[i] && (!spaced || is_full || i < 2 || i == row->count - 1);
        bool one_of_many = row->count > 1 && label.axis <= AXIS_PIN && (!spaced || i == 0);
        if (may_be_label && (label.number != PANEL_NONE || one_of_many)) {
            return false;
        }
    }
    bool numbered = isdigit((unsigned char)*csv_field(row, 0));
    return parser->after_gap || (!numbered && (spaced || row->count <= 1));
}

/* After a gap, a header with another corner is no further block. */
static bool is_other_table(const struct grid_parser *parser)
{
    const struct csv_row *row = &parser->row;
    const char *corner = corner_of(row);

    return parser->after_gap && label_read(corner).axis == AXIS_UNKNOWN &&
           !text_is(corner, parser->corner) &&
           label_header_axis(row->fields, row->count) == AXIS_COM;
}

static bool take_line(struct grid_parser *parser, bool commented, struct error *error)
{
    struct table_grid *grid = parser->grid;
    bool under_header = parser->inside && grid->rows[grid->count - 1].starts_table;
    char separator;

    /* What looked like a header may have been a title, with another separator. */
    if (under_header) {
        if (!find_header(parser, &separator, error)) {
            return false;
        }
        bool was_title = separator && follows_title(parser);
        if (was_title) {
            free(grid->rows[--grid->count].fields);
        }
        if (was_title || (separator && separator != parser->separator && separator != ' ')) {
            return start_table(parser, separator, commented, error);
        }
    }
    if (parser->inside && commented == parser->commented) {
        if (!split(parser, parser->separator, error) || !check_not_a_setting(&parser->row, error)) {
            return false;
        }
        if (parser->separator == ' ' && under_header &&
            label_is_bit_name(csv_field(&parser->row, 0))) {
            return true;
        }
        if ((!ends_table(parser) && !is_other_table(parser)) || fits_header(parser)) {
            bool ok = take_row(parser, false, error);
            if (!ok || parser->inside) { /* A line that did not fit may be the true header. */
                return ok;
            }
        }
    }
    parser->inside = false;
    if (!find_header(parser, &separator, error)) {
        return false;
    }
    if (separator) {
        return start_table(parser, separator, commented, error);
    }
    ignore_line(parser);
    return true;
}

/* "Shift,2" under "COM0,SEG" is an icon on SEG2. Under "PIN,SEG" it is a setting. */
static bool is_row_of_names(struct grid_parser *parser)
{
    enum axis first = label_read(parser->corner).axis;
    struct error unused;

    return parser->inside && (first == AXIS_COM || first == AXIS_NOTE) &&
           split(parser, parser->separator, &unused) && fits_header(parser);
}

/* As "Points,COM0,COM1" is. */
static bool is_first_header(struct grid_parser *parser)
{
    struct error unused;
    char separator;

    return !parser->separator && find_header(parser, &separator, &unused) && separator &&
           separator != ' ' && label_header_axis(parser->row.fields, parser->row.count) == AXIS_COM;
}

static bool take_setting(struct grid_parser *parser, enum setting_kind kind, struct error *error)
{
    struct table_grid *grid = parser->grid;
    const struct csv_record *record = &parser->record;

    if (kind != SETTING_OR_TITLE || grid->held_count == MAX_HELD_LINES) {
        return table_read_setting(parser->table, record->text, record->line, &parser->row, error);
    }
    struct held_line *held = &grid->held[grid->held_count++];
    *held = (struct held_line){record->line, text_copy(record->text)};
    return held->text || error_no_memory(error);
}

static bool take_record(struct grid_parser *parser, struct error *error)
{
    char *text = parser->record.text;

    snprintf(parser->text, sizeof parser->text, "%s", text);
    enum setting_kind kind =
        csv_is_blank(text) ? SETTING_NONE : table_setting_kind(text, &parser->row);
    if (kind == SETTING_SURE ||
        (kind != SETTING_NONE && !is_row_of_names(parser) && !is_first_header(parser))) {
        return take_setting(parser, kind, error);
    }
    if (!parser->inside || parser->separator == '|' || parser->separator == ' ') {
        markup_flatten_box(parser->text);
    }
    bool commented = (!parser->inside || parser->commented) && markup_blank_comment(parser->text);
    if (csv_is_blank(parser->text)) {
        parser->after_gap = true;
        return true;
    }
    return markup_is_rule(parser->text) || take_line(parser, commented, error);
}

static bool parse(struct grid_parser *parser, struct reader *reader, struct error *error)
{
    enum reader_result result;
    size_t size = 0;

    while ((result = csv_read(reader, &parser->record, error)) == READER_LINE) {
        size += strlen(parser->record.text) + 1;
        if (size > LIMIT_PANEL_BYTES) {
            return reader_fail(reader, error, "the table is larger than the limit of %d MiB",
                               LIMIT_PANEL_BYTES >> 20);
        }
        if (!take_record(parser, error)) {
            return error_locate(error, parser->table->file, parser->record.line);
        }
    }
    return result == READER_END ||
           (result == READER_INTERRUPTED && reader_fail(reader, error, "interrupted"));
}

bool grid_read(struct table_grid *grid, struct pin_table *table, struct reader *reader,
               struct error *error)
{
    struct grid_parser *parser = calloc(1, sizeof *parser);

    if (!parser) {
        return error_no_memory(error);
    }
    parser->grid = grid;
    parser->table = table;
    bool ok = parse(parser, reader, error);
    free(parser);
    return ok;
}

void grid_free(struct table_grid *grid)
{
    for (int i = 0; i < grid->count; i++) {
        free(grid->rows[i].fields);
    }
    for (int i = 0; i < grid->held_count; i++) {
        free(grid->held[i].text);
    }
    free(grid->rows);
    *grid = (struct table_grid){0};
}
