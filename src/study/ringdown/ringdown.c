/* A grid has its own modes, slightly off the true ones, and no fit can see that. So every run has a
 * coarser twin, and a mode counts only if the twin has it too. */
#include "study/ringdown/ringdown.h"

#include <stdlib.h>

#include "study/ringdown/spectrum.h"

/* At order 2 or more, the finer run's error is then below 1.3 times their difference. */
static const double coarser_share = 0.75, grid_safety = 3;
/* With fewer points between a puncture and its horizon, two grids may be wrong alike. */
enum { FEWEST_POINTS_INSIDE = 15 };
/* The twins have the same rows, and so share the error of interpolating between them. These bound
 * it, relative to omega and to the amplitude. */
static const double shared_omega_error = 2e-7, shared_amplitude_error = 1e-5;
/* A run lasts so many masses, by when the tail has hidden any ringing, and so many crossing times,
 * which does as well for the hole of a collapse. */
static const double ringing_masses = 300, ringing_crossings = 100;

sp_status sp_ringdown_check(const sp_study *study, sp_error *error)
{
    const double from = study->ringdown.from, to = study->ringdown.to;
    if (from >= 0 && (to == 0 || to > from))
        return SP_OK;
    return sp_refuse(error, "ringdown.from ringdown.to",
                     "a ringdown needs 0 <= from < to, as in {from: 30, to: 200}");
}

sp_status sp_ringdown_prepare(const sp_study *study, sp_params *run, sp_error *error)
{
    const double from = study->ringdown.from, to = study->ringdown.to;
    if (run->given[SP_KEY_t_final])
        return run->t_final >= to && run->t_final > from
                   ? SP_OK
                   : sp_refuse(error, "t_final",
                               "ringdown: the window reaches %g, and t_final is %g: raise t_final "
                               "or leave it out",
                               fmax(from, to), run->t_final);
    sp_params resolved = *run;
    SP_TRY(sp_params_resolve(&resolved, error));
    const double lasts =
        fmax(ringing_masses * resolved.mass, ringing_crossings / sp_crossing_rate(resolved.k_cmc));
    return sp_params_set_number(run, SP_KEY_t_final, to > 0 ? to : from + lasts, error);
}

static sp_status coarsen(sp_params *run, sp_error *error)
{
    if (sp_params_set_number(run, SP_KEY_points, round(coarser_share * run->points), error) ||
        sp_params_resolve(run, error))
        return sp_error_prefix(error, "ringdown checks its modes on a coarser grid");
    return SP_OK;
}

sp_status sp_ringdown_need_check(sp_params run, sp_draft *draft, sp_error *error)
{
    SP_TRY(coarsen(&run, error));
    sp_draft_need(draft, &run, "check");
    return SP_OK;
}

static int by_damping(const void *left, const void *right)
{
    const double a = cimag(((const sp_mode *)left)->omega),
                 b = cimag(((const sp_mode *)right)->omega);
    return (a < b) - (a > b);
}

/* Those of `own` that the coarser run confirms, with the grid's error added. */
static sp_spectrum confirmed(const sp_spectrum *own, const sp_spectrum *coarser)
{
    sp_spectrum kept = {0};
    for (int i = 0; i < own->count; i++) {
        for (int j = 0; j < coarser->count; j++) {
            sp_mode mode = own->modes[i];
            const sp_mode *twin = &coarser->modes[j];
            mode.omega_error += grid_safety * cabs(mode.omega - twin->omega) +
                                shared_omega_error * cabs(mode.omega);
            mode.coefficient_error += grid_safety * cabs(mode.coefficient - twin->coefficient) +
                                      shared_amplitude_error * cabs(mode.coefficient);
            if (sp_mode_is_measured(mode.omega, mode.omega_error)) {
                kept.modes[kept.count++] = mode;
                break;
            }
        }
    }
    if (kept.count > 0 && kept.modes[0].omega != own->modes[0].omega)
        kept.count = 0; /* the rougher ones would pass only by their wide errors */
    qsort(kept.modes, (size_t)kept.count, sizeof *kept.modes, by_damping);
    return kept;
}

/* `mode` is NULL for the row that says why there is none. */
static void add_row(sp_table *table, size_t index, int points, int number, const sp_mode *mode,
                    double reference, sp_note note)
{
    sp_measured frequency = SP_UNMEASURED, damping = SP_UNMEASURED;
    sp_measured amplitude = SP_UNMEASURED, phase = SP_UNMEASURED;
    if (mode) {
        frequency = (sp_measured){fabs(creal(mode->omega)), mode->omega_error};
        damping = (sp_measured){-cimag(mode->omega), mode->omega_error};
        const double size = cabs(mode->coefficient), doubt = mode->coefficient_error;
        if (doubt < size) {
            amplitude = (sp_measured){size, doubt};
            phase = (sp_measured){carg(mode->coefficient), asin(doubt / size)};
        } else {
            sp_note_add(&note, "no amplitude: its error exceeds it; give a later from");
        }
        if (creal(mode->omega) < 0)
            sp_note_add(&note, "the frequency is negative");
    }
    sp_table_add_row(table);
    sp_table_set_number(table, "run", (double)index);
    sp_table_set_number(table, "points", points);
    sp_table_set_number(table, "mode", mode ? (double)number : NAN);
    sp_report_measured(table, "frequency", frequency);
    sp_report_measured(table, "damping", damping);
    sp_report_measured(table, "amplitude", amplitude);
    sp_report_measured(table, "phase", phase);
    sp_table_set_number(table, "bondi_time", mode ? reference : NAN);
    sp_table_set_text(table, "note", note.text);
}

static bool resolves_puncture(const sp_record *record)
{
    const sp_tabulated horizon = sp_tabulated_from(
        record, SP_FRAME_SERIES, SP_SERIES_excision_radius, SP_SERIES_horizon_radius);
    const sp_tabulated points =
        sp_tabulated_from(record, SP_FRAME_SNAPSHOTS, SP_SNAPSHOT_t, SP_SNAPSHOT_r);
    if (horizon.count == 0 || points.count == 0 || horizon.x[horizon.count - 1] > 0)
        return true;
    const size_t inner =
        sp_tabulated_find(points, points.x[points.count - 1]) + FEWEST_POINTS_INSIDE - 1;
    return inner < points.count && points.y[inner] < horizon.y[horizon.count - 1];
}

static sp_note reason_for_none(const sp_record *record, const sp_record *coarser, int found)
{
    sp_note note = {""};
    if (record->summary.outcome == SP_FAILED)
        sp_note_add(&note, "no mode: the run failed (%s)", record->summary.reason);
    else if (!(record->summary.horizon_mass > 0))
        sp_note_add(&note, "no mode: the run has no horizon");
    else if (found > 0)
        sp_note_add(&note, "no mode: the run with %d points %s; raise points",
                    coarser->params.points,
                    coarser->summary.outcome == SP_FAILED ? "failed" : "is too coarse to check it");
    else
        sp_note_add(&note, "no mode: no ringing could be told from the rest of the signal, which "
                           "should go on for 100 masses after its burst");
    return note;
}

static sp_status report(const sp_study *study, size_t index, int points, const sp_record *record,
                        const sp_record *coarser, sp_findings *findings, sp_error *error)
{
    const sp_signal signal = sp_signal_of(record, study->ringdown.from, study->ringdown.to);
    sp_signal twin = sp_signal_of(coarser, study->ringdown.from, study->ringdown.to);
    twin.reference = signal.reference;
    sp_spectrum own, other;
    SP_TRY(sp_spectrum_find(&signal, &own, error));
    SP_TRY(sp_spectrum_find(&twin, &other, error));
    sp_spectrum kept = confirmed(&own, &other);
    if (kept.count == 0 || !resolves_puncture(coarser)) {
        findings->failed = true;
        add_row(&findings->modes, index, points, 0, NULL, NAN,
                reason_for_none(record, coarser, own.count));
        return SP_OK;
    }
    sp_note note = {""};
    if (kept.count < study->ringdown.modes)
        sp_note_add(&note, "the signal supports only %d of the %d modes", kept.count,
                    study->ringdown.modes);
    else
        kept.count = study->ringdown.modes;
    for (int i = 0; i < kept.count; i++)
        add_row(&findings->modes, index, points, i, &kept.modes[i], signal.reference, note);
    sp_curves curves = sp_curves_open(findings, "ringdown/%d/ringing", points);
    sp_spectrum_draw(&signal, &kept, &curves);
    return sp_curves_close(&curves, error);
}

sp_status sp_ringdown_analyse(const sp_study *study, const sp_draft *draft, size_t index,
                              const sp_record *record, sp_findings *findings, sp_error *error)
{
    sp_params run = draft->plan.runs[index].params;
    const int points = run.points;
    SP_TRY(coarsen(&run, error));
    if (!record || !sp_draft_peek(draft, &run)) {
        add_row(&findings->modes, index, points, 0, NULL, NAN,
                (sp_note){"the run, or its check on a coarser grid, has not finished"});
        return SP_OK;
    }
    sp_record coarser;
    SP_TRY(draft->results->record(draft->results->context, &run, &coarser, error));
    const sp_status status = report(study, index, points, record, &coarser, findings, error);
    sp_record_free(&coarser);
    return status;
}
