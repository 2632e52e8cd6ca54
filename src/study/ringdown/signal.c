#include "study/ringdown/signal.h"

/* With the 24 rows that a period has, so many interpolate to 1e-8. */
enum { INTERPOLATION_NODES = 8 };

double sp_final_vacuum(const sp_params *run, double last)
{
    /* Yang-Mills's w - 1 may settle at w = -1. */
    return run->matter == SP_MATTER_yang_mills && last < -1 ? -2 : 0;
}

double sp_bondi_time_at(const sp_record *record, double t)
{
    return sp_tabulated_at(
        sp_tabulated_from(record, SP_FRAME_SERIES, SP_SERIES_t, SP_SERIES_bondi_time), t, 2);
}

static double complex value_in_row(const sp_signal *s, size_t row)
{
    return s->real.y[row] - s->vacuum + I * (s->imaginary.count > 0 ? s->imaginary.y[row] : 0);
}

double complex sp_signal_at(const sp_signal *signal, double time)
{
    const double imaginary = signal->imaginary.count > 0
                                 ? sp_tabulated_at(signal->imaginary, time, INTERPOLATION_NODES)
                                 : 0;
    return sp_tabulated_at(signal->real, time, INTERPOLATION_NODES) - signal->vacuum +
           I * imaginary;
}

double sp_signal_frequency(const sp_signal *signal, double time)
{
    double rates = 0, sizes = 0;
    for (size_t i = sp_tabulated_find(signal->real, time) + 1; i < signal->real.count; i++) {
        const double step = signal->real.x[i] - signal->real.x[i - 1];
        rates += pow(cabs(value_in_row(signal, i) - value_in_row(signal, i - 1)), 2) / step;
        sizes += pow(cabs(value_in_row(signal, i)), 2) * step;
    }
    return signal->mass * sqrt(rates / sizes);
}

double sp_signal_longest_step(const sp_signal *signal, double from, double to)
{
    const sp_tabulated steps = signal->steps;
    double longest = 0;
    for (size_t i = sp_tabulated_find(steps, from); i < steps.count && steps.x[i] <= to; i++)
        longest = fmax(longest, steps.y[i]);
    return longest / signal->mass;
}

/* Between the rows, so that it moves smoothly over a sweep. */
static double highest_crest(const sp_signal *s)
{
    size_t top = 0;
    for (size_t i = 1; i < s->real.count && s->real.x[i] <= s->to; i++)
        top = cabs(value_in_row(s, i)) > cabs(value_in_row(s, top)) ? i : top;
    double low = s->real.x[top - (top > 0)], high = s->real.x[top + (top + 1 < s->real.count)];
    enum { TRISECTIONS = 40 }; /* to 1e-7 of a row, where round-off hides the crest */
    for (int i = 0; i < TRISECTIONS; i++) {
        const double third = (high - low) / 3;
        if (cabs(sp_signal_at(s, low + third)) < cabs(sp_signal_at(s, high - third)))
            low += third;
        else
            high -= third;
    }
    return low;
}

static bool has_values(sp_tabulated part)
{
    for (size_t i = 0; i < part.count; i++)
        if (fabs(part.y[i]) > 0)
            return true;
    return false;
}

sp_signal sp_signal_of(const sp_record *record, double from, double to)
{
    sp_signal s = {
        .real = sp_tabulated_from(record, SP_FRAME_SERIES, SP_SERIES_bondi_time, SP_SERIES_signal),
        .steps =
            sp_tabulated_from(record, SP_FRAME_SERIES, SP_SERIES_bondi_time, SP_SERIES_time_step),
        .mass = NAN};
    if (s.real.count < INTERPOLATION_NODES || record->summary.outcome == SP_FAILED)
        return s;
    const sp_tabulated imaginary =
        sp_tabulated_from(record, SP_FRAME_SERIES, SP_SERIES_bondi_time, SP_SERIES_signal_imag);
    if (has_values(imaginary))
        s.imaginary = imaginary;
    const size_t last = s.real.count - 1;
    s.vacuum = sp_final_vacuum(&record->params, s.real.y[last]);
    s.mass = record->summary.horizon_mass;
    s.to = fmin(s.real.x[last], to > 0 ? sp_bondi_time_at(record, to) : INFINITY);
    s.reference = from > 0 ? sp_bondi_time_at(record, from) : highest_crest(&s);
    /* A small hole may form many of its masses after the crest has left. */
    const double birth = record->summary.horizon_time;
    s.from =
        from == 0 && birth > 0 ? fmax(s.reference, sp_bondi_time_at(record, birth)) : s.reference;
    return s;
}
