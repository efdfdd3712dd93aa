/* The C API as a user meets it. */
#include "model/catalogue.h"
#include "model/inspect.h"
#include "test/model/fixture.h"

#include <math.h>

TEST(a_description_is_read_as_people_type_it)
{
    fit("  PCF8553 , Bus = SPI,a=2,a=2 ;pcf8558\tsa0=1; ");
    ck_assert_int_eq(lcdsim_chip_count(board), 2);
    ck_assert_int_eq(lcdsim_chip(board, 0).address, -1);
    ck_assert_int_eq(lcdsim_chip(board, 1).address, 0x3D);
    ck_assert_int_eq(lcdsim_chip(board, 1).first_seg, 40);
    ck_assert_str_eq(lcdsim_key_value(board, 0, "bus"), "spi");
    ck_assert_str_eq(lcdsim_key_value(board, 1, "fill"), "zero");
    ck_assert_ptr_null(lcdsim_key_value(board, 1, "bus"));
    ck_assert(lcdsim_has_pin(board, LCDSIM_CE) && lcdsim_has_pin(board, LCDSIM_SDA));
    ck_assert(lcdsim_has_pin(board, LCDSIM_RST) && !lcdsim_has_pin(board, LCDSIM_SYNC));
}

#define SEVEN(text) text text text text text text text

TEST(a_bad_description_names_the_cause)
{
    static const char *const cases[][2] = {
        {"pcf8535", "did you mean 'pcf8553'?"},
        {"", "unknown chip type ''"},
        {"pcf8553 bsu=spi", "did you mean 'bus'?"},
        {"pcf8576d wrap=32", "unknown pcf8576d key 'wrap'"},
        {"pcf8553 a=4", "a=0|1|2|3, not '4'"},
        {"pcf8553 a=1 a=2", "two values for the key 'a'"},
        {"pcf8553 a=2 rev=3 a=2 rev=5", "two values for the key 'rev'"},
        {"pcf8553 x", "(there are bus, pore, por, fill, corner, a, rev)"},
        {"lcd", "'lcd' (there are pcf8553, pcf85162, "},
        {"pcf8553; pcf85", "unknown chip type 'pcf85'"},
        {"pcf85531", "unknown chip type 'pcf85531'"},
        {"pcf8553 bus=sp", "not 'sp'"},
        {"!~\177\303", "'!~?"
                       "?'"},
        {SEVEN("abcdefg"), "'abcdefgabcdefgabcdefgabcdefgabcdefgabcde'"},
        {"pcf8553 bus", "bus=i2c|spi"},
        {"pcf8553 =", "unknown pcf8553 key"},
        {"\033[2J", "'?[2J'"},
        {SEVEN("pcf8553;pcf8553;pcf8553;"), "at most 20"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        lcdsim_error error;
        ck_assert_ptr_null(lcdsim_create(cases[i][0], &error));
        ck_assert_msg(strstr(error.message, cases[i][1]), "%s", error.message);
    }
    ck_assert_ptr_null(lcdsim_create(NULL, NULL));
}

TEST(twenty_chips_fit_on_a_board)
{
    fit(SEVEN("pcf8553 bus=spi;pcf8553;") "pcf8553;pcf8553;pcf8553;pcf8553;pcf8553;pcf8558");
    i2c("S 78 40 P");
    ck_assert(lit(39, 19 * 40 + 100));
    ck_assert_ptr_null(lcdsim_create("pcf8553 a=4", NULL));
}

TEST(a_snapshot_is_a_board_of_its_own)
{
    fit("pcf8553");
    i2c("S 70 02 01 00 01"); /* In mid-transfer. */
    lcdsim_board *snapshot = lcdsim_snapshot(board);
    lcdsim_time then_ps = lcdsim_now(board);

    i2c("02 P S 70 30 P");
    ck_assert(lit(0, 9) && lcdsim_warnings(board) == 1);
    ck_assert(lcdsim_restore(board, snapshot));
    ck_assert_uint_eq(lcdsim_now(board), then_ps);
    ck_assert(lcdsim_i2c_send(snapshot, 0x08));
    ck_assert_int_eq(lcdsim_register(snapshot, 0, 5), 0x08);
    lcdsim_destroy(snapshot);
    i2c("04 P");
    ck_assert(lit(0, 10) && !lit(0, 9) && !lit(0, 11));
    assert_quiet();

    lcdsim_board *other = lcdsim_create("pcf8553; pcf8558", NULL);
    ck_assert(!lcdsim_restore(board, other));
    lcdsim_destroy(other);
}

TEST(restoring_brings_the_types_of_the_snapshot)
{
    lcdsim_board *other = lcdsim_create("pcf8558", NULL);

    fit("pcf8553");
    ck_assert(lcdsim_restore(board, other));
    lcdsim_destroy(other);
    ck_assert_str_eq(lcdsim_chip(board, 0).type, "pcf8558");
    ck_assert(lcdsim_i2c_write(board, 0x3C, (uint8_t[]){0x60}, 1));
}

TEST(numbers_out_of_range_are_harmless)
{
    fit("pcf8553");
    i2c("S 70 02 01 00 FF P");
    ck_assert(!lit(-1, 0) && !lit(0, -1) && !lit(4, 0) && !lit(0, 40) && lit(0, 0));
    ck_assert(!lcdsim_connect(board, 4, 0) && lcdsim_cell_at(board, 0, 40).chip == -1);
    ck_assert_str_eq(lcdsim_chip(board, 1).type, "");
    ck_assert_int_eq(lcdsim_register(board, 0, 0x18), -1);
    ck_assert_int_eq(lcdsim_field(board, 0, "PD"), -1);
    ck_assert_int_eq(lcdsim_field(board, 1, "DE"), -1);
    ck_assert_int_eq(lcdsim_ram_bit(board, 0, 4, 0), -1);
    ck_assert_double_eq(lcdsim_com_volts(board, 0, 4) + lcdsim_seg_volts(board, -1, 0), 0);
    ck_assert_int_eq(lcdsim_output(board, 1, LCDSIM_SDA), LCDSIM_Z);
    ck_assert_str_eq(lcdsim_diag_at(board, 0).code, "");
    ck_assert(!lcdsim_set_clock(board, NAN) && !lcdsim_set_clock(board, 4.1e6));
    ck_assert(!lcdsim_i2c_set_rate(board, 0) && !lcdsim_spi_set_rate(board, 0));
    ck_assert(!lcdsim_spi_set_mode(board, 4));
}

TEST(time_never_goes_back_and_stops_after_100_days)
{
    fit("pcf8553");
    i2c("S 70 02 01 00 01 P");
    lcdsim_advance_to(board, LCDSIM_S);
    lcdsim_advance_to(board, 0);
    ck_assert_uint_eq(lcdsim_now(board), LCDSIM_S);
    wait_for(LCDSIM_TIME_MAX);
    ck_assert_uint_eq(lcdsim_now(board), UINT64_C(8640000) * LCDSIM_S);
    i2c("S 70 04 00 P");
    ck_assert(lit(0, 0));
    assert_raised(LCDSIM_DIAG_API_MISUSE, "time has stopped");
}

TEST(a_read_of_no_bytes_leaves_the_bus_free)
{
    fit("pcf8553");
    ck_assert(lcdsim_i2c_read(board, 0x38, NULL, 0));
    ck_assert(!lcdsim_i2c_read(board, 0x39, NULL, 0));
    ck_assert_str_eq(i2c("S 70 P"), "A");
    assert_quiet();
}
