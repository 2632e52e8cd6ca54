/* Slicing and shift conditions. Each rate is d/dt - beta d/dr of its field, and the sources make
 * the background, flat or trumpet, stationary. */
#ifndef SP_PHYSICS_GAUGE_H
#define SP_PHYSICS_GAUGE_H

#include "physics/point.h"

typedef struct {
    real alpha, beta, b;
} gauge_rates;

/* Thesis, ee:finalpha. */
SP_INLINE real harmonic_slicing(const point *p)
{
    const site *at = p->at;
    return -at->lapse_drag - square(p->alpha) * p->u[SP_DELTA_K].value * at->inv_omega +
           p->model->xi_lapse * (square(at->alpha_hat) - square(p->alpha)) -
           3.0 * at->w * (p->alpha * p->beta - at->alpha_hat * at->beta_hat);
}

/* Thesis, ee:tun1plog. */
SP_INLINE real one_plus_log_slicing(const point *p, double xi)
{
    const site *at = p->at;
    const double n = p->model->lapse_n, pull = xi * p->model->k_cmc / 3;
    return -at->lapse_drag - 3 * n * at->w * (p->beta - at->beta_hat) +
           (pull * (p->alpha - at->alpha_hat) - n * p->alpha * p->u[SP_DELTA_K].value) *
               at->inv_omega;
}

/* Thesis, eg:matchw: 1+log inside, harmonic at scri. The first's xi is a rate and the second's a
 * pure number. */
SP_INLINE real matched_slicing(const point *p)
{
    const real weight = p->at->log_weight;
    const double xi = -p->model->xi_lapse * p->model->k_cmc / 3;
    return weight * one_plus_log_slicing(p, xi) + (1.0 - weight) * harmonic_slicing(p);
}

/* The sources and damping that the moving shifts share (thesis, ee:expGammadriver). */
SP_INLINE real shift_restoring(const point *p)
{
    const double pull = p->model->xi_shift * p->model->k_cmc * p->model->k_cmc / 9;
    return -p->at->shift_drag - pull * p->at->inv_omega * (p->beta - p->at->beta_hat);
}

/* Thesis, ee:expintegGammadriver. */
SP_INLINE real integrated_driver(const point *p)
{
    return shift_restoring(p) - p->model->driver_eta * (p->beta - p->at->beta_hat) +
           (p->model->driver_lambda + p->at->boost) * p->u[SP_LAMBDA].value;
}

/* A harmonic shift's coefficient of Lambda. Only the first term is in the thesis. */
SP_INLINE real harmonic_coupling(const point *p)
{
    return p->light2 * p->gamma * (1.0 + p->at->boost) + p->at->puncture_boost;
}

/* The principal part of every harmonic shift, less its background value (thesis, sg:harmshi).
 * `a` and `c` are the logarithmic derivatives of the lapse and chi. */
SP_INLINE real harmonic_drive(const point *p, real a, real c)
{
    const site *at = p->at;
    return harmonic_coupling(p) * p->u[SP_LAMBDA].value + p->light2 * (0.5 * c - a) -
           at->light2_hat * (0.5 * at->c_hat - at->a_hat);
}

SP_INLINE real harmonic_shift(const point *p)
{
    return shift_restoring(p) - p->model->driver_eta * (p->beta - p->at->beta_hat) +
           harmonic_drive(p, p->a, p->c);
}

/* Thesis, ee:improvedbg and ee:improvedpbg: g^ab (Gamma - Gamma_hat)^c_ab is a damping term. The
 * physical metric's equations are the rescaled one's with alpha / Omega and chi Omega^2. */
SP_INLINE gauge_rates background_gauge(const point *p)
{
    const sp_model *model = p->model;
    const site *at = p->at;
    const bool physical = model->slicing == SP_SLICING_HARMONIC_PHYSICAL;
    const real alpha = p->alpha, beta = p->beta, slip = beta - at->beta_hat;
    const real sphere_light2 = p->light2 * p->gamma * p->root_gamma;

    /* alpha^2 g^ab Gamma_hat^t_ab */
    const real source = sphere_light2 * at->spherical_hat +
                        (p->light2 - square(slip)) * at->radial_hat - (beta + slip) * at->a_hat;
    const real radial_source =
        slip * source - at->shift_drag +
        at->c_hat *
            (0.5 * (p->light2 + at->light2_hat - slip * (beta + at->beta_hat)) - sphere_light2);

    real curvature = p->u[SP_DELTA_K].value;
    if (model->lapse_theta)
        curvature += 2.0 * p->u[SP_THETA].value;

    gauge_rates rates = {.alpha = alpha * (source - alpha * curvature * at->inv_omega),
                         .beta = radial_source};
    if (physical) {
        const real pull = model->xi_lapse * square(alpha) * (alpha - at->alpha_hat) * at->inv_omega;
        rates.alpha -= alpha * (beta * at->w + model->k_cmc * alpha * at->inv_omega + pull);
        rates.beta += harmonic_drive(p, p->a - at->w, p->c + 2.0 * at->w) - beta * pull;
    } else {
        rates.alpha -=
            3.0 * alpha * beta * at->w + model->k_cmc * square(at->alpha_hat) * at->inv_omega;
        rates.beta += harmonic_drive(p, p->a, p->c);
    }
    return rates;
}

SP_INLINE gauge_rates slicing_and_shift(const point *p, real lambda_rate)
{
    const sp_model *model = p->model;
    gauge_rates rates = {0};
    if (model->slicing == SP_SLICING_ONE_PLUS_LOG)
        rates.alpha = one_plus_log_slicing(p, model->xi_lapse);
    else if (model->slicing == SP_SLICING_HARMONIC)
        rates.alpha = harmonic_slicing(p);
    else
        rates.alpha = matched_slicing(p);

    if (model->shift == SP_SHIFT_INTEGRATED_DRIVER) {
        rates.beta = integrated_driver(p);
    } else if (model->shift == SP_SHIFT_FIXED) {
        rates.beta = -p->beta * p->u[SP_BETA].d1;
    } else if (model->shift == SP_SHIFT_GAMMA_DRIVER) {
        const real b = p->u[SP_B].value; /* thesis, ee:expGammadriver */
        rates.beta = shift_restoring(p) + 0.75 * (model->driver_mu + p->at->boost) * b;
        rates.b = model->driver_lambda * lambda_rate - model->driver_eta * b;
    } else {
        rates.beta = harmonic_shift(p);
    }
    return rates;
}

SP_INLINE gauge_rates gauge(const point *p, real lambda_rate)
{
    gauge_rates rates =
        p->model->background_gauge ? background_gauge(p) : slicing_and_shift(p, lambda_rate);
    rates.alpha -= p->model->lapse_damping * (p->alpha - p->at->alpha_hat);
    return rates;
}

/* The squared speeds of the lapse's and the shift's waves, relative to the normal. */
SP_INLINE real lapse_speed2(const point *p)
{
    const real log_speed2 = p->model->lapse_n * p->alpha * p->h_rr;
    if (p->model->slicing == SP_SLICING_MATCHED)
        return p->light2 + p->at->log_weight * (log_speed2 - p->light2);
    return p->model->slicing == SP_SLICING_ONE_PLUS_LOG ? log_speed2 : p->light2;
}

SP_INLINE real shift_speed2(const point *p)
{
    const sp_model *model = p->model;
    switch (model->shift) {
    case SP_SHIFT_INTEGRATED_DRIVER:
        return 4.0 / 3 * (model->driver_lambda + p->at->boost) * p->inv_gamma;
    case SP_SHIFT_GAMMA_DRIVER:
        return model->driver_lambda * (model->driver_mu + p->at->boost) * p->inv_gamma;
    case SP_SHIFT_HARMONIC:
        return 4.0 / 3 * harmonic_coupling(p) * p->inv_gamma - 1.0 / 3 * p->light2;
    default:
        return (real){0};
    }
}

#endif
