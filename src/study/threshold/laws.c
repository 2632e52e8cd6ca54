#include "study/threshold/laws.h"

#include <stdlib.h>

#include <gsl/gsl_statistics_double.h>

#include "numerics/interpolate.h"
#include "study/threshold/charge.h"
#include "study/threshold/echoes.h"
#include "study/threshold/scaling.h"

enum { CURVE_POINTS = 300 };

/* Nearer than this many widths of the bracket, a run's distance is too uncertain to fit. Below
 * `narrow_width` there are decades to spare, and that uncertainty would decide the fit's error. */
static const double nearest_widths = 3, nearest_narrow_widths = 10, narrow_width = 1e-8;
/* Round-off moves each run's own threshold by about a hundredth of this relative distance. */
static const double nearest_distance = 1e-12;
/* The farthest scaling runs were placed from a wide bracket, and may lie this much farther out. */
static const double placement_margin = 1.6;

const char *sp_law_name(int law)
{
    static const char *const names[SP_LAW_COUNT] = {"gamma", "gamma_mass", "echo_period",
                                                    "charge_exponent", "lifetime_exponent"};
    return names[law];
}

/* A quantity of the runs on one side that goes as the distance to the power `dimension` gamma. */
typedef struct {
    const char *name;
    sp_verdict side;
    double dimension;
    size_t offset; /* within a trial */
    bool plain;    /* it follows no power, so its samples are not logarithms */
} scaled_quantity;

static const scaled_quantity curvature = {"curvature", SP_DISPERSES, -2,
                                          offsetof(sp_trial, max_ricci), false};
static const scaled_quantity settled_mass = {"mass", SP_COLLAPSES, 1,
                                             offsetof(sp_trial, settled_mass), false};
static const scaled_quantity first_mass = {"mass", SP_COLLAPSES, 1,
                                           offsetof(sp_trial, horizon_mass), false};
static const scaled_quantity charge_ratio = {"charge", SP_COLLAPSES, 1,
                                             offsetof(sp_trial, charge_ratio), true};
static const scaled_quantity lifetime = {"lifetime", SP_COLLAPSES, -1, offsetof(sp_trial, lifetime),
                                         true};

static sp_samples scaling_samples(const sp_search *s, const scaled_quantity *q, double threshold)
{
    const double size = fabs(sp_search_middle(s)), width = (s->upper.value - s->lower.value) / size;
    const double widths = width < narrow_width ? nearest_narrow_widths : nearest_widths;
    const double nearest = fmax(widths * width, nearest_distance);
    const double farthest =
        placement_margin * sp_search_scaling_range(fmax(width, s->study->threshold.tolerance));
    sp_samples samples = {0};
    for (size_t i = 0; i < s->count; i++) {
        const sp_trial *trial = &s->trials[i];
        const double distance = fabs(trial->value - sp_search_middle(s)) / size;
        const double *quantity = (const void *)((const char *)trial + q->offset);
        if (trial->verdict == q->side && distance >= nearest && distance <= farthest)
            sp_samples_add(&samples, log(fabs(trial->value - threshold) / size),
                           q->plain ? *quantity : log(*quantity));
    }
    return samples;
}

static void add_exponentials(sp_curves *curves, const char *name, const double *logs, size_t count)
{
    double values[SP_MAX_SAMPLES];
    for (size_t i = 0; i < count; i++)
        values[i] = exp(logs[i]);
    sp_curves_add(curves, name, values, count);
}

static void add_law_curves(const sp_samples *samples, const sp_fit *fit, sp_curves *curves)
{
    double low, high, x[CURVE_POINTS], wiggle[CURVE_POINTS], line[CURVE_POINTS];
    gsl_stats_minmax(&low, &high, samples->x, 1, samples->count);
    for (int i = 0; i < CURVE_POINTS; i++) {
        x[i] = low + (high - low) * i / (CURVE_POINTS - 1);
        wiggle[i] = sp_fit_at(fit, x[i]);
        line[i] = fit->coefficient[0] + fit->coefficient[1] * x[i];
    }
    add_exponentials(curves, "fit_distance", x, CURVE_POINTS);
    add_exponentials(curves, "fit", wiggle, CURVE_POINTS);
    add_exponentials(curves, "fit_line", line, CURVE_POINTS);
}

/* How far the slope moves with the threshold at either end of its bracket. */
static double bracket_shift(const sp_search *s, const scaled_quantity *q, const sp_fit *fit)
{
    const double ends[] = {s->lower.value, s->upper.value};
    double shift = 0;
    for (size_t i = 0; i < SP_LENGTH(ends); i++) {
        const sp_samples samples = scaling_samples(s, q, ends[i]);
        sp_fit moved = *fit;
        if (sp_fit_linear(&moved, &samples))
            shift = fmax(shift, fabs(moved.coefficient[1] - fit->coefficient[1]));
    }
    return shift;
}

/* Gamma from one scaling law. `doubt` says why there is none, or why it may be biased. */
static sp_measured fit_exponent(const sp_search *s, const scaled_quantity *q, int law_index,
                                sp_note *doubt, sp_curves *curves)
{
    const char *column = sp_law_name(law_index);
    const sp_samples samples = scaling_samples(s, q, sp_search_middle(s));
    add_exponentials(curves, "distance", samples.x, samples.count);
    add_exponentials(curves, "value", samples.y, samples.count);
    const sp_scaling_law law = sp_scaling_fit(&samples);
    const sp_measured gamma = {
        law.slope.value / q->dimension,
        hypot(law.slope.error, bracket_shift(s, q, &law.fit)) / fabs(q->dimension),
    };
    if (isnan(gamma.value)) {
        sp_note_add(doubt,
                    "no %s: it needs %d runs over two decades of distance; lower the tolerance or "
                    "add scaling_runs",
                    column, SP_FEWEST_SCALING_SAMPLES);
        return SP_UNMEASURED;
    }
    if (gamma.value <= 2 * gamma.error) {
        sp_note_add(doubt, "no %s: the %s follows no power law", column, q->name);
        return SP_UNMEASURED;
    }
    add_law_curves(&samples, &law.fit, curves);
    sp_curves_add(curves, "gamma", &gamma.value, 1);
    sp_curves_add(curves, "gamma_error", &gamma.error, 1);
    if (law.periods < 2)
        sp_note_add(doubt, "%s may be biased: its runs show less than two periods of the wiggle",
                    column);
    return gamma;
}

/* `gamma` comes as the growing mode gave it. The curvature checks it, or stands in for it. */
static sp_status measure_curvature(const sp_search *s, sp_measured *gamma, sp_note *note,
                                   sp_findings *findings, sp_error *error)
{
    sp_curves curves = sp_curves_open(findings, "threshold/%d/%s", s->points, curvature.name);
    sp_note doubt = {0};
    const sp_measured fitted = fit_exponent(s, &curvature, SP_GAMMA_EXPONENT, &doubt, &curves);
    const double disagreement = fabs(fitted.value - gamma->value);
    const bool contradicts = disagreement > fitted.error + gamma->error;
    if (contradicts)
        sp_note_add(note, "gamma is %.5f from the growing mode but %.5f from the peak curvature",
                    gamma->value, fitted.value);
    if (isnan(gamma->value) || fitted.error < gamma->error) {
        *gamma = fitted;
        sp_note_add(note, "%s", doubt.text);
    }
    if (contradicts)
        gamma->error = disagreement;
    return sp_curves_close(&curves, error);
}

static sp_status measure_mass(const sp_search *s, sp_measured *gamma, sp_note *note,
                              sp_findings *findings, sp_error *error)
{
    sp_curves curves = sp_curves_open(findings, "threshold/%d/%s", s->points, settled_mass.name);
    const double settled =
        scaling_samples(s, &settled_mass, sp_search_middle(s)).count >= SP_FEWEST_SCALING_SAMPLES;
    *gamma =
        fit_exponent(s, settled ? &settled_mass : &first_mass, SP_MASS_EXPONENT, note, &curves);
    sp_curves_add(&curves, "settled", &settled, 1);
    if (!settled && isfinite(gamma->value))
        sp_note_add(note, "gamma_mass is from horizons that had not settled (try shift: "
                          "integrated_driver with horizon_boost: 6)");
    return sp_curves_close(&curves, error);
}

static sp_status measure_charge(const sp_search *s, sp_measured laws[SP_LAW_COUNT], sp_note *note,
                                sp_findings *findings, sp_error *error)
{
    const sp_samples samples = scaling_samples(s, &charge_ratio, sp_search_middle(s));
    if (samples.count == 0 || sp_dot(samples.y, samples.y, (int)samples.count) == 0)
        return SP_OK;
    laws[SP_CHARGE_EXPONENT] =
        sp_charge_exponent(&samples, laws[SP_GAMMA_EXPONENT], laws[SP_ECHO_PERIOD].value);
    if (isnan(laws[SP_CHARGE_EXPONENT].value))
        sp_note_add(note,
                    "no charge_exponent: it needs about 30 scaling_runs and a tolerance of 1e-9");
    sp_curves curves = sp_curves_open(findings, "threshold/%d/%s", s->points, charge_ratio.name);
    add_exponentials(&curves, "distance", samples.x, samples.count);
    sp_curves_add(&curves, "value", samples.y, samples.count);
    return sp_curves_close(&curves, error);
}

/* At a threshold of type I the critical solution is static. Runs linger on it for a time that grows
 * by the same amount with each decade of distance, and then leave a hole of finite mass. Returns
 * that growth for each factor e, if the threshold is of this type. */
static sp_measured lifetime_exponent(const sp_search *s)
{
    const double flat_mass_slope = 0.02, least_significance = 5;
    const sp_samples masses = scaling_samples(s, &first_mass, sp_search_middle(s));
    const sp_samples times = scaling_samples(s, &lifetime, sp_search_middle(s));
    const sp_measured mass_slope = sp_scaling_fit(&masses).slope;
    const sp_scaling_law law = sp_scaling_fit(&times);
    if (!(fabs(mass_slope.value) < flat_mass_slope &&
          -law.slope.value > least_significance * law.slope.error))
        return SP_UNMEASURED;
    /* A mass that still drifts shows runs that leave before they have come to rest. Their fall
     * takes some masses of time, which drifts with it and passes for lingering. */
    const double fall_masses = 6, mass = exp(gsl_stats_mean(masses.y, 1, masses.count));
    /* The slicing drifts too, and with it the moment of the horizon, by a share of an e-folding. */
    const double slicing_share = 0.2;
    const double span =
        gsl_stats_max(times.x, 1, times.count) - gsl_stats_min(times.x, 1, times.count);
    const double drift =
        fall_masses * mass * fabs(mass_slope.value) - slicing_share * law.slope.value / span;
    return (sp_measured){-law.slope.value,
                         hypot(law.slope.error, bracket_shift(s, &lifetime, &law.fit)) + drift};
}

static sp_status add_echo_curves(sp_tabulated field, const sp_echoes *echoes, sp_curves *curves,
                                 sp_error *error)
{
    const double end = echoes->accumulation_time;
    /* A run that disperses lives past the accumulation time: cut it soon after the fit. */
    const double left = end - echoes->crossings[echoes->crossing_count - 1];
    const double periods_shown = 0.5;
    const size_t count =
        sp_tabulated_find(field, end - left * exp(-periods_shown * echoes->period.value));
    double *log_time = calloc(count + echoes->crossing_count, sizeof *log_time);
    if (!log_time)
        return sp_out_of_memory(error);
    for (size_t i = 0; i < count + echoes->crossing_count; i++)
        log_time[i] = -log(end - (i < count ? field.x[i] : echoes->crossings[i - count]));
    sp_curves_add(curves, "log_time", log_time, count);
    sp_curves_add(curves, "phi", field.y, count);
    sp_curves_add(curves, "crossings", log_time + count, echoes->crossing_count);
    sp_curves_add(curves, "accumulation_time", &end, 1);
    free(log_time);
    return sp_curves_close(curves, error);
}

static sp_tabulated central_field(const sp_record *record)
{
    const sp_model model = sp_model_from(&record->params);
    return sp_tabulated_from(record, SP_FRAME_CENTRE, SP_CENTRE_proper_time,
                             sp_origin_power(&model) > 0 ? SP_CENTRE_swing : SP_CENTRE_phi);
}

/* Times the echoes of every run that proved something, and returns how many in `count`. The ends
 * of the bracket come first: `nearest`, by whose swings all are timed, then the other. */
static sp_status time_runs(const sp_search *s, const sp_trial *nearest, const sp_swings *swings,
                           const sp_results *results, sp_passages *runs, size_t *count,
                           sp_error *error)
{
    const sp_trial *ends[] = {nearest, nearest == &s->lower ? &s->upper : &s->lower};
    for (size_t i = 0; i < 2 + s->count; i++) {
        const sp_trial *trial = i < 2 ? ends[i] : &s->trials[i - 2];
        const bool is_end = trial->value == s->lower.value || trial->value == s->upper.value;
        if (i >= 2 && (is_end || !sp_trial_is_conclusive(trial)))
            continue;
        sp_record record = {0};
        SP_TRY(sp_trial_read(s, trial, results, &record, error));
        runs[*count].offset = trial->value - sp_search_middle(s);
        sp_passages_time(swings, central_field(&record), &runs[(*count)++]);
        sp_record_free(&record);
    }
    return SP_OK;
}

static sp_status measure_echoes(const sp_search *s, const sp_results *results,
                                sp_measured laws[SP_LAW_COUNT], sp_findings *findings,
                                sp_error *error)
{
    /* A collapsing run's record of the centre ends at its horizon, so the other shows more. */
    const sp_trial *nearest = sp_search_dispersing_end(s);
    sp_record record = {0};
    SP_TRY(sp_trial_read(s, nearest, results, &record, error));
    const sp_swings swings = sp_swings_find(central_field(&record));
    sp_passages *runs = calloc(2 + s->count, sizeof *runs);
    size_t count = 0;
    sp_status status = runs ? time_runs(s, nearest, &swings, results, runs, &count, error)
                            : sp_out_of_memory(error);
    if (runs && status == SP_OK) {
        /* A massive field swings at a nearly steady rate, which would pass for a tiny period. */
        const double least_massive_period = 0.5;
        sp_echoes echoes = sp_echoes_fit(&runs[0], &runs[1]);
        if (sp_params_has_potential(&record.params) && echoes.period.value < least_massive_period)
            echoes.period = SP_UNMEASURED;
        sp_curves curves = sp_curves_open(findings, "threshold/%d/echoes", s->points);
        laws[SP_ECHO_PERIOD] = echoes.period;
        if (isfinite(echoes.period.value)) {
            laws[SP_GAMMA_EXPONENT] = sp_growth_exponent(runs, count, &runs[0], echoes.period);
            status = add_echo_curves(central_field(&record), &echoes, &curves, error);
        }
    }
    free(runs);
    sp_record_free(&record);
    return status;
}

sp_status sp_laws_measure(const sp_search *search, const sp_results *results,
                          sp_measured laws[SP_LAW_COUNT], sp_note *note, sp_findings *findings,
                          sp_error *error)
{
    laws[SP_LIFETIME_EXPONENT] = lifetime_exponent(search);
    if (isfinite(laws[SP_LIFETIME_EXPONENT].value)) {
        sp_note_add(note, "the threshold is of type I: the holes have a least mass, so there is no "
                          "gamma, and the lifetime grows as -lifetime_exponent ln(distance)");
        return SP_OK;
    }
    SP_TRY(measure_echoes(search, results, laws, findings, error));
    SP_TRY(measure_curvature(search, &laws[SP_GAMMA_EXPONENT], note, findings, error));
    SP_TRY(measure_mass(search, &laws[SP_MASS_EXPONENT], note, findings, error));
    SP_TRY(measure_charge(search, laws, note, findings, error));
    if (isnan(laws[SP_ECHO_PERIOD].value))
        sp_note_add(note, "no echo_period: too few echoes; lower the tolerance");
    return SP_OK;
}
