/* The shapes of decoded text: for each tool, the form of a line and of the messages in it.
 *
 * A pattern is plain text in any letter case, with a tab between two columns, and with fields:
 *
 *     %t  a time                %a  an address           %d  write, read or reply
 *     %s  a sample's number     %b  a byte               %k  ACK or NACK
 *     %w  words, then a time    %o  the byte of MISO     %r  a result: below 0 is a failure
 *     %n  the bus's name        %l  a list of bytes      %u  digits, of no interest
 *     %m  the message           %c  the count of bytes   %x  anything in one column; %y in any
 *     %f  Linux's flags
 *
 * A field ends where the text after it in the pattern is first found. */
#ifndef RUNNER_CAPTURE_DECODED_SHAPES_H
#define RUNNER_CAPTURE_DECODED_SHAPES_H

#include "runner/capture/capture.h"

/* What a message does, besides giving the address and bytes that it holds. */
enum {
    STOP_BEFORE = 1 << 0, /* If it is a write. The tool does not show STOP. */
    STOP_AFTER = 1 << 1,
    SELECT = 1 << 2,    /* CE falls. Bytes outside a selection are a transfer by themselves. */
    UNFRAMED = 1 << 3,  /* Only pauses show CE. */
    AWAITS = 1 << 4,    /* A later message may acknowledge it. */
    CONTINUES = 1 << 5, /* And that holds for the message before it too. */
    STARRED = 1 << 6,   /* A byte is acknowledged unless it ends with '*'. */
    PAIRS = 1 << 7,     /* Four digits are MOSI, then MISO. */
    DAMAGED = 1 << 8,   /* It is traffic that no earlier pattern took, so it must not be ignored. */
    SMBUS = 1 << 9      /* It is not read. Only an adapter that emulates SMBus repeats it as I2C. */
};

struct message_shape {
    const char *pattern;
    unsigned bus; /* 0 if it does not prove what the file is. */
    unsigned effects;
};

struct line_shape {
    const char *pattern;
    const struct message_shape *messages; /* The last has no pattern. */
    bool is_hex;         /* Bytes are two hex digits. Otherwise they show their radix. */
    bool may_be_8_bit;   /* The user chooses whether addresses include R/W. */
    bool is_bare_spi;    /* Nothing says whether the bytes are MOSI's, nor where CE moved. */
    const char *heading; /* For DSView: the line is the time, and the column with this heading. */
};
extern const struct line_shape line_shapes[]; /* The last has no pattern. */

struct text_span {
    const char *at; /* NULL if the pattern has no such field. */
    size_t length;
};

char *span_text(struct text_span span, char out[EXCERPT_SIZE]); /* Returns `out`. */

struct line_fields {
    struct text_span of['z' - 'a' + 1];
};
#define FIELD(fields, letter) ((fields)->of[(letter) - 'a'])

/* The message that the line holds, or NULL. `fields` may then still have the line's own. */
const struct message_shape *shape_match(const struct line_shape *shape, const char *line,
                                        struct line_fields *fields);

#endif
