/* A table may lie either way round. A "lane" is a row or a column with one heading, such as COM1 or
 * PIN, and a "place" is one pin's position in every lane:
 *
 *     PIN   1   2   3        PIN COM0 COM1
 *     COM0  1A  1C  COM0     1   1A   1B
 *     COM1  1B  1D           2   1C   1D
 */
#ifndef RUNNER_PANEL_LANES_H
#define RUNNER_PANEL_LANES_H

#include "runner/panel/grid.h"

enum lane_kind {
    LANE_SEG,     /* The chip's numbers. */
    LANE_PIN,     /* The glass's. */
    LANE_NUMBERS, /* The heading does not say whose. */
    LANE_NAMES,   /* Those on one COM. */
    LANE_NOTE,
    LANE_OTHER
};

struct table_lane {
    enum lane_kind kind;
    int com;
    bool bare;          /* Its numbers are written 1, not SEG1. */
    bool numbers_first; /* It has a stroke that is written 1C, not C1. */
    int index;          /* Of its row or column. */
    const char *heading;
    long line;
};

struct lane_set {
    const struct table_section *section;
    struct table_lane *lanes;
    int lane_count, place_count;

    /* If lanes are rows: the one with the corner, and where the headings are. That place is empty.
     */
    const struct grid_row *header;
    int label_column;
};

const char *lane_cell(const struct lane_set *set, const struct table_lane *lane, int place);
long lane_line(const struct lane_set *set, const struct table_lane *lane, int place);

/* Under SEG or COM; else under the last heading before the numbers; else at the right. */
int lanes_label_column(const struct grid_row *header);

/* Whether the fields have a number where the header wants one. They are then a
 * row, even if its icons are named like headings or settings: "SEG", "Pad", "Shift". */
bool lanes_is_row_under(const struct grid_row *header, char *const *fields, int count);

/* Sorts the lanes by their headings and contents. free() set->lanes afterwards. */
bool lanes_find(struct lane_set *set, const struct table_section *section, struct pin_table *table,
                struct error *error);

#endif
