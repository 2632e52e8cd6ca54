/* Saving a run and going on from it. What is saved is its present state and, under names that begin
 * with "branch_", its branch point; see run.h. */
#include <string.h>

#include "control/changes.h"
#include "control/gauge.h"
#include "simulation/earlier_state.h"
#include "simulation/output.h"
#include "simulation/simulation.h"
#include "simulation/state.h"

static const char branch_prefix[] = "branch_";

sp_status sp_simulation_save(const sp_simulation *simulation, sp_arrays *state, sp_error *error)
{
    const sp_arrays *branch = &simulation->branch_point;
    if (simulation->follower && !simulation->finished)
        return sp_follower_save(simulation->follower, state, error);
    if (!simulation->finished || simulation->ended_early)
        SP_TRY(sp_state_pack(simulation, state, error));
    for (size_t i = 0; i < branch->count; i++)
        SP_TRY(sp_arrays_add_copy(state, branch_prefix, &branch->items[i], error));
    return SP_OK;
}

static sp_status separate(const sp_arrays *saved, sp_arrays *present, sp_arrays *branch,
                          sp_error *error)
{
    const size_t skip = strlen(branch_prefix);
    for (size_t i = 0; i < saved->count; i++) {
        sp_array array = saved->items[i];
        const bool of_branch = strncmp(array.name, branch_prefix, skip) == 0;
        array.name += of_branch ? skip : 0;
        SP_TRY(sp_arrays_add_copy(of_branch ? branch : present, "", &array, error));
    }
    SP_TRY(sp_earlier_state_migrate(present, error));
    return sp_earlier_state_migrate(branch, error);
}

static sp_status copy_rows(sp_record *to, const sp_record *from, sp_frame_kind kind, double rows,
                           sp_error *error)
{
    const sp_frame *source = &from->frames[kind];
    if (!(rows >= 0 && rows <= (double)source->rows))
        return sp_fail(error, SP_IO_ERROR, "the saved state does not match the saved %s",
                       sp_frame_describe(kind)->name);
    const size_t count = (size_t)rows;
    SP_TRY(sp_record_reserve(to, kind, count, error));
    for (int column = 0; count > 0 && column < sp_frame_describe(kind)->column_count; column++)
        memcpy(sp_frame_column(&to->frames[kind], column), sp_frame_column(source, column),
               count * sizeof(double));
    to->frames[kind].rows = count;
    return SP_OK;
}

/* Earlier releases did not record their changes, so these get the time of the checkpoint. */
static sp_status note_unrecorded_setting(sp_simulation *run, sp_error *error)
{
    const sp_run_setting own = sp_setting_of(&run->params), *setting = &run->engine.setting;
    if (run->record.frames[SP_FRAME_CHANGES].rows > 0 ||
        (sp_setting_same_gauge(&own, setting) && sp_setting_same_grid(&own, setting)))
        return SP_OK;
    const double t = run->engine.state.t;
    return sp_changes_add(&run->record, t,
                          &(sp_change){SP_CAUSE_CHECKPOINT, t, .setting = *setting}, error);
}

static sp_status take_up(sp_simulation *run, const sp_record *record, const sp_arrays *state,
                         sp_error *error)
{
    SP_TRY(sp_state_unpack_values(state, run, error));
    run->finished = run->ended_early;
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++) {
        const double rows =
            run->finished ? (double)record->frames[kind].rows : sp_state_rows(state, kind);
        SP_TRY(copy_rows(&run->record, record, kind, rows, error));
    }
    if (run->finished) {
        run->record.summary = record->summary;
        return SP_OK;
    }
    run->watch.initial_mass = run->record.summary.initial_mass = record->summary.initial_mass;
    sp_run_choose_params(run);
    sp_run_inform_engine(run);
    sp_control_fill_gauge(&run->controller, &run->engine.setting);
    SP_TRY(note_unrecorded_setting(run, error));
    SP_TRY(sp_engine_build_mesh(&run->engine, error));
    SP_TRY(sp_run_reserve_output(run, error));
    SP_TRY(sp_state_unpack_fields(state, run, error));
    sp_engine_measure(&run->engine);
    return SP_OK;
}

static sp_status unpack(sp_simulation *run, const sp_record *record, const sp_arrays *saved,
                        sp_error *error)
{
    if (run->params.follow_echoes > 0 && !sp_arrays_find(saved, "ended_early")) {
        SP_TRY(copy_rows(&run->record, record, SP_FRAME_TURNS,
                         (double)record->frames[SP_FRAME_TURNS].rows, error));
        return sp_follower_create(&run->params, run->background, saved, &run->follower, error);
    }
    sp_arrays present = {0}, *branch = &run->branch_point;
    sp_status status = separate(saved, &present, branch, error);
    const bool longer = run->record.params.t_final != record->params.t_final;
    const bool from_branch = branch->count > 0 && (longer || present.count == 0);
    if (status == SP_OK)
        status = take_up(run, record, from_branch ? branch : &present, error);
    if (from_branch) /* the run has yet to pass its next one */
        sp_arrays_free(branch);
    sp_arrays_free(&present);
    return status;
}

sp_status sp_simulation_restore(const sp_params *params, const sp_record *record,
                                const sp_arrays *state, sp_simulation **simulation, sp_error *error)
{
    sp_simulation *run = NULL;
    SP_TRY(sp_run_allocate(params, &run, error));
    const sp_params *wanted = &run->record.params;
    const bool continues =
        strcmp(sp_params_lineage(wanted).hex, sp_params_lineage(&record->params).hex) == 0 &&
        wanted->t_final >= record->params.t_final;
    const sp_status status =
        continues ? unpack(run, record, state, error)
                  : sp_fail(error, SP_BAD_INPUT, "the saved run has other parameters");
    if (status != SP_OK) {
        sp_simulation_destroy(run);
        return status;
    }
    *simulation = run;
    return SP_OK;
}
