#include "study/study.h"

#include <stdlib.h>
#include <string.h>

#include "control/events.h"
#include "simulation/forecast.h"
#include "study/convergence/convergence.h"
#include "study/convergence/ladder.h"
#include "study/ringdown/ringdown.h"
#include "study/tail/tail.h"
#include "study/threshold/followed.h"
#include "study/threshold/threshold.h"

/* A narrower bracket would be a few units of the last digit of a double. */
static const double least_tolerance = 1e-15;

static sp_status check_threshold(const sp_study *study, sp_error *error)
{
    const sp_key_info *key = sp_key_describe(study->threshold.parameter);
    const double *bracket = study->threshold.bracket, tolerance = study->threshold.tolerance;
    if (key->type != SP_TYPE_REAL)
        return sp_refuse(error, "threshold.parameter",
                         "a threshold needs a real parameter, such as amplitude; %s is not a real "
                         "number",
                         key->name);
    for (int end = 0; end < 2 && sp_study_has_bracket(study); end++) {
        if (sp_params_set_number(&(sp_params){0}, study->threshold.parameter, bracket[end],
                                 error)) {
            sp_error_blame(error, "threshold.bracket");
            return error->status;
        }
    }
    if (bracket[0] == bracket[1])
        return sp_refuse(error, "threshold.bracket",
                         "the ends of the bracket are equal, and must differ; give one value that "
                         "disperses and one that collapses");
    if (!(tolerance >= least_tolerance && tolerance < 1))
        return sp_refuse(error, "threshold.tolerance",
                         "tolerance is %g; it is relative, so write a value from %g to below 1",
                         tolerance, least_tolerance);
    if (study->threshold.scaling_runs < 0 || study->threshold.scaling_runs > SP_MAX_SCALING_RUNS)
        return sp_refuse(error, "threshold.scaling_runs",
                         "scaling_runs %d is out of range: write 0 to %d",
                         study->threshold.scaling_runs, SP_MAX_SCALING_RUNS);
    return SP_OK;
}

static sp_status check_resolutions(const int *points, int count, sp_error *error)
{
    if (count < SP_FEWEST_RESOLUTIONS || count > SP_MAX_RESOLUTIONS)
        return sp_refuse(error, "convergence.points",
                         "convergence needs from %d to %d resolutions, as in [400, 600, 900]; "
                         "this lists %d",
                         SP_FEWEST_RESOLUTIONS, SP_MAX_RESOLUTIONS, count);
    for (int i = 1; i < count; i++)
        if (points[i] <= points[i - 1])
            return sp_refuse(error, "convergence.points",
                             "points lists %d %s; the resolutions must differ and ascend",
                             points[i], points[i] == points[i - 1] ? "twice" : "too late");
    return SP_OK;
}

sp_status sp_study_check(const sp_study *study, sp_error *error)
{
    if (study->threshold.present)
        SP_TRY(check_threshold(study, error));
    if (study->convergence.count != 0)
        SP_TRY(check_resolutions(study->convergence.points, study->convergence.count, error));
    if (study->tail.present && !(study->tail.from > 0 && study->tail.to > study->tail.from))
        return sp_refuse(error, "tail.from",
                         "a tail needs 0 < from < to, as in {from: 300, to: 1000}");
    return sp_ringdown_check(study, error);
}

/* A search stands in for the point's own run, unless that one's signal is to be fitted. */
static bool has_own_runs(const sp_study *study)
{
    return !study->threshold.present || sp_study_fits_signal(study);
}

static sp_status reach_tail_window(const sp_study *study, sp_params *run, sp_error *error)
{
    if (!run->given[SP_KEY_t_final])
        return sp_params_set_number(run, SP_KEY_t_final, fmax(study->tail.to, study->ringdown.to),
                                    error);
    if (run->t_final < study->tail.to)
        return sp_refuse(
            error, "t_final",
            "tail: the window ends at %g, after t_final %g: raise t_final or leave it out",
            study->tail.to, run->t_final);
    return SP_OK;
}

static sp_status own_run(const sp_study *study, const sp_params *point, int resolution,
                         sp_params *run, sp_error *error)
{
    *run = sp_study_point_at(study, point, resolution,
                             sp_study_fits_signal(study) ? SP_TUNING_TAIL : SP_TUNING_GENERAL);
    if (study->tail.present)
        SP_TRY(reach_tail_window(study, run, error));
    if (study->ringdown.modes)
        SP_TRY(sp_ringdown_prepare(study, run, error));
    SP_TRY(sp_params_resolve(run, error));
    return study->convergence.count ? sp_convergence_prepare(study, run, error) : SP_OK;
}

/* A study, replayed as far as the finished runs allow. Its own runs come first in the plan. */
typedef struct {
    sp_study study; /* with the resolutions that it has chosen */
    sp_draft draft;
    sp_search *searches; /* one for each resolution, or NULL */
} replayed;

static sp_status list_runs(const sp_params *point, replayed *r, sp_error *error)
{
    const sp_study *study = &r->study;
    const int resolutions = sp_study_resolutions(study);
    r->draft.plan.count = 0;
    for (int i = 0; has_own_runs(study) && i < resolutions; i++) {
        sp_params run;
        SP_TRY(own_run(study, point, i, &run, error));
        sp_draft_need(&r->draft, &run, "run");
    }
    const size_t own_runs = r->draft.plan.count;
    for (size_t i = 0; study->ringdown.modes && i < own_runs; i++)
        SP_TRY(sp_ringdown_need_check(r->draft.plan.runs[i].params, &r->draft, error));
    if (study->threshold.present) {
        free(r->searches);
        r->searches = malloc((size_t)resolutions * sizeof *r->searches);
        if (!r->searches)
            return sp_out_of_memory(error);
        for (int i = 0; i < resolutions; i++)
            if (sp_search_replay(study, point, i, &r->draft, &r->searches[i], error) != SP_OK)
                return sp_error_prefix(error, "threshold");
        SP_TRY(sp_followed_check(r->searches, error));
        for (int i = 0; i < resolutions; i++)
            sp_followed_need(&r->searches[i], &r->draft);
    }
    return r->draft.out_of_memory ? sp_out_of_memory(error) : SP_OK;
}

static sp_status estimate_own_runs(const replayed *r, sp_estimates *estimates, sp_error *error)
{
    const sp_results *results = r->draft.results;
    sp_record finest[SP_FEWEST_RESOLUTIONS] = {0};
    int first = SP_FEWEST_RESOLUTIONS;
    sp_status status = SP_OK;
    for (int i = r->study.convergence.count - 1; i >= 0 && first > 0 && status == SP_OK; i--) {
        const sp_params *run = &r->draft.plan.runs[i].params;
        const sp_summary *summary = sp_draft_peek(&r->draft, run);
        if (!summary || summary->outcome == SP_FAILED)
            continue;
        estimates->run = fmax(estimates->run, i);
        status = results->record(results->context, run, &finest[--first], error);
    }
    if (status == SP_OK)
        status = sp_estimate_runs(finest + first, SP_FEWEST_RESOLUTIONS - first, estimates, error);
    for (int i = 0; i < SP_FEWEST_RESOLUTIONS; i++)
        sp_record_free(&finest[i]);
    return status;
}

static sp_status estimate(const replayed *r, sp_estimates *estimates, sp_error *error)
{
    *estimates = sp_estimates_none();
    if (has_own_runs(&r->study))
        SP_TRY(estimate_own_runs(r, estimates, error));
    if (r->searches) {
        double values[SP_MAX_RESOLUTIONS];
        const sp_sequence thresholds = sp_threshold_sequence(r->searches, values);
        sp_estimate_threshold(&thresholds, estimates);
    }
    return SP_OK;
}

static sp_status replay(const sp_study *study, const sp_params *point, replayed *r, sp_error *error)
{
    SP_TRY(sp_study_check(study, error));
    r->study = *study;
    if (study->convergence.accuracy == 0)
        return list_runs(point, r, error);
    SP_TRY(sp_ladder_begin(&r->study, point, error));
    sp_estimates estimates;
    do {
        SP_TRY(list_runs(point, r, error));
        if (r->draft.waiting)
            return SP_OK;
        SP_TRY(estimate(r, &estimates, error));
    } while (sp_ladder_climb(&r->study, &estimates));
    return SP_OK;
}

/* The searches that can run ahead share the workers; the finest, being slowest, has the first. */
static void speculate(replayed *r, int resolutions, int workers)
{
    int open = 0;
    for (int i = 0; i < resolutions; i++)
        open += isfinite(r->searches[i].pending_at);
    for (int i = resolutions - 1; i >= 0 && open > 0; i--) {
        if (!isfinite(r->searches[i].pending_at))
            continue;
        const int share = workers / open + (workers % open > 0);
        sp_search_speculate(&r->searches[i], share, &r->draft);
        workers -= share;
        open--;
    }
}

sp_status sp_study_plan(const sp_study *study, const sp_params *point, const sp_results *results,
                        int speculation, sp_plan *plan, sp_error *error)
{
    replayed r = {.draft = {.results = results}};
    sp_status status = replay(study, point, &r, error);
    if (status == SP_OK && r.searches)
        speculate(&r, sp_study_resolutions(&r.study), speculation);
    if (status == SP_OK && r.draft.out_of_memory)
        status = sp_out_of_memory(error);
    free(r.searches);
    *plan = r.draft.plan;
    plan->complete = !r.draft.waiting;
    if (status != SP_OK)
        sp_plan_free(plan);
    return status;
}

void sp_plan_free(sp_plan *plan)
{
    free(plan->runs);
    *plan = (sp_plan){0};
}

sp_status sp_study_estimate(const sp_study *study, const sp_params *point, sp_study_cost *cost,
                            sp_error *error)
{
    sp_plan plan;
    SP_TRY(sp_study_plan(study, point, NULL, 0, &plan, error));
    *cost = (sp_study_cost){0};
    for (size_t i = 0; i < plan.count; i++) {
        /* So far a search lists its two ends, and each stands for half of its runs. */
        const bool is_trial = strcmp(plan.runs[i].role, "trial") == 0;
        const double runs = is_trial ? sp_search_expected_runs(study) / 2 : 1;
        const sp_cost one = sp_forecast_cost(&plan.runs[i].params);
        cost->runs += runs;
        cost->core_seconds += runs * one.core_seconds;
        cost->output_bytes += runs * one.output_bytes;
        cost->memory_bytes = fmax(cost->memory_bytes, one.memory_bytes);
    }
    sp_plan_free(&plan);
    return SP_OK;
}

/* The point's own runs, as far as they can be compared. */
typedef struct {
    int count;
    sp_record records[SP_MAX_RESOLUTIONS];
    double tails[SP_MAX_RESOLUTIONS][SP_TAIL_NUMBERS];
    sp_note note;
} healthy_runs;

static sp_status take_run(const sp_study *study, const sp_draft *draft, size_t index,
                          healthy_runs *runs, sp_findings *findings, sp_error *error)
{
    const sp_params *run = &draft->plan.runs[index].params;
    const sp_results *results = draft->results;
    sp_record *record = sp_draft_peek(draft, run) ? &runs->records[runs->count] : NULL;
    if (record)
        SP_TRY(results->record(results->context, run, record, error));
    if (study->tail.present)
        SP_TRY(
            sp_tail_analyse(study, run, index, record, runs->tails[runs->count], findings, error));
    if (study->ringdown.modes)
        SP_TRY(sp_ringdown_analyse(study, draft, index, record, findings, error));
    if (!record) {
        sp_note_add(&runs->note, "the run with %d points has not finished", run->points);
    } else if (record->summary.outcome == SP_FAILED) {
        sp_note_add(&runs->note, "the run with %d points failed", run->points);
        findings->failed |= study->convergence.accuracy == 0;
        sp_record_free(record);
    } else {
        runs->count++;
    }
    return SP_OK;
}

static void compare_tails(const healthy_runs *runs, int number, sp_findings *findings)
{
    static const char *const names[] = {"tail_exponent", "ringing_frequency", "ringing_damping"};
    sp_sequence sequence = {.name = names[number], .length = 1, .note = runs->note};
    for (int i = 0; i < runs->count; i++) {
        if (isnan(runs->tails[i][number]))
            continue;
        sequence.order = runs->records[i].params.order;
        sequence.points[sequence.count] = runs->records[i].params.points;
        sequence.noise[sequence.count] = 1e-12;
        sequence.values[sequence.count++] = &runs->tails[i][number];
    }
    if (sequence.count < runs->count)
        sp_note_add(&sequence.note, "not every resolution has a value");
    sp_judgement judgements[SP_MAX_RESOLUTIONS];
    sp_sequence_judge(&sequence, judgements);
    sp_sequence_report(&sequence, judgements, &findings->convergence);
}

static sp_status analyse_own_runs(const sp_study *study, const sp_draft *draft,
                                  sp_findings *findings, sp_error *error)
{
    healthy_runs runs = {0};
    sp_status status = SP_OK;
    for (size_t i = 0; status == SP_OK && i < (size_t)sp_study_resolutions(study); i++)
        status = take_run(study, draft, i, &runs, findings, error);
    for (int i = 1; i < runs.count; i++)
        if (runs.records[i].summary.outcome != runs.records[i - 1].summary.outcome)
            sp_note_add(&runs.note, "the outcome changes at %d points",
                        runs.records[i].params.points);
    if (status == SP_OK && study->convergence.count)
        status = sp_convergence_analyse(runs.records, runs.count, &runs.note, findings, error);
    if (status == SP_OK && study->convergence.count && study->tail.present)
        for (int number = 0; number < SP_TAIL_NUMBERS; number++)
            compare_tails(&runs, number, findings);
    for (int i = 0; i < SP_MAX_RESOLUTIONS; i++)
        sp_record_free(&runs.records[i]);
    return status;
}

static sp_status report_estimates(const replayed *r, sp_findings *findings, sp_error *error)
{
    sp_estimates estimates;
    SP_TRY(estimate(r, &estimates, error));
    if (r->draft.waiting)
        sp_note_add(&estimates.note, "the study has not finished");
    else if (r->study.convergence.accuracy > 0)
        findings->failed |= !sp_ladder_conclude(&r->study, &estimates);
    else if (!estimates.comparable)
        sp_note_add(&estimates.note, "no three resolutions finish and agree in their outcome");
    sp_estimates_report(&estimates, &findings->estimates);
    return SP_OK;
}

static sp_status list_events(const sp_draft *draft, sp_table *events, sp_error *error)
{
    for (size_t i = 0; i < draft->plan.count; i++) {
        const sp_params *run = &draft->plan.runs[i].params;
        const sp_summary *summary = sp_draft_peek(draft, run);
        if (!summary || !(summary->changes > 0))
            continue;
        sp_record record;
        SP_TRY(draft->results->record(draft->results->context, run, &record, error));
        sp_events_list(&record, i, events);
        sp_record_free(&record);
    }
    return SP_OK;
}

sp_status sp_study_analyse(const sp_study *study, const sp_params *point, const sp_results *results,
                           sp_findings *findings, sp_error *error)
{
    *findings = (sp_findings){0};
    replayed r = {.draft = {.results = results}};
    sp_status status = replay(study, point, &r, error);
    study = &r.study;
    if (status == SP_OK && has_own_runs(study) &&
        (study->convergence.count || sp_study_fits_signal(study)))
        status = analyse_own_runs(study, &r.draft, findings, error);
    if (status == SP_OK && r.searches)
        status = sp_threshold_analyse(r.searches, results, findings, error);
    if (status == SP_OK && study->convergence.count)
        status = report_estimates(&r, findings, error);
    if (status == SP_OK)
        status = list_events(&r.draft, &findings->events, error);
#define X(name, kind) status = findings->name.out_of_memory ? sp_out_of_memory(error) : status;
    SP_FINDINGS_TABLES(X)
#undef X
    free(r.searches);
    sp_plan_free(&r.draft.plan);
    if (status != SP_OK)
        sp_findings_free(findings);
    return status;
}

void sp_findings_free(sp_findings *findings)
{
#define X(name, kind) sp_table_free(&findings->name);
    SP_FINDINGS_TABLES(X)
#undef X
    sp_arrays_free(&findings->curves);
    *findings = (sp_findings){0};
}
