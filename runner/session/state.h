/* The inside of a session, for this folder alone. Each file calls only those after it:
 * session.c, pace.c, assemble.c, viewing.c, outputs.c, last_checks.c, hints.c, relay.c. */
#ifndef RUNNER_SESSION_STATE_H
#define RUNNER_SESSION_STATE_H

#include "model/limits.h"
#include "model/traffic.h"
#include "runner/output/explain.h"
#include "runner/record/record.h"
#include "runner/session/outputs.h"
#include "runner/session/scripting.h"
#include "runner/terminal/console.h"
#include "runner/text/format.h"
#include "viewer/viewer.h"

enum { MAX_OUTPUTS = 8, MAX_LISTENERS = 16, MAX_HELD_TEXT = 256, MAX_LAST_CHECKS = 16 };

struct session_listener {
    unsigned watch;
    lcdsim_observer *observer;
    void *user;
};

struct session_output {
    const struct output_type *type;
    struct output output;
    void *writer; /* From malloc(), or NULL. */
};

/* A chip, a device or the panel, as it was asked for. */
struct declaration {
    char *text;
    char *file; /* Or the option. */
    long line;
};

/* An `expect diag` line that may be one of the script's last. */
struct last_check {
    struct expectation *expectation;
    char *place;
    char *failure; /* Its report if the script goes on, or NULL. */
    bool waiting, failed;
};

/* What a script checks. */
struct script_evidence {
    bool any, acks, settled;
    bool of_state; /* The glass, a read or a NACK. */
};

struct session {
    struct options options;
    struct console console;
    bool failed;
    bool lost_png; /* A script's. The run goes on, so that the other outputs are written. */

    struct declaration chips[LCDSIM_MAX_CHIPS], panel_line;
    struct declaration devices[LCDSIM_MAX_DEVICES];
    int chip_count, device_count;
    char *panel_ids;
    lcdsim_board *board;
    struct panel panel;
    bool ready; /* The board and all that hangs on it exist. */
    session_board_hook *board_hook;
    void *board_hook_user;

    struct session_output outputs[MAX_OUTPUTS]; /* Those that were asked for. */
    int output_count;
    struct output *outer_output;
    bool stdout_taken; /* By one of them. */
    struct recorder *recorder;
    struct explainer *explainer;
    uint8_t held_text[MAX_HELD_TEXT]; /* The source's, while explanations could break into it. */
    size_t held_count;
    const struct viewer_api *viewer;
    struct viewer *window;
    bool window_closed;
    session_key_hook *key_hook;
    void *key_hook_user;
    int artwork_warnings;

    struct session_listener listeners[MAX_LISTENERS];
    int listener_count;
    unsigned watch;

    session_locator *locator;
    void *locator_user;
    struct session_place place; /* As it was last asked for. */
    int diags_printed;
    char *diag_places[LCDSIM_MAX_DIAGS];

    lcdsim_time deadline_ps;
    unsigned polls;

    struct expectation **expectations; /* Of --expect. */
    struct last_check last_checks[MAX_LAST_CHECKS];
    bool has_last_checks;
    lcdsim_time last_checks_ps; /* When the script last checked anything. */
    struct script_evidence evidence;
    int hint_searches;
    bool default_chip;
    bool told_of_load;
    struct answers answers;
    struct lcdsim_traffic traffic;
};

/* session_listen() for what has just been made, or is NULL for lack of memory. */
bool session_attach(struct session *session, unsigned watch, lcdsim_observer *observer, void *made,
                    struct error *error);
void session_observe(struct session *session);
void session_print_new_diags(struct session *session, int count);
explain_locator session_find_place; /* Its user is the session. */

/* lcdsim_finish(), and the note wrong-chip. */
void session_end_board(const struct session *session, lcdsim_board *board);
/* Says once that a check of the current leaves out the glass. */
void session_remark_on_load(struct session *session, const struct expectation *expectation);
void session_run_last_checks(struct session *session);
void session_free_last_checks(struct session *session);

void session_hint_at_unreadable(struct session *session);

bool session_open_outputs(struct session *session, struct error *error);
bool session_keep_apart(const struct session *session, struct output *output, struct error *error);
bool session_write_outputs(struct session *session, struct error *error);

/* Loads the viewer's module, once. `need` names what asks for it. */
bool session_load_viewer(struct session *session, const char *need, struct error *error);
bool session_read_artwork(struct session *session, struct error *error);
bool session_open_window(struct session *session, struct error *error);
void session_linger(struct session *session);

#endif
