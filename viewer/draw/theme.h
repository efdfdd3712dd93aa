/* Every colour. The three traces differ in lightness too, for eyes that confuse their hues. */
#ifndef VIEWER_DRAW_THEME_H
#define VIEWER_DRAW_THEME_H

enum {
    COLOUR_BACKDROP = 0x0D1218,
    COLOUR_CARD = 0x171F29,
    COLOUR_WELL = 0x0F151C, /* Behind plots. */
    COLOUR_EDGE = 0x283442,
    COLOUR_BUTTON = 0x253140,
    COLOUR_HOVER = 0x36475C,

    COLOUR_TEXT = 0xEAF0F6,
    COLOUR_DIM = 0x9FAEBF,
    COLOUR_FAINT = 0x7F90A4,
    COLOUR_ACCENT = 0x4FD8B8,
    COLOUR_WARNING = 0xFF8A70,

    COLOUR_COM = 0xFFB547, /* Also the backplane being scanned. */
    COLOUR_SEG = 0x58B7FF,
    COLOUR_ACROSS = 0xB6F5A0, /* SEG minus COM. */
    COLOUR_SELECTION = 0xE0218A,

    COLOUR_BEZEL_TOP = 0x39424E,
    COLOUR_BEZEL_BOTTOM = 0x1D232B,
    COLOUR_GLASS_TOP = 0xCAD4BA,
    COLOUR_GLASS_BOTTOM = 0xB0BEA2,
    COLOUR_INK = 0x101A17,
    COLOUR_PRINT = 0x3A4737, /* Labels printed on the glass. */

    COLOUR_BLACK = 0x000000,
    COLOUR_WHITE = 0xFFFFFF
};

#endif
