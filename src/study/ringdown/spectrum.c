/* Many windows are split into damped exponentials, each with several numbers of terms. Most terms
 * only stand in for the tail, the burst and noise, and move from fit to fit. A mode is one that
 * stays put over a group of neighbouring fits, and its scatter there gives its error. */
#include "study/ringdown/spectrum.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

static const int term_counts[] = {6, 9, 12, 15, 18, SP_MOST_POLES};
static const double length_shares[] = {1, 0.65};
enum { ORDERS = SP_LENGTH(term_counts), LENGTHS = SP_LENGTH(length_shares), MOST_STARTS = 50 };
/* A group has successive starts, two successive numbers of terms, and every length. */
enum { GROUP_STARTS = 4, GROUP_ORDERS = 2, GROUP = GROUP_STARTS * GROUP_ORDERS * LENGTHS };

/* In masses. From one start to the next an overtone halves against the lowest mode; by the end
 * of the longest window the tail has hidden that too. */
static const double start_spacing = 4, longest_window = 160, shortest_window = 30;
/* A signal's frequency is measured so many masses after the first start, when the burst is over. */
static const double burst_length = 15;
/* The phase between samples, with room below pi for faster terms. */
static const double most_phase_step = 1.2;
/* Neighbouring fits share much of their bias, so an error is this many times their scatter. */
static const double safety = 3;
/* Of the lesser of frequency and damping. */
static const double most_relative_error = 0.1;
/* Terms closer than this share of their damping are one mode; overtones are further apart. */
static const double least_separation = 0.25;

typedef struct {
    const sp_signal *signal;
    double longest; /* window, in masses */
    int starts;
    sp_poles poles[MOST_STARTS][LENGTHS][ORDERS];
} fits;

typedef struct {
    int start, length, order;
} place;

static place member_of(place group, int i)
{
    return (place){group.start + i / (LENGTHS * GROUP_ORDERS), i % LENGTHS,
                   group.order + i / LENGTHS % GROUP_ORDERS};
}

static const sp_poles *poles_at(const fits *f, place at)
{
    return &f->poles[at.start][at.length][at.order];
}

static double start_time(const fits *f, int start)
{
    return f->signal->from + f->signal->mass * start_spacing * start;
}

static double masses_left(const fits *f, int start)
{
    return (f->signal->to - start_time(f, start)) / f->signal->mass;
}

static double duration(const fits *f, place at)
{
    return f->signal->mass * length_shares[at.length] * fmin(f->longest, masses_left(f, at.start));
}

static double sample_time(double start, double length, int sample)
{
    return start + length * sample / (SP_PENCIL_SAMPLES - 1);
}

static sp_window take_window(const sp_signal *signal, double start, double length)
{
    sp_window window = {length / signal->mass, signal->imaginary.count > 0, {0}};
    for (int i = 0; i < SP_PENCIL_SAMPLES; i++)
        window.values[i] = sp_signal_at(signal, sample_time(start, length, i));
    return window;
}

static void fit_windows(fits *f)
{
    const sp_signal *s = f->signal;
    const double frequency = sp_signal_frequency(s, s->from + burst_length * s->mass);
    f->longest = fmin(longest_window, most_phase_step * SP_PENCIL_SAMPLES / frequency);
    for (; f->starts < MOST_STARTS && masses_left(f, f->starts) >= shortest_window; f->starts++) {
        for (place at = {f->starts, 0, 0}; at.length < LENGTHS; at.length++) {
            const sp_window window = take_window(s, start_time(f, at.start), duration(f, at));
            sp_pencil_poles(&window, term_counts, ORDERS, f->poles[at.start][at.length]);
        }
    }
}

/* There must be one. */
static int nearest_pole(const sp_poles *poles, double complex omega)
{
    int best = 0;
    for (int i = 1; i < poles->count; i++)
        best = cabs(poles->omega[i] - omega) < cabs(poles->omega[best] - omega) ? i : best;
    return best;
}

static double complex consensus(const double complex values[GROUP], double *error)
{
    double real[GROUP], imaginary[GROUP];
    for (int i = 0; i < GROUP; i++) {
        real[i] = creal(values[i]);
        imaginary[i] = cimag(values[i]);
    }
    const double complex median =
        gsl_stats_median(real, 1, GROUP) + I * gsl_stats_median(imaginary, 1, GROUP);
    *error = 0;
    for (int i = 0; i < GROUP; i++)
        *error = fmax(*error, safety * cabs(values[i] - median));
    return median;
}

bool sp_mode_is_measured(double complex omega, double error)
{
    return error < most_relative_error * fmin(fabs(creal(omega)), -cimag(omega));
}

static bool is_known(const sp_spectrum *spectrum, double complex omega)
{
    for (int i = 0; i < spectrum->count; i++)
        if (cabs(omega - spectrum->modes[i].omega) < least_separation * -cimag(omega))
            return true;
    return false;
}

/* Implicit steps follow the whole field, and may be long for a mode that the tail has outgrown. A
 * step h of Radau IIA shifts omega by the share (omega h)^5 / 7200, in every fit alike. */
static double error_of_steps(const fits *f, place group, double complex omega)
{
    const double telling_efolds = 3, margin = 2, radau_constant = 1.0 / 7200;
    const double end = start_time(f, group.start + GROUP_STARTS - 1) +
                       telling_efolds * f->signal->mass / -cimag(omega);
    const double step = sp_signal_longest_step(f->signal, start_time(f, group.start), end);
    return margin * radau_constant * cabs(omega) * pow(cabs(omega) * step, 5);
}

/* The term near `guess`, if every fit of the group has it. */
static bool measure_omega(const fits *f, place group, double complex guess, sp_mode *mode)
{
    double complex values[GROUP];
    for (int i = 0; i < GROUP; i++) {
        const sp_poles *poles = poles_at(f, member_of(group, i));
        values[i] = poles->count > 0 ? poles->omega[nearest_pole(poles, guess)] : INFINITY;
        if (!sp_mode_is_measured(guess, cabs(values[i] - guess)))
            return false;
    }
    mode->omega = consensus(values, &mode->omega_error);
    mode->omega_error += error_of_steps(f, group, mode->omega);
    return sp_mode_is_measured(mode->omega, mode->omega_error);
}

static void measure_coefficient(const fits *f, place group, sp_mode *mode)
{
    const sp_signal *s = f->signal;
    double complex values[GROUP], coefficients[SP_MOST_POLES];
    for (int i = 0; i < GROUP; i++) {
        const place at = member_of(group, i);
        const double start = start_time(f, at.start);
        const sp_window window = take_window(s, start, duration(f, at));
        const sp_poles *poles = poles_at(f, at);
        sp_pencil_coefficients(&window, poles, coefficients);
        const int own = nearest_pole(poles, mode->omega);
        values[i] = (window.is_complex ? 1 : 2) * coefficients[own] *
                    cexp(I * poles->omega[own] * (start - s->reference) / s->mass);
    }
    mode->coefficient = consensus(values, &mode->coefficient_error);
    mode->start = start_time(f, group.start);
    mode->length = duration(f, group);
    mode->terms = term_counts[group.order];
}

static bool add_steadiest(const fits *f, sp_spectrum *spectrum)
{
    sp_mode best = {.omega_error = INFINITY};
    place best_group = {0};
    for (place group = {0}; group.start + GROUP_STARTS <= f->starts; group.start++) {
        for (group.order = 0; group.order + GROUP_ORDERS <= ORDERS; group.order++) {
            const sp_poles *poles = poles_at(f, group);
            for (int i = 0; i < poles->count; i++) {
                const bool is_mirror =
                    f->signal->imaginary.count == 0 && creal(poles->omega[i]) < 0;
                sp_mode mode = {0};
                if (!is_mirror && !is_known(spectrum, poles->omega[i]) &&
                    measure_omega(f, group, poles->omega[i], &mode) &&
                    mode.omega_error < best.omega_error) {
                    best = mode;
                    best_group = group;
                }
            }
        }
    }
    if (isinf(best.omega_error))
        return false;
    measure_coefficient(f, best_group, &best);
    spectrum->modes[spectrum->count++] = best;
    return true;
}

sp_status sp_spectrum_find(const sp_signal *signal, sp_spectrum *spectrum, sp_error *error)
{
    spectrum->count = 0;
    if (!(signal->mass > 0))
        return SP_OK;
    fits *f = calloc(1, sizeof *f);
    if (!f)
        return sp_out_of_memory(error);
    f->signal = signal;
    fit_windows(f);
    for (bool found = true; found && spectrum->count < SP_MOST_MODES;)
        found = add_steadiest(f, spectrum);
    free(f);
    return SP_OK;
}

void sp_spectrum_draw(const sp_signal *signal, const sp_spectrum *spectrum, sp_curves *curves)
{
    enum { POINTS = 400 };
    const sp_mode *shown = &spectrum->modes[0];
    for (int i = 1; i < spectrum->count; i++)
        shown = spectrum->modes[i].start < shown->start ? &spectrum->modes[i] : shown;
    const sp_window window = take_window(signal, shown->start, shown->length);
    sp_poles poles;
    double complex coefficients[SP_MOST_POLES];
    sp_pencil_poles(&window, &shown->terms, 1, &poles);
    sp_pencil_coefficients(&window, &poles, coefficients);
    double time[POINTS], field[POINTS], fit[POINTS] = {0}, tail[POINTS] = {0};
    for (int i = 0; i < POINTS; i++) {
        const double elapsed = shown->length * i / (POINTS - 1);
        time[i] = shown->start + elapsed;
        field[i] = creal(sp_signal_at(signal, time[i]));
        for (int j = 0; j < poles.count; j++) {
            const double complex omega = poles.omega[j];
            const double term = creal(coefficients[j] * cexp(-I * omega * elapsed / signal->mass));
            const bool rings = is_known(spectrum, omega) ||
                               (!window.is_complex && is_known(spectrum, -conj(omega)));
            fit[i] += term;
            tail[i] += rings ? 0 : term;
        }
    }
    sp_curves_add(curves, "time", time, POINTS);
    sp_curves_add(curves, "field", field, POINTS);
    sp_curves_add(curves, "fit", fit, POINTS);
    sp_curves_add(curves, "tail", tail, POINTS);
}
