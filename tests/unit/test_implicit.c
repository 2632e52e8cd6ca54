/* Implicit steps against explicit ones, reference values and their own promises. */
#include <stdio.h>

#include "simulation/run.h"
#include "support/check.h"
#include "support/gauges.h"
#include "support/runs.h"

static const char reference_pulse[] = "mass=1 amplitude=1e-4 center=0.5 direction=ingoing";

static const sp_summary *summary_of(const sp_simulation *run)
{
    return &sp_simulation_record(run)->summary;
}

/* Newton's method converges in a few iterations only with the right Jacobian, so the count of steps
 * tests that too. A cautious step evolves the last points, as an implicit one does. */
static void assert_both_kinds_agree(const char *settings)
{
    const char *run =
        "amplitude=0.01 center=0.4 width=0.2 points=40 zoom=0 t_final=0.6 output_interval=0.2";
    sp_simulation *explicit = finish_run(
        params_from("%s %s integrator=explicit step_limit=cautious step_scale=0.3", run, settings));
    sp_simulation *implicit = finish_run(params_from("%s %s integrator=implicit", run, settings));
    assert_near(sp_simulation_time(implicit), 0.6, 0);
    assert_true(summary_of(implicit)->implicit_steps == summary_of(implicit)->steps);
    assert_below(summary_of(implicit)->steps, 250);
    static const char *const columns[] = {"signal", "bondi_mass", "bondi_time", "radiated_energy"};
    for (size_t i = 0; i < SP_LENGTH(columns); i++)
        assert_below(rms_difference(explicit, implicit, columns[i]), 1e-7);
    sp_simulation_destroy(explicit);
    sp_simulation_destroy(implicit);
}

static void both_kinds_of_step_agree_in_every_gauge(void **state)
{
    for (size_t g = 0; g < SP_LENGTH(every_gauge); g++) {
        char settings[200];
        snprintf(settings, sizeof settings, "%s formulation=%s order=%d", every_gauge[g],
                 every_formulation[g % 3], 4 + 2 * (int)(g % 2));
        assert_both_kinds_agree(settings);
    }
    (void)state;
}

static void both_kinds_of_step_agree_on_every_grid(void **state)
{
    static const char *const grids[] = {
        "order=2 advection=off_centered", "order=8 points=64 scri_clustering=30",
        "well_balanced=false", "mass=1 charge=0.5 points=80 stretch=3 scri_clustering=30",
        "mass=1 excision_radius=0.08 stretch=2"};
    for (size_t i = 0; i < SP_LENGTH(grids); i++)
        assert_both_kinds_agree(grids[i]);
    (void)state;
}

static void the_tail_has_its_reference_values(void **state)
{
    static const double values[][2] = {{20, -1.59215e-5},
                                       {100, 9.56734e-8},
                                       {200, 1.95983e-8},
                                       {500, 2.92260e-9},
                                       {1000, 7.16422e-10}};
    sp_simulation *run = finish_run(params_from("%s tuning=tail t_final=1000", reference_pulse));
    for (size_t i = 0; i < SP_LENGTH(values); i++)
        assert_relative(series_at(run, "signal", values[i][0]), values[i][1], 3e-5);
    /* Explicit steps alone would number a million, and even rows 50,000. */
    assert_below(summary_of(run)->steps, 50000);
    assert_below((double)sp_simulation_record(run)->frames[SP_FRAME_SERIES].rows, 1000);
    assert_true(series_at(run, "time_step", 1000) >= 10);
    sp_simulation_destroy(run);
    (void)state;
}

/* On these cells the rates in double precision are wrong in their first digit. */
static void round_off_does_not_move_a_hole_at_scri(void **state)
{
    static const char *const holes[] = {"k_cmc=-1", "k_cmc=-4 charge=0.7 slicing=harmonic"};
    for (size_t i = 0; i < SP_LENGTH(holes); i++) {
        sp_simulation *run =
            finish_run(params_from("mass=1 %s points=120 stretch=3 scri_clustering=1e5 "
                                   "integrator=implicit t_final=1 output_interval=0.5",
                                   holes[i]));
        size_t rows = 0;
        const double *delta_k = sp_simulation_column(run, "snapshots", "delta_k", &rows);
        assert_near(sp_simulation_time(run), 1, 0);
        assert_below(delta_k[rows - 2], 1e-18);
        sp_simulation_destroy(run);
    }
    (void)state;
}

static void a_hole_keeps_its_mass_for_a_million_of_them(void **state)
{
    const sp_summary run = summary_of_run(params_from("mass=1 points=64 t_final=1e6"));
    assert_near(run.t_end, 1e6, 0);
    assert_near(run.final_mass, 1, 1e-9);
    assert_below(run.implicit_steps, 1500);

    sp_simulation *fed =
        finish_run(params_from("mass=1 amplitude=0.01 center=0.5 direction=ingoing t_final=1e6"));
    assert_true(series_at(fed, "horizon_mass", 1000) > 1.02);
    assert_relative(series_at(fed, "horizon_mass", 1e6), series_at(fed, "horizon_mass", 1000),
                    1e-6);
    sp_simulation_destroy(fed);
    (void)state;
}

/* A fixed shift lets the horizon slide like exp(t / 4M), here from round-off. Rows far apart would
 * allow steps that damp it. */
static void long_steps_do_not_hide_a_growing_mode(void **state)
{
    const char *run = "mass=1 points=64 shift=fixed t_final=1e5 output_interval=1e4";
    const sp_summary explicit = summary_of_run(params_from("%s integrator=explicit", run));
    const sp_summary chosen = summary_of_run(params_from("%s", run));
    assert_int_equal(explicit.outcome, SP_FAILED);
    assert_int_equal(chosen.outcome, SP_FAILED);
    assert_true(chosen.implicit_steps > 0);
    assert_relative(chosen.t_end, explicit.t_end, 0.3);
    (void)state;
}

static void a_step_that_cannot_be_taken_fails_with_its_reason(void **state)
{
    const sp_summary run =
        summary_of_run(params_from("amplitude=0.02 width=0.2 points=32 zoom=0 integrator=implicit "
                                   "kappa1=0 xi_lapse=0 xi_shift=0 t_final=50"));
    assert_int_equal(run.outcome, SP_FAILED);
    assert_contains(run.reason, " at t = ");
    (void)state;
}

static void the_smallest_grids_take_implicit_steps_or_say_why_not(void **state)
{
    const char *run = "amplitude=0.001 width=0.3 order=8 zoom=0 t_final=0.1 integrator=implicit";
    const sp_summary smallest = summary_of_run(params_from("%s points=18", run));
    assert_near(smallest.t_end, 0.1, 0);
    const sp_params smaller = params_from("%s points=17", run);
    sp_simulation *refused = NULL;
    sp_error error;
    assert_int_equal(sp_simulation_create(&smaller, &refused, &error), SP_BAD_INPUT);
    assert_contains(error.message, "need 18 points");
    (void)state;
}

static void restarts_change_no_digit_as_the_kind_of_step_changes(void **state)
{
    const sp_params params =
        params_from("mass=1 amplitude=1e-3 center=0.5 width=0.2 points=48 stretch=2 t_final=1000");
    sp_simulation *unbroken = finish_run(params), *run = start_run(params);
    uint64_t seed = 11;
    for (bool ended = false; !ended;) {
        ended = sp_simulation_work(run, random_uniform(&seed, 1, 2000) * params.points);
        sp_simulation *next = restored_copy(run, params);
        sp_simulation_destroy(run);
        run = next;
    }
    sp_simulation_advance(run, INFINITY);
    assert_true(summary_of(run)->implicit_steps > 50 &&
                summary_of(run)->steps > summary_of(run)->implicit_steps + 50);
    assert_same_results(unbroken, run);
    sp_simulation_destroy(run);
    sp_simulation_destroy(unbroken);
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_kinds_of_step_agree_in_every_gauge),
        cmocka_unit_test(both_kinds_of_step_agree_on_every_grid),
        cmocka_unit_test(the_tail_has_its_reference_values),
        cmocka_unit_test(round_off_does_not_move_a_hole_at_scri),
        cmocka_unit_test(a_hole_keeps_its_mass_for_a_million_of_them),
        cmocka_unit_test(long_steps_do_not_hide_a_growing_mode),
        cmocka_unit_test(a_step_that_cannot_be_taken_fails_with_its_reason),
        cmocka_unit_test(the_smallest_grids_take_implicit_steps_or_say_why_not),
        cmocka_unit_test(restarts_change_no_digit_as_the_kind_of_step_changes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
