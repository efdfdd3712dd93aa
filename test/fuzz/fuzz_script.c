/* Scripts, parsed and run: alone, and as a scenario beside firmware that only echoes. */
#include "runner/scenario/scenario.h"
#include "runner/script/script.h"
#include "test/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_REPEATS = 200 };

/* A script may rightly ask for hours of work, which the fuzzer would take for a hang. */
static bool is_long(const char *text)
{
    double repeats = 1;

    for (const char *at = text; (at = strcasestr(at, "eat")); at++) {
        double count = strtod(at + strcspn(at, "123456789\n"), NULL);
        repeats *= count > 1 ? count : 1;
    }
    return repeats > MOST_REPEATS;
}

/* The option overrules a `panel` line, and `png` finds no viewer, so no input opens a file. */
static const struct options plain = {
    .quiet = true, .panel = "pcf85162-7seg-mux4", .has_for = true, .for_ps = 2 * LCDSIM_S};

static void run_alone(const char *text)
{
    struct error error = {0};
    struct session *session = session_open(&plain, &error);

    assert(session);
    if (!script_run_text(session, "fuzz.lcd", text, &error) || !session_board(session, &error) ||
        session_finish(session, &error) == STATUS_ERROR) {
        fuzz_check_error(&error);
    }
    session_close(session);
}

static int find_pin(void *user, const char *name, struct pin_input input, struct error *error)
{
    (void)user;
    (void)input;
    if (name[0] == 'D') {
        return 0;
    }
    error_set(error, "no pin '%s'", EXCERPT(name));
    return -1;
}

static void set_input(void *user, int pin, struct pin_input input)
{
    (void)user;
    assert(pin == 0 && input.kind <= INPUT_VOLTS);
}

static void echo(void *user)
{
    struct scenario *const *scenario = user;

    for (int byte; (byte = scenario_uart_take(*scenario)) >= 0;) {
        scenario_uart_hear(*scenario, (uint8_t)byte, 0);
    }
}

static void run_as_scenario(const char *path)
{
    struct options options = plain;
    struct error error = {0};
    struct scenario *scenario = NULL;
    const struct scenario_source source = {
        .user = &scenario, .find_pin = find_pin, .set_input = set_input, .uart_ready = echo};

    options.with = path;
    struct session *session = session_open(&options, &error);
    scenario = scenario_open(session, &source, &error);
    if (scenario_start(scenario, &error)) {
        lcdsim_board *board = session_board(session, &error);
        while (session_advance_to(session, scenario_next_ps(scenario))) {
            scenario_run(scenario);
            assert(scenario_next_ps(scenario) > lcdsim_now(board));
        }
        scenario_end(scenario);
    } else {
        fuzz_check_error(&error);
    }
    scenario_close(scenario, STATUS_PASSED, &error);
    session_close(session);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_text(data, size);
    int fd = memfd_create("scenario", 0);
    char path[sizeof "/proc/self/fd/2147483647"];

    snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    if (!is_long(text) && write(fd, text, strlen(text)) >= 0) {
        run_alone(text);
        run_as_scenario(path);
    }
    close(fd);
    free(text);
    return 0;
}
