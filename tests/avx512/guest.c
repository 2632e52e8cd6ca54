/* Linked into each unit test that runs under the emulator. */
#include <stdio.h>
#include <stdlib.h>

#include "evolve/kernel.h"
#include "support/check.h"

/* Without AVX-512 the tests would pass on another kernel. CASES is a pattern of their names. */
__attribute__((constructor)) static void require_avx512_and_pick_cases(void)
{
    const char *chosen = sp_kernel_available(0)->name;
    printf("The dispatcher chose %s.\n", chosen);
    if (strcmp(chosen, "avx512") != 0)
        exit(EXIT_FAILURE);
    cmocka_set_test_filter(getenv("CASES"));
}

/* test_kernel would spend three quarters of its time on the same few factorials. */
double library_gamma(double x) __asm__("__real_tgamma");
double remembered_gamma(double x) __asm__("__wrap_tgamma");
double remembered_gamma(double x)
{
    static _Thread_local double known[16];
    if (!(x >= 1 && x < 16) || x != (int)x)
        return library_gamma(x);
    if (known[(int)x] == 0)
        known[(int)x] = library_gamma(x);
    return known[(int)x];
}
