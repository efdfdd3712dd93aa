#include "runner/capture/decoded_shapes.h"

#include "runner/text/csv.h"

#include <stdio.h>
#include <string.h>

/* 0.0010,I2C,Setup Write to [0x70] + ACK */
static const struct message_shape logic_1[] = {
    {"Setup %d to [%a] + %k", BUS_I2C, STOP_BEFORE},
    {"%b + %k", BUS_I2C, 0},
    {"MOSI: %b; MISO: %o", BUS_SPI, UNFRAMED},
    {"MOSI: %b", BUS_SPI, UNFRAMED},
    {"The initial (idle) state%y", 0, 0},
    {0},
};

/* write to 0x38 ack data: 0xC8 0x00 */
static const struct message_shape logic_2[] = {
    {"%d to %a %k data:%l", BUS_I2C, STOP_BEFORE},
    {"%d to %a %k", BUS_I2C, STOP_BEFORE},
    {0},
};

/* i2c-1: Address write: 38        125-300 I²C: Address/Data: Address write: 38 */
static const struct message_shape sigrok[] = {
    {"Address %d: %a", BUS_I2C, AWAITS},
    {"Data %d: %b", BUS_I2C, AWAITS},
    {"%k", 0, 0},
    {"Stop", 0, STOP_AFTER},
    {"Start", 0, 0},
    {"Start repeat", 0, 0},
    {"%d", 0, 0},
    {"0", 0, 0},
    {"1", 0, 0},
    {"Bits: %u", 0, 0},
    {"MOSI transfer%x:%l", BUS_SPI, 0},
    {"MOSI %y", 0, 0},
    {"MISO %y", 0, 0},
    {0},
};
static const struct message_shape spi_transfer[] = {{"%l", BUS_SPI, 0}, {0}};
static const struct message_shape spi_byte[] = {{"%b", BUS_SPI, UNFRAMED}, {0}};

/* 0,1,0:29.722.525,210.600 us,2 B,,SP,38,Write Transaction,C8 00 */
static const struct message_shape total_phase[] = {
    {"%x\t%c\t%x\tSP\t%a\t%d Transaction%l", BUS_I2C, STARRED | STOP_AFTER},
    {"%x\t%c\t%x\tS\t%a\t%d Transaction%l", BUS_I2C, STARRED},
    {"%x\t%c\t%x\tTransaction%l", BUS_SPI, PAIRS},
    {"%y\tCapture %y", 0, 0},
    {"%y\tMOSI%y", 0, 0},
    {"%y\tMISO%y", 0, 0},
    {0},
};

/* app-42 [000] .... 12.000345: i2c_write: i2c-1 #0 a=038 f=0000 l=2 [c8-00] */
static const struct message_shape kernel[] = {
    {"i2c_read: %y", 0, 0}, /* Its reply has the bytes. */
    {"i2c_%d: %n #0 a=%a f=%f l=%c [%l]", BUS_I2C, STOP_BEFORE | AWAITS},
    {"i2c_%d: %n #%u a=%a f=%f l=%c [%l]", BUS_I2C, CONTINUES | AWAITS},
    {"i2c_result: %n n=%u ret=%r", 0, STOP_AFTER},
    {"smbus_write: %n a=%x l=%c %y", 0, SMBUS},
    {"smbus_result: %n a=%y", 0, SMBUS},
    {"spi_message_start: %n %x", BUS_SPI, SELECT},
    {"spi_set_cs: %n activate", BUS_SPI, SELECT},
    {"spi_transfer_start: %n %x len=%c tx=[%l] rx=%x", BUS_SPI, 0},
    {"spi_set_cs: %n deactivate", 0, STOP_AFTER},
    {"spi_message_done: %n %x", 0, STOP_AFTER},
    {"%yi2c_write:%y", 0, DAMAGED},
    {"%yi2c_reply:%y", 0, DAMAGED},
    {"%yspi_transfer_start:%y", 0, DAMAGED},
    {"%x: %y", 0, 0},
    {0},
};

const struct line_shape line_shapes[] = {
    {"%t\t%m", sigrok, .is_hex = true, .may_be_8_bit = true, .heading = "Address/Data"},
    {"%t\t%m", spi_transfer, .is_hex = true, .heading = "MOSI transfer"},
    {"%t\t%m", spi_byte, .is_hex = true, .heading = "MOSI data"},
    {"%t\t%n\t%m", logic_1, .may_be_8_bit = true},
    {"%n\t%m", logic_1, .may_be_8_bit = true},
    {"%m", logic_2, .may_be_8_bit = false},
    {"%m", logic_1, .may_be_8_bit = true},
    {"%s-%u spi-%n:%m", spi_transfer, .is_hex = true, .is_bare_spi = true},
    {"spi-%n:%m", spi_transfer, .is_hex = true, .is_bare_spi = true},
    {"%s-%u %n: %m", sigrok, .is_hex = true, .may_be_8_bit = true},
    {"%n: %m", sigrok, .is_hex = true, .may_be_8_bit = true},
    {"%m", sigrok, .is_hex = true, .may_be_8_bit = true},
    {"%u\t%u\t%t\t%m", total_phase, .is_hex = true},
    {"%u\t%t\t%m", total_phase, .is_hex = true},
    {"%w: %m", kernel, .is_hex = true},
    {"%m", kernel, .is_hex = true},
    {"%x: %m", kernel, .is_hex = true},
    {0},
};

char *span_text(struct text_span span, char out[EXCERPT_SIZE])
{
    snprintf(out, EXCERPT_SIZE, "%.*s", (int)span.length, span.at ? span.at : "");
    return out;
}

static bool is_made_of(struct text_span span, const char *characters)
{
    return span.length > 0 && strspn(span.at, characters) >= span.length;
}

/* Keeps the last word, which must be seconds. A trace clock that counts cycles has no point. */
static bool cut_to_time(struct text_span *span)
{
    const char *end = span->at + span->length;
    const char *word = end;

    while (word > span->at && word[-1] != ' ') {
        word--;
    }
    *span = (struct text_span){word, (size_t)(end - word)};
    return is_made_of(*span, "0123456789.") && memchr(word, '.', span->length);
}

static bool fits(char letter, struct text_span *span)
{
    switch (letter) {
    case 'd':
        return text_is_one_of(span->at, span->length, "write|read|reply|");
    case 'k':
        return text_is_one_of(span->at, span->length, "ack|nak|nack|missing ack/nak|");
    case 's':
    case 'u':
        return is_made_of(*span, "0123456789");
    case 'b': /* It may be a separator itself, but it holds no other columns. */
        return span->length <= 2 || strcspn(span->at + 2, CSV_SEPARATORS) >= span->length - 2;
    case 'w':
        return cut_to_time(span);
    case 'l':
    case 'm':
    case 'y':
        return true;
    default:
        return !memchr(span->at, '\t', span->length);
    }
}

static bool match(const char *pattern, const char *text, struct line_fields *fields)
{
    char letter = 0;

    for (;;) {
        char literal[EXCERPT_SIZE];
        size_t length = strcspn(pattern, "%");
        memcpy(literal, pattern, length);
        literal[length] = '\0';
        const char *found = text_after(text, literal) ? text : NULL;
        if (letter) {
            found = length > 0 ? text_find(text, literal) : text + strlen(text);
        }
        if (!found) {
            return false;
        }
        if (letter) {
            FIELD(fields, letter) = (struct text_span){text, (size_t)(found - text)};
            if (!fits(letter, &FIELD(fields, letter))) {
                return false;
            }
        }
        text = found + length;
        if (!pattern[length]) {
            return !*text;
        }
        letter = pattern[length + 1];
        pattern += length + 2;
    }
}

const struct message_shape *shape_match(const struct line_shape *shape, const char *line,
                                        struct line_fields *fields)
{
    struct line_fields of_line = {0};

    *fields = of_line;
    if (!match(shape->pattern, line, &of_line)) {
        return NULL;
    }
    const char *text = FIELD(&of_line, 'm').at;
    const char *after_row = text_after(text, "Address/Data: "); /* PulseView names the row. */
    for (const struct message_shape *message = shape->messages; message->pattern; message++) {
        *fields = of_line;
        if (match(message->pattern, after_row ? after_row : text, fields)) {
            return message->effects & DAMAGED ? NULL : message;
        }
    }
    *fields = of_line;
    return NULL;
}
