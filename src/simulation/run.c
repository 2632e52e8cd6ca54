#include "simulation/run.h"

#include <math.h>
#include <stdlib.h>

#include "simulation/forecast.h"

void sp_run_rewind(sp_simulation *run)
{
    const sp_params *params = &run->record.params;
    run->record.summary = sp_summary_empty();
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++)
        run->record.frames[kind].rows = 0;
    sp_radau_destroy(run->radau);
    run->radau = NULL;
    run->stepping = (sp_stepping){0};
    run->history = (sp_history){.mass_moment = NAN}; /* a checkpoint of version 1 has none */
    run->progress = (sp_run_progress){.row_interval = params->output_interval,
                                      .quickening = 1,
                                      .trapped_since = NAN,
                                      .horizon_time = NAN,
                                      .lifetime = NAN,
                                      .horizon_mass = NAN,
                                      .resolution = NAN,
                                      .has_hole = params->mass > 0};
}

sp_status sp_run_allocate(const sp_params *params, sp_simulation **simulation, sp_error *error)
{
    sp_params resolved = *params;
    SP_TRY(sp_params_resolve(&resolved, error));
    SP_TRY(sp_forecast_check(&resolved, error));
    sp_simulation *run = calloc(1, sizeof *run);
    if (!run)
        return sp_out_of_memory(error);
    run->record.params = resolved;
    run->threads = 1;
    run->points_a_thread = SP_EXPLICIT_POINTS_A_THREAD;
    sp_run_rewind(run);
    const sp_status status = sp_background_create(resolved.k_cmc, resolved.mass, resolved.charge,
                                                  resolved.c_cmc, &run->background, error);
    if (status != SP_OK) {
        free(run);
        return status;
    }
    *simulation = run;
    return SP_OK;
}

void sp_simulation_destroy(sp_simulation *simulation)
{
    if (!simulation)
        return;
    sp_record_free(&simulation->record);
    sp_arrays_free(&simulation->branch_point);
    sp_radau_destroy(simulation->radau);
    sp_mesh_destroy(simulation->mesh);
    sp_background_destroy(simulation->background);
    free(simulation->work);
    free(simulation);
}

static int useful_threads(const sp_simulation *run, int points, int points_a_thread)
{
    const int useful = sp_cut_useful_threads(points, points_a_thread);
    return run->threads < useful ? run->threads : useful;
}

int sp_run_team(const sp_simulation *run, int points)
{
    return useful_threads(run, points, run->points_a_thread);
}

int sp_run_implicit_team(const sp_simulation *run)
{
    return useful_threads(run, run->mesh->grid.points, SP_LEAST_BLOCK_POINTS);
}

void sp_run_survey(sp_simulation *run)
{
    sp_stepper_survey(run->mesh, sp_run_team(run, run->mesh->grid.points));
    run->slice = sp_slice_reduce(run->mesh, &run->quadrature, run->progress.has_hole, run->work);
}

/* Between two echoes the critical solution keeps two thirds of its greatest compactness. */
bool sp_run_is_spent(const sp_simulation *run)
{
    const double spent_share = 0.3;
    return run->slice.max_compactness < spent_share * run->progress.peak_compactness;
}

/* What is left at that level is either a tail, which any step of a fiftieth of the time follows, or
 * the grid's noise, which no step should. */
double sp_run_least_field(const sp_simulation *run)
{
    const double share_of_peak = 1e-6;
    return share_of_peak * run->progress.peak_field;
}
