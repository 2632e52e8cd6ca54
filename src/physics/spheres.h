/* The physical geometry of the spheres of symmetry: radius, expansions and mass.
 * n and s are the physical unit vectors normal to the slice and outward in it. */
#ifndef SP_PHYSICS_SPHERES_H
#define SP_PHYSICS_SPHERES_H

#include "physics/point.h"

typedef struct {
    real radius;   /* areal radius R */
    real outgoing; /* (s + n) R: negative on a trapped sphere */
    real ingoing;  /* (s - n) R; the product of the two is 1 - 2m/R (thesis, em:msmass) */
    /* The scalar field adds mass at the rate dm/dr = infall * ingoing + outflow * outgoing. */
    real infall, outflow;
    /* d(R Phi)/dR along outgoing light rays, which ingoing rays carry to the centre. Data in
     * which it varies little disperse (Christodoulou, Commun. Pure Appl. Math. 46, 1131). */
    real incoming_field;
} sphere;

SP_INLINE sphere sphere_at(const point *p)
{
    const site *at = p->at;
    const real root_h = real_sqrt(p->h_rr), s_of_r = at->omega * root_h;
    const real radius = at->inv_omega / (at->inv_r * real_sqrt(p->chi * p->root_gamma));
    const real s_radius = radius * s_of_r * (at->inv_r - at->w - 0.5 * p->c - 0.25 * p->g);
    const real n_radius = radius * (0.5 * at->omega * p->shear - 1.0 / 3 * p->trace);
    const real s_phi = s_of_r * p->phi_r, n_phi = at->omega * p->phi_n;
    const real shell = M_PI * square(radius) / s_of_r;

    sphere result;
    result.radius = radius;
    result.outgoing = s_radius + n_radius;
    result.ingoing = s_radius - n_radius;
    result.infall = shell * square(s_phi + n_phi);
    result.outflow = shell * square(s_phi - n_phi);
    result.incoming_field =
        at->omega * p->u[SP_PHI].value + radius * (s_phi + n_phi) / result.outgoing;
    return result;
}

#endif
