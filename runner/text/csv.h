/* Rows of a table as spreadsheets and analysers export it: commas, semicolons or tabs, quotes, and
 * Excel's "sep=;" line. */
#ifndef RUNNER_TEXT_CSV_H
#define RUNNER_TEXT_CSV_H

#include "runner/text/limits.h"
#include "runner/text/reader.h"

struct csv_row {
    int count; /* Up to the last field that is not empty. */
    char *fields[LIMIT_CSV_COLUMNS];
};

/* The separator that occurs most often outside quotes, or 0 if there is none. */
char csv_separator(const char *line);

/* Splits in place; the fields lose their quotes and outer blanks. `error` gets the bare cause. */
bool csv_split(char *line, char separator, struct csv_row *row, struct error *error);

/* A field, or "" beyond the end of the row. */
const char *csv_field(const struct csv_row *row, int column);

#endif
