#include "study/study.h"

#include <math.h>
#include <stdlib.h>

#include "evolve/forecast.h"

static int resolution_count(const sp_study *study)
{
    return study->convergence.count ? study->convergence.count : 1;
}

static sp_status resolve_run(const sp_study *study, const sp_params *point, int resolution,
                             sp_params *run, sp_error *error)
{
    *run = *point;
    if (study->convergence.count)
        SP_PARAMS_GIVE(run, points, study->convergence.points[resolution]);
    return sp_params_resolve(run, error);
}

sp_status sp_study_plan(const sp_study *study, const sp_params *point, const sp_results *results,
                        int speculation, sp_plan *plan, sp_error *error)
{
    (void)speculation;
    const size_t count = (size_t)resolution_count(study);
    *plan = (sp_plan){count, count, calloc(count, sizeof *plan->runs), true};
    if (!plan->runs)
        return sp_out_of_memory(error);
    for (size_t i = 0; i < count; i++) {
        plan->runs[i].role = "run";
        SP_TRY(resolve_run(study, point, (int)i, &plan->runs[i].params, error));
        if (!results || !results->summary(results->context, &plan->runs[i].params))
            plan->complete = false;
    }
    return SP_OK;
}

void sp_plan_free(sp_plan *plan)
{
    free(plan->runs);
    *plan = (sp_plan){0};
}

sp_status sp_study_estimate(const sp_study *study, const sp_params *point, sp_study_cost *cost,
                            sp_error *error)
{
    *cost = (sp_study_cost){0};
    for (int i = 0; i < resolution_count(study); i++) {
        sp_params run;
        SP_TRY(resolve_run(study, point, i, &run, error));
        const sp_cost one = sp_forecast_cost(&run);
        cost->runs += 1;
        cost->core_seconds += one.core_seconds;
        cost->output_bytes += one.output_bytes;
        cost->memory_bytes = fmax(cost->memory_bytes, one.memory_bytes);
    }
    return SP_OK;
}

sp_status sp_study_analyse(const sp_study *study, const sp_params *point, const sp_results *results,
                           sp_findings *findings, sp_error *error)
{
    (void)study, (void)point, (void)results, (void)error;
    *findings = (sp_findings){0};
    return SP_OK;
}

void sp_findings_free(sp_findings *findings)
{
    sp_table_free(&findings->thresholds);
    sp_table_free(&findings->convergence);
    sp_table_free(&findings->tails);
    sp_arrays_free(&findings->curves);
    *findings = (sp_findings){0};
}
