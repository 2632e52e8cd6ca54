#include "diagnose/history.h"

#include <math.h>
#include <string.h>

#include "physics/matter.h"

static void push(double samples[SP_HISTORY_DEPTH], double newest)
{
    memmove(samples + 1, samples, (SP_HISTORY_DEPTH - 1) * sizeof *samples);
    samples[0] = newest;
}

static void push_time(sp_sample_times *times, double t)
{
    if (times->count < SP_HISTORY_DEPTH)
        times->count++;
    push(times->t, t);
}

/* The derivative, at sample `at`, of the polynomial through the samples. */
static double slope(const sp_sample_times *h, const double *samples, int at)
{
    double sum = 0;
    for (int i = 0; i < h->count; i++) {
        double numerator = samples[i] - samples[at], denominator = h->t[i] - h->t[at];
        for (int j = 0; j < h->count; j++) {
            numerator *= j == i || j == at ? 1 : h->t[at] - h->t[j];
            denominator *= j == i || j == at ? 1 : h->t[i] - h->t[j];
        }
        sum += i == at ? 0 : numerator / denominator;
    }
    return sum;
}

/* Simpson's rule on the polynomial through the samples, from sample `to` + 1 to sample `to`. */
typedef struct {
    int to, count;
    double span, middle[SP_HISTORY_DEPTH];
} interval;

static interval interval_before(const sp_sample_times *h, int to)
{
    interval found = {to, h->count, h->t[to] - h->t[to + 1], {0}};
    sp_lagrange_weights(h->t, h->count, (h->t[to] + h->t[to + 1]) / 2, found.middle);
    return found;
}

static double integral(const interval *over, const double *samples)
{
    const double middle = sp_dot(over->middle, samples, over->count);
    return over->span / 6 * (samples[over->to] + 4 * middle + samples[over->to + 1]);
}

/* The top of the parabola through the newest three samples, where the middle one is highest. */
static double peak(const sp_history *h)
{
    const double newest = fabs(h->ricci[0]), middle = fabs(h->ricci[1]), oldest = fabs(h->ricci[2]);
    if (!(h->origin.count >= 3 && middle > newest && middle >= oldest))
        return newest;
    const double *t = h->origin.t, after = t[0] - t[1], before = t[1] - t[2];
    const double fall = (newest - middle) / after, rise = (middle - oldest) / before;
    const double curvature = (fall - rise) / (after + before), tilt = rise + curvature * before;
    return middle - tilt * tilt / (4 * curvature);
}

/* Bondi time u is fixed by grad u . grad R = -1 at scri, and follows from the fields there in any
 * gauge. */
static void add_scri(sp_history *h, const double *u, const sp_model *model)
{
    const double factor = 1 / sqrt(u[SP_CHI] * sqrt(u[SP_GAMMA]));
    push(h->radius_factor, factor);
    push(h->bondi_rate, u[SP_ALPHA] * u[SP_ALPHA] / (factor * u[SP_BETA] * model->k_cmc / 3));
    push(h->power, 0); /* these must wait for the step's other samples */
    push(h->moment_rate, 0);
    if (sp_matter_of(model)->charged) {
        push(h->current, 0);
        push(h->phase_rate, 0);
    }
    h->phi_scri = u[SP_FIRST_MATTER_FIELD];
}

static void add_origin(sp_history *h, const double *u, const sp_model *model, bool regular)
{
    const double omega = -model->k_cmc / 6;
    push(h->proper_rate, regular ? u[SP_ALPHA] / omega : NAN);
    push(h->ricci, regular ? matter_central_curvature(model, u, omega) : NAN);
    const double phi = sp_origin_power(model) > 0 ? 0 : u[SP_FIRST_MATTER_FIELD];
    h->central_phi = regular ? matter_physical_field(model, phi, omega) : NAN;
    if (sp_origin_power(model) == 0)
        h->swing = h->central_phi;
    else
        push(h->swing_rate,
             copysign(sqrt(fabs(h->ricci[0]) / (8 * M_PI)), u[SP_FIRST_MATTER_FIELD]) *
                 h->proper_rate[0]);
    h->central_lapse = regular ? u[SP_ALPHA] : NAN;
    h->max_ricci = fmax(h->max_ricci, peak(h));
}

/* Fills in the rates at sample `at`. */
static radiation add_radiation(sp_history *h, int at, const double *u, const sp_model *model)
{
    const scri_frame frame = {h->radius_factor[at], slope(&h->scri, h->radius_factor, at),
                              h->bondi_rate[at]};
    const radiation leaving = matter_radiation(model, u, &frame);
    h->power[at] = leaving.power;
    h->current[at] = leaving.current;
    h->phase_rate[at] = leaving.phase_rate;
    return leaving;
}

static void set_signal(sp_history *h, const radiation *leaving, const sp_model *model)
{
    h->signal = leaving->signal;
    if (!sp_matter_of(model)->charged)
        return;
    const double cosine = cos(h->phase), sine = sin(h->phase);
    h->signal = cosine * leaving->signal + sine * leaving->signal_imag;
    h->signal_imag = cosine * leaving->signal_imag - sine * leaving->signal;
    h->bondi_charge = model->hole_charge + leaving->charge;
}

void sp_history_add_scri(sp_history *history, const sp_step_samples *step, const sp_model *model,
                         double initial_mass)
{
    sp_history *h = history;
    const int oldest = step->count - 1; /* the history counts backward */
    for (int i = 0; i < step->count; i++) {
        push_time(&h->scri, step->times[i]);
        add_scri(h, step->ends[i].scri, model);
    }
    radiation leaving[SP_HISTORY_DEPTH] = {0};
    for (int at = oldest; at >= 0; at--)
        leaving[at] = add_radiation(h, at, step->ends[oldest - at].scri, model);
    if (h->scri.count == 1) {
        set_signal(h, &leaving[0], model);
        h->mass_moment = 0;
        h->moment_rate[0] = initial_mass * h->signal * h->bondi_rate[0];
        return;
    }
    interval intervals[SP_HISTORY_DEPTH];
    for (int at = oldest; at >= 0; at--) {
        intervals[at] = interval_before(&h->scri, at);
        h->bondi_time += integral(&intervals[at], h->bondi_rate);
        h->radiated_energy += integral(&intervals[at], h->power);
        if (sp_matter_of(model)->charged) {
            h->radiated_charge += integral(&intervals[at], h->current);
            h->phase += integral(&intervals[at], h->phase_rate);
        }
        set_signal(h, &leaving[at], model);
        h->moment_rate[at] = (initial_mass - h->radiated_energy) * h->signal * h->bondi_rate[at];
    }
    for (int at = oldest; at >= 0; at--)
        h->mass_moment += integral(&intervals[at], h->moment_rate);
}

void sp_history_add_origin(sp_history *history, const sp_step_samples *step, const sp_model *model,
                           bool regular_centre)
{
    sp_history *h = history;
    for (int i = 0; i < step->count; i++) {
        push_time(&h->origin, step->times[i]);
        add_origin(h, step->ends[i].origin, model, regular_centre);
    }
    if (h->origin.count == 1) {
        h->proper_time = regular_centre ? 0 : NAN;
        h->max_ricci = fabs(h->ricci[0]);
        return;
    }
    for (int at = step->count - 1; at >= 0; at--) {
        const interval over = interval_before(&h->origin, at);
        h->proper_time += integral(&over, h->proper_rate);
        if (sp_origin_power(model) > 0)
            h->swing += integral(&over, h->swing_rate);
    }
}

void sp_horizon_clock_add(sp_horizon_clock *clock, double t, const sp_horizon *horizon,
                          bool certain)
{
    clock->from_start |= t == 0;
    if (!isfinite(horizon->v_per_time)) {
        if (!certain)
            *clock = (sp_horizon_clock){.from_start = clock->from_start};
        return;
    }
    if (clock->times.count > 0 && t <= clock->times.t[0])
        return;
    push_time(&clock->times, t);
    push(clock->v_per_time, horizon->v_per_time);
    if (clock->times.count > 1) {
        const interval over = interval_before(&clock->times, 0);
        /* The radius may jump, so its part takes the trapezoid rule. */
        clock->advanced_time +=
            integral(&over, clock->v_per_time) + (clock->v_per_radius + horizon->v_per_radius) / 2 *
                                                     (horizon->areal_radius - clock->areal_radius);
    }
    clock->v_per_radius = horizon->v_per_radius;
    clock->areal_radius = horizon->areal_radius;
}

double sp_horizon_clock_read(const sp_horizon_clock *clock, double t, const sp_horizon *horizon)
{
    if (!clock->from_start || clock->times.count == 0 || !isfinite(horizon->v_per_time))
        return NAN;
    sp_horizon_clock ahead = *clock;
    sp_horizon_clock_add(&ahead, t, horizon, true);
    return ahead.advanced_time;
}
