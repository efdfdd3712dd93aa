#include "runner/output/canvas.h"

#include "runner/text/encoding.h"

#include <math.h>

#define GHOST_CONTRAST 0.1 /* At Vth(off). */

enum { FRAME_WIDTH = 4, NO_COLOUR = -1, SHADES = 32, CHANNELS = 3 };

static const struct frame {
    const char *top_left, *top_right, *bottom_left, *bottom_right, *across, *down;
} ascii_frame = {"+", "+", "+", "+", "-", "|"}, round_frame = {"╭", "╮", "╰", "╯", "─", "│"};

struct shade shade_at(const lcdsim_board *board, int com, int seg)
{
    lcdsim_element element = lcdsim_element_at(board, com, seg);
    enum look unlit = element.contrast > GHOST_CONTRAST ? LOOK_GHOST : LOOK_CLEAR;

    return (struct shade){element.lit ? LOOK_LIT : unlit, element.contrast};
}

struct shade shade_darker(struct shade a, struct shade b)
{
    return a.contrast > b.contrast ? a : b;
}

int canvas_max_width(const struct terminal *terminal)
{
    return terminal->columns - FRAME_WIDTH;
}

static const struct frame *frame_of(const struct canvas *canvas)
{
    return canvas->terminal->utf8 ? &round_frame : &ascii_frame;
}

static void write_colour(const struct canvas *canvas, const char *layer, int shade)
{
    static const int clear[CHANNELS] = {186, 204, 168};
    static const int dark[CHANNELS] = {16, 26, 22};
    /* The nearest of 256 colours, from clear glass to dark, and the contrast up to which it serves.
     */
    static const struct {
        double below;
        int index;
    } palette[] = {{GHOST_CONTRAST, 151}, {0.35, 108}, {0.6, 65}, {0.8, 238}, {INFINITY, 233}};

    if (canvas->terminal->true_colour) {
        fprintf(canvas->out, "\033[%s;2", layer);
        for (int i = 0; i < CHANNELS; i++) {
            fprintf(canvas->out, ";%d", clear[i] + (dark[i] - clear[i]) * shade / SHADES);
        }
        fputc('m', canvas->out);
        return;
    }
    int step = 0;
    while ((double)shade / SHADES > palette[step].below) {
        step++;
    }
    fprintf(canvas->out, "\033[%s;5;%dm", layer, palette[step].index);
}

static void set_colour(const struct canvas *canvas, const char *layer, int *current,
                       double contrast)
{
    int shade = (int)lround(contrast * SHADES);

    if (canvas->terminal->colour && shade != *current) {
        *current = shade;
        write_colour(canvas, layer, shade);
    }
}

static void write_edge(const struct canvas *canvas, const char *left, const char *right)
{
    fputs(left, canvas->out);
    for (int i = 0; i < canvas->width + 2; i++) {
        fputs(frame_of(canvas)->across, canvas->out);
    }
    fprintf(canvas->out, "%s\n", right);
}

struct canvas canvas_open(FILE *out, const struct terminal *terminal, int width)
{
    struct canvas canvas = {out, terminal, width, 0, NO_COLOUR, NO_COLOUR, false};

    write_edge(&canvas, frame_of(&canvas)->top_left, frame_of(&canvas)->top_right);
    return canvas;
}

void canvas_close(struct canvas *canvas)
{
    write_edge(canvas, frame_of(canvas)->bottom_left, frame_of(canvas)->bottom_right);
}

int canvas_text_width(const char *text)
{
    /* Combining accents, and the blocks of Chinese, Japanese and Korean, and of emoji. */
    static const struct {
        uint32_t first, last;
        int width;
    } unusual[] = {{0x0300, 0x036F, 0},
                   {0x2E80, 0xA4CF, 2},
                   {0xAC00, 0xD7A3, 2},
                   {0xFF01, 0xFF60, 2},
                   {0x1F300, 0x1FAFF, 2}};
    int width = 0;

    while (*text) {
        uint32_t code;
        int length = utf8_decode(text, &code);
        width++;
        for (size_t i = 0; length > 1 && i < sizeof unusual / sizeof *unusual; i++) {
            width += code >= unusual[i].first && code <= unusual[i].last ? unusual[i].width - 1 : 0;
        }
        text += length ? length : 1;
    }
    return width;
}

void canvas_put_on(struct canvas *canvas, const char *text, double ink, double paper)
{
    if (!canvas->in_row) {
        canvas->in_row = true;
        fputs(frame_of(canvas)->down, canvas->out);
        set_colour(canvas, "48", &canvas->paper, 0);
        fputc(' ', canvas->out);
    }
    set_colour(canvas, "48", &canvas->paper, paper);
    if (*text && *text != ' ') {
        set_colour(canvas, "38", &canvas->ink, ink);
    }
    fputs(text, canvas->out);
    canvas->column += canvas_text_width(text);
}

void canvas_put(struct canvas *canvas, const char *text, double ink)
{
    canvas_put_on(canvas, text, ink, 0);
}

void canvas_skip_to(struct canvas *canvas, int column)
{
    while (canvas->column < column) {
        canvas_put(canvas, " ", 0);
    }
}

void canvas_end_row(struct canvas *canvas)
{
    canvas_skip_to(canvas, canvas->width + 1);
    fprintf(canvas->out, "%s%s\n", canvas->terminal->colour ? TERMINAL_PLAIN : "",
            frame_of(canvas)->down);
    canvas->in_row = false;
    canvas->column = 0;
    canvas->ink = canvas->paper = NO_COLOUR;
}
