/* The display configurations of the data sheets (PCF8553 rev. 3, Table 11; PCF85162, Table 13): for
 * each segment driver and multiplex, as many 7- or 14-segment digits as fit. */
#include "model/catalogue.h"
#include "model/suggest.h"
#include "runner/panel/table.h"
#include "runner/text/strings.h"

#include <string.h>

enum { MAX_MUX = 4, BYTE_BITS = 8, BYTE_STROKES = 7, KINDS = 2 };

/* A digit's strokes in the order in which a byte fills the RAM (PCF85162, Figure 12). */
static const char *const orders[KINDS][MAX_MUX] = {
    {"ABCDEFG.", "ABFGECD.", "BC.AGDFE", "ACB.FEGD"},
    {"ABCDEFG1. G2HJKLMN AP", "ABFG1ECD. G2HJKLMN AP", "BC.AG1DFE G2HJKLMN AP",
     "ACB.FEG1D G2HJKLMN AP"},
};

/* False if the chip has no such mode, or no room for a digit. */
static bool describe(const struct lcdsim_type *type, int nmux, int bytes,
                     struct panel_builtin *builtin)
{
    static const char *const suffixes[MAX_MUX] = {"static", "mux2", "mux3", "mux4"};
    static const char *const drives[MAX_MUX] = {"static", "1:2", "1:3", "1:4"};
    const struct lcdsim_mode *mode = type->modes;

    while (mode->nmux && mode->nmux != nmux) {
        mode++;
    }
    *builtin = (struct panel_builtin){.segs = type->segs,
                                      .nmux = nmux,
                                      .bytes_per_digit = bytes,
                                      .digits = type->segs * nmux / (BYTE_BITS * bytes)};
    snprintf(builtin->name, sizeof builtin->name, "%s-%dseg-%s", type->name, BYTE_STROKES * bytes,
             suffixes[nmux - 1]);
    snprintf(builtin->summary, sizeof builtin->summary, "%d digit%s of %d segments, %s drive",
             builtin->digits, builtin->digits == 1 ? "" : "s", BYTE_STROKES * bytes,
             drives[nmux - 1]);
    return mode->nmux && builtin->digits > 0;
}

bool panel_builtin_at(int index, struct panel_builtin *builtin)
{
    for (int chip = 0; lcdsim_type_at(chip); chip++) {
        const struct lcdsim_type *type = lcdsim_type_at(chip);
        for (int i = 0; !type->dot_matrix && i < KINDS * MAX_MUX; i++) {
            if (describe(type, 1 + i % MAX_MUX, 1 + i / MAX_MUX, builtin) && index-- == 0) {
                return true;
            }
        }
    }
    return false;
}

void panel_keep_likelier(const char *name, const char *candidate, char likely[PANEL_NAME_SIZE])
{
    const char *const both[] = {*likely ? likely : candidate, candidate, NULL};

    if (lcdsim_suggest(name, both) == candidate) {
        snprintf(likely, PANEL_NAME_SIZE, "%s", candidate);
    }
}

bool panel_find_builtin(const char *name, struct panel_builtin *builtin,
                        char likely[PANEL_NAME_SIZE])
{
    char usual[PANEL_NAME_SIZE] = "";
    int chip_length = (int)strcspn(name, "-");

    /* The chip may go by another name, as in pcf85176-7seg-mux4. */
    text_append(usual, sizeof usual, "%.*s", chip_length, name);
    const struct lcdsim_type *type = lcdsim_type_named(usual);
    if (type) {
        snprintf(usual, sizeof usual, "%s%s", type->name, name + chip_length);
        name = usual;
    }
    for (int i = 0; panel_builtin_at(i, builtin); i++) {
        if (text_is(name, builtin->name)) {
            return true;
        }
        panel_keep_likelier(name, builtin->name, likely);
    }
    return false;
}

bool builtin_fill(struct pin_table *table, const char *name, struct error *error)
{
    char likely[PANEL_NAME_SIZE] = "";
    struct panel_builtin builtin;

    if (!panel_find_builtin(name, &builtin, likely)) {
        error_at(error, name, 0, "no such file, and no such built-in panel");
        return *likely ? error_append(error, "; did you mean '%s'?", likely)
                       : error_append(error, " (`lcdsim chips` lists them)");
    }
    if (table->glass.nmux && table->glass.nmux != builtin.nmux) {
        return error_at(error, name, 0, "a built-in panel has its own duty");
    }
    snprintf(table->builtin_name, sizeof table->builtin_name, "%s", builtin.name);
    table->file = table->builtin_name;
    table->glass.nmux = builtin.nmux;
    table->digits = builtin.digits;
    table->chip_segs = builtin.segs;
    return order_read_strokes(table, orders[builtin.bytes_per_digit - 1][builtin.nmux - 1],
                              error) &&
           order_fill(table, error);
}
