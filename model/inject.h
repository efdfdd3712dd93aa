/* What a source of traffic may do to a board besides driving its pins. */
#ifndef MODEL_INJECT_H
#define MODEL_INJECT_H

#include <lcdsim/lcdsim.h>

/* A time counts as broken only if it still is after adding this: a capture's sample period. */
void lcdsim_set_timing_slack(lcdsim_board *board, lcdsim_time slack_ps);

/* A clock pulse of SPI mode 0, sooner done than by its parts: it advances to `rise_ps`, senses
 * SDIO, and drives SCL high and then low. Returns what it sensed. */
bool lcdsim_pulse_scl(lcdsim_board *board, lcdsim_time rise_ps, lcdsim_time fall_ps);

/* Noise on one chip's clock input: it alone sees this many more rising edges, at once. */
void lcdsim_slip(lcdsim_board *board, int chip, uint32_t clocks);

/* Raises a diagnostic that only a source can see. Each `variant` is listed on its own. */
void lcdsim_raise(lcdsim_board *board, const char *code, int variant, const char *message);
const char *lcdsim_diag_code(int index); /* Every code that exists; NULL past the last. */

/* The next lcdsim_connect() is the first one of a new glass. */
void lcdsim_rewire(lcdsim_board *board);

#endif
