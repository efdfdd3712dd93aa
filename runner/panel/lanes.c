#include "runner/panel/lanes.h"

#include "model/suggest.h"
#include "runner/text/strings.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool are_rows(const struct lane_set *set)
{
    return set->section->across == AXIS_SEG;
}

const char *lane_cell(const struct lane_set *set, const struct table_lane *lane, int place)
{
    const struct grid_row *rows = set->section->rows;

    if (are_rows(set)) {
        return place == set->label_column ? "" : grid_field(&rows[lane->index], place);
    }
    return grid_field(&rows[1 + place], lane->index);
}

long lane_line(const struct lane_set *set, const struct table_lane *lane, int place)
{
    return are_rows(set) ? lane->line : set->section->rows[1 + place].line;
}

int lanes_label_column(const struct grid_row *header)
{
    int found = PANEL_NONE;
    int i = 0;

    for (; i < header->count && label_read(header->fields[i]).number == PANEL_NONE; i++) {
        enum axis axis = label_read(header->fields[i]).axis;
        if (axis <= AXIS_SEG) {
            return i;
        }
        found = *header->fields[i] && axis != AXIS_NOTE ? i : found;
    }
    for (int right = i; found == PANEL_NONE && right < header->count; right++) {
        struct label label = label_read(header->fields[right]);
        found = label.number == PANEL_NONE && label.axis <= AXIS_PIN ? right : found;
    }
    return found != PANEL_NONE ? found : i > 0 ? i - 1 : 0;
}

bool lanes_is_row_under(const struct grid_row *header, char *const *fields, int count)
{
    int column = lanes_label_column(header);
    struct label label = label_read(column < count ? fields[column] : "");

    if (label.number == PANEL_NONE || label_read(grid_field(header, column)).number != PANEL_NONE) {
        return false;
    }
    if (label_header_axis(header->fields, header->count) == AXIS_COM) {
        return label.axis != AXIS_COM;
    }
    return label.axis == AXIS_COM && count <= header->count &&
           !label_may_be_title(header->fields, header->count);
}

struct lane_content {
    int numbers[AXIS_UNKNOWN + 1]; /* By what they are written as: SEG1, PIN1 or 1. */
    int texts, first_text, first_stroke;
    int com_pins, last_com;
};

static struct lane_content look_into(const struct lane_set *set, const struct table_lane *lane)
{
    struct lane_content content = {.first_text = PANEL_NONE, .first_stroke = PANEL_NONE};

    for (int place = set->place_count - 1; place >= 0; place--) {
        const char *cell = lane_cell(set, lane, place);
        if (!*cell) {
            continue;
        }
        struct label label = label_read(cell);
        if (label_is_com_pin(cell)) {
            content.com_pins++;
            content.last_com = label.number;
        } else if (label.number != PANEL_NONE && label.axis != AXIS_COM) {
            content.numbers[label.axis]++;
        } else if (!label_is_empty_cell(cell)) {
            content.texts++;
            content.first_text = place;
            content.first_stroke = label_is_like_stroke(cell, false) ? place : content.first_stroke;
        }
    }
    return content;
}

/* The COM whose names a lane holds, or PANEL_NONE. */
static int com_of(const struct lane_set *set, const struct table_lane *lane,
                  const struct lane_content *content)
{
    struct label label = label_read(lane->heading);
    const char *corner = grid_field(set->header, set->label_column);

    if (label.number != PANEL_NONE) {
        bool under_com =
            are_rows(set) && label.axis == AXIS_BARE && label_read(corner).axis == AXIS_COM;
        return label.axis == AXIS_COM || under_com ? label.number : PANEL_NONE;
    }
    if (label.axis == AXIS_NOTE) {
        return PANEL_NONE;
    }
    if (label_find_com(lane->heading) != PANEL_NONE) {
        return label_find_com(lane->heading);
    }
    /* Some tables name it only at its pin. */
    bool unnamed = !*lane->heading || label.axis == AXIS_COM;
    bool marked = content->com_pins == 1 && content->first_stroke != PANEL_NONE;
    return unnamed && marked ? content->last_com : PANEL_NONE;
}

static enum lane_kind kind_of(const struct table_lane *lane, const struct lane_content *content)
{
    struct label label = label_read(lane->heading);
    const int *numbers = content->numbers;
    int count = numbers[AXIS_SEG] + numbers[AXIS_PIN] + numbers[AXIS_BARE];

    if (label.axis == AXIS_NOTE) {
        return LANE_NOTE;
    }
    if (count == 0 || count < content->texts || label.number != PANEL_NONE) {
        return LANE_OTHER;
    }
    if (numbers[AXIS_PIN] > 0) {
        return LANE_PIN;
    }
    bool corner = label.axis == AXIS_BARE && text_find(lane->heading, "seg");
    if (numbers[AXIS_SEG] > 0 || label.axis == AXIS_SEG || corner) {
        return LANE_SEG;
    }
    return label.axis == AXIS_PIN ? LANE_PIN : LANE_NUMBERS;
}

static bool is_mistyped_com(const char *heading)
{
    char word[sizeof "COMMON"];
    size_t length = strcspn(heading, " 0123456789");

    snprintf(word, sizeof word, "%.*s", (int)length, heading);
    return strpbrk(heading, "0123456789") && length > 1 &&
           lcdsim_suggest(word, (const char *const[]){"com", NULL});
}

/* A lane that is not understood may be ignored only if it seems to hold no names. */
static bool check_ignored(const struct lane_set *set, const struct table_lane *lane,
                          struct pin_table *table, struct error *error)
{
    struct lane_content content = look_into(set, lane);
    const char *heading = lane->heading;
    struct label label = label_read(heading);
    bool beside_names = lane > set->lanes && lane[-1].kind == LANE_NAMES;
    bool has_strokes = content.first_stroke != PANEL_NONE && !text_find(heading, "addr");

    if (!*heading && (has_strokes || (beside_names && content.texts > 0))) {
        int place = content.first_text;
        return are_rows(set)
                   ? error_at(error, table->file, lane->line, "the row has no COM number")
                   : error_at(error, table->file, lane_line(set, lane, place),
                              "'%s' is in column %d, which has no heading on line %ld",
                              EXCERPT(lane_cell(set, lane, place)), lane->index + 1, lane->line);
    }
    if (are_rows(set) && label.axis == AXIS_BARE && label.number != PANEL_NONE &&
        content.texts > 0) {
        return error_at(error, table->file, lane->line,
                        "rows and columns are both bare numbers: write COM0, COM1, ...");
    }
    bool heads_numbers =
        label.number == PANEL_NONE && (label.axis == AXIS_SEG || label.axis == AXIS_PIN);
    if (!heads_numbers && (has_strokes || is_mistyped_com(heading))) {
        return error_at(error, table->file, lane->line,
                        "'%s' is not a heading such as COM1 or Note", EXCERPT(heading));
    }
    if (*heading && content.texts > 0) {
        table_doubt(table, DOUBT_SLIGHT, lane->line, "the %s '%s' is ignored",
                    are_rows(set) ? "row" : "column", EXCERPT(heading));
    }
    return true;
}

static void classify(const struct lane_set *set, struct table_lane *lane)
{
    struct lane_content content = look_into(set, lane);

    if (set->section->as_list) {
        bool names = label_heads_names(lane->heading) && content.texts > 0 &&
                     label_read(lane->heading).axis != AXIS_PIN;
        lane->com = names ? 0 : PANEL_NONE;
    } else {
        lane->com = com_of(set, lane, &content);
    }
    lane->bare = content.numbers[AXIS_BARE] > 0;
    lane->numbers_first = content.first_stroke != PANEL_NONE;
    lane->kind = lane->com != PANEL_NONE ? LANE_NAMES : kind_of(lane, &content);
}

/* The last of the rows of numbers at the top: those before it may be titles. */
static const struct grid_row *find_header(const struct table_section *section)
{
    const struct grid_row *header = section->rows;

    for (; header + 1 < section->rows + section->count; header++) {
        const struct grid_row *next = header + 1;
        struct label corner = label_read(grid_field(header, lanes_label_column(header)));
        if (corner.axis == AXIS_COM || label_header_axis(next->fields, next->count) != AXIS_SEG) {
            break;
        }
    }
    return header;
}

static bool measure(struct lane_set *set, struct pin_table *table, struct error *error)
{
    const struct table_section *section = set->section;
    int width = 0;

    for (int i = 0; i < section->count; i++) {
        width = section->rows[i].count > width ? section->rows[i].count : width;
    }
    table->field_count += (long)width * section->count;
    if (table->field_count > LIMIT_PANEL_FIELDS) {
        return error_at(error, table->file, section->rows->line,
                        "more than the limit of %d rows x columns", LIMIT_PANEL_FIELDS);
    }
    set->lane_count = are_rows(set) ? section->count : width;
    set->place_count = are_rows(set) ? width : section->count - 1;
    set->header = are_rows(set) ? find_header(section) : section->rows;
    set->label_column = lanes_label_column(set->header);
    set->lanes = calloc((size_t)set->lane_count + 1, sizeof *set->lanes);
    return set->lanes || error_no_memory(error);
}

bool lanes_find(struct lane_set *set, const struct table_section *section, struct pin_table *table,
                struct error *error)
{
    bool any_names = false;

    *set = (struct lane_set){.section = section};
    if (!measure(set, table, error)) {
        return false;
    }
    for (int i = 0; i < set->lane_count; i++) {
        struct table_lane *lane = &set->lanes[i];
        const struct grid_row *row = &section->rows[are_rows(set) ? i : 0];
        lane->index = i;
        lane->line = row->line;
        lane->heading = grid_field(row, are_rows(set) ? set->label_column : i);
        classify(set, lane);
        if (row < set->header && label_read(lane->heading).number != PANEL_NONE) {
            lane->kind = LANE_NOTE; /* A title, with its words in other columns. */
        }
        any_names = any_names || lane->kind == LANE_NAMES;
    }
    /* With no names at all, it is a list or another table; the second reading judges it. */
    bool judged = any_names || (section->as_list && are_rows(set));
    for (int i = 0; judged && i < set->lane_count; i++) {
        const struct table_lane *lane = &set->lanes[i];
        if (lane->kind == LANE_OTHER && !check_ignored(set, lane, table, error)) {
            return false;
        }
    }
    return true;
}
