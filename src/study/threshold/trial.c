/* One value of a threshold search: its runs, and what they prove. */
#include "study/threshold/search.h"

#include <string.h>

#include "study/threshold/criterion.h"

enum { MAX_EXTENSIONS = 3, FEWEST_CELLS = 4 };

double sp_trial_value(const sp_search *search, double position)
{
    const double low = search->range[0], high = search->range[1];
    return position == 1 ? high : low + position * (high - low);
}

sp_trial sp_trial_at(const sp_search *search, double position)
{
    return (sp_trial){.position = position,
                      .value = sp_trial_value(search, position),
                      .max_ricci = NAN,
                      .horizon_mass = NAN,
                      .settled_mass = NAN,
                      .charge_ratio = NAN,
                      .lifetime = NAN};
}

double sp_trial_goal(const sp_search *search, double low, double high)
{
    const double from = sp_trial_value(search, low), to = sp_trial_value(search, high);
    const double span = sp_trial_value(search, 1) - sp_trial_value(search, 0);
    const double size = (from > 0) == (to > 0) ? fmin(fabs(from), fabs(to)) : 0;
    const double margin = 0.97; /* for the rounding of positions to values */
    return margin * search->study->threshold.tolerance * size / span;
}

sp_status sp_trial_params(const sp_search *search, const sp_trial *trial, sp_params *run,
                          sp_error *error)
{
    *run = search->base;
    SP_TRY(sp_params_set_number(run, search->study->threshold.parameter, trial->value, error));
    if (trial->settles)
        SP_PARAMS_GIVE(run, stop_at, SP_STOP_SETTLED);
    SP_TRY(sp_params_resolve(run, error));
    if (trial->extensions == 0)
        return SP_OK;
    /* No default may follow t_final, or the longer run would not continue the shorter. */
    run->given[SP_KEY_output_spacing] = run->given[SP_KEY_output_interval] =
        run->given[SP_KEY_snapshot_interval] = true;
    SP_TRY(
        sp_params_set_number(run, SP_KEY_t_final, ldexp(run->t_final, trial->extensions), error));
    return sp_params_resolve(run, error);
}

sp_status sp_trial_read(const sp_search *search, const sp_trial *trial, const sp_results *results,
                        sp_record *record, sp_error *error)
{
    sp_params run;
    SP_TRY(sp_trial_params(search, trial, &run, error));
    return results->record(results->context, &run, record, error);
}

/* Outgoing waves may fade on the coarse outer grid at no cost to the outcome. A run that has lost
 * much more than they carry says `dispersed` only if its pulse is too weak to collapse. */
static bool is_under_resolved(const sp_summary *summary)
{
    const bool lost_mass = summary->mass_error > SP_MOST_MASS_LOST * summary->initial_mass;
    return summary->resolution < FEWEST_CELLS || (lost_mass && summary->outcome != SP_DISPERSED);
}

const char *sp_verdict_verb(const sp_search *search, sp_verdict verdict)
{
    if (sp_study_has_criterion(search->study))
        return verdict == SP_COLLAPSES ? "meets the criterion" : "misses the criterion";
    return verdict == SP_COLLAPSES ? "collapses" : "disperses";
}

static sp_verdict judge_by(const char *criterion, const sp_params *run, const sp_summary *summary)
{
    bool holds = false;
    if (summary->outcome == SP_FAILED ||
        sp_criterion_test(criterion, run, summary, &holds, &(sp_error){0}) != SP_OK)
        return SP_INCONCLUSIVE;
    return holds ? SP_COLLAPSES : SP_DISPERSES;
}

sp_verdict sp_trial_verdict(const sp_search *search, const sp_params *run,
                            const sp_summary *summary)
{
    if (!summary)
        return SP_PENDING;
    if (is_under_resolved(summary))
        return SP_INCONCLUSIVE;
    if (sp_study_has_criterion(search->study))
        return judge_by(search->study->threshold.criterion, run, summary);
    if (summary->outcome == SP_DISPERSED || summary->outcome == SP_BOUND)
        return SP_DISPERSES;
    return summary->outcome == SP_BLACK_HOLE ? SP_COLLAPSES : SP_INCONCLUSIVE;
}

static bool needs_more_time(const sp_summary *summary)
{
    return summary && summary->outcome == SP_UNDECIDED && !is_under_resolved(summary);
}

static bool has_lost_hole(const sp_summary *summary)
{
    return summary->outcome == SP_FAILED && isfinite(summary->lifetime);
}

static sp_obstacle describe_obstacle(const char *key, double value, const sp_summary *summary)
{
    sp_obstacle obstacle = {.finer_may_help = !needs_more_time(summary)};
    if (summary->outcome == SP_FAILED)
        sp_note_add(&obstacle.text, "%s %.15g failed (%s)", key, value, summary->reason);
    else if (obstacle.finer_may_help)
        sp_note_add(
            &obstacle.text,
            "%s %.15g is under-resolved (%.2g cells at the centre, mass balance off by %.2g%%)",
            key, value, summary->resolution, 100 * summary->mass_error / summary->initial_mass);
    else
        sp_note_add(&obstacle.text, "%s %.15g is still undecided at t = %g: raise t_final", key,
                    value, summary->t_end);
    return obstacle;
}

sp_trial sp_trial_run(sp_search *search, sp_draft *draft, sp_trial trial, const char *role,
                      sp_obstacle *obstacle)
{
    const char *key = sp_params_key_name(&search->base, search->study->threshold.parameter);
    for (;;) {
        sp_params run;
        sp_error error;
        if (sp_trial_params(search, &trial, &run, &error) != SP_OK) {
            *obstacle = (sp_obstacle){0};
            sp_note_add(&obstacle->text, "%s %.15g cannot run (%s)", key, trial.value,
                        error.message);
            trial.verdict = SP_INCONCLUSIVE;
            break;
        }
        const sp_summary *summary = sp_draft_need(draft, &run, role);
        search->runs += summary && strcmp(role, "trial") == 0;
        if (needs_more_time(summary) && !sp_study_has_criterion(search->study) &&
            trial.extensions < MAX_EXTENSIONS) {
            trial.extensions++;
            continue;
        }
        /* A hole that was lost before it had settled still has its first horizon to show. */
        if (trial.settles && summary && has_lost_hole(summary)) {
            trial.settles = false;
            continue;
        }
        trial.verdict = sp_trial_verdict(search, &run, summary);
        if (summary) {
            trial.max_ricci = summary->max_ricci;
            trial.horizon_mass = summary->horizon_mass;
            trial.settled_mass = summary->settled_mass;
            trial.charge_ratio = summary->horizon_charge / pow(summary->settled_mass, 2);
            trial.lifetime = summary->lifetime;
        }
        if (summary && trial.verdict == SP_INCONCLUSIVE)
            *obstacle = describe_obstacle(key, trial.value, summary);
        break;
    }
    search->trials[search->count++] = trial;
    return trial;
}
