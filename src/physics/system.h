/* The whole system: the rate of every field, to which the kernel adds its advection. */
#ifndef SP_PHYSICS_SYSTEM_H
#define SP_PHYSICS_SYSTEM_H

#include "physics/einstein.h"
#include "physics/matter.h"

/* The metric stands still, so the gauge's rates undo their advection. */
SP_INLINE void test_field_rates(const point *p, const local_potential *potential, real *rate)
{
    const gauge_rates still = {.alpha = -p->beta * p->u[SP_ALPHA].d1,
                               .beta = -p->beta * p->u[SP_BETA].d1};
    for (sp_field field = 0; field < SP_FIRST_MATTER_FIELD; field++)
        rate[field] = (real){0};
    matter_rates(p, &still, potential, rate);
}

SP_INLINE void system_rates_with(const point *p, const local_potential *potential, real *rate)
{
    if (p->model->test_field) {
        test_field_rates(p, potential, rate);
        return;
    }
    const stress t = with_hole_charge(p, matter_stress(p, potential));
    rate[SP_CHI] = chi_rate(p);
    rate[SP_GAMMA] = gamma_rate(p);
    rate[SP_A] = a_rate(p, &t);
    rate[SP_DELTA_K] = delta_k_rate(p, &t);
    rate[SP_LAMBDA] = lambda_rate(p, &t);
    rate[SP_THETA] = p->model->z4 ? theta_rate(p, &t) : (real){0};

    const gauge_rates rates = gauge(p, rate[SP_LAMBDA]);
    rate[SP_ALPHA] = rates.alpha;
    rate[SP_BETA] = rates.beta;
    rate[SP_B] = rates.b;
    matter_rates(p, &rates, potential, rate);
}

SP_INLINE void system_rates(const point *p, real *rate)
{
    const local_potential potential = potential_at(p, false);
    system_rates_with(p, &potential, rate);
}

#endif
