/* What the libFuzzer targets share. Beyond not crashing, each checks what must hold for any input.
 */
#ifndef TEST_FUZZ_FUZZ_H
#define TEST_FUZZ_FUZZ_H

#include "runner/text/error.h"

#include <assert.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The input up to its first NUL; the caller frees it. */
char *fuzz_text(const uint8_t *data, size_t size);

/* A refusal has a message, and that is safe for a terminal. */
void fuzz_check_error(const struct error *error);

#endif
