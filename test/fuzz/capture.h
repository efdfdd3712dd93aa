#ifndef TEST_FUZZ_CAPTURE_H
#define TEST_FUZZ_CAPTURE_H

#include "test/fuzz/fuzz.h"

/* Replays a capture of any format, from its first byte to the verdict. */
void fuzz_capture(const void *data, size_t size);

#endif
