/* A session's use of the viewer. That is a module, so a headless run loads none of its libraries.
 */
#include "runner/session/state.h"

#include <string.h>

const struct viewer_api *session_find_viewer(const char *need, struct error *error)
{
    char path[PLATFORM_PATH_SIZE];
    const char *cause;

    if (!platform_locate(VIEWER_MODULE, path)) {
        error_set(error,
                  "%s needs " VIEWER_MODULE ", which was not built. Install libsdl2-dev "
                  "libsdl2-ttf-dev librsvg2-dev libcairo2-dev libxml2-dev (make deps), then "
                  "build lcdsim again",
                  need);
        return NULL;
    }
    const struct viewer_api *api = platform_load(path, VIEWER_SYMBOL, &cause);
    if (!api) {
        error_set(error, "%s needs the viewer: %s", need, cause);
    } else if (strcmp(api->version, LCDSIM_VERSION) != 0) {
        error_at(error, path, 0, "this is version %s, and lcdsim is " LCDSIM_VERSION, api->version);
        return NULL;
    }
    return api;
}

bool session_load_viewer(struct session *session, const char *need, struct error *error)
{
    if (!session->viewer) {
        session->viewer = session_find_viewer(need, error);
    }
    return session->viewer;
}

static void warn(void *user, const struct error *warning)
{
    struct session *session = user;
    char place[ERROR_SIZE] = "";

    text_append(place, sizeof place, warning->line > 0 ? "%s:%ld" : "%s", warning->file,
                warning->line);
    console_print(&session->console, place, MESSAGE_WARNING, warning->message);
    session->artwork_warnings++;
}

bool session_read_artwork(struct session *session, struct error *error)
{
    struct panel *panel = &session->panel;
    struct viewer_artwork_desc desc = {
        .path = panel->artwork, .ids = panel->artwork_ids, .warn = warn, .user = session};
    struct error first;

    if (!session_load_viewer(session, "an SVG panel", error)) {
        return false;
    }
    if (!session->viewer->read_artwork(&desc, panel, error)) {
        return false;
    }
    int outside = panel_outside(panel, session->board, &first);
    if (outside > 1) {
        error_append(&first, "; %d elements in all are out of range", outside);
    }
    if (outside > 0) {
        warn(session, &first);
    }
    return true;
}

static bool open_png(struct session *session, struct output *png, const char *path,
                     struct error *error)
{
    return output_open(png, "png", path, error) && session_keep_apart(session, png, error);
}

bool session_prepare_png(struct session *session, const char *path, struct error *error)
{
    struct output png = {0};
    bool ok = session_load_viewer(session, "png", error) && open_png(session, &png, path, error);

    output_free(&png);
    return ok;
}

bool session_save_png(struct session *session, const char *path, const lcdsim_board *board,
                      struct error *error)
{
    struct output png = {0};
    bool ok = open_png(session, &png, path, error) &&
              (session->viewer->write_png(png.file.stream, board, &session->panel, error) ||
               png.file.failure) &&
              output_close(&png, error) && output_commit(&png, error);

    session->lost_png = session->lost_png || !ok;
    output_free(&png);
    return ok;
}

void session_on_key(struct session *session, session_key_hook *hook, void *user)
{
    session->key_hook = hook;
    session->key_hook_user = user;
}

static bool interrupted(void)
{
    return platform_stop_signal() != 0;
}

static void pass_to_window(void *user, const struct lcdsim_event *event)
{
    struct session *session = user;
    session->viewer->event(session->window, event);
}

bool session_open_window(struct session *session, struct error *error)
{
    struct viewer_desc desc = {
        .board = session->board,
        .panel = &session->panel,
        .title = session->options.title,
        .instruments = session->options.lab,
        .light = session->options.light,
        .large_text = session->options.large_text,
        .interrupted = interrupted,
        .take_key = session->key_hook,
        .key_user = session->key_hook_user,
    };

    session->window = session->viewer->open(&desc, error);
    return session->window &&
           session_attach(session, session->viewer->watch, pass_to_window, session, error);
}

void session_run_lab(struct session *session)
{
    session->viewer->lab(session->window, session->deadline_ps);
    session->window_closed = true;
}

/* The window stays, and the board runs on for it alone. */
void session_linger(struct session *session)
{
    if (session->window && !session->window_closed) {
        fflush(stdout);
        lcdsim_observe(session->board, session->viewer->watch, pass_to_window, session);
        session->viewer->linger(session->window, session->deadline_ps,
                                session->failed ? "failed" : "passed");
    }
}
