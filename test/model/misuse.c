/* Slips in the use of the C API are reported, and asking changes nothing. */
#include "model/inject.h"
#include "test/model/fixture.h"

#include <math.h>

static const uint8_t light_up[] = {0x02, 0x01, 0x00, 0x81};

TEST(an_address_above_7fh_sends_nothing)
{
    uint8_t byte = 0;

    fit("pcf8553");
    ck_assert(!lcdsim_i2c_write(board, 0xB8, light_up, sizeof light_up));
    ck_assert(!lcdsim_i2c_read(board, 0x80, &byte, 1));
    ck_assert_uint_eq(lcdsim_now(board), 0);
    ck_assert_uint_eq(lcdsim_raised(board, LCDSIM_DIAG_API_MISUSE), 2);
    assert_raised(LCDSIM_DIAG_API_MISUSE, "B8h is not a 7-bit address");
    ck_assert(!lcdsim_i2c_write(board, 0x7F, NULL, 0));
    ck_assert_uint_eq(lcdsim_raised(board, LCDSIM_DIAG_API_MISUSE), 2);
}

TEST(an_unknown_code_is_a_warning)
{
    fit("pcf8553");
    ck_assert_uint_eq(lcdsim_raised(board, "Ghosting"), 0);
    assert_quiet();
    ck_assert_uint_eq(lcdsim_raised(board, "ghostng"), 0);
    assert_raised(LCDSIM_DIAG_API_MISUSE, "did you mean 'ghosting'?");
    ck_assert_uint_eq(lcdsim_raised(board, NULL), 0);
    ck_assert_int_eq(lcdsim_warnings(board), 1);
}

TEST_EACH(a_pin_or_level_that_does_not_exist_is_a_warning, 2)
{
    fit("pcf8553");
    lcdsim_drive(board, (lcdsim_pin)(_i ? LCDSIM_SCL2 + 1 : LCDSIM_SCL),
                 (lcdsim_level)(_i ? LCDSIM_LOW : LCDSIM_WEAK_HIGH + 1));
    assert_raised(LCDSIM_DIAG_API_MISUSE, _i ? "no such pin" : "no such level");
}

TEST_EACH(waiting_for_never_passes_no_time, 3)
{
    fit("pcf8553");
    wait_for(LCDSIM_MS);
    lcdsim_time never = lcdsim_next_event(board);
    if (_i == 0) {
        lcdsim_advance_to(board, never);
    } else {
        lcdsim_advance(board, _i == 1 ? never : never - lcdsim_now(board));
    }
    ck_assert_uint_eq(lcdsim_now(board), LCDSIM_MS);
    assert_raised(LCDSIM_DIAG_API_MISUSE, "LCDSIM_NEVER");
    ck_assert(lcdsim_i2c_write(board, 0x38, light_up, sizeof light_up));
}

TEST(a_loop_that_steps_an_idle_board_to_some_time_still_ends)
{
    fit("pcf8553");
    while (lcdsim_now(board) < LCDSIM_S) {
        lcdsim_advance_to(board, lcdsim_next_event(board));
    }
    assert_raised(LCDSIM_DIAG_API_MISUSE, "LCDSIM_NEVER");
}

TEST(each_kind_of_misuse_is_listed_on_its_own)
{
    fit("pcf8553");
    lcdsim_i2c_write(board, 0xB8, NULL, 0);
    assert_raised(LCDSIM_DIAG_API_MISUSE, "it would mean 5Ch");
    lcdsim_raised(board, "");
    lcdsim_advance_to(board, LCDSIM_NEVER);
    lcdsim_drive(board, LCDSIM_SCL2 + 1, LCDSIM_LOW);
    lcdsim_advance_to(board, LCDSIM_TIME_MAX);
    lcdsim_spi_select(board, true);
    ck_assert_int_eq(lcdsim_warnings(board), 5);
}

TEST(a_level_that_does_not_exist_moves_no_wire)
{
    fit("pcf8553");
    i2c("S");
    wait_for(LCDSIM_US);
    lcdsim_drive(board, LCDSIM_SCL, LCDSIM_WEAK_HIGH + 1);
    lcdsim_drive(board, LCDSIM_SDA, LCDSIM_WEAK_HIGH + 1);
    lcdsim_drive(board, LCDSIM_SDA, LCDSIM_WEAK_LOW);
    ck_assert(!lcdsim_sense(board, LCDSIM_SCL) && !lcdsim_sense(board, LCDSIM_SDA));
}

TEST(the_scan_ends_with_time)
{
    fit("pcf8553");
    lcdsim_advance_to(board, LCDSIM_TIME_MAX - LCDSIM_MS / 2);
    lcdsim_i2c_write(board, 0x38, light_up, sizeof light_up);
    lcdsim_time asked_ps = lcdsim_now(board);
    lcdsim_settle(board);
    ck_assert(lcdsim_next_event(board) == LCDSIM_NEVER && lcdsim_now(board) == asked_ps);
}

TEST(a_glass_that_cannot_exist_is_refused)
{
    static const lcdsim_glass bad[] = {{.nmux = -1},         {.nmux = 41},    {.bias = -1},
                                       {.bias = 9},          {.vth_off = -1}, {.vth_on = 1.43},
                                       {.vth_on = INFINITY}, {.vth_off = NAN}};

    fit("pcf8558");
    for (int i = 0; i < COUNT(bad); i++) {
        ck_assert(!lcdsim_set_glass(board, &bad[i]));
    }
    ck_assert(lcdsim_set_glass(board, &(lcdsim_glass){.nmux = 40, .bias = 8}));
    fit("pcf8553; pcf8558"); /* It must suit the default of each. */
    ck_assert(!lcdsim_set_glass(board, &(lcdsim_glass){.vth_on = 1.4}));
}

TEST(a_chip_without_power_holds_nothing)
{
    fit("pcf8553");
    lcdsim_i2c_write(board, 0x38, light_up, sizeof light_up);
    lcdsim_set_power(board, false);
    ck_assert_int_eq(lcdsim_field(board, 0, "DE"), 0);
    ck_assert_int_eq(lcdsim_register(board, 0, 4), 0);
}

TEST(a_second_finish_checks_what_came_since_the_first)
{
    fit("pcf8553");
    i2c("S 70 01 04 P");
    lcdsim_finish(board);
    assert_quiet();
    i2c("S 70 04 FF P");
    lcdsim_finish(board);
    lcdsim_finish(board);
    ck_assert_uint_eq(lcdsim_raised(board, LCDSIM_DIAG_NEVER_ENABLED), 1);
}

TEST(asking_sees_the_verdict_that_is_about_to_come)
{
    fit("pcf8553");
    lcdsim_set_vlcd(board, 5000);
    lcdsim_i2c_write(board, 0x38, light_up, sizeof light_up);
    lcdsim_time asked_ps = lcdsim_now(board);
    ck_assert_int_eq(lcdsim_warnings(board), 1);
    ck_assert_uint_eq(lcdsim_raised(board, LCDSIM_DIAG_GHOSTING), 1);
    ck_assert_uint_eq(lcdsim_now(board), asked_ps);
    ck_assert_int_eq(lcdsim_diag_count(board), 1);
    ck_assert_str_eq(lcdsim_diag_at(board, 0).code, LCDSIM_DIAG_GHOSTING);

    lcdsim_set_vlcd(board, 3300); /* In time: so it never comes. */
    ck_assert_int_eq(lcdsim_diag_count(board), 0);
    lcdsim_finish(board);
    assert_quiet();
}

TEST_EACH(what_was_foreseen_leaves_the_list_when_the_board_changes, 2)
{
    fit("pcf8553");
    i2c("S 70 01 06 01 P");
    ck_assert_int_eq(lcdsim_warnings(board), 1);
    if (_i) {
        lcdsim_raise(board, LCDSIM_DIAG_TRUNCATED, 0, "");
        ck_assert_str_eq(lcdsim_diag_at(board, 0).code, LCDSIM_DIAG_TRUNCATED);
    } else {
        wait_for(1);
    }
    ck_assert_int_eq(lcdsim_diag_count(board), _i);
}

TEST(the_list_counts_a_foreseen_repeat_until_the_board_changes)
{
    fit("pcf8553");
    lcdsim_set_vlcd(board, 5000);
    lcdsim_i2c_write(board, 0x38, light_up, sizeof light_up);
    lcdsim_settle(board);
    lcdsim_raise(board, LCDSIM_DIAG_TRUNCATED, 0, "");
    lcdsim_set_vlcd(board, 5100);
    ck_assert_uint_eq(lcdsim_raised(board, LCDSIM_DIAG_GHOSTING), 2);
    ck_assert_uint_eq(lcdsim_diag_at(board, 0).count, 2);

    lcdsim_raise(board, LCDSIM_DIAG_TRUNCATED, 0, ""); /* A repeat, and no time passes. */
    ck_assert_uint_eq(lcdsim_diag_at(board, 0).count, 1);
    ck_assert_uint_eq(lcdsim_diag_at(board, 1).count, 2);
}

TEST(asking_does_not_change_the_result)
{
    fit("pcf8553");
    i2c("S 70 01 06 01 00 81 P"); /* On, before its external clock is. */
    assert_raised(LCDSIM_DIAG_NO_CLOCK, "nothing drives");
    lcdsim_set_clock(board, 512);
    lcdsim_finish(board);
    assert_quiet();
}
