#include "firmware/exec/gpio_lines.h"

#include <errno.h>
#include <glib.h>
#include <sys/socket.h>

#define FLAG(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)
#define DIRECTIONS (FLAG(INPUT) | FLAG(OUTPUT))
#define EDGES (FLAG(EDGE_RISING) | FLAG(EDGE_FALLING))
#define DRIVES (FLAG(OPEN_DRAIN) | FLAG(OPEN_SOURCE))
#define BIASES (FLAG(BIAS_PULL_UP) | FLAG(BIAS_PULL_DOWN) | FLAG(BIAS_DISABLED))
#define VALID_FLAGS                                                                                \
    (FLAG(ACTIVE_LOW) | DIRECTIONS | EDGES | DRIVES | BIASES | FLAG(EVENT_CLOCK_REALTIME))

/* No two calls move a wire at the same moment, even when a window's clock stands still. */
#define CALL_PS (2 * LCDSIM_US)

enum { NS_PER_US = 1000 };

static void on_input(void *chip)
{
    gpio_send_events(chip);
}

void gpio_init(struct gpio_chip *chip, const char *name, struct program_pins *pins)
{
    *chip = (struct gpio_chip){.name = name, .pins = pins};
    pins->on_input = on_input;
    pins->user = chip;
    for (int offset = 0; offset < GPIO_LINES; offset++) {
        chip->lines[offset] = (struct gpio_line){.setting.flags = FLAG(INPUT), .level = LCDSIM_Z};
    }
}

/* ---- Requests ------------------------------------------------------------------------------- */

int gpio_check_request(const struct gpio_chip *chip, const struct gpio_request *request)
{
    bool named[GPIO_LINES] = {false};

    for (uint32_t i = 0; i < request->count; i++) {
        uint32_t offset = request->offsets[i];
        if (offset >= GPIO_LINES) {
            return -EINVAL;
        }
        if (chip->lines[offset].owner || named[offset]) {
            return -EBUSY;
        }
        named[offset] = true;
    }
    return 0;
}

static bool has_several(uint64_t flags)
{
    return (flags & (flags - 1)) != 0;
}

static bool is_valid(const struct gpio_setting *setting)
{
    uint64_t flags = setting->flags;

    if (flags & ~VALID_FLAGS || has_several(flags & DIRECTIONS) || has_several(flags & DRIVES) ||
        has_several(flags & BIASES)) {
        return false;
    }
    if ((flags & EDGES || setting->debounce_us > 0) && !(flags & FLAG(INPUT))) {
        return false;
    }
    if (flags & DRIVES && !(flags & FLAG(OUTPUT))) {
        return false;
    }
    return flags & DIRECTIONS || !(flags & BIASES);
}

int gpio_check_settings(const struct gpio_request *request, const struct gpio_setting *settings)
{
    for (uint32_t i = 0; i < request->count; i++) {
        if (!is_valid(&settings[i])) {
            return -EINVAL;
        }
    }
    return 0;
}

struct gpio_request *gpio_claim(struct gpio_chip *chip, const struct gpio_request *request)
{
    struct gpio_request *copy = g_memdup2(request, sizeof *request);

    for (uint32_t i = 0; i < request->count; i++) {
        struct gpio_line *line = &chip->lines[request->offsets[i]];
        line->owner = copy;
        line->events = 0;
        line->was_claimed = true;
    }
    return copy;
}

/* The kernel leaves the level of a free line to the driver. We keep it. */
void gpio_release(struct gpio_chip *chip, struct gpio_request *request)
{
    for (uint32_t i = 0; request && i < request->count; i++) {
        struct gpio_line *line = &chip->lines[request->offsets[i]];
        line->owner = NULL;
        line->setting = (struct gpio_setting){.flags = line->setting.flags & DIRECTIONS};
    }
    g_free(request);
}

/* ---- Levels --------------------------------------------------------------------------------- */

static bool is_inverted(const struct gpio_line *line)
{
    return line->setting.flags & FLAG(ACTIVE_LOW);
}

static lcdsim_level level_of(const struct gpio_line *line)
{
    uint64_t flags = line->setting.flags;
    bool high = line->setting.active != is_inverted(line);

    if (flags & FLAG(OUTPUT) && !(flags & (high ? FLAG(OPEN_DRAIN) : FLAG(OPEN_SOURCE)))) {
        return high ? LCDSIM_HIGH : LCDSIM_LOW;
    }
    if (flags & FLAG(BIAS_PULL_UP)) {
        return LCDSIM_WEAK_HIGH;
    }
    if (flags & FLAG(BIAS_PULL_DOWN)) {
        return LCDSIM_WEAK_LOW;
    }
    bool keeps_pull = line->level == LCDSIM_WEAK_HIGH || line->level == LCDSIM_WEAK_LOW;
    return keeps_pull && !(flags & FLAG(BIAS_DISABLED)) ? line->level : LCDSIM_Z;
}

static int signal_of(const struct gpio_chip *chip, uint32_t offset)
{
    return wiring_signal(&chip->pins->connection.wiring, FIRST_LINE_PIN + (int)offset);
}

static bool value_of(struct gpio_chip *chip, uint32_t offset)
{
    struct connection *connection = &chip->pins->connection;
    const struct gpio_line *line = &chip->lines[offset];
    int signal = signal_of(chip, offset);
    bool high = signal < 0 ? pins_level(chip->pins, FIRST_LINE_PIN + (int)offset, line->level)
                           : connection_sense(connection, signal, lcdsim_now(connection->board));
    return high != is_inverted(line);
}

/* Drives the lines in `mask` as their settings say. */
static void drive(struct gpio_chip *chip, const struct gpio_request *request, uint64_t mask)
{
    struct connection *connection = &chip->pins->connection;
    unsigned wires = 0;

    for (uint32_t i = 0; i < request->count; i++) {
        struct gpio_line *line = &chip->lines[request->offsets[i]];
        int signal = signal_of(chip, request->offsets[i]);
        if (!(mask >> i & 1)) {
            continue;
        }
        line->level = level_of(line);
        line->was_low |= line->level == LCDSIM_LOW;
        if (signal >= 0) {
            wires |= 1U << connection_set(connection, signal, line->level);
        }
    }
    connection_drive_together(connection, wires, lcdsim_now(connection->board));
    lcdsim_advance(connection->board, CALL_PS);
}

/* With no direction, a line stays as it is. */
void gpio_configure(struct gpio_chip *chip, const struct gpio_request *request,
                    const struct gpio_setting *settings)
{
    uint64_t mask = 0;

    for (uint32_t i = 0; i < request->count; i++) {
        struct gpio_line *line = &chip->lines[request->offsets[i]];
        uint64_t direction = line->setting.flags & DIRECTIONS;
        line->setting = settings[i];
        if (settings[i].flags & DIRECTIONS) {
            mask |= UINT64_C(1) << i;
        } else {
            line->setting.flags |= direction;
        }
    }
    drive(chip, request, mask);
    for (uint32_t i = 0; i < request->count; i++) {
        struct gpio_line *line = &chip->lines[request->offsets[i]];
        line->sampled = line->settled = value_of(chip, request->offsets[i]);
    }
}

uint64_t gpio_get(struct gpio_chip *chip, const struct gpio_request *request, uint64_t mask)
{
    uint64_t bits = 0;

    for (uint32_t i = 0; i < request->count; i++) {
        uint32_t offset = request->offsets[i];
        if (!(mask >> i & 1)) {
            continue;
        }
        if (signal_of(chip, offset) < 0) {
            pins_read(chip->pins, FIRST_LINE_PIN + (int)offset, chip->lines[offset].level);
        }
        if (value_of(chip, offset)) {
            bits |= UINT64_C(1) << i;
        }
    }
    return bits;
}

int gpio_set(struct gpio_chip *chip, const struct gpio_request *request, uint64_t mask,
             uint64_t bits)
{
    for (uint32_t i = 0; i < request->count; i++) {
        if (mask >> i & 1 && !(chip->lines[request->offsets[i]].setting.flags & FLAG(OUTPUT))) {
            return -EPERM;
        }
    }
    for (uint32_t i = 0; i < request->count; i++) {
        if (mask >> i & 1) {
            chip->lines[request->offsets[i]].setting.active = bits >> i & 1;
        }
    }
    drive(chip, request, mask);
    return 0;
}

/* ---- Events --------------------------------------------------------------------------------- */

static void send_event(struct gpio_line *line, uint32_t offset)
{
    struct gpio_request *request = line->owner;
    bool is_real_time = line->setting.flags & FLAG(EVENT_CLOCK_REALTIME);
    int64_t time_us = is_real_time ? g_get_real_time() : g_get_monotonic_time();
    struct gpio_v2_line_event event = {.timestamp_ns = (uint64_t)time_us * NS_PER_US,
                                       .id = line->settled ? GPIO_V2_LINE_EVENT_RISING_EDGE
                                                           : GPIO_V2_LINE_EVENT_FALLING_EDGE,
                                       .offset = offset,
                                       .seqno = ++request->events,
                                       .line_seqno = ++line->events};

    /* An event of version 1 is the first two fields of this. */
    size_t size = request->is_version_1 ? sizeof(struct gpioevent_data) : sizeof event;
    send(request->event_fd, &event, size, MSG_DONTWAIT | MSG_NOSIGNAL);
}

static void settle(struct gpio_line *line, uint32_t offset, lcdsim_time now_ps)
{
    if (line->sampled == line->settled ||
        now_ps - line->changed_ps < line->setting.debounce_us * LCDSIM_US) {
        return;
    }
    line->settled = line->sampled;
    if (line->setting.flags & (line->settled ? FLAG(EDGE_RISING) : FLAG(EDGE_FALLING))) {
        send_event(line, offset);
    }
}

void gpio_send_events(struct gpio_chip *chip)
{
    lcdsim_time now_ps = lcdsim_now(chip->pins->connection.board);

    for (uint32_t offset = 0; offset < GPIO_LINES; offset++) {
        struct gpio_line *line = &chip->lines[offset];
        if (!(line->setting.flags & EDGES)) {
            continue;
        }
        settle(line, offset, now_ps); /* The level that ends now may have lasted long enough. */
        if (value_of(chip, offset) != line->sampled) {
            line->sampled = !line->sampled;
            line->changed_ps = now_ps;
            settle(line, offset, now_ps);
        }
    }
}
