/* A panel with no table: digits that are all wired alike, or a field of dots. */
#include "model/limits.h"
#include "runner/panel/strokes.h"
#include "runner/panel/table.h"
#include "runner/text/quantity.h"

#include <ctype.h>
#include <string.h>

enum { BYTE_BITS = 8, TRIPLEX = 3 };

static const char gaps[] = " ,;+\t";

static bool read_size(const char *text, int max, int *size)
{
    struct error unused;
    uint64_t count = 0;
    bool valid = parse_count(text, (uint64_t)max, &count, &unused) && count > 0;

    *size = valid ? (int)count : 0;
    return valid;
}

bool order_read_digits(struct pin_table *table, const char *value, struct error *error)
{
    return read_size(value, LIMIT_PANEL_DIGITS, &table->digits) ||
           error_set(error, "digits: '%s' is not a number from 1 to %d", EXCERPT(value),
                     LIMIT_PANEL_DIGITS);
}

bool order_read_dots(struct pin_table *table, const char *value, struct error *error)
{
    static const char times[] = "xX*\u00D7";
    size_t length = strcspn(value, times);
    char text[EXCERPT_SIZE] = "";
    int columns;
    int rows;

    text_append(text, sizeof text, "%.*s", (int)length, value);
    if (!read_size(text, MAX_PIN_NUMBER, &columns) ||
        !read_size(value + length + strspn(value + length, times), LCDSIM_MAX_COMS, &rows)) {
        return error_set(error,
                         "dots: '%s' is not columns x rows, such as 97x35, with 1 to %d rows",
                         EXCERPT(value), LCDSIM_MAX_COMS);
    }
    if (columns * rows > LIMIT_PANEL_CELLS) {
        return error_set(error, "dots: more than the limit of %d cells", LIMIT_PANEL_CELLS);
    }
    table->dot_columns = columns;
    table->dot_rows = rows;
    return true;
}

/* "DP" is one stroke if it stands alone, or if the order has another D. Likewise "AP". */
static size_t stroke_length(const char *order, const char *at)
{
    if (isalpha((unsigned char)*at) && (at[1] == '1' || at[1] == '2')) {
        return 2;
    }
    if (!text_after(at, "DP") && !text_after(at, "AP")) {
        return 1;
    }
    bool alone = (at == order || strchr(gaps, at[-1])) && strchr(gaps, at[2]);
    const char letter[] = {*at, '\0'};
    return alone || text_find(order, letter) < at || text_find(at + 1, letter) ? 2 : 1;
}

static bool add_stroke(struct pin_table *table, const char *name, struct error *error)
{
    if (table->stroke_count == MAX_ORDER) {
        return error_set(error, "order: more than the limit of %d places", MAX_ORDER);
    }
    if (*name && letters_count(letters_named(name, strlen(name))) != 1) {
        return error_set(error,
                         "order: '%s' is not a stroke. Write the letters, with . for the point "
                         "and - for nothing, as in ABCDEFG.",
                         EXCERPT(name));
    }
    for (int i = 0; *name && i < table->stroke_count; i++) {
        if (text_is(table->strokes[i], name)) {
            return error_set(error, "order: %s is there twice", name);
        }
    }
    snprintf(table->strokes[table->stroke_count++], STROKE_NAME_SIZE, "%s", name);
    return true;
}

bool order_read_strokes(struct pin_table *table, const char *value, struct error *error)
{
    for (const char *at = value; *(at += strspn(at, gaps));) {
        size_t length = stroke_length(value, at);
        char name[STROKE_NAME_SIZE];
        snprintf(name, sizeof name, "%.*s", (int)length, at);
        if (!add_stroke(table, *at == '.' ? "DP" : *at == '-' ? "" : name, error)) {
            return false;
        }
        at += length;
    }
    return true;
}

bool order_is_given(const struct pin_table *table)
{
    return table->digits > 0 || table->stroke_count > 0 || table->dot_rows > 0;
}

/* Places are counted down each SEG in turn, and a digit begins on a new SEG. In 1:3 drive each
 * byte does, which leaves one crossing of nine free (PCF85162 rev. 5, Figure 12). Where
 * the chip has no room for more whole bytes, the rest take those crossings and the last SEGs. */
static int crossing_of(const struct pin_table *table, int place)
{
    int nmux = table->glass.nmux;
    bool bytes = nmux == TRIPLEX && table->stroke_count % BYTE_BITS == 0;
    int group = bytes ? BYTE_BITS : table->stroke_count;
    int stride = (group + nmux - 1) / nmux * nmux;
    int whole_groups = table->chip_segs * nmux / stride;
    int spare = place - whole_groups * group;

    if (table->chip_segs == 0 || spare < 0) {
        return place / group * stride + place % group;
    }
    return spare < whole_groups ? spare * stride + group : place;
}

static bool fill_digits(struct pin_table *table, struct error *error)
{
    table->glass.nmux = table->glass.nmux ? table->glass.nmux : 1;
    for (int place = 0; place < table->digits * table->stroke_count; place++) {
        const char *stroke = table->strokes[place % table->stroke_count];
        int crossing = crossing_of(table, place);
        int nmux = table->glass.nmux;
        char name[PANEL_NAME_SIZE];
        snprintf(name, sizeof name, "%d%s", 1 + place / table->stroke_count, stroke);
        if (*stroke && !table_add(table, crossing % nmux, crossing / nmux, 0, name, error)) {
            return false;
        }
    }
    return table->entry_count > 0 || error_set(error, "order has no stroke");
}

static bool fill_dots(struct pin_table *table, struct error *error)
{
    for (int i = 0; i < table->dot_columns * table->dot_rows; i++) {
        if (!table_add(table, i % table->dot_rows, i / table->dot_rows, 0, "", error)) {
            return false;
        }
    }
    return true;
}

bool order_fill(struct pin_table *table, struct error *error)
{
    if (table->dot_rows > 0) {
        const char *other = table_layout_setting(table, "dots");
        return other ? error_set(error, "dots does not go with %s", other)
                     : fill_dots(table, error);
    }
    if (table->digits == 0 || table->stroke_count == 0) {
        return error_set(error, "digits and order go together, as in digits=4,order=ABCDEFG.");
    }
    return fill_digits(table, error);
}
