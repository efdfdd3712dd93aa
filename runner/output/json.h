/* The report of --json, as docs/outputs.md describes it. */
#ifndef RUNNER_OUTPUT_JSON_H
#define RUNNER_OUTPUT_JSON_H

#include "runner/panel/panel.h"

#include <stdio.h>

void json_write_report(FILE *out, lcdsim_board *board, const struct panel *panel,
                       const char *(*advice)(const char *code));

#endif
