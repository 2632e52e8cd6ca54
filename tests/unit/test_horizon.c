/* The field on the horizon, its clock, and observers at areal radii. */
#include <stdio.h>

#include "numerics/fit.h"
#include "support/check.h"
#include "support/runs.h"

static const char hole[] = "mass=1 charge=0.6 k_cmc=-3 points=100 stretch=0 integrator=explicit "
                           "center=0.45 width=0.2 output_interval=0.02 t_final=1";

static double rate_of(const sp_simulation *run, const char *column, double t)
{
    size_t rows;
    const double *times = sp_simulation_column(run, "series", "t", &rows);
    const double *y = sp_simulation_column(run, "series", column, &rows) + lround(t / times[1]);
    return (8 * (y[1] - y[-1]) - (y[2] - y[-2])) / (12 * times[1]);
}

/* In ingoing Eddington-Finkelstein coordinates, with Delta = R^2 - 2 M R + Q^2, the wave equation
 * is 2 R (R phi)_vR + (Delta phi_R)_R = l (l + 1) phi. This checks it where Delta vanishes. */
static void the_derivatives_obey_the_wave_equation(void **state)
{
    (void)state;
    const double radius = 1.8, slope = 1.6, t = 0.6;
    sp_simulation *run = finish_run(params_from("%s multipole=2 amplitude=1", hole));
    assert_near(series_at(run, "advanced_time", t), t, 1e-9);
    assert_relative(
        2 * radius * (rate_of(run, "horizon_phi", t) + radius * rate_of(run, "horizon_dphi", t)) +
            slope * series_at(run, "horizon_dphi", t),
        6 * series_at(run, "horizon_phi", t), 1e-4);
    /* The same, differentiated by R. */
    assert_relative(2 * rate_of(run, "horizon_phi", t) +
                        6 * radius * rate_of(run, "horizon_dphi", t) +
                        2 * radius * radius * rate_of(run, "horizon_d2phi", t) +
                        2 * slope * series_at(run, "horizon_d2phi", t),
                    (6 - 2) * series_at(run, "horizon_dphi", t), 1e-3);
    assert_near(sp_simulation_record(run)->summary.central_phi_final,
                series_at(run, "horizon_phi", 1), 0);
    sp_simulation_destroy(run);
}

static double at_advanced_time(const sp_simulation *run, const char *column, double v)
{
    size_t rows;
    const double *clock = sp_simulation_column(run, "series", "advanced_time", &rows);
    const double *values = sp_simulation_column(run, "series", column, &rows);
    assert_below(v, clock[rows - 1]);
    return sp_tabulated_at((sp_tabulated){rows, clock, values}, v, 6);
}

static double invariant(const sp_simulation *run, const char *column, double v)
{
    char imaginary[32];
    snprintf(imaginary, sizeof imaginary, "%s_imag", column);
    const double other = at_advanced_time(run, imaginary, v);
    return hypot(at_advanced_time(run, column, v), isnan(other) ? 0 : other);
}

static void a_growing_hole_shows_the_same_in_any_gauge(void **state)
{
    (void)state;
    static const char *const matters[] = {"amplitude=0.01", "matter=yang_mills amplitude=0.1",
                                          "matter=charged_scalar field_charge=2 amplitude=0.01"};
    static const char *const columns[] = {"horizon_phi", "horizon_dphi", "horizon_d2phi"};
    for (size_t i = 0; i < SP_LENGTH(matters); i++) {
        sp_simulation *a = finish_run(params_from("%s %s horizon_boost=0", hole, matters[i]));
        sp_simulation *b =
            finish_run(params_from("%s %s lapse_amplitude=0.1 slicing=harmonic", hole, matters[i]));
        for (size_t j = 0; j < SP_LENGTH(columns); j++)
            assert_relative(invariant(a, columns[j], 0.7), invariant(b, columns[j], 0.7), 1e-4);
        sp_simulation_destroy(a);
        sp_simulation_destroy(b);
    }
}

static void an_areal_observer_stays_at_its_radius(void **state)
{
    (void)state;
    sp_simulation *run =
        finish_run(params_from("%s amplitude=0.01 observer_radii=[0.5,3,1e5]", hole));
    size_t rows;
    const double *radius = sp_simulation_column(run, "observers", "areal_radius", &rows);
    assert_true(isnan(radius[rows - 3]));
    assert_relative(radius[rows - 2], 3.0, 1e-12);
    assert_relative(radius[rows - 1], 1e5, 1e-9);
    sp_simulation_destroy(run);

    run =
        finish_run(params_from("amplitude=1e-8 profile=exp(-R^2) t_final=0 observer_radii=[0,1]"));
    const double *phi = sp_simulation_column(run, "observers", "physical_phi", &rows);
    assert_relative(phi[0], 1e-8, 1e-9);
    assert_relative(phi[1], 1e-8 * exp(-1), 1e-9);
    sp_simulation_destroy(run);
}

/* For l = 1 on M = Q = 1, Aretakis's constant is the derivative by R of R (R phi)_R. */
static double aretakis_constant(const sp_simulation *run, double t)
{
    return series_at(run, "horizon_phi", t) + 3 * series_at(run, "horizon_dphi", t) +
           series_at(run, "horizon_d2phi", t);
}

static void the_extremal_hole_keeps_aretakis_constant(void **state)
{
    (void)state;
    sp_simulation *run =
        finish_run(params_from("mass=1 charge=1 multipole=1 direction=ingoing t_final=200 "
                               "profile=exp(-((R-1.3)/0.5)^2)"));
    assert_relative(aretakis_constant(run, 200), aretakis_constant(run, 0), 1e-3);
    assert_relative(series_at(run, "advanced_time", 200), 200.0, 1e-12);
    sp_simulation_destroy(run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_derivatives_obey_the_wave_equation),
        cmocka_unit_test(a_growing_hole_shows_the_same_in_any_gauge),
        cmocka_unit_test(an_areal_observer_stays_at_its_radius),
        cmocka_unit_test(the_extremal_hole_keeps_aretakis_constant),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
