/* Plays a whole capture into a session. */
#ifndef RUNNER_CAPTURE_REPLAY_H
#define RUNNER_CAPTURE_REPLAY_H

#include "runner/capture/channels.h"
#include "runner/session/session.h"

struct replay_settings {
    struct channel_map map;
    const char *init; /* A script to run first, or NULL. */
    bool has_map, has_rate;
};

/* Opens the session, plays the capture and finishes. Returns an enum status. */
int replay(struct capture *capture, const struct options *options,
           const struct replay_settings *settings, struct error *error);

#endif
