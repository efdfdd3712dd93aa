#include "runner/capture/replay.h"

#include "runner/capture/player.h"
#include "runner/script/script.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void locate(void *user, struct session_place *place)
{
    const struct player *player = user;
    const struct capture *capture = player->capture;
    const char *format = capture->reader ? "%s:%" PRIu64 : "%s: sample %" PRIu64;

    snprintf(place->text, sizeof place->text, player->place ? format : "%s", capture->name,
             player->place);
    place->progress = capture->progress;
}

void player_missed_start(struct player *player)
{
    if (!player->missed_start) {
        session_remark(player->session, "the capture began inside a transfer, which is ignored%s",
                       player->has_init ? "" : "; --init SCRIPT can supply what was missed");
    }
    player->missed_start = true;
}

static bool fill(struct player *player, struct error *error)
{
    struct capture *capture = player->capture;
    bool ok = capture_fill(capture, &player->batch, error);

    for (char *rest = *capture->notes ? capture->notes : NULL; rest;) {
        session_remark(player->session, "%s", text_cut(&rest, "\n"));
    }
    *capture->notes = '\0';
    return ok;
}

/* Between two fills. One that left room in the batch may have been waiting for a pipe. */
static bool keep_alive(const struct player *player)
{
    bool waiting = player->capture->progress < 0 && player->batch.count < BATCH_EVENTS;
    return waiting ? session_idle(player->session) : session_poll(player->session);
}

/* The first batch is prescanned, so it is filled whole; but a window does not wait for a pipe. */
static bool fill_first(struct player *player, struct error *error)
{
    for (int before = -1; !player->capture->ended && player->batch.count < BATCH_EVENTS;) {
        bool quiet =
            player->has_window && player->batch.count == before && player->capture->progress < 0;
        if ((quiet && player->batch.count > 1) || !keep_alive(player)) {
            break;
        }
        before = player->batch.count;
        if (!fill(player, error)) {
            return false;
        }
    }
    return true;
}

static bool play_all(struct player *player, struct error *error)
{
    struct capture *capture = player->capture;
    const struct player_kind *kind = capture->decoded ? &row_player : &edge_player;

    if (!capture_start(capture, error) || !fill_first(player, error)) {
        return false;
    }
    player->base_ps = lcdsim_now(player->board);
    kind->begin(player);
    bool going = kind->play(player);
    while (going && !capture->ended) {
        player->batch.count = 0;
        if (!fill(player, error)) {
            return false;
        }
        going = kind->play(player) && keep_alive(player);
    }
    if (going) {
        session_advance_to(player->session, player->base_ps + capture->end_ps);
    }
    kind->end(player);
    return true;
}

/* These follow from a missing initialisation as much as from a wrong one. */
static const char *suggest_init(const char *code)
{
    static const char codes[] = "never-enabled|not-reset|undefined-shown|panel-mismatch|no-clock|";

    return text_is_one_of(code, strlen(code), codes) ? INIT_ADVICE : "";
}

static bool prepare(struct player *player, const struct replay_settings *settings, const char *path,
                    struct error *error)
{
    struct session *session = player->session;

    if ((path && !session_add_input(session, path, error)) ||
        (settings->init && !script_run(session, settings->init, error))) {
        return false;
    }
    player->board = session_board(session, error);
    if (!player->board) {
        return false;
    }
    session_locate(session, locate, player);
    return channels_assign(player->capture, &settings->map, player->board, error);
}

static void remark_on_options(const struct player *player, const struct replay_settings *settings)
{
    const struct capture *capture = player->capture;

    if (settings->has_map && capture->decoded) {
        session_remark(player->session, "--map had no effect: decoded bytes have no channels");
    }
    if (settings->has_rate && capture->decoded && !capture->has_samples) {
        session_remark(player->session, "--sample-rate had no effect: the file has no samples");
    }
    if (capture->threshold_mv && !capture->in_volts) {
        session_remark(player->session, "--threshold had no effect: no channel is read in volts");
    }
}

int replay(struct capture *capture, const struct options *options,
           const struct replay_settings *settings, struct error *error)
{
    static const char *spi_chip[] = {"pcf8553,bus=spi", NULL};
    struct options own = *options;
    struct player *player = calloc(1, sizeof *player);
    int status = STATUS_ERROR;

    if (!player) {
        error_no_memory(error);
        return status;
    }
    if (!own.chips.count && !settings->init &&
        channels_likely_bus(capture, &settings->map) == BUS_SPI) {
        own.chips = (struct word_list){spi_chip, 1};
    }
    own.advice = settings->init ? NULL : suggest_init;
    player->capture = capture;
    player->explain = options->explain;
    player->has_window = options->view;
    player->has_init = settings->init != NULL;
    player->rst_is_mapped = settings->map.names[ROLE_RST] != NULL;
    player->session = session_open(&own, error);
    if (player->session &&
        prepare(player, settings, own.operands.count ? own.operands.words[0] : NULL, error) &&
        play_all(player, error)) {
        session_locate(player->session, NULL, NULL);
        remark_on_options(player, settings);
        status = session_finish(player->session, error);
    }
    session_close(player->session);
    free(player);
    return status;
}
