/* Chooses the tables of a file that describe the glass, and cuts each at its headers. */
#include "runner/panel/table.h"

#include "runner/panel/lanes.h"
#include "runner/text/encoding.h"
#include "runner/text/strings.h"

#include <stdlib.h>

static int count_labels(const struct grid_row *row, enum axis axis, bool numbered)
{
    int count = 0;

    for (int i = 0; i < row->count; i++) {
        struct label label = label_read(row->fields[i]);
        if (label.axis == axis && (label.number != PANEL_NONE) == numbered) {
            count++;
        }
    }
    return count;
}

static bool names_its_numbers(const struct grid_row *row)
{
    return count_labels(row, AXIS_SEG, false) + count_labels(row, AXIS_PIN, false) > 0;
}

static int first_filled(const struct grid_row *row)
{
    int column = 0;

    while (column < row->count && !*row->fields[column]) {
        column++;
    }
    return column;
}

/* "Pins, 12" is a title if the next row is a header that no table of one pin would have. */
static bool is_count_in_title(const struct grid_row *title, const struct grid_row *next,
                              enum axis across)
{
    if (title->count != 2 || count_labels(title, AXIS_BARE, true) != 1) {
        return false;
    }
    if (across == AXIS_SEG) {
        return next->count > 2;
    }
    bool counts_pins = count_labels(title, AXIS_PIN, false) > 0;
    return label_read(next->fields[0]).number == PANEL_NONE ||
           (counts_pins && names_its_numbers(next));
}

/* Rows of cells can look like a header: "COM1, C2", or one that only marks a COM pin. Rows of
 * numbers in a table that has a row for each COM are no new section: they are for blocks.c. */
static bool starts_section(const struct table_section *section, const struct grid_row *row)
{
    const struct grid_row *header = section->rows;
    enum axis across = label_header_axis(row->fields, row->count);

    if (across == AXIS_UNKNOWN || lanes_is_row_under(header, row->fields, row->count)) {
        return false;
    }
    int corner = first_filled(row);
    bool has_corner = label_read(grid_field(row, corner)).number == PANEL_NONE;
    int coms = count_labels(row, AXIS_COM, true);
    int coms_above = count_labels(header, AXIS_COM, true);
    bool after_title = section->count == 1 && (coms_above == 0 || (has_corner && coms > 0));

    if (section->count == 1 && section->across == AXIS_SEG &&
        is_count_in_title(header, row, across)) {
        return true;
    }
    if (across == AXIS_SEG) {
        bool after_coms = section->count == 1 && corner == 0 && names_its_numbers(row);
        bool of_list = row->count == header->count && !names_its_numbers(row) &&
                       count_labels(row, AXIS_SEG, true) < 2; /* "COM, 1" */
        return section->across == AXIS_COM &&
               ((after_title && !of_list) || (has_corner && after_coms));
    }
    if (has_corner) {
        return coms > 0 || (section->across == AXIS_COM && coms_above == 0);
    }
    bool again = section->across == AXIS_COM && coms == coms_above &&
                 text_is(row->fields[corner], grid_field(header, corner));
    bool of_com_pins = label_is_com_pin(row->fields[corner]) &&
                       label_is_com_pin(grid_field(row, corner + 1)) &&
                       !text_is(row->fields[corner], row->fields[corner + 1]);
    bool indented = coms > 1 && corner != first_filled(header);
    return again || (after_title && (of_com_pins || indented || section->across == AXIS_COM));
}

static bool read_sections(const struct grid_row *rows, int count, bool as_list,
                          struct pin_table *table, struct error *error)
{
    for (int first = 0; first < count;) {
        struct table_section section = {
            &rows[first], 1, label_header_axis(rows[first].fields, rows[first].count), as_list};
        while (first + section.count < count &&
               !starts_section(&section, &rows[first + section.count])) {
            section.count++;
        }
        if (!blocks_read(&section, table, error)) {
            return false;
        }
        first += section.count;
    }
    return true;
}

/* D0 and D1 alone may be bits or ports. */
static bool have_strokes(const struct grid_row *rows, int count)
{
    char letter = '\0';

    for (const struct grid_row *row = rows; count > 0; row++, count--) {
        for (int i = 0; i < row->count; i++) {
            const char *text = row->fields[i];
            if (!label_is_like_stroke(text, true)) {
                continue;
            }
            if (label_is_like_stroke(text, false) || (letter && letter != *text)) {
                return true;
            }
            letter = *text;
        }
    }
    return false;
}

/* A README has other tables too. Beside one with strokes, one without must say PIN or SEG. */
static bool read_tables(const struct table_grid *grid, bool as_list, struct pin_table *table,
                        struct error *error)
{
    bool any_strokes = have_strokes(grid->rows, grid->count);

    for (int first = 0, end; first < grid->count; first = end) {
        const struct grid_row *header = &grid->rows[first];
        for (end = first + 1; end < grid->count && !grid->rows[end].starts_table;) {
            end++;
        }
        bool of_icons =
            !as_list && (names_its_numbers(header) || count_labels(header, AXIS_SEG, true) > 0);
        if (!any_strokes || of_icons || have_strokes(header, end - first)) {
            if (!read_sections(header, end - first, as_list, table, error)) {
                return false;
            }
        } else if (!as_list && end - first > 1) {
            table_doubt(table, DOUBT_SLIGHT, header->line,
                        "this table has no strokes: it is ignored");
        }
    }
    return true;
}

static int by_place_in_file(const void *a, const void *b)
{
    const struct table_entry *first = a;
    const struct table_entry *second = b;

    return first->line != second->line ? (int)(first->line - second->line)
                                       : first->serial - second->serial;
}

static bool interpret(const struct table_grid *grid, struct pin_table *table, struct error *error)
{
    if (grid->lost_line > 0 && !have_strokes(grid->rows, grid->count)) {
        return error_at(error, table->file, grid->lost_line,
                        "no header above this row, such as SEG,COM0,COM1,COM2,COM3");
    }
    if (!read_tables(grid, false, table, error) ||
        (table->entry_count == 0 && !read_tables(grid, true, table, error))) {
        return false;
    }
    if (table->entry_count == 0 && table->order_fault.line > 0) {
        *error = table->order_fault;
        return false;
    }
    if (table->entry_count == 0 && order_is_given(table)) {
        return order_fill(table, error) || error_locate(error, table->file, 0);
    }
    if (order_is_given(table)) {
        table_doubt(table, DOUBT_SLIGHT, 0, "digits, order and dots are ignored beside a table");
        table->dot_columns = 0;
        table->dot_rows = 0;
    }
    if (grid->count == 0) {
        return error_at(error, table->file, 1, "no header, such as SEG,COM0,COM1,COM2,COM3");
    }
    if (table->entry_count == 0) {
        return error_at(error, table->file, grid->rows[0].line, "the table has no cells");
    }
    qsort(table->entries, (size_t)table->entry_count, sizeof *table->entries, by_place_in_file);
    return true;
}

/* Whether the table is complete with the settings that no title can be taken for. */
static bool stands_alone(const struct table_grid *grid, const struct pin_table *table)
{
    struct error unused;
    struct pin_table *trial = table_create("", &unused);

    if (!trial) {
        return false;
    }
    trial->glass = table->glass;
    trial->has_first_seg = table->has_first_seg;
    trial->first_seg = table->first_seg;
    bool ok = interpret(grid, trial, &unused) && table_wire(trial, &unused);
    table_destroy(trial);
    return ok;
}

/* To release 1.0.0, "Shift,2" above a table was a title, and such a file must keep its meaning. So
 * the line is a setting only under the table, or if the table cannot be read without it. */
static bool judge_held_lines(const struct table_grid *grid, struct pin_table *table,
                             struct error *error)
{
    if (grid->held_count == 0) {
        return true;
    }
    long last_title = stands_alone(grid, table) ? grid->rows[grid->count - 1].line : 0;
    struct csv_row *row = malloc(sizeof *row);
    bool ok = row || error_no_memory(error);

    for (int i = 0; ok && i < grid->held_count; i++) {
        const struct held_line *held = &grid->held[i];
        if (held->line < last_title) {
            table_doubt(table, DOUBT_SERIOUS, held->line,
                        "this line is taken for a title. If it is a setting, move it under the "
                        "table. If not, put # before it");
        } else {
            ok = table_read_setting(table, held->text, held->line, row, error) ||
                 error_locate(error, table->file, held->line);
        }
    }
    free(row);
    return ok;
}

/* ASCII, and single signs that Windows-1252 has for units: degree, plus-minus, square, cube, micro.
 * Two in a row may be one Chinese character. */
static bool is_plain_name(const char *name)
{
    enum { ASCII_END = 0x80, DEGREE = 0xB0, CUBE = 0xB3, MICRO = 0xB5 };
    uint32_t last = 0;
    uint32_t code;

    for (int length; *name && (length = utf8_decode(name, &code)) > 0; name += length) {
        bool is_sign = (code >= DEGREE && code <= CUBE) || code == MICRO;
        if (code >= ASCII_END && (!is_sign || last >= ASCII_END)) {
            return false;
        }
        last = code;
    }
    return true;
}

/* A file does not say which code page it is in. */
static void doubt_code_page(struct pin_table *table)
{
    for (int i = 0; i < table->entry_count; i++) {
        const struct table_entry *entry = &table->entries[i];
        if (!is_plain_name(entry->name)) {
            table_doubt(table, DOUBT_SERIOUS, entry->line,
                        "the file is not UTF-8, so names such as '%s' may be wrong. Save it as "
                        "UTF-8",
                        entry->name);
            return;
        }
    }
}

bool table_read(struct pin_table *table, struct reader *reader, struct error *error)
{
    struct table_grid grid = {0};
    bool ok = grid_read(&grid, table, reader, error) && judge_held_lines(&grid, table, error) &&
              interpret(&grid, table, error);

    if (ok && reader_guessed_encoding(reader)) {
        doubt_code_page(table);
    }
    grid_free(&grid);
    return ok;
}

bool table_is_in(struct reader *reader)
{
    struct error unused;
    struct table_grid grid = {0};
    struct pin_table *table = table_create("", &unused);

    if (table) {
        grid_read(&grid, table, reader, &unused);
    }
    bool found = have_strokes(grid.rows, grid.count);
    grid_free(&grid);
    table_destroy(table);
    return found;
}
