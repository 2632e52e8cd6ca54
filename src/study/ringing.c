/* The spherical quasinormal mode lasts about one cycle before the tail hides it, so the two are
 * fitted together, in several windows whose disagreement is the error. */
#include "study/tail.h"

#include <gsl/gsl_statistics_double.h>

enum { WINDOW_SAMPLES = 120, MODE_TERMS = 2 };

/* x is the time since the signal's peak, in masses. The shape is the frequency, the damping and
 * how long before the peak the tail's clock starts. */
static void mode_and_tail(const sp_fit *fit, double x, double *term)
{
    term[0] = exp(-fit->shape[1] * x) * cos(fit->shape[0] * x);
    term[1] = exp(-fit->shape[1] * x) * sin(fit->shape[0] * x);
    for (int k = MODE_TERMS; k < fit->terms; k++)
        term[k] = pow(30 / (x + fit->shape[2]), k);
}

static sp_samples take_window(sp_tabulated field, double peak, double mass, double from, double to)
{
    sp_samples samples = {0};
    for (int i = 0; i < WINDOW_SAMPLES; i++) {
        const double x = from * pow(to / from, (double)i / (WINDOW_SAMPLES - 1));
        sp_samples_add(&samples, x, sp_tabulated_at(field, peak + mass * x, 6));
    }
    return samples;
}

static sp_fit fit_window(const sp_samples *samples, int tail_terms)
{
    sp_fit best = {.residual = INFINITY};
    for (int i = 0; i < 6; i++) {
        for (int j = 0; j < 4; j++) {
            sp_fit fit = {mode_and_tail,
                          MODE_TERMS + tail_terms,
                          {0.04 * pow(1.7, i), 0.03 * pow(2, j), 10},
                          {0},
                          {0},
                          0};
            if (sp_fit_linear(&fit, samples) && fit.residual < best.residual)
                best = fit;
        }
    }
    const double step[] = {0.01, 0.01};
    if (isfinite(best.residual))
        sp_fit_shape(&best, samples, 2, step);
    return best;
}

static sp_measured median_and_spread(double *values, size_t count)
{
    const double median = gsl_stats_median(values, 1, count);
    double spread = 0;
    for (size_t i = 0; i < count; i++)
        spread = fmax(spread, fabs(values[i] - median));
    return (sp_measured){median, spread};
}

static void keep_curves(const sp_fit *fit, double peak, double mass, sp_ringing *ringing)
{
    sp_fit tail = *fit;
    tail.coefficient[0] = tail.coefficient[1] = 0;
    for (size_t i = 0; i < ringing->window.count; i++) {
        double *x = &ringing->window.x[i];
        ringing->fit[i] = sp_fit_at(fit, *x);
        ringing->tail[i] = sp_fit_at(&tail, *x);
        *x = peak + mass * *x;
    }
}

sp_ringing sp_ringing_fit(sp_tabulated field, double mass)
{
    static const double starts[] = {15, 20, 25, 30};
    static const int tail_terms[] = {4, 5};
    const double end = 150;
    sp_ringing ringing = {SP_UNMEASURED, SP_UNMEASURED, {0}, {0}, {0}};
    if (field.count < 2 || !(mass > 0))
        return ringing;
    size_t low, high;
    gsl_stats_minmax_index(&low, &high, field.y, 1, field.count);
    const double peak = field.x[-field.y[low] > field.y[high] ? low : high];
    const double to = fmin(end, (field.x[field.count - 1] - peak) / mass);
    if (!(to > end / 2))
        return ringing;
    sp_samples modes = {0};
    sp_fit shown = {0};
    for (size_t i = 0; i < SP_LENGTH(starts); i++) {
        const sp_samples window = take_window(field, peak, mass, starts[i], to);
        for (size_t j = 0; j < SP_LENGTH(tail_terms); j++) {
            const sp_fit fit = fit_window(&window, tail_terms[j]);
            if (!isfinite(fit.residual))
                return ringing;
            sp_samples_add(&modes, fabs(fit.shape[0]), fit.shape[1]);
            if (i == 0) {
                shown = fit;
                ringing.window = window;
            }
        }
    }
    const sp_measured frequency = median_and_spread(modes.x, modes.count);
    const sp_measured damping = median_and_spread(modes.y, modes.count);
    if (frequency.error < frequency.value / 3 && damping.error < damping.value / 3) {
        ringing.frequency = frequency;
        ringing.damping = damping;
        keep_curves(&shown, peak, mass, &ringing);
    }
    return ringing;
}
