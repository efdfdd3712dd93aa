#include "viewer/error.h"

#include <stdarg.h>

bool viewer_fail(struct viewer_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return false;
}
