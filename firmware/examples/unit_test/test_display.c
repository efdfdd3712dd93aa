/* Tests the driver by what the glass shows. It also prints the traffic as a script, so that
 * `lcdsim run` can draw it. */
#include "display.h"

#include <check.h>
#include <lcdsim/lcdsim.h>
#include <stdio.h>
#include <stdlib.h>

static lcdsim_board *board;
static FILE *script;

bool platform_i2c_write(uint8_t address, const uint8_t *data, size_t size)
{
    if (script) {
        fprintf(script, "i2c S %02Xw", address);
        for (size_t i = 0; i < size; i++) {
            fprintf(script, " %02X", data[i]);
        }
        fprintf(script, " P\n");
    }
    return lcdsim_i2c_write(board, address, data, size);
}

/* The lit strokes of a digit, from the glass's pin table: two SEG pins, four COM pins. */
static const char *strokes(int digit)
{
    static const char names[] = "ACB.FEGD";
    static char lit[sizeof names];
    size_t count = 0;

    lcdsim_settle(board);
    for (int i = 0; names[i]; i++) {
        if (lcdsim_element_at(board, i % 4, 2 * digit + i / 4).lit) {
            lit[count++] = names[i];
        }
    }
    lit[count] = '\0';
    return lit;
}

static void setup(void)
{
    board = lcdsim_create("pcf85162 fill=ones", NULL); /* Its RAM starts full, not empty. */
    ck_assert_ptr_nonnull(board);
}

/* No test may leave a warning, such as a breach of the data sheet's timing. */
static void teardown(void)
{
    lcdsim_finish(board);
    for (int i = 0; i < lcdsim_diag_count(board); i++) {
        lcdsim_diag diag = lcdsim_diag_at(board, i);
        ck_assert_msg(!diag.warning, "%s: %s", diag.code, diag.message);
    }
    lcdsim_destroy(board);
}

START_TEST(a_point_joins_the_figure_before_it)
{
    const char *path = getenv("TRAFFIC");
    script = path ? fopen(path, "w") : NULL;
    if (script) {
        fprintf(script, "chip pcf85162 fill=ones\npanel pcf85162-7seg-mux4\n");
    }
    ck_assert(display_show("21.7"));
    ck_assert_str_eq(strokes(0), "ABEGD");
    ck_assert_str_eq(strokes(1), "CB.");
    ck_assert_str_eq(strokes(2), "ACB");
    ck_assert(!script || fclose(script) == 0);
    script = NULL;
}
END_TEST

START_TEST(a_shorter_text_clears_the_rest)
{
    ck_assert(display_show("8888"));
    ck_assert(display_show("1"));
    ck_assert_str_eq(strokes(1), "");
    ck_assert_str_eq(strokes(15), "");
}
END_TEST

START_TEST(too_long_a_text_is_cut)
{
    ck_assert(display_show("000000000000000147"));
    ck_assert_str_eq(strokes(0), "ACBFED");
    ck_assert_str_eq(strokes(15), "CB");
}
END_TEST

int main(void)
{
    Suite *suite = suite_create("display");
    TCase *tests = tcase_create("glass");

    tcase_add_checked_fixture(tests, setup, teardown);
    tcase_add_test(tests, a_point_joins_the_figure_before_it);
    tcase_add_test(tests, a_shorter_text_clears_the_rest);
    tcase_add_test(tests, too_long_a_text_is_cut);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
