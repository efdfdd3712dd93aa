/* The other parts on the I2C wires. The clocks' values are from their data sheets' register maps.
 */
#include "model/inspect.h"
#include "test/model/fixture.h"

#include <stdio.h>

#define MINUTE (60 * LCDSIM_S)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)

static void fit_with(const char *chips, const char *device)
{
    lcdsim_error error = {""};

    fit(chips);
    ck_assert_msg(lcdsim_add_device(board, device, &error), "%s", error.message);
}

static const char *read_from(int address, int reg, int count)
{
    char line[64];

    (void)snprintf(line, sizeof line, "S %X %X Sr %X r%d P", address << 1, reg, address << 1 | 1,
                   count);
    ck_assert_str_eq(i2c(line), "AAA");
    return bytes_read();
}

TEST(regs_are_bytes_behind_a_pointer_that_steps_and_wraps)
{
    fit_with("pcf8553", "REGS @0x48, FE = 0x19aB, 00h=80");
    ck_assert_str_eq(read_from(0x48, 0xFE, 4), "19 AB 80 00");
    ck_assert_str_eq(i2c("S 90 03 11 22 P S 90 03 P S 91 r1 P S 91 r1 P"), "AAAAAAAA");
    ck_assert_str_eq(bytes_read(), "11 22");
    ck_assert_int_eq(lcdsim_device_register(board, 0x48, 4), 0x22);
    ck_assert_int_eq(lcdsim_diag_count(board), 0);
}

TEST(a_pointer_of_two_bytes_comes_high_byte_first)
{
    fit_with("pcf8553", "regs@50 1234=5A pointer=2");
    i2c("S A0 FF FF 01 02 P S A0 12 34 Sr A1 r2 P");
    ck_assert_str_eq(bytes_read(), "5A 00");
    ck_assert_int_eq(lcdsim_device_register(board, 0x50, 0xFFFF), 1);
    ck_assert_int_eq(lcdsim_device_register(board, 0x50, 0), 2);
}

TEST(without_a_pointer_every_read_starts_at_the_first_byte)
{
    fit_with("pcf8553", "regs@44 pointer=0 00=6680");
    ck_assert_str_eq(i2c("S 88 24 00 P S 89 r1 P S 89 r3 P"), "AAAAA");
    ck_assert_str_eq(bytes_read(), "66 66 80 00");
}

TEST(a_bad_device_names_the_cause_and_is_not_added)
{
    static const char *const cases[][2] = {
        {"ds3213", "the clocks are ds3231 (also for a DS1307) and pcf8563"},
        {"pcf8574@20", "write regs@ADDRESS"},
        {"regs@50 0100=12", "with pointer=2 they end at FFFFh"},
        {"regs", "needs an address"},
        {"ds3231@D0", "as an address byte it means @68"},
        {"regs@100", "not an address"},
        {"regs@4x", "not an address"},
        {"regs@48 pointer=3", "pointer=1|2|0"},
        {"regs@48 pointer=1 pointer=2", "given twice"},
        {"regs@48 time=2026-03-01", "not 'time'"},
        {"regs@48 00", "not '00'"},
        {"regs@48 00=198", "pairs of hex digits"},
        {"regs@48 00=19g0", "pairs of hex digits"},
        {"regs@48 FF=0102", "end at FFh"},
        {"pcf8563 10=00", "end at 0Fh"},
        {"ds3231 time=2026-02-29T00:00:00", "not a time"},
        {"ds3231 time=1999-12-31", "not a time"},
        {"ds3231 time=2100-01-01", "not a time"},
        {"ds3231 time=2026-13-01", "not a time"},
        {"ds3231 time=2026-03-01T24:00", "not a time"},
        {"ds3231 time=2026-03-01T12:60", "not a time"},
        {"ds3231 time=2026-03-01T12:00:60", "not a time"},
        {"ds3231 time=2026-03-01T12:00:00Z", "not a time"},
        {"ds3231 time=12:34:56", "not a time"},
    };
    fit("pcf8553");
    for (int i = 0; i < COUNT(cases); i++) {
        lcdsim_error error;
        ck_assert_msg(!lcdsim_add_device(board, cases[i][0], &error), "%s", cases[i][0]);
        ck_assert_msg(strstr(error.message, cases[i][1]), "%s", error.message);
    }
    ck_assert(!lcdsim_add_device(board, NULL, NULL));
    ck_assert_str_eq(i2c("S 90 P S D0 P"), "NN");
}

TEST(a_board_holds_twelve_devices_and_three_large_ones)
{
    fit("pcf8553");
    for (int i = 0; i < 4; i++) {
        ck_assert_int_eq(lcdsim_add_device(board, "regs@50 pointer=2", NULL), i < 3);
    }
    for (int i = 3; i <= 12; i++) {
        ck_assert_int_eq(lcdsim_add_device(board, i < 11 ? "regs@48" : "regs@49 FF=07", NULL),
                         i < 12);
    }
    ck_assert(!lcdsim_add_own_device(board, &(lcdsim_device){.address = 0x20}));
    ck_assert_str_eq(read_from(0x49, 0xFF, 1), "07");
    i2c("S 90 P");
    assert_raised("address-clash", "regs device at 48h");
}

TEST(a_clock_pin_that_is_switched_on_gets_a_note)
{
    static const char *const cases[][3] = {
        {"ds3231", "S D0 0E 1D P", "DS3231 at 68h: its INT/SQW pin"},
        {"ds3231", "S D0 0E 1E P", "INT/SQW"},
        {"ds3231", "S D0 0E 00 P", "INT/SQW"},
        {"ds3231", "S D0 0D 00 04 00 P", NULL},
        {"ds3231 0E=00", "S D0 P", NULL},
        {"pcf8563", "S A2 01 01 P", "its INT pin"},
        {"pcf8563", "S A2 01 02 P", "its INT pin"},
        {"pcf8563", "S A2 0D 83 P", "its CLKOUT pin"},
        {"pcf8563", "S A2 00 00 1C P S A2 0D 80 83 P S A2 0D 03 P", NULL},
        {"pcf8563 01=03 0D=83", "S A2 P", NULL},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        fit_with("pcf8553", cases[i][0]);
        i2c(cases[i][1]);
        assert_raised_if(cases[i][2], "not-modelled", cases[i][2] ? cases[i][2] : "");
        assert_quiet();
    }
}

TEST(clocks_that_were_never_set_say_so)
{
    fit_with("pcf8553", "ds3231");
    lcdsim_add_device(board, "pcf8563", NULL);
    ck_assert_str_eq(read_from(0x68, 0, 20),
                     "00 00 00 01 01 01 00 00 00 00 00 00 00 00 1C 88 00 19 00 00");
    ck_assert_str_eq(read_from(0x51, 0, 17), "08 00 80 00 00 01 06 01 00 80 80 80 80 80 03 00 08");
}

TEST(the_calendar_carries_into_every_field)
{
    static const struct {
        const char *time;
        lcdsim_time wait_ps;
        const char *ds3231, *pcf8563;
    } cases[] = {
        {"2026-03-01T12:34:56", 0, "56 34 12 07 01 03 26", "56 34 12 01 00 03 26"}, /* A Sunday. */
        {"2026-03-01T23:59:59", LCDSIM_S, "00 00 00 01 02 03 26", "00 00 00 02 01 03 26"},
        {"2026-02-28T23:59", MINUTE, "00 00 00 07 01 03 26", "00 00 00 01 00 03 26"},
        {"2028-02-28", DAY, "00 00 00 02 29 02 28", "00 00 00 29 02 02 28"},
        {"2099-12-31T23:59:59", LCDSIM_S, "00 00 00 05 01 81 00", "00 00 00 01 05 81 00"},
        {"2026-01-01T00:00:09", 99 * DAY + 61 * LCDSIM_S, "10 01 00 05 10 04 26",
         "10 01 00 10 05 04 26"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        char device[64];
        (void)snprintf(device, sizeof device, "ds3231 time=%s", cases[i].time);
        fit_with("pcf8553", device);
        (void)snprintf(device, sizeof device, "pcf8563 time=%s", cases[i].time);
        lcdsim_add_device(board, device, NULL);
        wait_for(cases[i].wait_ps);
        ck_assert_str_eq(read_from(0x68, 0, 7), cases[i].ds3231);
        ck_assert_str_eq(read_from(0x51, 2, 7), cases[i].pcf8563);
        ck_assert_int_eq(lcdsim_device_register(board, 0x68, 0x0F), 0x08);
    }
}

TEST(twelve_hours_go_from_11_pm_to_12_am_and_then_to_1)
{
    static const char *const hours[] = {"52 02", "41 02", "51 02", "72 02", "61 02"};
    static const lcdsim_time waits[] = {1, 1, 10, 1, 1};

    fit_with("pcf8553", "ds3231 02=71");
    for (int i = 0; i < COUNT(hours); i++) {
        wait_for(waits[i] * HOUR);
        ck_assert_str_eq(read_from(0x68, 2, 2), hours[i]);
    }
}

TEST(a_read_has_the_time_of_its_start_until_the_pointer_wraps)
{
    fit_with("pcf8553", "ds3231 time=2026-03-01T12:59:59");
    i2c("S D0 00 Sr D1");
    ck_assert_uint_eq(lcdsim_i2c_receive(board, true), 0x59);
    wait_for(LCDSIM_S);
    ck_assert_int_eq(lcdsim_device_register(board, 0x68, 2), 0x13);
    i2c("r21 P");
    ck_assert_str_eq(bytes_read(),
                     "59 12 07 01 03 26 00 00 00 00 00 00 00 1C 08 00 19 00 00 00 13");
}

TEST(writing_a_ds3231s_seconds_starts_a_new_second)
{
    fit_with("pcf8553", "ds3231");
    wait_for(600 * LCDSIM_MS);
    i2c("S D0 00 30 P");
    wait_for(999 * LCDSIM_MS);
    ck_assert_str_eq(read_from(0x68, 0, 1), "30");
    wait_for(LCDSIM_MS);
    ck_assert_str_eq(read_from(0x68, 0, 1), "31");
}

TEST(only_the_outside_can_set_a_flag_or_the_temperature)
{
    fit_with("pcf8553", "ds3231");
    i2c("S D0 0E FF 7F 05 FF FF FF P");
    ck_assert_str_eq(read_from(0x68, 0x0E, 6), "DF 08 05 19 00 7F");
    ck_assert(lcdsim_set_device_register(board, 0x68, 0x11, 0xF6));
    ck_assert_str_eq(read_from(0x68, 0x11, 1), "F6");
    ck_assert(!lcdsim_set_device_register(board, 0x68, 0x13, 0) &&
              !lcdsim_set_device_register(board, 0x69, 0, 0));
    ck_assert_int_eq(lcdsim_device_register(board, 0x68, -1), -1);
}

/* From Sunday, 2026-03-01, 12:00:00. */
TEST(an_alarm_sets_its_flag_at_its_second_and_not_before)
{
    static const struct {
        const char *clock, *alarm;
        lcdsim_time after_ps;
        int flag;
    } cases[] = {
        {"ds3231", "07=80808080", LCDSIM_S, 1},
        {"ds3231", "07=30808080", 30 * LCDSIM_S, 1},
        {"ds3231", "07=05301380", 90 * MINUTE + 5 * LCDSIM_S, 1},
        {"ds3231", "07=00001203", 2 * DAY, 1},
        {"ds3231", "07=00001243", 3 * DAY, 1},
        {"ds3231", "0B=808080", MINUTE, 2},
        {"ds3231", "0B=150780", 19 * HOUR + 15 * MINUTE, 2},
        {"pcf8563", "09=15", 15 * MINUTE, 8},
        {"pcf8563", "0A=12", DAY, 8},
        {"pcf8563", "0C=02", 36 * HOUR, 8},
        {"pcf8563", "09=300703", 43 * HOUR + 30 * MINUTE, 8},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        char device[64];
        uint8_t address = cases[i].flag == 8 ? 0x51 : 0x68;
        uint8_t reg = cases[i].flag == 8 ? 0x01 : 0x0F;
        (void)snprintf(device, sizeof device, "%s time=2026-03-01T12:00 %s", cases[i].clock,
                       cases[i].alarm);
        fit_with("pcf8553", device);
        wait_for(cases[i].after_ps - 1);
        ck_assert_msg(!(lcdsim_device_register(board, address, reg) & cases[i].flag), "%s", device);
        wait_for(1);
        ck_assert_msg(lcdsim_device_register(board, address, reg) & cases[i].flag, "%s", device);
        for (int keep = 1; keep >= 0; keep--) {
            lcdsim_i2c_write(board, address, (uint8_t[]){reg, (uint8_t)(keep * cases[i].flag)}, 2);
            ck_assert_int_eq(lcdsim_device_register(board, address, reg) & cases[i].flag,
                             keep * cases[i].flag);
        }
    }
}

/* PCF8563 rev. 11, 8.10. */
TEST(stop_holds_a_pcf8563_and_its_first_second_is_short)
{
    fit_with("pcf8553", "pcf8563");
    i2c("S A2 00 20 0C 10 P");
    wait_for(MINUTE);
    i2c("S A2 00 00 P");
    wait_for(507 * LCDSIM_MS);
    ck_assert_str_eq(read_from(0x51, 1, 2), "00 10");
    wait_for(LCDSIM_MS);
    ck_assert_str_eq(read_from(0x51, 1, 2), "00 11");
}

/* 8.8: five steps of 1 Hz. */
TEST(the_countdown_sets_tf_and_starts_again)
{
    fit_with("pcf8553", "pcf8563 0F=05");
    wait_for(HOUR);
    i2c("S A2 0E 82 P");
    wait_for(4 * LCDSIM_S);
    ck_assert_str_eq(read_from(0x51, 0x0F, 3), "01 08 00");
    wait_for(LCDSIM_S);
    ck_assert_str_eq(read_from(0x51, 0x0F, 3), "05 08 04");
    wait_for(12 * LCDSIM_S);
    ck_assert_str_eq(read_from(0x51, 0x0F, 1), "03");
}

TEST(a_snapshot_holds_the_built_in_devices)
{
    fit_with("pcf8553", "ds3231");
    lcdsim_add_device(board, "regs@48 00=01", NULL);
    lcdsim_board *snapshot = lcdsim_snapshot(board);
    i2c("S 90 00 02 P");
    wait_for(5 * LCDSIM_S);
    ck_assert_int_eq(lcdsim_device_register(snapshot, 0x48, 0), 1);
    ck_assert(lcdsim_restore(board, snapshot));
    lcdsim_destroy(snapshot);
    ck_assert_str_eq(read_from(0x48, 0, 1), "01");
    ck_assert_str_eq(read_from(0x68, 0, 1), "00");
}

static char calls[64];

static void note(const char *call)
{
    (void)snprintf(calls + strlen(calls), sizeof calls - strlen(calls), "%s", call);
}

static bool on_start(void *user, bool read)
{
    note(read ? "R" : "W");
    return *(bool *)user;
}

static bool on_write(void *user, uint8_t byte)
{
    (void)user;
    note("w");
    return byte != 0xFF;
}

static uint8_t on_read(void *user)
{
    (void)user;
    note("r");
    return 0x42;
}

static void on_stop(void *user)
{
    (void)user;
    note(".");
}

TEST(a_device_of_the_users_own_hears_each_step_once)
{
    bool ready = true;

    calls[0] = '\0';
    fit("pcf8553");
    ck_assert(!lcdsim_add_own_device(board, &(lcdsim_device){.address = 0x80}));
    lcdsim_add_own_device(board,
                          &(lcdsim_device){0x40, &ready, on_start, on_write, on_read, on_stop});
    lcdsim_add_own_device(board, &(lcdsim_device){.address = 0x41});
    ck_assert_str_eq(i2c("S 80 01"), "AA");
    lcdsim_i2c_start(board);
    lcdsim_i2c_send(board, 0x81);
    assert_quiet(); /* Looking ahead, with an edge in the filter, calls nobody. */
    lcdsim_present_faults(board, &(struct lcdsim_fault){0}, 1);
    ck_assert_str_eq(calls, "WwR");
    ck_assert_str_eq(i2c("r2 P S 82 00 Sr 83 r1 P"), "AAA");
    ck_assert_str_eq(bytes_read(), "42 42 FF");
    ck_assert_str_eq(i2c("S 80 FF P"), "AN");
    ready = false;
    ck_assert_str_eq(i2c("S 80 P S 70 P"), "NA");
    ck_assert_str_eq(calls, "WwRrr.Ww.W");
    ck_assert_int_eq(lcdsim_diag_count(board), 0);
}

TEST(beside_an_spi_chip_the_devices_have_a_clock_wire_of_their_own)
{
    fit("pcf8553 bus=spi");
    ck_assert(!lcdsim_has_pin(board, LCDSIM_SCL2) && !lcdsim_has_pin(board, LCDSIM_SDA));
    lcdsim_add_device(board, "regs@48 00=A55A", NULL);
    ck_assert(lcdsim_has_pin(board, LCDSIM_SCL2) && lcdsim_has_pin(board, LCDSIM_SDA));
    lcdsim_spi_select(board, true);
    lcdsim_spi_send(board, 0x04);
    i2c("S 91"); /* Both transfers at once. */
    lcdsim_spi_send(board, lcdsim_i2c_receive(board, true));
    lcdsim_spi_send(board, lcdsim_i2c_receive(board, false));
    ck_assert(!lcdsim_sense(board, LCDSIM_SCL2));
    i2c("P");
    lcdsim_spi_select(board, false);
    ck_assert_int_eq(lcdsim_register(board, 0, 4) << 8 | lcdsim_register(board, 0, 5), 0xA55A);
    ck_assert(lcdsim_sense(board, LCDSIM_SCL2) && !lcdsim_sense(board, LCDSIM_SCL));
    assert_quiet();
    i2c("S 70 P");
    assert_raised("no-device", "not on these wires: it has the key bus=spi");
}

TEST(a_devices_transfer_is_not_held_to_the_chips_times)
{
    fit_with("pcf8553", "regs@48");
    lcdsim_i2c_set_rate(board, 1000000);
    i2c("S 90 00 01 P");
    assert_quiet();
    lcdsim_finish(board);
    assert_raised("no-traffic", "Only the other parts");
}

TEST(a_missing_part_gets_the_device_to_add)
{
    static const char *const cases[][2] = {{"S D0 P", "--device ds3231@68"},
                                           {"S A2 P", "--device pcf8563@51"},
                                           {"S A0 P", "--device regs@50 (with pointer=2"},
                                           {"S 90 P", "--device regs@48"}};
    for (int i = 0; i < COUNT(cases); i++) {
        fit("pcf8553");
        i2c(cases[i][0]);
        assert_raised("no-device", cases[i][1]);
    }
}
