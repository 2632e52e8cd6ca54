/* The whole system: du/dt = rate + advection_speed du/dr for each field. */
#ifndef SP_PHYSICS_SYSTEM_H
#define SP_PHYSICS_SYSTEM_H

#include "physics/einstein.h"
#include "physics/scalar.h"

SP_INLINE void system_rates(const point *p, real rate[SP_FIELD_COUNT])
{
    rate[SP_CHI] = chi_rate(p);
    rate[SP_GAMMA] = gamma_rate(p);
    rate[SP_A] = a_rate(p);
    rate[SP_DELTA_K] = delta_k_rate(p);
    rate[SP_LAMBDA] = lambda_rate(p);
    rate[SP_THETA] = p->model->z4 ? theta_rate(p) : (real){0};

    const gauge_rates rates = gauge(p, rate[SP_LAMBDA]);
    rate[SP_ALPHA] = rates.alpha;
    rate[SP_BETA] = rates.beta;
    rate[SP_B] = rates.b;
    rate[SP_PHI] = p->u[SP_PI].value;
    rate[SP_PI] = pi_rate(p, &rates);
}

/* The advection speed of a field, in units of the shift. */
static inline int advection_multiple(sp_field field)
{
    return field == SP_PHI ? 0 : field == SP_PI ? 2 : 1;
}

#endif
