#include "runner/locate.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* `folders` are relative to that of the executable, and end with NULL. */
static bool locate(const char *name, const char *const *folders, char path[PATH_MAX])
{
    char home[PATH_MAX];
    ssize_t length = readlink("/proc/self/exe", home, sizeof home);
    char *slash = length > 0 ? memrchr(home, '/', (size_t)length) : NULL;

    if (!slash) {
        return false;
    }
    *slash = '\0';
    for (; *folders; folders++) {
        char candidate[PATH_MAX];
        if (snprintf(candidate, sizeof candidate, "%s/%s/%s", home, *folders, name) < PATH_MAX &&
            realpath(candidate, path)) {
            return true;
        }
    }
    return false;
}

bool locate_program(const char *name, char path[PATH_MAX])
{
    static const char *const folders[] = {".", "../lib/lcdsim", NULL};
    return locate(name, folders, path);
}

bool locate_data(const char *name, char path[PATH_MAX])
{
    /* From the build folder, from PREFIX/bin, and from PREFIX/lib/lcdsim. */
    static const char *const folders[] = {".", "../share/lcdsim", "../../share/lcdsim", NULL};
    return locate(name, folders, path);
}
