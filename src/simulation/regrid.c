#include "simulation/regrid.h"

#include <math.h>
#include <stdlib.h>

#include "mesh/transfer.h"
#include "simulation/hold.h"
#include "simulation/output.h"
#include "step/stability.h"

/* Zooming out waits for this many times `zoom_cells`, so that it is not undone at once: across the
 * central structure, or inside the horizon. */
enum { SPARE_CENTRE = 3, SPARE_HORIZON = 8 };
/* From the origin to a held horizon, which leaves room for an edge between them. */
enum { FEWEST_HELD_CELLS = 40 };

/* A refinement multiplies the points by this, which at order 8 leaves a twenty-fifth of the error.
 * One is due whenever so much more of the mass has gone amiss. */
static const double refinement_factor = 1.5, most_new_error = 2e-4;
/* Mass goes amiss long after the error that causes it, so refining may come too late. A run that
 * has failed, or lost this share, starts again with so many more refinements from the outset. */
static const double most_error = 8e-4;
enum { REFINEMENTS_A_START = 2 };
/* A new cell inside the old edge is extrapolated from so many. More would magnify noise. */
enum { EXTRAPOLATED_NODES = 4 };

/* An empty mesh for the run's progress and threads, and room for its output. */
static sp_status prepare_mesh(sp_simulation *run, sp_mesh **mesh, sp_error *error)
{
    const sp_params *params = &run->in_force;
    run->in_force = sp_hold_apply(run);
    run->in_force.evolves_last = run->stepping.evolves_last;
    run->in_force.has_collapsed = run->progress.has_hole;
    run->in_force.points =
        (int)round(params->points * pow(refinement_factor, run->progress.refinement));
    const sp_grid grid = sp_grid_from(params, run->progress.zoom_level);
    /* Large enough for the old mesh too, which stays if the new one cannot be made. */
    const int old_points = run->mesh ? run->mesh->grid.points : 0;
    const size_t points = grid.points > old_points ? grid.points : old_points;
    double *work = realloc(run->work, SP_MASS_WORK_ARRAYS * points * sizeof *work);
    if (!work)
        return sp_out_of_memory(error);
    run->work = work;
    SP_TRY(sp_run_reserve_output(run, &grid, error));

    sp_background *grown = NULL;
    if (run->progress.source_mass > 0)
        SP_TRY(sp_background_create(params->k_cmc, run->progress.source_mass, params->charge, 0,
                                    &grown, error));
    const sp_status status =
        sp_mesh_create(params, &grid, run->background, grown ? grown : run->background, NULL,
                       sp_run_team(run, grid.points), mesh, error);
    sp_background_destroy(grown);
    return status;
}

static void adopt_mesh(sp_simulation *run, sp_mesh *mesh)
{
    sp_mesh_destroy(run->mesh);
    run->mesh = mesh;
    run->quadrature = sp_mass_quadrature(mesh);
}

sp_status sp_run_build_mesh(sp_simulation *run, sp_error *error)
{
    sp_mesh *mesh = NULL;
    SP_TRY(prepare_mesh(run, &mesh, error));
    adopt_mesh(run, mesh);
    return SP_OK;
}

static sp_status load_interpolated(sp_mesh *mesh, const sp_grid *old_grid, const double *old,
                                   sp_error *error)
{
    const size_t points = mesh->grid.points;
    if (mesh->grid.map.stretch == old_grid->map.stretch && mesh->grid.points == old_grid->points &&
        mesh->grid.inner_radius == old_grid->inner_radius) {
        sp_mesh_load(mesh, old);
        return SP_OK;
    }
    double *deviations = malloc(sp_mesh_value_count(mesh) * sizeof *deviations);
    if (!deviations)
        return sp_out_of_memory(error);
    for (size_t i = 0; i < points; i++) {
        const double position = sp_grid_position(old_grid, mesh->radius[i]);
        const bool has_origin = old_grid->inner_radius == 0;
        const int nodes = has_origin        ? mesh->order + 4
                          : position < -0.5 ? EXTRAPOLATED_NODES
                                            : mesh->order + 2;
        const sp_interpolant at = sp_interpolant_at(old_grid->points, position, nodes, has_origin);
        for (sp_field field = 0; field < mesh->field_count; field++)
            deviations[field * points + i] =
                sp_interpolant_of(&at, old + (size_t)field * old_grid->points, mesh->parity[field]);
    }
    sp_mesh_load(mesh, deviations);
    free(deviations);
    return SP_OK;
}

/* On failure the run keeps its old mesh and fields. */
static sp_status move_to_new_mesh(sp_simulation *run, sp_error *error)
{
    const sp_grid old_grid = run->mesh->grid;
    double *old = malloc(sp_mesh_value_count(run->mesh) * sizeof *old);
    if (!old)
        return sp_out_of_memory(error);
    sp_mesh_store(run->mesh, old);
    sp_mesh *mesh = NULL;
    sp_status status = prepare_mesh(run, &mesh, error);
    if (status == SP_OK)
        status = load_interpolated(mesh, &old_grid, old, error);
    free(old);
    if (status == SP_OK)
        adopt_mesh(run, mesh);
    else
        sp_mesh_destroy(mesh);
    return status;
}

/* If memory runs out, only speed is lost. */
void sp_run_fit_threads(sp_simulation *run)
{
    sp_error ignored;
    const int team = sp_run_team(run, run->mesh->grid.points);
    if (run->mesh->block_count == sp_cut_count(&run->mesh->zones, team))
        return;
    if (move_to_new_mesh(run, &ignored) == SP_OK)
        sp_stepper_survey(run->mesh, team); /* the run may end with no further step */
}

int sp_run_zoom_change(const sp_simulation *run)
{
    const sp_params *params = &run->record.params;
    const int level = run->progress.zoom_level;
    if (run->progress.has_hole && run->progress.hold.mass > 0) {
        const double cells = run->slice.horizon_radius / run->mesh->spacing[0];
        if (cells < FEWEST_HELD_CELLS)
            return level < params->zoom;
        return level > 0 && cells > SPARE_CENTRE * FEWEST_HELD_CELLS &&
                       run->mesh->grid.inner_radius > 0
                   ? -1
                   : 0;
    }
    /* A puncture cannot be refined: it is as sharp as the grid allows. */
    if (run->progress.has_hole)
        return level > 0 && run->slice.horizon_point > SPARE_HORIZON * params->zoom_cells ? -1 : 0;
    const double cells = run->slice.central_scale / run->mesh->spacing[0];
    const double wanted = sp_run_is_spent(run) ? params->spent_zoom_cells : params->zoom_cells;
    if (cells < wanted)
        return level < params->zoom;
    return level > 0 && cells > SPARE_CENTRE * wanted ? -1 : 0;
}

static bool sources_are_due(const sp_simulation *run)
{
    const double due = run->record.params.recalculate_at;
    return due > 0 && run->progress.t >= due && run->progress.source_mass == 0 &&
           run->progress.has_hole && run->slice.horizon_mass > 0;
}

/* The share of the mass that the balance has missed, that the horizon has lost, or that it has
 * beyond the whole slice's. */
static double mass_amiss(const sp_simulation *run)
{
    const double initial = run->record.summary.initial_mass, bondi = run->slice.mass.bondi_mass;
    const double now = fabs(bondi + run->history.radiated_energy - initial);
    const double excess = run->slice.horizon_mass / bondi - 1;
    return fmax(fmax(run->progress.mass_error, now) / initial,
                fmax(run->progress.horizon_loss, excess));
}

/* Near the threshold it is the echoes that go amiss, and no outer grid could carry them all. */
static bool may_refine(const sp_simulation *run, int refinement)
{
    return refinement < run->record.params.refinements && !run->progress.has_rested &&
           run->progress.hold.drag_radius == 0 && run->record.summary.initial_mass > 0;
}

bool sp_run_needs_refinement(const sp_simulation *run)
{
    return may_refine(run, run->progress.refinement) &&
           mass_amiss(run) > run->progress.refined_at_error + most_new_error;
}

/* In a gauge of the user's, the gauge is the likelier fault. Past its branch point, a run must not
 * decide what a longer one might not. */
bool sp_run_needs_new_start(const sp_simulation *run)
{
    return may_refine(run, run->progress.first_refinement) &&
           run->record.params.horizon_boost > 0 && run->branch_point.count == 0 &&
           (run->record.summary.outcome == SP_FAILED || mass_amiss(run) > most_error);
}

void sp_run_rewind_finer(sp_simulation *run)
{
    const int wanted = run->progress.first_refinement + REFINEMENTS_A_START;
    sp_run_rewind(run);
    run->progress.refinement = (int)fmin(wanted, run->record.params.refinements);
}

sp_status sp_run_find_stiffness(sp_simulation *run, sp_error *error)
{
    sp_scri_limit limit;
    SP_TRY(sp_stability_at_scri(&run->in_force, &limit, error));
    run->progress.stiffness = limit.stiffness;
    return SP_OK;
}

sp_status sp_run_adapt(sp_simulation *run, sp_error *error)
{
    sp_run_progress *progress = &run->progress;
    const int zoom_change = sp_run_zoom_change(run);
    const bool new_sources = sources_are_due(run), refine = sp_run_needs_refinement(run);
    progress->zoom_level += zoom_change;
    if (new_sources)
        progress->source_mass = run->slice.horizon_mass;
    if (refine) {
        progress->refinement++;
        progress->refined_at_error = mass_amiss(run);
    }
    const sp_hold old = progress->hold, hold = progress->hold = sp_hold_wanted(run);
    progress->has_rested |= hold.resting;
    const bool new_gauge = hold.mass != old.mass || hold.resting != old.resting ||
                           hold.smoothing != old.smoothing ||
                           (hold.inner_radius > 0) != (old.inner_radius > 0);
    const bool new_hole = progress->has_hole && run->mesh->replaced.first;
    if (zoom_change == 0 && !new_sources && !refine && !new_gauge && !new_hole &&
        hold.inner_radius == old.inner_radius)
        return SP_OK;
    sp_radau_destroy(run->radau);
    run->radau = NULL;
    SP_TRY(move_to_new_mesh(run, error));
    if (new_gauge)
        SP_TRY(sp_run_find_stiffness(run, error));
    sp_run_survey(run);
    return SP_OK;
}
