#include "support/check.h"

void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line)
{
    if (fabs(actual - expected) <= tolerance)
        return;
    print_error("%s is %.15g, not within %.3g of %.15g\n", what, actual, tolerance, expected);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (strstr(text, part))
        return;
    print_error("\"%s\" does not contain \"%s\"\n", text, part);
    _fail(file, line);
}

void check_ok(sp_status status, const sp_error *error, const char *file, int line)
{
    if (status == SP_OK)
        return;
    print_error("%s\n", error->message);
    _fail(file, line);
}

double random_uniform(uint64_t *seed, double low, double high)
{
    /* Knuth's MMIX linear congruential generator; its top bits are the good ones. */
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * ldexp((double)(*seed >> 11), -53);
}
