/* Whole runs against reference values, exact solutions and invariances. */
#include "support/check.h"
#include "support/gauges.h"
#include "support/runs.h"

static double largest(const sp_simulation *run, const char *frame, const char *column, double from)
{
    size_t rows = 0;
    const double *values = sp_simulation_column(run, frame, column, &rows);
    assert_true(rows > 0);
    double most = 0;
    for (size_t i = 0; i < rows; i++) {
        assert_true(isfinite(values[i]));
        most = fmax(most, fabs(values[i] - from));
    }
    return most;
}

static void flat_space_stays_flat(void **state)
{
    for (size_t g = 0; g < SP_LENGTH(every_gauge); g++) {
        sp_simulation *run = finish_run(params_from("points=37 t_final=5 formulation=%s %s",
                                                    every_formulation[g % 3], every_gauge[g]));
        assert_int_equal(sp_simulation_outcome(run), SP_DISPERSED);
        assert_below(largest(run, "snapshots", "chi", 1), 1e-12);
        assert_below(largest(run, "snapshots", "delta_k", 0), 1e-12);
        assert_near(series_at(run, "bondi_time", 5), 5, 1e-11);
        assert_near(series_at(run, "proper_time", 5), 5, 1e-11);
        sp_simulation_destroy(run);
    }
    (void)state;
}

static void a_trumpet_stays_put_only_when_well_balanced(void **state)
{
    const char *hole = "mass=1 charge=0.7 points=100 t_final=10";
    sp_simulation *run = finish_run(params_from("%s", hole));
    assert_int_equal(sp_simulation_outcome(run), SP_BLACK_HOLE);
    assert_below(largest(run, "snapshots", "delta_k", 0), 1e-11);
    assert_below(largest(run, "series", "horizon_mass", 1), 1e-7);
    assert_below(largest(run, "series", "bondi_mass", 1), 1e-10);
    sp_simulation_destroy(run);

    run = finish_run(params_from("%s well_balanced=false", hole));
    assert_true(largest(run, "snapshots", "delta_k", 0) > 1e-6);
    assert_below(largest(run, "series", "horizon_mass", 1), 1e-2);
    sp_simulation_destroy(run);
    (void)state;
}

/* In flat space R Phi = f(T - R) - f(T + R), and on these slices, with K = -3, outgoing light
 * leaves r at the retarded time (1 - r) / (1 + r) and ingoing light at its inverse. So symmetric
 * data at r reach scri at those two times, each with half of R Phi and the integral of its
 * transport; `exact_signal` integrates that along the slice. */
static double exact_signal(double t)
{
    const double center = 0.25, width = 0.1;
    const double to = fabs(1 - t) / (1 + t), sign = t < 1 ? 1 : -1;
    enum { CELLS = 4000 };
    double sum = 0;
    for (int i = 0; i < CELLS; i++) {
        const double r = to * (i + 0.5) / CELLS,
                     shape = (r * r - center * center) / (2 * width * width);
        const double phi = exp(-shape * shape), slope = -2 * shape * r / (width * width) * phi;
        const double radius = 2 * r / (1 - r * r);
        /* f' = (d/dr +- the normal derivative) (R Phi) / 2, where nPhi = 0 and nR = R. */
        const double radius_slope = 2 * (1 + r * r) / ((1 - r * r) * (1 - r * r));
        const double normal = 2 * radius / (1 - r * r);
        sum += (sign * (radius_slope * phi + radius * slope) - normal * phi) / 2 * to / CELLS;
    }
    return sum;
}

static void a_weak_pulse_is_the_flat_space_wave(void **state)
{
    const double amplitude = 1e-7;
    sp_simulation *run =
        finish_run(params_from("amplitude=%g points=200 order=6 t_final=2.5", amplitude));
    /* f is fixed up to a constant: the one that makes the signal start at zero. */
    const double offset = exact_signal(0.1);
    static const double times[] = {0.5, 0.6, 0.7, 1, 1.5, 1.7, 2};
    for (size_t i = 0; i < SP_LENGTH(times); i++)
        assert_near(series_at(run, "signal", times[i]) / amplitude, exact_signal(times[i]) - offset,
                    2e-5);
    sp_simulation_destroy(run);
    (void)state;
}

/* From an independent solver; good to 2e-8. tests/validate has them at 1200 points. */
static void the_signal_at_scri_has_its_reference_values(void **state)
{
    static const struct {
        const char *gauge;
        double at[4];
    } rows[] = {
        {"slicing=harmonic xi_lapse=1 shift=fixed",
         {1.557221e-2, 2.17297e-3, -8.75331e-3, -6.522e-5}},
        {"xi_lapse=2 shift=fixed", {1.556383e-2, 2.17864e-3, -9.43319e-3, 6.715e-5}},
        {"xi_lapse=2 shift=integrated_driver", {1.556080e-2, 2.17401e-3, -8.21495e-3, -1.4852e-4}},
        {"slicing=harmonic xi_lapse=1 shift=gamma_driver",
         {1.557066e-2, 2.17073e-3, -7.89265e-3, -3.0319e-4}},
        {"slicing=harmonic_conformal", {1.544971e-2, 2.10647e-3, -6.54989e-3, -4.4043e-4}},
        {"slicing=harmonic_physical xi_lapse=2",
         {1.535369e-2, 2.11279e-3, -5.99094e-3, -7.4895e-4}},
    };
    static const double times[] = {0.9, 1.5, 2.5, 3};
    for (size_t i = 0; i < SP_LENGTH(rows); i++) {
        sp_simulation *run = finish_run(
            params_from("amplitude=0.035 k_cmc=-2 kappa1=1.5 driver_lambda=0.06 driver_eta=0.1 "
                        "driver_boost=0 points=300 order=8 step_scale=1 t_final=3 %s",
                        rows[i].gauge));
        for (size_t j = 0; j < SP_LENGTH(times); j++)
            assert_near(series_at(run, "phi_scri", times[j]), rows[i].at[j], 1e-7);
        sp_simulation_destroy(run);
    }
    (void)state;
}

/* In the gauge that is smooth at scri; the others leave logarithms there. */
static void assert_fourth_order(int coarsest, const char *settings)
{
    sp_simulation *runs[3];
    for (int i = 0; i < 3; i++)
        runs[i] = finish_run(
            params_from("amplitude=0.035 slicing=harmonic shift=fixed order=4 %s points=%d",
                        settings, coarsest << i));
    const double signal =
        rms_difference(runs[0], runs[1], "phi_scri") / rms_difference(runs[1], runs[2], "phi_scri");
    assert_near(log2(signal), 4, 0.3);
    static const char *const constraints[] = {"hamiltonian_norm", "momentum_norm", "z_norm"};
    for (size_t i = 0; i < SP_LENGTH(constraints); i++)
        assert_near(log2(rms_difference(runs[1], NULL, constraints[i]) /
                         rms_difference(runs[2], NULL, constraints[i])),
                    4, 0.3);
    /* The Bondi mass lost is the energy radiated, to truncation error. */
    const double coarse = sp_simulation_record(runs[1])->summary.mass_error;
    assert_true(sp_simulation_record(runs[2])->summary.mass_error < coarse / 12);
    for (int i = 0; i < 3; i++)
        sp_simulation_destroy(runs[i]);
}

static void other_grids_converge_too(void **state)
{
    assert_fourth_order(400, "t_final=0.8 grid=non_staggered advection=off_centered");
    assert_fourth_order(400, "t_final=0.8 stretch=2 scri_clustering=1.5 step_limit=cautious");
    (void)state;
}

static void sharp_steps_are_a_third_as_many_and_as_accurate(void **state)
{
    const char *pulse = "amplitude=0.03 t_final=2 output_interval=0.1";
    sp_simulation *fine = finish_run(params_from("%s points=400 order=8 step_scale=0.5", pulse));
    for (int points = 200; points <= 400; points *= 2) {
        sp_simulation *sharp = finish_run(params_from("%s points=%d order=4", pulse, points));
        sp_simulation *cautious =
            finish_run(params_from("%s points=%d order=4 step_limit=cautious", pulse, points));
        assert_below(3 * sp_simulation_record(sharp)->summary.steps,
                     sp_simulation_record(cautious)->summary.steps);
        assert_below(rms_difference(sharp, fine, "phi_scri"),
                     1.1 * rms_difference(cautious, fine, "phi_scri"));
        sp_simulation_destroy(sharp);
        sp_simulation_destroy(cautious);
    }
    sp_simulation_destroy(fine);
    (void)state;
}

static void k_only_sets_the_unit_of_length(void **state)
{
    const char *pulse = "amplitude=0.04 points=100 zoom=0";
    sp_simulation *unit = finish_run(params_from("%s t_final=2 output_interval=0.5", pulse));
    sp_simulation *long_run =
        finish_run(params_from("%s t_final=8 output_interval=2 k_cmc=-0.75", pulse));
    assert_relative(series_at(long_run, "bondi_mass", 6), 4 * series_at(unit, "bondi_mass", 1.5),
                    1e-9);
    assert_relative(series_at(long_run, "signal", 6), 4 * series_at(unit, "signal", 1.5), 1e-9);
    assert_relative(sp_simulation_record(long_run)->summary.max_ricci,
                    sp_simulation_record(unit)->summary.max_ricci / 16, 1e-9);
    sp_simulation_destroy(unit);
    sp_simulation_destroy(long_run);
    (void)state;
}

static void a_gauge_pulse_has_no_mass_and_leaves(void **state)
{
    sp_simulation *run = finish_run(params_from("lapse_amplitude=0.1 points=200 t_final=4"));
    assert_int_equal(sp_simulation_outcome(run), SP_DISPERSED);
    assert_true(largest(run, "series", "central_lapse", 0.5) > 0.05);
    assert_near(series_at(run, "central_lapse", 4), 0.5, 1e-3);
    assert_below(largest(run, "series", "max_compactness", 0), 1e-2);
    assert_below(largest(run, "series", "bondi_mass", 0), 0);
    sp_simulation_destroy(run);
    (void)state;
}

static void observers_see_the_field_at_their_radii(void **state)
{
    sp_simulation *run =
        finish_run(params_from("amplitude=1e-8 t_final=0.01 stretch=1 observers=[0.3,1]"));
    size_t rows = 0;
    const double *phi = sp_simulation_column(run, "observers", "phi", &rows);
    const double *radius = sp_simulation_column(run, "observers", "areal_radius", &rows);
    const double omega = (1 - 0.09) / 2;
    assert_int_equal(rows, 4);
    assert_relative(phi[0], 1e-8 * exp(-pow(0.09 - 0.0625, 2) / 4e-4) / omega, 1e-7);
    assert_relative(radius[0], 0.3 / omega, 1e-10);
    assert_true(isnan(radius[1]));
    sp_simulation_destroy(run);

    run = finish_run(params_from("mass=1 t_final=0 observers=[0]"));
    assert_near(*sp_simulation_column(run, "observers", "areal_radius", &rows), 1.9050726749, 1e-4);
    sp_simulation_destroy(run);
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flat_space_stays_flat),
        cmocka_unit_test(a_trumpet_stays_put_only_when_well_balanced),
        cmocka_unit_test(a_weak_pulse_is_the_flat_space_wave),
        cmocka_unit_test(the_signal_at_scri_has_its_reference_values),
        cmocka_unit_test(other_grids_converge_too),
        cmocka_unit_test(sharp_steps_are_a_third_as_many_and_as_accurate),
        cmocka_unit_test(k_only_sets_the_unit_of_length),
        cmocka_unit_test(a_gauge_pulse_has_no_mass_and_leaves),
        cmocka_unit_test(observers_see_the_field_at_their_radii),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
