#include "runner/capture/capture.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAGIC_SIZE = 8 };

static bool has_magic(const void *start, size_t size, const char *magic)
{
    return size >= strlen(magic) && memcmp(start, magic, strlen(magic)) == 0;
}

static bool open_text(struct capture *capture, struct error *error)
{
    if (!capture->reader) {
        return false;
    }
    /* sigrok-cli starts a VCD on its standard output with a line "META samplerate: ...". */
    bool vcd =
        reader_begins_with(capture->reader, "$") || reader_begins_with(capture->reader, "META ");
    return vcd ? vcd_open(capture, error) : saleae_open(capture, error);
}

/* `start` holds the first bytes, if they can be read twice; with no `path`, the whole capture. */
static struct capture *open_any(const char *name, const char *path, const void *start, size_t size,
                                struct error *error)
{
    struct capture *capture = calloc(1, sizeof *capture);
    bool from_stdin = path && strcmp(path, "-") == 0;
    bool ok;

    if (!capture || !(capture->name = strdup(from_stdin ? "<stdin>" : name))) {
        ok = error_no_memory(error);
    } else if (has_magic(start, size, "PK\3\4")) {
        ok = sigrok_open(capture, from_stdin ? "/dev/stdin" : path, start, size, error);
    } else if (has_magic(start, size, "<SALEAE>")) {
        ok = error_at(error, name, 0, "this is Saleae's binary export; export the data as CSV");
    } else {
        capture->reader =
            path ? reader_open(path, error) : reader_open_memory(name, start, size, error);
        ok = open_text(capture, error);
    }
    if (!ok) {
        capture_close(capture);
        return NULL;
    }
    return capture;
}

struct capture *capture_open(const char *path, struct error *error)
{
    const char *file = strcmp(path, "-") == 0 ? "/dev/stdin" : path;
    char start[MAGIC_SIZE];
    struct stat status;
    ssize_t size = 0;

    if (stat(file, &status) == 0 && S_ISREG(status.st_mode)) {
        int fd = open(file, O_RDONLY | O_CLOEXEC);
        if (fd >= 0) {
            size = pread(fd, start, sizeof start, 0);
            close(fd);
        }
    }
    return open_any(path, path, start, size > 0 ? (size_t)size : 0, error);
}

struct capture *capture_open_memory(const char *name, const void *data, size_t size,
                                    struct error *error)
{
    return open_any(name, NULL, data, size, error);
}

void capture_close(struct capture *capture)
{
    if (!capture) {
        return;
    }
    if (capture->state) {
        capture->format->close(capture->state);
    }
    for (int i = 0; i < capture->channel_count; i++) {
        free(capture->channels[i].name);
    }
    reader_close(capture->reader);
    free(capture->channels);
    free(capture->name);
    free(capture);
}

/* A pipe that has gone quiet must not hold back what it has sent. */
static bool stop_waiting(void *user)
{
    (void)user;
    return false;
}

bool capture_start(struct capture *capture, struct error *error)
{
    if (capture->reader) {
        reader_on_idle(capture->reader, stop_waiting, NULL);
    }
    return capture->format->start(capture, error);
}

bool capture_fill(struct capture *capture, struct batch *batch, struct error *error)
{
    bool ok = capture->format->fill(capture, batch, error);

    if (capture->reader) {
        capture->progress = reader_progress(capture->reader);
    }
    return ok;
}

bool capture_add_channel(struct capture *capture, const char *scope, const char *name, int wire,
                         struct error *error)
{
    size_t count = (size_t)capture->channel_count;
    struct channel channel = {.leaf = strlen(scope), .wire = wire};

    capture->name_bytes += channel.leaf + strlen(name);
    if (capture->name_bytes > LIMIT_SIGNAL_NAME_BYTES) {
        return error_set(error, "the signals' names pass the limit of %d MiB in all",
                         LIMIT_SIGNAL_NAME_BYTES >> 20);
    }
    if ((count & (count - 1)) == 0) {
        struct channel *channels = realloc(capture->channels, (2 * count + 1) * sizeof *channels);
        if (!channels) {
            return error_no_memory(error);
        }
        capture->channels = channels;
    }
    if (asprintf(&channel.name, "%s%s", scope, name) < 0) {
        return error_no_memory(error);
    }
    for (; *scope; scope++) {
        channel.depth += *scope == '.';
    }
    capture->channels[capture->channel_count++] = channel;
    return true;
}

void capture_find_wires(const struct capture *capture, int wires[ROLE_COUNT])
{
    for (int i = 0; i < capture->channel_count; i++) {
        for (unsigned roles = capture->channels[i].roles; roles; roles &= roles - 1) {
            wires[__builtin_ctz(roles)] = capture->channels[i].wire;
        }
    }
}

bool capture_too_long(struct error *error)
{
    return error_set(error, "the capture is longer than the limit of %d days", LIMIT_TIME_DAYS);
}
