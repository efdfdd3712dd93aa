#include "runner/capture/replay.h"

#include "runner/capture/player.h"
#include "runner/script/script.h"
#include "runner/text/quantity.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct run {
    struct player player;
    struct batch batch;
};

static void locate(void *user, struct session_place *place)
{
    const struct player *player = user;
    const struct capture *capture = player->capture;

    snprintf(place->text, sizeof place->text,
             !player->place    ? "%s"
             : capture->reader ? "%s:%" PRIu64
                               : "%s: sample %" PRIu64,
             capture->name, player->place);
    place->progress = capture->progress;
}

void player_missed_start(struct player *player)
{
    if (!player->missed_start) {
        session_remark(player->session,
                       "the capture began inside a transfer, which is passed over%s",
                       player->has_init ? "" : "; --init SCRIPT can supply what was missed");
    }
    player->missed_start = true;
}

/* Between two fills. One that left room in the batch may have been waiting for a pipe. */
static bool take_breath(const struct player *player, const struct batch *batch)
{
    bool waiting = player->capture->progress < 0 && batch->count < BATCH_EVENTS;
    return waiting ? session_idle(player->session) : session_poll(player->session);
}

/* The first batch is surveyed, so it is filled whole; but a window does not wait for a pipe. */
static bool fill_first(struct player *player, struct batch *batch, bool live, struct error *error)
{
    for (int before = -1; !player->capture->ended && batch->count < BATCH_EVENTS;) {
        bool quiet = live && batch->count == before && player->capture->progress < 0;
        if ((quiet && batch->count > 1) || !take_breath(player, batch)) {
            break;
        }
        before = batch->count;
        if (!capture_fill(player->capture, batch, error)) {
            return false;
        }
    }
    return true;
}

static bool play_all(struct player *player, struct batch *batch, bool live, struct error *error)
{
    struct capture *capture = player->capture;
    const struct player_kind *kind = capture->decoded ? &frame_player : &edge_player;

    if (!capture_start(capture, error) || !fill_first(player, batch, live, error)) {
        return false;
    }
    player->base_ps = lcdsim_now(player->board);
    kind->begin(player, batch);
    bool going = kind->play(player, batch);
    while (going && !capture->ended) {
        batch->count = 0;
        if (!capture_fill(capture, batch, error)) {
            return false;
        }
        going = kind->play(player, batch) && take_breath(player, batch);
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

int replay(struct capture *capture, const struct options *options,
           const struct replay_settings *settings, struct error *error)
{
    static const char *spi_chip[] = {"pcf8553,bus=spi", NULL};
    struct options own = *options;
    struct run *run = calloc(1, sizeof *run);
    int status = STATUS_ERROR;

    if (!run) {
        error_no_memory(error);
        return status;
    }
    if (!own.chips.count && !settings->init &&
        channels_likely_bus(capture, &settings->map) == BUS_SPI) {
        own.chips = (struct word_list){spi_chip, 1};
    }
    own.advice = settings->init ? NULL : suggest_init;
    struct player *player = &run->player;
    player->capture = capture;
    player->explain = options->explain;
    player->has_init = settings->init != NULL;
    player->rst_is_mapped = settings->map.names[ROLE_RST] != NULL;
    player->session = session_open(&own, error);
    if (player->session &&
        prepare(player, settings, own.operands.count ? own.operands.words[0] : NULL, error) &&
        play_all(player, &run->batch, options->view, error)) {
        status = session_finish(player->session, error);
    }
    session_close(player->session);
    free(run);
    return status;
}
