#include "study/tail/tail.h"

#include <stdlib.h>

#include "base/text.h"
#include "study/tail/decay.h"
#include "study/tail/modes.h"

enum { INDEX_TIMES = 300, FIT_TIMES = 50, MOST_CURVE_ROWS = 4000, EVERY_ROW_UNTIL = 600 };

/* With fewer cells across the layer at scri the signal is off by more than 0.4%. */
static const double fewest_scri_cells = 7;

/* Round-off in the burst leaves a false constant at scri, of up to this share of the peak. */
static const double round_off_share = 3e-13;
/* Data that vanish near scri have no tail slower than 1 / u^2, but a grid's errors do. */
static const double slowest_true_exponent = -1.5;
/* On the default grid, the share by which both estimates of the amplitude may be off together. */
static const double shared_amplitude_error = 3e-4;

typedef struct {
    const sp_params *run;
    bool finished;
    const sp_record *record; /* empty until then */
    size_t plan_index;
    double from, to; /* the window in Bondi time */
    double scri_cells;
    sp_note note; /* on every row */
    bool covers_window;
    sp_tabulated signal; /* what decays at scri */
    double sunk_at;      /* the time from which the signal is round-off, or infinity */
    sp_findings *findings;
} analysis;

static double bondi_time_at(const sp_record *record, double t)
{
    return sp_tabulated_at(
        sp_tabulated_from(record, SP_FRAME_SERIES, SP_SERIES_t, SP_SERIES_bondi_time), t, 2);
}

/* Every row early on, and evenly in the logarithm of time later. */
static void add_field_curve(sp_tabulated field, sp_curves *curves)
{
    double times[MOST_CURVE_ROWS], values[MOST_CURVE_ROWS];
    size_t count = 0;
    for (size_t i = 0; i < field.count && count < MOST_CURVE_ROWS; i += 1 + i / EVERY_ROW_UNTIL) {
        times[count] = field.x[i];
        values[count++] = field.y[i];
    }
    sp_curves_add(curves, "time", times, count);
    sp_curves_add(curves, "field", values, count);
}

static void add_index_curve(sp_tabulated field, double from, sp_curves *curves)
{
    const double last = field.x[field.count - 1], first = fmin(from, last / 100);
    double times[INDEX_TIMES], indices[INDEX_TIMES];
    for (int i = 0; i < INDEX_TIMES; i++) {
        times[i] = last * pow(first / last, 1 - (double)i / (INDEX_TIMES - 1));
        indices[i] = sp_decay_local_index(field, times[i]);
    }
    sp_curves_add(curves, "index_time", times, INDEX_TIMES);
    sp_curves_add(curves, "index", indices, INDEX_TIMES);
}

static void add_fit_curve(const analysis *a, sp_tabulated field, const sp_fit *line,
                          sp_curves *curves)
{
    const double sign = field.y[sp_tabulated_find(field, a->from)];
    double times[FIT_TIMES], values[FIT_TIMES];
    for (int i = 0; i < FIT_TIMES; i++) {
        times[i] = a->from * pow(a->to / a->from, (double)i / (FIT_TIMES - 1));
        values[i] = copysign(exp(sp_fit_at(line, log(times[i]))), sign);
    }
    sp_curves_add(curves, "fit_time", times, FIT_TIMES);
    sp_curves_add(curves, "fit", values, FIT_TIMES);
}

/* `decay` is unmeasured where there is no fit. */
static void add_row(const analysis *a, const char *observer, const sp_decay *decay, sp_note note)
{
    sp_table *table = &a->findings->tails;
    sp_table_add_row(table);
    sp_table_set_number(table, "run", (double)a->plan_index);
    sp_table_set_number(table, "points", a->run->points);
    sp_table_set_text(table, "observer", observer);
    sp_report_measured(table, "exponent", decay->exponent);
    sp_table_set_number(table, "final_index", decay->final_index);
    sp_table_set_number(table, "asymptotic_exponent", decay->asymptote.value);
    sp_table_set_number(table, "asymptotic_error", decay->asymptote.error);
    sp_table_set_number(table, "scri_cells", a->scri_cells);
    sp_report_measured(table, "ringing_frequency", SP_UNMEASURED);
    sp_report_measured(table, "ringing_damping", SP_UNMEASURED);
    sp_note_add(&note, "%s", a->note.text);
    sp_table_set_text(table, "note", note.text);
    sp_report_measured(table, "tail_amplitude", SP_UNMEASURED);
    sp_table_set_number(table, "predicted_amplitude", NAN);
}

/* The real spherical scalar field, whose amplitude has a formula. */
static bool is_plain_scalar(const sp_params *run)
{
    return sp_model_from(run).matter == SP_MATTER_scalar && !sp_params_has_potential(run);
}

/* A charged field's phase turns for ever, so its modulus is what decays. A Yang-Mills field may
 * settle in the other vacuum, where it ends at -2. */
static double decaying_part(const sp_params *run, double real, double imaginary, double last_real)
{
    if (run->matter == SP_MATTER_charged_scalar)
        return hypot(real, imaginary);
    return run->matter == SP_MATTER_yang_mills && last_real < -1 ? real + 2 : real;
}

static sp_tabulated series_of(const sp_record *record, int column)
{
    return sp_tabulated_from(record, SP_FRAME_SERIES, SP_SERIES_bondi_time, column);
}

/* Only the spherical mode of an uncharged field is so short that the tail must be fitted with it.
 */
static sp_ringing fit_ringing(const analysis *a, double mass)
{
    const sp_params *run = a->run;
    if (!(mass > 0) || is_plain_scalar(run))
        return sp_ringing_fit(a->signal, mass);
    /* Bounds, for any hole, on the light ring's frequency and on the horizon's potential. */
    const double light_ring = 0.25 * (run->multipole + 2);
    if (run->matter != SP_MATTER_charged_scalar)
        return sp_modes_fit(a->signal, (sp_tabulated){0}, mass, light_ring);
    const sp_tabulated real = series_of(a->record, SP_SERIES_signal);
    const double charge = series_of(a->record, SP_SERIES_horizon_charge).y[real.count - 1];
    const double coupling = fabs(run->field_charge * charge);
    return coupling == 0 ? sp_ringing_fit(real, mass)
                         : sp_modes_fit(real, series_of(a->record, SP_SERIES_signal_imag), mass,
                                        light_ring + coupling);
}

static sp_decay fit_window(const analysis *a, sp_tabulated field)
{
    const sp_decay none = {SP_UNMEASURED, SP_UNMEASURED, NAN, {0}, NULL};
    if (!a->covers_window || field.count == 0)
        return none;
    /* Light needs 1 / k to cross the slice, and lingers some masses near a hole. */
    const double delay =
        2 / sp_crossing_rate(a->run->k_cmc) + 4 * fmax(a->record->summary.horizon_mass, 0);
    sp_decay decay = sp_decay_fit(field, a->from, a->to, delay);
    /* The series is tuned to the real scalar. Other fields leave more of the way in doubt. */
    if (!is_plain_scalar(a->run) && isfinite(decay.asymptote.error))
        decay.asymptote.error =
            fmax(decay.asymptote.error, fabs(decay.asymptote.value - decay.final_index) / 2);
    const bool too_slow = is_plain_scalar(a->run) && !sp_params_has_own_data(a->run) &&
                          decay.exponent.value - decay.exponent.error > slowest_true_exponent;
    if (a->sunk_at < a->to || too_slow) {
        decay = none;
        decay.refusal =
            a->sunk_at < a->to
                ? "the signal has sunk to round-off"
                : "what remains is the grid's error, which decays more slowly than any tail";
    }
    return decay;
}

static sp_status report_observer(const analysis *a, const char *observer, sp_tabulated field,
                                 sp_note note, double *exponent, sp_error *error)
{
    const sp_decay decay = fit_window(a, field);
    sp_curves curves = sp_curves_open(a->findings, "tail/%d/%s", a->run->points, observer);
    if (field.count > 1) {
        add_field_curve(field, &curves);
        add_index_curve(field, a->from, &curves);
    }
    if (decay.refusal)
        sp_note_add(&note, "no exponent: %s", decay.refusal);
    else if (a->covers_window && isnan(decay.asymptote.value))
        sp_note_add(&note,
                    "the window is too short, or the local index too unsteady, to extrapolate");
    *exponent = decay.exponent.value;
    if (field.count > 0 && isfinite(*exponent))
        add_fit_curve(a, field, &decay.line, &curves);
    a->findings->failed |= a->finished && isnan(*exponent);
    add_row(a, observer, &decay, note);
    return sp_curves_close(&curves, error);
}

/* -2 times the integral of the Bondi mass times the signal (Bizon, Chmaj and Rostworowski,
 * arXiv:0812.4333, for small data). The remainder is that of a signal in 1 / u^2. */
static double predicted_amplitude(const sp_record *record)
{
    const sp_frame *series = &record->frames[SP_FRAME_SERIES];
    const size_t last = series->rows - 1;
    const double remainder = sp_frame_column(series, SP_SERIES_bondi_mass)[last] *
                             sp_frame_column(series, SP_SERIES_signal)[last] *
                             sp_frame_column(series, SP_SERIES_bondi_time)[last];
    return -2 * (sp_frame_column(series, SP_SERIES_mass_moment)[last] + remainder);
}

/* A fit cannot see an error that scales the whole tail. The prediction and the mass balance can. */
static void report_amplitude(const analysis *a, sp_tabulated signal)
{
    const sp_summary *summary = &a->record->summary;
    const double predicted = predicted_amplitude(a->record);
    const double mass =
        summary->outcome == SP_BLACK_HOLE ? summary->final_mass : summary->initial_mass;
    sp_measured amplitude = sp_decay_amplitude(signal, a->from, a->to);
    amplitude.error =
        fmax(amplitude.error, 1.5 * fabs(amplitude.value - predicted)) +
        fabs(amplitude.value) * fmax(shared_amplitude_error, 3 * summary->mass_error / mass);
    if (a->sunk_at >= a->to)
        sp_report_measured(&a->findings->tails, "tail_amplitude", amplitude);
    sp_table_set_number(&a->findings->tails, "predicted_amplitude", predicted);
}

static sp_status report_scri(const analysis *a, double numbers[SP_TAIL_NUMBERS], sp_error *error)
{
    const sp_tabulated signal = a->signal;
    const double mass = a->covers_window ? a->record->summary.horizon_mass : NAN;
    const sp_ringing ringing = fit_ringing(a, mass);
    const bool rings = isfinite(ringing.frequency.value);
    const sp_note no_ringing = {"no ringing could be told from the tail"};
    SP_TRY(report_observer(a, "scri", signal, mass > 0 && !rings ? no_ringing : (sp_note){0},
                           &numbers[SP_TAIL_EXPONENT], error));
    if (a->covers_window && signal.count > 0 && is_plain_scalar(a->run))
        report_amplitude(a, signal);
    numbers[SP_TAIL_FREQUENCY] = ringing.frequency.value;
    numbers[SP_TAIL_DAMPING] = ringing.damping.value;
    if (!rings)
        return SP_OK;
    sp_report_measured(&a->findings->tails, "ringing_frequency", ringing.frequency);
    sp_report_measured(&a->findings->tails, "ringing_damping", ringing.damping);
    if (ringing.window.count == 0)
        return SP_OK;
    sp_curves curves = sp_curves_open(a->findings, "tail/%d/ringing", a->run->points);
    sp_curves_add(&curves, "time", ringing.window.x, ringing.window.count);
    sp_curves_add(&curves, "field", ringing.window.y, ringing.window.count);
    sp_curves_add(&curves, "fit", ringing.fit, ringing.window.count);
    sp_curves_add(&curves, "tail", ringing.tail, ringing.window.count);
    return sp_curves_close(&curves, error);
}

/* The observers take turns in their frame. Each is timed by the Bondi time of its slice. */
static sp_status report_radius(const analysis *a, int observer, sp_error *error)
{
    const sp_frame *frame = &a->record->frames[SP_FRAME_OBSERVERS];
    const size_t stride = (size_t)a->run->observers.count, count = frame->rows / stride;
    double *times = calloc(2 * count + 1, sizeof *times);
    if (!times)
        return sp_out_of_memory(error);
    double *values = times + count;
    for (size_t i = 0; i < count; i++) {
        const size_t row = i * stride + (size_t)observer;
        times[i] = bondi_time_at(a->record, sp_frame_column(frame, SP_OBSERVER_t)[row]);
        const double *phi = sp_frame_column(frame, SP_OBSERVER_phi);
        values[i] =
            decaying_part(a->run, phi[row], sp_frame_column(frame, SP_OBSERVER_phi_imag)[row],
                          phi[(count - 1) * stride + (size_t)observer]);
    }
    char name[SP_NUMBER_TEXT_SIZE];
    sp_number_to_text(a->run->observers.values[observer], name);
    double exponent;
    const sp_status status = report_observer(a, name, (sp_tabulated){count, times, values},
                                             (sp_note){0}, &exponent, error);
    free(times);
    return status;
}

static double time_of_sinking(sp_tabulated signal)
{
    double peak = 0;
    for (size_t i = 0; i < signal.count; i++)
        peak = fmax(peak, fabs(signal.y[i]));
    size_t first = signal.count;
    while (first > 0 && fabs(signal.y[first - 1]) < round_off_share * peak)
        first--;
    return first < signal.count ? signal.x[first] : INFINITY;
}

static void set_window(analysis *a, const sp_study *study)
{
    const sp_summary *summary = &a->record->summary;
    /* At time t the tail comes from a layer 1 - r = 6 / (|K| t). */
    a->scri_cells = 6 / (-a->run->k_cmc * study->tail.to) / summary->scri_spacing;
    const bool long_enough = summary->t_end > study->tail.to - a->run->output_interval;
    a->covers_window = summary->outcome != SP_FAILED && long_enough;
    const double end = fmin(study->tail.to, summary->t_end);
    a->from = bondi_time_at(a->record, fmin(study->tail.from, end));
    a->to = bondi_time_at(a->record, end);
    a->sunk_at = time_of_sinking(a->signal);
    if (!a->covers_window)
        sp_note_add(&a->note, "no exponent: the run %s at t = %g (%s)",
                    summary->outcome == SP_FAILED ? "failed" : "ended", summary->t_end,
                    summary->reason);
    else if (a->sunk_at < a->to)
        sp_note_add(&a->note, "end the window well before Bondi time %.3g", a->sunk_at);
    else if (a->scri_cells < fewest_scri_cells)
        sp_note_add(&a->note,
                    "the layer at scri is under-resolved after t = %.3g, with %.2g cells at the "
                    "window's end: raise points or scri_clustering",
                    study->tail.to * a->scri_cells / fewest_scri_cells, a->scri_cells);
}

sp_status sp_tail_analyse(const sp_study *study, const sp_params *run, size_t plan_index,
                          const sp_record *record, double numbers[SP_TAIL_NUMBERS],
                          sp_findings *findings, sp_error *error)
{
    const sp_record empty = {0};
    const bool finished = record != NULL;
    if (!finished)
        record = &empty;
    analysis a = {run, finished, record, plan_index, NAN,      NAN,
                  NAN, {""},     false,  {0},        INFINITY, findings};
    const sp_tabulated real = series_of(record, SP_SERIES_signal);
    double *decaying = calloc(real.count + 1, sizeof *decaying);
    if (!decaying)
        return sp_out_of_memory(error);
    for (size_t i = 0; i < real.count; i++)
        decaying[i] = decaying_part(run, real.y[i], series_of(record, SP_SERIES_signal_imag).y[i],
                                    real.y[real.count - 1]);
    a.signal = (sp_tabulated){real.count, real.x, decaying};
    if (finished)
        set_window(&a, study);
    else
        sp_note_add(&a.note, "the run has not finished");
    sp_status status = report_scri(&a, numbers, error);
    for (int observer = 0; status == SP_OK && observer < run->observers.count; observer++)
        status = report_radius(&a, observer, error);
    free(decaying);
    return status;
}
