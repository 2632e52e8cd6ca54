/* The wave operator, for the scalar field and for the conformal factor. */
#ifndef SP_PHYSICS_SCALAR_H
#define SP_PHYSICS_SCALAR_H

#include "physics/gauge.h"

/* Minus the logarithmic rate of the rescaled volume element over the lapse, along the normal. */
SP_INLINE real focusing(const point *p, const gauge_rates *rates)
{
    return rates->alpha * p->inv_alpha + p->alpha * p->at->inv_omega * p->trace +
           3.0 * p->beta * p->at->w;
}

/* (d/dt - 2 beta d/dr) Pi, where Pi = d Phi / dt (thesis, esca:beqs). */
SP_INLINE real pi_rate(const point *p, const gauge_rates *rates)
{
    const real w = p->at->w;
    const jet phi = p->u[SP_PHI];
    const real second_gradient = phi.d2 + 2.0 * w * phi.d1 + p->at->w2 * phi.value;
    return (p->light2 - square(p->beta)) * second_gradient +
           p->gradient * (p->light2 * (p->spread + p->a - 2.0 * w) + rates->beta) +
           p->velocity * focusing(p, rates) + 2.0 * p->beta * w * (p->u[SP_PI].value - p->velocity);
}

/* Zero at scri in the preferred conformal gauge (thesis, eg:boxomegacomps). */
SP_INLINE real box_omega(const point *p, const gauge_rates *rates)
{
    const site *at = p->at;
    const real first = p->light2 * (p->spread + p->a) + rates->beta - p->beta * focusing(p, rates);
    return at->omega * square(p->inv_alpha) *
           ((p->light2 - square(p->beta)) * at->w2 + first * at->w);
}

#endif
