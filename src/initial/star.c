/* The star is static: phi = sigma exp(-i omega T), in the metric -N^2 dT^2 + dR^2 / F + R^2
 * dsigma^2 with F = 1 - 2m/R (Kaup, Phys. Rev. 172, 1331, here with a charge and any potential). It
 * is found by shooting. The slice of mean curvature K = -3k is integrated through it at the same
 * time. */
#include "initial/star.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <stdlib.h>

#include "params/potential.h"
#include "physics/potential.h"

enum {
    SIGMA,
    SLOPE, /* of sigma, by proper distance */
    MASS,
    LAPSE,   /* N, which is 1 at the centre */
    CHARGE,  /* Q */
    TURNING, /* omega + q A_T */
    FLUX,    /* N R^2 S, where S is the sinh of the slice's boost */
    PHASE,   /* on the slice, in the gauge with A_r = 0 */
    UNKNOWNS
};

enum { MOST_NODES = 2500 };

/* Shares of the central modulus. A shot that falls below the first has found a star; the second
 * marks its edge, which must lie within this share of fade_radius. */
static const double least_decay = 1e-6, edge_share = 1e-3, most_edge_over_fade = 0.4;

typedef struct {
    double radius, y[UNKNOWNS];
} node;

typedef struct {
    const sp_params *params;
    const sp_background *flat;
    sp_potential *potential;
    gsl_odeiv2_step *stepper;
    int count; /* of the last shot's nodes, on all of which sigma falls */
    node *nodes;
    int part; /* that is being fitted */
} shooting;

static int find_rates(double radius, const double y[], double rates[], void *context)
{
    const shooting *self = context;
    const double q = self->params->field_charge, k = sp_crossing_rate(self->params->k_cmc);
    const potential_jet v = potential_of(self->potential, y[SIGMA], radius, false);
    const double area = radius * radius, f = 1 - 2 * y[MASS] / radius, root_f = sqrt(f);
    const double energy = y[TURNING] / y[LAPSE], boost = y[FLUX] / (y[LAPSE] * area);
    const double kinetic = (square(energy * y[SIGMA]) + square(y[SLOPE])) / 2;
    const double tension = v.value + square(y[CHARGE] / area) / (8 * M_PI);
    const double pull = (y[MASS] / area + 4 * M_PI * radius * (kinetic - tension)) / f;
    rates[SIGMA] = y[SLOPE] / root_f;
    rates[SLOPE] = (v.by_phi - square(energy) * y[SIGMA]) / root_f - y[SLOPE] * (2 / radius + pull);
    rates[MASS] = 4 * M_PI * area * (kinetic + tension);
    rates[LAPSE] = y[LAPSE] * pull;
    rates[CHARGE] = 4 * M_PI * area * q * energy * square(y[SIGMA]) / root_f;
    rates[TURNING] = q * y[CHARGE] * y[LAPSE] / (area * root_f);
    rates[FLUX] = 3 * k * y[LAPSE] * area / root_f;
    rates[PHASE] = -energy * boost / (hypot(1, boost) * root_f);
    return GSL_SUCCESS;
}

static node step_to(shooting *self, node from, double radius)
{
    const gsl_odeiv2_system system = {find_rates, NULL, UNKNOWNS, self};
    double errors[UNKNOWNS];
    gsl_odeiv2_step_apply(self->stepper, from.radius, radius - from.radius, from.y, errors, NULL,
                          NULL, &system);
    from.radius = radius;
    return from;
}

/* Whether sigma passes through zero before it rises, as it does if `energy`, the frequency at the
 * centre, is too high. All shots take the same steps, so that they differ smoothly. At eighth order
 * these are exact to round-off. */
static bool overshoots(shooting *self, double energy)
{
    const double length = 1 / self->params->vacuum_mass, start = 1e-8 * length;
    const double inner_growth = 0.1, usual_step = 0.1 * length, outer_growth = 0.004;
    const double sigma = self->params->star, k = sp_crossing_rate(self->params->k_cmc);
    const double force = potential_of(self->potential, sigma, start, false).by_phi;
    node at = {start,
               {[SIGMA] = sigma,
                [SLOPE] = (force - energy * energy * sigma) * start / 3,
                [LAPSE] = 1,
                [TURNING] = energy,
                [FLUX] = k * pow(start, 3)}};
    self->count = 0;
    while (self->count < MOST_NODES && at.y[SIGMA] > 0 && at.y[SLOPE] <= 0) {
        self->nodes[self->count++] = at;
        const double step =
            fmin(inner_growth * at.radius, fmax(usual_step, outer_growth * at.radius));
        at = step_to(self, at, at.radius + step);
    }
    return !(at.y[SIGMA] > 0);
}

/* Leaves the best shot in the nodes. */
static void shoot(shooting *self)
{
    enum { MOST_DOUBLINGS = 40 };
    double low = 0, high = self->params->vacuum_mass;
    for (int i = 0; i < MOST_DOUBLINGS && !overshoots(self, high); i++)
        high *= 2;
    const double round_off = 1e-16 * high;
    double middle = high / 2;
    while (middle > low && middle < high && high - low > round_off) {
        *(overshoots(self, middle) ? &high : &low) = middle;
        middle = (low + high) / 2;
    }
    overshoots(self, low);
}

/* Outside the star the field is Coulomb's, and N is in proportion to the root of F. */
static double frequency_of(const shooting *self, const node *last)
{
    const double *y = last->y, lapse_at_infinity = y[LAPSE] / sqrt(1 - 2 * y[MASS] / last->radius);
    return y[TURNING] / lapse_at_infinity + self->params->field_charge * y[CHARGE] / last->radius;
}

static const node *node_below(const shooting *self, double radius)
{
    int i = 0;
    while (i + 1 < self->count && self->nodes[i + 1].radius <= radius)
        i++;
    return &self->nodes[i];
}

/* A shot ends where round-off has grown as large as the field, so it is tapered just before. */
static double part_at(void *context, double r)
{
    const double taper_power = 32, taper_depth = 40;
    shooting *self = context;
    const double radius =
        fmax(1 / sp_background_inverse_radius(self->flat, r), self->nodes[0].radius);
    const double end = self->nodes[self->count - 1].radius;
    if (!(radius < end))
        return 0;
    const node at = step_to(self, *node_below(self, radius), radius);
    const double *y = at.y, boost = y[FLUX] / (y[LAPSE] * radius * radius);
    /* Before the phase turns them. */
    const bool is_field = self->part <= SP_STAR_PHI_IMAG;
    const double re = is_field ? y[SIGMA] : boost * y[SLOPE];
    const double im = is_field ? 0 : -y[TURNING] / y[LAPSE] * hypot(1, boost) * y[SIGMA];
    const double taper = exp(-taper_depth * pow(radius / end, taper_power));
    if (self->part == SP_STAR_PHI || self->part == SP_STAR_VELOCITY)
        return taper * (re * cos(y[PHASE]) - im * sin(y[PHASE]));
    return taper * (re * sin(y[PHASE]) + im * cos(y[PHASE]));
}

static sp_status check_shot(const shooting *self, sp_error *error)
{
    const sp_params *p = self->params;
    const node *last = &self->nodes[self->count > 0 ? self->count - 1 : 0];
    if (self->count == 0 || !(last->y[SIGMA] < least_decay * p->star) ||
        !(frequency_of(self, last) < p->vacuum_mass))
        return sp_refuse(error, "star field_charge potential",
                         "star: found no boson star of central modulus %g with this potential and "
                         "field_charge: lower star, or weaken the repulsion",
                         p->star);
    const node *edge = self->nodes;
    while (edge->y[SIGMA] > edge_share * p->star)
        edge++;
    if (edge->radius <= most_edge_over_fade * p->fade_radius)
        return SP_OK;
    return sp_refuse(
        error, "fade_radius star",
        "the star reaches out to R = %.3g, where its potential has begun to fade: raise "
        "fade_radius to %.0f or more",
        edge->radius, ceil(edge->radius / most_edge_over_fade));
}

static sp_status solve(shooting *self, sp_star *star, sp_error *error)
{
    const double noise_share = 1e-14;
    SP_TRY(sp_potential_create(self->params, 0, &self->potential, error));
    shoot(self);
    SP_TRY(check_shot(self, error));
    const node *last = &self->nodes[self->count - 1];
    star->frequency = frequency_of(self, last);
    const double boost = sp_crossing_rate(self->params->k_cmc) * last->radius;
    for (self->part = 0; self->part < SP_STAR_PARTS; self->part++) {
        const double size =
            self->params->star * (self->part <= SP_STAR_PHI_IMAG ? 1 : self->nodes[0].y[TURNING]);
        const sp_function part = {part_at, self, noise_share * size, boost / (1 + hypot(1, boost))};
        if (sp_curve_fit(part, self->flat, 0, &star->parts[self->part], error) != SP_OK)
            return sp_error_prefix(error, "star");
    }
    return SP_OK;
}

sp_status sp_star_create(const sp_params *resolved, const sp_background *flat, sp_star *star,
                         sp_error *error)
{
    *star = (sp_star){0};
    shooting self = {resolved, flat,
                     .stepper = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rk8pd, UNKNOWNS),
                     .nodes = calloc(MOST_NODES, sizeof(node))};
    const sp_status status =
        self.stepper && self.nodes ? solve(&self, star, error) : sp_out_of_memory(error);
    if (self.stepper)
        gsl_odeiv2_step_free(self.stepper);
    free(self.nodes);
    free(self.potential);
    return status;
}

void sp_star_free(sp_star *star)
{
    for (int part = 0; part < SP_STAR_PARTS; part++)
        sp_curve_free(&star->parts[part]);
}
