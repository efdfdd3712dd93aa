/* This library stands where the hardware would, with no caller to hand an error to. So, unlike the
 * rest of lcdsim, it prints and exits. */
#include "firmware/hal/link.h"

#include "firmware/hal/spin.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

enum { EXIT_NO_SERVER = 2, DECIMAL = 10 };

static int server = -1;
static uint64_t board_ps, horizon_ps;
static bool stopped;

void lcdsim_hal_note(bool *said, const char *format, ...)
{
    if (*said) {
        return;
    }
    *said = true;
    va_list arguments;
    va_start(arguments, format);
    fputs("lcdsim-hal: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

/* The program's exit handlers run, so that its output and coverage data are written. One of them
 * may call the HAL and come here again. */
static _Noreturn void stop(int status)
{
    fflush(NULL);
    if (stopped) {
        _exit(status);
    }
    stopped = true;
    exit(status);
}

static bool exchange(uint64_t time_ps, enum link_op op, uint32_t value, struct link_reply *reply)
{
    struct link_request request = {op, value, time_ps > board_ps ? time_ps - board_ps : 0};
    int saved_errno = errno;
    ssize_t size;

    lcdsim_hal_enter();
    do {
        size = send(server, &request, sizeof request, MSG_NOSIGNAL);
    } while (size < 0 && errno == EINTR);
    if (size > 0) {
        do {
            size = recv(server, reply, sizeof *reply, 0);
        } while (size < 0 && errno == EINTR);
    }
    lcdsim_hal_leave();
    errno = saved_errno;

    if (size != sizeof *reply) {
        return false;
    }
    board_ps += request.idle_ps + reply->took_ps;
    horizon_ps = board_ps + reply->horizon_ps;
    return true;
}

uint32_t lcdsim_hal_call(uint64_t time_ps, enum link_op op, uint32_t value)
{
    struct link_reply reply;
    if (stopped) {
        stop(EXIT_SUCCESS);
    }
    if (!exchange(time_ps, op, value, &reply)) {
        lcdsim_hal_note(&(bool){false}, "lost the connection to lcdsim exec");
        stop(EXIT_NO_SERVER);
    }
    if (reply.stop) {
        stop(EXIT_SUCCESS);
    }
    return reply.value;
}

static int find_server(void)
{
    const char *text = getenv(LINK_VARIABLE);
    int fd = text ? (int)strtol(text, NULL, DECIMAL) : -1;
    int type = 0;
    socklen_t size = sizeof type;

    if (getsockopt(fd, SOL_SOCKET, SO_TYPE, &type, &size) == 0 && type == SOCK_SEQPACKET) {
        return fd;
    }
    if (text) {
        lcdsim_hal_note(&(bool){false},
                        "descriptor %d, which leads to lcdsim exec, was closed by whatever started "
                        "%s; let it be inherited",
                        fd, program_invocation_name);
    } else {
        lcdsim_hal_note(&(bool){false},
                        "this program is built on lcdsim's stand-in for the STM32 HAL, and needs a "
                        "board. Start it so:\n"
                        "    lcdsim exec -- %s\n"
                        "    lcdsim exec --chip pcf8553,bus=spi --wire ce=PA4,rst=PA6 -- %s",
                        program_invocation_name, program_invocation_name);
    }
    stop(EXIT_NO_SERVER);
}

void lcdsim_hal_connect(void)
{
    server = find_server();
    lcdsim_hal_call(0, LINK_HELLO, LINK_VERSION);
}

void lcdsim_hal_disconnect(uint64_t time_ps)
{
    struct link_reply reply;
    if (!stopped) {
        exchange(time_ps, LINK_WAIT, 0, &reply);
    }
}

uint64_t lcdsim_hal_board_ps(void)
{
    return board_ps;
}

uint64_t lcdsim_hal_horizon_ps(void)
{
    return horizon_ps;
}

bool lcdsim_hal_stopped(void)
{
    return stopped;
}
