#include "study/tail/tail.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "params/extremal.h"
#include "study/ringdown/spectrum.h"
#include "study/tail/decay.h"

enum { INDEX_TIMES = 300, FIT_TIMES = 50, MOST_CURVE_ROWS = 4000, EVERY_ROW_UNTIL = 600 };

/* With fewer cells across the layer at scri the signal is off by more than 0.4%. */
static const double fewest_scri_cells = 7;

/* Round-off in the burst leaves a false constant at scri, of up to this share of the peak. */
static const double round_off_share = 3e-13;
/* Data that vanish near scri have no tail slower than 1 / u^2, but a grid's errors do. */
static const double slowest_true_exponent = -1.5;
/* One run cannot show its grid's error. On the default grid these bound it: the share by which it
 * scales the whole tail, and the shift of M omega. */
static const double grid_amplitude_error = 3e-4, grid_omega_error = 3e-6;
/* Either may also be off by this many times the share of the mass that has gone amiss. */
static const double mass_error_weight = 3;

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
    bool on_horizon;
} analysis;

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

/* The real spherical scalar field, whose amplitude has a formula. An extremal horizon adds a tail
 * of its own. */
static bool is_plain_scalar(const sp_params *run)
{
    return sp_model_from(run).matter == SP_MATTER_scalar && !sp_params_has_potential(run) &&
           !sp_is_extremal_run(run);
}

/* A charged field's phase turns for ever, so its modulus is what decays. */
static double decaying_part(const sp_params *run, double real, double imaginary, double last_real)
{
    const sp_model model = sp_model_from(run);
    return sp_matter_of(&model)->charged ? hypot(real, imaginary)
                                         : real - sp_final_vacuum(run, last_real);
}

static sp_tabulated series_of(const sp_record *record, int column)
{
    return sp_tabulated_from(record, SP_FRAME_SERIES, SP_SERIES_bondi_time, column);
}

static sp_decay fit_window(const analysis *a, sp_tabulated field)
{
    const sp_decay none = {SP_UNMEASURED, SP_UNMEASURED, NAN, {0}, NULL};
    if (!a->covers_window || field.count == 0)
        return none;
    /* Light needs 1 / k to cross the slice, and lingers some masses near a hole. The tail reaches
     * the horizon only on the way back. */
    const double delay = (a->on_horizon ? 2 : 1) * (2 / sp_crossing_rate(a->run->k_cmc) +
                                                    4 * fmax(a->record->summary.horizon_mass, 0));
    sp_decay decay = sp_decay_fit(field, a->from, a->to, delay);
    /* The series is tuned to the real scalar. Other fields leave more of the way in doubt. */
    if (!is_plain_scalar(a->run) && isfinite(decay.asymptote.error)) {
        const double more =
            fmax(0, fabs(decay.asymptote.value - decay.final_index) / 2 - decay.asymptote.error);
        decay.asymptote.error += more;
        decay.exponent.error += more;
    }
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
    a->findings->failed |= a->finished && !a->on_horizon && isnan(*exponent);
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

static double error_from_mass(const sp_summary *summary)
{
    const double mass =
        summary->outcome == SP_BLACK_HOLE ? summary->final_mass : summary->initial_mass;
    return fmax(0, mass_error_weight * summary->mass_error / mass);
}

/* The prediction has no part in the error, so that it remains a check. */
static void report_amplitude(const analysis *a, sp_tabulated signal)
{
    sp_measured amplitude = sp_decay_amplitude(signal, a->from, a->to);
    amplitude.error +=
        fabs(amplitude.value) * fmax(grid_amplitude_error, error_from_mass(&a->record->summary));
    if (a->sunk_at >= a->to)
        sp_report_measured(&a->findings->tails, "tail_amplitude", amplitude);
    sp_table_set_number(&a->findings->tails, "predicted_amplitude", predicted_amplitude(a->record));
}

/* Of the steadiest mode. */
static sp_status report_ringing(const analysis *a, const sp_signal *signal, sp_spectrum *spectrum,
                                double numbers[SP_TAIL_NUMBERS], sp_error *error)
{
    const sp_mode *mode = &spectrum->modes[0];
    const double doubt = mode->omega_error + grid_omega_error +
                         cabs(mode->omega) * error_from_mass(&a->record->summary);
    numbers[SP_TAIL_FREQUENCY] = fabs(creal(mode->omega));
    numbers[SP_TAIL_DAMPING] = -cimag(mode->omega);
    sp_table *table = &a->findings->tails;
    sp_report_measured(table, "ringing_frequency",
                       (sp_measured){numbers[SP_TAIL_FREQUENCY], doubt});
    sp_report_measured(table, "ringing_damping", (sp_measured){numbers[SP_TAIL_DAMPING], doubt});
    spectrum->count = 1;
    sp_curves curves = sp_curves_open(a->findings, "tail/%d/ringing", a->run->points);
    sp_spectrum_draw(signal, spectrum, &curves);
    return sp_curves_close(&curves, error);
}

static sp_status report_scri(const analysis *a, double numbers[SP_TAIL_NUMBERS], sp_error *error)
{
    const sp_signal signal = a->covers_window ? sp_signal_of(a->record, 0, 0) : (sp_signal){0};
    sp_spectrum spectrum;
    SP_TRY(sp_spectrum_find(&signal, &spectrum, error));
    const sp_note no_ringing = {"no ringing could be told from the tail"};
    SP_TRY(report_observer(a, "scri", a->signal,
                           signal.mass > 0 && spectrum.count == 0 ? no_ringing : (sp_note){0},
                           &numbers[SP_TAIL_EXPONENT], error));
    if (a->covers_window && a->signal.count > 0 && is_plain_scalar(a->run))
        report_amplitude(a, a->signal);
    numbers[SP_TAIL_FREQUENCY] = numbers[SP_TAIL_DAMPING] = NAN;
    return spectrum.count > 0 ? report_ringing(a, &signal, &spectrum, numbers, error) : SP_OK;
}

/* The observers take turns in their frame. Each is timed by the Bondi time of its slice. One at an
 * areal radius drifts through the rescaling, so its physical field is taken. */
static sp_status report_radius(const analysis *a, size_t observer, sp_error *error)
{
    const sp_frame *frame = &a->record->frames[SP_FRAME_OBSERVERS];
    const size_t stride = sp_observer_count(a->run), count = frame->rows / stride;
    const size_t compactified = (size_t)a->run->observers.count;
    const bool areal = observer >= compactified;
    const double *phi = sp_frame_column(frame, areal ? SP_OBSERVER_physical_phi : SP_OBSERVER_phi);
    const double *imaginary =
        sp_frame_column(frame, areal ? SP_OBSERVER_physical_phi_imag : SP_OBSERVER_phi_imag);
    double *times = calloc(2 * count + 1, sizeof *times);
    if (!times)
        return sp_out_of_memory(error);
    double *values = times + count;
    for (size_t i = 0; i < count; i++) {
        const size_t row = i * stride + observer;
        times[i] = sp_bondi_time_at(a->record, sp_frame_column(frame, SP_OBSERVER_t)[row]);
        values[i] =
            decaying_part(a->run, phi[row], imaginary[row], phi[(count - 1) * stride + observer]);
    }
    char number[SP_NUMBER_TEXT_SIZE], name[sizeof "R=" + SP_NUMBER_TEXT_SIZE];
    sp_number_to_text(areal ? a->run->observer_radii.values[observer - compactified]
                            : a->run->observers.values[observer],
                      number);
    snprintf(name, sizeof name, "%s%s", areal ? "R=" : "", number);
    double exponent;
    const sp_status status = report_observer(a, name, (sp_tabulated){count, times, values},
                                             (sp_note){0}, &exponent, error);
    free(times);
    return status;
}

/* Against advanced time. Nobody has asked for this row, so it does not fail the study. */
static sp_status report_horizon(analysis a, const sp_study *study, sp_error *error)
{
    const sp_tabulated clock =
        sp_tabulated_from(a.record, SP_FRAME_SERIES, SP_SERIES_t, SP_SERIES_advanced_time);
    const double *phi = series_of(a.record, SP_SERIES_horizon_phi).y;
    const double *imaginary = series_of(a.record, SP_SERIES_horizon_phi_imag).y;
    size_t first = clock.count;
    while (first > 0 && clock.y[first - 1] > 0)
        first--;
    const size_t count = clock.count - first;
    if (count < 2)
        return SP_OK;
    double *values = calloc(count, sizeof *values);
    if (!values)
        return sp_out_of_memory(error);
    for (size_t i = 0; i < count; i++)
        values[i] =
            decaying_part(a.run, phi[first + i], imaginary[first + i], phi[clock.count - 1]);
    const sp_tabulated since = {count, clock.x + first, clock.y + first};
    const double end = fmin(study->tail.to, since.x[count - 1]);
    a.from = sp_tabulated_at(since, fmax(since.x[0], fmin(study->tail.from, end)), 2);
    a.to = sp_tabulated_at(since, fmax(since.x[0], end), 2);
    a.sunk_at = a.sunk_at < sp_bondi_time_at(a.record, end) ? 0 : INFINITY;
    a.on_horizon = true;
    double exponent;
    const sp_status status = report_observer(&a, "horizon", (sp_tabulated){count, since.y, values},
                                             (sp_note){0}, &exponent, error);
    free(values);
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
    a->from = sp_bondi_time_at(a->record, fmin(study->tail.from, end));
    a->to = sp_bondi_time_at(a->record, end);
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
    analysis a = {run,  finished, record, plan_index, NAN,      NAN,  NAN,
                  {""}, false,    {0},    INFINITY,   findings, false};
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
    for (size_t observer = 0; status == SP_OK && observer < sp_observer_count(run); observer++)
        status = report_radius(&a, observer, error);
    if (status == SP_OK)
        status = report_horizon(a, study, error);
    free(decaying);
    return status;
}
