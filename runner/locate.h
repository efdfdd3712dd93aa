/* Finds lcdsim's own files from the place of the running executable, in the build folder and once
 * installed. */
#ifndef RUNNER_LOCATE_H
#define RUNNER_LOCATE_H

#include <limits.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A program, module or library: beside the executable, or in ../lib/lcdsim. */
bool locate_program(const char *name, char path[PATH_MAX]);

#ifdef __cplusplus
}
#endif

#endif
