/* Potentials typed as formulas, data in the areal radius, and boson stars. The reference values are
 * from solvers written apart from this code. */
#include <stdlib.h>

#include "params/potential.h"
#include "physics/potential.h"
#include "simulation/run.h"
#include "support/check.h"
#include "support/runs.h"

#define PULSE "profile=exp(-(R/5)^2) profile_radius=areal "
#define STAR "matter=charged_scalar field_mass=1 "

static potential_jet jet_of(const char *formula, double fade_radius, double phi, double radius)
{
    sp_params params = params_from("t_final=0");
    sp_potential *potential = NULL;
    sp_error error;
    assert_ok(sp_params_set(&params, "potential", formula, &error), error);
    assert_ok(sp_potential_create(&params, fade_radius, &potential, &error), error);
    const potential_jet found = potential_of(potential, phi, radius, true);
    free(potential);
    return found;
}

static void a_tape_has_the_value_and_the_slopes_that_muparser_gives(void **state)
{
    static const char *const formulas[] = {
        "-phi^2 + 2^-phi**2 / R / 3 - 1d-1*R^1.5*phi - 2^phi^3",
        "exp(phi*R) - 1 + expm1(phi)*log(R + phi) + ln(phi)*log10(phi*R)*log1p(phi)",
        "(1 - cos(phi*R))*(cosh(phi) - 1)*sqrt(phi + R)/tan(phi) + pi*e*sin(phi)",
        "asin(phi)*acos(phi/R) + atan(phi*R)*sinh(phi) - tanh(phi)*sech(R*phi)",
        "asinh(phi)*acosh(R + phi)*atanh(phi) + erf(phi)*erfc(phi/R) + pow(R, phi)*phi^-3"};
    const double phi = 0.4, radius = 1.7, h = 1e-4;
    for (size_t i = 0; i < SP_LENGTH(formulas); i++) {
        sp_variables at = {2, {"phi", "R"}, {0}};
        sp_formula *formula = NULL;
        sp_error error;
        assert_ok(sp_formula_create(formulas[i], &at, &formula, &error), error);
        double v[3][3];
        for (int j = 0; j < 9; j++) {
            const int row = j / 3, column = j % 3;
            at.values[0] = phi + (row - 1) * h;
            at.values[1] = radius + (column - 1) * h;
            v[row][column] = sp_formula_value(formula);
        }
        sp_formula_destroy(formula);
        const potential_jet found = jet_of(formulas[i], 0, phi, radius);
        assert_relative(found.value, v[1][1], 1e-13);
        assert_relative(found.by_phi, (v[2][1] - v[0][1]) / (2 * h), 1e-6);
        assert_relative(found.by_log_radius, radius * (v[1][2] - v[1][0]) / (2 * h), 1e-6);
        assert_relative(found.by_phi2, (v[2][1] - 2 * v[1][1] + v[0][1]) / (h * h), 1e-5);
    }
    (void)state;
}

static void only_the_terms_that_scri_cannot_bear_fade(void **state)
{
    assert_relative(jet_of("phi^2 + phi^4 + phi^2/R^2", 3, 2, 3).value, 2 + 16 + 4.0 / 9, 1e-15);
    assert_relative(jet_of("1 - cos(phi)", 3, 1e-9, 3).value, 1e-18 / 4, 1e-14);
    assert_relative(jet_of("1/R^2 - cos(phi)/R^2", 3, 1, 3).value, (1 - cos(1)) / 9, 1e-14);
    (void)state;
}

static double central_field_at(const sp_simulation *run, double proper_time)
{
    enum { NODES = 8 };
    size_t rows = 0, i = 0;
    const double *times = sp_simulation_column(run, "series", "proper_time", &rows);
    const double *phi = sp_simulation_column(run, "series", "central_phi", &rows);
    while (i + NODES < rows && times[i + NODES / 2] < proper_time)
        i++;
    double weights[NODES];
    sp_lagrange_weights(times + i, NODES, proper_time, weights);
    return sp_dot(weights, phi + i, NODES);
}

static void massive_and_massless_fields_follow_a_constrained_solver(void **state)
{
    static const double times[] = {10, 20, 50, 100};
    static const struct {
        const char *keys;
        double amplitude, mass, field[4];
    } cases[] = {{"field_mass=1",
                  0.03,
                  0.12407248998,
                  {-0.0037304597, -0.0072692125, 0.0006346376, 0.0003497054}},
                 {"k_cmc=-0.1",
                  0.1,
                  0.14907925778,
                  {-0.0173222712, -6.9082307e-5, -3.149748e-6, -4.58020e-7}}};
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        sp_simulation *run = finish_run(
            params_from(PULSE "t_final=115 amplitude=%g %s", cases[i].amplitude, cases[i].keys));
        const sp_summary *summary = &sp_simulation_record(run)->summary;
        assert_relative(summary->initial_mass, cases[i].mass, 1e-7);
        assert_below(summary->mass_error, 1e-7 * cases[i].mass);
        assert_int_not_equal(summary->outcome, SP_BOUND);
        for (size_t j = 0; j < SP_LENGTH(times); j++)
            assert_near(central_field_at(run, times[j]), cases[i].field[j],
                        1e-5 * cases[i].amplitude);
        sp_simulation_destroy(run);
    }
    (void)state;
}

/* The balance tests the stress against the force, and the norms test the data and the pressures. */
static void data_of_every_kind_obey_the_constraints_and_keep_their_mass(void **state)
{
    static const char *const cases[] = {
        "potential=30*phi^4+3*phi^2/(1+R^2) profile=0.1*exp(-R^2) direction=ingoing",
        "potential=phi^2/R^2-phi^2/R^3 mass=1 amplitude=0.01 center=0.5 points=800",
        "potential=4*(1-cos(phi)) fade_radius=1.5 profile=0.1*exp(-R^2)",
        "matter=yang_mills profile_radius=areal amplitude=0.05 direction=ingoing",
        "matter=charged_scalar field_charge=2 frequency=2 profile_radius=areal amplitude=0.03",
        "matter=charged_scalar field_charge=2 potential=99*phi^4 profile=0.05*exp(-R^2) "
        "profile_imag=0.1*R^2*exp(-R^2) velocity_imag=0.1*exp(-R^2) direction=ingoing",
        "matter=charged_scalar field_charge=2 frequency=2 profile_radius=areal "
        "profile=0.05*exp(-R^2) profile_imag=0.1*R^2*exp(-R^2) direction=outgoing",
        STAR "star=0.04 field_charge=0.8 potential=25*phi^4 profile=1e-3*exp(-R^2/9) points=400"};
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        sp_simulation *run = finish_run(params_from("t_final=1 output_interval=0.5 %s", cases[i]));
        const sp_record *record = sp_simulation_record(run);
        assert_below(record->summary.mass_error, 1e-6 * record->summary.initial_mass);
        for (int t = 0; t <= 1; t++) {
            assert_below(series_at(run, "hamiltonian_norm", t), 1e-5);
            assert_below(series_at(run, "momentum_norm", t), 1e-5);
        }
        if (record->params.field_charge != 0)
            assert_below(series_at(run, "gauss_norm", 0), 1e-7);
        sp_simulation_destroy(run);
    }
    (void)state;
}

static void stars_have_their_masses_and_frequencies(void **state)
{
    static const double stars[][3] = {{0.04, 0.9134675212, 0.5843900561},
                                      {0.0765, 0.8529970993, 0.6330008289},
                                      {0.12, 0.8019664948, 0.6000502262}};
    for (size_t i = 0; i < SP_LENGTH(stars); i++) {
        const sp_summary summary =
            summary_of_run(params_from(STAR "star=%g t_final=0", stars[i][0]));
        assert_near(summary.star_frequency, stars[i][1], 1e-9);
        assert_near(summary.initial_mass, stars[i][2], 1e-9);
    }
    (void)state;
}

/* Only a true star keeps its central curvature. */
static void a_charged_star_with_self_interaction_stands_still_and_is_bound(void **state)
{
    sp_simulation *run = finish_run(params_from(
        STAR "star=0.05 field_charge=0.5 potential=5*phi^4 points=300 refinements=0 t_final=120"));
    const sp_summary *summary = &sp_simulation_record(run)->summary;
    assert_int_equal(summary->outcome, SP_BOUND);
    assert_relative(summary->final_mass, summary->initial_mass, 1e-6);
    assert_relative(series_at(run, "central_ricci", 100), series_at(run, "central_ricci", 0), 1e-4);
    sp_simulation_destroy(run);
    (void)state;
}

static void assert_same_signal(const char *first, const char *second, double tolerance)
{
    const char *both = "points=150 refinements=0 zoom=0 t_final=2 center=0.4 step_scale=0.25";
    sp_simulation *a = finish_run(params_from("%s %s", both, first));
    sp_simulation *b = finish_run(params_from("%s %s", both, second));
    assert_true(rms_difference(a, NULL, "signal") > 0);
    assert_below(rms_difference(a, b, "signal"), tolerance * rms_difference(a, NULL, "signal"));
    sp_simulation_destroy(a);
    sp_simulation_destroy(b);
}

static void one_theory_written_in_two_ways_gives_one_signal(void **state)
{
    assert_same_signal("mass=1 amplitude=1 multipole=2",
                       "mass=1 amplitude=1 test_field=true potential=3*phi^2/R^2", 1e-10);
    assert_same_signal("amplitude=0.01 potential=900*phi^4",
                       "amplitude=0.01 potential=900*phi^4 matter=charged_scalar", 1e-10);
    assert_same_signal("amplitude=0.01 potential=900*phi^4 integrator=explicit",
                       "amplitude=0.01 potential=900*phi^4 integrator=implicit step_tolerance=1e-6",
                       1e-4);
    (void)state;
}

static void a_test_field_is_the_limit_of_weak_ones(void **state)
{
    assert_same_signal("amplitude=1e-7 matter=yang_mills",
                       "amplitude=1e-7 matter=yang_mills test_field=true", 1e-4);
    assert_same_signal(
        "amplitude=1e-7 mass=1 charge=0.5 matter=charged_scalar field_charge=1",
        "amplitude=1e-7 mass=1 charge=0.5 matter=charged_scalar field_charge=1 test_field=true",
        1e-4);
    const sp_summary strong = summary_of_run(params_from("amplitude=1 test_field=true t_final=1"));
    assert_true(strong.outcome == SP_DISPERSED && strong.initial_mass == 0);
    (void)state;
}

static void what_cannot_run_is_refused_by_name(void **state)
{
    static const char *const cases[][2] = {
        {"potential=phi^2+", "column 7: the formula ends too soon"},
        {"potential=2phi", "a product needs a *"},
        {"potential=lambda*phi^4", "unknown name 'lambda'"},
        {"potential=abs(phi)^3", "abs is not smooth"},
        {"potential=phi>0?phi^4:0", "must be smooth"},
        {"potential=(phi^2-1)^2", "no vacuum at phi = 0"},
        {"potential=phi", "no vacuum at phi = 0"},
        {"potential=-phi^2", "a maximum"},
        {"potential=log(phi)", "not finite"},
        {"potential=phi^2/R^2", "singular at R = 0"},
        {"potential=phi^3", "give a fade_radius"},
        {"field_mass=1 fade_radius=0", "give a fade_radius"},
        {"potential=R^9*phi^2 fade_radius=3", "even when faded"},
        {"field_mass=1 matter=yang_mills", "field_mass is for a scalar"},
        {"field_mass=1 star=0.04", "star is for matter: charged_scalar"},
        {"profile_imag=exp(-R^2)", "profile_imag is for matter: charged_scalar"},
        {"matter=charged_scalar star=0.04", "without a mass"},
        {STAR "star=0.04 field_charge=2", "found no boson star"},
        {STAR "star=0.04 fade_radius=20", "raise fade_radius"},
        {STAR "star=0.04 mass=1", "regular centre"},
        {STAR "star=0.04 test_field=true", "its own gravity"},
        {"mass=1 profile_radius=areal", "needs a regular centre"},
        {"test_field=true lapse_amplitude=0.1", "with test_field: true"}};
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        sp_params *params = sp_params_create();
        sp_simulation *run = NULL;
        sp_error error;
        assert_ok(sp_params_set_all(params, cases[i][0], &error), error);
        if (sp_simulation_create(params, &run, &error) != SP_BAD_INPUT)
            fail_msg("%s is not refused", cases[i][0]);
        assert_contains(error.message, cases[i][1]);
        sp_params_destroy(params);
    }
    const sp_summary heavy = summary_of_run(params_from(PULSE "field_mass=1 amplitude=1"));
    assert_contains(heavy.reason, "the constraints have no solution");
    (void)state;
}

static void a_restart_changes_no_digit(void **state)
{
    const sp_params params = params_from(PULSE "potential=1-cos(phi) amplitude=0.03 t_final=5");
    sp_simulation *unbroken = finish_run(params), *first = start_run(params);
    sp_simulation_work(first, 101.0 * params.points);
    sp_simulation *resumed = restored_copy(first, params);
    sp_simulation_advance(resumed, INFINITY);
    assert_same_results(unbroken, resumed);
    sp_simulation_destroy(first);
    sp_simulation_destroy(resumed);
    sp_simulation_destroy(unbroken);
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tape_has_the_value_and_the_slopes_that_muparser_gives),
        cmocka_unit_test(only_the_terms_that_scri_cannot_bear_fade),
        cmocka_unit_test(massive_and_massless_fields_follow_a_constrained_solver),
        cmocka_unit_test(data_of_every_kind_obey_the_constraints_and_keep_their_mass),
        cmocka_unit_test(stars_have_their_masses_and_frequencies),
        cmocka_unit_test(a_charged_star_with_self_interaction_stands_still_and_is_bound),
        cmocka_unit_test(one_theory_written_in_two_ways_gives_one_signal),
        cmocka_unit_test(a_test_field_is_the_limit_of_weak_ones),
        cmocka_unit_test(what_cannot_run_is_refused_by_name),
        cmocka_unit_test(a_restart_changes_no_digit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
