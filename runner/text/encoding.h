/* From the encodings that people's editors save to UTF-8. */
#ifndef RUNNER_TEXT_ENCODING_H
#define RUNNER_TEXT_ENCODING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UTF8_MAX_BYTES = 4, ENCODING_GROWTH = 3 /* No byte becomes more than this in UTF-8. */ };

/* The length of the character at `text`, which ends with a NUL; 0 if it is not valid UTF-8. */
int utf8_decode(const char *text, uint32_t *code);
int utf8_encode(uint32_t code, char *out);

struct encoding {
    size_t unit; /* Bytes: 1 for UTF-8 and Windows-1252, 2 for UTF-16, 4 for UTF-32. */
    bool big_endian;
};

/* Judges by the first bytes of a file. A byte-order mark stays, and is dropped with its line's
 * other invisibles. */
struct encoding encoding_detect(const uint8_t *start, size_t size);

/* What a well-known binary format is ("a ZIP archive ..."), or NULL. */
const char *encoding_binary_kind(const uint8_t *start, size_t size);

/* Converts the whole characters in `in`, and sets `size` to the number of bytes that it took.
 * Returns the number written. */
size_t encoding_to_utf8(struct encoding encoding, const uint8_t *in, size_t *size, char *out);

/* Copies a line as UTF-8 with plain spaces. One that is not valid UTF-8 is Windows-1252, and
 * gives false. */
bool encoding_clean_line(const char *line, char *out);

#endif
