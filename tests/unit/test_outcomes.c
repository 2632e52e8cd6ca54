/* What a run says that it came to. */
#include "simulation/forecast.h"
#include "support/check.h"
#include "support/runs.h"

static void the_threshold_lies_between_the_thesis_amplitudes(void **state)
{
    static const char *const gauges[] = {"", "shift=fixed", "formulation=gbssn shift=fixed"};
    for (size_t i = 0; i < SP_LENGTH(gauges); i++) {
        const char *run = "points=200 stretch=2 stop_at=outcome";
        const sp_summary below =
            summary_of_run(params_from("amplitude=0.058 %s %s", run, gauges[i]));
        const sp_summary above =
            summary_of_run(params_from("amplitude=0.060 %s %s", run, gauges[i]));
        assert_int_equal(below.outcome, SP_DISPERSED);
        assert_true(isnan(below.horizon_time) && isnan(below.horizon_mass));
        assert_int_equal(above.outcome, SP_BLACK_HOLE);
        assert_true(above.horizon_mass > 0 && above.horizon_mass < above.final_mass);
        assert_true(isnan(above.settled_mass));
    }
    (void)state;
}

static void the_peak_curvature_has_its_reference_value(void **state)
{
    const sp_summary run = summary_of_run(params_from("amplitude=0.058 tuning=threshold"));
    assert_near(run.max_ricci, 4938, 1);
    (void)state;
}

static void a_collapse_settles_in_every_formulation(void **state)
{
    static const char *const settings[] = {"formulation=gbssn", "formulation=z4c",
                                           "shift=gamma_driver slicing=matched"};
    for (size_t i = 0; i < SP_LENGTH(settings); i++) {
        const sp_summary run =
            summary_of_run(params_from("amplitude=0.055 center=0.5 t_final=5 %s", settings[i]));
        assert_int_equal(run.outcome, SP_BLACK_HOLE);
        assert_near(run.t_end, 5, 0);
        assert_relative(run.horizon_mass, 0.135, 3e-3);
        assert_relative(run.final_mass, run.horizon_mass, 1e-3);
    }
    (void)state;
}

/* Outside such a pulse both families of light rays move outward: the shift outruns light. */
static void a_very_strong_pulse_ends_as_a_black_hole(void **state)
{
    const sp_summary run = summary_of_run(params_from("amplitude=0.25"));
    assert_int_equal(run.outcome, SP_BLACK_HOLE);
    assert_near(run.t_end, 6, 0);
    assert_below(run.mass_error, 1e-3 * run.initial_mass);
    assert_relative(run.horizon_mass, run.final_mass, 1e-3);
    assert_contains(summary_of_run(params_from("amplitude=0.25 horizon_boost=0")).reason,
                    "cannot hold");
    (void)state;
}

static void a_pulse_falls_down_a_trumpet(void **state)
{
    const sp_summary run = summary_of_run(params_from(
        "mass=1 amplitude=0.01 center=0.5 width=0.15 direction=ingoing points=200 t_final=60"));
    assert_int_equal(run.outcome, SP_BLACK_HOLE);
    assert_true(run.horizon_mass > 1.01);
    assert_relative(run.horizon_mass, run.final_mass, 1e-4);
    (void)state;
}

static void a_quiet_centre_is_not_dispersal(void **state)
{
    const char *run = "amplitude=0.03 center=0.5 points=200 stop_at=outcome";
    assert_int_equal(summary_of_run(params_from("%s t_final=1.2", run)).outcome, SP_UNDECIDED);
    assert_int_equal(summary_of_run(params_from("%s", run)).outcome, SP_BLACK_HOLE);
    (void)state;
}

static void an_unresolved_strong_field_proves_nothing(void **state)
{
    const sp_summary run =
        summary_of_run(params_from("amplitude=0.058 points=200 zoom=0 t_final=3"));
    assert_true(run.outcome == SP_UNDECIDED || run.outcome == SP_FAILED);
    assert_true(strlen(run.reason) > 0);
    (void)state;
}

static void a_thin_shell_that_fades_on_the_grid_has_not_dispersed(void **state)
{
    const sp_summary run =
        summary_of_run(params_from("amplitude=0.01 width=0.02 points=400 t_final=3"));
    assert_int_equal(run.outcome, SP_UNDECIDED);
    assert_contains(run.reason, "under-resolved");
    (void)state;
}

static void a_blow_up_is_never_a_black_hole(void **state)
{
    static const char *const settings[] = {
        "amplitude=0.02 xi_lapse=0.4", "amplitude=0.02 xi_lapse=0.5", "amplitude=0.02 xi_lapse=0.6",
        "amplitude=0.01825 xi_lapse=0.5 tuning=threshold",
        "points=200 lapse_amplitude=2 stop_at=horizon"};
    for (size_t i = 0; i < SP_LENGTH(settings); i++)
        assert_int_not_equal(summary_of_run(params_from("%s", settings[i])).outcome, SP_BLACK_HOLE);
    (void)state;
}

static void a_pulse_too_sharp_for_the_grid_is_sampled_on_a_finer_one(void **state)
{
    sp_simulation *run = finish_run(params_from("center=0 width=0.006 amplitude=0.1 t_final=0"));
    size_t rows = 0;
    const double *r = sp_simulation_column(run, "snapshots", "r", &rows);
    const double *phi = sp_simulation_column(run, "snapshots", "phi", &rows);
    assert_true(rows > 400);
    for (size_t i = 0; i < rows; i++)
        assert_near(phi[i] * (1 - r[i] * r[i]) / 2, 0.1 * exp(-pow(r[i] / 0.006, 4) / 4), 1e-14);
    sp_simulation_destroy(run);
    (void)state;
}

/* Just past the stable step the fields saturate instead of overflowing. */
static void too_long_a_step_fails_with_time_radius_and_field(void **state)
{
    for (int i = 0; i < 12; i++) {
        const sp_summary run = summary_of_run(params_from(
            "amplitude=0.01 points=200 t_final=3 slicing=harmonic xi_lapse=1 shift=fixed "
            "output_interval=1 courant=%g",
            0.17 + 0.01 * i));
        assert_int_equal(run.outcome, SP_FAILED);
        assert_contains(run.reason, " at t = ");
        assert_contains(run.reason, ", r = ");
        assert_true(run.t_end < 3 && isnan(run.final_mass) && isnan(run.max_ricci));
    }
    (void)state;
}

static void the_automatic_step_is_stable_whatever_the_damping(void **state)
{
    uint64_t seed = 5;
    for (int i = 0; i < 16; i++) {
        const double rate = exp(random_uniform(&seed, -3, 1));
        const double kappa1 = rate * random_uniform(&seed, 1.5, 12);
        const double xi_lapse = rate * random_uniform(&seed, 2, 30);
        const double xi_shift = random_uniform(&seed, 1, 40);
        const double dissipation = rate * random_uniform(&seed, 0.1, 6);
        const sp_summary run = summary_of_run(params_from(
            "amplitude=0.001 width=0.2 points=48 output_interval=%g t_final=%g k_cmc=%g kappa1=%g "
            "xi_lapse=%g xi_shift=%g dissipation=%g order=%d step_scale=1 stretch=%d advection=%s",
            1 / rate, 4 / rate, -3 * rate, kappa1, xi_lapse, xi_shift, dissipation, 2 + 2 * (i % 4),
            i % 3, i & 4 ? "centered" : "off_centered"));
        assert_int_not_equal(run.outcome, SP_FAILED);
    }
    static const char *const huge[] = {"lapse_damping=3000", "driver_eta=3000",
                                       "slicing=harmonic xi_lapse=3000"};
    for (size_t i = 0; i < SP_LENGTH(huge); i++) {
        const sp_params params = params_from("amplitude=0.02 points=100 t_final=0.1 %s", huge[i]);
        assert_int_not_equal(summary_of_run(params).outcome, SP_FAILED);
    }
    (void)state;
}

static void an_excised_hole_swallows_the_same_mass(void **state)
{
    const char *run =
        "mass=1 amplitude=0.005 center=0.5 points=300 order=6 step_scale=1 t_final=25";
    const sp_summary trumpet = summary_of_run(params_from("%s", run));
    const sp_summary excised = summary_of_run(params_from("%s excision_radius=0.1", run));
    assert_int_equal(excised.outcome, SP_BLACK_HOLE);
    assert_true(trumpet.horizon_mass > 1.001);
    assert_relative(excised.horizon_mass - 1, trumpet.horizon_mass - 1, 0.005);
    (void)state;
}

static void keep_message(void *context, const char *message)
{
    strncat(context, message, 4000 - strlen(context));
}

static void unsafe_settings_are_warned_of_and_defaults_are_not(void **state)
{
    static const struct {
        const char *settings, *warning;
    } cases[] = {
        {"k_cmc=-3", NULL},
        {"k_cmc=-0.1 shift=gamma_driver", NULL},
        {"slicing=harmonic_physical", NULL},
        {"mass=1", NULL},
        {"mass=2 slicing=harmonic_conformal", NULL},
        {"mass=1 excision_radius=0.1", NULL},
        {"courant=0.1", NULL},
        {"courant=0.2 points=400", "above the stable limit"},
        {"k_cmc=-2 driver_lambda=0.75", "enter through scri"},
        {"driver_lambda=0.75", "strong hyperbolicity"},
        {"shift=gamma_driver driver_lambda=1", "strong hyperbolicity"},
        {"driver_lambda=0.3 driver_boost=1", "crosses light's"},
        {"mass=1 k_cmc=-6", NULL},
        {"mass=1 k_cmc=-3", NULL},
        {"xi_lapse=0.5", "too weak"},
        {"amplitude=0.01 width=0.02 points=400", "cells wide"},
        {"lapse_n=2", "enter through scri"},
        {"slicing=harmonic_conformal lapse_theta=true", "strong hyperbolicity"},
        {"formulation=gbssn kappa1=1", "too weak"},
        {"mass=1 shift=fixed", "too slow"},
        {"mass=1 excision_radius=0.1 slicing=one_plus_log", "excision boundary"},
        {"mass=1 excision_radius=0.1 well_balanced=false", "excision boundary"},
    };
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        char said[4096] = "";
        const sp_params params = params_from("%s", cases[i].settings);
        sp_forecast_warnings(&params, &(sp_warnings){keep_message, said});
        if (cases[i].warning)
            assert_contains(said, cases[i].warning);
        else
            assert_string_equal(said, "");
    }
    (void)state;
}

static void runs_that_cannot_work_are_refused(void **state)
{
    static const struct {
        const char *settings[5][2], *cause;
    } cases[] = {
        {{{"mass", "1"}, {"charge", "1.1"}}, "naked singularity"},
        {{{"mass", "1"}, {"charge", "1"}}, "extreme hole"},
        {{{"excision_radius", "0.1"}}, "needs a black hole"},
        {{{"mass", "1"}, {"c_cmc", "4"}, {"excision_radius", "0"}}, "needs an excision_radius"},
        {{{"mass", "1"}, {"excision_radius", "0.2"}}, "horizon at 0.130552"},
        {{{"mass", "0.001"}, {"k_cmc", "-1"}, {"stretch", "0"}, {"points", "400"}}, "raise points"},
        {{{"amplitude", "0.01"}, {"center", "0.98"}}, "scri"},
        {{{"grid", "non_staggered"}, {"slicing", "harmonic_physical"}}, "write staggered"},
        {{{"t_final", "1e9"}, {"output_interval", "0.01"}}, "raise output_interval"},
    };
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        sp_params params = {0};
        sp_error error;
        for (const char *const *pair = cases[i].settings[0]; pair[0]; pair += 2)
            assert_ok(sp_params_set(&params, pair[0], pair[1], &error), error);
        sp_simulation *run = NULL;
        assert_int_equal(sp_simulation_create(&params, &run, &error), SP_BAD_INPUT);
        assert_contains(error.message, cases[i].cause);
    }
    (void)state;
}

static void the_extreme_hole_has_initial_data(void **state)
{
    sp_simulation *run = finish_run(params_from("mass=1 charge=1 t_final=0 points=400"));
    size_t rows = 0;
    const double *radius = sp_simulation_column(run, "snapshots", "areal_radius", &rows);
    assert_int_equal(sp_simulation_outcome(run), SP_BLACK_HOLE);
    assert_int_equal(rows, 400);
    assert_near(radius[0], 1, 0.01);
    assert_near(series_at(run, "bondi_mass", 0), 1, 1e-10);
    sp_simulation_destroy(run);
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_threshold_lies_between_the_thesis_amplitudes),
        cmocka_unit_test(the_peak_curvature_has_its_reference_value),
        cmocka_unit_test(a_collapse_settles_in_every_formulation),
        cmocka_unit_test(a_very_strong_pulse_ends_as_a_black_hole),
        cmocka_unit_test(a_pulse_falls_down_a_trumpet),
        cmocka_unit_test(a_quiet_centre_is_not_dispersal),
        cmocka_unit_test(an_unresolved_strong_field_proves_nothing),
        cmocka_unit_test(a_thin_shell_that_fades_on_the_grid_has_not_dispersed),
        cmocka_unit_test(a_blow_up_is_never_a_black_hole),
        cmocka_unit_test(a_pulse_too_sharp_for_the_grid_is_sampled_on_a_finer_one),
        cmocka_unit_test(too_long_a_step_fails_with_time_radius_and_field),
        cmocka_unit_test(the_automatic_step_is_stable_whatever_the_damping),
        cmocka_unit_test(an_excised_hole_swallows_the_same_mass),
        cmocka_unit_test(unsafe_settings_are_warned_of_and_defaults_are_not),
        cmocka_unit_test(runs_that_cannot_work_are_refused),
        cmocka_unit_test(the_extreme_hole_has_initial_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
