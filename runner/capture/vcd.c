/* The value changes of a VCD file. All changes at one time make one sample. */
#include "runner/capture/vcd.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { FS_PER_PS = 1000, MAX_TIME_DIGITS = 19 };

static lcdsim_time to_ps(const struct vcd *vcd, uint64_t ticks)
{
    if (vcd->tick_fs % FS_PER_PS == 0) {
        return ticks * (vcd->tick_fs / FS_PER_PS);
    }
    return (lcdsim_time)((unsigned __int128)ticks * vcd->tick_fs / FS_PER_PS);
}

static void end_sample(struct capture *capture, struct vcd *vcd, struct batch *batch)
{
    if (vcd->changed_line) {
        capture_add_levels(capture, batch, capture->end_ps, (uint64_t)vcd->changed_line,
                           vcd->levels);
        vcd->changed_line = 0;
    }
}

/* The rest of the line starts with '#'. Half of a file is times, so each is scanned only once. */
static bool take_time(struct capture *capture, struct vcd *vcd, struct batch *batch,
                      struct error *error)
{
    char *digits = vcd->rest + 1;
    char *at = digits;
    uint64_t ticks = 0;

    for (unsigned digit; (digit = (unsigned)(*at - '0')) <= 9; at++) {
        ticks = ticks * 10 + digit;
    }
    if ((*at && !vcd_is_blank(*at)) || at == digits) {
        return error_set(error, "'%s' is not a time, such as #1200", EXCERPT(vcd_word(vcd)));
    }
    if (at - digits > MAX_TIME_DIGITS && at - (digits + strspn(digits, "0")) > MAX_TIME_DIGITS) {
        return capture_too_long(error);
    }
    if (ticks < vcd->ticks) {
        return error_set(error, "time goes back, to %s", EXCERPT(vcd_word(vcd)));
    }
    vcd->rest = at;
    if (!vcd->has_time) { /* A first time that is out of reach is a date. */
        vcd->has_time = true;
        vcd->origin_ticks = vcd->ticks = ticks > vcd->max_ticks ? ticks : 0;
    }
    if (ticks - vcd->origin_ticks > vcd->max_ticks) {
        return capture_too_long(error);
    }
    if (ticks > vcd->ticks) {
        end_sample(capture, vcd, batch);
        vcd->ticks = ticks;
        capture->end_ps = to_ps(vcd, ticks - vcd->origin_ticks);
    }
    return true;
}

/* An unknown level leaves the wire as it was; so does z, where there is no pull-up. */
static inline bool take_value(const struct capture *capture, struct vcd *vcd, char value,
                              const char *code, struct error *error)
{
    int slot = code[1] ? *vcd_slot(vcd, code) : vcd->short_slots[(uint8_t)*code];

    if (!slot) {
        return error_set(error, "no $var has the code '%s'", EXCERPT(code));
    }
    unsigned roles = vcd->wires[slot - 1].roles;
    if (value == '0' || value == '1') {
        vcd->levels = (vcd->levels & ~roles) | (value == '1' ? roles : 0);
    } else if (value == 'l' || value == 'L') {
        vcd->levels &= ~roles;
    } else if (value == 'h' || value == 'H') {
        vcd->levels |= roles;
    } else if (value == 'z' || value == 'Z') {
        vcd->levels |= roles & PULLED_UP;
    }
    if (roles && !vcd->changed_line) {
        vcd->changed_line = reader_line_number(capture->reader);
    }
    return true;
}

static bool take_word(const struct capture *capture, struct vcd *vcd, const char *word,
                      struct error *error)
{
    char value = vcd->vector_bit;

    if (vcd->in_comment) {
        vcd->in_comment = strcasecmp(word, "$end") != 0;
        return true;
    }
    if (value) {
        vcd->vector_bit = 0;
        return take_value(capture, vcd, value, word, error);
    }

    /* Beside 0, 1, x and z, the levels of VHDL's std_logic. */
    if (strchr("01xXzZuUwWlLhH-", *word)) {
        if (word[1]) {
            return take_value(capture, vcd, *word, word + 1, error);
        }
        vcd->vector_bit = *word;
    } else if (strchr("bBrRsS", *word)) {
        vcd->vector_bit = word[strlen(word) - 1];
    } else if (*word == '$') {
        vcd->in_comment =
            strncasecmp(word, "$dump", strlen("$dump")) != 0 && strcasecmp(word, "$end") != 0;
    } else {
        return error_set(error, "'%s' is neither a time nor a value change", EXCERPT(word));
    }
    return true;
}

static bool take_next(struct capture *capture, struct vcd *vcd, struct batch *batch,
                      struct error *error)
{
    char *at = vcd->rest;
    bool expected = !vcd->in_comment && !vcd->vector_bit;

    if (expected && *at == '#') {
        return take_time(capture, vcd, batch, error);
    }
    if (vcd_is_blank(*at)) {
        vcd->rest++;
        return true;
    }
    if (expected && (*at == '0' || *at == '1') && at[1] > ' ' && !at[2]) { /* The other half. */
        vcd->rest += 2;
        return take_value(capture, vcd, *at, at + 1, error);
    }
    return take_word(capture, vcd, vcd_word(vcd), error);
}

static bool fill(struct capture *capture, struct batch *batch, struct error *error)
{
    struct vcd *vcd = capture->state;

    for (int lines = 0; lines < LINES_PER_FILL && batch->count < BATCH_EVENTS;) {
        if (*vcd->rest) {
            if (!take_next(capture, vcd, batch, error)) {
                return error_locate(error, capture->name, reader_line_number(capture->reader));
            }
            continue;
        }
        vcd->rest = vcd->nothing;
        enum reader_result result = reader_next(capture->reader, &vcd->rest, error);
        if (result == READER_END) {
            end_sample(capture, vcd, batch);
            capture->ended = true;
        }
        if (result != READER_LINE) {
            return result != READER_FAILED;
        }
        lines++;
    }
    return true;
}

static bool start(struct capture *capture, struct error *error)
{
    struct vcd *vcd = capture->state;
    unsigned __int128 max_ticks = (unsigned __int128)LIMIT_TIME_PS * FS_PER_PS / vcd->tick_fs;

    (void)error;
    vcd->max_ticks = max_ticks > UINT64_MAX ? UINT64_MAX : (uint64_t)max_ticks;
    vcd->levels = PULLED_UP;
    for (int code = 1; code <= UINT8_MAX; code++) {
        vcd->short_slots[code] = *vcd_slot(vcd, (char[]){(char)code, '\0'});
    }
    /* A design's times are whole ticks; ours are rounded to them. */
    capture->resolution_ps = capture->is_exact && capture->is_design ? 0 : to_ps(vcd, 1);
    for (int i = 0; i < capture->channel_count; i++) {
        vcd->wires[capture->channels[i].wire].roles |= capture->channels[i].roles;
    }
    return true;
}

static void close_vcd(void *state)
{
    struct vcd *vcd = state;

    for (int i = 0; i < vcd->wire_count; i++) {
        free(vcd->wires[i].code);
    }
    free(vcd->wires);
    free(vcd->slots);
    free(vcd);
}

bool vcd_open(struct capture *capture, struct error *error)
{
    static const struct capture_format format = {start, fill, close_vcd};
    struct vcd *vcd = calloc(1, sizeof *vcd);

    if (!vcd) {
        return error_no_memory(error);
    }
    vcd->rest = vcd->nothing;
    capture->format = &format;
    capture->state = vcd;
    return vcd_read_header(capture, vcd, error);
}
