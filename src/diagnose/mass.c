/* The mass obeys dm/dr = infall (s - n) R + outflow (s + n) R; see physics/spheres.h. */
#include "diagnose/mass.h"

#include <math.h>

/* Beyond this radius (s - n) R is a small difference of large terms. It is then taken from the mass
 * itself, by a division by (s + n) R, which must be at least this share of its flat value. */
static const double outer_zone = 0.7, least_outer_expansion = 0.5;
/* The integral starts at this many horizon radii, clear of a puncture's errors. */
static const double horizon_clearance = 1.5;

typedef struct {
    const sp_mesh *mesh;
    const sp_quadrature *quadrature;
    int points;
    const double *radius, *outgoing, *ingoing, *infall, *outflow;
    double *mass, *source, *sink, *depth;
} integral;

sp_quadrature sp_mass_quadrature(const sp_mesh *mesh)
{
    const sp_grid *grid = &mesh->grid;
    return sp_quadrature_of(mesh->order + 2, sp_grid_scri_position(grid) - (grid->points - 1));
}

static double mass_by_formula(const sp_mesh *mesh, int i)
{
    return sp_misner_sharp_mass(mesh, i) + sp_coulomb_energy_outside(mesh, i);
}

static int first_clear_of_horizon(const integral *m, int horizon_point)
{
    const int last = m->points - m->quadrature->nodes;
    int i = horizon_point;
    while (i < last && m->radius[i] < horizon_clearance * m->radius[horizon_point] &&
           m->mesh->radius[i] < outer_zone)
        i++;
    return i < last ? i : last;
}

static int first_of_outer_zone(const integral *m, int start)
{
    int i = m->points - m->quadrature->nodes;
    while (i > start && m->mesh->radius[i] > outer_zone && m->outgoing[i] > least_outer_expansion)
        i--;
    return i;
}

/* Fills in the mass up to `outer`. Up to `start` it is the formula's, unless the origin is regular.
 */
static void integrate_inner_zone(const integral *m, int start, int outer, bool regular_origin)
{
    const sp_quadrature *q = m->quadrature;
    const int end = outer + q->nodes; /* so that the stencils at `outer` are centred */
    for (int i = start; i < end; i++)
        m->source[i] =
            (m->infall[i] * m->ingoing[i] + m->outflow[i] * m->outgoing[i]) * m->mesh->spacing[i];
    sp_quadrature_run(q, m->source + start, end - start, m->mass + start);

    const double start_mass = regular_origin ? sp_dot(q->before_first, m->source, q->nodes)
                                             : mass_by_formula(m->mesh, start);
    for (int i = 0; i <= outer; i++)
        m->mass[i] = i < start ? mass_by_formula(m->mesh, i) : start_mass + m->mass[i];
}

/* With (s - n) R = (1 - 2m/R + Q^2/R^2) / (s + n) R the equation is dm/di = source - sink m. Its
 * integrating factor is exp(depth), where depth is the integral of the sink. Returns m at scri. */
static double integrate_outer_zone(const integral *m, int outer)
{
    const int count = m->points - outer;
    for (int i = outer; i < m->points; i++) {
        const double spacing = m->mesh->spacing[i], inv_radius = 1 / m->radius[i];
        const double rate = m->infall[i] / m->outgoing[i] * spacing;
        m->sink[i] = 2 * rate * inv_radius;
        m->source[i] = rate * (1 + m->mesh->model.charge_squared * inv_radius * inv_radius) +
                       m->outflow[i] * m->outgoing[i] * spacing;
    }
    const double scri_depth =
        sp_quadrature_run(m->quadrature, m->sink + outer, count, m->depth + outer);

    double *factor = m->sink; /* whose work is done */
    for (int i = outer; i < m->points; i++) {
        factor[i] = exp(m->depth[i]);
        m->source[i] *= factor[i];
    }
    const double inner_mass = m->mass[outer];
    const double added =
        sp_quadrature_run(m->quadrature, m->source + outer, count, m->mass + outer);
    for (int i = outer; i < m->points; i++)
        m->mass[i] = (inner_mass + m->mass[i]) / factor[i];
    return (inner_mass + added) * exp(-scri_depth);
}

static void compare_with_formula(const integral *m, int start, int outer, sp_mass_balance *balance)
{
    for (int i = start; i <= outer; i++) {
        /* 1 - 2m/R is the difference of two squares, which are large far out on the slice. */
        const double slope = (m->outgoing[i] + m->ingoing[i]) / 2;
        const double scale = m->radius[i] * (slope > 1 ? slope * slope : 1);
        const double excess = 2 * fabs(mass_by_formula(m->mesh, i) - m->mass[i]);
        if (excess > balance->mismatch * scale) {
            balance->mismatch = excess / scale;
            balance->mismatch_point = i;
        }
    }
}

/* A heavy shell on its way out is compact too, but light leaves it faster. A sphere of flat space
 * with R = 2 m has the outgoing expansion 4 k m or more. */
static double compact_mass(const integral *m, int start)
{
    const double k = sp_crossing_rate(m->mesh->model.k_cmc);
    for (int i = m->points - 1; i >= start; i--)
        if (4 * m->mass[i] > m->radius[i] && m->outgoing[i] < 1 + 2 * k * m->mass[i])
            return m->mass[i];
    return 0;
}

sp_mass_balance sp_mass_integrate(const sp_mesh *mesh, const sp_quadrature *quadrature,
                                  int horizon_point, double *work)
{
    const int points = mesh->grid.points;
    double *const mass = work;
    const integral m = {mesh,
                        quadrature,
                        points,
                        .radius = sp_mesh_profile(mesh, SP_PROFILE_RADIUS),
                        .outgoing = sp_mesh_profile(mesh, SP_PROFILE_OUTGOING),
                        .ingoing = sp_mesh_profile(mesh, SP_PROFILE_INGOING),
                        .infall = sp_mesh_profile(mesh, SP_PROFILE_INFALL),
                        .outflow = sp_mesh_profile(mesh, SP_PROFILE_OUTFLOW),
                        .mass = mass,
                        .source = mass + points,
                        .sink = mass + 2 * points,
                        .depth = mass + 3 * points};
    if (horizon_point < 0 && sp_background_describe(mesh->background)->mass > 0)
        horizon_point = 0; /* the extreme hole's horizon is at r = 0 */
    const bool regular_origin = horizon_point < 0;
    const int start = regular_origin ? 0 : first_clear_of_horizon(&m, horizon_point);
    const int outer = first_of_outer_zone(&m, start);

    integrate_inner_zone(&m, start, outer, regular_origin);
    sp_mass_balance balance = {.bondi_mass = integrate_outer_zone(&m, outer),
                               .mismatch_point = start};
    balance.compact_mass = compact_mass(&m, start);
    compare_with_formula(&m, start, outer, &balance);
    return balance;
}
