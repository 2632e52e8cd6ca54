/* The thesis's ansatz (ein:constrvars) is chi = chi_0 / psi^4 and A_rr = (A_0 + psi_A) / psi^6.
 * The momentum constraint is then an integral for psi_A that does not involve psi. */
#include "initial/pulse.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "initial/areal.h"
#include "initial/hamiltonian.h"

struct sp_pulse {
    sp_shape shape;
    sp_panels mesh; /* without panels when no matter gravitates */
    sp_totals totals;
};

/* Of a panel's last terms, relative to the solution. They are terms of a derivative, and the
 * solution's own error is far smaller: no choice of panels shows above round-off. */
static const double tolerance = 1e-14;
/* Keeps relative tests meaningful when the square of the amplitude underflows. */
static const double negligible = 1e-250;

static double cube(double x)
{
    return x * x * x;
}

/* Radii are rounded, so a narrow panel's samples are noisy, and halving it would not help. */
static bool is_coarse(const sp_panels *mesh, const sp_panel *panel, double error)
{
    const double noise =
        DBL_EPSILON * sp_panels_scale(mesh, panel, panel->nodes[SP_NODES / 2].r).value;
    return error > fmax(tolerance, noise);
}

/* ein:momen, as D(R^3 Omega psi_A) = 8 pi R^3 momentum. Starting from zero keeps the
 * origin regular, or a throat as it was. Marks the panels that do not resolve it. */
static void solve_momentum(sp_panels *mesh)
{
    double total = 0, largest = negligible;
    for (int p = 0; p < mesh->count; p++) {
        sp_panel *panel = &mesh->panels[p];
        double rates[SP_NODES];
        for (int i = 0; i < SP_NODES; i++) {
            const sp_panel_node *at = &panel->nodes[i];
            rates[i] = 8 * M_PI * cube(at->radius) * at->matter.momentum;
        }
        panel->momentum = sp_panels_integrate(mesh, panel, rates, SP_MOMENTUM_POWER, &total);
        for (int i = 0; i < SP_NODES; i++) {
            sp_panel_node *at = &panel->nodes[i];
            at->shear_gain =
                sp_panels_integral_at(mesh, panel, &panel->momentum, mesh->basis.nodes[i], at->r) /
                cube(at->radius);
            largest = fmax(largest, fabs(at->shear_gain));
        }
    }
    for (int p = 0; p < mesh->count; p++) {
        sp_panel *panel = &mesh->panels[p];
        const double left_out = panel->momentum.error / cube(panel->nodes[SP_NODES / 2].radius);
        panel->too_wide = is_coarse(mesh, panel, left_out / largest);
    }
}

/* Gauss's law with the present psi, as D Q = 4 pi R^3 (charge density). Marks further panels that
 * do not resolve it, and returns the whole charge. */
static double solve_gauss(sp_panels *mesh)
{
    const double hole_charge = sp_background_describe(mesh->shape->background)->charge;
    double total = 0;
    for (int p = 0; p < mesh->count; p++) {
        sp_panel *panel = &mesh->panels[p];
        double rates[SP_NODES];
        for (int i = 0; i < SP_NODES; i++) {
            const sp_panel_node *at = &panel->nodes[i];
            const double psi2 = exp(2 * sp_hamiltonian_unknown(mesh, panel, i).value);
            rates[i] = 4 * M_PI * cube(psi2 * at->radius) * at->matter.charge_density +
                       4 * M_PI * cube(at->radius) * at->matter.moving_charge_density;
        }
        panel->charge = sp_panels_integrate(mesh, panel, rates, SP_CHARGE_POWER, &total);
        for (int i = 0; i < SP_NODES; i++) {
            sp_panel_node *at = &panel->nodes[i];
            const double charge =
                sp_panels_integral_at(mesh, panel, &panel->charge, mesh->basis.nodes[i], at->r);
            at->coulomb = charge * (charge + 2 * hole_charge) / (8 * M_PI * pow(at->radius, 4));
        }
    }
    for (int p = 0; p < mesh->count; p++) {
        sp_panel *panel = &mesh->panels[p];
        panel->too_wide |=
            is_coarse(mesh, panel, panel->charge.error / fmax(fabs(total), negligible));
    }
    return total;
}

static double largest_log_psi(const sp_panels *mesh)
{
    double largest = negligible;
    for (int p = 0; p < mesh->count; p++)
        largest = fmax(largest, fabs(mesh->panels[p].end_values[0]));
    return largest;
}

/* Turns the unknowns into series, and marks the panels that do not resolve them. */
static void fit_log_psi(sp_panels *mesh)
{
    const double largest = largest_log_psi(mesh);
    for (int p = 0; p < mesh->count; p++) {
        sp_panel *panel = &mesh->panels[p];
        const sp_chebyshev fit = sp_chebyshev_fit(&mesh->basis, panel->curvature);
        panel->log_psi =
            sp_chebyshev_second_integral(&fit, panel->end_values[0], panel->end_values[1]);
        panel->too_wide = is_coarse(mesh, panel, sp_chebyshev_tail(&fit) / largest);
    }
}

static bool any_too_wide(const sp_panels *mesh)
{
    for (int p = 0; p < mesh->count; p++)
        if (mesh->panels[p].too_wide)
            return true;
    return false;
}

/* Splits the marked panels, and solves the linear constraints on a mesh that resolves them. */
static sp_status refine(sp_panels *mesh, double *charge, sp_error *error)
{
    do {
        SP_TRY(sp_panels_split(mesh, error));
        fit_log_psi(mesh);
        solve_momentum(mesh);
        *charge = mesh->shape->frequency != 0 || mesh->shape->is_complex ? solve_gauss(mesh) : 0;
    } while (any_too_wide(mesh));
    return SP_OK;
}

static sp_status solve_constraints(sp_panels *mesh, double *charge, sp_error *error)
{
    enum { MOST_STEPS = 200, PATIENCE = 12 };
    const double nearly_solved = 1e-2, solved = 1e-9; /* changes of ln psi in a step */
    /* The charge lags a step behind psi, so it converges only linearly. */
    const double charge_solved = 1e-13;
    SP_TRY(refine(mesh, charge, error));
    for (int step = 1; step <= MOST_STEPS; step++) {
        double change;
        SP_TRY(sp_hamiltonian_step(mesh, &change, error));
        fit_log_psi(mesh);
        const int count = mesh->count;
        const double charge_before = *charge;
        /* Early iterates are rougher than the solution, but too coarse a mesh may have none. */
        if (change < nearly_solved || step % PATIENCE == 0)
            SP_TRY(refine(mesh, charge, error));
        /* Convergence is quadratic, so what is left is the square of this. */
        if (mesh->count == count && change <= solved * largest_log_psi(mesh) &&
            fabs(*charge - charge_before) <= charge_solved * fabs(*charge))
            return SP_OK;
    }
    return sp_fail(error, SP_NO_SOLUTION,
                   "found no solution of the Hamiltonian constraint; lower the amplitude%s",
                   mesh->chart.inner_radius > 0 ? ", raise excision_radius, or leave c_cmc at 0"
                                                : "");
}

/* D of the Misner-Sharp mass, less the Coulomb part, from dm/dl = 4 pi R^2 (rho dR/dl + j dR/dtau).
 * Its integral keeps every digit, which the mass formula at scri would not. */
static double mass_rate(const sp_model *model, const sp_panel_node *at, sp_jet log_psi)
{
    const double psi2 = exp(2 * log_psi.value), radius = psi2 * at->radius;
    double density = 0;
    for (int n = SP_DENSITY_POWERS - 1; n >= 0; n--)
        density = density / (psi2 * psi2) + sp_node_density(at, n);
    density += sp_node_potential(model, at, psi2).value;
    const double momentum = at->matter.momentum / cube(psi2);
    const double slope = at->lapse + 2 * log_psi.d1;
    const double growth =
        (at->shear + at->shear_gain) / (2 * cube(psi2)) + sp_crossing_rate(model->k_cmc);
    return 4 * M_PI * cube(radius) * (density * slope + momentum * growth);
}

static double pulse_mass(const sp_panels *mesh)
{
    double total = 0;
    for (int p = 0; p < mesh->count; p++) {
        const sp_panel *panel = &mesh->panels[p];
        double rates[SP_NODES];
        for (int i = 0; i < SP_NODES; i++)
            rates[i] = mass_rate(&mesh->shape->model, &panel->nodes[i],
                                 sp_hamiltonian_unknown(mesh, panel, i));
        sp_panels_integrate(mesh, panel, rates, SP_MASS_POWER, &total);
    }
    return total;
}

static sp_status build(sp_pulse *pulse, const sp_params *resolved, const sp_background *background,
                       double inner_radius, sp_error *error)
{
    const sp_background_info *hole = sp_background_describe(background);
    if (!(inner_radius >= hole->inner_radius && inner_radius < 1))
        return sp_fail(error, SP_BAD_INPUT,
                       "the grid starts at r = %.6g, but the slice with c_cmc = %.10g exists only "
                       "from r = %.6g to 1",
                       inner_radius, hole->c_cmc, hole->inner_radius);
    SP_TRY(sp_shape_init(&pulse->shape, resolved, background, inner_radius, error));
    pulse->totals.mass = hole->mass;
    if (!sp_params_has_matter(resolved) || pulse->shape.model.test_field)
        return SP_OK;
    SP_TRY(sp_panels_init(&pulse->mesh, &pulse->shape, error));
    if (pulse->shape.is_areal)
        return sp_areal_solve(&pulse->mesh, &pulse->totals, error);
    SP_TRY(solve_constraints(&pulse->mesh, &pulse->totals.charge, error));
    pulse->totals.mass += pulse_mass(&pulse->mesh);
    return SP_OK;
}

sp_status sp_pulse_create(const sp_params *resolved, const sp_background *background,
                          double inner_radius, sp_pulse **pulse, sp_error *error)
{
    *pulse = calloc(1, sizeof **pulse);
    if (!*pulse)
        return sp_out_of_memory(error);
    const sp_status status = build(*pulse, resolved, background, inner_radius, error);
    if (status != SP_OK) {
        sp_pulse_destroy(*pulse);
        *pulse = NULL;
    }
    return status;
}

void sp_pulse_destroy(sp_pulse *pulse)
{
    if (!pulse)
        return;
    sp_panels_free(&pulse->mesh);
    sp_shape_free(&pulse->shape);
    free(pulse);
}

static sp_pulse_point areal_change(const sp_pulse *pulse, const sp_shape_point *chosen)
{
    const sp_background_point *hat = &chosen->background;
    const sp_areal_point at = sp_areal_at(&pulse->mesh, chosen->pulse.r);
    sp_pulse_point change = {.u = {[SP_CHI] = hat->chi.value * expm1(-4 * at.log_psi),
                                   [SP_A] = at.shear / at.data.omega,
                                   [SP_ALPHA] = chosen->alpha}};
    const initial_slice slice = {0, hat->alpha.value + chosen->alpha, hat->beta.value, at.charge};
    matter_initial_fields(&pulse->shape.model, &at.data, &slice, change.u);
    return change;
}

sp_pulse_point sp_pulse_at(const sp_pulse *pulse, double r)
{
    if (pulse->shape.amplitude == 0 && pulse->shape.lapse_amplitude == 0 && pulse->mesh.count == 0)
        return (sp_pulse_point){0};
    const double nearly_zero = 1e-40; /* the origin itself is a limit */
    r = fmax(r, nearly_zero);
    const sp_shape_point chosen = sp_shape_at(&pulse->shape, r);
    const sp_background_point *hat = &chosen.background;
    if (pulse->shape.is_areal && pulse->mesh.count > 0 && r < 1)
        return areal_change(pulse, &chosen);

    double t, log_psi = 0, psi_a = 0, charge = r < 1 ? 0 : pulse->totals.charge;
    const sp_panel *panel = pulse->mesh.count ? sp_panels_locate(&pulse->mesh, r, &t) : NULL;
    if (panel && r < 1) {
        log_psi = sp_chebyshev_at(&panel->log_psi, t);
        psi_a = sp_panels_integral_at(&pulse->mesh, panel, &panel->momentum, t, r) *
                cube(hat->inverse_radius) / chosen.pulse.omega;
        if (pulse->totals.charge != 0)
            charge = sp_panels_integral_at(&pulse->mesh, panel, &panel->charge, t, r);
    }
    sp_pulse_point change = {
        .u = {[SP_CHI] = hat->chi.value * expm1(-4 * log_psi),
              [SP_A] = hat->a_rr.value * expm1(-6 * log_psi) + psi_a * exp(-6 * log_psi),
              [SP_ALPHA] = chosen.alpha}};
    const initial_slice slice = {log_psi, hat->alpha.value + chosen.alpha, hat->beta.value, charge};
    matter_initial_fields(&pulse->shape.model, &chosen.pulse, &slice, change.u);
    return change;
}

double sp_pulse_bondi_mass(const sp_pulse *pulse)
{
    return pulse->totals.mass;
}

double sp_pulse_star_frequency(const sp_pulse *pulse)
{
    return pulse->shape.star.frequency != 0 ? pulse->shape.star.frequency : NAN;
}
