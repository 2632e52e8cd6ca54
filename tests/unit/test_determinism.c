/* A run is a pure function of its parameters, and of all of them. */
#include <malloc.h>
#include <stdlib.h>

#include "simulation/run.h"
#include "simulation/simulation.h"
#include "support/check.h"
#include "support/runs.h"

static const char *const varied_runs[] = {
    "amplitude=0.07 points=100 stretch=2 t_final=1.15 snapshot_interval=0.33 observers=[0.5]",
    "amplitude=0.0593 tuning=threshold points=100",
    "mass=1 amplitude=0.01 center=0.5 points=100 t_final=3.01 recalculate_at=1",
    "amplitude=0.3 center=0.5 width=0.2 direction=ingoing points=100 refinements=1 t_final=0.6",
    "mass=1 k_cmc=-4 amplitude=0.03 center=0.5 width=0.14 direction=ingoing points=100 t_final=0.5",
    "amplitude=0.06 tuning=threshold points=100 stop_at=t_final t_final=1.4",
    "amplitude=0.01 points=64 courant=0.5",
    "amplitude=0.02 width=0.2 points=40 integrator=implicit t_final=0.4 output_interval=0.25",
    "amplitude=0.01 points=64 t_final=0.3 output_interval=1",
};

/* Short enough for the emulator of `make avx512-test`. */
static void cutting_the_grid_changes_no_digit(void **state)
{
    const sp_params params = params_from("amplitude=0.05 points=389 order=8 t_final=0.01");
    sp_simulation *whole = finish_run(params), *cut = start_run(params);
    cut->engine.points_a_thread = SP_LEAST_BLOCK_POINTS;
    sp_simulation_set_threads(cut, 3);
    assert_int_equal(cut->engine.mesh->block_count, 3);
    sp_simulation_advance(cut, INFINITY);
    assert_same_results(whole, cut);
    sp_simulation_destroy(whole);
    sp_simulation_destroy(cut);
    (void)state;
}

/* Each number of threads cuts the grid differently, and a run may get another at any step. */
static void threads_change_no_digit(void **state)
{
    static const char *const runs[] = {
        "amplitude=0.05 points=4099 t_final=0.004 output_interval=0.001 shift=gamma_driver order=6",
        "amplitude=0.05 center=0 points=1500 stretch=6 t_final=0.002 output_interval=0.001",
        "amplitude=0.01 points=11000 t_final=0.0003",
        "amplitude=0.05 points=400 t_final=0.2 zoom=2 zoom_cells=100 advection=off_centered",
        "amplitude=0.02 points=300 integrator=implicit scri_clustering=1e4 t_final=0.02",
        "mass=1 amplitude=0.01 center=0.5 tuning=tail t_final=0.3 observers=[0.5]",
        "mass=1 amplitude=0.01 center=0.5 points=520 t_final=0.2 recalculate_at=0.05",
        "mass=1 excision_radius=0.1 amplitude=0.01 center=0.5 points=390 t_final=0.2 order=2",
        "mass=1 k_cmc=-5 amplitude=0.05 center=0.5 direction=ingoing points=300 t_final=0.2",
    };
    uint64_t seed = 5;
    for (size_t i = 0; i < SP_LENGTH(runs); i++) {
        const sp_params params = params_from("%s", runs[i]);
        sp_simulation *alone = finish_run(params), *shared = start_run(params);
        shared->engine.points_a_thread = SP_LEAST_BLOCK_POINTS;
        int most_blocks = 0;
        for (int slice = 0; !shared->finished; slice++) {
            sp_simulation_set_threads(shared, 4 - slice % 4);
            most_blocks = (int)fmax(most_blocks, shared->engine.mesh->block_count);
            sp_simulation_work(shared, random_uniform(&seed, 1, 100) * params.points);
        }
        assert_true(most_blocks > 1);
        assert_int_not_equal(sp_simulation_outcome(alone), SP_FAILED);
        assert_same_results(alone, shared);
        sp_simulation_destroy(shared);
        sp_simulation_destroy(alone);
    }
    (void)state;
}

static void restarts_at_random_steps_change_no_digit(void **state)
{
    uint64_t seed = 7;
    for (size_t i = 0; i < SP_LENGTH(varied_runs); i++) {
        const sp_params params = params_from("%s", varied_runs[i]);
        sp_simulation *unbroken = finish_run(params), *run = start_run(params);
        for (bool ended = false; !ended;) {
            ended = sp_simulation_work(run, random_uniform(&seed, 1, 100) * params.points);
            sp_simulation *next = restored_copy(run, params);
            sp_simulation_destroy(run);
            run = next;
        }
        sp_simulation_advance(run, INFINITY);
        assert_same_results(unbroken, run);
        sp_simulation_destroy(run);
        sp_simulation_destroy(unbroken);
    }
    (void)state;
}

static void a_run_that_is_extended_is_the_longer_run(void **state)
{
    static const double first_ends[] = {0, 0.5, 0.777};
    for (size_t i = 0; i < SP_LENGTH(varied_runs); i++) {
        const sp_params params = params_from("%s t_final=1.2", varied_runs[i]);
        sp_simulation *unbroken = finish_run(params);
        for (size_t j = 0; j < SP_LENGTH(first_ends); j++) {
            sp_simulation *first =
                finish_run(params_from("%s t_final=%g", varied_runs[i], first_ends[j]));
            sp_simulation *extended = restored_copy(first, params);
            sp_simulation_advance(extended, INFINITY);
            assert_same_results(unbroken, extended);
            sp_simulation_destroy(first);
            sp_simulation_destroy(extended);
        }
        sp_simulation_destroy(unbroken);
    }
    (void)state;
}

static void a_run_that_stopped_after_its_last_output_extends_too(void **state)
{
    const char *run = "amplitude=0.07 points=100 shift=fixed output_interval=1";
    sp_simulation *first = finish_run(params_from("%s t_final=1.6", run));
    sp_simulation *unbroken = finish_run(params_from("%s t_final=3", run));
    sp_simulation *extended = restored_copy(first, params_from("%s t_final=3", run));
    assert_true(sp_simulation_time(first) > 1 && sp_simulation_time(first) < 1.6);
    sp_simulation_advance(extended, INFINITY);
    assert_same_results(unbroken, extended);
    sp_simulation_destroy(first);
    sp_simulation_destroy(unbroken);
    sp_simulation_destroy(extended);
    (void)state;
}

static void settings_without_effect_change_no_digit(void **state)
{
    static const char *const pairs[][2] = {
        {"snapshot_interval=0.25", "snapshot_interval=0.250000000001"},
        {"slicing=harmonic_physical", "slicing=harmonic_physical shift=gamma_driver"},
        {"slicing=harmonic_conformal", "slicing=harmonic_conformal shift=fixed"},
    };
    for (size_t i = 0; i < SP_LENGTH(pairs); i++) {
        const char *run = "amplitude=0.03 points=100 zoom=0 t_final=1";
        sp_simulation *a = finish_run(params_from("%s %s", run, pairs[i][0]));
        sp_simulation *b = finish_run(params_from("%s %s", run, pairs[i][1]));
        assert_same_results(a, b);
        sp_simulation_destroy(a);
        sp_simulation_destroy(b);
    }
    (void)state;
}

static void series_fall_on_exact_multiples(void **state)
{
    sp_simulation *run = finish_run(params_from("points=16 t_final=1.05 output_interval=0.1"));
    size_t rows = 0;
    const double *t = sp_simulation_column(run, "series", "t", &rows);
    assert_int_equal(rows, 11);
    for (size_t i = 0; i < rows; i++)
        assert_near(t[i], (double)i / 10, 0);
    assert_near(sp_simulation_time(run), 1.05, 0);
    sp_simulation_destroy(run);
    (void)state;
}

static void steps_and_outputs_allocate_nothing(void **state)
{
    sp_simulation *run = start_run(
        params_from("amplitude=0.02 points=100 snapshot_interval=0.1 observers=[0.5] t_final=3"));
    const struct mallinfo2 before = mallinfo2();
    sp_simulation_advance(run, 2.9);
    const struct mallinfo2 after = mallinfo2();
    assert_memory_equal(&before, &after, sizeof before);
    sp_simulation_destroy(run);
    (void)state;
}

static uint64_t digest(sp_params params)
{
    sp_simulation *run = finish_run(params);
    uint64_t hash = 0;
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++) {
        const sp_frame *frame = &sp_simulation_record(run)->frames[kind];
        for (int column = 0; column < sp_frame_describe(kind)->column_count; column++)
            for (size_t row = 0; row < frame->rows; row++) {
                uint64_t bits = 0;
                memcpy(&bits, &sp_frame_column(frame, column)[row], sizeof bits);
                hash = (hash ^ bits ^ hash >> 29) * 1099511628211U;
            }
    }
    sp_simulation_destroy(run);
    return hash;
}

/* For each key: a run that uses it, and another value. */
static const char *const changes[SP_KEY_COUNT][2] = {
    [SP_KEY_defaults] = {"", "1"},
    [SP_KEY_tuning] = {"", "threshold"},
    [SP_KEY_mass] = {"mass=1 k_cmc=-1", "1.1"},
    [SP_KEY_charge] = {"mass=1", "0.3"},
    [SP_KEY_k_cmc] = {"", "-2"},
    [SP_KEY_c_cmc] = {"mass=1 excision_radius=0.1", "3.3"},
    [SP_KEY_excision_radius] = {"mass=1 excision_radius=0.1", "0.09"},
    [SP_KEY_matter] = {"width=0.1", "yang_mills"},
    [SP_KEY_multipole] = {"width=0.1", "2"},
    [SP_KEY_field_charge] = {"matter=charged_scalar frequency=1", "2"},
    [SP_KEY_frequency] = {"matter=charged_scalar", "2"},
    [SP_KEY_profile] = {"", "exp(-R^2)"},
    [SP_KEY_velocity] = {"", "exp(-R^2)"},
    [SP_KEY_lapse_profile] = {"lapse_amplitude=0.01", "exp(-R^2)"},
    [SP_KEY_amplitude] = {"", "0.02"},
    [SP_KEY_center] = {"", "0.3"},
    [SP_KEY_width] = {"", "0.17"},
    [SP_KEY_direction] = {"", "ingoing"},
    [SP_KEY_lapse_amplitude] = {"", "0.01"},
    [SP_KEY_formulation] = {"", "ccz4"},
    [SP_KEY_kappa1] = {"", "2"},
    [SP_KEY_kappa2] = {"", "0.5"},
    [SP_KEY_slicing] = {"", "matched"},
    [SP_KEY_shift] = {"", "harmonic"},
    [SP_KEY_puncture_damping] = {"", "1"},
    [SP_KEY_matter_floor] = {"mass=1", "0.3"},
    [SP_KEY_xi_lapse] = {"", "4"},
    [SP_KEY_lapse_n] = {"", "0.9"},
    [SP_KEY_lapse_damping] = {"", "1"},
    [SP_KEY_lapse_theta] = {"slicing=harmonic_conformal", "true"},
    [SP_KEY_xi_shift] = {"", "3"},
    [SP_KEY_driver_mu] = {"shift=gamma_driver driver_lambda=0.2", "1.2"},
    [SP_KEY_driver_lambda] = {"driver_boost=0", "0.2"},
    [SP_KEY_driver_eta] = {"", "1"},
    [SP_KEY_driver_boost] = {"driver_lambda=0.1", "0.5"},
    [SP_KEY_puncture_boost] = {"shift=harmonic", "0.5"},
    [SP_KEY_recalculate_at] = {"mass=1", "0.05"},
    [SP_KEY_points] = {"", "65"},
    [SP_KEY_order] = {"", "6"},
    [SP_KEY_grid] = {"", "staggered"},
    [SP_KEY_potential] = {"", "phi^4"},
    [SP_KEY_field_mass] = {"", "1"},
    [SP_KEY_fade_radius] = {"field_mass=1", "2"},
    [SP_KEY_test_field] = {"", "true"},
    [SP_KEY_star] = {"matter=charged_scalar field_mass=1 star=0.02", "0.03"},
    [SP_KEY_profile_radius] = {"profile=exp(-R^2)", "areal"},
    [SP_KEY_profile_imag] = {"matter=charged_scalar", "exp(-R^2)"},
    [SP_KEY_velocity_imag] = {"matter=charged_scalar", "exp(-R^2)"},
    [SP_KEY_stretch] = {"", "1"},
    [SP_KEY_scri_clustering] = {"", "2"},
    [SP_KEY_refinements] = {"width=0.05", "1"},
    [SP_KEY_step_limit] = {"", "cautious"},
    [SP_KEY_spent_zoom_cells] = {"amplitude=0.05 t_final=1.6", "30"},
    [SP_KEY_zoom] = {"zoom_cells=100", "1"},
    [SP_KEY_zoom_cells] = {"", "100"},
    [SP_KEY_advection] = {"", "off_centered"},
    [SP_KEY_dissipation] = {"", "0.3"},
    [SP_KEY_dissipation_slope] = {"", "0.3"},
    [SP_KEY_well_balanced] = {"", "false"},
    [SP_KEY_dissipation_fade] = {"center=0.7", "0.5"},
    [SP_KEY_horizon_boost] = {"amplitude=0.25 width=0.1 points=100 t_final=0.3", "12"},
    [SP_KEY_controller] = {"output_interval=0.025", "first"},
    [SP_KEY_pilot_points] = {"amplitude=0.05 t_final=1", "32"},
    [SP_KEY_integrator] = {"", "implicit"},
    [SP_KEY_step_tolerance] = {"integrator=implicit", "1e-8"},
    [SP_KEY_output_spacing] = {"t_final=15", "even"},
    [SP_KEY_courant] = {"", "0.05"},
    [SP_KEY_step_scale] = {"", "0.5"},
    [SP_KEY_t_final] = {"", "0.2"},
    [SP_KEY_follow_echoes] = {"tuning=threshold amplitude=0.01", "2"},
    [SP_KEY_stop_at] = {"t_final=5", "outcome"},
    [SP_KEY_output_interval] = {"", "0.025"},
    [SP_KEY_snapshot_interval] = {"", "0.05"},
    [SP_KEY_observers] = {"", "[0.5]"},
    [SP_KEY_observer_radii] = {"", "[2]"},
};

/* test_profile.c has tables and constants. */
static bool needs_more_than_a_value(sp_key key)
{
    return key == SP_KEY_profile_file || key == SP_KEY_profile_digest || key == SP_KEY_constants;
}

static void every_key_reaches_the_solver(void **state)
{
    const char *base = "amplitude=0.01 width=0.15 points=64 t_final=0.1";
    for (sp_key key = 0; key < SP_KEY_COUNT; key++) {
        const char *name = sp_key_describe(key)->name;
        if (needs_more_than_a_value(key))
            continue;
        if (!changes[key][0])
            fail_msg("add %s to this test", name);
        const sp_params plain = params_from("%s %s", base, changes[key][0]);
        const sp_params changed =
            params_from("%s %s %s=%s", base, changes[key][0], name, changes[key][1]);
        assert_true(sp_params_uses(&changed, key));
        assert_string_not_equal(sp_params_identity(&plain).hex, sp_params_identity(&changed).hex);
        /* An edition acts through the other keys, and may agree with the next on this run. */
        if (key != SP_KEY_defaults && digest(plain) == digest(changed))
            fail_msg("%s changes nothing", name);
    }
    (void)state;
}

static void parameters_read_back_from_their_text(void **state)
{
    for (sp_key key = 0; key < SP_KEY_COUNT; key++) {
        if (needs_more_than_a_value(key))
            continue;
        const sp_params params = params_from("k_cmc=-1.1 %s %s=%s", changes[key][0],
                                             sp_key_describe(key)->name, changes[key][1]);
        char *text = sp_params_to_text(&params);
        sp_params read;
        sp_error error;
        assert_ok(sp_params_from_text(text, &read, &error), error);
        assert_string_equal(sp_params_identity(&params).hex, sp_params_identity(&read).hex);
        free(text);
    }
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cutting_the_grid_changes_no_digit),
        cmocka_unit_test(threads_change_no_digit),
        cmocka_unit_test(restarts_at_random_steps_change_no_digit),
        cmocka_unit_test(a_run_that_is_extended_is_the_longer_run),
        cmocka_unit_test(a_run_that_stopped_after_its_last_output_extends_too),
        cmocka_unit_test(settings_without_effect_change_no_digit),
        cmocka_unit_test(series_fall_on_exact_multiples),
        cmocka_unit_test(steps_and_outputs_allocate_nothing),
        cmocka_unit_test(every_key_reaches_the_solver),
        cmocka_unit_test(parameters_read_back_from_their_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
