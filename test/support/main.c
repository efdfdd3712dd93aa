/* Runs the tests that test.h registered. */
#include "test/support/test.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { TIMEOUT_S = 120 };

static SRunner *runner;

void test_register(const char *file, const TTest *test, int count)
{
    static Suite *suite;
    static const char *suite_file;

    if (!runner) {
        runner = srunner_create(NULL);
    }
    if (!suite_file || strcmp(suite_file, file) != 0) {
        suite_file = file;
        suite = suite_create(file);
        srunner_add_suite(runner, suite);
    }
    TCase *tcase = tcase_create(test->name);
    tcase_set_timeout(tcase, TIMEOUT_S);
    tcase_add_loop_test(tcase, test, 0, count);
    suite_add_tcase(suite, tcase);
}

int main(void)
{
    if (!runner) {
        return EXIT_FAILURE;
    }
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
