/* What matter hands to the geometry. The Einstein equations, the constraints, the masses and the
 * verdicts know nothing else of it. */
#ifndef SP_PHYSICS_STRESS_H
#define SP_PHYSICS_STRESS_H

#include "physics/point.h"

/* The physical stress that the slice's normal observer measures, divided by Omega^2. */
typedef struct {
    real density; /* rho */
    real current; /* the momentum density j_r, which is j / sqrt(h_rr) */
    /* The radial pressure S_r and the tangential one S_t, in the two sums that the equations use.
     */
    real attraction; /* rho + S_r + 2 S_t */
    real anisotropy; /* (S_r - S_t) / h_rr */
    /* rho - j and rho + j. Near scri the first is Omega^4 times the second, so it cannot be had by
     * subtraction. */
    real inward, outward;
    /* Not divided by Omega^2: the matter's charge inside the sphere, and the amount by which that
     * charge's derivative in r misses Gauss's law. */
    real charge, gauss;
} stress;

SP_INLINE stress stress_sum(stress a, stress b)
{
    return (stress){a.density + b.density,       a.current + b.current, a.attraction + b.attraction,
                    a.anisotropy + b.anisotropy, a.inward + b.inward,   a.outward + b.outward,
                    a.charge + b.charge,         a.gauss + b.gauss};
}

/* 1 / (R Omega)^2, with R the areal radius. */
SP_INLINE real inverse_area(const point *p)
{
    return p->chi * p->root_gamma * square(p->at->inv_r);
}

/* Radial waves, from a field's derivatives along the rescaled normal and along r. The pressures
 * depend on the field's spin and are left at zero. */
SP_INLINE stress stress_of_waves(const point *p, real along_normal, real along_r)
{
    const real density = 0.5 * (square(along_normal) + p->h_rr * square(along_r));
    const real along_slice = real_sqrt(p->h_rr) * along_r;
    return (stress){.density = density,
                    .current = -along_normal * along_r,
                    .inward = 0.5 * square(along_normal + along_slice),
                    .outward = 0.5 * square(along_normal - along_slice)};
}

/* Adds a radial electric or magnetic field of this energy density. */
SP_INLINE stress with_radial_field(const point *p, stress t, real density)
{
    t.density += density;
    t.attraction += 2.0 * density;
    t.anisotropy -= 2.0 * density / p->h_rr;
    t.inward += density;
    t.outward += density;
    return t;
}

/* That of a charge Q inside the sphere, whose physical density is Q^2 / (8 pi R^4). */
SP_INLINE real radial_field_density(const point *p, real charge_squared)
{
    return 1 / (8 * M_PI) * charge_squared * square(p->at->omega * inverse_area(p));
}

/* Adds the Coulomb field of the background's hole. */
SP_INLINE stress with_hole_charge(const point *p, stress t)
{
    if (p->model->charge_squared == 0)
        return t;
    return with_radial_field(p, t,
                             p->model->charge_squared / (8 * M_PI) * p->gamma *
                                 square(p->at->omega * p->chi * square(p->at->inv_r)));
}

/* 1 / alpha, for a field's derivative along the normal. The limit is not in the thesis: deep in a
 * trumpet the lapse is far smaller than the truncation error that it divides, and their ratio
 * would be an enormous false energy. */
SP_INLINE real matter_inv_alpha(const point *p)
{
    return real_at_most(p->inv_alpha, p->model->most_inv_alpha);
}

/* The geometry at scri, in which a model measures its radiation. Rates are by code time. */
typedef struct {
    double radius_factor, radius_factor_rate; /* R Omega */
    double bondi_rate;                        /* du/dt */
} scri_frame;

typedef struct {
    double signal, signal_imag;
    double power, current; /* energy and charge through scri in a unit of code time */
    double charge;         /* of the matter on the slice */
    double phase_rate;     /* q A_t, at which the gauge alone turns the signal's phase */
} radiation;

/* The freely chosen initial data at one radius: a pulse in the physical field. It is scaled by
 * powers of Omega, which keep it finite at scri. */
typedef struct {
    double r, omega, inverse_radius; /* the last is 1 / R, of the background */
    double value, slope;             /* the pulse and its derivative by r, each over Omega */
    double velocity; /* its derivative along the unit normal, over Omega^2, before psi acts */
    double turning;  /* the key frequency times the pulse, over Omega^2 */
    struct {
        double value, slope, velocity;
    } imag; /* of a complex pulse */
} free_data;

/* The constraints are solved for a factor psi^4 of the background's spatial metric. The physical
 * energy density is then the sum of density[n] / psi^(4 n), and the momentum density along r d/dr
 * is momentum / psi^6. A model scales its velocity with psi so that the latter holds. The charge
 * density does not depend on psi, and the solver adds the energy of its field. */
enum { SP_DENSITY_POWERS = 4 };
typedef struct {
    double density[SP_DENSITY_POWERS], momentum, charge_density;
    double moving_charge_density; /* a further part, which psi^6 divides */
} initial_stress;

/* The first slice, once the constraints are solved. The lapse is the rescaled one. */
typedef struct {
    double log_psi, alpha, beta;
    double charge; /* of the matter inside the sphere */
} initial_slice;

#endif
