/* The computer that the program believes it runs on: it serves the program's calls, one at a time,
 * and keeps the board's time. */
#ifndef FIRMWARE_EXEC_HOST_H
#define FIRMWARE_EXEC_HOST_H

#include "firmware/exec/child.h"
#include "firmware/exec/devices.h"
#include "firmware/exec/hal_server.h"
#include "firmware/exec/intercept/interceptor.h"
#include "firmware/exec/program.h"

/* Whoever called last decides: a Linux program lives by the clock on the wall, and a HAL program
 * says how much time has passed. Until one calls, the board stays at 0. */
enum timekeeper { TIME_UNDECIDED, TIME_BY_WALL, TIME_BY_PROGRAM };

struct host {
    struct session *session;
    struct scenario *scenario;
    bool has_window, has_i2c_rate;
    struct program program;
    struct device_names names;
    enum intercept_way way;

    struct bus bus;
    struct program_pins pins;
    struct devices devices;
    struct interceptor interceptor;
    struct hal_server hal;
    struct child child;
    int any_fd, timer_fd;

    enum timekeeper timekeeper;
    int64_t origin_us; /* The monotonic clock at the board's time 0. */

    /* A call that has been served, and returns when the wall has caught up with its bus time. */
    struct system_call *held;
    long held_result;
};

enum host_end {
    HOST_PROGRAM_ENDED,
    HOST_RUN_ENDED, /* By --for, Ctrl-C, the window, the scenario or a HAL program's rule. */
    HOST_FAILED
};

/* Serves the program, which has just been started. On return, none of its processes is left. */
enum host_end host_run(struct host *host, struct error *error);

#endif
