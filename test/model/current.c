/* Supply current, against the data sheets and against sums that the comments work out. */
#include "model/catalogue.h"
#include "model/encode.h"
#include "model/inspect.h"
#include "model/limits.h"
#include "test/model/fixture.h"

#include <math.h>

#define assert_ua(found, wanted) ck_assert_double_eq_tol(found, wanted, 1e-5)

enum { LOAD_PF = 4700 };

static lcdsim_currents settled(int chip)
{
    lcdsim_settle(board);
    return lcdsim_current(board, chip);
}

static double board_ua(void)
{
    lcdsim_currents all = lcdsim_board_current(board);
    return all.idd_ua + all.idd_lcd_ua;
}

/* In microamps times seconds. */
static double charge_so_far(void)
{
    return lcdsim_board_current(board).mean_ua * (double)lcdsim_now(board) / LCDSIM_S;
}

static void fill(int chip, bool on)
{
    static bool picture[LCDSIM_MAX_COMS * LCDSIM_MAX_SEGS];

    memset(picture, on, sizeof picture);
    lcdsim_send_picture(board, chip, picture);
}

/* PCF8553 rev. 5, Figure 23, with no load and with 4.7 nF. */
TEST_EACH(all_eight_curves_of_figure_23_hold_within_15_percent, 8)
{
    static const struct {
        const char *mode;
        int coms;
        double no_load_ua, loaded_ua[2];
    } curves[] = {{"S 70 02 0D P", 1, 0, {0, 3.6}},
                  {"S 70 02 0B P", 2, 1.4, {2.7, 6.9}},
                  {"S 70 02 05 P", 3, 2.4, {4.8, 8.4}},
                  {"S 70 02 01 P", 4, 2.4, {6.0, 9.6}}};
    double no_load_ua = curves[_i / 2].no_load_ua;
    double loaded_ua = curves[_i / 2].loaded_ua[_i % 2];

    fit("pcf8553");
    for (int i = 0; i < 40 * curves[_i / 2].coms; i++) {
        lcdsim_connect(board, i / 40, i % 40);
    }
    i2c(curves[_i / 2].mode);
    fill(0, _i % 2);
    ck_assert_double_le(fabs(settled(0).idd_lcd_ua - no_load_ua), 0.15 * no_load_ua);
    lcdsim_set_load(board, LOAD_PF);
    ck_assert_double_le(fabs(settled(0).idd_lcd_ua - loaded_ua), 0.15 * loaded_ua);
}

TEST_EACH(with_no_load_a_chip_draws_what_its_table_says, 15)
{
    static const struct {
        const char *chip, *traffic;
        uint32_t vlcd_mv;
        double idd_ua, idd_lcd_ua;
    } rows[] = {
        {"pcf8553", "S 70 02 00 P", 3300, 0.016, 0.003},
        {"pcf8553", "S 70 02 10 P", 3300, 0.016, 0.003},
        {"pcf8553", "S 70 02 01 P", 3300, 0.6, 2.5},
        {"pcf8553", "S 70 02 11 P", 3300, 0.6, 3.5},
        {"pcf8553", "S 70 02 0F P", 3300, 0.6, 0},
        {"pcf8553", "S 70 02 01 P", 0, 0.6, 0},
        {"pcf85162", "S 70 48 P", 3000, 2.7, 13},
        {"pcf85162", "S 70 4E P", 3000, 2.7, 13},
        {"pcf85162", "S 70 49 P", 3000, 2.7, 13},
        {"pcf85162", "S 70 40 P", 6000, 2.7, 26},
        {"pcf8576d osc=ext", "S 70 48 P", 3000, 2.7, 13},
        {"pcf8558", "S 78 60 P", 8000, 130, 50},
        {"pcf8558 osc=ext", "S 78 60 P", 8000, 120, 50},
        {"pcf8558", "S 78 70 P", 8000, 5, 0},
        {"pcf8553", "S 70 02 03 P", 5500, 0.6, 1.4},
    };

    fit(rows[_i].chip);
    if (strstr(rows[_i].chip, "ext")) {
        lcdsim_set_clock(board, rows[_i].vlcd_mv == 8000 ? 150000 : 1536);
    }
    lcdsim_set_vlcd(board, rows[_i].vlcd_mv);
    wait_for(LCDSIM_MS);
    i2c(rows[_i].traffic);
    assert_ua(settled(0).idd_ua, rows[_i].idd_ua);
    assert_ua(settled(0).idd_lcd_ua, rows[_i].idd_lcd_ua);
}

TEST(boost_and_a_low_rst_count_from_the_moment_that_they_change)
{
    fit("pcf8553");
    i2c("S 70 02 01 P");
    i2c("S 70 02 11 P");
    assert_ua(lcdsim_current(board, 0).idd_lcd_ua, 3.5);
    pin(LCDSIM_RST, 0);
    assert_ua(lcdsim_current(board, 0).idd_ua, 0.016 + 33); /* 3.3 V on 100 kilohms. */
    pin(LCDSIM_RST, 1);
    assert_ua(board_ua(), 0.019);
}

TEST_EACH(outside_the_operating_range_there_is_no_figure_and_then_no_mean, 6)
{
    static const uint32_t vdd_mv[] = {1799, 5501, 3300, 3300, 0, 3300};
    static const uint32_t vlcd_mv[] = {0, 0, 1799, 5501, 3300, 3300};

    fit("pcf8553");
    i2c("S 70 01 06 01 P");
    lcdsim_set_clock(board, _i == 5 ? 4097 : 4096);
    lcdsim_set_vdd(board, vdd_mv[_i]);
    lcdsim_set_vlcd(board, vlcd_mv[_i]);
    lcdsim_currents currents = lcdsim_current(board, 0);
    ck_assert_int_eq(isnan(currents.idd_ua) != 0, _i < 2 || _i == 5);
    ck_assert_int_eq(isnan(currents.idd_lcd_ua) != 0, _i >= 2 && _i < 5);
    ck_assert(!isnan(currents.mean_ua)); /* No time has passed in this state. */
    wait_for(1);
    lcdsim_set_power(board, false);
    assert_ua(board_ua(), 0);
    ck_assert(isnan(lcdsim_current(board, 0).mean_ua));
}

/* In 1:4 drive with all elements on, a line takes 6 steps of VLCD / 3 on the whole load: 3 when
 * its two slots change, and 3 when the next line begins. With all off, it takes 1.5 and 1. In frame
 * inversion, a new line takes 1/2 for the COM that is let go, or 1/2 for the one that is selected,
 * and a new frame is like a change of slot followed by one of line. */
TEST_EACH(the_glass_takes_the_charge_that_its_steps_add_up_to, 4)
{
    static const struct {
        const char *setup;
        bool on;
        double steps_a_second;
    } rows[] = {{"S 70 01 04 01 00 P", true, 6 * 4 * 64},
                {"S 70 01 04 01 00 P", false, 2.5 * 4 * 64},
                {"S 70 01 0C 01 00 P", true, 6 * 4 * 128},
                {"S 70 01 00 01 01 P", true, (3 * 0.5 + 3) * 32}};

    fit("pcf8553");
    lcdsim_set_load(board, LOAD_PF);
    fill(0, rows[_i].on);
    i2c(rows[_i].setup);
    assert_ua(settled(0).idd_lcd_ua, 2.5 + rows[_i].steps_a_second * 1.1 * 4.7e-3);
}

/* In static drive, a dark element goes from -VLCD to VLCD and back in each frame. */
TEST(only_the_elements_of_the_glass_share_the_load)
{
    fit("pcf8553");
    lcdsim_set_load(board, 1000);
    for (int seg = 0; seg < 4; seg++) {
        lcdsim_connect(board, 0, seg);
    }
    i2c("S 70 02 0D 00 F1 FF P");
    assert_ua(settled(0).idd_lcd_ua, 0.25e-3 * 4 * 3.3 * 64);
}

/* The second chip's SEG pins charge the dark half of the glass one way, and the first chip's COM
 * pins the other way. */
TEST(in_a_cascade_each_chip_pays_for_its_own_pins)
{
    const double one_way_ua = 1e-3 * 2 * 3.0 * 1850 / 24;

    fit("pcf8576d; pcf8576d a=1 osc=ext");
    lcdsim_set_vlcd(board, 3000);
    lcdsim_set_load(board, 2000);
    i2c("S 70 C9 E1 00 FF FF FF FF FF P");
    assert_ua(settled(0).idd_lcd_ua, 13 + one_way_ua);
    assert_ua(settled(1).idd_lcd_ua, 13 + one_way_ua);
    assert_ua(board_ua(), 2 * (2.7 + 13 + one_way_ua));
}

/* Static drive, 1 nF, all dark. A frame takes 4 C V. The first frame after a blank takes one C V
 * less, and the blank itself takes nothing, because every pin goes to VSS. */
TEST(the_mean_of_a_day_is_the_sum_of_its_parts)
{
    const double hour_s = 3600;
    const lcdsim_time hour_ps = 3600 * LCDSIM_S;

    fit("pcf8553");
    lcdsim_set_load(board, 1000);
    lcdsim_set_clock(board, 128);
    fill(0, true);
    wait_for(10 * hour_ps - lcdsim_now(board));
    double wanted = 0.019 * 10 * hour_s;
    ck_assert_double_eq_tol(charge_so_far(), wanted, 1e-9);

    i2c("S 70 01 06 0D 00 P"); /* From here on, each change may cut a frame: 0.02 uA s. */
    wait_for(5 * hour_ps);
    wanted += (0.6 + 64 * 4 * 3.3e-3) * 5 * hour_s;
    ck_assert_double_eq_tol(charge_so_far(), wanted, 0.02);

    lcdsim_set_vlcd(board, 5000);
    i2c("S 70 03 04 P"); /* Blinks once a second. */
    wait_for(4 * hour_ps);
    wanted += (0.6 + (32 * 4 - 1) * 5e-3) * 4 * hour_s;
    ck_assert_double_eq_tol(charge_so_far(), wanted, 0.04);

    lcdsim_set_clock(board, 0);
    wait_for(3 * hour_ps);
    assert_ua(lcdsim_current(board, 0).idd_lcd_ua, 0);
    lcdsim_set_power(board, false);
    wait_for(2 * hour_ps);
    wanted += 0.6 * 3 * hour_s;
    ck_assert_double_eq_tol(charge_so_far(), wanted, 0.04);
}

TEST(a_new_load_counts_from_then_on)
{
    fit("pcf8553");
    lcdsim_set_load(board, 1000);
    fill(0, true);
    i2c("S 70 02 0D P");
    wait_for(100 * LCDSIM_S);
    double before = charge_so_far();
    lcdsim_set_load(board, 3000);
    assert_ua(charge_so_far(), before);
    wait_for(100 * LCDSIM_S);
    assert_ua(charge_so_far() - before, 100 * (0.6 + 64 * 4 * 3.3 * 3e-3));
}

/* Of both inversions and the VLCD steps that keep the practice glass within its thresholds. */
static double least_ua_in(int index)
{
    const struct lcdsim_mode *mode = &lcdsim_type_named("pcf8553")->modes[index];
    double least_ua = INFINITY;

    fit("pcf8553");
    for (int i = 0; i < 32; i++) {
        lcdsim_connect(board, i % mode->nmux, i / mode->nmux);
    }
    lcdsim_set_load(board, 1600);
    fill(0, true);
    for (uint32_t mv = 1800; mv <= 5500; mv += 100) {
        for (int i = 0; i < 2 && mode->von * mv >= 1800 && mode->voff * mv <= 1200; i++) {
            lcdsim_set_vlcd(board, mv);
            lcdsim_send_setup(
                board, 0, &(struct lcdsim_setup){.on = true, .mode = index, .frame_inversion = i});
            lcdsim_settle(board);
            least_ua = fmin(least_ua, board_ua());
        }
    }
    return least_ua;
}

TEST(no_other_setting_beats_the_answers_to_exercise_8_of_the_lab)
{
    const struct lcdsim_mode *modes = lcdsim_type_named("pcf8553")->modes;
    double any_ua = INFINITY;
    double mux4_ua = INFINITY;

    for (int i = 0; modes[i].nmux; i++) {
        double ua = least_ua_in(i);
        any_ua = fmin(any_ua, ua);
        mux4_ua = modes[i].nmux == 4 ? fmin(mux4_ua, ua) : mux4_ua;
    }
    assert_ua(mux4_ua, 0.6 + 2.5 + 4.5 * 64 * 3.2 / 3 * 1.6e-3);
    assert_ua(any_ua, 0.6 + 2 * 64 * 1.8 * 1.6e-3);
}

/* ---- Against a plain sum over every element, from the pins ---------------------------------- */

enum { MOST_SEGS = 2 * LCDSIM_MAX_SEGS };

static struct {
    bool there[LCDSIM_MAX_COMS][MOST_SEGS];
    double across[LCDSIM_MAX_COMS][MOST_SEGS];
    int elements;
} glass;

/* In volts on one element. */
static double plain_step(void)
{
    double out_of_com[LCDSIM_MAX_COMS] = {0};
    double drawn = 0;
    int coms = lcdsim_chip(board, 0).coms;

    for (int chip = 0; chip < lcdsim_chip_count(board); chip++) {
        lcdsim_chip_info info = lcdsim_chip(board, chip);
        for (int seg = info.first_seg; seg < info.first_seg + info.segs; seg++) {
            double volts = lcdsim_seg_volts(board, chip, seg - info.first_seg);
            double out = 0;
            for (int com = 0; com < coms; com++) {
                double across = glass.there[com][seg] ? volts - lcdsim_com_volts(board, 0, com) : 0;
                out += across - glass.across[com][seg];
                out_of_com[com] -= across - glass.across[com][seg];
                glass.across[com][seg] = across;
            }
            drawn += volts > 0 ? fmax(out, 0) : 0;
        }
    }
    for (int com = 0; com < coms; com++) {
        drawn += lcdsim_com_volts(board, 0, com) > 0 ? fmax(out_of_com[com], 0) : 0;
    }
    return drawn;
}

/* Some rows are whole, and some have holes. */
static void make_random_glass(uint32_t *seed)
{
    lcdsim_chip_info last = lcdsim_chip(board, lcdsim_chip_count(board) - 1);

    memset(&glass, 0, sizeof glass);
    for (int com = 0; com < last.coms; com++) {
        bool whole = random_below(seed, 2);
        for (int seg = 0; seg < last.first_seg + last.segs; seg++) {
            if (whole || random_below(seed, 2)) {
                glass.there[com][seg] = lcdsim_connect(board, com, seg);
                glass.elements++;
            }
        }
    }
}

TEST_EACH(any_glass_takes_what_a_plain_sum_over_its_elements_gives, 24)
{
    static const char *const chips[] = {"pcf8553", "pcf85162; pcf8576d a=1 osc=ext", "pcf8558"};
    static bool picture[LCDSIM_MAX_COMS * LCDSIM_MAX_SEGS];
    uint32_t seed = (uint32_t)_i;
    bool dots = _i % 3 == 2;

    fit(chips[_i % 3]);
    make_random_glass(&seed);
    for (int chip = 0; chip < lcdsim_chip_count(board); chip++) {
        lcdsim_send_setup(board, chip,
                          &(struct lcdsim_setup){.on = true,
                                                 .mode = dots ? 0 : _i / 3 % 7,
                                                 .frame_inversion = dots || _i % 6 == 3,
                                                 .blink = dots ? 0 : _i % 4});
        for (int i = 0; i < COUNT(picture); i++) {
            picture[i] = random_below(&seed, 2);
        }
        lcdsim_send_picture(board, chip, picture);
    }
    lcdsim_set_load(board, LOAD_PF);
    plain_step();
    lcdsim_board *in_one_go = lcdsim_snapshot(board);
    lcdsim_time duration_ps = dots ? 35 * LCDSIM_MS : (_i < 6 ? 7 : 1) * LCDSIM_S;
    lcdsim_time end_ps = lcdsim_now(board) + duration_ps;
    double no_load_ua = board_ua();
    double wanted = charge_so_far() + no_load_ua * (double)duration_ps / LCDSIM_S;

    while (lcdsim_scan(board, 0).next_slot_ps <= end_ps) {
        lcdsim_advance_to(board, lcdsim_scan(board, 0).next_slot_ps);
        wanted += plain_step() * LOAD_PF * 1e-6 / glass.elements;
    }
    lcdsim_restore(board, in_one_go);
    lcdsim_destroy(in_one_go);
    lcdsim_advance_to(board, end_ps);
    ck_assert_double_eq_tol(charge_so_far(), wanted, 1e-7 * wanted);
}
