#include "engine/engine.h"

#include <math.h>
#include <stdlib.h>

#include "mesh/speeds.h"
#include "mesh/transfer.h"
#include "step/stability.h"

/* A new cell inside the old edge is extrapolated from so many. More would magnify noise. */
enum { EXTRAPOLATED_NODES = 4 };

static void drop_radau(sp_engine *engine)
{
    sp_radau_destroy(engine->radau);
    engine->radau = NULL;
}

void sp_engine_rewind(sp_engine *engine)
{
    drop_radau(engine);
    engine->setting = sp_setting_of(engine->own);
    engine->state = (sp_engine_state){.speed_rise = 1};
}

void sp_engine_free(sp_engine *engine)
{
    drop_radau(engine);
    sp_mesh_destroy(engine->mesh);
    free(engine->work);
}

static int team_for(const sp_engine *engine, int points, int points_a_thread)
{
    const int useful = sp_cut_useful_threads(points, points_a_thread);
    return engine->threads < useful ? engine->threads : useful;
}

int sp_engine_team(const sp_engine *engine, int points_a_thread)
{
    return team_for(engine, engine->mesh->grid.points, points_a_thread);
}

void sp_engine_measure(sp_engine *engine)
{
    sp_stepper_survey(engine->mesh, sp_engine_team(engine, engine->points_a_thread));
    const bool has_hole = engine->has_hole || engine->mesh->grid.inner_radius > 0;
    engine->slice = sp_slice_reduce(engine->mesh, &engine->quadrature, has_hole, engine->work);
}

static void put_in_force(sp_engine *engine)
{
    engine->in_force = sp_setting_in_force(&engine->setting, engine->own);
    engine->in_force.has_collapsed = engine->has_hole;
}

/* An empty mesh for the setting and the threads. */
static sp_status prepare_mesh(sp_engine *engine, sp_mesh **mesh, sp_error *error)
{
    const sp_params *params = &engine->in_force;
    put_in_force(engine);
    const sp_grid grid = sp_grid_from(params, engine->setting.zoom_level);
    /* Large enough for the old mesh too, which stays if the new one cannot be made. */
    const int old_points = engine->mesh ? engine->mesh->grid.points : 0;
    const size_t points = grid.points > old_points ? grid.points : old_points;
    double *work = realloc(engine->work, SP_MASS_WORK_ARRAYS * points * sizeof *work);
    if (!work)
        return sp_out_of_memory(error);
    engine->work = work;

    sp_background *grown = NULL;
    if (engine->setting.source_mass > 0)
        SP_TRY(sp_background_create(params->k_cmc, engine->setting.source_mass, params->charge, 0,
                                    &grown, error));
    const sp_status status =
        sp_mesh_create(params, &grid, engine->background, grown ? grown : engine->background, NULL,
                       team_for(engine, grid.points, engine->points_a_thread), mesh, error);
    sp_background_destroy(grown);
    return status;
}

static void adopt_mesh(sp_engine *engine, sp_mesh *mesh)
{
    sp_mesh_destroy(engine->mesh);
    engine->mesh = mesh;
    engine->quadrature = sp_mass_quadrature(mesh);
}

sp_status sp_engine_build_mesh(sp_engine *engine, sp_error *error)
{
    sp_mesh *mesh = NULL;
    SP_TRY(prepare_mesh(engine, &mesh, error));
    adopt_mesh(engine, mesh);
    return SP_OK;
}

static sp_status find_stiffness(sp_engine *engine, sp_error *error)
{
    sp_scri_limit limit;
    SP_TRY(sp_stability_at_scri(&engine->in_force, &limit, error));
    engine->state.stiffness = limit.stiffness;
    return SP_OK;
}

static sp_status load_pulse(sp_mesh *mesh, const sp_pulse *pulse, sp_error *error)
{
    const size_t points = mesh->grid.points;
    double *deviations = malloc(sp_mesh_value_count(mesh) * sizeof *deviations);
    if (!deviations)
        return sp_out_of_memory(error);
    for (size_t i = 0; i < points; i++) {
        jet u[SP_MOST_FIELDS] = {0};
        if (!mesh->well_balanced) {
            const background_fields background =
                sp_background_fields(mesh->background, mesh->radius[i]);
            sp_background_jets(&background, u);
            u[SP_GAMMA].value = 0;
        }
        const sp_pulse_point change = sp_pulse_at(pulse, mesh->radius[i]);
        for (sp_field field = 0; field < mesh->field_count; field++)
            deviations[field * points + i] = u[field].value + change.u[field];
    }
    sp_mesh_load(mesh, deviations);
    free(deviations);
    return SP_OK;
}

sp_status sp_engine_load_pulse(sp_engine *engine, const sp_run_setting *setting,
                               const sp_pulse *pulse, sp_error *error)
{
    engine->setting = *setting;
    SP_TRY(sp_engine_build_mesh(engine, error));
    SP_TRY(load_pulse(engine->mesh, pulse, error));
    sp_engine_measure(engine);
    return find_stiffness(engine, error);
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

/* On failure the engine keeps its old mesh and fields. */
static sp_status move_to_new_mesh(sp_engine *engine, sp_error *error)
{
    const sp_grid old_grid = engine->mesh->grid;
    double *old = malloc(sp_mesh_value_count(engine->mesh) * sizeof *old);
    if (!old)
        return sp_out_of_memory(error);
    sp_mesh_store(engine->mesh, old);
    sp_mesh *mesh = NULL;
    sp_status status = prepare_mesh(engine, &mesh, error);
    if (status == SP_OK)
        status = load_interpolated(mesh, &old_grid, old, error);
    free(old);
    if (status == SP_OK)
        adopt_mesh(engine, mesh);
    else
        sp_mesh_destroy(mesh);
    return status;
}

/* If memory runs out, only speed is lost. */
void sp_engine_fit_threads(sp_engine *engine)
{
    sp_error ignored;
    const int team = sp_engine_team(engine, engine->points_a_thread);
    if (engine->mesh->block_count == sp_cut_count(&engine->mesh->zones, team))
        return;
    if (move_to_new_mesh(engine, &ignored) == SP_OK)
        sp_stepper_survey(engine->mesh, team); /* the run may end with no further step */
}

sp_status sp_engine_change(sp_engine *engine, const sp_run_setting *setting, sp_error *error)
{
    const sp_run_setting old = engine->setting;
    engine->setting = *setting;
    const bool new_gauge = !sp_setting_same_gauge(&old, setting);
    /* The first point cannot be interpolated beside a puncture. */
    const bool new_hole = engine->has_hole && engine->mesh->replaced.first;
    const bool new_mesh = new_gauge || new_hole || !sp_setting_same_grid(&old, setting);
    if (new_mesh || !setting->implicit)
        drop_radau(engine);
    if (new_mesh) {
        SP_TRY(move_to_new_mesh(engine, error));
        sp_engine_measure(engine);
    }
    const bool new_last_points = setting->evolves_last != old.evolves_last;
    if (new_last_points) {
        put_in_force(engine);
        engine->mesh->replaced = sp_params_replaced(&engine->in_force);
    }
    return new_gauge || new_last_points ? find_stiffness(engine, error) : SP_OK;
}
