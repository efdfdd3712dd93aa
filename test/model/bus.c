/* The bus targets at their pins: framing, the spike filter, and every time of the tables. */
#include "model/inject.h"
#include "model/inspect.h"
#include "test/model/fixture.h"

#include <stdio.h>

#define NS LCDSIM_NS

static void edge(lcdsim_time after_ps, lcdsim_pin which, bool high)
{
    wait_for(after_ps);
    pin(which, high);
}

/* PCF8553 rev. 3, Table 20; the other two sheets print the same. */
enum { PERIOD, LOW, HIGH, SU_DAT, BUF, HD_STA, SU_STA, SU_STO, I2C_TIMES };
static const struct limit {
    const char *name;
    lcdsim_time min_ps;
} i2c_limits[] = {{"fSCL", 2500 * NS},   {"tLOW", 1300 * NS},  {"tHIGH", 600 * NS},
                  {"tSU;DAT", 100 * NS}, {"tBUF", 1300 * NS},  {"tHD;STA", 600 * NS},
                  {"tSU;STA", 600 * NS}, {"tSU;STO", 600 * NS}};

static const lcdsim_time easy_i2c[I2C_TIMES] = {0,         2000 * NS, 2000 * NS, 500 * NS,
                                                2000 * NS, 2000 * NS, 2000 * NS, 2000 * NS};

static void i2c_bit(const lcdsim_time *t, bool bit)
{
    edge(t[LOW] - t[SU_DAT], LCDSIM_SDA, bit);
    edge(t[SU_DAT], LCDSIM_SCL, 1);
}

/* S address Sr address P, twice, with each time as given. */
static void timed_i2c(const lcdsim_time *t, int address)
{
    for (int part = 0; part < 4; part++) {
        edge(part % 2 ? t[SU_STA] : t[BUF], LCDSIM_SDA, 0);
        edge(t[HD_STA], LCDSIM_SCL, 0);
        for (int bit = 8; bit >= 0; bit--) {
            i2c_bit(t, (address << 2 | 1) >> bit & 1);
            ck_assert(bit > 0 || !lcdsim_sense(board, LCDSIM_SDA));
            edge(t[HIGH], LCDSIM_SCL, 0);
        }
        i2c_bit(t, part % 2 == 0);
        if (part % 2) {
            edge(t[SU_STO], LCDSIM_SDA, 1);
        }
    }
    wait_for(LCDSIM_US);
}

static void assert_only_broken(const char *name, bool broken)
{
    ck_assert_int_eq(lcdsim_diag_count(board), broken);
    if (broken) {
        assert_raised("bus-timing", name);
    }
}

TEST_EACH(each_i2c_time_passes_at_its_limit_and_fails_1_ps_below, 3 * 2 * I2C_TIMES)
{
    static const char *const chips[] = {"pcf8553", "pcf85162", "pcf8558"};
    static const char *const sheets[] = {"PCF8553 rev. 5, Table 19", "PCF85162 rev. 5",
                                         "PCF8558 of"};
    int which = _i % I2C_TIMES;
    bool broken = _i / I2C_TIMES % 2;
    int chip = _i / I2C_TIMES / 2;
    lcdsim_time t[I2C_TIMES];
    memcpy(t, easy_i2c, sizeof t);

    t[which] = i2c_limits[which].min_ps - broken;
    if (which == PERIOD) {
        t[HIGH] = 1000 * NS;
        t[LOW] = t[PERIOD] - t[HIGH];
    }
    fit(chips[chip]);
    timed_i2c(t, lcdsim_chip(board, 0).address);
    assert_only_broken(i2c_limits[which].name, broken);
    ck_assert(!broken || strstr(message_of("bus-timing"), sheets[chip]));
}

/* PCF8576 of 2001-10-02, section 11. Its siblings are assumed to have the same. */
TEST_EACH(the_100_khz_chips_have_limits_of_their_own, 3 * 2 * I2C_TIMES)
{
    static const char *const chips[] = {"pcf8576", "pcf8576c", "pcf8566"};
    static const lcdsim_time limits_ns[] = {10000, 4700, 4000, 250, 4700, 4000, 4700, 4000};
    int which = _i % I2C_TIMES;
    bool broken = _i / I2C_TIMES % 2;
    lcdsim_time t[I2C_TIMES];

    for (int i = 0; i < I2C_TIMES; i++) {
        t[i] = i == which ? limits_ns[i] * NS - broken : 4 * easy_i2c[i];
    }
    if (which == PERIOD) {
        t[HIGH] = 4500 * NS;
        t[LOW] = t[PERIOD] - t[HIGH];
    }
    fit(chips[_i / I2C_TIMES / 2]);
    timed_i2c(t, lcdsim_chip(board, 0).address);
    assert_only_broken(i2c_limits[which].name, broken);
}

/* Table 21. */
enum { SU = HIGH + 1, HOLD, SU_CE, H_CE, REC_CE, DIS, SPI_TIMES };
static const struct limit spi_limits[] = {
    {"fSCL", 200 * NS},    {"tLOW", 150 * NS},      {"tHIGH", 80 * NS},
    {"tsu (", 5 * NS},     {"th (", 50 * NS},       {"tsu(CE_N)", 30 * NS},
    {"th(CE_N)", 10 * NS}, {"trec(CE_N)", 70 * NS}, {"tdis(SDIO)", 50 * NS}};

static const lcdsim_time easy_spi[SPI_TIMES] = {0,       200 * NS, 200 * NS, 20 * NS, 60 * NS,
                                                99 * NS, 99 * NS,  99 * NS,  60 * NS};

/* Reads register 05h twice. SDIO leaves each bit after the hold time, and SCL rests low. */
static void timed_spi(const lcdsim_time *t)
{
    for (int frame = 0; frame < 2; frame++) {
        edge(t[DIS], LCDSIM_SDIO, 1);
        edge(0, LCDSIM_SCL, 0);
        edge(t[REC_CE] - t[DIS], LCDSIM_CE, 0);
        edge(t[SU_CE], LCDSIM_SCL, 1);
        for (int bit = 6; bit >= 0; bit--) {
            edge(t[HOLD], LCDSIM_SDIO, !(0x85 >> bit & 1));
            edge(t[HIGH] - t[HOLD], LCDSIM_SCL, 0);
            edge(t[LOW] - t[SU], LCDSIM_SDIO, 0x85 >> bit & 1);
            edge(t[SU], LCDSIM_SCL, 1);
        }
        wait_for(t[HOLD]);
        lcdsim_drive(board, LCDSIM_SDIO, LCDSIM_Z);
        for (int bit = 7; bit >= 0; bit--) {
            ck_assert(bit < 7 || lcdsim_output(board, 0, LCDSIM_SDIO) == LCDSIM_Z);
            edge(t[HIGH] - (bit == 7 ? t[HOLD] : 0), LCDSIM_SCL, 0);
            ck_assert_int_eq(lcdsim_output(board, 0, LCDSIM_SDIO), 0x6D >> bit & 1);
            edge(t[LOW], LCDSIM_SCL, 1);
        }
        edge(t[HIGH], LCDSIM_SCL, 0);
        edge(t[H_CE], LCDSIM_CE, 1); /* Rev. 5, Figure 27: from the last falling edge. */
        ck_assert_int_eq(lcdsim_wire_level(board, LCDSIM_SDIO), LCDSIM_Z);
    }
}

TEST_EACH(each_spi_time_passes_at_its_limit_and_fails_1_ps_below, 2 * SPI_TIMES)
{
    int which = _i % SPI_TIMES;
    bool broken = _i / SPI_TIMES;
    lcdsim_time t[SPI_TIMES];
    memcpy(t, easy_spi, sizeof t);

    t[which] = spi_limits[which].min_ps - broken;
    if (which == PERIOD) {
        t[HIGH] = t[PERIOD] - 120 * NS;
        t[LOW] = 120 * NS; /* Under tLOW: no clock of 5 MHz keeps every limit. */
    }
    fit("pcf8553 bus=spi");
    spi("05 6D");
    timed_spi(t);
    assert_only_broken(which == PERIOD && !broken ? "tLOW" : spi_limits[which].name,
                       broken || which == PERIOD);
}

TEST(each_time_of_each_bus_is_a_cause_of_its_own)
{
    fit("pcf8553 bus=spi; pcf8553");
    spi("05 6D");
    for (int which = LOW; which < SPI_TIMES; which++) {
        lcdsim_time t[SPI_TIMES];
        memcpy(t, easy_spi, sizeof t);
        t[which] = spi_limits[which].min_ps - 1;
        timed_spi(t);
    }
    edge(LCDSIM_US, LCDSIM_SCL, 1);
    for (int which = LOW; which < I2C_TIMES; which++) {
        lcdsim_time t[I2C_TIMES];
        memcpy(t, easy_i2c, sizeof t);
        t[which] = i2c_limits[which].min_ps - 1;
        timed_i2c(t, 0x38);
    }
    ck_assert_int_eq(lcdsim_warnings(board), SPI_TIMES - LOW + I2C_TIMES - LOW);
}

TEST(a_clock_that_is_too_fast_is_one_warning_and_still_works)
{
    fit("pcf8553 bus=spi");
    lcdsim_spi_set_rate(board, 12000000);
    spi("04 A5 5A");
    spi("84 r2");
    ck_assert_str_eq(bytes_read(), "A5 5A");
    assert_only_broken("fSCL is 12 MHz, above the limit of 5 MHz", true);
    assert_raised("bus-timing", "tLOW, tHIGH, th");
}

TEST_EACH(the_wrong_spi_mode_is_named, 4)
{
    bool samples_on_rising_edge = _i == 0 || _i == 3;

    fit("pcf8553 bus=spi");
    ck_assert(lcdsim_spi_set_mode(board, _i));
    spi("04 A5");
    ck_assert_int_eq(strstr(message_of("bus-timing"), "SPI mode 0") == NULL,
                     samples_on_rising_edge);
    ck_assert_int_eq(lcdsim_register(board, 0, 4) == 0xA5 && !lcdsim_warnings(board),
                     samples_on_rising_edge);
}

TEST(a_sample_period_excuses_only_its_own_length)
{
    for (lcdsim_time slack_ns = 499; slack_ns <= 500; slack_ns++) {
        fit("pcf8553");
        lcdsim_set_timing_slack(board, slack_ns * NS);
        lcdsim_i2c_set_rate(board, 500000);
        i2c("S 70 P");
        assert_only_broken("fSCL is 500 kHz", slack_ns < 500);
    }
}

TEST(each_type_on_a_bus_cites_its_own_sheet_once)
{
    fit("pcf8553; pcf8553 a=1; pcf8558");
    lcdsim_i2c_set_rate(board, 1000000);
    i2c("S 70 P");
    ck_assert_int_eq(lcdsim_diag_count(board), 2);
    ck_assert_ptr_nonnull(strstr(lcdsim_diag_at(board, 1).message, "chip 2 (PCF8558)"));
}

static void clock_bits(unsigned bits, int count)
{
    while (count-- > 0) {
        edge(LCDSIM_US, LCDSIM_SDA, bits >> count & 1);
        edge(LCDSIM_US, LCDSIM_SCL, 1);
        edge(2 * LCDSIM_US, LCDSIM_SCL, 0);
    }
}

TEST(another_devices_transfer_is_passed_over)
{
    fit("pcf8553");
    i2c("S");
    for (int bit = 0; bit < 9 + 3; bit++) { /* Address 00h, acknowledged; far too fast. */
        edge(200 * NS, LCDSIM_SCL, 1);
        edge(200 * NS, LCDSIM_SCL, 0);
    }
    i2c("P");
    ck_assert_int_eq(lcdsim_diag_count(board), 0);
}

TEST_EACH(a_pulse_of_50_ns_is_not_seen, 4)
{
    bool seen = _i % 2;
    bool on_sda = _i / 2;

    fit("pcf8553");
    i2c("S 70 04");
    clock_bits(0xF, 4);
    edge(2 * LCDSIM_US, LCDSIM_SCL, 1);
    if (on_sda) { /* A START and a STOP, if it is seen. */
        edge(LCDSIM_US, LCDSIM_SDA, 0);
        edge(50 * NS + seen, LCDSIM_SDA, 1);
    } else { /* One more clock. */
        edge(LCDSIM_US, LCDSIM_SCL, 0);
        edge(50 * NS + seen, LCDSIM_SCL, 1);
    }
    edge(LCDSIM_US, LCDSIM_SCL, 0);
    clock_bits(0x1, 4);
    i2c("P");
    ck_assert_int_eq(lcdsim_register(board, 0, 4), !seen ? 0xF8 : on_sda ? 0x00 : 0xFC);
}

TEST(a_spike_on_one_line_does_not_take_the_other_lines_edge_with_it)
{
    for (int spike_first = 0; spike_first < 2; spike_first++) {
        fit("pcf8553");
        edge(LCDSIM_US, spike_first ? LCDSIM_SCL : LCDSIM_SDA, 0);
        edge(10 * NS, spike_first ? LCDSIM_SDA : LCDSIM_SCL, 0);
        edge(10 * NS, LCDSIM_SCL, 1); /* What is left is a START. */
        wait_for(LCDSIM_US);
        ck_assert_str_eq(i2c("70 P"), "A");
    }
}

TEST_EACH(start_and_stop_end_a_byte_anywhere, 16)
{
    int bits = _i % 8;

    fit("pcf8553");
    i2c("S 70 04");
    clock_bits(0xFF, bits);
    i2c(_i / 8 ? "Sr 70 05 11 P" : "P S 70 05 11 P");
    ck_assert_int_eq(lcdsim_register(board, 0, 4), 0);
    ck_assert_int_eq(lcdsim_register(board, 0, 5), 0x11);
    ck_assert_uint_eq(lcdsim_raised(board, "partial-byte"), bits > 0);
    ck_assert_int_eq(lcdsim_warnings(board), bits > 0);
}

TEST_EACH(ce_ends_a_byte_anywhere, 9)
{
    char words[32];

    fit("pcf8553 bus=spi");
    lcdsim_spi_select(board, true);
    lcdsim_spi_send(board, 0x04);
    edge(LCDSIM_US, LCDSIM_SDIO, 1);
    for (int bit = 0; bit < _i; bit++) {
        edge(LCDSIM_US, LCDSIM_SCL, 1);
        edge(LCDSIM_US, LCDSIM_SCL, 0);
    }
    lcdsim_spi_select(board, false);
    ck_assert_int_eq(lcdsim_register(board, 0, 4), _i == 8 ? 0xFF : 0);
    (void)snprintf(words, sizeof words, "after %d of", _i);
    ck_assert_int_eq(strstr(message_of("partial-byte"), words) != NULL, _i % 8 != 0);
    ck_assert_int_eq(lcdsim_warnings(board), _i % 8 != 0);
}

TEST(sda_is_the_and_of_all_who_drive_it)
{
    fit("pcf8553 pore=0 fill=ones; pcf8553");
    i2c("S 70 04 Sr 71");
    wait_for(LCDSIM_US);
    ck_assert_int_eq(lcdsim_output(board, 0, LCDSIM_SDA), LCDSIM_Z);
    ck_assert_int_eq(lcdsim_output(board, 1, LCDSIM_SDA), LCDSIM_LOW);
    pin(LCDSIM_SDA, 1);
    ck_assert(!lcdsim_sense(board, LCDSIM_SDA));
    i2c("r1");
    ck_assert_str_eq(bytes_read(), "00");
    wait_for(LCDSIM_US);
    ck_assert(lcdsim_sense(board, LCDSIM_SDA)); /* It lets go after the NACK. */
}

TEST(a_chip_that_loses_power_lets_go_of_sda)
{
    fit("pcf8553");
    i2c("S 71");
    wait_for(LCDSIM_US);
    ck_assert(!lcdsim_sense(board, LCDSIM_SDA));
    lcdsim_set_power(board, false);
    ck_assert(lcdsim_sense(board, LCDSIM_SDA));
}

TEST(driving_sdio_into_a_read_is_contention_unless_through_a_resistor)
{
    fit("pcf8553 bus=spi");
    spi("04 E0");
    lcdsim_spi_select(board, true);
    lcdsim_spi_exchange(board, 0x84);
    ck_assert_uint_eq(lcdsim_spi_exchange(board, 0x0F), 0xE0);
    lcdsim_spi_select(board, false);
    assert_quiet();
    spi("84 00");
    assert_raised("contention", "so does the controller");
    fit("pcf8553 bus=spi; pcf8553 bus=spi");
    spi("84 r1");
    assert_raised("contention", "another chip");
}

TEST(i2c_and_spi_chips_can_share_scl)
{
    uint8_t byte = 0;

    fit("pcf8553 bus=spi; pcf8553");
    spi("04 11");
    i2c("S 70 04 22 P");
    lcdsim_spi_transfer(board, (uint8_t[]){0x84}, 1, &byte, 1);
    ck_assert_uint_eq(byte, 0x11);
    ck_assert_int_eq(lcdsim_register(board, 1, 4), 0x22);
    assert_quiet();
}
