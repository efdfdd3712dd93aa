/* For lcdsim rms: the current from VLCD, against the maker's curves of a loaded chip. */
#include "runner/commands/rms_current.h"

#include "model/encode.h"
#include "model/limits.h"
#include "runner/text/format.h"

#include <math.h>
#include <string.h>

#define TOLERANCE_PERCENT 15

enum { CURVE_MODES = 4 };

/* From the plot, at the far end of each curve, with the default supplies and frame rate. */
static const struct current_figure {
    const char *type, *place;
    uint32_t load_pf;
    struct current_curves {
        int nmux, bias;
        double ua[2]; /* With all elements off, and on. */
    } modes[CURVE_MODES];
} figures[] = {
    {"pcf8553",
     "Figure 23",
     4700,
     {{1, 1, {0, 3.6}}, {2, 2, {2.7, 6.9}}, {3, 3, {4.8, 8.4}}, {4, 3, {6.0, 9.6}}}},
};

/* On a new board, whose glass has a backplane for each line. NAN without memory. */
static double measure_ua(const struct current_figure *figure, const struct current_curves *curves,
                         bool on)
{
    bool picture[LCDSIM_MAX_COMS * LCDSIM_MAX_SEGS];
    struct lcdsim_setup setup = {.on = true};
    lcdsim_board *board = lcdsim_create(figure->type, NULL);

    if (!board) {
        return NAN;
    }
    const struct lcdsim_type *type = lcdsim_type_of(board, 0);
    while (type->modes[setup.mode].nmux != curves->nmux ||
           type->modes[setup.mode].bias != curves->bias) {
        setup.mode++;
    }
    for (int i = 0; i < curves->nmux * type->segs; i++) {
        lcdsim_connect(board, i / type->segs, i % type->segs);
    }
    lcdsim_set_load(board, figure->load_pf);
    memset(picture, on, sizeof picture);
    lcdsim_send_setup(board, 0, &setup);
    lcdsim_send_picture(board, 0, picture);
    lcdsim_settle(board);
    double ua = lcdsim_current(board, 0).idd_lcd_ua;
    lcdsim_destroy(board);
    return ua;
}

static bool check_curve(const struct current_figure *figure, const struct current_curves *curves,
                        bool on)
{
    double ua = measure_ua(figure, curves, on);
    double percent = ua == curves->ua[on] ? 0 : 100 * (ua / curves->ua[on] - 1);
    bool agrees = fabs(percent) <= TOLERANCE_PERCENT;

    printf("%-14s %-7s %5.2f %5.1f  %+4.0f %%  %s\n", format_mode(curves->nmux, curves->bias).text,
           on ? "all on" : "all off", ua, curves->ua[on], percent, agrees ? "ok" : "FAIL");
    return agrees;
}

static bool check_figure(const struct current_figure *figure, const struct lcdsim_type *type)
{
    bool all_agree = true;

    printf("\nIDD(LCD) against %s, in uA: typical at 25 C, %g V, %g Hz and %s\n\n"
           "drive          picture  pins sheet\n",
           figure->place, type->vlcd_mv / 1000.0, type->frame_hz[0],
           format_load(figure->load_pf).text);
    for (int i = 0; i < 2 * CURVE_MODES; i++) {
        if (!check_curve(figure, &figure->modes[i / 2], i % 2 != 0)) {
            all_agree = false;
        }
    }
    printf("\n%s curve is within %d %%.\n", all_agree ? "Every" : "Not every", TOLERANCE_PERCENT);
    return all_agree;
}

bool rms_check_current(const struct lcdsim_type *type)
{
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++) {
        if (strcmp(figures[i].type, type->name) == 0) {
            return check_figure(&figures[i], type);
        }
    }
    return true;
}
