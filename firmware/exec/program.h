/* What can be told from the program's file. */
#ifndef FIRMWARE_EXEC_PROGRAM_H
#define FIRMWARE_EXEC_PROGRAM_H

#include "runner/text/error.h"

#include <limits.h>

struct program {
    const char *name; /* As typed. */
    char path[PATH_MAX];
    bool is_static, is_set_id; /* Either way, it loads no preloaded library. */
};

/* Looks in PATH, as a shell does. False if it is not there, or could not run on this computer. */
bool program_find(const char *name, struct program *program, struct error *error);

#endif
