/* cmocka, with the comparisons of doubles that version 1.1.5 lacks. */
#ifndef SP_TESTS_CHECK_H
#define SP_TESTS_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/error.h"

/* Fails on NaN too. */
#define assert_near(actual, expected, tolerance) \
    check_near((actual), (expected), (tolerance), #actual, __FILE__, __LINE__)
#define assert_relative(actual, expected, tolerance) \
    assert_near(actual, expected, fabs(expected) * (tolerance))
#define assert_below(actual, limit) assert_near(actual, 0.0, limit)
#define assert_contains(text, part) check_contains((text), (part), __FILE__, __LINE__)
/* For a call that reports to the sp_error `error`. */
#define assert_ok(call, error) check_ok((call), &(error), __FILE__, __LINE__)

void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);
void check_ok(sp_status status, const sp_error *error, const char *file, int line);

/* A seeded uniform number in [low, high), the same on every platform. */
double random_uniform(uint64_t *seed, double low, double high);

#endif
