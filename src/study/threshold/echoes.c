#include "study/threshold/echoes.h"

#include <gsl/gsl_statistics_double.h>

/* A swing smaller than this share of the field's range is not an echo. */
static const double least_swing = 0.4;
/* The memory of the initial data falls at least as this power of the scale. For the scalar field
 * the power is above 0.9, and for Yang-Mills it is 1. */
static const double least_fading_power = 0.8;
/* The growing mode departs from a linear one by up to this many times its size. */
static const double nonlinearity = 4;
/* An error in the field's middle may bring the halves of a period this much closer together. */
static const double chance_agreement = 1e-3;
/* Estimates from this many successive passages are averaged, lest two agree by chance. */
enum { WINDOW = 3 };
/* An estimate less certain than this share of itself is no measurement. */
static const double most_error = 0.1;

/* In half a period. */
static double least_fading(double period)
{
    return exp(least_fading_power * period / 2);
}

/* The alternating maxima and minima. The last sample may be one. */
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
            sp_samples_add(&turns, field.x[top], field.y[top]);
            direction = -1;
            bottom = i;
        } else if (direction <= 0 && field.y[i] > field.y[bottom] + swing) {
            sp_samples_add(&turns, field.x[bottom], field.y[bottom]);
            direction = 1;
            top = i;
        }
    }
    const size_t last = direction > 0 ? top : bottom;
    sp_samples_add(&turns, field.x[last], field.y[last]);
    return turns;
}

sp_swings sp_swings_find(sp_tabulated field)
{
    sp_swings swings = {0};
    const sp_samples turns = field.count > 1 ? find_turning_points(field) : (sp_samples){0};
    if (turns.count < 2)
        return swings;
    swings.count = turns.count - 1 < SP_MOST_SWINGS ? turns.count - 1 : SP_MOST_SWINGS;
    for (size_t i = 0; i <= swings.count; i++)
        swings.turns[i] = turns.x[i];
    /* The field is defined up to a constant: it echoes about the middle of its range. */
    double low, high;
    gsl_stats_minmax(&low, &high, turns.y, 1, turns.count);
    swings.middle = (low + high) / 2;
    swings.first_reach = copysign((high - low) / 2, turns.y[1] - turns.y[0]);
    return swings;
}

/* The first time from `from` to `to` at which the field passes the level in this direction. */
static double passage_time(sp_tabulated field, double from, double to, double level, bool rising)
{
    for (size_t i = sp_tabulated_find(field, from); i + 1 < field.count && field.x[i] < to; i++)
        if ((field.y[i] > level) != rising && (field.y[i + 1] > level) == rising)
            return sp_tabulated_crossing(field, i, level);
    return NAN;
}

void sp_passages_time(const sp_swings *swings, sp_tabulated field, sp_passages *passages)
{
    for (size_t k = 0; k < SP_MOST_PASSAGES; k++) {
        const size_t swing = k / SP_LEVELS;
        const double reach = swing % 2 ? -swings->first_reach : swings->first_reach;
        /* The levels span the middle half of the swing, where the field moves briskly. */
        const double share = (double)(k % SP_LEVELS) / (SP_LEVELS - 1) - 0.5;
        passages->times[k] =
            swing < swings->count
                ? passage_time(field, swings->turns[swing], swings->turns[swing + 1],
                               swings->middle + share * reach, reach > 0)
                : NAN;
    }
}

double sp_passages_shrinking(const sp_passages *passages, size_t first)
{
    const size_t second = first + SP_LEVELS, third = second + SP_LEVELS;
    if (third >= SP_MOST_PASSAGES)
        return NAN;
    const double *times = passages->times;
    return log((times[second] - times[first]) / (times[third] - times[second]));
}

/* Over a whole period, an error in the field's middle cancels. */
static double period_from(const sp_passages *passages, size_t first)
{
    return sp_passages_shrinking(passages, first) +
           sp_passages_shrinking(passages, first + SP_LEVELS);
}

/* The two runs carry the growing mode with opposite signs. Their gap gives its growth in half a
 * period, and the nearest run's change in the next half-period gives its share of the gap. */
static sp_measured period_without_growth(const sp_passages *nearest, const sp_passages *opposite,
                                         size_t first)
{
    const double period = period_from(nearest, first), gap = period_from(opposite, first) - period;
    if (first >= SP_LEVELS) {
        const size_t before = first - SP_LEVELS;
        const double growth = gap / (period_from(opposite, before) - period_from(nearest, before));
        const double change = period_from(nearest, first + SP_LEVELS) - period;
        const double mode = change / (growth - 1);
        if (growth > least_fading(period) && -mode / gap >= 0 && -mode / gap <= 1)
            return (sp_measured){period - mode, fabs(mode) * fmin(1, nonlinearity * fabs(change))};
    }
    return (sp_measured){period + gap / 2, fabs(gap) / 2};
}

/* Either end of the bracket may be much the closer to the threshold. */
static sp_measured period_of_pair(const sp_passages *one, const sp_passages *other, size_t first)
{
    const sp_measured by_one = period_without_growth(one, other, first),
                      by_other = period_without_growth(other, one, first);
    return by_other.error < by_one.error ? by_other : by_one;
}

double sp_memory_bound(const sp_measured *estimates, size_t k, double period)
{
    return k < SP_LEVELS ? NAN
                         : fabs(estimates[k].value - estimates[k - SP_LEVELS].value) /
                               (least_fading(period) - 1);
}

sp_measured sp_steadiest(const sp_measured *estimates, const double *memory, size_t *first)
{
    sp_measured best = SP_UNMEASURED;
    for (size_t from = 0; from + WINDOW <= SP_MOST_PASSAGES; from++) {
        sp_measured mean = {0, 0};
        double most_memory = 0;
        for (size_t k = from; k < from + WINDOW; k++) {
            mean.value += estimates[k].value / WINDOW;
            mean.error += estimates[k].error / WINDOW;
            most_memory = fmax(most_memory, isnan(memory[k]) ? INFINITY : memory[k]);
        }
        mean.error += most_memory;
        if (mean.error < most_error * mean.value && !(mean.error >= best.error)) {
            best = mean;
            *first = from;
        }
    }
    return best;
}

sp_echoes sp_echoes_fit(const sp_passages *nearest, const sp_passages *opposite)
{
    sp_measured periods[SP_MOST_PASSAGES];
    double memory[SP_MOST_PASSAGES];
    for (size_t k = 0; k < SP_MOST_PASSAGES; k++) {
        periods[k] = period_of_pair(nearest, opposite, k);
        /* With few echoes, the period's two halves give a closer bound than the period before. */
        const double halves =
            fabs(sp_passages_shrinking(nearest, k) - sp_passages_shrinking(nearest, k + SP_LEVELS));
        const double rough = 2 * halves + chance_agreement;
        memory[k] = fmin(sp_memory_bound(periods, k, periods[k].value), rough);
        if (isnan(periods[k].value)) /* the other run has left; the halves show the growth too */
            periods[k] = (sp_measured){period_from(nearest, k), 0};
    }
    size_t best = 0;
    sp_echoes echoes = {sp_steadiest(periods, memory, &best), NAN, 0, {0}};
    if (isnan(echoes.period.value))
        return echoes;
    const size_t span = WINDOW + (size_t)3 * SP_LEVELS;
    /* The periods that would follow the last one add up as a geometric series. */
    const double *last = &nearest->times[best + span - 1];
    const double last_period = *last - *(last - (size_t)2 * SP_LEVELS);
    echoes.accumulation_time = *last + last_period / expm1(echoes.period.value);
    for (size_t k = best; k < best + span; k++)
        if (k % SP_LEVELS == SP_LEVELS / 2)
            echoes.crossings[echoes.crossing_count++] = nearest->times[k];
    return echoes;
}
