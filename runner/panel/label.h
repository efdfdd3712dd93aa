/* What the text of a heading or a cell says. */
#ifndef RUNNER_PANEL_LABEL_H
#define RUNNER_PANEL_LABEL_H

#include "runner/panel/table.h"

/* AXIS_PIN is a pin of the glass, not of the chip. AXIS_BARE is a number alone, or nothing. */
enum axis { AXIS_COM, AXIS_SEG, AXIS_PIN, AXIS_NOTE, AXIS_BARE, AXIS_UNKNOWN };

struct label {
    enum axis axis;
    int number; /* PANEL_NONE for a plain heading such as "SEG". */
};

struct label label_read(const char *text);

/* Headings that leave it open whose numbers they are: "LCD segment" and "Driver pin". */
bool label_may_mean_glass(const char *text);
bool label_may_mean_chip(const char *text);

/* The n of a COMn among other words, as in "10 - COM1"; or PANEL_NONE. */
int label_find_com(const char *text);

/* Glass makers list the COM pins themselves as cells. "C1" is not one: it is a stroke. */
bool label_is_com_pin(const char *text);
bool label_is_empty_cell(const char *text); /* Such a pin, "-", "NC" and the like. */

/* Whether it heads the names in a static glass's list of pins. */
bool label_heads_names(const char *text);

/* "1A" or "12DP"; and with `either_order`, "A1". Such a name is never a heading or a remark. */
bool label_is_like_stroke(const char *text, bool either_order);

/* "D3" or "Bit 3", which a second line of headings may say under COM3. */
bool label_is_bit_name(const char *text);

/* A header has COM0, COM1... or S0, S1... or bare numbers, beside a corner; or it is PIN, SEGMENT.
 * Returns the axis of its columns, which is AXIS_COM for the last; else AXIS_UNKNOWN. */
enum axis label_header_axis(char *const *fields, int count);

/* Whether a header could as well be a title: "Size, 30, 12" or "LCD pins and segments". */
bool label_may_be_title(char *const *fields, int count);

#endif
