#include "runner/text/encoding.h"

#include <string.h>

enum {
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATES_END = 0xE000,
    FIRST_ASTRAL = 0x10000,
    LAST_CODE = 0x10FFFF,
    REPLACEMENT = 0xFFFD,
    BYTE_ORDER_MARK = 0xFEFF,
    DOS_END_OF_FILE = 0x1A,
    DETECT_BYTES = 256
};

static bool is_scalar(uint32_t code)
{
    return code <= LAST_CODE && (code < HIGH_SURROGATE || code >= SURROGATES_END);
}

int utf8_decode(const char *text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, FIRST_ASTRAL};
    const uint8_t *bytes = (const uint8_t *)text;

    *code = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) {
        return 0;
    }
    int length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t value = bytes[0] & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < least[length] || !is_scalar(value)) {
        return 0;
    }
    *code = value;
    return length;
}

int utf8_encode(uint32_t code, char *out)
{
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    int length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < FIRST_ASTRAL ? 3 : 4;

    for (int i = length - 1; i > 0; i--) {
        out[i] = (char)(0x80 | (code & 0x3F));
        code >>= 6;
    }
    out[0] = (char)(lead[length] | code);
    return length;
}

static uint32_t unit_at(struct encoding encoding, const uint8_t *bytes)
{
    uint32_t value = 0;
    for (size_t i = 0; i < encoding.unit; i++) {
        value = value << 8 | bytes[encoding.big_endian ? i : encoding.unit - 1 - i];
    }
    return value;
}

/* Without a mark, wide text is known by being mostly ASCII when it is read that way. */
static bool fits(struct encoding encoding, const uint8_t *start, size_t size)
{
    size_t units = (size < DETECT_BYTES ? size : DETECT_BYTES) / encoding.unit;
    size_t ascii = 0;

    if (units > 0 && unit_at(encoding, start) == BYTE_ORDER_MARK) {
        return true;
    }
    for (size_t i = 0; i < units; i++) {
        uint32_t code = unit_at(encoding, start + i * encoding.unit);
        if (code >= '\t' && code <= '~') {
            ascii++;
        }
    }
    return 2 * ascii > units;
}

struct encoding encoding_detect(const uint8_t *start, size_t size)
{
    static const struct encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};

    for (size_t i = 0; i < sizeof wide / sizeof *wide; i++) {
        if (fits(wide[i], start, size)) {
            return wide[i];
        }
    }
    return (struct encoding){.unit = 1};
}

const char *encoding_binary_kind(const uint8_t *start, size_t size)
{
    static const struct {
        const char *magic, *kind;
    } formats[] = {
        {"PK\3\4", "a ZIP archive, such as a spreadsheet or a .sr or .sal capture"},
        {"\xD0\xCF\x11\xE0", "an Office document; save it as CSV or plain text"},
        {"{\\rtf", "a rich text document; save it as plain text"},
        {"\x1F\x8B", "compressed with gzip; unpack it first"},
        {"\177ELF", "a program"},
        {"\x89PNG", "a PNG picture"},
        {"%PDF", "a PDF document"},
    };

    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        size_t length = strlen(formats[i].magic);
        if (size >= length && memcmp(start, formats[i].magic, length) == 0) {
            return formats[i].kind;
        }
    }
    return NULL;
}

size_t encoding_to_utf8(struct encoding encoding, const uint8_t *in, size_t *size, char *out)
{
    size_t taken = 0;
    size_t written = 0;

    while (taken + encoding.unit <= *size) {
        uint32_t code = unit_at(encoding, in + taken);
        size_t length = encoding.unit;
        if (encoding.unit == 2 && code >= HIGH_SURROGATE && code < LOW_SURROGATE) {
            if (taken + 2 * length > *size) {
                break;
            }
            uint32_t low = unit_at(encoding, in + taken + length);
            if (low >= LOW_SURROGATE && low < SURROGATES_END) {
                code = FIRST_ASTRAL + ((code - HIGH_SURROGATE) << 10) + (low - LOW_SURROGATE);
                length *= 2;
            }
        }
        written += (size_t)utf8_encode(is_scalar(code) ? code : REPLACEMENT, out + written);
        taken += length;
    }
    *size = taken;
    return written;
}

static uint32_t from_windows_1252(uint8_t byte)
{
    static const uint16_t from_80h[] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_80h[byte - 0x80] : byte;
}

static bool is_space(uint32_t code)
{
    return code == '\f' || code == '\v' || code == 0xA0 || (code >= 0x2000 && code <= 0x200A) ||
           code == 0x202F || code == 0x205F || code == 0x3000;
}

/* Soft hyphens, zero-width spaces and joiners, and direction marks come along with pasted text. */
static bool is_invisible(uint32_t code)
{
    return code == DOS_END_OF_FILE || code == 0xAD || (code >= 0x200B && code <= 0x200F) ||
           code == 0x2060 || code == BYTE_ORDER_MARK;
}

static bool is_utf8(const char *text)
{
    uint32_t code;
    int length = 1;

    while (*text && (length = utf8_decode(text, &code)) > 0) {
        text += length;
    }
    return length > 0;
}

bool encoding_clean_line(const char *line, char *out)
{
    uint32_t code;
    int length = utf8_decode(line, &code);

    if (code == BYTE_ORDER_MARK) {
        line += length;
    }
    bool utf8 = is_utf8(line);
    while (*line) {
        if (utf8) {
            line += utf8_decode(line, &code);
        } else {
            code = from_windows_1252((uint8_t)*line++);
        }
        if (!is_invisible(code)) {
            out += utf8_encode(is_space(code) ? ' ' : code, out);
        }
    }
    *out = '\0';
    return utf8;
}
