#include <math.h>

#include "params/params.h"

/* The step is stable down to a barrier of about 0.5, at every order. */
static const double measured_gauge_barrier = 1, tensor_barrier = 6;

sp_model sp_model_from(const sp_params *resolved)
{
    const sp_params *p = resolved;
    return (sp_model){
        .matter = p->multipole > 0 ? SP_MATTER_multipole : p->matter,
        .multipole = p->multipole,
        .test_field = sp_params_is_test_field(p),
        .field_charge = p->field_charge,
        .regular_origin = p->mass == 0,
        .hole_charge = p->charge,
        .k_cmc = p->k_cmc,
        .charge_squared = p->charge * p->charge,
        .kappa1 = p->kappa1,
        .kappa2 = p->kappa2,
        .puncture_damping = p->puncture_damping,
        .most_inv_alpha = INFINITY,
        .z4 = p->formulation != SP_FORMULATION_GBSSN,
        .ccz4 = p->formulation == SP_FORMULATION_CCZ4,
        .gauge_barrier = p->step_limit == SP_LIMIT_SHARP ? measured_gauge_barrier : tensor_barrier,
        .slicing = p->slicing,
        .shift = sp_params_shift_in_use(p),
        .lapse_theta = p->lapse_theta,
        .xi_lapse = p->xi_lapse,
        .lapse_n = p->lapse_n,
        .lapse_damping = p->lapse_damping,
        .shift_slack = p->shift_slack,
        .shift_drag_radius = p->shift_drag_radius,
        .xi_shift = p->xi_shift,
        .driver_lambda = p->driver_lambda,
        .driver_mu = p->driver_mu,
        .driver_eta = p->driver_eta,
        .driver_boost = p->driver_boost,
        .puncture_boost = p->puncture_boost,
    };
}
