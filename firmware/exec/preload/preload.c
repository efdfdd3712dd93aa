/* Loaded into the program ahead of umockdev's library, for two things that it lacks: it notes each
 * bus that the program tries to open, there or not, and it catches the read() of a program built
 * with _FORTIFY_SOURCE. */
#undef _FORTIFY_SOURCE
#undef _FILE_OFFSET_BITS
#undef _TIME_BITS

#include "firmware/exec/preload/opened.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define DEV "/dev/"

static bool begins(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* glibc declares that a path is never NULL; a program may still pass one, and get EFAULT. */
static void note(const char *volatile path)
{
    if (!path || (!begins(path, DEV "i2c-") && !begins(path, DEV "spidev"))) {
        return;
    }
    const char *root = getenv("UMOCKDEV_DIR");
    char marker[PATH_MAX];
    int saved_errno = errno;

    if (root && snprintf(marker, sizeof marker, "%s/" OPENED_FOLDER "/%s", root,
                         path + strlen(DEV)) < (int)sizeof marker) {
        mknod(marker, S_IFREG | S_IRUSR, 0);
    }
    errno = saved_errno;
}

static mode_t mode_argument(int flags, va_list arguments)
{
    return flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(arguments, mode_t) : 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier, bugprone-macro-parentheses): glibc's names. */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

int __open_2(const char *path, int flags);
int __open64_2(const char *path, int flags);
ssize_t __read_chk(int fd, void *buffer, size_t size, size_t buffer_size);

#define NEXT(name)                                                                                 \
    static __typeof__(name) *next;                                                                 \
    if (!next) {                                                                                   \
        next = (__typeof__(name) *)dlsym(RTLD_NEXT, #name);                                        \
    }

#define WRAP(type, name, second_type)                                                              \
    type name(const char *path, second_type second)                                                \
    {                                                                                              \
        NEXT(name)                                                                                 \
        note(path);                                                                                \
        return next(path, second);                                                                 \
    }

#define WRAP_WITH_MODE(name, parameters, ...)                                                      \
    int name parameters                                                                            \
    {                                                                                              \
        NEXT(name)                                                                                 \
        va_list arguments;                                                                         \
        va_start(arguments, flags);                                                                \
        mode_t mode = mode_argument(flags, arguments);                                             \
        va_end(arguments);                                                                         \
        note(path);                                                                                \
        return next(__VA_ARGS__, flags, mode);                                                     \
    }

WRAP(int, __open_2, int)
WRAP(int, __open64_2, int)
WRAP(FILE *, fopen, const char *)
WRAP(FILE *, fopen64, const char *)
WRAP_WITH_MODE(open, (const char *path, int flags, ...), path)
WRAP_WITH_MODE(open64, (const char *path, int flags, ...), path)
WRAP_WITH_MODE(openat, (int folder, const char *path, int flags, ...), folder, path)
WRAP_WITH_MODE(openat64, (int folder, const char *path, int flags, ...), folder, path)

ssize_t __read_chk(int fd, void *buffer, size_t size, size_t buffer_size)
{
    NEXT(__read_chk)
    return size <= buffer_size ? read(fd, buffer, size) : next(fd, buffer, size, buffer_size);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
/* NOLINTEND(bugprone-reserved-identifier, bugprone-macro-parentheses) */
