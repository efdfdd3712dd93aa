/* A session's beginning and its end: the last checks, the outputs and the verdict. */
#include "runner/session/state.h"

#include "runner/terminal/draw.h"
#include "runner/text/strings.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool parse_expectations(struct session *session, struct error *error)
{
    const struct word_list *texts = &session->options.expects;
    bool about_answers = false;

    session->expectations = calloc((size_t)texts->count + 1, sizeof(struct expectation *));
    if (!session->expectations) {
        return error_no_memory(error);
    }
    for (int i = 0; i < texts->count; i++) {
        const char *text = texts->words[i] + strspn(texts->words[i], BLANKS);
        const char *bare = text_after(text, "expect ");
        struct expectation *parsed = expectation_parse(bare ? bare : text, error);
        if (!parsed) {
            return error_locate(error, "--expect", 0);
        }
        session->expectations[i] = parsed;
        about_answers = about_answers || parsed->kind == EXPECT_ACK || parsed->kind == EXPECT_READ;
    }
    return !about_answers ||
           session_attach(session, LCDSIM_WATCH_BUS, answers_note, &session->answers, error);
}

static bool load_viewer_if_needed(struct session *session, struct error *error)
{
    const char *need = session->options.view ? "the window" : NULL;

    for (int i = 0; !need && i < session->output_count; i++) {
        need = session->outputs[i].type->needs_viewer ? session->outputs[i].type->option : NULL;
    }
    return !need || session_load_viewer(session, need, error);
}

static void remark_on_window_options(struct session *session)
{
    const struct options *options = &session->options;
    const struct {
        const char *option;
        bool given;
    } window_options[] = {
        {"--light", options->light},
        {"--large-text", options->large_text},
        {"--button", options->buttons.count > 0},
    };

    for (size_t i = 0; i < sizeof window_options / sizeof *window_options; i++) {
        if (window_options[i].given && !options->view) {
            session_remark(session, "%s is for the window; add --view", window_options[i].option);
        }
    }
}

struct session *session_open(const struct options *options, struct error *error)
{
    struct session *session = calloc(1, sizeof *session);

    if (!session) {
        error_no_memory(error);
        return NULL;
    }
    session->options = *options;
    if (!options->title && options->operands.count > 0) {
        const char *first = options->operands.words[0];
        session->options.title = strcmp(first, "-") == 0 ? "<stdin>" : first;
    }
    session->deadline_ps = options->has_for ? options->for_ps : LCDSIM_NEVER;
    console_init(&session->console, options->quiet);
    platform_catch_stop();

    if (!parse_expectations(session, error) || !session_open_outputs(session, error) ||
        !load_viewer_if_needed(session, error)) {
        session_close(session);
        return NULL;
    }
    remark_on_window_options(session);
    return session;
}

void session_close(struct session *session)
{
    if (!session) {
        return;
    }
    console_clear_progress(&session->console);
    if (session->viewer) {
        session->viewer->close(session->window);
    }
    if (session->viewer && session->panel.drawing) {
        session->viewer->free_artwork(&session->panel);
    }
    explain_free(session->explainer);
    record_free(session->recorder);
    for (int i = 0; i < session->output_count; i++) {
        free(session->outputs[i].writer);
        output_free(&session->outputs[i].output);
    }
    panel_free(&session->panel);
    lcdsim_destroy(session->board);

    for (int i = 0; i < session->chip_count; i++) {
        free(session->chips[i].text);
        free(session->chips[i].file);
    }
    for (int i = 0; i < session->device_count; i++) {
        free(session->devices[i].text);
        free(session->devices[i].file);
    }
    free(session->panel_line.text);
    free(session->panel_line.file);
    free(session->panel_ids);
    for (int i = 0; i < session->diags_printed; i++) {
        free(session->diag_places[i]);
    }
    for (int i = 0; session->expectations && session->expectations[i]; i++) {
        free(session->expectations[i]);
    }
    free(session->expectations);
    session_free_last_checks(session);
    free(session);
}

/* Recording and explanation end with the source: a replay lets the glass settle for itself. */
static void end_traffic(struct session *session)
{
    session_locate(session, NULL, NULL);
    if (session->recorder) {
        record_end(session->recorder);
    }
    if (session->explainer) {
        explain_end(session->explainer);
    }
    if (platform_stop_signal()) {
        session_remark(session, "interrupted at %s",
                       format_moment(lcdsim_now(session->board)).text);
    }
}

/* Raises what only the end of a run can show. Returns the number of warnings. */
static int finish_board(struct session *session)
{
    lcdsim_board *board = session->board;

    if (lcdsim_now(board) != session->last_checks_ps) {
        session_go_on(session, false); /* The run has gone on without the script. */
    }
    session_end_board(session, board);
    int warnings = 0; /* lcdsim_warnings() would copy the board, to look ahead. */
    for (int i = 0; i < lcdsim_diag_count(board); i++) {
        if (lcdsim_diag_at(board, i).warning) {
            warnings++;
        }
    }
    session_print_new_diags(session, lcdsim_diag_count(board));
    if (session->recorder && warnings > 0) {
        record_late_warning(session->recorder);
    }
    return warnings;
}

static void check_expectations(struct session *session)
{
    struct scene scene = session_scene(session);
    struct error report;

    for (int i = 0; session->expectations[i]; i++) {
        session_remark_on_load(session, session->expectations[i]);
        if (!expectation_holds(session->expectations[i], &scene, &report)) {
            session_add_hint(session, session->expectations[i], scene.board, &report);
            session_fail(session, "--%s", report.message);
        }
    }
}

static void print_repeats(struct session *session)
{
    for (int i = 0; i < session->diags_printed; i++) {
        lcdsim_diag diag = lcdsim_diag_at(session->board, i);
        char text[ERROR_SIZE] = "";
        if (diag.count > 1 && session->diag_places[i]) {
            text_append(text, sizeof text, "%s, first at %s, was raised %" PRIu64 " times",
                        diag.code, format_moment(diag.time_ps).text, diag.count);
            console_print(&session->console, session->diag_places[i], MESSAGE_PLAIN, text);
        }
    }
}

static void draw_picture(struct session *session)
{
    bool is_shown = session->window && session->viewer->beside_text;

    if (!is_shown && !session->options.no_picture && !session->options.quiet &&
        session_text_stream(session) == stdout) {
        struct terminal terminal = terminal_of(stdout);
        if (!draw_display(stdout, &terminal, session->board, &session->panel)) {
            session_hint_at_unreadable(session);
        }
    }
}

int session_finish(struct session *session, struct error *error)
{
    lcdsim_board *board = session_board(session, error);

    if (!board) {
        return STATUS_ERROR;
    }
    end_traffic(session);
    int warnings = finish_board(session) + session->artwork_warnings;
    session_run_last_checks(session);
    check_expectations(session);
    print_repeats(session);

    if (session->options.strict && warnings > 0) {
        session_fail(session, "%d warning%s under --strict", warnings, warnings == 1 ? "" : "s");
    }
    console_clear_progress(&session->console);
    lcdsim_observe(board, 0, NULL, NULL);
    if (!session_write_outputs(session, error)) {
        return STATUS_ERROR;
    }
    draw_picture(session);
    session_linger(session);
    if (session->lost_png) {
        error_set(error, "the picture of a png statement was not written");
        return STATUS_ERROR;
    }
    return session->failed ? STATUS_FAILED : STATUS_PASSED;
}
