/* Where the siblings differ from their nearest chips; their names; corners and ratings. */
#include "model/catalogue.h"
#include "model/encode.h"
#include "model/inspect.h"
#include "test/model/fixture.h"

#include <stdio.h>

/* PCF8576 of 2001-10-02, 6.13; PCF8566 rev. 7, section 2. */
TEST_EACH(a_cascade_loses_no_data, 2)
{
    const char *name = _i ? "pcf8576" : "pcf8566";
    int segs = _i ? 40 : 24;
    uint8_t bytes[2 + 40] = {0xC8, 0x00}; /* 1:4 drive, so a byte is two columns. */
    char chips[64];

    (void)snprintf(chips, sizeof chips, "%s; %s a=1 osc=ext", name, name);
    fit(chips);
    for (int i = 0; i < segs; i++) {
        bytes[2 + i] = (uint8_t)(i + 1);
    }
    ck_assert(lcdsim_i2c_write(board, _i ? 0x38 : 0x3E, bytes, 2 + (size_t)segs));
    for (int bit = 0; bit < 8 * segs; bit++) {
        ck_assert_int_eq(lit(bit % 4, bit / 4), (bit / 8 + 1) >> (7 - bit % 8) & 1);
    }
    lcdsim_finish(board);
    assert_quiet();
}

TEST(the_data_pointer_ends_with_the_columns)
{
    fit("pcf8566");
    i2c("S 7C 17 P");
    assert_quiet();
    i2c("S 7C 18 P S 7C 20 P"); /* A column that five bits can name, then one that they cannot. */
    assert_raised("bad-address", "the columns are 0 to 23");
    assert_raised("bad-command", "command 20h");
}

TEST(the_registers_end_with_the_columns)
{
    fit("pca8561");
    i2c("S 70 02 01 P S 70 0F FF P"); /* Three bytes a COM, from 04h: this is the last. */
    ck_assert(lit(3, 16) && lit(3, 17) && !lit(3, 15));
    ck_assert_int_eq(lcdsim_register(board, 0, 0x0F), 0x03);
    assert_quiet();
    i2c("S 70 0F 00 00 P");
    assert_raised("past-end", "beyond register 0Fh");
}

/* PCF8576, Table 8; in the PCF8576D's Table 11 that bit is unused. */
TEST(only_the_older_chips_have_the_bit_lp)
{
    fit("pcf8576");
    i2c("S 70 58 P");
    ck_assert_int_eq(lcdsim_field(board, 0, "LP"), 1);
    ck_assert_double_eq_tol(lcdsim_chip(board, 0).frame_hz, 31000 / 480.0, 1e-9);
    fit("pcf8576d");
    i2c("S 70 58 P");
    ck_assert_int_eq(lcdsim_field(board, 0, "LP"), -1);
    ck_assert_double_eq_tol(lcdsim_chip(board, 0).frame_hz, 1850 / 24.0, 1e-9);
}

/* At any moment of a frame, and in static drive, which has the longest lines. */
TEST_EACH(a_cascade_changes_to_power_saving_and_back_without_a_warning, 8)
{
    fit("pcf8566; pcf8566 a=1 osc=ext");
    i2c("S 7C C9 00 80 00 00 80 00 00 P");
    wait_for((lcdsim_time)(50 + 2 * _i) * LCDSIM_MS);
    i2c("S 7C 59 P");
    wait_for((lcdsim_time)(200 + 2 * _i) * LCDSIM_MS);
    ck_assert(lit(0, 0) && lit(0, 24));
    i2c("S 7C 49 P");
    lcdsim_finish(board);
    assert_quiet();
}

/* PCF8576, read from Figures 25 and 26. */
TEST(the_pcf8576s_currents_follow_its_curves_within_15_percent)
{
    static const struct {
        uint32_t mv;
        double normal_ua, saving_ua, lcd_ua;
    } points[] = {{3000, 14.5, 8, 12}, {5000, 26, 12, 16.5}, {7000, 38, 17.5, 23}};

    fit("pcf8576");
    for (int i = 0; i < COUNT(points); i++) {
        lcdsim_set_vdd(board, points[i].mv);
        lcdsim_set_vlcd(board, points[i].mv);
        i2c("S 70 48 P");
        ck_assert_double_eq_tol(lcdsim_current(board, 0).idd_ua / points[i].normal_ua, 1, 0.15);
        i2c("S 70 58 P");
        ck_assert_double_eq_tol(lcdsim_current(board, 0).idd_ua / points[i].saving_ua, 1, 0.15);
        ck_assert_double_eq_tol(lcdsim_current(board, 0).idd_lcd_ua / points[i].lcd_ua, 1, 0.15);
    }
    fit("pcf8566");
    ck_assert_double_nan(lcdsim_current(board, 0).idd_ua);
}

TEST(only_the_pca8561_has_a_third_bit_in_ff)
{
    fit("pca8561");
    i2c("S 70 01 1C 01 P");
    ck_assert_double_eq(lcdsim_chip(board, 0).frame_hz, 256);
    assert_quiet();
    fit("pcf8551");
    i2c("S 70 01 1C 01 P");
    ck_assert_double_eq(lcdsim_chip(board, 0).frame_hz, 128);
    assert_raised("reserved-bits", "bits F0h must be 0 (assumed from PCF8553 rev. 5, Table 4)");
}

TEST(the_pcf8551_has_no_rst_and_no_address_pins)
{
    fit("pcf8551");
    ck_assert(!lcdsim_has_pin(board, LCDSIM_RST));
    ck_assert_str_eq(i2c("S 72 P"), "N");
    assert_raised("no-device", "check the address");
    i2c("S 70 02 01 00 01 P");
    pin(LCDSIM_RST, 0);
    ck_assert(lit(0, 0));
    fit("pcf8551 pore=0");
    i2c("S 70 02 01 P");
    assert_raised("not-reset", "First write 2Ch");
}

TEST(the_bus_starts_at_the_rate_of_the_slowest_chip)
{
    fit("pcf8553 a=2");
    ck_assert_uint_eq(lcdsim_default_i2c_hz(board), 400000);
    fit("pcf8553 a=2; pcf8576");
    ck_assert_uint_eq(lcdsim_default_i2c_hz(board), 100000);
    i2c("S 70 40 S 70 40 P S 74 04 00 P");
    assert_quiet();
    lcdsim_i2c_set_rate(board, 400000);
    i2c("S 70 40 P");
    assert_raised("bus-timing", "100 kHz");
}

/* ---- Names ---------------------------------------------------------------------------------- */

static const struct {
    const char *name, *type;
    int address;
} names[] = {
    {"pcf85176", "pcf8576d", 0x38},
    {"PCF8562TT/2,118", "pcf85162", 0x38},
    {"PCF8576T", "pcf8576", 0x38},
    {"PCF8576U/10", "pcf8576", 0x38},
    {"PCF8576CT/1", "pcf8576c", 0x38},
    {"PCF8576CHL/1,157,sa0=1", "pcf8576c", 0x39},
    {"PCF8576DT/S400/2,1", "pcf8576d", 0x38},
    {"PCF8576DU/2DA/2 sa0=1", "pcf8576d", 0x39},
    {"PCF8576EUG", "pcf8576d", 0x38},
    {"PCA8576DU/2DA/Q2", "pcf8576d", 0x38},
    {"PCF85162T", "pcf85162", 0x38},
    {"PCF8566P", "pcf8566", 0x3E},
    {"PCF8553DTT/AJ", "pcf8553", 0x38},
    {"PCF8553DTT bus=spi", "pcf8553", -1},
    {"PCF8551ATT", "pcf8551", 0x38},
    {"PCF8551BTT/AJ", "pcf8551", -1},
    {"pca8561bhn/ay bus=spi", "pca8561", -1},
    {"PCF8558U/12", "pcf8558", 0x3C},
};

TEST(order_codes_and_other_names_give_their_type)
{
    for (int i = 0; i < COUNT(names); i++) {
        fit(names[i].name);
        ck_assert_str_eq(lcdsim_chip(board, 0).type, names[i].type);
        ck_assert_int_eq(lcdsim_chip(board, 0).address, names[i].address);
    }
}

TEST(a_part_that_we_lack_is_told_from_a_typing_mistake)
{
    static const char *const cases[][2] = {
        {"PCF85134HL/1", "no model of the part 'PCF85134HL/1'"},
        {"pcf8577", "no model of the part 'pcf8577' (it has pcf8553, "},
        {"PCF8577CT", "no model"},
        {"PCA8576FUG", "no model"},
        {"PCA85162T/Q900/1",
         "no model of the part 'PCA85162T/Q900/1'; the nearest type is pcf85162,"},
        {"pca85176", "nearest type is pcf8576d,"},
        {"PCA8553DTT", "nearest type is pcf8553,"},
        {"pcf8553/spi", "unknown chip type"},
        {"HT1621B", "no model"},
        {"pcf8563", "the device pcf8563"},
        {"pcf8551att bus=spi", "two values for the key 'bus'"},
        {"pcf8576 118", "key '118'"},
        {"pfc8566", "did you mean 'pcf8566'"},
        {"pcf853", "did you mean 'pcf8553'"},
        {"pcf85530", "did you mean 'pcf8553'"},
    };

    for (int i = 0; i < COUNT(cases); i++) {
        lcdsim_error error;
        ck_assert_ptr_null(lcdsim_create(cases[i][0], &error));
        ck_assert_msg(strstr(error.message, cases[i][1]), "%s", error.message);
        ck_assert_int_eq(!strstr(error.message, "did you mean"), !strstr(cases[i][1], "did you"));
    }
}

/* ---- Corners and ratings -------------------------------------------------------------------- */

static const struct {
    const char *type;
    int frame_rate;
    double slow_hz, fast_hz;
} corners[] = {
    {"pcf8553", 0, 42, 86},                           /* Rev. 5, Table 18 */
    {"pcf85162", 0, 60, 110},                         /* Table 20 */
    {"pcf8576d", 0, 1440 / 24.0, 2640 / 24.0},        /* Table 19 */
    {"pcf8558", 0, 37, 94},                           /* "AC characteristics" */
    {"pcf8576", 0, 125000 / 2880.0, 288000 / 2880.0}, /* Section 11 */
    {"pcf8576", 1, 21000 / 480.0, 48000 / 480.0},
};

TEST_EACH(a_corner_has_the_frame_rate_of_the_data_sheets_limit, 2 * COUNT(corners))
{
    double hz = _i % 2 ? corners[_i / 2].fast_hz : corners[_i / 2].slow_hz;
    char chip[64];

    (void)snprintf(chip, sizeof chip, "%s corner=%s", corners[_i / 2].type,
                   _i % 2 ? "fast" : "slow");
    fit(chip);
    lcdsim_send_setup(board, 0,
                      &(struct lcdsim_setup){.on = true, .frame_rate = corners[_i / 2].frame_rate});
    lcdsim_settle(board);
    ck_assert_double_eq_tol(lcdsim_chip(board, 0).frame_hz, hz, 1e-9);
    assert_raised_if(hz < 50, "flicker", _i == 0 ? "higher frame rate" : "external clock");
}

/* PCF85162 rev. 5, Table 12: fclk / 3072 is dark from 582 ms at 2640 Hz, and from 1067 ms at
 * 1440 Hz. */
TEST_EACH(blinking_follows_the_corner, 2)
{
    lcdsim_time half_ps = (_i ? 582 : 1067) * LCDSIM_MS;

    fit(_i ? "pcf85162 corner=fast" : "pcf85162 corner=slow");
    i2c("S 70 C8 F3 00 80 P");
    wait_for(half_ps - 40 * LCDSIM_MS);
    ck_assert(lit(0, 0));
    wait_for(80 * LCDSIM_MS);
    ck_assert(!lit(0, 0));
}

static const struct {
    const char *chip;
    uint32_t mv[2]; /* VDD and VLCD. */
    const char *source;
} ratings[] = {
    {"pcf8553", {6500, 6500}, "rev. 5, Table 16"},
    {"pcf8553 rev=3", {6500, 6500}, "rev. 3, Table 17"},
    {"pcf85162", {6500, 7500}, "Table 18), which"},
    {"pcf8576d", {6500, 7500}, "Table 17"},
    {"pcf8558", {8000, 11000}, "Limiting values"},
    {"pcf8576", {11000, 11000}, "section 8"},
    {"pcf8551", {6500, 6500}, "assumed from PCF8553 rev. 5, Table 16"},
};

TEST_EACH(a_supply_above_the_absolute_maximum_is_reported_as_that, 2 * COUNT(ratings))
{
    for (uint32_t above = 0; above <= 1; above++) {
        fit(ratings[_i / 2].chip);
        (_i % 2 ? lcdsim_set_vlcd : lcdsim_set_vdd)(board, ratings[_i / 2].mv[_i % 2] + above);
        assert_raised("supply-range", above ? ratings[_i / 2].source : "Keep it within");
        ck_assert_int_eq(strstr(message_of("supply-range"), "absolute maximum") != NULL, above);
    }
}

TEST(a_rating_is_reported_after_the_range_and_only_where_we_know_it)
{
    fit("pcf8576");
    lcdsim_set_vlcd(board, 10000);
    lcdsim_set_vlcd(board, 12000);
    ck_assert_ptr_nonnull(strstr(all_warnings(), "VDD - VLCD is 12 V, above the absolute"));
    fit("pcf8566");
    lcdsim_set_vdd(board, 12000);
    assert_raised("supply-range", "VDD is 12 V. Keep it within 2.5 V to 6 V (PCF8566 rev. 7");
}
