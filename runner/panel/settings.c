/* The settings of a panel: as lines of a pin table, or as the user's KEY=VALUE,KEY=VALUE. */
#include "model/limits.h"
#include "model/suggest.h"
#include "runner/panel/table.h"
#include "runner/text/lexer.h"
#include "runner/text/quantity.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_BIAS = 3 };

/* ---- Values --------------------------------------------------------------------------------- */

/* The n of "n", "1/n", "1:n" or "static"; 0 if it is none of these. */
static int denominator(const char *text, int max)
{
    struct error unused;
    uint64_t count;

    if (text_is(text, "static")) {
        return 1;
    }
    const char *bar = *text == '1' ? text + 1 + strspn(text + 1, " ") : "";
    if (*bar == '/' || *bar == ':') {
        text = bar + 1;
    }
    return parse_count(text, (uint64_t)max, &count, &unused) ? (int)count : 0;
}

static bool read_threshold(const char *text, double *volts, struct error *error)
{
    uint32_t mv;

    if (!parse_volts(text, &mv, error)) {
        return false;
    }
    *volts = mv / 1000.0;
    return mv > 0 || error_set(error, "a threshold must be above 0 V");
}

static bool read_vth_off(struct pin_table *table, const char *value, struct error *error)
{
    return read_threshold(value, &table->glass.vth_off, error);
}

static bool read_vth_on(struct pin_table *table, const char *value, struct error *error)
{
    return read_threshold(value, &table->glass.vth_on, error);
}

static bool read_load(struct pin_table *table, const char *value, struct error *error)
{
    return parse_load(value, &table->load_pf, error);
}

static bool read_duty(struct pin_table *table, const char *value, struct error *error)
{
    table->glass.nmux = denominator(value, LCDSIM_MAX_COMS);
    return table->glass.nmux || error_set(error, "'%s' is not a duty, such as 4, 1/4 or static%s",
                                          EXCERPT(value), DATE_HINT);
}

static bool read_bias(struct pin_table *table, const char *value, struct error *error)
{
    table->glass.bias = denominator(value, MAX_BIAS);
    return table->glass.bias ||
           error_set(error, "'%s' is not a bias: 1/2, 1/3 or static%s", EXCERPT(value), DATE_HINT);
}

static bool read_first_seg(struct pin_table *table, const char *value, struct error *error)
{
    uint64_t count = 0;

    table->has_first_seg = parse_count(value, MAX_PIN_NUMBER, &count, error);
    table->first_seg = (int)count;
    return table->has_first_seg;
}

static bool read_shift(struct pin_table *table, const char *value, struct error *error)
{
    uint64_t count;

    if (!parse_count(text_skip(value, *value == '+' ? '+' : '-'), MAX_PIN_NUMBER, &count, error)) {
        return error_set(error, "shift: '%s' is not a number of SEGs, such as 4 or -1",
                         EXCERPT(value));
    }
    table->shift = *value == '-' ? -(int)count : (int)count;
    return true;
}

static bool read_sheet(struct pin_table *table, const char *value, struct error *error)
{
    snprintf(table->sheet, sizeof table->sheet, "%s", value);
    return strlen(value) < sizeof table->sheet ||
           error_set(error, "sheet: '%s' is too long for a name", EXCERPT(value));
}

/* ---- Keys ----------------------------------------------------------------------------------- */

enum {
    LIST = 1,       /* It takes several values. */
    ANY_PANEL = 2,  /* It is about the glass as a whole, so it suits artwork and dots too. */
    TITLE_WORD = 4, /* A maker's notes may begin with it too: "Digits: 4 1/2". */
    NO_TABLE = 8    /* In a file with a table it is ignored, so a bad value is no error. */
};

static const struct panel_setting {
    const char *key;
    bool (*read)(struct pin_table *table, const char *value, struct error *error);
    unsigned traits;
} settings[] = {
    {"lines", ranges_read_line, LIST},
    {"duty", read_duty, ANY_PANEL},
    {"bias", read_bias, ANY_PANEL},
    {"vth_off", read_vth_off, ANY_PANEL},
    {"vth_on", read_vth_on, ANY_PANEL},
    {"load", read_load, ANY_PANEL | TITLE_WORD},
    {"first_seg", read_first_seg, 0},
    {"shift", read_shift, TITLE_WORD},
    {"wire", ranges_read_wire, TITLE_WORD | LIST},
    {"wire_com", ranges_read_wire_com, TITLE_WORD | LIST},
    {"colons", marks_read_colon, TITLE_WORD | LIST},
    {"points", marks_read_point, TITLE_WORD | LIST},
    {"sheet", read_sheet, TITLE_WORD | NO_TABLE},
    {"digits", order_read_digits, TITLE_WORD | NO_TABLE},
    {"order", order_read_strokes, TITLE_WORD | NO_TABLE | LIST},
    {"dots", order_read_dots, TITLE_WORD | NO_TABLE},
};

enum { SETTING_COUNT = sizeof settings / sizeof *settings };

static unsigned bit_of(const struct panel_setting *setting)
{
    return 1U << (setting - settings);
}

/* The keys that have none of these traits, and then NULL. */
static const char **keys_without(unsigned traits, const char *keys[SETTING_COUNT + 1])
{
    int count = 0;

    for (int i = 0; i < SETTING_COUNT; i++) {
        if (!(settings[i].traits & traits)) {
            keys[count++] = settings[i].key;
        }
    }
    keys[count] = NULL;
    return keys;
}

const char *table_layout_setting(const struct pin_table *table, const char *except)
{
    for (int i = 0; i < SETTING_COUNT; i++) {
        bool is_set = (table->set_by_user | table->set_by_file) & bit_of(&settings[i]);
        if (is_set && !(settings[i].traits & ANY_PANEL) && !text_is(settings[i].key, except)) {
            return settings[i].key;
        }
    }
    return NULL;
}

/* Takes "Vth(on)" and "vth on" for vth_on. Returns the end of the key, or NULL. */
static const char *match_key(const char *text, const char *key)
{
    for (; *key; key++) {
        if (*key == '_') {
            text += strspn(text, "_-( ");
        } else if (tolower((unsigned char)*text++) != *key) {
            return NULL;
        }
    }
    return text_skip(text, ')');
}

/* `rest` is the values, or the separator before them. After "vth_on = " a comma is a decimal one.
 */
static bool read_values(struct pin_table *table, const struct panel_setting *setting, char *rest,
                        struct csv_row *row, struct error *error)
{
    const char *separator = *rest ? strchr(CSV_SEPARATORS, *rest) : NULL;
    int values = 0;

    if (!separator) {
        separator = setting->traits & LIST ? "," : ";";
    }
    if (!csv_split(rest, *separator, row, error)) {
        return false;
    }
    for (int i = 0; i < row->count; i++) {
        if (!*row->fields[i]) {
            continue;
        }
        if (values++ > 0 && !(setting->traits & LIST)) {
            return error_set(error, "%s takes one value%s", setting->key,
                             *separator == ',' ? "; write 1.2 for 1,2 between commas" : "");
        }
        if (!setting->read(table, row->fields[i], error)) {
            return false;
        }
    }
    return values > 0 || error_set(error, "%s has no value", setting->key);
}

/* ---- In a file ------------------------------------------------------------------------------ */

/* Sets `rest` to the separator after the key, or to the value if only blanks come between. */
static const struct panel_setting *find_key(const char *text, const char **rest)
{
    text += strspn(text, CSV_SEPARATORS " \"");
    for (int i = 0; i < SETTING_COUNT; i++) {
        const char *end = match_key(text, settings[i].key);
        if (!end) {
            continue;
        }
        *rest = end + strspn(end, " \"");
        if (**rest == ':' || **rest == '=') {
            *rest += 1 + strspn(*rest + 1, " \"");
            return &settings[i];
        }
        bool value_follows = isdigit((unsigned char)**rest) || text_is(*rest, "static") ||
                             (settings[i].traits & TITLE_WORD && !strchr(*rest, ' '));
        if (strchr(CSV_SEPARATORS, **rest) || (*rest > end && value_follows)) {
            return &settings[i];
        }
    }
    return NULL;
}

/* "Digits: 4 1/2" is no setting. "digits: 4 1/2" is one, with a bad value. */
enum setting_kind table_setting_kind(const char *text, struct csv_row *row)
{
    const char *rest;
    const struct panel_setting *setting = find_key(text, &rest);
    struct error unused;

    if (!setting || !(setting->traits & TITLE_WORD)) {
        return setting ? SETTING_SURE : SETTING_NONE;
    }
    enum setting_kind kind = setting->traits & NO_TABLE ? SETTING_HARMLESS : SETTING_OR_TITLE;
    if (islower((unsigned char)text[strspn(text, CSV_SEPARATORS " \"")])) {
        return kind;
    }
    struct pin_table *trial = table_create("", &unused);
    snprintf(row->copy, sizeof row->copy, "%s", rest);
    bool valid = trial && read_values(trial, setting, row->copy, row, &unused);
    table_destroy(trial);
    return valid ? kind : SETTING_NONE;
}

const char *table_mistyped_setting(const char *word)
{
    const char *keys[SETTING_COUNT + 1];
    return strchr(word, ' ') ? NULL : lcdsim_suggest(word, keys_without(TITLE_WORD, keys));
}

static bool read_line(struct pin_table *table, const struct panel_setting *setting, char *rest,
                      struct csv_row *row, struct error *error)
{
    if (table->set_by_file & bit_of(setting)) {
        return error_set(error, "%s is set twice", setting->key);
    }
    table->set_by_file |= bit_of(setting);
    if (table->set_by_user & bit_of(setting)) {
        return true;
    }
    return read_values(table, setting, rest, row, error) &&
           table_check_thresholds(&table->glass, error);
}

bool table_read_setting(struct pin_table *table, char *text, long line, struct csv_row *row,
                        struct error *error)
{
    const char *rest;
    const struct panel_setting *setting = find_key(text, &rest);

    if (setting->read == ranges_read_line && !(table->set_by_user & bit_of(setting))) {
        table->lines_line = line;
    }
    if (read_line(table, setting, text + (rest - text), row, error)) {
        return true;
    }
    bool can_wait = setting->traits & NO_TABLE;
    if (can_wait && table->order_fault.line == 0) {
        table->order_fault = *error;
        error_locate(&table->order_fault, table->file, line);
    }
    return can_wait;
}

bool table_check_thresholds(const lcdsim_glass *glass, struct error *error)
{
    return glass->vth_on == 0 || glass->vth_off < glass->vth_on ||
           error_set(error, "vth_off (%g V) must be below vth_on (%g V)", glass->vth_off,
                     glass->vth_on);
}

/* ---- From the user -------------------------------------------------------------------------- */

static const char pair_gaps[] = ", ;\t";

/* The '=' of a KEY= that starts here, or NULL. */
static const char *equals_after_word(const char *text)
{
    if (!isalpha((unsigned char)*text)) {
        return NULL;
    }
    while (isalpha((unsigned char)*text) || *text == '_' || *text == '-') {
        text++;
    }
    text += strspn(text, BLANKS);
    return *text == '=' ? text : NULL;
}

/* The next KEY= after the first character, or the end. A value may hold commas. */
static const char *next_pair(const char *text)
{
    do {
        text += strcspn(text, pair_gaps);
        text += strspn(text, pair_gaps);
    } while (*text && !equals_after_word(text));
    return text;
}

const char *table_find_settings(const char *text)
{
    return equals_after_word(text) ? text : next_pair(text);
}

size_t table_length_before(const char *text, const char *pair)
{
    while (pair > text && strchr(pair_gaps, pair[-1])) {
        pair--;
    }
    return (size_t)(pair - text);
}

static bool read_pair(struct pin_table *table, const char *pair, size_t length, struct csv_row *row,
                      struct error *error)
{
    const char *keys[SETTING_COUNT + 1];
    const char *rest;

    if (length >= sizeof row->copy) {
        return error_set(error, "a setting is longer than the limit of %d bytes", LIMIT_LINE_BYTES);
    }
    snprintf(row->copy, sizeof row->copy, "%.*s", (int)length, pair);
    const struct panel_setting *setting = find_key(row->copy, &rest);
    if (!setting) {
        row->copy[strcspn(row->copy, "= ")] = '\0';
        return lexer_choose("setting", row->copy, keys_without(0, keys), error) >= 0;
    }
    if (table->set_by_user & bit_of(setting)) {
        return error_set(error, "%s is set twice", setting->key);
    }
    table->set_by_user |= bit_of(setting);
    return read_values(table, setting, row->copy + (rest - row->copy), row, error);
}

bool table_read_settings(struct pin_table *table, const char *text, struct error *error)
{
    if (!*text) {
        return true;
    }
    struct csv_row *row = malloc(sizeof *row);
    if (!row) {
        return error_no_memory(error);
    }
    bool ok = true;
    while (ok && *text) {
        const char *next = next_pair(equals_after_word(text));
        ok = read_pair(table, text, table_length_before(text, next), row, error);
        text = next;
    }
    free(row);
    return ok;
}

char *table_replace_setting(const char *text, const char *key, const char *value)
{
    const char *old = text;

    while (*old && !match_key(old, key)) {
        old = next_pair(equals_after_word(old));
    }
    const char *rest = *old ? next_pair(equals_after_word(old)) : old;
    int before = (int)table_length_before(text, old);
    return text_printf("%.*s%s%s=%s%s%s", before, text, before > 0 ? "," : "", key, value,
                       *rest ? "," : "", rest);
}
