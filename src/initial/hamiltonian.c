/* The unknown is f = ln psi, for then the linearised equation obeys a maximum principle however
 * strong the pulse. Each panel is solved for given changes of f at its ends, and matching the
 * slopes leaves a tridiagonal system for those changes. */
#include "initial/hamiltonian.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>

/* An equation's residual, with its derivatives by f and by D f. */
typedef struct {
    double value, by_f, by_df;
} residual;

/* A panel's step is FREE + INNER (change at its inner end) + OUTER (change at its outer end). */
enum { INNER, OUTER, FREE, PARTS };
typedef struct {
    double curvature[PARTS][SP_NODES];
    double slope[2][PARTS]; /* of D f at each end */
    double offset, factor;  /* inner change = offset + factor (outer change) */
    double inner_change;
} panel_step;

/* The constraint is D^2 f + this = 0. With chi = chi_0 / psi^4, it is ein:hamil divided by psi,
 * with the sign of its kinetic term corrected, the Coulomb energy added, and the background's own
 * constraint subtracted so that nothing cancels. */
static residual constraint(const sp_shape *shape, const sp_panel_node *at, double f, double df)
{
    const sp_background_info *hole = sp_background_describe(shape->background);
    const double gain = expm1(4 * f), psi4 = exp(4 * f), psi8 = psi4 * psi4;
    const double area = at->radius * at->radius;
    const double expansion = area * hole->k_cmc * hole->k_cmc / 12;
    const double shear = 3 * area * at->shear * at->shear / 16;
    const double coulomb = hole->charge * hole->charge / (4 * area);
    const double shear_gain = 3 * area * at->shear_gain * (2 * at->shear + at->shear_gain) / 16;
    residual result = {
        .value = df * (df + at->lapse) + shear_gain / psi8 -
                 gain * (expansion + shear * (psi4 + 1) / psi8 + coulomb / psi4),
        .by_f = -4 * (expansion * psi4 + 2 * (shear + shear_gain) / psi8 + coulomb / psi4),
        .by_df = 2 * df + at->lapse,
    };
    /* The matter's term is 2 pi R^2 psi^4 rho. */
    double factor = 2 * M_PI * area * psi4;
    const potential_jet v = sp_node_potential(&shape->model, at, sqrt(psi4));
    result.value += factor * v.value;
    result.by_f += factor * (4 * v.value + 2 * v.by_log_radius);
    for (int n = 0; n < SP_DENSITY_POWERS; n++) {
        result.value += factor * sp_node_density(at, n);
        result.by_f += 4 * (1 - n) * factor * sp_node_density(at, n);
        factor /= psi4;
    }
    return result;
}

/* Where the slice is cut off, the mass inside must be the hole's: the areal radius R = psi^2 R_0
 * then has (dR/dl)^2 = 1 - 2M/R + Q^2/R^2 + (K R/3 + C/R^2)^2, as on the background. */
static residual mass_condition(const sp_background_info *hole, const sp_panel_node *at, double f,
                               double df)
{
    const double k = -sp_crossing_rate(hole->k_cmc), c = hole->c_cmc;
    const struct {
        double factor, power;
    } terms[] = {
        {k * k, 2}, {2 * (k * c - hole->mass), -1}, {hole->charge * hole->charge, -2}, {c * c, -4}};
    residual result = {4 * df * (df + at->lapse), 0, 4 * (2 * df + at->lapse)};
    for (size_t n = 0; n < SP_LENGTH(terms); n++) {
        const double term = terms[n].factor * pow(at->radius, terms[n].power);
        const double gain = expm1(2 * terms[n].power * f);
        result.value -= term * gain;
        result.by_f -= 2 * terms[n].power * term * (1 + gain);
    }
    return result;
}

/* At a regular origin the constraint is its own boundary condition, with D^2 f = 2 D f. Its terms
 * all vanish like r^2, so it is taken at a radius that is zero in all but name. */
static double boundary_radius(const sp_panels *mesh)
{
    const double nearly_zero = 1e-30;
    return mesh->chart.flat ? nearly_zero : mesh->chart.inner_radius;
}

static residual inner_condition(const sp_panels *mesh, double f, double df)
{
    if (boundary_radius(mesh) == 0)
        return (residual){.value = f, .by_f = 1}; /* the throat keeps its size */
    const sp_background_info *hole = sp_background_describe(mesh->shape->background);
    const sp_panel_node at = sp_panels_node(mesh, boundary_radius(mesh));
    if (!mesh->chart.flat)
        return mass_condition(hole, &at, f, df);
    const residual rest = constraint(mesh->shape, &at, f, df);
    return (residual){rest.value + 2 * df, rest.by_f, rest.by_df + 2};
}

static double mean_slope(const sp_panel *panel)
{
    return (panel->end_values[1] - panel->end_values[0]) / 2;
}

sp_jet sp_hamiltonian_unknown(const sp_panels *mesh, const sp_panel *panel, int node)
{
    const sp_chebyshev_basis *basis = &mesh->basis;
    const sp_scale scale = sp_panels_scale(mesh, panel, panel->nodes[node].r);
    const double t = basis->nodes[node];
    const double line = (panel->end_values[0] * (1 - t) + panel->end_values[1] * (1 + t)) / 2;
    const double df = scale.value * (mean_slope(panel) +
                                     sp_chebyshev_dot(basis->to_slope[node], panel->curvature));
    return (sp_jet){line + sp_chebyshev_dot(basis->to_value[node], panel->curvature), df,
                    scale.value * scale.value * panel->curvature[node] + scale.slope * df};
}

/* Fills the Jacobian by the curvatures, and puts the right-hand sides in step->curvature. */
static void linearise(const sp_panels *mesh, const sp_panel *panel,
                      double jacobian[SP_NODES][SP_NODES], panel_step *step)
{
    const sp_chebyshev_basis *basis = &mesh->basis;
    for (int i = 0; i < SP_NODES; i++) {
        const sp_jet f = sp_hamiltonian_unknown(mesh, panel, i);
        const residual rest = constraint(mesh->shape, &panel->nodes[i], f.value, f.d1);
        const sp_scale scale = sp_panels_scale(mesh, panel, panel->nodes[i].r);
        const double by_value = rest.by_f / (scale.value * scale.value);
        const double by_slope = (rest.by_df + scale.slope) / scale.value;
        for (int j = 0; j < SP_NODES; j++)
            jacobian[i][j] = by_value * basis->to_value[i][j] + by_slope * basis->to_slope[i][j];
        jacobian[i][i] += 1;
        step->curvature[INNER][i] = (by_slope - by_value * (1 - basis->nodes[i])) / 2;
        step->curvature[OUTER][i] = -(by_slope + by_value * (1 + basis->nodes[i])) / 2;
        step->curvature[FREE][i] = -(f.d2 + rest.value) / (scale.value * scale.value);
    }
}

/* False for a singular matrix, which must not reach GSL's solver: that would abort. */
static bool solve_in_place(double matrix[SP_NODES][SP_NODES], double sides[PARTS][SP_NODES])
{
    size_t order[SP_NODES];
    gsl_permutation permutation = {SP_NODES, order};
    gsl_matrix_view lu = gsl_matrix_view_array(&matrix[0][0], SP_NODES, SP_NODES);
    int sign;
    gsl_linalg_LU_decomp(&lu.matrix, &permutation, &sign);
    for (int i = 0; i < SP_NODES; i++)
        if (!isnormal(matrix[i][i]))
            return false;
    for (int part = 0; part < PARTS; part++) {
        gsl_vector_view side = gsl_vector_view_array(sides[part], SP_NODES);
        gsl_linalg_LU_svx(&lu.matrix, &permutation, &side.vector);
    }
    return true;
}

static double end_scale(const sp_panels *mesh, const sp_panel *panel, int end)
{
    const double r = mesh->chart.flat ? fmax(sqrt(panel->ends[end]), boundary_radius(mesh)) : 1;
    return sp_panels_scale(mesh, panel, r).value;
}

static double end_slope(const sp_panels *mesh, const sp_panel *panel, int end)
{
    return end_scale(mesh, panel, end) *
           (mean_slope(panel) + sp_chebyshev_dot(mesh->basis.to_end_slope[end], panel->curvature));
}

static bool solve_panel(const sp_panels *mesh, const sp_panel *panel, panel_step *step)
{
    static const double line_slope[PARTS] = {[INNER] = -0.5, [OUTER] = 0.5};
    double jacobian[SP_NODES][SP_NODES];
    linearise(mesh, panel, jacobian, step);
    if (!solve_in_place(jacobian, step->curvature))
        return false;
    for (int end = 0; end < 2; end++)
        for (int part = 0; part < PARTS; part++)
            step->slope[end][part] =
                end_scale(mesh, panel, end) *
                (line_slope[part] +
                 sp_chebyshev_dot(mesh->basis.to_end_slope[end], step->curvature[part]));
    return true;
}

/* Carries the inner boundary condition outward, from each panel's inner end to the next one's. */
static void eliminate(const sp_panels *mesh, panel_step *steps)
{
    const sp_panel *panels = mesh->panels;
    residual condition = inner_condition(mesh, panels->end_values[0], end_slope(mesh, panels, 0));
    for (int p = 0; p < mesh->count; p++) {
        panel_step *step = &steps[p];
        const double *inner = step->slope[0], *outer = step->slope[1];
        const double pivot = condition.by_f + condition.by_df * inner[INNER];
        step->offset = -(condition.value + condition.by_df * inner[FREE]) / pivot;
        step->factor = -condition.by_df * inner[OUTER] / pivot;
        if (p + 1 < mesh->count)
            condition = (residual){
                .value = end_slope(mesh, &panels[p], 1) - end_slope(mesh, &panels[p + 1], 0) +
                         outer[FREE] + outer[INNER] * step->offset,
                .by_f = outer[OUTER] + outer[INNER] * step->factor,
                .by_df = -1,
            };
    }
}

/* Works back from scri, where psi stays 1. Returns the largest change, or NaN. */
static double substitute(const sp_panels *mesh, panel_step *steps)
{
    double change = 0, largest = 0;
    for (int p = mesh->count - 1; p >= 0; p--) {
        change = steps[p].inner_change = steps[p].offset + steps[p].factor * change;
        largest = fmax(largest, fabs(change));
    }
    return isfinite(change) ? largest : NAN;
}

static void apply(sp_panels *mesh, const panel_step *steps, double share)
{
    for (int p = 0; p < mesh->count; p++) {
        sp_panel *panel = &mesh->panels[p];
        const panel_step *step = &steps[p];
        const double inner = step->inner_change;
        const double outer = p + 1 < mesh->count ? steps[p + 1].inner_change : 0;
        panel->end_values[0] += share * inner;
        panel->end_values[1] += share * outer;
        for (int i = 0; i < SP_NODES; i++)
            panel->curvature[i] +=
                share * (step->curvature[FREE][i] + inner * step->curvature[INNER][i] +
                         outer * step->curvature[OUTER][i]);
    }
}

sp_status sp_hamiltonian_step(sp_panels *mesh, double *change, sp_error *error)
{
    static const double longest_step = 0.5;
    panel_step *steps = calloc((size_t)mesh->count, sizeof *steps);
    if (!steps)
        return sp_out_of_memory(error);
    bool solved = true;
    for (int p = 0; solved && p < mesh->count; p++)
        solved = solve_panel(mesh, &mesh->panels[p], &steps[p]);
    if (solved) {
        eliminate(mesh, steps);
        *change = substitute(mesh, steps);
        solved = isfinite(*change);
    }
    if (solved)
        apply(mesh, steps, *change > longest_step ? longest_step / *change : 1);
    free(steps);
    return solved ? SP_OK
                  : sp_fail(error, SP_NO_SOLUTION,
                            "the Hamiltonian constraint became singular; lower the amplitude");
}
