/* The bus log, with the newest line at the bottom. */
#include "viewer/cards/card.h"

#include <inttypes.h>

enum {
    NUMBER_WIDTH = 44,
    SHOWN_BYTES = 8,
    LINE_HEIGHT = 17,
    MARK_WIDTH = 3,
    SHORT_NUMBERS = 10000
};

static void draw_bytes(const struct pen *pen, struct box row, const struct log_line *line)
{
    char text[LOG_HEX_SIZE];
    struct style figures = {MONO, FONT_SMALL, line->refused ? COLOUR_WARNING : COLOUR_ACCENT, LEFT};
    text_flow(pen->canvas, &row, figures, WORD_GAP, log_hex(&line->bytes, SHOWN_BYTES, text));
    if (line->refused) {
        text_flow(pen->canvas, &row, SMALL(COLOUR_WARNING, LEFT), WORD_GAP, "NACK");
    }
    if (line->bytes.count > 1) {
        text_format(pen->canvas, row, SMALL(COLOUR_DIM, LEFT), "%" PRIu32 " more bytes",
                    line->bytes.count);
    } else {
        text_draw(pen->canvas, row, SMALL(COLOUR_TEXT, LEFT), line->text);
    }
}

static void draw_line(const struct pen *pen, struct box row, const struct log_line *line,
                      uint32_t marked)
{
    if (line->opens || !line->transfer) {
        canvas_across(pen->canvas, (struct point){row.x, row.y}, row.w, 1, COLOUR_EDGE);
    }
    if (line->transfer && line->transfer == marked) {
        canvas_fill(pen->canvas, (struct box){row.x - WORD_GAP, row.y, MARK_WIDTH, row.h}, 0,
                    COLOUR_SELECTION);
    }
    struct box number = box_take_left(&row, NUMBER_WIDTH);
    if (!line->transfer) {
        text_draw(pen->canvas, number, SMALL(COLOUR_DIM, LEFT), "pin");
        text_draw(pen->canvas, row, SMALL(COLOUR_COM, LEFT), line->text);
        return;
    }
    if (line->opens) {
        bool whole = line->transfer < SHORT_NUMBERS;
        text_format(pen->canvas, number, SMALL(COLOUR_DIM, LEFT), whole ? "#%u" : "…%03u",
                    whole ? line->transfer : line->transfer % (SHORT_NUMBERS / 10));
    }
    draw_bytes(pen, row, line);
}

void draw_log(struct pen *pen, struct box box)
{
    const struct log *log = &pen->station->log;
    struct box inside = card_ground(pen, box);
    struct box status = card_title(pen, &inside, "Bus log");
    int kept = log->line_count < LOG_LINES ? (int)log->line_count : LOG_LINES;
    int shown = (int)(inside.h / LINE_HEIGHT) < kept ? (int)(inside.h / LINE_HEIGHT) : kept;
    int *scroll = &pen->view->log_scroll;
    *scroll = *scroll > kept - shown ? kept - shown : *scroll;

    int address = lcdsim_chip(pen->rig->board, rig_chip(pen->rig)).address;
    if (*scroll > 0) {
        text_format(pen->canvas, status, SMALL(COLOUR_ACCENT, RIGHT), "%d newer below", *scroll);
    } else if (address < 0) {
        text_draw(pen->canvas, status, SMALL(COLOUR_DIM, RIGHT), "SPI");
    } else {
        text_format(pen->canvas, status, SMALL(COLOUR_DIM, RIGHT), "I²C address %02Xh", address);
    }
    if (kept == 0) {
        text_draw(pen->canvas, inside, BODY(COLOUR_DIM, CENTRE), "No traffic yet");
    }
    struct crossing at = pen->rig->selected;
    uint32_t marked = lcdsim_cell_at(pen->rig->board, at.com, at.seg).transfer;
    for (int back = *scroll + shown - 1; back >= *scroll; back--) {
        draw_line(pen, box_take_top(&inside, LINE_HEIGHT), log_line_back(log, back), marked);
    }
}
