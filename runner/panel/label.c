#include "runner/panel/label.h"

#include "runner/panel/strokes.h"
#include "runner/text/quantity.h"

#include <ctype.h>
#include <string.h>

enum { DECIMAL = 10 };

static const char figures[] = "0123456789";

static const char *const words[] = {
    [AXIS_COM] = "com|common|bp|backplane|c|",
    [AXIS_SEG] = "seg|segment|s|",
    [AXIS_PIN] = "pin|pad|no|",
    [AXIS_NOTE] = "note|notes|comment|comments|remark|remarks|description|",
};

static size_t word_length(const char *text)
{
    size_t length = 0;

    while (isalpha((unsigned char)text[length])) {
        length++;
    }
    return length;
}

/* The first word of the text that is in the list, or NULL. */
static const char *find_word(const char *text, const char *list)
{
    while (*text) {
        size_t length = word_length(text);
        if (length > 0 && text_is_one_of(text, length, list)) {
            return text;
        }
        text += length > 0 ? length : 1;
    }
    return NULL;
}

/* U+811A is in the Chinese for pin. */
static bool says_pin(const char *text)
{
    return find_word(text, "pin|pins|pinno|pinout|pad|pads|terminal|terminals|lead|") ||
           strstr(text, "\u811A");
}

bool label_may_mean_glass(const char *text)
{
    return says_pin(text) || find_word(text, "lcd|glass|panel|display|");
}

bool label_may_mean_chip(const char *text)
{
    return find_word(text, "chip|driver|controller|ic|output|");
}

/* A heading of several words: "LCD pin", "Segment output". */
static enum axis axis_of_phrase(const char *text)
{
    if (strpbrk(text, figures)) {
        return AXIS_UNKNOWN;
    }
    if (find_word(text, "seg|segs|segment|segments|")) {
        return AXIS_SEG;
    }
    return says_pin(text) ? AXIS_PIN : AXIS_UNKNOWN;
}

/* A spreadsheet may have made 1.00 or 1E+00 of it. */
static int whole_number(const char *text)
{
    struct error unused;
    long whole = 0;

    if (!isdigit((unsigned char)*text)) {
        return PANEL_NONE;
    }
    const char *end = text;
    for (; isdigit((unsigned char)*end) && whole <= MAX_PIN_NUMBER; end++) {
        whole = whole * DECIMAL + (*end - '0');
    }
    double number = (double)whole;
    /* Most cells are such as 1A, and for parse_number() to word an error takes long. */
    if (*end && (!strpbrk(end, "0123456789.,") || !parse_number(text, &number, &unused))) {
        return PANEL_NONE;
    }
    return number <= MAX_PIN_NUMBER && number == (int)number ? (int)number : PANEL_NONE;
}

/* What may follow the word of a heading, as in "SEG no.". */
static bool is_suffix(const char *text)
{
    return text_is_one_of(text, strlen(text), "|no|no.|number|pin|");
}

/* The axis of a word such as "SEG" or "pad"; else AXIS_BARE. */
static enum axis axis_of_word(const char *text, size_t length)
{
    enum axis axis = AXIS_COM;

    while (axis < AXIS_BARE && !text_is_one_of(text, length, words[axis])) {
        axis++;
    }
    return axis;
}

struct label label_read(const char *text)
{
    size_t length = word_length(text);

    if (length == 0) {
        int number = whole_number(text);
        bool bare = number != PANEL_NONE || !*text;
        return (struct label){bare ? AXIS_BARE : axis_of_phrase(text), number};
    }
    struct label label = {axis_of_word(text, length), PANEL_NONE};
    if (label.axis == AXIS_BARE) {
        return (struct label){axis_of_phrase(text), PANEL_NONE};
    }
    const char *rest = text + length + strspn(text + length, " _-.#");
    label.number = whole_number(rest);
    if (*rest == '/' || *rest == '\\') {
        label.axis = label.axis <= AXIS_SEG ? AXIS_BARE : label.axis; /* The corner: COM/SEG. */
    } else if (label.number == PANEL_NONE && !is_suffix(rest)) {
        label.axis = axis_of_phrase(text);
    }
    return label;
}

int label_find_com(const char *text)
{
    const char *word = find_word(text, "com|bp|");
    char part[sizeof "COM 9999"];

    if (!word) {
        return PANEL_NONE;
    }
    size_t length = word_length(word);
    length += strspn(word + length, " ");
    length += strspn(word + length, figures);
    snprintf(part, sizeof part, "%.*s", (int)length, word);
    return find_word(word + length, "com|bp|") ? PANEL_NONE : label_read(part).number;
}

bool label_is_com_pin(const char *text)
{
    if (!isalpha((unsigned char)text[0]) || !isalpha((unsigned char)text[1])) {
        return false;
    }
    struct label label = label_read(text);
    return label.axis == AXIS_COM && label.number != PANEL_NONE;
}

bool label_is_empty_cell(const char *text)
{
    if (isdigit((unsigned char)*text)) {
        return false;
    }
    return !text[strspn(text, "-")] || !text[strspn(text, "_")] || label_is_com_pin(text) ||
           text_is_one_of(text, strlen(text), "/|\\|nc|n/c|n.c.|n.c|n/a|\u2013|\u2014|");
}

bool label_heads_names(const char *text)
{
    return !strpbrk(text, figures) &&
           find_word(text, "seg|segment|segments|name|symbol|function|signal|element|");
}

bool label_is_like_stroke(const char *text, bool either_order)
{
    size_t lead = strspn(text, figures);

    if (lead > 0) {
        return letters_named(text + lead, strlen(text + lead)) != 0;
    }
    /* C1 may be COM1. */
    return either_order && *text && strchr("ABDEFGabdefg", *text) && text[1] &&
           !text[1 + strspn(text + 1, figures)];
}

bool label_is_bit_name(const char *text)
{
    size_t length = strcspn(text, " 0123456789");
    return text[length] && text_is_one_of(text, length, "d|b|bit|");
}

struct census {
    int numbered[AXIS_UNKNOWN + 1], plain[AXIS_UNKNOWN + 1]; /* Of the fields that hold text. */
    int filled, name_headings;
    bool coms_in_a_row;
    int first; /* The corner, or the first heading if that is empty. */
};

static struct census take_census(char *const *fields, int count)
{
    struct census census = {0};

    for (int i = 0; i < count; i++) {
        if (!*fields[i]) {
            continue;
        }
        struct label label = label_read(fields[i]);
        (label.number == PANEL_NONE ? census.plain : census.numbered)[label.axis]++;
        if (i > 0 && label_is_com_pin(fields[i]) && label_is_com_pin(fields[i - 1])) {
            census.coms_in_a_row = true;
        }
        if (census.filled++ == 0) {
            census.first = i;
        }
        if (label_heads_names(fields[i])) {
            census.name_headings++;
        }
    }
    return census;
}

bool label_may_be_title(char *const *fields, int count)
{
    struct census census = take_census(fields, count);
    const char *corner = census.filled > 0 ? fields[census.first] : "";
    size_t length = word_length(corner);
    bool is_phrase = corner[length] == ' ' && !is_suffix(corner + length + 1);

    return length > 0 && (axis_of_word(corner, length) == AXIS_BARE || is_phrase) &&
           census.numbered[AXIS_COM] + census.numbered[AXIS_SEG] == 0;
}

enum axis label_header_axis(char *const *fields, int count)
{
    for (int i = 0; i < count; i++) {
        if (label_is_like_stroke(fields[i], true)) {
            return AXIS_UNKNOWN;
        }
    }
    struct census census = take_census(fields, count);
    int coms = census.numbered[AXIS_COM];
    int segs = census.numbered[AXIS_SEG] + census.numbered[AXIS_PIN] + census.numbered[AXIS_BARE];
    int headings = census.plain[AXIS_SEG] + census.plain[AXIS_PIN];

    if (census.filled == 0) {
        return AXIS_UNKNOWN;
    }
    if (coms + segs == 0) {
        bool list = census.filled > 1 && census.plain[AXIS_PIN] > 0 && census.name_headings > 0;
        return list ? AXIS_COM : AXIS_UNKNOWN;
    }
    enum axis across = segs > 0 ? AXIS_SEG : AXIS_COM;
    struct label corner = label_read(fields[census.first]);
    if (corner.number != PANEL_NONE) { /* The corner is empty, missing, or at the right. */
        bool one_kind = coms == 0 || segs == 0;
        bool alike = one_kind && coms + segs == census.filled &&
                     (census.first > 0 || (census.filled > 1 && corner.axis != AXIS_BARE));
        int others = census.plain[AXIS_UNKNOWN] + (segs > 0 ? coms : 0);
        bool at_right = headings > 0 && others == 0;
        return alike || at_right ? across : AXIS_UNKNOWN;
    }
    if (corner.axis != AXIS_UNKNOWN || (segs == 0 && (headings > 0 || census.coms_in_a_row))) {
        return across;
    }
    /* "Output,COM0,COM1", but not "Meter with COM0 and COM1". */
    bool most =
        coms + segs > 1 ? 2 * (coms + segs) > census.filled : census.filled == 2 && coms == 1;
    return most ? across : AXIS_UNKNOWN;
}
