/* The bytes that go into the firmware's UART, and those that have come out of it. */
#include "runner/scenario/state.h"

#include <stdlib.h>
#include <string.h>

enum { TYPED_BYTES = 256, MOST_SHOWN = 200 };

static size_t length_of(const struct byte_queue *queue)
{
    return queue->end - queue->first;
}

static bool enqueue(struct byte_queue *queue, const char *bytes, size_t count)
{
    size_t length = length_of(queue);

    if (length + count > LIMIT_UART_BYTES) {
        return false;
    }
    if (queue->end + count > queue->capacity) {
        size_t capacity = 2 * (length + count);
        char *room = malloc(capacity);
        if (!room) {
            return false;
        }
        if (length > 0) {
            memcpy(room, queue->bytes + queue->first, length);
        }
        free(queue->bytes);
        *queue = (struct byte_queue){room, 0, length, capacity};
    }
    memcpy(queue->bytes + queue->end, bytes, count);
    queue->end += count;
    return true;
}

/* ---- To the firmware ------------------------------------------------------------------------ */

bool serial_send(struct scenario *scenario, const char *bytes, size_t count)
{
    if (scenario->source_gone) {
        return true;
    }
    if (!enqueue(&scenario->to_firmware, bytes, count)) {
        return false;
    }
    scenario->source.uart_ready(scenario->source.user);
    return true;
}

int scenario_uart_take(struct scenario *scenario)
{
    struct byte_queue *queue = &scenario->to_firmware;
    return length_of(queue) > 0 ? (uint8_t)queue->bytes[queue->first++] : -1;
}

void serial_follow_stdin(struct scenario *scenario)
{
    char typed[TYPED_BYTES];

    if (!scenario->source.uart_ready || scenario->source.leaves_stdin || scenario->source_gone ||
        length_of(&scenario->to_firmware) > TYPED_BYTES) {
        return;
    }
    size_t count = platform_read_typed(typed, sizeof typed);
    if (count > 0) {
        serial_send(scenario, typed, count);
    }
}

void serial_remark(const struct scenario *scenario)
{
    const struct byte_queue *queue = &scenario->to_firmware;

    if (length_of(queue) > 0 && lcdsim_now(scenario->board) > 0) {
        session_remark(scenario->session,
                       "the run ended before the firmware's UART received the last %zu byte%s",
                       length_of(queue), length_of(queue) == 1 ? "" : "s");
    }
}

/* ---- From the firmware ---------------------------------------------------------------------- */

static bool find_from(struct byte_queue *queue, size_t from, const struct statement *until)
{
    for (size_t at = from; at + until->byte_count <= queue->end; at++) {
        if (memcmp(queue->bytes + at, until->bytes, until->byte_count) == 0) {
            queue->first = at + until->byte_count;
            return true;
        }
    }
    return false;
}

bool serial_find(struct scenario *scenario, const struct statement *until)
{
    return find_from(&scenario->from_firmware, scenario->from_firmware.first, until);
}

bool scenario_hears_uart(const struct scenario *scenario)
{
    return scenario->hears_uart;
}

void scenario_uart_hear(struct scenario *scenario, uint8_t byte, lcdsim_time time_ps)
{
    struct byte_queue *queue = &scenario->from_firmware;
    const struct statement *until = scenario_awaited(scenario);

    if (!scenario->hears_uart) {
        return;
    }
    if (length_of(queue) == LIMIT_UART_BYTES) {
        queue->first++;
    }
    enqueue(queue, (const char *)&byte, 1);
    if (until && until->bytes && scenario->met_ps == LCDSIM_NEVER &&
        length_of(queue) >= until->byte_count &&
        find_from(queue, queue->end - until->byte_count, until)) {
        scenario->met_ps = time_ps;
    }
}

static void append_byte(struct error *report, uint8_t byte)
{
    static const char special[] = "\n\r\t\"\\";
    static const char letters[] = "nrt\"\\";
    const char *found = byte ? strchr(special, byte) : NULL;

    if (found) {
        error_append(report, "\\%c", letters[found - special]);
    } else if (byte >= ' ' && byte <= '~') {
        error_append(report, "%c", byte);
    } else {
        error_append(report, "\\x%02x", byte);
    }
}

void serial_describe(struct scenario *scenario, struct error *report)
{
    struct byte_queue *queue = &scenario->from_firmware;
    bool is_long = length_of(queue) > MOST_SHOWN;

    if (length_of(queue) == 0) {
        error_append(report, "\n    found: nothing");
        return;
    }
    error_append(report, "\n    found: %s\"", is_long ? "..." : "");
    for (size_t at = is_long ? queue->end - MOST_SHOWN : queue->first; at < queue->end; at++) {
        append_byte(report, (uint8_t)queue->bytes[at]);
    }
    error_append(report, "\"");
    queue->first = queue->end;
}
