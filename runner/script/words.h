/* Cuts a script's line into words, in place. On failure `error` holds the bare cause. */
#ifndef RUNNER_SCRIPT_WORDS_H
#define RUNNER_SCRIPT_WORDS_H

#include "runner/text/error.h"

#define BLANKS " \t"
#define LIST_SEPARATORS BLANKS ",;"
#define BYTE_SEPARATORS LIST_SEPARATORS "{}[]()" /* Bytes pasted from a program. */

/* Removes comments, outer blanks and a final semicolon, and straightens typographic quotes. Returns
 * the rest, or NULL if a quote or a comment is not closed. */
char *words_clean_line(char *line, struct error *error);

struct word {
    char *text; /* Without its quotes and escapes. */
    bool quoted;
};

/* Takes the next word from a cleaned line. False at the end. */
bool words_next(char **cursor, const char *separators, struct word *word);

/* Takes the first word, and a ':' or '=' after it. "" at the end. */
char *words_keyword(char **cursor);

/* Closes up the blanks on both sides of each `mark`: "bus = spi". */
void words_tighten(char *text, char mark);

/* The index of `word` among `names`, which end with NULL, in any letter case; or -1. */
int words_find(const char *word, const char *const *names);

/* The same, but -1 comes with "unknown WHAT 'word'", and a suggestion or the choices. */
int words_choose(const char *what, const char *word, const char *const *names, struct error *error);

/* False unless nothing is left. */
bool words_end(const char *cursor, struct error *error);

#endif
