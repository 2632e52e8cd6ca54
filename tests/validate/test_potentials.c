/* Massive fields and boson stars on default settings. */
#include <math.h>
#include <stdio.h>

#include "support/check.h"
#include "support/range.h"
#include "support/runs.h"

static void random_masses_potentials_and_pulses_keep_their_mass(void **state)
{
    enum { RUNS = 100, MOST_FAULTS = 5 };
    static const char *const directions[] = {"symmetric", "ingoing", "outgoing"};
    uint64_t seed = fresh_seed();
    int faults = 0;
    for (int i = 0; i < RUNS; i++) {
        const double mu = exp(random_uniform(&seed, -2, 2)),
                     coupling = random_uniform(&seed, 1, 20);
        const double width = random_uniform(&seed, 1, 6) / mu;
        const double amplitude = exp(random_uniform(&seed, log(0.003), log(0.1)));
        char matter[4][128], keys[512];
        snprintf(matter[0], sizeof *matter, "field_mass=%g", mu);
        snprintf(matter[1], sizeof *matter, "field_mass=%g potential=%g*phi^4", mu,
                 coupling * mu * mu);
        snprintf(matter[2], sizeof *matter, "potential=%g*(1-cos(%g*phi))", pow(mu / coupling, 2),
                 coupling);
        snprintf(matter[3], sizeof *matter, "field_mass=%g matter=charged_scalar frequency=%g", mu,
                 mu / 2);
        snprintf(keys, sizeof keys,
                 "%s profile=exp(-(R/%g)^2) amplitude=%g direction=%s profile_radius=areal",
                 matter[i % 4], width, amplitude, directions[i % 3]);
        const sp_summary summary = summary_of_run(params_from("%s", keys));
        if (summary.outcome == SP_FAILED || !(summary.mass_error < 1e-4 * summary.initial_mass)) {
            printf("%s: %s, mass error %.2g; %s\n", keys, sp_outcome_name(summary.outcome),
                   summary.mass_error / summary.initial_mass, summary.reason);
            faults++;
        }
    }
    printf("%d of %d runs keep their mass\n", RUNS - faults, RUNS);
    assert_true(faults <= MOST_FAULTS);
    (void)state;
}

static void a_stable_star_keeps_its_mass_for_300_periods(void **state)
{
    const sp_summary summary =
        summary_of_run(params_from("matter=charged_scalar field_mass=1 star=0.04 t_final=2070"));
    printf("the star's mass changes by %.2g\n", summary.final_mass / summary.initial_mass - 1);
    assert_true(summary.t_end * summary.star_frequency > 300 * 2 * M_PI);
    assert_int_equal(summary.outcome, SP_BOUND);
    assert_relative(summary.final_mass, summary.initial_mass, 1e-5);
    (void)state;
}

static void an_unstable_star_that_is_fed_collapses(void **state)
{
    const sp_summary summary =
        summary_of_run(params_from("matter=charged_scalar field_mass=1 star=0.12 stop_at=horizon "
                                   "profile=exp(-(R/3)^2) amplitude=0.002"));
    assert_int_equal(summary.outcome, SP_BLACK_HOLE);
    assert_below(summary.mass_error, 1e-4 * summary.initial_mass);
    (void)state;
}

static void a_massive_pulse_spreads_stays_bound_or_collapses(void **state)
{
    const char *pulse =
        "field_mass=1 profile=exp(-(R/5)^2) profile_radius=areal t_final=200 stop_at=outcome";
    assert_int_equal(summary_of_run(params_from("%s amplitude=0.01", pulse)).outcome, SP_UNDECIDED);
    assert_int_equal(summary_of_run(params_from("%s amplitude=0.065", pulse)).outcome, SP_BOUND);
    assert_int_equal(summary_of_run(params_from("%s amplitude=0.1", pulse)).outcome, SP_BLACK_HOLE);
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_massive_pulse_spreads_stays_bound_or_collapses),
        cmocka_unit_test(an_unstable_star_that_is_fed_collapses),
        cmocka_unit_test(random_masses_potentials_and_pulses_keep_their_mass),
        cmocka_unit_test(a_stable_star_keeps_its_mass_for_300_periods),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
