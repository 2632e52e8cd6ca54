/* What every matter model must do. A new model is tested here by being in the table. The equations
 * themselves are checked by tests/tools/test_matter_equations.py. */
#include <stdlib.h>

#include "mesh/speeds.h"
#include "simulation/forecast.h"
#include "simulation/run.h"
#include "step/pointwise_body.h"
#include "study/common/report.h"
#include "support/check.h"
#include "support/runs.h"

/* Strong enough for the stress to matter, in the gauge that is smooth at scri. */
static sp_params pulse_of(int matter, int points)
{
    static const char *const further[SP_MATTER_COUNT] = {
        [SP_MATTER_charged_scalar] = "field_charge=3 frequency=5 direction=ingoing",
        [SP_MATTER_yang_mills] = "direction=ingoing",
        [SP_MATTER_multipole] = "multipole=3"};
    return params_from(
        "matter=%s order=4 zoom=0 amplitude=0.035 slicing=harmonic shift=fixed t_final=2 points=%d "
        "%s",
        sp_key_describe(SP_KEY_matter)->choices[matter == SP_MATTER_multipole ? 0 : matter], points,
        further[matter] ? further[matter] : "");
}

static void constraints_and_the_signal_converge_at_fourth_order(void **state)
{
    static const char *const constraints[] = {"hamiltonian_norm", "momentum_norm", "z_norm",
                                              "gauss_norm"};
    for (int matter = 0; matter < SP_MATTER_COUNT; matter++) {
        sp_simulation *runs[3];
        for (int i = 0; i < 3; i++)
            runs[i] = finish_run(pulse_of(matter, 200 << i));
        const double coarse = rms_difference(runs[0], runs[1], "signal");
        assert_near(log2(coarse / rms_difference(runs[1], runs[2], "signal")), 4, 0.3);
        const sp_matter_traits *traits = &sp_field_tables[matter].traits;
        const size_t count = traits->weightless ? 0 : SP_LENGTH(constraints) - !traits->charged;
        for (size_t i = 0; i < count; i++)
            assert_near(log2(rms_difference(runs[1], NULL, constraints[i]) /
                             rms_difference(runs[2], NULL, constraints[i])),
                        4, 0.3);
        for (int i = 0; i < 3; i++)
            sp_simulation_destroy(runs[i]);
    }
    (void)state;
}

static void the_mass_that_is_lost_is_radiated(void **state)
{
    for (int matter = 0; matter < SP_MATTER_multipole; matter++) {
        const sp_summary coarse = summary_of_run(pulse_of(matter, 400));
        const sp_summary fine = summary_of_run(pulse_of(matter, 800));
        assert_true(fine.final_mass < fine.initial_mass / 2);
        assert_below(fine.mass_error, 1e-5 * fine.initial_mass);
        assert_below(fine.mass_error, coarse.mass_error / 12);
    }
    (void)state;
}

static void the_mass_function_is_the_misner_sharp_mass_out_to_scri(void **state)
{
    for (int matter = 0; matter < SP_MATTER_multipole; matter++) {
        sp_params params = pulse_of(matter, 800);
        SP_PARAMS_GIVE(&params, t_final, 0.5);
        sp_simulation *run = finish_run(params);
        const sp_summary *summary = &sp_simulation_record(run)->summary;
        size_t rows = 0;
        const double *r = sp_simulation_column(run, "snapshots", "r", &rows);
        const double *mass = sp_simulation_column(run, "snapshots", "mass_function", &rows);
        const double *formula = sp_simulation_column(run, "snapshots", "misner_sharp_mass", &rows);
        for (size_t i = 0; i < rows; i++)
            if (r[i] < 0.5 || isfinite(formula[i]))
                assert_near(formula[i], mass[i],
                            (r[i] < 0.5 ? 1e-4 : 0.0101) * summary->initial_mass);
        assert_relative(mass[rows - 1], summary->final_mass, 0.01);
        sp_simulation_destroy(run);
    }
    (void)state;
}

static void restarts_and_threads_change_no_digit(void **state)
{
    for (int matter = 0; matter < SP_MATTER_COUNT; matter++) {
        const sp_params params = pulse_of(matter, 260);
        sp_simulation *unbroken = finish_run(params), *first = start_run(params);
        sp_simulation_work(first, 1001.0 * params.points);
        sp_simulation *resumed = restored_copy(first, params);
        resumed->engine.points_a_thread = SP_LEAST_BLOCK_POINTS;
        sp_simulation_set_threads(resumed, 2);
        sp_simulation_advance(resumed, INFINITY);
        assert_same_results(unbroken, resumed);
        sp_simulation_destroy(first);
        sp_simulation_destroy(resumed);
        sp_simulation_destroy(unbroken);
    }
    (void)state;
}

static void rates_of_single_point(const sp_mesh *mesh, int i, double *rates)
{
    const double r = mesh->radius[i];
    const background_fields hat = sp_background_fields(mesh->background, r);
    const row_geometry uniform = {
        .r = r, .spacing = mesh->spacing[i], .dissipation = mesh->dissipation};
    const point_tables tables = {
        .row = row_tables_from(&uniform, mesh->order, &hat, site_at(&mesh->model, r, &hat))};
    point_sums sums;
    differenced_row row = {0};
    gather_sums(mesh, i, &sums);
    take_fields(mesh, &tables, &sums, &row);
    evaluate(mesh, &tables, &row, rates);
}

/* In the midst of a run, where every field and every term is at work. */
static void the_vector_kernel_gives_the_rates_of_single_points(void **state)
{
    for (int matter = 0; matter < SP_MATTER_COUNT; matter++) {
        sp_simulation *run = start_run(pulse_of(matter, 100));
        sp_simulation_advance(run, 0.5);
        sp_mesh *mesh = run->engine.mesh;
        const size_t count = sp_mesh_value_count(mesh);
        double *rates = calloc(count, sizeof *rates);
        sp_stepper_rates(mesh, rates);
        for (int i = 0; i < mesh->grid.points; i++) {
            double single[SP_MOST_FIELDS];
            rates_of_single_point(mesh, i, single);
            for (sp_field field = 0; field < mesh->field_count; field++)
                assert_near(rates[field * mesh->grid.points + i], single[field], 1e-9);
        }
        free(rates);
        sp_simulation_destroy(run);
    }
    (void)state;
}

static void implicit_steps_agree_with_explicit_ones(void **state)
{
    for (int matter = 0; matter < SP_MATTER_COUNT; matter++) {
        sp_params params = pulse_of(matter, 100);
        SP_PARAMS_GIVE(&params, t_final, 1);
        SP_PARAMS_GIVE(&params, step_tolerance, 1e-6);
        SP_PARAMS_GIVE(&params, step_limit, SP_LIMIT_CAUTIOUS);
        SP_PARAMS_GIVE(&params, step_scale, 0.25);
        SP_PARAMS_GIVE(&params, integrator, SP_INTEGRATOR_EXPLICIT);
        sp_simulation *explicit = finish_run(params);
        SP_PARAMS_GIVE(&params, integrator, SP_INTEGRATOR_IMPLICIT);
        sp_simulation *implicit = finish_run(params);
        assert_true(sp_simulation_record(implicit)->summary.implicit_steps > 0);
        assert_below(rms_difference(explicit, implicit, "signal"),
                     1e-4 * rms_difference(explicit, NULL, "signal"));
        sp_simulation_destroy(explicit);
        sp_simulation_destroy(implicit);
    }
    (void)state;
}

static void without_charge_and_frequency_the_charged_scalar_is_the_real_one(void **state)
{
    const char *pulse = "amplitude=0.04 direction=ingoing points=100 t_final=2 integrator=explicit";
    sp_simulation *real_run = finish_run(params_from("%s", pulse));
    sp_simulation *charged = finish_run(params_from("%s matter=charged_scalar", pulse));
    assert_below(rms_difference(real_run, charged, "signal"), 1e-12);
    assert_below(rms_difference(real_run, charged, "bondi_mass"), 1e-12);
    assert_true(rms_difference(charged, NULL, "signal_imag") == 0);
    assert_true(isnan(series_at(real_run, "signal_imag", 1)));
    sp_simulation_destroy(real_run);
    sp_simulation_destroy(charged);
    (void)state;
}

static void the_charge_that_is_lost_is_radiated(void **state)
{
    sp_simulation *run = finish_run(pulse_of(SP_MATTER_charged_scalar, 800));
    const double initial = series_at(run, "bondi_charge", 0);
    assert_true(initial > 0 && series_at(run, "bondi_charge", 2) < initial / 2);
    for (int quarter = 1; quarter <= 8; quarter++)
        assert_relative(series_at(run, "bondi_charge", quarter / 4.0) +
                            series_at(run, "radiated_charge", quarter / 4.0),
                        initial, 1e-6);
    sp_simulation_destroy(run);
    (void)state;
}

static double imaginary_signal_at(const sp_simulation *run, double bondi_time)
{
    const sp_tabulated signal = sp_tabulated_from(&run->record, SP_FRAME_SERIES,
                                                  SP_SERIES_bondi_time, SP_SERIES_signal_imag);
    return sp_tabulated_at(signal, bondi_time, 6);
}

/* Its gauge's phase is taken out, so it cannot depend on the lapse and the shift. */
static void the_charged_signal_is_the_same_in_another_gauge(void **state)
{
    const char *pulse = "matter=charged_scalar amplitude=0.02 field_charge=20 frequency=10 zoom=0 "
                        "slicing=harmonic t_final=2 output_interval=0.002";
    sp_simulation *fixed = finish_run(params_from("%s shift=fixed", pulse));
    sp_simulation *driven = finish_run(params_from("%s xi_shift=2", pulse));
    assert_true(fabs(fixed->history.phase) > 0.01);
    const double size = rms_difference(fixed, NULL, "signal_imag");
    for (int tenth = 2; tenth < 18; tenth++)
        assert_near(imaginary_signal_at(fixed, tenth / 10.0),
                    imaginary_signal_at(driven, tenth / 10.0), 1e-3 * size);
    sp_simulation_destroy(fixed);
    sp_simulation_destroy(driven);
    (void)state;
}

/* From a spectral solver of the linear problem. */
static void weak_pulses_on_a_hole_give_the_reference_signals(void **state)
{
    const char *pulse = "mass=1 center=0.5 direction=ingoing t_final=20 points=200";
    sp_simulation *run = finish_run(params_from("%s amplitude=1e-4 multipole=2", pulse));
    assert_relative(series_at(run, "signal", 20), 1.110444e-5, 1e-4);
    sp_simulation_destroy(run);
    run = finish_run(
        params_from("%s amplitude=1e-5 matter=charged_scalar charge=0.5 field_charge=0.8", pulse));
    assert_relative(hypot(series_at(run, "signal", 20), series_at(run, "signal_imag", 20)),
                    7.795225e-7, 1e-4);
    sp_simulation_destroy(run);
    (void)state;
}

/* For a weak pulse w - 1 = a R^2 exp(-R^2), the mass is the flat integral of the energy. Being at
 * rest on the hyperboloid adds the term in k. */
static void a_yang_mills_profile_has_the_mass_of_its_integral(void **state)
{
    const double amplitude = 1e-7, k = 1;
    double mass = 0;
    enum { STEPS = 4000 };
    for (int i = 0; i < STEPS; i++) {
        const double step = 8.0 / STEPS, radius = (i + 0.5) * step, square = radius * radius;
        const double phi = square * exp(-square), slope = 2 * radius * (1 - square) * exp(-square);
        mass += ((1 + k * k * square) * slope * slope + 2 * phi * phi / square) * step;
    }
    const sp_summary summary = summary_of_run(
        params_from("matter=yang_mills profile=R^2*exp(-R^2) amplitude=%g t_final=0", amplitude));
    assert_relative(summary.initial_mass, mass * amplitude * amplitude, 1e-6);
    (void)state;
}

static void a_test_field_that_blows_up_has_failed(void **state)
{
    const sp_summary summary =
        summary_of_run(params_from("multipole=10 amplitude=1 points=100 courant=0.7 t_final=1"));
    assert_int_equal(summary.outcome, SP_FAILED);
    (void)state;
}

static void keys_that_do_not_suit_a_model_are_refused_by_name(void **state)
{
    static const char *const cases[][2] = {
        {"field_charge=1", "field_charge"},
        {"matter=yang_mills frequency=1", "frequency"},
        {"matter=charged_scalar multipole=1", "multipole"},
        {"multipole=1 field_charge=1", "field_charge"},
        {"multipole=1 lapse_amplitude=0.1", "lapse_amplitude"},
        {"multipole=1 well_balanced=false", "well_balanced"},
        {"multipole=1 mass=1 recalculate_at=1", "recalculate_at"},
        {"multipole=1 tuning=threshold", "threshold"},
        {"multipole=2 amplitude=1 center=0", "R^2 at the origin"},
        {"matter=yang_mills amplitude=0.1 width=0.2", "R^2 at the origin"}};
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        sp_params params = {0};
        sp_error error;
        assert_ok(sp_params_set_all(&params, cases[i][0], &error), error);
        sp_status status = sp_params_resolve(&params, &error);
        if (status == SP_OK)
            status = sp_forecast_check(&params, &error);
        assert_int_equal(status, SP_BAD_INPUT);
        assert_contains(error.message, cases[i][1]);
    }
    (void)state;
}

/* As if the checkpoint were from a release without the counter and the field B. */
static void a_state_that_lacks_a_name_still_restores(void **state)
{
    const sp_params params = pulse_of(SP_MATTER_scalar, 100);
    sp_simulation *unbroken = finish_run(params), *first = start_run(params), *resumed = NULL;
    sp_arrays saved = {0};
    sp_error error;
    sp_simulation_work(first, 100.0 * params.points);
    assert_ok(sp_simulation_save(first, &saved, &error), error);
    assert_int_equal(sp_arrays_find(&saved, "steps")->type, SP_ARRAY_INTEGER);
    assert_int_equal(sp_arrays_find(&saved, "has_hole")->type, SP_ARRAY_FLAG);
    sp_arrays_find(&saved, "zoom_level")->name[0] = '_';
    sp_arrays_find(&saved, "field_b")->name[0] = '_';
    assert_ok(sp_simulation_restore(&params, sp_simulation_record(first), &saved, &resumed, &error),
              error);
    sp_simulation_advance(resumed, INFINITY);
    assert_same_results(unbroken, resumed);
    sp_arrays_free(&saved);
    sp_simulation_destroy(first);
    sp_simulation_destroy(resumed);
    sp_simulation_destroy(unbroken);
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(constraints_and_the_signal_converge_at_fourth_order),
        cmocka_unit_test(the_mass_that_is_lost_is_radiated),
        cmocka_unit_test(the_mass_function_is_the_misner_sharp_mass_out_to_scri),
        cmocka_unit_test(restarts_and_threads_change_no_digit),
        cmocka_unit_test(the_vector_kernel_gives_the_rates_of_single_points),
        cmocka_unit_test(implicit_steps_agree_with_explicit_ones),
        cmocka_unit_test(without_charge_and_frequency_the_charged_scalar_is_the_real_one),
        cmocka_unit_test(the_charge_that_is_lost_is_radiated),
        cmocka_unit_test(the_charged_signal_is_the_same_in_another_gauge),
        cmocka_unit_test(weak_pulses_on_a_hole_give_the_reference_signals),
        cmocka_unit_test(a_yang_mills_profile_has_the_mass_of_its_integral),
        cmocka_unit_test(a_test_field_that_blows_up_has_failed),
        cmocka_unit_test(keys_that_do_not_suit_a_model_are_refused_by_name),
        cmocka_unit_test(a_state_that_lacks_a_name_still_restores),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
