#include "simulation/run.h"

#include <math.h>
#include <stdlib.h>

#include "params/defaults.h"
#include "simulation/forecast.h"

/* Below this share of its peak, a field is either a tail, which any step of a fiftieth of the time
 * follows, or the grid's noise, which no step should. */
static const double least_field_share = 1e-6;

void sp_run_choose_params(sp_simulation *run)
{
    run->params = run->is_pilot ? sp_params_of_pilot(&run->record.params) : run->record.params;
}

void sp_run_inform_engine(sp_simulation *run)
{
    run->engine.has_hole = run->watch.has_hole;
    run->engine.least_field = least_field_share * run->watch.peak_field;
}

void sp_run_rewind(sp_simulation *run)
{
    sp_run_choose_params(run);
    run->record.summary = sp_summary_empty();
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++)
        run->record.frames[kind].rows = 0;
    sp_engine_rewind(&run->engine);
    run->history = (sp_history){.mass_moment = NAN}; /* a checkpoint of version 1 has none */
    run->watch = sp_watch_begin(&run->params);
    run->controller.memory = (sp_control_memory){0};
    run->schedule = (sp_schedule){.row_interval = run->params.output_interval};
    sp_arrays_free(&run->branch_point);
    sp_run_inform_engine(run);
}

sp_status sp_run_allocate(const sp_params *params, sp_simulation **simulation, sp_error *error)
{
    sp_params resolved = *params;
    SP_TRY(sp_params_resolve(&resolved, error));
    SP_TRY(sp_forecast_check(&resolved, error));
    sp_simulation *run = calloc(1, sizeof *run);
    if (!run)
        return sp_out_of_memory(error);
    const sp_status status = sp_background_create(resolved.k_cmc, resolved.mass, resolved.charge,
                                                  resolved.c_cmc, &run->background, error);
    if (status != SP_OK) {
        free(run);
        return status;
    }
    run->record.params = resolved;
    run->is_pilot = resolved.pilot_points > 0;
    run->engine = (sp_engine){&run->params, run->background, .threads = 1,
                              .points_a_thread = SP_EXPLICIT_POINTS_A_THREAD};
    run->controller = (sp_controller){sp_preset_of(&resolved), &run->params, &run->engine,
                                      &run->history, .watch = &run->watch};
    sp_run_rewind(run);
    *simulation = run;
    return SP_OK;
}

void sp_simulation_destroy(sp_simulation *simulation)
{
    if (!simulation)
        return;
    sp_record_free(&simulation->record);
    sp_arrays_free(&simulation->branch_point);
    free(simulation->playback.script.data);
    sp_follower_destroy(simulation->follower);
    sp_engine_free(&simulation->engine);
    sp_background_destroy(simulation->background);
    free(simulation);
}
