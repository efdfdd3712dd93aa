/* What follows `expect` in a script, or --expect. */
#ifndef RUNNER_SCRIPT_EXPECTATION_H
#define RUNNER_SCRIPT_EXPECTATION_H

#include "runner/panel/panel.h"

enum expectation_kind {
    EXPECT_ACK,
    EXPECT_READ,
    EXPECT_TEXT,
    EXPECT_ICONS,
    EXPECT_LIT,
    EXPECT_UNLIT,
    EXPECT_RMS,
    EXPECT_DIAG
};

/* One thing that is wanted: a letter or byte, a crossing, or a string, icon or code. */
struct wanted {
    int value;
    int com, seg;
    const char *name;
};

struct expectation {
    enum expectation_kind kind;
    char *source; /* As it was written. */
    char *words;  /* The names point into this. */
    struct wanted *wanted;
    int count;      /* 0 for `none`. */
    double on, off; /* Of rms; negative if not given. */
};

/* NULL on failure, with the bare cause in `error`. */
struct expectation *expectation_parse(const char *text, struct error *error);
void expectation_free(struct expectation *expectation); /* Takes NULL. */

const char *const *expectation_names(void); /* "ack", "read", ..., NULL */
const char *const *expectation_codes(void); /* Every diagnostic's code, then NULL. */

/* What came back in the last transfer. Counts go on where the arrays end. */
struct answers {
    size_t ack_count, read_count;
    char acks[LIMIT_LINE_BYTES]; /* 'A' or 'N' */
    uint8_t read[LIMIT_READ_BYTES];
};

void answers_add_ack(struct answers *answers, bool ack);
void answers_add_read(struct answers *answers, uint8_t byte);

/* What an expectation is held against. */
struct scene {
    lcdsim_board *board;
    const struct panel *panel;
    const struct answers *answers;
};

/* False if it asks for a line, icon or crossing that does not exist; `error` gets the bare cause.
 */
bool expectation_applies(const struct expectation *expectation, const struct scene *scene,
                         struct error *error);

/* Checks one that applies, and settles first if it is about the glass. If it does not hold,
 * `report` says what was wanted and what was there. */
bool expectation_holds(const struct expectation *expectation, const struct scene *scene,
                       struct error *report);

#endif
