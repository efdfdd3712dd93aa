/* The real chip's answers against the model's. */
#include "runner/capture/player.h"

enum { ADDRESS_ACK, DATA_ACK, READ_DATA };

static const char *init_hint(const struct player *player)
{
    return player->has_init ? "" : INIT_ADVICE;
}

void compare_begin(struct player *player, uint8_t first_byte)
{
    player->comparison.address = first_byte;
    player->comparison.index = 0;
    player->comparison.settled = false;
}

void compare_ack(struct player *player, uint8_t byte, bool captured, bool modelled)
{
    struct comparison *comparison = &player->comparison;
    const char *real = captured ? "acknowledged" : "did not acknowledge";
    const char *model = modelled ? "does" : "does not";
    int index = comparison->index++;

    if (captured == modelled || comparison->settled) {
        return;
    }
    comparison->variant = index == 0 ? ADDRESS_ACK : DATA_ACK;
    if (index == 0) {
        comparison->settled = true;
        snprintf(comparison->message, sizeof comparison->message,
                 "the real chip %s the address byte %02Xh (%s %02Xh), and the model %s. %s", real,
                 byte, byte & 1 ? "read from" : "write to", byte >> 1, model,
                 captured ? "Check that --chip names the right part"
                          : "Check the real chip's supply, RST, address pins and soldering, and "
                            "that --chip describes it");
    } else {
        snprintf(comparison->message, sizeof comparison->message,
                 "the real chip at %02Xh %s byte %d after the address (%02Xh), and the model %s. "
                 "Check the part, its keys and the number of chips in --chip%s",
                 comparison->address >> 1, real, index, byte, model, init_hint(player));
    }
}

void compare_read(struct player *player, uint8_t captured, uint8_t modelled)
{
    struct comparison *comparison = &player->comparison;
    int index = comparison->index++;

    if (captured != modelled && !comparison->settled) {
        comparison->variant = READ_DATA;
        snprintf(comparison->message, sizeof comparison->message,
                 "the real chip answered %02Xh as byte %d of a read, and the model %02Xh%s",
                 captured, index, modelled, init_hint(player));
    }
}

void compare_report(struct player *player)
{
    struct comparison *comparison = &player->comparison;

    if (comparison->message[0]) {
        session_raise(player->session, "capture-mismatch", comparison->variant,
                      comparison->message);
        comparison->message[0] = '\0';
    }
}
