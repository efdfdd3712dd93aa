#include "viewer/cards/card.h"

#include <math.h>

enum {
    TITLE_HEIGHT = 26,
    VERTICAL_PADDING = 6,
    SEGMENT_GAP = 3,
    KEY_SIDE = 20,
    KEY_RADIUS = 4,
    BADGE_HEIGHT = 20,
    BADGE_PADDING = 7
};

#define BADGE_TINT 0.2
#define CHOSEN_TINT 0.4

struct box card_ground(const struct pen *pen, struct box box)
{
    canvas_fill(pen->canvas, box, 0, COLOUR_BACKDROP);
    canvas_fill(pen->canvas, box, CARD_RADIUS, COLOUR_CARD);
    return box_inset(box, CARD_PADDING, VERTICAL_PADDING);
}

struct box card_title(const struct pen *pen, struct box *inside, const char *title)
{
    struct box row = box_take_top(inside, TITLE_HEIGHT);
    text_flow(pen->canvas, &row, (struct style){BOLD, FONT_LABEL, COLOUR_TEXT, LEFT}, WORD_GAP,
              title);
    return row;
}

void card_hotspot(struct pen *pen, struct box box, struct action action)
{
    if (pen->card->hotspot_count < CARD_HOTSPOTS) {
        pen->card->hotspots[pen->card->hotspot_count++] = (struct hotspot){box, action};
    }
}

void card_button(struct pen *pen, struct box box, const char *label, enum button_state state,
                 struct action action)
{
    if (state == BUTTON_CHOSEN) {
        canvas_fill(pen->canvas, box, BUTTON_RADIUS,
                    rgb_mix(COLOUR_CARD, COLOUR_ACCENT, CHOSEN_TINT));
        canvas_outline(pen->canvas, box, BUTTON_RADIUS, COLOUR_ACCENT);
        text_draw(pen->canvas, box, BODY(COLOUR_WHITE, CENTRE), label);
    } else if (state == BUTTON_BARRED) {
        canvas_outline(pen->canvas, box, BUTTON_RADIUS, COLOUR_EDGE);
        text_draw(pen->canvas, box, BODY(COLOUR_FAINT, CENTRE), label);
    } else {
        bool pointed = box_holds(box, pen->view->pointer);
        canvas_fill(pen->canvas, box, BUTTON_RADIUS, pointed ? COLOUR_HOVER : COLOUR_BUTTON);
        text_draw(pen->canvas, box, BODY(COLOUR_TEXT, CENTRE), label);
    }
    card_hotspot(pen, box, action);
}

struct box card_segment(struct box row, int index, int count)
{
    double pitch = (row.w + SEGMENT_GAP) / count;
    return (struct box){row.x + index * pitch, row.y, pitch - SEGMENT_GAP, row.h};
}

static struct box take_middle(struct box *row, double width, double height)
{
    struct box box = box_inset(box_take_left(row, width), 0, (row->h - height) / 2);
    box_take_left(row, WORD_GAP);
    return box;
}

void card_key(const struct pen *pen, struct box *row, const char *key)
{
    struct style style = SMALL(COLOUR_TEXT, CENTRE);
    double width = fmax(KEY_SIDE, text_width(pen->canvas, style, key) + WORD_GAP);
    struct box cap = take_middle(row, width, KEY_SIDE);
    canvas_outline(pen->canvas, cap, KEY_RADIUS, COLOUR_FAINT);
    text_draw(pen->canvas, cap, style, key);
}

double card_badge_width(const struct pen *pen, const char *text)
{
    return text_width(pen->canvas, (struct style){BOLD, FONT_SMALL, 0, LEFT}, text) +
           2 * BADGE_PADDING;
}

void card_badge(const struct pen *pen, struct box *row, const char *text, rgb colour)
{
    struct box badge = take_middle(row, card_badge_width(pen, text), BADGE_HEIGHT);
    canvas_fill(pen->canvas, badge, BUTTON_RADIUS, rgb_mix(COLOUR_CARD, colour, BADGE_TINT));
    text_draw(pen->canvas, badge, (struct style){BOLD, FONT_SMALL, colour, CENTRE}, text);
}

char *time_text(lcdsim_time time_ps, char out[TIME_SIZE])
{
    bool short_time = time_ps < LCDSIM_S;
    snprintf(out, TIME_SIZE, short_time ? "%.1f ms" : "%.2f s",
             (double)time_ps / (double)(short_time ? LCDSIM_MS : LCDSIM_S));
    return out;
}
