/* The display, drawn in the terminal. Settle the board first. */
#ifndef RUNNER_OUTPUT_PICTURE_H
#define RUNNER_OUTPUT_PICTURE_H

#include "runner/output/terminal.h"
#include "runner/panel/panel.h"

void picture_draw(FILE *out, const struct terminal *terminal, const lcdsim_board *board,
                  const struct panel *panel);

#endif
