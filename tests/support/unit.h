/* What every cmocka program includes. */
#ifndef BL_TESTS_UNIT_H
#define BL_TESTS_UNIT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/error.h"

/* Declares a test without the state that cmocka passes and these tests never use. */
#define UNIT_TEST(name) static void name(void **state __attribute__((unused)))

static inline void check_ok(bl_status status, const bl_error *error, const char *file, int line)
{
    if (status != BL_OK) {
        print_error("failed: %s\n", error->message);
        _fail(file, line);
        __builtin_unreachable();
    }
}

static inline void check_near(double actual, double expected, double tolerance, const char *file,
                              int line)
{
    if (!(fabs(actual - expected) <= tolerance)) {
        print_error("%.17g is not within %g of %.17g\n", actual, tolerance, expected);
        _fail(file, line);
    }
}

/* assert_ok and assert_fails read a bl_error named `error` in the caller's scope. */
#define assert_ok(call) check_ok((call), &error, __FILE__, __LINE__)
#define assert_fails(call, status, words)                                                          \
    (assert_int_equal((call), (status)), assert_non_null(strstr(error.message, (words))))
#define assert_near(actual, expected, tolerance)                                                   \
    check_near((actual), (expected), (tolerance), __FILE__, __LINE__)
#define assert_relative(actual, expected, tolerance)                                               \
    assert_near((actual), (expected), fabs(expected) * (tolerance))

#endif
