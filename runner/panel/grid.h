/* The rows of a file that belong to tables, cut into fields. grid.c finds them among titles, prose
 * and code, and reads the settings on the way. */
#ifndef RUNNER_PANEL_GRID_H
#define RUNNER_PANEL_GRID_H

#include "runner/panel/label.h"

struct grid_row {
    long line;
    bool starts_table; /* It is a header, and what came before it was no row. */
    int count;         /* Up to the last field that is not empty. */
    char **fields;
};

enum { MAX_HELD_LINES = 16 };

struct table_grid {
    struct grid_row *rows;
    int count;
    long lost_line; /* The first that looks like a row but is in no table, or 0. */

    /* Lines that are either settings or titles. They are not read yet. */
    struct held_line {
        long line;
        char *text;
    } held[MAX_HELD_LINES];
    int held_count;
};

/* Start with all zeros, and free it even after a failure. */
bool grid_read(struct table_grid *grid, struct pin_table *table, struct reader *reader,
               struct error *error);
void grid_free(struct table_grid *grid);

static inline const char *grid_field(const struct grid_row *row, int column)
{
    return column < row->count ? row->fields[column] : "";
}

/* ---- columns.c: a table whose columns are set apart by spaces ------------------------------- */

/* Cuts a line into the columns of `header`, which is a whole line too. Column 0 is for labels that
 * stand to the left of all headings. The error is a bare cause. */
bool columns_split(const char *header, const char *line, struct csv_row *row, struct error *error);

/* ---- blocks.c ------------------------------------------------------------------------------- */

/* A header and the rows under it. */
struct table_section {
    const struct grid_row *rows;
    int count;
    enum axis across; /* AXIS_COM or AXIS_SEG: what the columns are. */
    bool as_list;     /* Look for a static glass's list of pins, not for COMs. */
};

/* Adds its names to the table, with the numbers that it gives them. */
bool blocks_read(const struct table_section *section, struct pin_table *table, struct error *error);

#endif
