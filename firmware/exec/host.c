#include "firmware/exec/host.h"

#include <poll.h>
#include <signal.h>

enum {
    NS_PER_US = 1000,
    US_PER_MS = 1000,
    STEP_US = 10 * US_PER_MS,
    /* --for gives a program this long to start, in case it turns out to keep its own time. */
    START_UP_US = 2000 * US_PER_MS,
    /* A step that took longer was held up by the window: paused, or in slow motion. */
    HELD_UP_US = 100 * US_PER_MS,
    /* To end by itself, after Ctrl-C or the word to exit; and then after each signal. */
    OWN_EXIT_US = 1000 * US_PER_MS,
    GRACE_US = 2000 * US_PER_MS
};

enum { WATCH_DEVICES, WATCH_HAL, WATCH_EXIT, WATCHED };

struct ready {
    bool call, request;
};

static struct ready wait_for(const struct host *host, int64_t timeout_us)
{
    struct pollfd fds[WATCHED] = {
        [WATCH_DEVICES] = {host->held ? -1 : devices_fd(host->devices), POLLIN, 0},
        [WATCH_HAL] = {host->hal.fd, POLLIN, 0},
        [WATCH_EXIT] = {host->child.ended ? -1 : host->child.exit_fd, POLLIN, 0}};

    ppoll(fds, WATCHED, &(struct timespec){.tv_nsec = timeout_us * NS_PER_US}, NULL);
    return (struct ready){fds[WATCH_DEVICES].revents & POLLIN, fds[WATCH_HAL].revents & POLLIN};
}

/* ---- Time ----------------------------------------------------------------------------------- */

static int64_t wall_us(const struct host *host)
{
    return g_get_monotonic_time() - host->origin_us;
}

static int64_t board_us(const struct host *host)
{
    return (int64_t)(lcdsim_now(host->bus.board) / LCDSIM_US);
}

static bool follow_wall(struct host *host)
{
    int64_t before_us = wall_us(host);
    bool goes_on = session_advance_to(host->session, (lcdsim_time)before_us * LCDSIM_US);

    if (host->has_window && wall_us(host) - before_us > HELD_UP_US) {
        host->origin_us = g_get_monotonic_time() - board_us(host);
    }
    return goes_on;
}

/* False when the run must end. */
static bool keep_time(struct host *host)
{
    int64_t deadline_us = (int64_t)(session_deadline(host->session) / LCDSIM_US);
    bool is_overdue = wall_us(host) > MAX(deadline_us, START_UP_US);

    if (host->timekeeper == TIME_BY_WALL || (host->timekeeper == TIME_UNDECIDED && is_overdue)) {
        return follow_wall(host);
    }
    return session_idle(host->session);
}

static void go_by_wall(struct host *host)
{
    if (host->timekeeper == TIME_BY_PROGRAM) {
        host->origin_us = g_get_monotonic_time() - board_us(host);
    }
    host->timekeeper = TIME_BY_WALL;
}

/* ---- Calls ---------------------------------------------------------------------------------- */

static void take_call(struct host *host)
{
    struct call *call = devices_take(host->devices);
    if (call) {
        host->held = call;
        host->held_result = call->device == DEVICE_I2C ? i2c_dev_serve(&host->i2c, call)
                                                       : spidev_serve(&host->spi, call);
    }
}

static void release_call(struct host *host)
{
    if (host->held) {
        call_complete(host->held, host->held_result);
        host->held = NULL;
    }
}

static enum host_end serve(struct host *host, struct error *error)
{
    for (;;) {
        int64_t ahead_us = host->held ? board_us(host) - wall_us(host) : STEP_US;
        if (ahead_us <= 0) {
            release_call(host);
            continue;
        }
        struct ready ready = wait_for(host, MIN(ahead_us, STEP_US));
        bool has_ended = !ready.request && child_has_ended(&host->child);

        if (ready.call || (has_ended && host->timekeeper == TIME_UNDECIDED)) {
            go_by_wall(host);
        }
        if (ready.request) {
            release_call(host);
            host->timekeeper = TIME_BY_PROGRAM;
            enum hal_outcome outcome = hal_server_serve(&host->hal, error);
            if (outcome != HAL_GOES_ON) {
                return outcome == HAL_RUN_IS_OVER ? HOST_RUN_ENDED : HOST_FAILED;
            }
            continue;
        }
        bool goes_on = keep_time(host);
        if (has_ended && !session_interrupted()) {
            return HOST_PROGRAM_ENDED;
        }
        if (!goes_on || has_ended) {
            return HOST_RUN_ENDED;
        }
        if (ready.call) {
            take_call(host);
        }
    }
}

/* ---- The end -------------------------------------------------------------------------------- */

/* Sends a signal, and serves on until all the processes have gone. False if some have not. */
static bool signal_and_wait(struct host *host, int signal_number, int64_t patience_us)
{
    int64_t now_us = g_get_monotonic_time();
    int64_t until_us = now_us + patience_us;
    int64_t counted_us = now_us;

    if (child_signal_all(&host->child, signal_number) == 0) {
        return true;
    }
    while ((now_us = g_get_monotonic_time()) < until_us) {
        struct ready ready = wait_for(host, STEP_US);
        if (ready.call) {
            take_call(host);
            release_call(host);
        }
        if (ready.request) {
            hal_server_dismiss(&host->hal);
        }
        if ((ready.call || ready.request) && now_us - counted_us < STEP_US) {
            continue;
        }
        counted_us = now_us;
        if (child_signal_all(&host->child, signal_number == SIGKILL ? SIGKILL : 0) == 0) {
            return true;
        }
    }
    return false;
}

/* What a program sends as it tidies up goes to a copy of the board: it gets its usual answers, and
 * the picture stays that of the end of the run. */
static void end_processes(struct host *host, bool may_end_alone)
{
    struct bus bus = host->bus;
    lcdsim_board *copy = lcdsim_snapshot(bus.board);

    host->bus.board = copy ? copy : bus.board;
    release_call(host);
    if (!signal_and_wait(host, 0, may_end_alone ? OWN_EXIT_US : 0) &&
        !signal_and_wait(host, SIGTERM, GRACE_US)) {
        signal_and_wait(host, SIGKILL, GRACE_US);
    }
    child_has_ended(&host->child);
    host->bus = bus;
    lcdsim_destroy(copy);
}

enum host_end host_run(struct host *host, struct error *error)
{
    host->origin_us = g_get_monotonic_time();
    enum host_end end = serve(host, error);
    end_processes(host, end != HOST_PROGRAM_ENDED && (session_interrupted() == SIGINT ||
                                                      host->timekeeper == TIME_BY_PROGRAM));
    return end;
}
