/* Holes that the usual gauge would lose. tests/validate/test_range.c has many more. */
#include "control/gauge.h"
#include "simulation/run.h"
#include "support/check.h"
#include "support/range.h"
#include "support/runs.h"

static void random_pulses_are_followed_to_their_end(void **state)
{
    uint64_t seed = 3;
    for (int i = 0; i < 2; i++)
        assert_null(fault_of_run(random_pulse(&seed, REAL_SCALAR, false).text));
    (void)state;
}

/* The mass is that of a run on a puncture, with a puncture_boost of 20 chosen by trial. */
static void a_heavy_hole_is_held_and_excised(void **state)
{
    sp_simulation *run =
        finish_run(params_from("amplitude=0.0942 center=0.508 width=0.149 direction=ingoing "
                               "points=200 order=8 step_scale=1 observers=[0.01] t_final=8"));
    const sp_summary *summary = &run->record.summary;
    assert_relative(summary->horizon_mass, 0.442618, 2e-4);
    assert_near(summary->t_end, 8, 0);
    assert_true(run->engine.mesh->grid.inner_radius > 0.01);
    size_t rows = 0;
    const double *phi = sp_simulation_column(run, "observers", "phi", &rows);
    assert_true(isfinite(phi[0]) && isnan(phi[rows - 1]));
    sp_simulation_destroy(run);
    (void)state;
}

static void a_steep_trumpet_survives_a_pulse(void **state)
{
    assert_null(fault_of_run("mass=1 charge=0.9 k_cmc=-3.75 amplitude=0.0577 center=0.396 "
                             "width=0.094 direction=ingoing t_final=3"));
    (void)state;
}

static void a_pulse_on_its_way_out_changes_no_gauge(void **state)
{
    const char *pulse = "amplitude=0.1 points=200 t_final=2";
    sp_simulation *offered = finish_run(params_from("%s", pulse));
    sp_simulation *plain = finish_run(params_from("%s horizon_boost=0", pulse));
    assert_near(rms_difference(offered, plain, "phi_scri"), 0, 0);
    sp_simulation_destroy(offered);
    sp_simulation_destroy(plain);
    (void)state;
}

static void a_search_and_a_plain_run_settle_on_one_mass(void **state)
{
    const sp_summary plain = summary_of_run(
        params_from("amplitude=0.06 points=200 order=8 step_scale=1 stop_at=settled"));
    const sp_summary trial =
        summary_of_run(params_from("amplitude=0.06 tuning=threshold stop_at=settled"));
    assert_relative(trial.settled_mass, plain.settled_mass, 5e-4);
    (void)state;
}

/* In a gauge that may not change, the same trial keeps a sharp centre to its end. */
static void a_trial_smooths_its_centre_after_the_bounce(void **state)
{
    const sp_params trial = params_from("amplitude=0.059330776 tuning=threshold");
    sp_simulation *smoothed = start_run(trial);
    while (smoothed->engine.setting.phase != SP_PHASE_DISPERSAL)
        assert_false(sp_simulation_work(smoothed, 1000));
    sp_simulation *resumed = restored_copy(smoothed, trial);
    sp_simulation_advance(smoothed, INFINITY);
    sp_simulation_advance(resumed, INFINITY);
    assert_same_results(smoothed, resumed);

    sp_simulation *fixed =
        finish_run(params_from("amplitude=0.059330776 tuning=threshold horizon_boost=0"));
    assert_int_equal(sp_simulation_outcome(smoothed), SP_DISPERSED);
    assert_int_equal(sp_simulation_outcome(fixed), SP_DISPERSED);
    assert_near(smoothed->record.summary.max_ricci, fixed->record.summary.max_ricci, 0);
    assert_below(2 * fixed->engine.slice.central_scale, smoothed->engine.slice.central_scale);
    sp_simulation_destroy(smoothed);
    sp_simulation_destroy(resumed);
    sp_simulation_destroy(fixed);
    (void)state;
}

static void new_sources_keep_the_hole_of_a_collapse(void **state)
{
    const char *pulse = "amplitude=0.08 points=100 t_final=4";
    const sp_summary plain = summary_of_run(params_from("%s", pulse));
    const sp_summary renewed = summary_of_run(params_from("%s recalculate_at=1.5", pulse));
    assert_int_equal(renewed.outcome, SP_BLACK_HOLE);
    assert_near(renewed.t_end, 4, 0);
    assert_relative(renewed.horizon_mass, plain.horizon_mass, 1e-2);
    (void)state;
}

static void a_run_takes_the_points_that_its_mass_balance_needs(void **state)
{
    const char *pulse = "amplitude=0.01 width=0.07 points=100 order=8 step_scale=1 t_final=2";
    const sp_summary coarse = summary_of_run(params_from("%s", pulse));
    const sp_summary refined = summary_of_run(params_from("%s refinements=4", pulse));
    assert_true(coarse.mass_error > 3e-3 * coarse.initial_mass);
    assert_below(refined.mass_error / refined.initial_mass, 1e-3);
    (void)state;
}

static void ccz4_has_no_growing_mode_around_a_hole(void **state)
{
    sp_simulation *run = finish_run(
        params_from("mass=1 amplitude=1e-5 center=0.5 width=0.15 formulation=ccz4 points=60 "
                    "order=6 integrator=explicit output_interval=10 t_final=200"));
    assert_below(series_at(run, "z_norm", 200), series_at(run, "z_norm", 20));
    sp_simulation_destroy(run);
    (void)state;
}

/* Far too few points for this shell, so that refining on the way cannot save the mass balance. */
static void a_run_starts_again_when_refining_comes_too_late(void **state)
{
    const sp_params params =
        params_from("amplitude=0.1 width=0.1 center=0.4 direction=ingoing points=60 order=8 "
                    "step_scale=1 refinements=3 t_final=3");
    sp_simulation *run = start_run(params);
    const int first_refinement = run->controller.memory.first_refinement;
    while (run->controller.memory.first_refinement == first_refinement)
        assert_false(sp_simulation_work(run, 1e4));
    sp_simulation *copy = restored_copy(run, params);
    assert_true(sp_simulation_advance(run, INFINITY) && sp_simulation_advance(copy, INFINITY));
    const sp_summary *summary = &run->record.summary;
    assert_true(summary->mass_error < 1e-3 * summary->initial_mass);
    assert_near(series_at(run, "bondi_mass", 0), summary->initial_mass,
                1e-4 * summary->initial_mass);
    assert_near(copy->record.summary.final_mass, summary->final_mass, 0);
    sp_simulation_destroy(copy);
    sp_simulation_destroy(run);
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_pulses_are_followed_to_their_end),
        cmocka_unit_test(a_heavy_hole_is_held_and_excised),
        cmocka_unit_test(a_steep_trumpet_survives_a_pulse),
        cmocka_unit_test(a_pulse_on_its_way_out_changes_no_gauge),
        cmocka_unit_test(a_search_and_a_plain_run_settle_on_one_mass),
        cmocka_unit_test(a_trial_smooths_its_centre_after_the_bounce),
        cmocka_unit_test(new_sources_keep_the_hole_of_a_collapse),
        cmocka_unit_test(a_run_takes_the_points_that_its_mass_balance_needs),
        cmocka_unit_test(a_run_starts_again_when_refining_comes_too_late),
        cmocka_unit_test(ccz4_has_no_growing_mode_around_a_hole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
