/* Check tests that register themselves, one suite per file:
 *
 *     TEST(pointer_stops_at_18h) { ck_assert_int_eq(...); }
 *     TEST_EACH(every_mode_is_free_of_dc, COUNT(modes)) { ... modes[_i] ... }
 *
 * CK_RUN_CASE=name runs one test, and CK_FORK=no keeps it in the debugger's process. */
#ifndef TEST_SUPPORT_TEST_H
#define TEST_SUPPORT_TEST_H

#include <check.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

void test_register(const char *file, const TTest *test, int count);

#define TEST_EACH(name, count)                                                                     \
    static void name(int _i);                                                                      \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        static const TTest test = {#name, name, __FILE__, __LINE__};                               \
        test_register(__FILE__, &test, count);                                                     \
    }                                                                                              \
    static void name(int _i __attribute__((unused)))

#define TEST(name) TEST_EACH(name, 1)

#endif
