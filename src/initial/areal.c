/* Let w and u be the derivatives of R along the slice and along its normal, so that
 * 1 - 2m/R = w^2 - u^2 and u = k R + R A / 2, where A is the shear. With l the proper distance,
 *
 *   dm/dl = 4 pi R^2 (rho w + j u),   d(R^3 A)/dl = 8 pi R^3 j,   dQ/dl = 4 pi R^2 rho_Q,
 *
 * and d ln r / dl = 1 / R, which makes the slice conformally flat. D is s d/ds, and w_0 is the
 * background's w, so D = R (w_0 / w) d/dl. Each panel is solved by Picard's iteration. */
#include "initial/areal.h"

#include <math.h>

/* The unknowns. The last is ln(r / s), up to a constant, and the second R^3 A. */
enum { MASS, MOMENTUM, CHARGE, OFFSET, UNKNOWNS };
static const int origin_powers[UNKNOWNS] = {SP_MASS_POWER, SP_MOMENTUM_POWER, SP_CHARGE_POWER, 2};

/* Of a panel's last terms and of an iteration's change, relative to the unknown's natural size. */
static const double tolerance = 1e-12, converged = 1e-15;
/* A panel this narrow, in s^2, has met a place where R stops growing. */
static const double narrowest = 1e-10;

static sp_integral *integral_of(sp_panel *panel, int unknown)
{
    sp_integral *const integrals[] = {&panel->mass, &panel->momentum, &panel->charge,
                                      &panel->offset};
    return integrals[unknown];
}

/* w^2 - w_0^2, free of cancellation. */
static double slope2_gain(double k, double radius, double mass, double momentum)
{
    const double shear_part = momentum / (2 * radius * radius);
    return shear_part * (2 * k * radius + shear_part) - 2 * mass / radius;
}

static free_data with_slopes_scaled(free_data data, double factor)
{
    data.slope *= factor;
    data.imag.slope *= factor;
    return data;
}

/* D of each unknown. They are NaN if w^2 is negative. */
static void find_rates(const sp_model *model, const sp_panel_node *at, const double *y,
                       double *rates)
{
    const double k = sp_crossing_rate(model->k_cmc), radius = at->radius, flat = at->lapse;
    const double gain = slope2_gain(k, radius, y[MASS], y[MOMENTUM]);
    const double w = sqrt(flat * flat + gain), u = k * radius + y[MOMENTUM] / (2 * radius * radius);
    const free_data data = with_slopes_scaled(at->data, w / flat);
    const initial_stress t = matter_initial_stress(model, &data);
    double density =
        sp_node_potential(model, at, 1).value + y[CHARGE] * y[CHARGE] / (8 * M_PI * pow(radius, 4));
    for (int n = 0; n < SP_DENSITY_POWERS; n++)
        density += t.density[n];
    const double shell = 4 * M_PI * pow(radius, 3) * flat / w;
    rates[MASS] = shell * (density * w + t.momentum * u / radius);
    rates[MOMENTUM] = 2 * shell * t.momentum;
    rates[CHARGE] = shell * (t.charge_density + t.moving_charge_density);
    rates[OFFSET] = -gain / (w * (w + flat));
}

/* The values against which errors count, from the mass so far and the data's size. */
static void find_sizes(const sp_panels *mesh, const sp_panel *panel, double mass, double *sizes)
{
    const double radius = panel->nodes[SP_NODES / 2].radius, negligible = 1e-250;
    const double least_share = 1e-4; /* of the mass that a field of that size has in this sphere */
    const double field = mesh->shape->field_size, k = sp_crossing_rate(mesh->shape->model.k_cmc);
    sizes[MASS] = fabs(mass) + least_share * field * field * fmin(radius, 1 / k) + negligible;
    sizes[MOMENTUM] = sizes[MASS] * radius;
    sizes[CHARGE] = sizes[MASS] * (1 + fabs(mesh->shape->model.field_charge) * radius);
    sizes[OFFSET] = sizes[MASS] / fmin(radius, 1 / k);
}

/* Takes `y` from the panel's inner end to its outer one. False if the panel is too wide. */
static bool cross_panel(const sp_panels *mesh, sp_panel *panel, double y[UNKNOWNS])
{
    enum { MOST_ITERATIONS = 40 };
    double at_nodes[SP_NODES][UNKNOWNS], end[UNKNOWNS] = {0};
    for (int i = 0; i < SP_NODES * UNKNOWNS; i++)
        at_nodes[i / UNKNOWNS][i % UNKNOWNS] = y[i % UNKNOWNS];
    bool settled = false, resolved = true;
    for (int iteration = 0; iteration < MOST_ITERATIONS && !settled; iteration++) {
        double rates[SP_NODES][UNKNOWNS], sizes[UNKNOWNS];
        for (int i = 0; i < SP_NODES; i++)
            find_rates(&mesh->shape->model, &panel->nodes[i], at_nodes[i], rates[i]);
        find_sizes(mesh, panel, end[MASS], sizes);
        settled = resolved = true;
        for (int n = 0; n < UNKNOWNS; n++) {
            double own[SP_NODES], total = y[n];
            for (int i = 0; i < SP_NODES; i++)
                own[i] = rates[i][n];
            sp_integral *integral = integral_of(panel, n);
            *integral = sp_panels_integrate(mesh, panel, own, origin_powers[n], &total);
            for (int i = 0; i < SP_NODES; i++)
                at_nodes[i][n] = sp_panels_integral_at(mesh, panel, integral, mesh->basis.nodes[i],
                                                       panel->nodes[i].r);
            settled &=
                iteration > 0 && fabs(total - end[n]) <= converged * (sizes[n] + fabs(total));
            resolved &= integral->error <= tolerance * (sizes[n] + fabs(total));
            end[n] = total;
        }
    }
    for (int n = 0; n < UNKNOWNS && settled && resolved; n++)
        y[n] = end[n];
    return settled && resolved;
}

sp_status sp_areal_solve(sp_panels *mesh, sp_totals *totals, sp_error *error)
{
    double y[UNKNOWNS] = {0};
    for (int p = 0; p < mesh->count;) {
        sp_panel *panel = &mesh->panels[p];
        if (cross_panel(mesh, panel, y)) {
            p++;
            continue;
        }
        if (panel->ends[1] - panel->ends[0] < narrowest)
            return sp_fail(error, SP_NO_SOLUTION,
                           "the constraints have no solution: near R = %.4g the data hold so much "
                           "mass that the areal radius stops growing; lower the amplitude",
                           panel->nodes[0].radius);
        panel->too_wide = true;
        SP_TRY(sp_panels_split(mesh, error));
        mesh->panels[p].too_wide = mesh->panels[p + 1].too_wide = false;
    }
    *totals = (sp_totals){y[MASS], y[CHARGE]};
    return SP_OK;
}

/* ln(r / s), which vanishes at scri and keeps its digits there. */
static double offset_at(const sp_panels *mesh, double s)
{
    double t = 0;
    const sp_panel *panel = sp_panels_locate(mesh, s, &t), *last = &mesh->panels[mesh->count - 1];
    if (panel != last || mesh->count == 1)
        return sp_panels_integral_at(mesh, panel, &panel->offset, t, s) -
               sp_chebyshev_at(&last->offset.series, 1);
    const sp_chebyshev over_distance = sp_chebyshev_deflate(&last->offset.series);
    return -2 * (1 - s) * (1 + s) / (last->ends[1] - last->ends[0]) *
           sp_chebyshev_at(&over_distance, t);
}

/* By bisection, which needs no memory. */
static double label_of(const sp_panels *mesh, double r)
{
    double low = 0, high = 1, s = r;
    while (s > low && s < high) {
        *(s * exp(offset_at(mesh, s)) < r ? &low : &high) = s;
        s = (low + high) / 2;
    }
    return high < 1 ? high : low;
}

sp_areal_point sp_areal_at(const sp_panels *mesh, double r)
{
    const double s = label_of(mesh, r), offset = offset_at(mesh, s);
    const double k = sp_crossing_rate(mesh->shape->model.k_cmc);
    double t = 0;
    const sp_panel *panel = sp_panels_locate(mesh, s, &t);
    const sp_panel_node at = sp_panels_node(mesh, s);
    const double mass = sp_panels_integral_at(mesh, panel, &panel->mass, t, s);
    const double momentum = sp_panels_integral_at(mesh, panel, &panel->momentum, t, s);
    const double w_over_flat =
        sqrt(1 + slope2_gain(k, at.radius, mass, momentum) / (at.lapse * at.lapse));

    /* The data are scaled by powers of Omega, which at r is 1 + `gain` times that at s. */
    const double gain = -s * s * expm1(2 * offset) / ((1 - s) * (1 + s)), scale = 1 / (1 + gain);
    free_data data = with_slopes_scaled(at.data, scale * w_over_flat * exp(-offset));
    data.r = r;
    data.omega /= scale;
    data.value *= scale;
    data.imag.value *= scale;
    data.velocity *= scale * scale;
    data.turning *= scale * scale;
    data.imag.velocity *= scale * scale;
    return (sp_areal_point){data, (log1p(gain) - offset) / 2, momentum / pow(at.radius, 3),
                            sp_panels_integral_at(mesh, panel, &panel->charge, t, s)};
}
