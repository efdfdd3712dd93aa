#include "rtl_ref/cosim/run.h"

#include "rtl_ref/cosim/evidence.h"
#include "rtl_ref/cosim/stimulus.h"
#include "runner/script/script.h"

#include <inttypes.h>
#include <limits.h>

struct run {
    const struct run_request *request;
    struct parts_list list;
    struct lockstep *lockstep; /* NULL if the board is passed over. */
    struct steps steps;
    lcdsim_time followed_ps; /* How far the session's board has been followed. */
    bool out_of_memory;
};

static bool is_comparing(const struct run *run)
{
    return run->lockstep && !run->lockstep->failed && !run->out_of_memory;
}

static void take(struct run *run, struct step step)
{
    if (is_comparing(run)) {
        lockstep_play(run->lockstep, &step);
        run->out_of_memory = !steps_add(&run->steps, step);
    }
}

static void wait_until(struct run *run, lcdsim_time time_ps)
{
    if (time_ps > run->followed_ps) {
        take(run, (struct step){.kind = STEP_WAIT, .value = time_ps - run->followed_ps});
        run->followed_ps = time_ps;
    }
}

static void on_input(void *user, const struct lcdsim_event *event)
{
    struct run *run = user;

    if (event->kind != LCDSIM_CALL_SETTLE) {
        wait_until(run, event->kind > LCDSIM_CALL_SETTLE ? event->began_ps : event->time_ps);
        take(run, step_of(event));
        run->followed_ps = event->time_ps;
    }
}

static bool on_board(void *user, lcdsim_board *board, struct error *error)
{
    struct run *run = user;

    if (!parts_list_read(&run->list, board, error)) {
        return false;
    }
    for (int chip = 0; chip < run->list.count; chip++) {
        if (!run->request->needed || run->request->needed == run->list.parts[chip].family) {
            run->lockstep = lockstep_open(&run->list);
            return run->lockstep || error_no_memory(error);
        }
    }
    return true;
}

static void send_random(struct run *run, struct session *session, lcdsim_board *board)
{
    struct stimulus stimulus = {.board = board, .list = &run->list, .dice = {run->request->seed}};

    while (is_comparing(run) && run->lockstep->counts.inputs < run->request->random_events &&
           session_poll(session)) {
        stimulus_act(&stimulus);
    }
}

/* Returns the session's own verdict. */
static int drive(struct run *run, struct session *session, struct error *error)
{
    session_on_board(session, on_board, run);
    if (!session_listen(session, LCDSIM_WATCH_INPUTS, on_input, run)) {
        error_no_memory(error);
        return STATUS_ERROR;
    }
    if (run->request->script && !script_run(session, run->request->script, error)) {
        return STATUS_ERROR;
    }
    lcdsim_board *board = session_board(session, error);
    if (!board) {
        return STATUS_ERROR;
    }
    if (!run->request->script) {
        send_random(run, session, board);
    }
    int status = session_finish(session, error);
    wait_until(run, lcdsim_now(board));
    if (is_comparing(run)) {
        lockstep_finish(run->lockstep);
    }
    if (run->out_of_memory) {
        error_no_memory(error);
        return STATUS_ERROR;
    }
    return status;
}

void run_print_counts(const struct run_totals *totals, FILE *stream)
{
    fprintf(stream,
            "%" PRIu64 " inputs, %" PRIu64 " events, %" PRIu64 " pin and %" PRIu64
            " state comparisons",
            totals->inputs, totals->events, totals->pins, totals->state);
}

static void print_name(const struct run *run, FILE *stream)
{
    if (run->request->script) {
        char safe[PATH_MAX];
        fprintf(stream, "%s: ", text_safe(safe, sizeof safe, run->request->script));
        return;
    }
    for (int chip = 0; chip < run->list.count; chip++) {
        fprintf(stream, "%s%s", chip ? " + " : "", run->list.parts[chip].text);
    }
    fprintf(stream, ", seed %" PRIu64 ": ", run->request->seed);
}

/* Returns the verdict of the comparison. */
static int report(struct run *run, struct run_totals *totals, FILE *stream, struct error *error)
{
    const struct lockstep *lockstep = run->lockstep;
    struct run_totals own = {1,
                             lockstep->failed,
                             lockstep->counts.inputs,
                             lockstep->counts.events,
                             lockstep->comparison.pins,
                             lockstep->comparison.state};

    *totals = (struct run_totals){totals->runs + own.runs,     totals->mismatches + own.mismatches,
                                  totals->inputs + own.inputs, totals->events + own.events,
                                  totals->pins + own.pins,     totals->state + own.state};
    print_name(run, stream);
    fputs(lockstep->failed ? "MISMATCH after " : "", stream);
    run_print_counts(&own, stream);
    uint64_t cut = lockstep->counts.cut_waits;
    if (cut) {
        fprintf(stream, ", %" PRIu64 " long wait%s cut short", cut, cut == 1 ? "" : "s");
    }
    fputs(lockstep->failed ? "\n" : ", no mismatch\n", stream);
    if (!lockstep->failed) {
        return STATUS_PASSED;
    }
    lockstep_print_mismatch(lockstep, stream);
    fflush(stream);
    const char *name = run->request->evidence;
    return !name || evidence_write(name, &run->list, &run->steps, stream, error) ? STATUS_FAILED
                                                                                 : STATUS_ERROR;
}

int run_cosim(const struct options *options, const struct run_request *request,
              struct run_totals *totals, struct error *error)
{
    struct session *session = session_open(options, error);
    if (!session) {
        return STATUS_ERROR;
    }
    struct run run = {.request = request};
    FILE *stream = session_text_stream(session);
    int status = drive(&run, session, error);
    session_close(session);

    if (status == STATUS_FAILED && options->quiet) {
        print_name(&run, stderr);
        fputs("an expectation failed; 'lcdsim run' shows which\n", stderr);
    }
    if (status != STATUS_ERROR && run.lockstep) {
        int verdict = report(&run, totals, stream, error);
        status = verdict > status ? verdict : status;
    }
    lockstep_close(run.lockstep);
    steps_free(&run.steps);
    return status;
}
