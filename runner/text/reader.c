#include "runner/text/reader.h"

#include "runner/platform/platform.h"
#include "runner/text/encoding.h"
#include "runner/text/input_limits.h"
#include "runner/text/strings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_BYTES = 32 * 1024, NO_FILE = -1 };

/* Bytes go from the source to `raw`, and from there to `text` once their width is known. Most
 * lines are handed out where they lie; one that is not plain ASCII is copied to `clean`. */
struct reader {
    struct platform_input input; /* For memory, only its size. */
    const uint8_t *memory;
    int64_t fetched; /* From the source, so far. */

    struct encoding encoding; /* Its unit is 0 until it is known. */
    const char *binary_kind;
    bool at_end, after_cr, guessed_encoding;
    bool wraps, in_part; /* See reader_wrap_lines(). The last line was only a part. */
    long line;
    size_t raw_size;
    char *next, *end; /* The unread part of `text`; there is a NUL at its end. */

    uint8_t raw[CHUNK_BYTES];
    char text[LIMIT_LINE_BYTES + ENCODING_GROWTH * CHUNK_BYTES + 1];
    char clean[ENCODING_GROWTH * LIMIT_LINE_BYTES + 1];
    char name[];
};

static void start_over(struct reader *reader)
{
    reader->fetched = 0;
    reader->encoding = (struct encoding){0};
    reader->binary_kind = NULL;
    reader->at_end = reader->after_cr = reader->in_part = false;
    reader->line = 0;
    reader->raw_size = 0;
    reader->next = reader->end = reader->text;
    *reader->end = '\0';
}

struct reader *reader_open_memory(const char *name, const void *data, size_t size,
                                  struct error *error)
{
    size_t name_size = strlen(name) + 1;
    struct reader *reader = malloc(sizeof *reader + name_size); /* A short file touches little. */

    if (!reader) {
        error_no_memory(error);
        return NULL;
    }
    memcpy(reader->name, name, name_size);
    reader->input = (struct platform_input){.fd = NO_FILE, .size = (int64_t)size};
    reader->memory = data;
    reader->wraps = false;
    reader->guessed_encoding = false;
    start_over(reader);
    return reader;
}

struct reader *reader_open(const char *path, struct error *error)
{
    struct reader *reader =
        reader_open_memory(strcmp(path, "-") == 0 ? "<stdin>" : path, NULL, 0, error);

    if (reader && !platform_open_input(&reader->input, path)) {
        error_from_errno(error, reader->name);
        reader_close(reader);
        return NULL;
    }
    return reader;
}

void reader_close(struct reader *reader)
{
    if (reader && reader->input.fd != NO_FILE) {
        platform_close_input(&reader->input);
    }
    free(reader);
}

static long fetch(struct reader *reader, uint8_t *out, size_t room)
{
    if (reader->input.fd != NO_FILE) {
        return platform_read(&reader->input, out, room);
    }
    size_t left = (size_t)(reader->input.size - reader->fetched);
    size_t size = left < room ? left : room;
    if (size > 0) {
        memcpy(out, reader->memory + reader->fetched, size);
    }
    return (long)size;
}

/* Moves what can be decoded from `raw` to the end of `text`. */
static void decode(struct reader *reader)
{
    size_t kept = (size_t)(reader->end - reader->next);
    size_t taken = reader->raw_size;

    memmove(reader->text, reader->next, kept);
    reader->next = reader->text;
    reader->end = reader->text + kept;
    if (reader->encoding.unit == 1) {
        memcpy(reader->end, reader->raw, taken);
        reader->end += taken;
    } else {
        reader->end += encoding_to_utf8(reader->encoding, reader->raw, &taken, reader->end);
    }
    *reader->end = '\0';
    reader->raw_size -= taken;
    memmove(reader->raw, reader->raw + taken, reader->raw_size);
}

static bool can_judge_encoding(const struct reader *reader)
{
    return reader->at_end || reader->raw_size >= UTF8_MAX_BYTES ||
           memchr(reader->raw, '\n', reader->raw_size);
}

/* READER_LINE here means only that there may be more to look at. */
static enum reader_result refill(struct reader *reader, struct error *error)
{
    long size = fetch(reader, reader->raw + reader->raw_size, CHUNK_BYTES - reader->raw_size);

    if (size == PLATFORM_INTERRUPTED) {
        return READER_INTERRUPTED;
    }
    if (size == PLATFORM_FAILED) {
        error_from_errno(error, reader->name);
        return READER_FAILED;
    }
    reader->at_end = size == 0;
    reader->fetched += size;
    reader->raw_size += (size_t)size;
    if (reader->encoding.unit == 0) {
        if (!can_judge_encoding(reader)) {
            return READER_LINE;
        }
        reader->binary_kind = encoding_binary_kind(reader->raw, reader->raw_size);
        if (reader->binary_kind) {
            reader->at_end = true;
            return READER_LINE;
        }
        reader->encoding = encoding_detect(reader->raw, reader->raw_size);
    }
    decode(reader);
    return READER_LINE;
}

/* The first CR, LF or NUL. */
static char *find_line_end(char *at, bool *plain)
{
    for (;; at++) {
        while ((signed char)*at >= ' ') {
            at++;
        }
        if (*at == '\n' || *at == '\r' || *at == '\0') {
            return at;
        }
        *plain = *plain && *at == '\t';
    }
}

static char *take_line(struct reader *reader, char *stop, bool plain)
{
    char *line = reader->next;

    reader->after_cr = *stop == '\r';
    reader->next = stop < reader->end ? stop + 1 : stop;
    reader->line++;
    reader->in_part = false;
    *stop = '\0';
    if (plain) {
        return line;
    }
    if (!encoding_clean_line(line, reader->clean)) {
        reader->guessed_encoding = true;
    }
    return reader->clean;
}

/* The unread line is too long. Returns a part of it; or shortens its first word, and returns NULL.
 */
static char *take_part(struct reader *reader)
{
    enum { STEP = LIMIT_LINE_BYTES / ENCODING_GROWTH };
    char *cut = reader->next + STEP;

    while (cut > reader->next && *cut != ' ' && *cut != '\t') {
        cut--;
    }
    if (*cut != ' ' && *cut != '\t') {
        reader->next[STEP / 2] = *reader->next;
        reader->next += STEP / 2;
        return NULL;
    }
    char *part = take_line(reader, cut, false);
    reader->line--;
    reader->in_part = true;
    return part;
}

static enum reader_result refuse_length(const struct reader *reader, long line, struct error *error)
{
    error_at(error, reader->name, line, "the line is longer than the limit of %d bytes",
             LIMIT_LINE_BYTES);
    return READER_FAILED;
}

static enum reader_result refuse_binary(const struct reader *reader, bool nul, struct error *error)
{
    if (reader->binary_kind) {
        error_at(error, reader->name, 0, "not a text file: it is %s", reader->binary_kind);
    } else {
        error_at(error, reader->name, reader->line + 1, "not a text file: it %s",
                 nul ? "holds a NUL byte" : "ends inside a wide character");
    }
    return READER_FAILED;
}

/* A line that ended with CR was handed out without waiting to see whether LF follows. */
static void skip_lf_after_cr(struct reader *reader)
{
    if (reader->after_cr && reader->next < reader->end) {
        reader->next = text_skip(reader->next, '\n');
        reader->after_cr = false;
    }
}

const char *reader_unread(struct reader *reader)
{
    skip_lf_after_cr(reader);
    reader->in_part = false;
    return reader->next;
}

void reader_pass(struct reader *reader, const char *end, long line)
{
    reader->next += end - reader->next;
    reader->line = line;
}

enum reader_result reader_next(struct reader *reader, char **line, struct error *error)
{
    for (;;) {
        skip_lf_after_cr(reader);
        bool plain = true;
        char *stop = find_line_end(reader->next, &plain);
        if (stop - reader->next > LIMIT_LINE_BYTES) {
            if (!reader->wraps) {
                return refuse_length(reader, reader->line + 1, error);
            }
            *line = take_part(reader);
            if (*line) {
                return READER_LINE;
            }
            continue;
        }
        bool is_last = reader->at_end && reader->raw_size == 0 && stop == reader->end;
        if (*stop || (is_last && stop > reader->next)) {
            *line = take_line(reader, stop, plain);
            bool fits = plain || strlen(*line) <= LIMIT_LINE_BYTES;
            return fits ? READER_LINE : refuse_length(reader, reader->line, error);
        }
        if (stop < reader->end || (reader->at_end && reader->raw_size > 0)) {
            return refuse_binary(reader, stop < reader->end, error);
        }
        enum reader_result result = reader->at_end ? READER_END : refill(reader, error);
        if (result != READER_LINE) {
            return result;
        }
    }
}

bool reader_begins_with(struct reader *reader, const char *prefix)
{
    static const char blanks[] = " \t\r\n\xEF\xBB\xBF"; /* And the byte-order mark. */
    struct error unused;                                /* reader_next() meets it again. */
    size_t length = strlen(prefix);

    for (;;) {
        const char *first = reader->next + strspn(reader->next, blanks);
        if ((size_t)(reader->end - first) >= length || reader->at_end ||
            reader->end - reader->next > LIMIT_LINE_BYTES ||
            refill(reader, &unused) != READER_LINE) {
            return strncmp(first, prefix, length) == 0;
        }
    }
}

void reader_wrap_lines(struct reader *reader)
{
    reader->wraps = true;
}

bool reader_is_zip(struct reader *reader)
{
    reader_begins_with(reader, "PK"); /* So that the first bytes have been judged. */
    return reader->binary_kind && strstr(reader->binary_kind, "ZIP");
}

void reader_on_idle(struct reader *reader, reader_idle *idle, void *user)
{
    reader->input.idle = idle;
    reader->input.idle_user = user;
}

bool reader_guessed_encoding(const struct reader *reader)
{
    return reader->guessed_encoding;
}

const char *reader_name(const struct reader *reader)
{
    return reader->name;
}

long reader_line_number(const struct reader *reader)
{
    return reader->in_part ? reader->line + 1 : reader->line;
}

double reader_progress(const struct reader *reader)
{
    if (reader->input.size < 0) {
        return -1;
    }
    int64_t done = reader->fetched - (reader->end - reader->next) * (int64_t)reader->encoding.unit;
    return done < reader->input.size ? fmax((double)done / (double)reader->input.size, 0) : 1;
}

bool reader_rewind(struct reader *reader)
{
    if (reader->input.size < 0 ||
        (reader->input.fd != NO_FILE && !platform_step_back(&reader->input, reader->fetched))) {
        return false;
    }
    start_over(reader);
    return true;
}
