/* The kernels against the thesis's printed equations, on random states. The differences and the
 * ghost points are written here a second time, from their definitions. */
#include <stdlib.h>

#include "bench/oracle/thesis.h"
#include "diagnose/mass.h"
#include "mesh/transfer.h"
#include "step/stepper.h"
#include "support/check.h"
#include "support/gauges.h"
#include "support/runs.h"

/* The AVX-512 kernel's source, on whatever instructions this processor has. */
#define SP_LANES 8
#define SP_KERNEL eight_lanes
#define SP_KERNEL_NAME "eight lanes"
#include "kernel/kernel_body.h"

enum { GHOSTS = SP_MAX_REACH };

typedef struct {
    sp_params params;
    sp_background *background;
    sp_mesh *mesh;
    int points;
    double *deviations, *rates, *padded;
} trial;

static double binomial(int n, int k)
{
    int product = 1;
    for (int i = 1; i <= k; i++)
        product = product * (n - k + i) / i;
    return product;
}

static double *padded(const trial *t, int field)
{
    return t->padded + (ptrdiff_t)field * (t->points + 2 * GHOSTS) + GHOSTS;
}

/* Sets u[0] so that the difference of order + 1 toward `inward` vanishes. */
static void extrapolate(double *u, int inward, int order)
{
    *u = 0;
    for (int k = 1; k <= order + 1; k++)
        *u += (k % 2 ? 1 : -1) * binomial(order + 1, k) * u[(ptrdiff_t)k * inward];
}

static void randomise(trial *t, uint64_t *seed)
{
    for (int field = 0; field < THESIS_FIELDS; field++) {
        double *u = padded(t, field);
        const double size = random_uniform(seed, -0.3, 0.3), phase = random_uniform(seed, 0, 7);
        const bool still = !sp_model_evolves(&t->mesh->model, field);
        for (int i = 0; i < t->points; i++) {
            const double r = t->mesh->radius[i];
            const sp_background_point hat = sp_background_at(t->background, r);
            const double scale = field == SP_CHI     ? hat.chi.value
                                 : field == SP_ALPHA ? hat.alpha.value
                                                     : 1;
            u[i] = still ? 0 : scale * (size * sin(5 * r + phase) + random_uniform(seed, 0, 1e-5));
            t->deviations[field * t->points + i] = u[i];
        }
        for (int j = 0; j < GHOSTS; j++) {
            extrapolate(u + t->points + j, -1, t->params.order);
            if (field == THESIS_BETA && t->mesh->shift_enters)
                u[-1 - j] = u[j];
            else if (t->params.excision_radius > 0)
                extrapolate(u - 1 - j, 1, t->params.order);
            else
                u[-1 - j] =
                    (field == THESIS_LAMBDA || field == THESIS_BETA || field == THESIS_B ? -u[j]
                                                                                         : u[j]);
        }
    }
}

/* The derivatives at 0 of the polynomial through u[first], ..., u[first + order]. */
static sp_jet polynomial_jet(const double *u, int first, int order)
{
    sp_jet sum = {0};
    for (int i = first; i <= first + order; i++) {
        sp_jet term = {u[i], 0, 0};
        for (int j = first; j <= first + order; j++)
            if (j != i)
                term = (sp_jet){-j * term.value / (i - j), (term.value - j * term.d1) / (i - j),
                                (2 * term.d1 - j * term.d2) / (i - j)};
        sum = (sp_jet){sum.value + term.value, sum.d1 + term.d1, sum.d2 + term.d2};
    }
    return sum;
}

static thesis_point point_at(const trial *t, int i)
{
    const sp_mapped map = sp_grid_at(&t->mesh->grid, i);
    const double dr = map.r_x * t->mesh->grid.dx;
    thesis_point exact = thesis_stationary(&t->params, t->background, map.r);
    for (int field = 0; field < THESIS_FIELDS; field++) {
        const sp_jet u =
            polynomial_jet(padded(t, field) + i, -t->params.order / 2, t->params.order);
        exact.fields[field].value += u.value;
        exact.fields[field].d1 += u.d1 / dr;
        exact.fields[field].d2 += u.d2 / (dr * dr) - u.d1 / dr * map.r_xx / (map.r_x * map.r_x);
    }
    return exact;
}

/* The centred difference of order + 2. */
static double high_difference(const double *u, int order)
{
    double sum = 0;
    for (int k = 0; k <= order + 2; k++)
        sum += (k % 2 ? -1 : 1) * binomial(order + 2, k) * u[k - order / 2 - 1];
    return sum;
}

/* Dissipation, and what off-centring adds to the advection. */
static double numerical_terms(const trial *t, const thesis_point *exact, int field, int i)
{
    const int order = t->params.order, half = order / 2 + 1;
    const double *u = padded(t, field) + i, dr = t->mesh->spacing[i];
    const double beta = exact->fields[THESIS_BETA].value;
    const double epsilon = t->params.dissipation + t->params.dissipation_slope * exact->r;
    double sum = (half % 2 ? 1 : -1) * epsilon * high_difference(u, order) / (pow(4, half) * dr);
    if (field == THESIS_PHI)
        sum *= pow(fmin(1, (1 - exact->r) / t->params.dissipation_fade), 2);
    if (t->params.advection == SP_ADVECTION_OFF_CENTERED && field != THESIS_PHI) {
        const double upwind = polynomial_jet(u, -order / 2 + (beta > 0 ? 1 : -1), order).d1;
        sum += (field == THESIS_PI ? 2 : 1) * beta *
               (upwind - polynomial_jet(u, -order / 2, order).d1) / dr;
    }
    return sp_model_evolves(&t->mesh->model, field) ? sum : 0;
}

/* Where the shift outruns light, the second difference of Phi is blind to the shortest wave. */
static double steadying(const trial *t, const thesis_point *exact, int i)
{
    static const double zigzag[] = {1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1};
    const sp_jet *u = exact->fields;
    const int order = t->params.order;
    const double light2 =
        pow(u[THESIS_ALPHA].value, 2) * u[THESIS_CHI].value / u[THESIS_GAMMA_RR].value;
    const double seen = polynomial_jet(zigzag + GHOSTS, -order / 2, order).d2 /
                        high_difference(zigzag + GHOSTS, order);
    return fmax(0, pow(u[THESIS_BETA].value, 2) - light2) * seen *
           high_difference(padded(t, THESIS_PHI) + i, order) / pow(t->mesh->spacing[i], 2);
}

static double least_matter_lapse(const trial *t)
{
    const double horizon = sp_background_describe(t->background)->horizon_radius;
    return horizon > 0
               ? t->params.matter_floor * sp_background_at(t->background, horizon).alpha.value
               : 0;
}

/* The printed rates, with the three terms that the manual adds to them, each from its formula. */
static void rates_with_departures(const trial *t, const thesis_point *exact, double *rates)
{
    const sp_params *p = &t->params;
    const sp_jet *u = exact->fields;
    const double r = exact->r, alpha = u[THESIS_ALPHA].value, beta = u[THESIS_BETA].value;
    const double gamma = u[THESIS_GAMMA_RR].value;

    /* The floor scales the field's derivative along the normal, for the metric's equations alone.
     */
    const double omega = -p->k_cmc * (1 - r * r) / 6;
    const double gradient = u[THESIS_PHI].d1 + p->k_cmc * r / (3 * omega) * u[THESIS_PHI].value;
    thesis_point floored = *exact;
    floored.fields[THESIS_PI].value = beta * gradient + (u[THESIS_PI].value - beta * gradient) *
                                                            fmin(1, alpha / least_matter_lapse(t));
    double unfloored[THESIS_FIELDS];
    thesis_rates(exact, unfloored);
    thesis_rates(&floored, rates);
    rates[THESIS_PHI] = unfloored[THESIS_PHI];
    rates[THESIS_PI] = unfloored[THESIS_PI];

    const double divergence = u[THESIS_BETA].d1 + 2 * beta / r;
    const double lambda_change =
        -4 * p->puncture_damping * fabs(divergence) * thesis_diagnose(exact).z / (3 * gamma);
    rates[THESIS_LAMBDA] += lambda_change;

    const double boost = p->puncture_boost * pow(1 - r * r, 4);
    double shift_change = boost * u[THESIS_LAMBDA].value;
    if (sp_params_shift_in_use(p) == SP_SHIFT_FIXED)
        shift_change = 0;
    if (sp_params_shift_in_use(p) == SP_SHIFT_GAMMA_DRIVER) {
        shift_change = 0.75 * boost * u[THESIS_B].value;
        rates[THESIS_B] += p->driver_lambda * lambda_change;
    }
    rates[THESIS_BETA] += shift_change;
    rates[THESIS_PI] += shift_change * gradient; /* the wave equation holds d beta / dt */
}

static void compare_point(const trial *t, int i)
{
    const thesis_point exact = point_at(t, i);
    /* Round-off in the differences is magnified by 1 / dr^2, and near the ends by 1/r or 1/Omega.
     */
    const double floor = 1e-12 / (t->mesh->spacing[i] * t->mesh->spacing[i]);
    double expected[THESIS_FIELDS];
    rates_with_departures(t, &exact, expected);
    expected[THESIS_PI] += steadying(t, &exact, i);
    for (int field = 0; field < THESIS_FIELDS; field++) {
        const double rate = expected[field] + numerical_terms(t, &exact, field, i);
        assert_near(t->rates[field * t->points + i], rate, 1e-10 * fabs(rate) + floor);
    }
    if (t->params.puncture_boost > 0 || t->params.matter_floor > 0)
        return; /* the diagnostics are compared once more without these */
    const thesis_diagnostics found = thesis_diagnose(&exact);
    const struct {
        double actual, expected;
    } pairs[] = {
        {sp_mesh_profile(t->mesh, SP_PROFILE_HAMILTONIAN)[i], found.hamiltonian},
        {sp_mesh_profile(t->mesh, SP_PROFILE_MOMENTUM)[i], found.momentum},
        {sp_mesh_profile(t->mesh, SP_PROFILE_Z)[i], found.z},
        {sp_mesh_profile(t->mesh, SP_PROFILE_BOX_OMEGA)[i], found.box_omega},
    };
    for (size_t k = 0; k < SP_LENGTH(pairs); k++)
        assert_near(pairs[k].actual, pairs[k].expected, 1e-8 * fabs(pairs[k].expected) + floor);

    /* The printed mass divides a difference of squares by alpha^2, which is tiny at a puncture. */
    const double mass = sp_misner_sharp_mass(t->mesh, i);
    assert_near(mass, found.misner_sharp_mass,
                1e-8 * fabs(mass) + 1e-11 / pow(exact.fields[THESIS_ALPHA].value, 2));
}

static void compare(sp_params params, const sp_kernel *kernel, uint64_t *seed)
{
    trial t = {.params = params, .points = params.points};
    const sp_grid grid = sp_grid_from(&t.params, 0);
    sp_error error;
    assert_ok(sp_background_create(params.k_cmc, params.mass, params.charge, params.c_cmc,
                                   &t.background, &error),
              error);
    assert_ok(
        sp_mesh_create(&t.params, &grid, t.background, t.background, kernel, 1, &t.mesh, &error),
        error);
    const size_t size = (size_t)THESIS_FIELDS * (t.points + 2 * GHOSTS);
    t.deviations = test_calloc(3 * size, sizeof(double));
    t.rates = t.deviations + size;
    t.padded = t.rates + size;

    randomise(&t, seed);
    sp_mesh_load(t.mesh, t.deviations);
    sp_stepper_rates(t.mesh, t.rates);
    sp_stepper_survey(t.mesh, 1);
    for (int i = 0; i < t.points; i++)
        compare_point(&t, i);

    test_free(t.deviations);
    sp_mesh_destroy(t.mesh);
    sp_background_destroy(t.background);
}

static void compare_every_kernel(sp_params params, uint64_t *seed)
{
    uint64_t first_seed = *seed;
    for (int i = 0; sp_kernel_available(i); i++)
        compare(params, sp_kernel_available(i), seed);
    compare(params, &eight_lanes, seed);
    params.puncture_damping = params.puncture_boost = params.matter_floor = 0;
    compare(params, sp_kernel_available(0), &first_seed);
}

static void every_formulation_and_gauge_is_the_thesis(void **state)
{
    static const char *const backgrounds[] = {"k_cmc=-2.3", "mass=1 charge=0.6 k_cmc=-1.2"};
    uint64_t seed = 1;
    for (size_t b = 0; b < SP_LENGTH(backgrounds); b++)
        for (size_t f = 0; f < SP_LENGTH(every_formulation); f++)
            for (size_t g = 0; g < SP_LENGTH(every_gauge); g++)
                compare_every_kernel(
                    params_from(
                        "%s formulation=%s %s points=83 order=4 kappa1=1.3 kappa2=0.4 xi_lapse=1.7 "
                        "xi_shift=2.9 lapse_n=0.45 lapse_damping=0.6 driver_lambda=0.07 "
                        "driver_mu=1.4 driver_eta=0.3 driver_boost=0.8 puncture_boost=1.9 "
                        "lapse_theta=%s",
                        backgrounds[b], every_formulation[f], every_gauge[g],
                        f == 1 ? "false" : "true"),
                    &seed);
    (void)state;
}

static void every_order_advection_and_grid_is_the_thesis(void **state)
{
    static const char *const grids[] = {
        "points=101",
        "points=97 stretch=2.5 scri_clustering=3 dissipation_slope=0.2 dissipation_fade=0.3",
        "points=99 mass=1 excision_radius=0.1 c_cmc=4 slicing=harmonic shift=harmonic"};
    uint64_t seed = 2;
    for (int order = 2; order <= 8; order += 2)
        for (size_t g = 0; g < SP_LENGTH(grids); g++)
            for (int off = 0; off < 2; off++)
                compare_every_kernel(params_from("grid=staggered order=%d %s advection=%s", order,
                                                 grids[g], off ? "off_centered" : "centered"),
                                     &seed);
    (void)state;
}

static void any_number_of_points_works(void **state)
{
    uint64_t seed = 3;
    for (int points = 16; points <= 112; points++)
        compare_every_kernel(
            params_from("grid=staggered points=%d order=%d", points, points % 3 ? 4 : 8), &seed);
    compare_every_kernel(params_from("points=3001 order=4"), &seed);
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_formulation_and_gauge_is_the_thesis),
        cmocka_unit_test(every_order_advection_and_grid_is_the_thesis),
        cmocka_unit_test(any_number_of_points_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
