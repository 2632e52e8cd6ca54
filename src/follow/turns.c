#include "follow/turns.h"

#include <math.h>
#include <string.h>

#include "numerics/fit.h"
#include "physics/matter.h"

enum { NEWEST = SP_TURN_SAMPLES - 1 };

static void push(double samples[SP_TURN_SAMPLES], double newest)
{
    memmove(samples, samples + 1, NEWEST * sizeof *samples);
    samples[NEWEST] = newest;
}

/* Simpson's rule on the cubic through the samples. */
static double proper_time(const sp_turns *turns, double from, double to)
{
    const sp_tabulated rate = {SP_TURN_SAMPLES, turns->t, turns->proper_rate};
    return (to - from) / 6 *
           (sp_tabulated_at(rate, from, SP_TURN_SAMPLES) +
            4 * sp_tabulated_at(rate, (from + to) / 2, SP_TURN_SAMPLES) +
            sp_tabulated_at(rate, to, SP_TURN_SAMPLES));
}

void sp_turns_add(sp_turns *turns, double t, const sp_ends *ends, const sp_model *model)
{
    const double omega = sp_crossing_rate(model->k_cmc) / 2;
    push(turns->t, t);
    push(turns->proper_rate, ends->origin[SP_ALPHA] / omega);
    push(turns->pi, ends->origin[SP_PI]);
    if (++turns->samples < SP_TURN_SAMPLES)
        return;
    const double before = turns->t[NEWEST - 1], elapsed = proper_time(turns, before, t);
    const double curvature = fabs(matter_central_curvature(model, ends->origin, omega));
    turns->since_peak = curvature > turns->peak_curvature ? 0 : turns->since_peak + elapsed;
    turns->peak_curvature = fmax(turns->peak_curvature, curvature);
    turns->since_turn += elapsed;

    /* Before the pulse arrives, the field there is noise. */
    const double strong_curvature = 1e-2 * omega * omega;
    if (turns->pi[NEWEST - 1] * turns->pi[NEWEST] >= 0 ||
        turns->peak_curvature < strong_curvature || turns->count == SP_MOST_TURNS)
        return;
    const sp_tabulated pi = {SP_TURN_SAMPLES, turns->t, turns->pi};
    const double after = proper_time(turns, sp_tabulated_crossing(pi, NEWEST - 1, 0), t);
    turns->intervals[(int)turns->count++] = turns->since_turn - after;
    turns->since_turn = after;
}

void sp_turns_shift(sp_turns *turns, double t)
{
    for (int i = 0; i < SP_TURN_SAMPLES; i++)
        turns->t[i] -= t;
}
