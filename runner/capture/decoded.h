/* Text that a decoder printed, as rows of a table. decoded.c finds each line's message among the
 * shapes, and decoded_rows.c puts what it says into a queue. */
#ifndef RUNNER_CAPTURE_DECODED_H
#define RUNNER_CAPTURE_DECODED_H

#include "runner/capture/decoded_shapes.h"
#include "runner/capture/text_capture.h"

/* The queue has room for the rows that await an acknowledge, and for those of one more line. */
enum { MOST_WAITING = 4096, QUEUE_ROWS = MOST_WAITING + LIMIT_LINE_BYTES / 2 + 8 };

struct decoded_text {
    const struct line_shape *shape;
    bool has_header;             /* Logic 1's. All that follows is decoded text of some bus. */
    long known_line, title_line; /* Above the traffic: the last with a message, and without one. */
    long smbus_line;             /* An SMBus write that no I2C event has repeated yet, or 0. */
    bool told_of_smbus;
    unsigned long told_of_flags;
    int time_column, column; /* DSView's. */
    char bus_name[EXCERPT_SIZE];
    char line[LIMIT_LINE_BYTES + 1]; /* In the form that the patterns take. */
    struct line_fields fields;

    bool reading, selected;
    int taken, settled, count; /* Rows of the queue. Those from `settled` on may still change. */
    struct capture_event queue[QUEUE_ROWS];
};

/* A field of the last line. */
#define TEXT_OF(decoded, letter)                                                                   \
    span_text(FIELD(&(decoded)->fields, letter), (char[EXCERPT_SIZE]){0})
#define HAS(decoded, letter) (FIELD(&(decoded)->fields, letter).at != NULL)

bool decoded_add_rows(struct capture *capture, struct text_capture *text,
                      const struct message_shape *message, struct error *error);

#endif
