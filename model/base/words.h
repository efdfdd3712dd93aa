/* Pieces of messages. Each is returned by value, for use as `time_words(t).text` in a call. */
#ifndef MODEL_BASE_WORDS_H
#define MODEL_BASE_WORDS_H

#include "model/base/journal.h"

struct words {
    char text[128];
};

struct words time_words(lcdsim_time time_ps); /* "1.25 us" */
struct words hertz_words(double hz);          /* "12 MHz" */
struct words mode_words(int nmux, int bias);  /* "1:4, 1/3 bias" */

/* Adds to the end of a list, after `separator` unless it is the first item. */
PRINTF_LIKE(3) void words_add(struct words *list, const char *separator, const char *format, ...);

/* Whether `word` is the first `length` bytes of `text`, in any letter case. */
bool same_word(const char *word, const char *text, size_t length);

#endif
