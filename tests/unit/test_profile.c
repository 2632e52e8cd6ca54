/* Users' formulas and tables, from their text to solved initial data. */
#include "support/check.h"

#include <stdio.h>
#include <stdlib.h>

#include "initial/pulse.h"
#include "params/data.h"
#include "profile/rows.h"
#include "support/runs.h"

#define RING "R^2*exp(-((R-1)/0.2)^2)"
#define KINK "1-tanh((R^2-1)/0.4)"

static double ring(double radius)
{
    return radius * radius * exp(-pow((radius - 1) / 0.2, 2));
}

static double kink(double radius)
{
    return 1 - tanh((radius * radius - 1) / 0.4);
}

typedef struct {
    sp_background *background;
    sp_pulse *pulse;
} solution;

static solution solve(sp_params p)
{
    solution s;
    sp_error error;
    assert_ok(sp_background_create(p.k_cmc, p.mass, p.charge, p.c_cmc, &s.background, &error),
              error);
    assert_ok(sp_pulse_create(&p, s.background, p.excision_radius, &s.pulse, &error), error);
    return s;
}

static void release(solution s)
{
    sp_pulse_destroy(s.pulse);
    sp_background_destroy(s.background);
}

static double mass_of(sp_params p)
{
    const solution s = solve(p);
    const double mass = sp_pulse_bondi_mass(s.pulse);
    release(s);
    return mass;
}

static void masses_match_the_reference(void **state)
{
    (void)state;
    assert_near(mass_of(params_from("amplitude=0.03 profile=" RING)), 0.095762754, 1e-9);
    assert_near(mass_of(params_from("amplitude=0.05 profile=" KINK)), 0.221341281, 1e-9);
}

static const char *const slices[] = {"",
                                     "k_cmc=-0.3",
                                     "mass=1",
                                     "mass=1 charge=0.7 k_cmc=-2",
                                     "mass=0.001 k_cmc=-3",
                                     "mass=1 excision_radius=0.11 c_cmc=3"};

static void the_gaussian_as_a_formula_gives_the_same_data(void **state)
{
    (void)state;
    static const char *const directions[] = {"symmetric", "ingoing", "outgoing"};
    uint64_t seed = 1;
    for (size_t trial = 0; trial < 3 * SP_LENGTH(slices); trial++) {
        char keys[256];
        snprintf(keys, sizeof keys,
                 "%s direction=%s amplitude=0.02 lapse_amplitude=0.05 center=%g width=%g",
                 slices[trial / 3], directions[trial % 3], random_uniform(&seed, 0.2, 0.6),
                 random_uniform(&seed, 0.04, 0.15));
        const solution built_in = solve(params_from("%s", keys));
        const solution own =
            solve(params_from("%s profile=exp(-(r**2-center^2)^2/(4*width^4))", keys));
        assert_relative(sp_pulse_bondi_mass(own.pulse), sp_pulse_bondi_mass(built_in.pulse), 1e-12);
        for (int i = 12; i <= 100; i++) {
            const sp_pulse_point a = sp_pulse_at(built_in.pulse, i / 100.0),
                                 b = sp_pulse_at(own.pulse, i / 100.0);
            assert_near(b.u[SP_CHI], a.u[SP_CHI], 1e-12);
            assert_near(b.u[SP_A], a.u[SP_A], 1e-11 * (1 + fabs(a.u[SP_A])));
            assert_near(b.u[SP_ALPHA], a.u[SP_ALPHA], 1e-14);
            assert_near(b.u[SP_PHI], a.u[SP_PHI], 1e-13);
            assert_near(b.u[SP_PI], a.u[SP_PI], 1e-10);
        }
        release(built_in);
        release(own);
    }
}

/* In flat space the normal derivative of an outgoing pulse is beta / alpha = -2 r / (1 + r^2) times
 * Omega times its slope. */
static void a_velocity_can_stand_for_a_direction(void **state)
{
    (void)state;
    const char *pulse = "amplitude=0.01 profile=exp(-(r^2-0.2)^2/0.004)";
    const solution moving = solve(params_from("%s direction=outgoing", pulse));
    const solution pushed = solve(params_from(
        "%s velocity=r*(1-r^2)/(1+r^2)*4*r*(r^2-0.2)/0.004*exp(-(r^2-0.2)^2/0.004)", pulse));
    assert_relative(sp_pulse_bondi_mass(pushed.pulse), sp_pulse_bondi_mass(moving.pulse), 1e-12);
    assert_near(sp_pulse_at(pushed.pulse, 0.4).u[SP_PI], sp_pulse_at(moving.pulse, 0.4).u[SP_PI],
                1e-12);
    release(moving);
    release(pushed);
}

/* A weak velocity V alone has the mass 2 pi times the integral of V^2 R^2 dR. */
static void a_velocity_at_the_origin_has_its_energy(void **state)
{
    (void)state;
    assert_relative(mass_of(params_from("amplitude=1e-7 profile=0 velocity=exp(-R^2/2)")),
                    1e-14 * pow(M_PI, 1.5) / 2, 1e-12);
}

static void the_lapse_has_a_pulse_of_its_own(void **state)
{
    (void)state;
    const solution s = solve(params_from("lapse_profile=0.1*exp(-R^2)"));
    assert_near(sp_pulse_at(s.pulse, 0.5).u[SP_ALPHA], 0.1 * exp(-16.0 / 9), 1e-15);
    assert_true(sp_pulse_bondi_mass(s.pulse) == 0);
    release(s);
}

static void any_smooth_pulse_is_followed_and_solved(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (size_t trial = 0; trial < 36; trial++) {
        const char *slice = slices[trial % SP_LENGTH(slices)];
        const double inside = strstr(slice, "mass=1") ? 2 : 0;
        const double at = pow(10, random_uniform(&seed, -1.5, 1.5)), place = inside + at;
        const double length = at * pow(10, random_uniform(&seed, -1.7, -0.7));
        const bool is_kink = trial / SP_LENGTH(slices) % 2;
        const sp_params p = params_from(
            "%s direction=ingoing amplitude=1e-3 constants=a,b a=%.17g b=%.17g profile=%s", slice,
            place, length, is_kink ? "erfc((R-a)/b)/2" : "exp(-((R-a)/b)^2)");
        const solution s = solve(p);
        assert_true(isfinite(sp_pulse_bondi_mass(s.pulse)));
        for (int i = 0; i < 50; i++) {
            const double r = random_uniform(&seed, fmax(p.scales.inner_radius, p.excision_radius),
                                            p.scales.outer_radius);
            const double x = (1 / sp_background_inverse_radius(s.background, r) - place) / length;
            const double phi = sp_pulse_at(s.pulse, r).u[SP_PHI] * -p.k_cmc * (1 - r * r) / 6;
            assert_near(phi / p.amplitude, is_kink ? erfc(x) / 2 : exp(-x * x), 1e-11);
        }
        release(s);
    }
}

static sp_status try_params(const char *keys, const char *key, const char *text, sp_params *params,
                            sp_error *error)
{
    *params = (sp_params){.texts = params_from("%s", "").texts};
    SP_TRY(sp_params_set_all(params, keys, error));
    if (key) {
        SP_TRY(sp_params_set(params, key, text, error));
    } else {
        sp_digest table;
        SP_TRY(sp_params_parse(params, SP_KEY_profile_file, "table", error));
        SP_TRY(sp_shelf_add(params->texts, text, &table, error));
        SP_TRY(sp_params_give_table(params, table, error));
    }
    return sp_params_resolve(params, error);
}

static void faulty_formulas_are_refused_with_their_cause(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"2R", "column 2: unexpected 'R'; a product needs a *"},
        {"R**2 +* 2", "column 7: unexpected '*'"},
        {"exp(-R^2", "column 4: this '(' is never closed"},
        {"exp(-R^2))", "column 10: this ')' closes nothing"},
        {"R^", "column 3: the formula ends too soon"},
        {"R : 1", "column 3: unexpected ':'"},
        {"exp(-R^2/sigma)", "column 10: unknown name 'sigma'"},
        {"exp(-R^2/widht)", "did you mean 'width'?"},
        {"0,5 * exp(-R^2)", "decimal point"},
        {"max(R)", "too few arguments for max"},
        {"r = 3", "column 3: unexpected '='"},
        {"rnd()", "unknown function 'rnd'"},
        {"system(\"ls\")", "unknown function 'system'"},
        {"R\xc2\xb2", "column 2: this character is not plain ASCII"},
        {"sqrt(2 - R)", "is not finite at r = 0.61"},
        {"max(0, sqrt(2 - R))", "is not finite"},
        {"exp(-R^2) / (R - 1.1)", "(R = 1.1)"},
        {"R < 1 ? 1 : 0", "jumps"},
        {"r < 0.5 ? 1 : 0", "jumps"},
        {"exp(-R)", "not regular at the origin"},
        {"R * exp(-R^2)", "not regular at the origin"},
        {"exp(-((R - 1)/0.5)^2)", "not regular at the origin"},
        {"exp(-R^2) / R", "not regular at the origin"},
        {"log(R) * exp(-R^2)", "not regular at the origin"},
        {"1", "does not fall off"},
        {"R", "does not fall off"},
        {"tanh(R^2 - 1)", "does not fall off"},
        {"1 / sqrt(1 + R^2)", "does not fall off"},
        {"(1 + R^2)^-0.75", "does not fall off"},
        {"sin(R)^2 / (1 + R^2)", "varies too fast"}};
    static const char *const keys[] = {"profile", "velocity", "lapse_profile"};
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        sp_params params;
        sp_error error;
        assert_int_equal(try_params("", keys[i % 3], cases[i][0], &params, &error), SP_BAD_INPUT);
        assert_contains(error.message, cases[i][1]);
        assert_string_equal(error.keys, keys[i % 3]);
    }
}

static void awkward_but_sound_formulas_are_taken(void **state)
{
    (void)state;
    static const char *const formulas[] = {
        "sin(R)/R*exp(-R^2)",     "R^3*exp(-R^2)",     "1/(1+R^2)",
        "(1+R^2)^-1.25",          "max(0,1-abs(R-2))", "R<1.3?(1-(R/1.3)^2)^4:0",
        "exp(-((r-0.6)/0.12)^2)", "1-tanh((R-2)/0.3)", "(1-r^2)^2",
        "cos(20*R)*exp(-R^2)",    "R<4.5?exp(-R^2):0"};
    for (size_t i = 0; i < SP_LENGTH(formulas); i++)
        for (size_t slice = 0; slice < 3; slice += 2)
            assert_true(mass_of(params_from("%s amplitude=0.001 profile=%s", slices[slice],
                                            formulas[i])) > 0);
}

/* Rows from R = `from` to 4, with so many digits. The caller frees the text. */
static char *tabulate(double (*field)(double), double from, int rows, int digits)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    fputs("R phi\n", stream);
    for (int i = 0; i < rows; i++) {
        const double radius = from + (4 - from) * i / (rows - 1);
        fprintf(stream, "%.17g %.*g\n", radius, digits, field(radius));
    }
    fclose(stream);
    return text;
}

/* A table of the ring, followed by the rows of a second grid. The caller frees the text. */
static char *join_grids(double from, double spacing, int rows, int digits, double offset)
{
    char *first = tabulate(ring, 0, 201, 17), *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    fputs(first, stream);
    for (int i = 0; i < rows; i++) {
        const double radius = from + i * spacing;
        fprintf(stream, "%.17g %.*g\n", radius, digits, ring(radius) + offset);
    }
    fclose(stream);
    free(first);
    return text;
}

static sp_params table_params(const char *keys, char *table)
{
    sp_params params;
    sp_error error;
    assert_ok(try_params(keys, NULL, table, &params, &error), error);
    free(table);
    return params;
}

static void a_table_is_as_good_as_its_rows(void **state)
{
    (void)state;
    assert_near(mass_of(table_params("amplitude=0.03", tabulate(ring, 0, 201, 17))), 0.095762754,
                1e-9);
    assert_near(mass_of(table_params("amplitude=0.05", tabulate(kink, 0.005, 400, 17))),
                0.221341281, 1e-9);
    assert_near(mass_of(table_params("amplitude=0.05", tabulate(kink, 0.004, 2000, 17))),
                0.221341281, 1e-8);
    const double exact = mass_of(params_from("amplitude=0.03 profile=" RING));
    uint64_t seed = 3;
    for (int trial = 0; trial < 30; trial++) {
        const int rows = (int)pow(10, random_uniform(&seed, 1.9, 3.6));
        const sp_params p = table_params("amplitude=0.03", tabulate(ring, 0, rows, 5 + trial % 12));
        assert_relative(mass_of(p), exact, 10 * p.scales.doubt + 1e-12);
    }
}

static double ring_outside_hole(double radius)
{
    return ring(radius - 1.5);
}

static void a_table_serves_around_a_hole(void **state)
{
    (void)state;
    const char *keys = "mass=1 amplitude=0.01 direction=ingoing";
    assert_relative(mass_of(table_params(keys, tabulate(ring_outside_hole, 1.5, 500, 17))),
                    mass_of(params_from("%s profile=(R-1.5)^2*exp(-((R-2.5)/0.2)^2)", keys)),
                    1e-11);
}

static double cone(double radius)
{
    return exp(-4 * radius);
}

static double slow(double radius)
{
    return 1 / (1 + radius * radius);
}

static void faulty_tables_are_refused_with_their_cause(void **state)
{
    (void)state;
    const struct {
        char *text;
        const char *cause;
    } cases[] = {
        {tabulate(ring, 0, 30, 17), "too coarse near R = "},
        {tabulate(ring, 0, 11, 17), "needs at least 12"},
        {tabulate(ring, 0, 400, 2), "add rows or digits"},
        {tabulate(ring, 0, SP_MAX_TABLE_ROWS + 1, 3), "limit is 100000 rows"},
        {tabulate(ring, 0.9, 200, 17), "starts at R = 0.9"},
        {tabulate(slow, 0, 200, 17), "does not fall off"},
        {tabulate(cone, 0, 100, 17), "not regular at the origin"},
        {tabulate(cone, 0, 20000, 17), "not regular at the origin"},
        {join_grids(1 + 1e-9, 0, 1, 17, 0.1), "two rows at nearly the same radius, R = 1,"},
        {join_grids(1.01, 0, 1, 17, 0.1), "wrong row"}};
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        sp_params params;
        sp_error error;
        assert_int_equal(try_params("", NULL, cases[i].text, &params, &error), SP_BAD_INPUT);
        assert_contains(error.message, cases[i].cause);
        free(cases[i].text);
    }
}

static void rows_of_a_second_grid_do_no_harm(void **state)
{
    (void)state;
    const struct {
        char *text;
        double tolerance;
    } cases[] = {{join_grids(0, 0.01, 200, 17, 0), 1e-9},     /* twins by round-off */
                 {join_grids(1e-17, 0.02, 200, 17, 0), 1e-9}, /* also at the origin */
                 {join_grids(1e-7, 0.02, 201, 7, 0), 1e-6},   /* every row has one */
                 {join_grids(0.90003, 1e-4, 1000, 8, 0), 1e-7}};
    for (size_t i = 0; i < SP_LENGTH(cases); i++)
        assert_near(mass_of(table_params("amplitude=0.03", cases[i].text)), 0.095762754,
                    cases[i].tolerance);
}

static void scales_describe_the_data(void **state)
{
    (void)state;
    const sp_scales one = params_from("profile=3*exp(-((r-0.6)/0.02)^2)").scales;
    assert_relative(one.finest.length, 0.02, 0.03);
    assert_near(one.finest.radius, 0.6, 0.003);
    assert_relative(one.peak, 3.0, 1e-3);
    assert_near(one.inner_radius, 0.6 - 0.02 * sqrt(log(100)), 0.003);
    assert_near(one.outer_radius, 0.6 + 0.02 * sqrt(log(100)), 0.003);

    const sp_scales two =
        params_from("profile=exp(-((r-0.05)/0.01)^2)+exp(-((r-0.8)/0.02)^2)").scales;
    assert_near(two.finest.radius, 0.05, 0.003);
    assert_near(two.thinnest.radius, 0.8, 0.003);

    /* A corner is not infinitely fine. */
    assert_true(params_from("profile=max(0,1-abs(r-0.5)/0.2)").scales.finest.length > 0.01);

    const char *search = "tuning=threshold center=0.5 width=0.04";
    const int points = params_from("%s amplitude=1", search).points;
    assert_true(points > 1000);
    assert_near(params_from("%s profile=exp(-(r^2-center^2)^2/(4*width^4))", search).points, points,
                100);
}

static void a_run_is_known_by_its_formulas_and_constants(void **state)
{
    (void)state;
    const char *formula = "profile=exp(-(R^2-a)^2/b)";
    const sp_params run = params_from("%s constants=a,b a=1 b=2", formula);
    const sp_run_id id = sp_params_identity(&run);
    const sp_params same = params_from("%s constants=b b=2 constants=b,a a=1", formula);
    const sp_params other = params_from("%s constants=a,b a=2 b=1", formula);
    assert_string_equal(sp_params_identity(&same).hex, id.hex);
    assert_string_not_equal(sp_params_identity(&other).hex, id.hex);

    /* Also when it is read, and written again, without its texts. */
    sp_params read = run;
    for (int round = 0; round < 2; round++) {
        char *text = sp_params_to_text(&read);
        sp_error error;
        assert_ok(sp_params_from_text(text, &read, &error), error);
        assert_string_equal(sp_params_identity(&read).hex, id.hex);
        free(text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(masses_match_the_reference),
        cmocka_unit_test(the_gaussian_as_a_formula_gives_the_same_data),
        cmocka_unit_test(a_velocity_can_stand_for_a_direction),
        cmocka_unit_test(a_velocity_at_the_origin_has_its_energy),
        cmocka_unit_test(the_lapse_has_a_pulse_of_its_own),
        cmocka_unit_test(any_smooth_pulse_is_followed_and_solved),
        cmocka_unit_test(faulty_formulas_are_refused_with_their_cause),
        cmocka_unit_test(awkward_but_sound_formulas_are_taken),
        cmocka_unit_test(a_table_is_as_good_as_its_rows),
        cmocka_unit_test(a_table_serves_around_a_hole),
        cmocka_unit_test(scales_describe_the_data),
        cmocka_unit_test(a_run_is_known_by_its_formulas_and_constants),
        cmocka_unit_test(faulty_tables_are_refused_with_their_cause),
        cmocka_unit_test(rows_of_a_second_grid_do_no_harm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
