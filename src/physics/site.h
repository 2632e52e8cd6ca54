/* What depends on r alone, from the background that the gauge sources hold stationary. */
#ifndef SP_PHYSICS_SITE_H
#define SP_PHYSICS_SITE_H

#include "physics/point.h"

/* The background is conformally flat: gamma = 1, and Delta K, Lambda and Theta vanish. */
typedef struct {
    jet chi, alpha, beta, a_rr;
} background_fields;

#ifndef SP_LANES

SP_INLINE real conformal_factor(double k_cmc, real r)
{
    return -RATIO(k_cmc, 6) * (1 - r) * (1 + r);
}

SP_INLINE real puncture_boost_at(const sp_model *model, real r)
{
    return model->puncture_boost * square(square((1 - r) * (1 + r)));
}

/* The damping of a harmonic shift, beyond xi_shift's pull. Not in the thesis are two terms that
 * hold a hole.
 *
 * The slack takes a share of that pull away. Scri needs it all, so it returns from about r = 0.95.
 * The drag keeps a shift that starts from rest from flinging the horizon inward. */
SP_INLINE real shift_damping_at(const sp_model *model, real r)
{
    const double k = sp_crossing_rate(model->k_cmc);
    const real r4 = square(square(r)), r20 = square(square(r4)) * r4;
    const real pull = model->xi_shift * k * k / conformal_factor(model->k_cmc, r);
    const real drag =
        SP_SHIFT_DRAG * k * model->shift_drag_radius / square(r + model->shift_drag_radius);
    return model->driver_eta - model->shift_slack * square(1 - r20) * pull + drag;
}

/* For r < 1, as is the next. */
SP_INLINE site site_at(const sp_model *model, real r, const background_fields *hat)
{
    const real outside = (1 - r) * (1 + r), omega = conformal_factor(model->k_cmc, r);
    const real driver_puncture = sp_shifts[model->shift].driven ? puncture_boost_at(model, r) : 0;
    return (site){
        .inv_r = 1 / r,
        .omega = omega,
        .inv_omega = 1 / omega,
        .w = -2 * r / outside,
        .w2 = -2 / outside,
        .alpha_hat = hat->alpha.value,
        .beta_hat = hat->beta.value,
        .lapse_drag = hat->beta.value * hat->alpha.d1,
        .shift_drag = hat->beta.value * hat->beta.d1,
        .boost = model->driver_boost * outside + driver_puncture,
    };
}

SP_INLINE harmonic_site harmonic_site_at(const sp_model *model, real r,
                                         const background_fields *hat)
{
    const real outside = (1 - r) * (1 + r);
    const real alpha = hat->alpha.value, beta = hat->beta.value, chi = hat->chi.value;
    const real light2 = alpha * alpha * chi;
    const real rescaling = sp_slicings[model->slicing].physical_background ? -2 * r / outside : 0;
    const real c = hat->chi.d1 / chi + 2 * rescaling;
    return (harmonic_site){
        /* Thesis, eg:matchw with o = 2 and p = 8. */
        .log_weight = 1 / (1 + square(square(square(r / square(outside))))),
        .light2 = light2,
        .puncture_boost = puncture_boost_at(model, r),
        .shift_damping = shift_damping_at(model, r),
        .a = hat->alpha.d1 / alpha - rescaling,
        .c = c,
        .radial = (hat->beta.d1 - 0.5 * beta * c) / light2,
        .spherical = beta * (2 / r - c) / light2,
    };
}

#endif

#endif
