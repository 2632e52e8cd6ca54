#include "study/common/draft.h"

#include <stdlib.h>

static void append(sp_draft *draft, const sp_params *run, const char *role, bool speculative)
{
    sp_plan *plan = &draft->plan;
    if (plan->count == plan->capacity) {
        const size_t capacity = 2 * plan->capacity + 1;
        sp_planned_run *runs = realloc(plan->runs, capacity * sizeof *runs);
        if (!runs) {
            draft->out_of_memory = true;
            return;
        }
        plan->runs = runs;
        plan->capacity = capacity;
    }
    plan->runs[plan->count++] = (sp_planned_run){*run, role, speculative};
}

const sp_summary *sp_draft_peek(const sp_draft *draft, const sp_params *run)
{
    const sp_results *results = draft->results;
    return results && results->summary ? results->summary(results->context, run) : NULL;
}

const sp_summary *sp_draft_need(sp_draft *draft, const sp_params *run, const char *role)
{
    append(draft, run, role, false);
    const sp_summary *summary = sp_draft_peek(draft, run);
    draft->waiting |= !summary;
    return summary;
}

void sp_draft_speculate(sp_draft *draft, const sp_params *run)
{
    append(draft, run, "trial", true);
}

sp_params sp_study_point_at(const sp_study *study, const sp_params *point, int resolution,
                            int tuning)
{
    sp_params params = *point;
    if (study->convergence.count)
        SP_PARAMS_GIVE(&params, points, study->convergence.points[resolution]);
    if (!params.given[SP_KEY_tuning] && tuning != SP_TUNING_GENERAL)
        SP_PARAMS_GIVE(&params, tuning, tuning);
    return params;
}
