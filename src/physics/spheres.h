/* The physical geometry of the spheres of symmetry: radius, expansions and mass.
 * n and s are the physical unit vectors normal to the slice and outward in it. */
#ifndef SP_PHYSICS_SPHERES_H
#define SP_PHYSICS_SPHERES_H

#include "physics/stress.h"

typedef struct {
    real radius;   /* areal radius R */
    real outgoing; /* (s + n) R: negative on a trapped sphere */
    real ingoing;  /* (s - n) R; the product of the two is 1 - 2m/R (thesis, em:msmass) */
    /* Matter adds mass at the rate dm/dr = infall * ingoing + outflow * outgoing. */
    real infall, outflow;
    /* sqrt(2 (rho - j)) R / (s + n) R. For a scalar field this is |d phi / d ln R| along outgoing
     * light rays, which ingoing rays carry to the centre. Data in which it is small disperse
     * (Christodoulou, Commun. Pure Appl. Math. 46, 1131). */
    real incoming_field;
} sphere;

SP_INLINE sphere sphere_at(const point *p, const stress *t)
{
    const site *at = p->at;
    const real root_h = real_sqrt(p->h_rr), s_of_r = at->omega * root_h;
    const real radius = at->inv_omega / (at->inv_r * real_sqrt(p->chi * p->root_gamma));
    const real s_radius = radius * s_of_r * (at->inv_r - at->w - 0.5 * p->c - 0.25 * p->g);
    const real n_radius = radius * (0.5 * at->omega * p->shear - RATIO(1, 3) * p->trace);
    const real shell = 2 * M_PI * square(radius * at->omega) / s_of_r;

    sphere result;
    result.radius = radius;
    result.outgoing = s_radius + n_radius;
    result.ingoing = s_radius - n_radius;
    result.infall = shell * t->inward;
    result.outflow = shell * t->outward;
    const real inward =
        p->model->potential ? real_abs(t->inward) : t->inward; /* V may be negative */
    result.incoming_field = radius * at->omega * real_sqrt(2.0 * inward) / result.outgoing;
    return result;
}

#endif
