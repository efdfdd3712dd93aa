/* The headings of a pin table, and the labels of its rows. */
#ifndef RUNNER_PANEL_LABEL_H
#define RUNNER_PANEL_LABEL_H

#include "runner/panel/table.h"

/* What a heading or a row's label says. AXIS_PIN is a pin of the glass, not of the chip. */
enum axis { AXIS_COM, AXIS_SEG, AXIS_PIN, AXIS_NOTE, AXIS_BARE, AXIS_UNKNOWN };

struct label {
    enum axis axis;
    int number; /* PANEL_NONE for a plain heading such as "SEG". */
};

struct label label_read(const char *text);
bool label_is_empty_cell(const char *text);

/* A header has COM0, COM1... or S0, S1... beside a corner; or a named corner and bare numbers.
 * Returns the axis of its columns, or AXIS_UNKNOWN for any other row. */
enum axis label_header_axis(const struct csv_row *row);

#endif
