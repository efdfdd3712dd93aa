/* The steps from a description to a panel:
 *
 *     grid.c     finds the rows of a file's tables, and gives its other lines to settings.c
 *     table.c    cuts them at their headers; lanes.c and blocks.c find each name's COM and number
 *     wiring.c   turns the table's numbers into the chip's
 *     naming.c   makes digits and icons of the names, except those that marks.c has claimed
 *
 * order.c and builtin.c make the names without a file, and sheets.c takes them from a workbook. */
#ifndef RUNNER_PANEL_TABLE_H
#define RUNNER_PANEL_TABLE_H

#include "runner/panel/panel.h"
#include "runner/text/csv.h"

enum { MAX_PIN_NUMBER = 9999, MAX_DIGIT_NUMBER = MAX_PIN_NUMBER };
enum { MAX_ORDER = 64, MAX_MARKS = 64, MAX_WIRE_RANGES = 1024, STROKE_NAME_SIZE = 4 };

#define DATE_HINT " (if a spreadsheet made a date of it, format the cell as text)"

/* One name of `colons` or `points`. */
struct table_mark {
    char name[PANEL_NAME_SIZE];
    enum panel_stroke stroke;
    int digit; /* PANEL_NONE for the number in the name. */
};

struct table_entry {
    int com, seg, pin; /* As printed, or PANEL_NONE, until table_wire() gives com and seg. */
    int printed_com;
    long line;
    int serial;
    char name[PANEL_NAME_SIZE]; /* "" for a dot. */
    const struct table_mark *mark;
    int digit; /* The number of the digit that the mark follows. */
};

struct wire_list {
    struct number_range {
        int first, last; /* Both PANEL_NONE for an output that goes nowhere. */
    } ranges[MAX_WIRE_RANGES];
    int count;
};

/* What a table uses a number for. */
enum { NUMBER_COM = 1, NUMBER_SEG = 2, NUMBER_PIN = 4, NUMBER_COM_PIN = 8 };

struct pin_table {
    const char *file;
    char builtin_name[PANEL_NAME_SIZE];
    struct table_entry *entries;
    int entry_count;
    struct panel_doubt *doubts;
    int doubt_count;

    uint8_t numbers[MAX_PIN_NUMBER + 1]; /* NUMBER_ bits. */
    int highest;
    bool pins_sure,
        segs_unsure; /* Whether the headings or the COM pins tell whose numbers they are. */
    long header_line, field_count;

    unsigned set_by_user, set_by_file; /* A bit for each setting. The user's value wins. */
    lcdsim_glass glass;
    uint32_t load_pf;
    bool has_first_seg;
    int first_seg; /* The table's number for the chip's SEG0. */
    int shift;
    struct wire_list wire, wire_com;
    struct table_mark marks[MAX_MARKS];
    int mark_count;
    char sheet[2 * PANEL_NAME_SIZE];
    bool sheet_matters; /* It was read, and there are others. */

    /* The `lines` setting: digit numbers, cut into lines. */
    long lines_line;
    int order[LIMIT_PANEL_DIGITS], order_count;
    struct panel_line lines[LIMIT_PANEL_LINES];
    int line_count;

    /* In place of a table: `digits` and `order`, where "" is a crossing with nothing; or `dots`. */
    int digits;
    char strokes[MAX_ORDER][STROKE_NAME_SIZE];
    int stroke_count;
    int chip_segs; /* Those that a built-in panel fills, or 0. */
    int dot_columns, dot_rows;
    struct error order_fault; /* The first in a file's lines for those, if its `line` is set. */
};

/* ---- entries.c ------------------------------------------------------------------------------ */

struct pin_table *table_create(const char *file, struct error *error); /* Keeps the pointer. */
void table_destroy(struct pin_table *table);                           /* Takes NULL. */

/* The error is a bare cause. */
bool table_add(struct pin_table *table, int com, int seg, long line, const char *name,
               struct error *error);

/* Notes a guess, or something that is not used. See struct panel_doubt. */
enum doubt_weight { DOUBT_SLIGHT, DOUBT_SERIOUS };
PRINTF_LIKE(4)
void table_doubt(struct pin_table *table, enum doubt_weight weight, long line, const char *format,
                 ...);

/* ---- settings.c: its errors are bare causes ------------------------------------------------- */

enum setting_kind {
    SETTING_NONE,
    SETTING_SURE,     /* "duty,4" */
    SETTING_HARMLESS, /* "Digits,4" may be a title, but beside a table it changes nothing. */
    SETTING_OR_TITLE  /* "Shift,2" */
};

/* A line of a file. Both use `row` as scratch. */
enum setting_kind table_setting_kind(const char *text, struct csv_row *row);
bool table_read_setting(struct pin_table *table, char *text, long line, struct csv_row *row,
                        struct error *error);
const char *table_mistyped_setting(const char *word); /* The key that was meant, or NULL. */

/* The user's "digits=4,duty=2". Finding gives the first KEY=, or the end of the text. */
const char *table_find_settings(const char *text);
size_t table_length_before(const char *text, const char *pair); /* Without the comma. */
bool table_read_settings(struct pin_table *table, const char *text, struct error *error);
char *table_replace_setting(const char *text, const char *key, const char *value); /* To free(). */

/* The key of a setting that was given and is about pins or digits, or NULL. */
const char *table_layout_setting(const struct pin_table *table, const char *except);
bool table_check_thresholds(const lcdsim_glass *glass, struct error *error);

/* Each takes one value of its setting. */
bool ranges_read_line(struct pin_table *table, const char *ranges, struct error *error);
bool ranges_read_wire(struct pin_table *table, const char *value, struct error *error);
bool ranges_read_wire_com(struct pin_table *table, const char *value, struct error *error);
bool marks_read_colon(struct pin_table *table, const char *value, struct error *error);
bool marks_read_point(struct pin_table *table, const char *value, struct error *error);

/* ---- Sources of entries --------------------------------------------------------------------- */

bool table_read(struct pin_table *table, struct reader *reader, struct error *error);
bool table_is_in(struct reader *reader); /* Whether it has a table with strokes. */
bool sheets_read(struct pin_table *table, struct error *error);
bool builtin_fill(struct pin_table *table, const char *name, struct error *error);

/* order.c: the values of three settings, and what they make. The errors are bare causes. */
bool order_read_digits(struct pin_table *table, const char *value, struct error *error);
bool order_read_strokes(struct pin_table *table, const char *value, struct error *error);
bool order_read_dots(struct pin_table *table, const char *value, struct error *error);
bool order_is_given(const struct pin_table *table);
bool order_fill(struct pin_table *table, struct error *error);

/* ---- From entries to a panel, in this order ------------------------------------------------- */

bool table_wire(struct pin_table *table, struct error *error);
bool marks_apply(struct pin_table *table, struct error *error);

/* Fills in the panel's name, cells, digits, lines and icons. */
bool table_name_cells(const struct pin_table *table, struct panel *panel, struct error *error);

/* Notes the icons that may be meant as colons, points or strokes. */
void marks_doubt_icons(struct pin_table *table, const struct panel *panel);

#endif
