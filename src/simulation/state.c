#include "simulation/state.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mesh/transfer.h"

typedef enum { REAL, INT, INT64, FLAG } storage;

typedef struct {
    const char *name;
    size_t offset, bytes; /* within the simulation */
    storage storage;
} saved_value;

#define MEMBER(member) (((sp_simulation *)0)->member)
#define SAVED(name, member)                                                                 \
    {                                                                                       \
        name, offsetof(sp_simulation, member), sizeof MEMBER(member),                     \
            _Generic(MEMBER(member), double: REAL, double *: REAL, int: INT, int64_t: INT64, bool: FLAG) \
    }
#define PROGRESS(member) SAVED(#member, progress.member)
#define STEPPING(member) SAVED("stepping_" #member, stepping.member)
#define HISTORY(member) SAVED("history_" #member, history.member)

static const saved_value saved_values[] = {
    PROGRESS(t),
    PROGRESS(dt),
    PROGRESS(segment_end),
    PROGRESS(steps),
    PROGRESS(steps_left),
    PROGRESS(next_output),
    PROGRESS(next_snapshot),
    PROGRESS(zoom_level),
    PROGRESS(source_mass),
    PROGRESS(stiffness),
    PROGRESS(survey_t),
    PROGRESS(survey_expansion),
    PROGRESS(trapped_since),
    PROGRESS(has_hole),
    PROGRESS(peak_compactness),
    PROGRESS(start_mass),
    PROGRESS(horizon_time),
    PROGRESS(horizon_mass),
    PROGRESS(mass_error),
    PROGRESS(resolution),
    PROGRESS(ended_early),
    PROGRESS(row_interval),
    PROGRESS(peak_field),
    SAVED("hold_mass", progress.hold.mass),
    SAVED("hold_inner_radius", progress.hold.inner_radius),
    SAVED("hold_drag_radius", progress.hold.drag_radius),
    SAVED("hold_resting", progress.hold.resting),
    SAVED("hold_smoothing", progress.hold.smoothing),
    PROGRESS(has_rested),
    PROGRESS(refinement),
    PROGRESS(first_refinement),
    PROGRESS(refined_at_error),
    PROGRESS(heaviest_horizon),
    PROGRESS(horizon_loss),
    PROGRESS(survey_speed),
    PROGRESS(quickening),
    PROGRESS(lifetime),
    PROGRESS(first_horizon_mass),
    PROGRESS(steady_since),
    PROGRESS(steady_mass),
    STEPPING(implicit),
    STEPPING(implicit_steps),
    STEPPING(evolves_last),
    STEPPING(since),
    STEPPING(first_step),
    STEPPING(wanted_step),
    STEPPING(nominal_dt),
    STEPPING(renew_jacobian),
    STEPPING(jacobian_age),
    STEPPING(fresh_iterations),
    STEPPING(stale_work),
    STEPPING(loss),
    STEPPING(next_trial),
    STEPPING(trial_wait),
    HISTORY(moment_rate),
    HISTORY(mass_moment),
    SAVED("history_count", history.scri.count),
    SAVED("history_t", history.scri.t),
    SAVED("history_origin_count", history.origin.count),
    SAVED("history_origin_t", history.origin.t),
    HISTORY(radius_factor),
    HISTORY(bondi_rate),
    HISTORY(power),
    HISTORY(proper_rate),
    HISTORY(ricci),
    HISTORY(bondi_time),
    HISTORY(radiated_energy),
    HISTORY(proper_time),
    HISTORY(max_ricci),
    HISTORY(phi_scri),
    HISTORY(signal),
    HISTORY(central_phi),
    HISTORY(central_lapse),
    HISTORY(swing_rate),
    HISTORY(swing),
    HISTORY(current),
    HISTORY(phase_rate),
    HISTORY(signal_imag),
    HISTORY(phase),
    HISTORY(bondi_charge),
    HISTORY(radiated_charge),
};

typedef struct {
    char text[SP_ARRAY_NAME_SIZE];
} array_name;

static array_name name_of(const char *prefix, const char *name)
{
    array_name full;
    snprintf(full.text, sizeof full.text, "%s%s", prefix, name);
    return full;
}

static size_t length_of(const saved_value *saved)
{
    return saved->storage == REAL ? saved->bytes / sizeof(double) : 1;
}

static double *add(sp_arrays *state, const char *name, size_t length, sp_array_type type)
{
    double *values = sp_arrays_add(state, name, length);
    if (values)
        state->items[state->count - 1].type = type;
    return values;
}

static bool pack_value(const sp_simulation *run, const saved_value *saved, sp_arrays *state)
{
    static const sp_array_type types[] = {[REAL] = SP_ARRAY_REAL,
                                          [INT] = SP_ARRAY_INTEGER,
                                          [INT64] = SP_ARRAY_INTEGER,
                                          [FLAG] = SP_ARRAY_FLAG};
    const void *member = (const char *)run + saved->offset;
    double *values = add(state, saved->name, length_of(saved), types[saved->storage]);
    if (!values)
        return false;
    if (saved->storage == REAL)
        memcpy(values, member, saved->bytes);
    else if (saved->storage == FLAG)
        *values = *(const bool *)member;
    else
        *values = saved->storage == INT ? *(const int *)member : (double)*(const int64_t *)member;
    return true;
}

static bool pack_rows(const sp_record *record, sp_frame_kind kind, sp_arrays *state)
{
    double *rows =
        add(state, name_of("rows_", sp_frame_describe(kind)->name).text, 1, SP_ARRAY_INTEGER);
    if (rows)
        *rows = (double)record->frames[kind].rows;
    return rows != NULL;
}

/* The fields now, and the two arrays of sp_radau_memory. */
static const char present_prefix[] = "field_", jacobian_prefix[] = "jacobian_",
                  remainder_prefix[] = "remainder_";

static array_name name_of_field(const char *prefix, const sp_mesh *mesh, sp_field field)
{
    return name_of(prefix, sp_field_describe(&mesh->model, field)->name);
}

static bool pack_copy(const char *prefix, const sp_mesh *mesh, sp_field field, const double *all,
                      sp_arrays *state)
{
    const size_t points = mesh->grid.points;
    double *values = add(state, name_of_field(prefix, mesh, field).text, points, SP_ARRAY_REAL);
    if (values)
        memcpy(values, all + field * points, points * sizeof *values);
    return values != NULL;
}

static bool pack_field(const sp_simulation *run, sp_field field, sp_arrays *state)
{
    const sp_mesh *mesh = run->mesh;
    const size_t points = mesh->grid.points;
    double *values =
        add(state, name_of_field(present_prefix, mesh, field).text, points, SP_ARRAY_REAL);
    if (values)
        sp_mesh_store_field(mesh, field, values);
    if (!values || !run->radau)
        return values != NULL;
    const sp_radau_memory memory = sp_radau_memory_of(run->radau);
    return pack_copy(jacobian_prefix, mesh, field, memory.linearised_at, state) &&
           pack_copy(remainder_prefix, mesh, field, memory.remainders, state);
}

sp_status sp_state_pack(const sp_simulation *run, sp_arrays *state, sp_error *error)
{
    bool fits = true;
    for (size_t i = 0; i < SP_LENGTH(saved_values); i++)
        fits &= pack_value(run, &saved_values[i], state);
    if (!run->progress.ended_early) {
        for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++)
            fits &= pack_rows(&run->record, kind, state);
        for (sp_field field = 0; field < run->mesh->field_count; field++)
            fits &= pack_field(run, field, state);
    }
    return fits ? SP_OK : sp_out_of_memory(error);
}

static sp_status misfit(const char *name, sp_error *error)
{
    return sp_fail(error, SP_IO_ERROR, "the saved state's '%s' does not fit its parameters", name);
}

static bool unpack_value(const sp_array *array, const saved_value *saved, sp_simulation *run)
{
    void *member = (char *)run + saved->offset;
    if (array->length != length_of(saved))
        return false;
    if (saved->storage == REAL) {
        memcpy(member, array->values, saved->bytes);
        return true;
    }
    const double value = array->values[0], largest = saved->storage == INT64 ? 0x1p53 : INT_MAX;
    if (!(fabs(value) <= largest))
        return false;
    if (saved->storage == FLAG)
        *(bool *)member = value != 0;
    else if (saved->storage == INT)
        *(int *)member = (int)value;
    else
        *(int64_t *)member = (int64_t)value;
    return true;
}

sp_status sp_state_unpack_values(const sp_arrays *state, sp_simulation *run, sp_error *error)
{
    if (!sp_arrays_find(state, "t"))
        return sp_fail(error, SP_IO_ERROR, "the saved state is missing");
    for (size_t i = 0; i < SP_LENGTH(saved_values); i++) {
        const sp_array *array = sp_arrays_find(state, saved_values[i].name);
        if (array && !unpack_value(array, &saved_values[i], run))
            return misfit(array->name, error);
    }
    const sp_run_progress *progress = &run->progress;
    if (progress->zoom_level < 0 || progress->zoom_level > run->record.params.zoom)
        return misfit("zoom_level", error);
    if (progress->refinement < 0 || progress->refinement > run->record.params.refinements)
        return misfit("refinement", error);
    if (!(progress->hold.inner_radius >= 0 && progress->hold.inner_radius < 1))
        return misfit("hold_inner_radius", error);
    if (progress->steps_left < 0 || progress->steps_left > SP_SEGMENT_STEPS)
        return misfit("steps_left", error);
    sp_history *history = &run->history;
    if (history->scri.count < 0 || history->scri.count > SP_HISTORY_DEPTH)
        return misfit("history_count", error);
    if (history->origin.count < 0 || history->origin.count > SP_HISTORY_DEPTH)
        return misfit("history_origin_count", error);
    if (history->origin.count == 0) /* an older state has the same times at both ends */
        history->origin = history->scri;
    return SP_OK;
}

double sp_state_rows(const sp_arrays *state, sp_frame_kind kind)
{
    const sp_array *rows =
        sp_arrays_find(state, name_of("rows_", sp_frame_describe(kind)->name).text);
    return rows && rows->length == 1 ? rows->values[0] : 0;
}

static bool has_fields(const sp_arrays *state, const char *prefix, const sp_mesh *mesh)
{
    return sp_arrays_find(state, name_of_field(prefix, mesh, SP_CHI).text) != NULL;
}

static sp_status read_fields(const sp_arrays *state, const char *prefix, const sp_mesh *mesh,
                             double *deviations, sp_error *error)
{
    const size_t points = mesh->grid.points;
    for (sp_field field = 0; field < mesh->field_count; field++) {
        const array_name name = name_of_field(prefix, mesh, field);
        const sp_array *array = sp_arrays_find(state, name.text);
        if (array && array->length == points)
            memcpy(deviations + field * points, array->values, points * sizeof *deviations);
        else if (array || field == SP_CHI) /* no state is without the first */
            return misfit(name.text, error);
    }
    return SP_OK;
}

sp_status sp_state_unpack_fields(const sp_arrays *state, sp_simulation *run, sp_error *error)
{
    double *deviations = calloc(sp_mesh_value_count(run->mesh), sizeof *deviations);
    if (!deviations)
        return sp_out_of_memory(error);
    const sp_status status = read_fields(state, present_prefix, run->mesh, deviations, error);
    sp_mesh_load(run->mesh, deviations);
    free(deviations);
    if (status != SP_OK || !has_fields(state, jacobian_prefix, run->mesh))
        return status;
    SP_TRY(sp_radau_create(run->mesh, &run->radau, error));
    const sp_radau_memory memory = sp_radau_memory_of(run->radau);
    if (has_fields(state, remainder_prefix, run->mesh))
        SP_TRY(read_fields(state, remainder_prefix, run->mesh, memory.remainders, error));
    return read_fields(state, jacobian_prefix, run->mesh, memory.linearised_at, error);
}
