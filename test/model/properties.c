/* Seeded property tests. Each loop index is a seed, so a failure names the way to repeat it. */
#include "model/board/board.h"
#include "model/inject.h"
#include "model/inspect.h"
#include "test/model/fixture.h"

#include <math.h>
#include <stdlib.h>

static const char *const boards[] = {
    "pcf8553 pore=0 fill=random",
    "pcf8553 bus=spi rev=3",
    "pcf85162 fill=random",
    "pcf85162 osc=ext",
    "pcf8576d; pcf8576d a=1 osc=ext; pcf85162 sa0=1 osc=ext",
    "pcf8576d; pcf8576d sa0=1 osc=ext sync=0 fill=ones",
    "pcf8558 fill=random",
    "pcf8576 corner=slow; pcf8566 osc=ext",
    "pcf8558 osc=ext; pcf8553 a=2; pcf85162 osc=ext",
    "pcf85162; pcf85162 sa0=1; pcf85162 sa0=1 a=1 osc=ext coms=own",
};

static uint32_t seed;

static void pin_noise(int events)
{
    static const lcdsim_pin pins[] = {LCDSIM_SCL, LCDSIM_SCL, LCDSIM_SCL,  LCDSIM_SCL,
                                      LCDSIM_SDA, LCDSIM_SDA, LCDSIM_SDIO, LCDSIM_CE,
                                      LCDSIM_RST, LCDSIM_CLK, LCDSIM_SYNC};

    for (int i = 0; i < events; i++) {
        if (random_below(&seed, 100) == 0) { /* So that noise reaches the registers too. */
            lcdsim_i2c_start(board);
            lcdsim_i2c_send(board, (uint8_t)(0x70 + random_below(&seed, 10)));
        }
        lcdsim_drive(board, pins[random_below(&seed, random_below(&seed, 20) ? 7 : COUNT(pins))],
                     (lcdsim_level)random_below(&seed, 5));
        wait_for(random_below(&seed, 1U << random_below(&seed, 28)));
    }
}

static void random_picture(int chip, bool *on)
{
    for (int i = 0; i < LCDSIM_MAX_COMS * LCDSIM_MAX_SEGS; i++) {
        on[i] = random_below(&seed, 2);
    }
    lcdsim_send_picture(board, chip, on);
}

static void random_setup(int chip, bool steady)
{
    const struct lcdsim_type *type = lcdsim_type_of(board, chip);
    uint32_t rates = 1;

    while (type->frame_hz[rates] > 0) {
        rates++;
    }
    struct lcdsim_setup setup = {
        .on = steady || random_below(&seed, 8),
        .frame_inversion = random_below(&seed, 2),
        .external_clock = !steady && random_below(&seed, 3) == 0,
        .mode = type->dot_matrix ? 0 : (int)random_below(&seed, 7),
        .frame_rate = rates > 1 ? (int)random_below(&seed, rates) : 0,
        .blink = !steady && type->blink_hz[0] > 0 ? (int)random_below(&seed, 4) : 0,
    };
    lcdsim_send_setup(board, chip, &setup);
}

TEST_EACH(any_noise_and_then_a_reset_leaves_a_working_chip, 60)
{
    static const char *const chips[] = {"pcf8553 rev=3", "pcf8553 bus=spi", "pcf8553 pore=0",
                                        "pcf85162", "pcf8558"};
    static bool on[LCDSIM_MAX_COMS * LCDSIM_MAX_SEGS];

    seed = (uint32_t)_i;
    fit(chips[_i % COUNT(chips)]);
    pin_noise(3000);
    for (int which = 0; which < LCDSIM_PIN_COUNT; which++) {
        lcdsim_drive(board, (lcdsim_pin)which, LCDSIM_Z);
    }
    if (lcdsim_has_pin(board, LCDSIM_RST)) {
        (void)lcdsim_i2c_receive(board, false); /* Rev. 5 needs the bus freed: nine clocks. */
        pin(LCDSIM_RST, 0);
        wait_for(10 * LCDSIM_US);
        pin(LCDSIM_RST, 1);
    } else {
        lcdsim_set_power(board, false);
        lcdsim_set_power(board, true);
    }
    wait_for(LCDSIM_MS);
    random_picture(0, on);
    lcdsim_send_setup(board, 0, &(struct lcdsim_setup){.on = true});
    lcdsim_settle(board);
    lcdsim_chip_info chip = lcdsim_chip(board, 0);
    for (int i = 0; i < chip.coms * chip.segs; i++) {
        ck_assert_int_eq(lcdsim_element_at(board, i / chip.segs, i % chip.segs).lit, on[i]);
    }
}

/* Integrates from the pins by itself, from any moment, and holds the glass against the result. */
TEST_EACH(any_whole_period_is_free_of_dc_and_has_the_rms_of_the_glass, 60)
{
    static bool on[LCDSIM_MAX_COMS * LCDSIM_MAX_SEGS];

    seed = (uint32_t)_i;
    fit(lcdsim_type_at(_i % type_count())->name);
    random_setup(0, true);
    random_picture(0, on);
    lcdsim_settle(board);
    wait_for((lcdsim_time)random_below(&seed, 1000000) * 77777);

    lcdsim_chip_info chip = lcdsim_chip(board, 0);
    int com = (int)random_below(&seed, (uint32_t)chip.coms);
    int seg = (int)random_below(&seed, (uint32_t)chip.segs);
    double period_ps = (lcdsim_scan(board, 0).frame_inversion ? 2e12 : 1e12) / chip.frame_hz;
    lcdsim_time end_ps = lcdsim_now(board) + (lcdsim_time)period_ps;
    double sum = 0;
    double squares = 0;
    while (lcdsim_now(board) < end_ps) {
        double across = lcdsim_seg_volts(board, 0, seg) - lcdsim_com_volts(board, 0, com);
        lcdsim_time step_ps = earlier(lcdsim_next_event(board), end_ps) - lcdsim_now(board);
        sum += across * (double)step_ps;
        squares += across * across * (double)step_ps;
        wait_for(step_ps);
    }
    ck_assert_double_eq_tol(sum / period_ps, 0, 1e-7);
    ck_assert_double_eq_tol(sqrt(squares / period_ps), lcdsim_element_at(board, com, seg).vrms,
                            1e-7);
}

/* Every byte of the two: counters, integrals and diagnostics. */
static void assert_same_state(lcdsim_board *other)
{
    size_t size = board_size(lcdsim_chip_count(board));
    unsigned char *first = malloc(size);
    lcdsim_board *place = lcdsim_snapshot(board); /* One address, so that inner pointers agree. */

    memcpy(first, place, size);
    lcdsim_restore(place, other);
    size_t same = 0;
    while (same < size && first[same] == ((unsigned char *)place)[same]) {
        same++;
    }
    free(first);
    lcdsim_destroy(place);
    ck_assert_uint_eq(same, size);
}

static void random_change(void)
{
    static bool on[LCDSIM_MAX_COMS * LCDSIM_MAX_SEGS];
    int chip = (int)random_below(&seed, (uint32_t)lcdsim_chip_count(board));

    switch (random_below(&seed, 9)) {
    case 0:
        lcdsim_set_vlcd(board, 2000 + random_below(&seed, 4000));
        break;
    case 1:
        lcdsim_slip(board, chip, random_below(&seed, 30));
        break;
    case 2:
        lcdsim_set_clock(board, random_below(&seed, 4) ? random_below(&seed, 3000000) / 1e3 : 0);
        break;
    case 3:
        (void)lcdsim_i2c_write(board, 0x38, (uint8_t[]){(uint8_t)(0x74 + random_below(&seed, 8))},
                               1);
        break;
    case 4:
        random_picture(chip, on);
        break;
    case 5:
        pin(LCDSIM_SYNC, random_below(&seed, 2));
        break;
    default:
        random_setup(chip, false);
    }
}

static void assert_long_advance_equals_steps(lcdsim_time duration_ps)
{
    lcdsim_board *stepped = lcdsim_snapshot(board);

    wait_for(duration_ps);
    while (lcdsim_now(stepped) < lcdsim_now(board)) {
        lcdsim_advance_to(stepped, earlier(lcdsim_next_event(stepped), lcdsim_now(board)));
    }
    assert_same_state(stepped);
    lcdsim_destroy(stepped);
}

TEST_EACH(one_long_advance_equals_many_single_clock_steps, 8 * COUNT(boards))
{
    seed = (uint32_t)_i;
    fit(boards[_i % COUNT(boards)]);
    lcdsim_set_load(board, 4700);
    const char *osc = lcdsim_key_value(board, 0, "osc");
    lcdsim_set_clock(board, osc && strcmp(osc, "ext") == 0 ? 1999.9 : 0);
    for (int chip = 0; chip < lcdsim_chip_count(board); chip++) {
        random_setup(chip, false);
    }
    for (int round = 0; round < 4; round++) {
        random_change();
        bool dots = lcdsim_type_of(board, 0)->dot_matrix;
        lcdsim_time wait_ps = random_below(&seed, dots ? 2000000 : 9000000) * LCDSIM_US;
        assert_long_advance_equals_steps(wait_ps + random_below(&seed, 999));
    }
}

static void copy_edge(void *user, const struct lcdsim_event *event)
{
    lcdsim_drive_at(user, event->time_ps, event->pin, event->level);
}

TEST_EACH(a_byte_call_is_nothing_but_its_pin_edges, COUNT(boards))
{
    static bool on[LCDSIM_MAX_COMS * LCDSIM_MAX_SEGS];

    seed = (uint32_t)_i;
    fit(boards[_i]);
    lcdsim_board *by_pins = lcdsim_snapshot(board);
    lcdsim_observe(board, LCDSIM_WATCH_EDGES, copy_edge, by_pins);
    for (int chip = 0; chip < lcdsim_chip_count(board); chip++) {
        random_setup(chip, false);
        random_picture(chip, on);
    }
    lcdsim_advance_to(by_pins, lcdsim_now(board));
    assert_same_state(by_pins);
    lcdsim_destroy(by_pins);
}

static void sum_bus_events(void *user, const struct lcdsim_event *event)
{
    uint64_t *sum = user;

    if (event->kind != LCDSIM_WIRE) {
        *sum = 31 * *sum + event->time_ps + event->kind + (uint64_t)event->value + event->ack;
    }
}

/* Passes an edge on to two boards; now and then with a spike, a power cut or a reset close by. */
static void copy_edge_with_trouble(void *user, const struct lcdsim_event *event)
{
    static const lcdsim_pin spiked[] = {LCDSIM_SCL, LCDSIM_SDA, LCDSIM_SDIO, LCDSIM_RST};
    static const lcdsim_level levels[2][2] = {{LCDSIM_LOW, LCDSIM_HIGH},
                                              {LCDSIM_WEAK_LOW, LCDSIM_WEAK_HIGH}};
    uint32_t trouble = random_below(&seed, 400);
    bool weak = trouble >= 4;
    lcdsim_time delay_ps = random_below(&seed, 60000);
    lcdsim_time width_ps = random_below(&seed, 60000);

    for (lcdsim_board **twin = user; *twin; twin++) {
        copy_edge(*twin, event);
        lcdsim_advance(*twin, trouble <= 8 ? delay_ps : 0);
        if (trouble < 8) {
            bool high = lcdsim_sense(*twin, spiked[trouble % 4]);
            lcdsim_drive(*twin, spiked[trouble % 4], levels[weak][!high]);
            lcdsim_advance(*twin, width_ps);
            lcdsim_drive(*twin, spiked[trouble % 4], levels[weak][high]);
        } else if (trouble == 8 && width_ps % 4 == 0) {
            lcdsim_set_power(*twin, false);
            lcdsim_set_power(*twin, true);
        }
    }
}

/* An observer of the wires closes the fast paths, so one twin takes every edge the long way. In
 * the second half of the cases, an observer of the bus must hear the same from both. */
TEST_EACH(the_fast_paths_of_the_bus_targets_change_nothing, 24)
{
    static const char *const chips[] = {"pcf8553 por=slow", "pcf8553 bus=spi", "pcf8558"};
    static const uint32_t rates_hz[] = {400000, 410000, 3400000, 9000000};
    static bool on[LCDSIM_MAX_COMS * LCDSIM_MAX_SEGS];

    seed = (uint32_t)_i;
    fit(chips[_i % 3]);
    lcdsim_board *twins[] = {lcdsim_snapshot(board), lcdsim_snapshot(board), NULL};
    unsigned watch = _i < 12 ? 0 : LCDSIM_WATCH_BUS;
    uint64_t sums[2] = {0};
    lcdsim_observe(twins[0], watch, sum_bus_events, &sums[0]);
    lcdsim_observe(twins[1], watch | LCDSIM_WATCH_WIRES, sum_bus_events, &sums[1]);
    lcdsim_observe(board, LCDSIM_WATCH_EDGES, copy_edge_with_trouble, twins);
    lcdsim_i2c_set_rate(board, rates_hz[_i / 3 % 4]);
    lcdsim_spi_set_rate(board, rates_hz[_i / 3 % 4]);
    for (int round = 0; round < (_i % 3 == 2 ? 8 : 100); round++) {
        random_setup(0, true);
        random_picture(0, on);
    }
    lcdsim_observe(board, 0, NULL, NULL);
    ck_assert_uint_eq(sums[0], sums[1]);
    ck_assert_int_eq(sums[0] != 0, watch != 0);
    lcdsim_restore(board, twins[0]);
    assert_same_state(twins[1]);
    lcdsim_destroy(twins[0]);
    lcdsim_destroy(twins[1]);
}

/* Frames of random length, with clocks of any speed, some of them in the past. */
TEST_EACH(a_pulse_of_scl_is_nothing_but_its_parts, 8)
{
    seed = (uint32_t)_i;
    fit(_i < 6 ? "pcf8553 bus=spi" : "pcf8553 bus=spi; pcf85162");
    random_setup(0, true);
    lcdsim_board *by_parts = lcdsim_snapshot(board);
    for (int pulse = 0; pulse < 3000; pulse++) {
        lcdsim_pin moved = random_below(&seed, 15) ? LCDSIM_SDIO : LCDSIM_CE;
        moved = random_below(&seed, 100) ? moved : LCDSIM_SCL;
        lcdsim_level level = (lcdsim_level)random_below(&seed, 5);
        lcdsim_drive(board, moved, level);
        lcdsim_drive(by_parts, moved, level);

        uint32_t longest_ps = 1U << (16 + random_below(&seed, 14));
        lcdsim_time rise_ps = lcdsim_now(board) + random_below(&seed, longest_ps) - 9000;
        lcdsim_time fall_ps = rise_ps + random_below(&seed, longest_ps);
        lcdsim_advance_to(by_parts, rise_ps);
        ck_assert_int_eq(lcdsim_pulse_scl(board, rise_ps, fall_ps),
                         lcdsim_sense(by_parts, LCDSIM_SDIO));
        lcdsim_drive(by_parts, LCDSIM_SCL, LCDSIM_HIGH);
        lcdsim_drive_at(by_parts, fall_ps, LCDSIM_SCL, LCDSIM_LOW);
    }
    assert_same_state(by_parts);
    lcdsim_destroy(by_parts);
}

static void follow_wires(void *user, const struct lcdsim_event *event)
{
    lcdsim_level *wires = user;
    if (event->kind == LCDSIM_WIRE) {
        ck_assert_int_ne(wires[event->pin], event->level);
        wires[event->pin] = event->level;
    }
}

TEST_EACH(watching_changes_nothing_and_misses_no_edge, 2 * COUNT(boards))
{
    lcdsim_level wires[LCDSIM_PIN_COUNT];

    seed = (uint32_t)_i;
    fit(boards[_i % COUNT(boards)]);
    pin_noise(1000);
    lcdsim_board *unwatched = lcdsim_snapshot(board);

    seed = (uint32_t)_i;
    fit(boards[_i % COUNT(boards)]);
    for (int which = 0; which < LCDSIM_PIN_COUNT; which++) {
        wires[which] = lcdsim_wire_level(board, (lcdsim_pin)which);
    }
    lcdsim_observe(board, ~(unsigned)LCDSIM_WATCH_MEANINGS, follow_wires, wires);
    pin_noise(1000);
    for (int which = 0; which < LCDSIM_PIN_COUNT; which++) {
        ck_assert_int_eq(wires[which], lcdsim_wire_level(board, (lcdsim_pin)which));
    }
    assert_same_state(unwatched);
    lcdsim_destroy(unwatched);
}

/* A transfer that is ended, cut short or never begun, at any speed; or a change of supply. */
TEST_EACH(the_warnings_that_are_foreseen_are_those_that_come, 2 * COUNT(boards))
{
    static const char *const codes[] = {"bus-timing", "bus-stuck", "supply-range", "partial-byte",
                                        "no-clock"};

    seed = (uint32_t)_i;
    fit(boards[_i % COUNT(boards)]);
    for (int round = 0; round < 40; round++) {
        lcdsim_settle(board);
        if (random_below(&seed, 3)) {
            pin_noise((int)random_below(&seed, 20));
        } else {
            random_change();
        }
        lcdsim_board *ended = lcdsim_snapshot(board);
        lcdsim_finish(ended);
        for (int i = 0; i < (int)COUNT(codes); i++) {
            ck_assert_uint_eq(lcdsim_raised(board, codes[i]), lcdsim_raised(ended, codes[i]));
        }
        lcdsim_destroy(ended);
    }
}

/* While SYNC is held low, a cascade can settle out of step. A skip must pass neither the first
 * pull after that, nor the next clock, at which the pull acts. */
TEST_EACH(a_long_advance_does_not_skip_a_pull_on_sync, 4 * 3 * 4)
{
    const lcdsim_time line_ps = 6 * LCDSIM_S / 1850;

    fit("pcf85162; pcf85162 a=1 osc=ext");
    i2c("S 70 48 P");
    pin(LCDSIM_SYNC, 0);
    wait_for((unsigned)(8 + _i % 4) * line_ps);
    lcdsim_slip(board, 1, (uint32_t)(6 + 6 * (_i / 4 % 3)));
    lcdsim_settle(board);
    wait_for((unsigned)(8 + _i / 12) * line_ps + line_ps / 2);
    pin(LCDSIM_SYNC, 1);
    assert_long_advance_equals_steps(200 * LCDSIM_MS);
}

/* Single steps would take minutes. */
TEST_EACH(a_hundred_days_pass_at_once_after_a_pulse_on_sync, 3)
{
    fit(_i ? "pcf85162; pcf85162 a=1 osc=ext" : "pcf85162 sync=0");
    i2c("S 70 C8 00 80 P");
    pin(LCDSIM_SYNC, 0);
    wait_for(LCDSIM_MS);
    pin(LCDSIM_SYNC, _i < 2);
    wait_for(LCDSIM_TIME_MAX);
    ck_assert_double_eq_tol(lcdsim_element_at(board, 0, 0).vrms, 0.577 * 3.3, 0.003);
}

/* After settling, a longer wait changes no element. */
TEST_EACH(settling_waits_for_the_final_picture_and_no_longer, 60)
{
    static bool on[LCDSIM_MAX_COMS * LCDSIM_MAX_SEGS];

    seed = (uint32_t)_i;
    fit(_i % 2 ? "pcf8553" : "pcf85162");
    for (int round = 0; round < 6; round++) {
        if (round == 0 || random_below(&seed, 2)) {
            random_setup(0, true);
        } else {
            random_picture(0, on);
        }
        wait_for(random_below(&seed, 4000) * LCDSIM_US);
        lcdsim_time began_ps = lcdsim_now(board);
        lcdsim_settle(board);
        lcdsim_board *later = lcdsim_snapshot(board);
        lcdsim_advance(later, LCDSIM_S);
        for (int i = 0; i < 4 * 32; i++) {
            ck_assert_double_eq_tol(lcdsim_element_at(board, i % 4, i / 4).vrms,
                                    lcdsim_element_at(later, i % 4, i / 4).vrms, 1e-6);
        }
        lcdsim_destroy(later);
        double period_ps =
            (lcdsim_scan(board, 0).frame_inversion ? 2e12 : 1e12) / lcdsim_chip(board, 0).frame_hz;
        ck_assert_double_le((double)(lcdsim_now(board) - began_ps),
                            period_ps + 1e12 / (_i % 2 ? 32 : 77));
    }
}
