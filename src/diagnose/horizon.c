/* An ingoing light ray has dr/dt = -beta - c, where c is light's speed relative to the normal. All
 * that is needed along it follows from one slice: the field's acceleration from its own equation,
 * and that of the areal radius from Raychaudhuri's. */
#include "diagnose/horizon.h"

#include <complex.h>

#include "mesh/speeds.h"
#include "physics/matter.h"
#include "physics/site.h"
#include "physics/spheres.h"

/* The points around a radius, with their weights for a value and two derivatives there. */
typedef struct {
    int count;
    double omega[SP_MAX_NODES], deviations[SP_MOST_FIELDS][SP_MAX_NODES];
    jet weights[SP_MAX_NODES];
} neighbours;

static jet lagrange_jet(const double *nodes, int count, int own, double r)
{
    jet product = {1, 0, 0};
    double denominator = 1;
    for (int j = 0; j < count; j++) {
        if (j == own)
            continue;
        const double factor = r - nodes[j];
        product = (jet){product.value * factor, product.d1 * factor + product.value,
                        product.d2 * factor + 2 * product.d1};
        denominator *= nodes[own] - nodes[j];
    }
    return (jet){product.value / denominator, product.d1 / denominator, product.d2 / denominator};
}

static void find_neighbours(const sp_mesh *mesh, double r, neighbours *near)
{
    near->count = mesh->order + 2;
    const int first =
        sp_interpolant_at(mesh->grid.points, sp_grid_position(&mesh->grid, r), near->count, false)
            .first;
    for (int i = 0; i < near->count; i++) {
        const sp_block *block = sp_mesh_block_of(mesh, first + i);
        near->omega[i] = conformal_factor(mesh->model.k_cmc, mesh->radius[first + i]);
        near->weights[i] = lagrange_jet(mesh->radius + first, near->count, i, r);
        for (sp_field field = 0; field < mesh->field_count; field++)
            near->deviations[field][i] =
                *sp_block_value(mesh, block, block->fields, first + i - block->first, field);
    }
}

static jet add_interpolated(jet sum, const neighbours *near, const double *samples)
{
    for (int i = 0; i < near->count; i++) {
        sum.value += near->weights[i].value * samples[i];
        sum.d1 += near->weights[i].d1 * samples[i];
        sum.d2 += near->weights[i].d2 * samples[i];
    }
    return sum;
}

/* The physical field's change for a unit change of the evolved one. */
static double field_scale(const sp_model *model, double omega)
{
    return matter_physical_field(model, 1, omega) - matter_physical_field(model, 0, omega);
}

static jet physical_jet(const sp_model *model, const neighbours *near, sp_field field)
{
    double scaled[SP_MAX_NODES];
    for (int i = 0; i < near->count; i++)
        scaled[i] = field_scale(model, near->omega[i]) * near->deviations[field][i];
    return add_interpolated((jet){0}, near, scaled);
}

/* The physical field, less its vacuum, and its covariant derivatives. `tr` is symmetrised. */
typedef struct {
    double complex value, t, r, tt, tr, rr;
} derivatives;

/* Of the real wave whose field is `wave`. */
static derivatives derivatives_of_part(const point *p, const neighbours *near, const double *rate,
                                       sp_field wave)
{
    const jet phi = physical_jet(p->model, near, wave), pi = physical_jet(p->model, near, wave + 1);
    const double advection =
        sp_field_describe(p->model, wave + 1)->advection * p->beta * p->u[wave + 1].d1;
    const double acceleration = field_scale(p->model, p->at->omega) * (rate[wave + 1] + advection);
    return (derivatives){phi.value, pi.value, phi.d1, acceleration, pi.d1, phi.d2};
}

/* D = d - i q A, in the gauge of physics/matter/charged_scalar.h, whose Pi is already D_t Phi. */
static derivatives covariant(const point *p, derivatives re, derivatives im, double radius)
{
    const double complex iq = I * p->model->field_charge;
    const jet a_r = p->u[SP_POTENTIAL];
    const double charge = charged_total_charge(p), a_t = p->beta * a_r.value - charge / radius;
    const double electric = charge * p->alpha * inverse_area(p) / sqrt(p->h_rr);
    derivatives d = {.value = re.value + I * im.value, .t = re.t + I * im.t};
    const double complex slope = re.r + I * im.r;
    d.r = slope - iq * a_r.value * d.value;
    d.tt = re.tt + I * im.tt - iq * a_t * d.t;
    d.tr = re.tr + I * im.tr - iq * a_r.value * d.t + iq * electric / 2 * d.value;
    d.rr = re.rr + I * im.rr - iq * (a_r.d1 * d.value + a_r.value * (slope + d.r));
    return d;
}

/* The result does not depend on how the lapse and the shift go on, so they are taken to be carried
 * along the normal. */
static derivatives derivatives_at(const point *p, const neighbours *near, double radius)
{
    double rate[SP_MOST_FIELDS] = {0};
    const local_potential potential = potential_at(p, false);
    matter_rates(p, &(gauge_rates){0}, &potential, rate);
    const derivatives re = derivatives_of_part(p, near, rate, SP_PHI);
    return sp_matter_of(p->model)->charged
               ? covariant(p, re, derivatives_of_part(p, near, rate, SP_PHI_IMAG), radius)
               : re;
}

static sp_horizon follow_ray(const point *p, const neighbours *near)
{
    const local_potential potential = potential_at(p, false);
    const stress matter = matter_stress(p, &potential);
    const sphere s = sphere_at(p, &matter);
    const double omega = p->at->omega, w = p->at->w, lapse = p->alpha / omega, c = sqrt(p->light2);
    /* The lapse times the radial extrinsic curvature. */
    const double squeeze = lapse * (p->trace / 3 + omega * p->shear);
    const double speed = -p->beta - c;
    const double speed_rate =
        c * (2 * p->u[SP_BETA].d1 - p->beta * w - squeeze + c * (p->a + (p->c - p->g) / 2));
    /* The geodesic equation, for t as the parameter. */
    const double inaffinity = p->beta * w - 2 * c * (p->a - w) - squeeze;
    const double radius_rate = -lapse * s.ingoing;
    const double lensing = 8 * M_PI * s.radius * square(omega / s.ingoing) * matter.outward;

    const derivatives d = derivatives_at(p, near, s.radius);
    const double complex along = d.t + speed * d.r;
    const double complex hessian =
        d.tt + speed * (2 * d.tr + speed * d.rr) + speed_rate * d.r - inaffinity * along;
    const double complex first = along / radius_rate;
    const double complex second = hessian / square(radius_rate) + lensing * first;
    return (sp_horizon){
        .phi = {matter_physical_field(p->model, 0, omega) + creal(d.value), creal(first),
                creal(second)},
        .phi_imag = {cimag(d.value), cimag(first), cimag(second)},
        .areal_radius = s.radius,
        .v_per_time = 2 * lapse / s.ingoing,
        .v_per_radius = 2 / square(s.ingoing),
    };
}

sp_horizon sp_horizon_at(const sp_mesh *mesh, double r)
{
    if (!(r > 0 && r < 1))
        return (sp_horizon){{NAN, NAN, NAN}, {NAN, NAN, NAN}, NAN, NAN, NAN};
    neighbours near;
    find_neighbours(mesh, r, &near);
    const background_fields background = sp_background_fields(mesh->background, r);
    jet u[SP_MOST_FIELDS] = {[SP_GAMMA] = {1, 0, 0}};
    if (mesh->well_balanced)
        sp_background_jets(&background, u);
    for (sp_field field = 0; field < mesh->field_count; field++)
        u[field] = add_interpolated(u[field], &near, near.deviations[field]);
    const site at = site_at(&mesh->model, r, &background);
    const harmonic_site hat = harmonic_site_at(&mesh->model, r, &background);
    const point p = point_from(&mesh->model, &at, &hat, u);
    return follow_ray(&p, &near);
}
