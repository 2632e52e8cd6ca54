#include "campaign/start.h"

#include <math.h>
#include <stdio.h>

#include "base/text.h"
#include "params/default_grid.h"
#include "simulation/simulation.h"

/* A few seconds of work. */
enum { MOST_STRETCHES = 1000 };

static size_t find_strongest(const sp_campaign *campaign, size_t first, size_t end)
{
    size_t strongest = first;
    double most = 0;
    for (size_t point = first; point < end; point++) {
        sp_params run = campaign->sweep[point].params;
        if (sp_params_resolve(&run, &(sp_error){0}) == SP_OK && sp_pulse_strength(&run) >= most) {
            most = sp_pulse_strength(&run);
            strongest = point;
        }
    }
    return strongest;
}

/* A search moves an end of its bracket that proves nothing, so one run that starts is enough. Gives
 * the summary of that, or of the last. */
static sp_status start_point(const sp_campaign *campaign, size_t point, sp_summary *summary,
                             sp_error *error)
{
    sp_plan plan = {0};
    sp_status status =
        sp_study_plan(&campaign->study, &campaign->sweep[point].params, NULL, 0, &plan, error);
    *summary = sp_summary_empty();
    for (size_t i = 0;
         i < plan.count && status == SP_OK && (i == 0 || summary->outcome == SP_FAILED); i++) {
        sp_simulation *simulation = NULL;
        status = sp_simulation_create(&plan.runs[i].params, &simulation, error);
        if (status == SP_OK) {
            *summary = sp_simulation_record(simulation)->summary;
            sp_simulation_destroy(simulation);
        }
    }
    sp_plan_free(&plan);
    /* The machine that checks may have less memory than the one that is to compute. */
    return status == SP_NO_MEMORY ? SP_OK : status;
}

sp_status sp_start_check(sp_campaign *campaign, const sp_reading *reading, size_t *point,
                         sp_error *error)
{
    const size_t size = campaign->sweep_size;
    const size_t stretches = size < MOST_STRETCHES ? size : MOST_STRETCHES;
    char note[2 * SP_REASON_SIZE] = "";
    for (size_t i = 0; i < stretches; i++) {
        if (reading->progress)
            reading->progress(reading->context, "initial data solved", i, stretches);
        *point = find_strongest(campaign, i * size / stretches, (i + 1) * size / stretches);
        sp_summary summary;
        SP_TRY(start_point(campaign, *point, &summary, error));
        if (summary.outcome == SP_FAILED && isnan(summary.initial_mass))
            return sp_refuse(error, "amplitude profile profile_file velocity threshold",
                             "the run cannot start: %s", summary.reason);
        if (summary.outcome == SP_FAILED && !*note)
            snprintf(note, sizeof note,
                     "point %zu will fail at its start, as its grid does not hold its data: %s",
                     *point, summary.reason);
    }
    return *note ? sp_text_append_copy(&campaign->notes, &campaign->note_count, note, error)
                 : SP_OK;
}
