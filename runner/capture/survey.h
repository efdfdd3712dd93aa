/* What the first events of a capture tell about the whole of it. */
#ifndef RUNNER_CAPTURE_SURVEY_H
#define RUNNER_CAPTURE_SURVEY_H

#include "runner/capture/capture.h"

/* How far a time between two edges may be from the truth: the sample period, which is worked out
 * from the edges if the file does not give it. */
lcdsim_time survey_slack(const struct capture *capture, const struct batch *batch);

/* For a capture whose first sample has SDA low under a high SCL, or CE low: whether that is the
 * beginning of a transfer, as when the analyser was triggered by it. */
bool survey_opens_i2c(const struct batch *batch, const lcdsim_board *board);
bool survey_opens_spi(const struct batch *batch);

/* Whether SPI data moves, nearly always, as SCL rises. The sample period may hide a set-up time. */
bool survey_data_moves_with_scl(const struct batch *batch);

/* Whether SCL runs, and only ever while RST is low. */
bool survey_rst_is_inverted(const struct batch *batch);

/* The index of the first chip with this 7-bit address, or UNKNOWN. */
int chip_at_address(const lcdsim_board *board, int address);

#endif
