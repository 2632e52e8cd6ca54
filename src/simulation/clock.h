/* The times at which a run records its results. */
#ifndef SP_SIMULATION_CLOCK_H
#define SP_SIMULATION_CLOCK_H

#include <math.h>

#include "params/params.h"

/* count times interval, rounded as the decimal number would be: 3 times 0.1 is 0.3. */
static inline double sp_clock_multiple(double count, double interval)
{
    double scale = 1;
    for (int digits = 0; digits < 10; digits++) {
        const double whole = round(interval * scale);
        if (whole / scale == interval)
            return count * whole / scale;
        scale *= 10;
    }
    return count * interval;
}

/* Times that differ by rounding alone are one time. */
static inline bool sp_clock_reached(double t, double target)
{
    return t >= target * (1 - 1e-13);
}

/* How many multiples of the interval, 0 among them, a run to t_final may record. */
static inline double sp_clock_count(double t_final, double interval)
{
    return interval > 0 ? floor(t_final / interval * (1 + 1e-12)) + 1 : 1;
}

/* Adaptive rows are at most this share of the time apart, so that a fit to a tail has enough. */
#define SP_ROW_SHARE_OF_TIME 0.02

/* By this k t every pulse has crossed the grid. */
#define SP_BURST_CROSSINGS 12

/* Outside a tail study rows stay even until then, so that short runs have the same ones. */
static inline double sp_even_rows_end(const sp_params *p)
{
    if (p->output_spacing == SP_SPACING_EVEN)
        return INFINITY;
    return p->tuning == SP_TUNING_TAIL ? 0 : SP_BURST_CROSSINGS / sp_crossing_rate(p->k_cmc);
}

static inline double sp_longest_row_interval(const sp_params *p, double t)
{
    return fmax(p->output_interval, SP_ROW_SHARE_OF_TIME * (t - sp_even_rows_end(p)));
}

/* The rows of the series: exactly if they are even, and otherwise a generous guess. */
static inline double sp_expected_rows(const sp_params *p)
{
    const double burst_rows = 1000, rounding = 2;
    const double even = sp_clock_count(p->t_final, p->output_interval);
    const double thinning = sp_even_rows_end(p) + burst_rows * p->output_interval;
    if (p->t_final <= thinning)
        return even;
    const double late_rows = rounding / SP_ROW_SHARE_OF_TIME * log(p->t_final / thinning);
    return fmin(even, ceil(thinning / p->output_interval + late_rows));
}

#endif
