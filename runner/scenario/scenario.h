/* The world outside the firmware (docs/scenarios.md): --with, --input, --button and --junit. It is
 * the same for every CPU. A source sets `runs_firmware` in its subcommand, and then:
 *
 *     scenario = scenario_open(session, &source, error);     before the board
 *     ok = scenario && scenario_start(scenario, error);      in place of session_board()
 *     while (ok && scenario_run(scenario) && ...) {
 *         run the firmware and the board, to scenario_next_ps() at most
 *     }
 *     scenario_end(scenario);                                before session_finish()
 *     status = scenario_close(scenario, status, error);      before session_close()
 *
 * The scenario's time is the board's. Only scenario_play_out() moves it. */
#ifndef RUNNER_SCENARIO_SCENARIO_H
#define RUNNER_SCENARIO_SCENARIO_H

#include "runner/script/statement.h"
#include "runner/session/session.h"

struct scenario;

/* What a source supplies. Each function gets `user`. None is called before the board exists. */
struct scenario_source {
    void *user;

    /* Any number from 0 for the pin with this name. Or -1, with the bare cause: there is none, it
     * is on a wire of the board, or it cannot take this input. */
    int (*find_pin)(void *user, const char *name, struct pin_input input, struct error *error);
    void (*set_input)(void *user, int pin, struct pin_input input);
    /* For each lcdsim_pin, the CPU's pin that is on that wire, or -1. May be NULL. */
    const int *wired_pins;

    /* Bytes have come: fetch them with scenario_uart_take(), as the firmware can receive them.
     * NULL if there is no UART; a script with `uart` is then refused. */
    void (*uart_ready)(void *user);
    bool uart_only_sends; /* With no `uart_ready`: `until uart` is taken all the same. */
    bool leaves_stdin;    /* It is the program's own, so a window does not pass it to the UART. */
};

/* `source` is copied. There is a scenario even with none of its options, and it costs nothing. */
struct scenario *scenario_open(struct session *session, const struct scenario_source *source,
                               struct error *error);

/* Reads the script, builds the board, checks every line, and does all that is due at time 0. */
bool scenario_start(struct scenario *scenario, struct error *error);

/* Does what is due. Call it when the board has reached scenario_next_ps(), and at most 1 ms after
 * the firmware has used the bus or the UART; more often does no harm. Never call it from an
 * observer. False if the script has ended, and the run should end with it. */
bool scenario_run(struct scenario *scenario);
lcdsim_time scenario_next_ps(const struct scenario *scenario); /* Or LCDSIM_NEVER. */

/* Whether the script will end the run. If so, a source applies no time limit of its own. */
bool scenario_ends_run(const struct scenario *scenario);

/* The next byte for the firmware's UART, or -1. */
int scenario_uart_take(struct scenario *scenario);

bool scenario_hears_uart(const struct scenario *scenario); /* The script has an `until uart`. */

/* The firmware has sent a byte, at this time. Printing it is for the source. */
void scenario_uart_hear(struct scenario *scenario, uint8_t byte, lcdsim_time time_ps);

/* The program has ended well, and the display stays on: runs the rest of the script on the board
 * alone. The source's functions are not called again. */
void scenario_play_out(struct scenario *scenario);

/* The run is over, for whatever reason. It fails if any check has not been made. */
void scenario_end(struct scenario *scenario);

/* Writes --junit, with `error` if the status is STATUS_ERROR, and frees the scenario, which may be
 * NULL. Returns the final status. */
int scenario_close(struct scenario *scenario, int status, struct error *error);

#endif
