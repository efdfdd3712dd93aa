#ifndef TEST_INPUTS_SUPPORT_H
#define TEST_INPUTS_SUPPORT_H

#include "test/support/test.h"

#include <string.h>

#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr(text, part) != NULL, "wanted \"%s\" in \"%s\"", part, text)

/* A string literal that may hold NULs, as a pointer and a size. */
#define BYTES(literal) literal, sizeof(literal) - 1

#endif
