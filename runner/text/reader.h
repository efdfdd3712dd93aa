/* The one reader of text: scripts, pin tables and captures all come through it, a line at a time,
 * in constant memory.
 *
 * It takes UTF-8, UTF-16 of either order and Windows-1252, with or without a byte-order mark, and
 * LF, CRLF or CR. Lines come out as UTF-8 without their ending. No-break and other typographic
 * spaces become ' ', and invisible ones vanish. A binary file or too long a line is an error.
 *
 *     struct reader *reader = reader_open(path, error);
 *     char *line;
 *     while (reader_next(reader, &line, error) == READER_LINE) { ... }
 *     reader_close(reader);
 */
#ifndef RUNNER_TEXT_READER_H
#define RUNNER_TEXT_READER_H

#include "runner/text/error.h"

struct reader;

/* "-" is standard input, which is named "<stdin>". The path is copied. NULL on failure. */
struct reader *reader_open(const char *path, struct error *error);

/* `data` must outlive the reader. */
struct reader *reader_open_memory(const char *name, const void *data, size_t size,
                                  struct error *error);
void reader_close(struct reader *reader); /* Takes NULL. */

enum reader_result {
    READER_LINE,
    READER_END,
    READER_INTERRUPTED, /* By a signal, or by the idle function. Calling again carries on. */
    READER_FAILED       /* `error` says why. */
};

/* The caller may write into the line, which is valid until the next call. On a pipe or terminal
 * this returns as soon as a line is whole. */
enum reader_result reader_next(struct reader *reader, char **line, struct error *error);

/* For a format of words, where lines mean nothing. A line beyond the limit then comes in parts, cut
 * at blanks. A word of many kilobytes may lose its middle: it keeps its first letter and its end.
 */
void reader_wrap_lines(struct reader *reader);

/* Whether the unread text starts like this, after any blanks: it tells formats apart. */
bool reader_begins_with(struct reader *reader, const char *prefix);

bool reader_is_zip(struct reader *reader); /* As a spreadsheet is. */

/* A short cut for a caller that knows plain ASCII when it sees it: the text that has arrived and is
 * unread, ending with a NUL, perhaps inside a line. reader_pass() skips up to `end` in it, and
 * `line` is the number of the last line whose end was passed. */
const char *reader_unread(struct reader *reader);
void reader_pass(struct reader *reader, const char *end, long line);

/* While the reader waits for a pipe or terminal, it calls this every 10 ms: to keep a window alive,
 * or to look at a signal handler's flag without a race. Returning false interrupts the wait. */
typedef bool reader_idle(void *user);
void reader_on_idle(struct reader *reader, reader_idle *idle, void *user);

/* Whether any line so far was taken for Windows-1252. */
bool reader_guessed_encoding(const struct reader *reader);

const char *reader_name(const struct reader *reader);
long reader_line_number(const struct reader *reader); /* Of the last line, from 1. */

/* How much has been read, from 0 to 1; negative if the size is unknown, as for a pipe. */
double reader_progress(const struct reader *reader);

/* Starts again at line 1, to check a file before running it. False for a pipe or terminal. */
bool reader_rewind(struct reader *reader);

/* error_at() for the last line. Returns false. */
#define reader_fail(reader, error, ...)                                                            \
    error_at((error), reader_name(reader), reader_line_number(reader), __VA_ARGS__)

#endif
