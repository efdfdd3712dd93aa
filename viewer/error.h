#ifndef VIEWER_ERROR_H
#define VIEWER_ERROR_H

#include "viewer/viewer.h"

/* Sets the message, and returns false. */
__attribute__((format(printf, 2, 3))) bool viewer_fail(struct viewer_error *error,
                                                       const char *format, ...);

#endif
