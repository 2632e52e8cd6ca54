#include "study/scaling.h"

#include <gsl/gsl_statistics_double.h>

/* A swing of the field smaller than this share of its range is not an echo. */
static const double least_swing = 0.5;

/* Indices of the alternating maxima and minima, as x. The last sample may be one. */
static sp_samples find_turning_points(sp_tabulated field)
{
    double low, high;
    gsl_stats_minmax(&low, &high, field.y, 1, field.count);
    const double swing = least_swing * (high - low);
    sp_samples turns = {0};
    size_t top = 0, bottom = 0;
    int direction = 0;
    for (size_t i = 1; i < field.count; i++) {
        top = field.y[i] > field.y[top] ? i : top;
        bottom = field.y[i] < field.y[bottom] ? i : bottom;
        if (direction >= 0 && field.y[i] < field.y[top] - swing) {
            sp_samples_add(&turns, (double)top, field.y[top]);
            direction = -1;
            bottom = i;
        } else if (direction <= 0 && field.y[i] > field.y[bottom] + swing) {
            sp_samples_add(&turns, (double)bottom, field.y[bottom]);
            direction = 1;
            top = i;
        }
    }
    const size_t last = direction > 0 ? top : bottom;
    sp_samples_add(&turns, (double)last, field.y[last]);
    return turns;
}

/* The field is defined up to a constant: it echoes about the middle of its swings. */
static double middle_level(const sp_samples *turns)
{
    sp_samples middles = {0};
    for (size_t i = 1; i < turns->count; i++)
        sp_samples_add(&middles, (turns->y[i - 1] + turns->y[i]) / 2, 0);
    return gsl_stats_median(middles.x, 1, middles.count);
}

static double crossing_time(sp_tabulated field, size_t from, size_t to, double level)
{
    size_t i = from;
    while (i < to && (field.y[i + 1] > level) == (field.y[from] > level))
        i++;
    if (i == to)
        return NAN;
    double early = field.x[i], late = field.x[i + 1];
    for (int step = 0; step < 30; step++) {
        const double middle = (early + late) / 2;
        if ((sp_tabulated_at(field, middle, 4) > level) == (field.y[from] > level))
            early = middle;
        else
            late = middle;
    }
    return early;
}

/* The logarithm of each half-period against its number. */
static sp_samples log_intervals(const sp_samples *crossings)
{
    sp_samples intervals = {0};
    for (size_t i = 1; i < crossings->count; i++)
        if (crossings->x[i] == crossings->x[i - 1] + 1)
            sp_samples_add(&intervals, crossings->x[i - 1],
                           log(crossings->y[i] - crossings->y[i - 1]));
    return intervals;
}

/* The longest run of half-periods that shrink by one factor, and of those the most even. The
 * first ones remember the initial data, and the last ones are leaving the critical solution. */
static sp_samples steady_part(const sp_samples *intervals)
{
    for (size_t length = intervals->count; length >= 3; length--) {
        sp_samples best = {0};
        double least_residual = 0.04;
        for (size_t first = 0; first + length <= intervals->count; first++) {
            const sp_samples part = sp_samples_between(intervals, intervals->x[first],
                                                       intervals->x[first + length - 1]);
            sp_fit line = {.basis = sp_basis_powers, .terms = 2};
            if (sp_fit_linear(&line, &part) && line.residual < least_residual &&
                line.coefficient[1] < -0.2) {
                least_residual = line.residual;
                best = part;
            }
        }
        if (best.count)
            return best;
    }
    return (sp_samples){0};
}

sp_echoes sp_echoes_fit(sp_tabulated field)
{
    sp_echoes echoes = {SP_UNMEASURED, NAN, {0}};
    const sp_samples turns = field.count > 1 ? find_turning_points(field) : (sp_samples){0};
    if (turns.count < 4)
        return echoes;
    const double level = middle_level(&turns);
    sp_samples crossings = {0};
    for (size_t i = 1; i < turns.count; i++)
        sp_samples_add(&crossings, (double)i,
                       crossing_time(field, (size_t)turns.x[i - 1], (size_t)turns.x[i], level));
    const sp_samples intervals = log_intervals(&crossings);
    const sp_samples steady = steady_part(&intervals);
    sp_fit line = {.basis = sp_basis_powers, .terms = 2};
    if (!sp_fit_linear(&line, &steady))
        return echoes;
    const double first = steady.x[0], last = steady.x[steady.count - 1];
    echoes.period = (sp_measured){-2 * line.coefficient[1], 4 * line.error[1]};
    echoes.crossings = sp_samples_between(&crossings, first, last + 1);
    /* The half-periods that would follow the last one add up as a geometric series. */
    const double ratio = exp(line.coefficient[1]);
    echoes.accumulation_time = echoes.crossings.y[echoes.crossings.count - 1] +
                               exp(sp_fit_at(&line, last + 1)) / (1 - ratio);
    return echoes;
}
