/* Rules that span several keys. */
#include <math.h>

#include "base/defaults.h"

static sp_status check_ranges(const sp_params *p, sp_error *error)
{
    sp_params scratch = *p;
    for (sp_key key = 0; key < SP_KEY_COUNT; key++) {
        const sp_key_type type = sp_key_describe(key)->type;
        if (type == SP_TYPE_REAL || type == SP_TYPE_INTEGER)
            SP_TRY(sp_params_set_number(&scratch, key, sp_params_number(p, key), error));
    }
    return SP_OK;
}

sp_status sp_params_resolve(sp_params *params, sp_error *error)
{
    sp_params_fill_defaults(params);
    return check_ranges(params, error);
}

bool sp_params_uses(const sp_params *p, sp_key key)
{
    const bool own_shift = sp_params_has_background_gauge(p);
    const bool moving_shift = !own_shift && p->shift != SP_SHIFT_FIXED;
    switch (key) {
    case SP_KEY_center:
    case SP_KEY_width:
        return p->amplitude != 0 || p->lapse_amplitude != 0;
    case SP_KEY_direction:
        return p->amplitude != 0;
    case SP_KEY_kappa2:
        return p->formulation != SP_FORMULATION_GBSSN;
    case SP_KEY_shift:
        return !own_shift;
    case SP_KEY_xi_lapse:
        return p->slicing != SP_SLICING_HARMONIC_CONFORMAL;
    case SP_KEY_lapse_n:
        return p->slicing == SP_SLICING_ONE_PLUS_LOG || p->slicing == SP_SLICING_MATCHED;
    case SP_KEY_lapse_theta:
        return own_shift && p->formulation != SP_FORMULATION_GBSSN;
    case SP_KEY_xi_shift:
    case SP_KEY_driver_eta:
        return moving_shift;
    case SP_KEY_driver_mu:
        return moving_shift && p->shift == SP_SHIFT_GAMMA_DRIVER;
    case SP_KEY_driver_lambda:
        return moving_shift && p->shift != SP_SHIFT_HARMONIC;
    case SP_KEY_driver_boost:
        return moving_shift || own_shift;
    case SP_KEY_puncture_boost:
        return own_shift || p->shift == SP_SHIFT_HARMONIC;
    case SP_KEY_zoom_cells:
        return p->zoom > 0;
    case SP_KEY_recalculate_at:
        return p->recalculate_at < p->t_final;
    case SP_KEY_step_scale:
        return p->courant == 0;
    default:
        return true;
    }
}
