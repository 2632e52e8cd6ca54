/* The range of docs/validation.md, on default settings. */
#include <stdio.h>

#include "support/check.h"
#include "support/range.h"

enum { PULSES = 100, PULSES_OF_OTHER_MATTER = 10 };

static int faults_among(settings *pulses, int count)
{
    int faults = 0;
#pragma omp parallel for schedule(dynamic) reduction(+ : faults)
    for (int i = 0; i < count; i++)
        faults += fault_of_run(pulses[i].text) != NULL;
    print_message("%d of %d runs fall short\n", faults, count);
    return faults;
}

static int faults_of_random_pulses(matter_kind kind, bool on_hole)
{
    const int count = kind == REAL_SCALAR ? PULSES : PULSES_OF_OTHER_MATTER;
    uint64_t seed = fresh_seed();
    settings pulses[PULSES];
    for (int i = 0; i < count; i++)
        pulses[i] = random_pulse(&seed, kind, on_hole);
    return faults_among(pulses, count);
}

static void pulses_in_flat_space(void **state)
{
    assert_in_range(faults_of_random_pulses(REAL_SCALAR, false), 0, 1);
    (void)state;
}

static void pulses_on_a_hole(void **state)
{
    assert_in_range(faults_of_random_pulses(REAL_SCALAR, true), 0, 1);
    (void)state;
}

static void pulses_of_other_matter(void **state)
{
    int faults = 0;
    for (matter_kind kind = CHARGED_SCALAR; kind <= MULTIPOLE; kind++)
        faults += faults_of_random_pulses(kind, false) + faults_of_random_pulses(kind, true);
    assert_in_range(faults, 0, 1);
    (void)state;
}

static void pulses_that_are_hard_to_hold(void **state)
{
    settings pulses[] = {
        {"amplitude=0.05939"},
        {"amplitude=0.07 center=0.5 t_final=10"},
        {"amplitude=0.2441 center=0.513 width=0.14 direction=ingoing"},
        {"amplitude=0.2425 center=0.469 width=0.116 direction=outgoing formulation=gbssn "
         "t_final=10"},
        {"mass=1 charge=0.9 k_cmc=-5.83 amplitude=0.0374 center=0.423 width=0.13 direction=ingoing "
         "formulation=gbssn"},
        {"mass=1 charge=0.9 k_cmc=-3.75 amplitude=0.0577 center=0.396 width=0.094 "
         "direction=ingoing"},
        {"mass=1 charge=0.99 k_cmc=-0.83 amplitude=0.0782 center=0.616 width=0.141 "
         "direction=ingoing formulation=gbssn"},
        {"mass=1 charge=0.99 k_cmc=-0.11 amplitude=0.0076 center=0.782 width=0.124 "
         "direction=ingoing"},
        {"mass=1 charge=0.99 k_cmc=-2.03 amplitude=0.0068 center=0.676 width=0.109 "
         "direction=ingoing t_final=60"},
    };
    assert_int_equal(faults_among(pulses, SP_LENGTH(pulses)), 0);
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pulses_that_are_hard_to_hold),
        cmocka_unit_test(pulses_in_flat_space),
        cmocka_unit_test(pulses_on_a_hole),
        cmocka_unit_test(pulses_of_other_matter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
