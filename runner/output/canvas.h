/* A framed piece of glass in the terminal, written row by row, and what is drawn on it. */
#ifndef RUNNER_OUTPUT_CANVAS_H
#define RUNNER_OUTPUT_CANVAS_H

#include "runner/output/terminal.h"
#include "runner/panel/panel.h"

/* How an element looks. With no colour there are only the three looks. */
struct shade {
    enum look { LOOK_CLEAR, LOOK_GHOST, LOOK_LIT } look;
    double contrast;
};

struct shade shade_at(const lcdsim_board *board, int com, int seg);
struct shade shade_darker(struct shade a, struct shade b);

struct canvas {
    FILE *out;
    const struct terminal *terminal;
    int width, column; /* Inside the frame. */
    int ink, paper;    /* The colours in force. */
    bool in_row;
};

int canvas_max_width(const struct terminal *terminal);

struct canvas canvas_open(FILE *out, const struct terminal *terminal, int width);
void canvas_close(struct canvas *canvas);

/* `ink` and `paper` are contrasts, from 0 to 1. */
void canvas_put_on(struct canvas *canvas, const char *text, double ink, double paper);
void canvas_put(struct canvas *canvas, const char *text, double ink);
void canvas_skip_to(struct canvas *canvas, int column);
void canvas_end_row(struct canvas *canvas);

int canvas_text_width(const char *text);

/* The panel's digits and icons. */
void draw_panel(FILE *out, const struct terminal *terminal, const lcdsim_board *board,
                const struct panel *panel);

/* Every crossing of every chip: as a labelled grid, or as dots. */
void draw_crossings(FILE *out, const struct terminal *terminal, const lcdsim_board *board);

#endif
