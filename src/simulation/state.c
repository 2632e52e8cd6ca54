#include "simulation/state.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "control/gauge.h"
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
#define ENGINE(member) SAVED(#member, engine.state.member)
#define IMPLICIT(member) SAVED("stepping_" #member, engine.state.implicit.member)
#define SETTING(member) SAVED(#member, engine.setting.member)
#define WATCH(member) SAVED(#member, watch.member)
#define SCHEDULE(member) SAVED(#member, schedule.member)
#define HISTORY(member) SAVED("history_" #member, history.member)

/* The names are those of the release that first saved each value. The gauge's keys are not saved,
 * since they follow from the rest of the setting. */
static const saved_value saved_values[] = {
    ENGINE(t),
    ENGINE(steps),
    ENGINE(stiffness),
    SAVED("dt", engine.state.segment.dt),
    SAVED("segment_end", engine.state.segment.end),
    SAVED("steps_left", engine.state.segment.steps_left),
    SAVED("survey_speed", engine.state.speed),
    SAVED("quickening", engine.state.speed_rise),
    SAVED("stepping_implicit_steps", engine.state.implicit_steps),
    IMPLICIT(since),
    IMPLICIT(first_step),
    IMPLICIT(wanted_step),
    IMPLICIT(nominal_dt),
    IMPLICIT(renew_jacobian),
    IMPLICIT(jacobian_age),
    IMPLICIT(fresh_iterations),
    IMPLICIT(stale_work),
    SETTING(phase),
    SETTING(zoom_level),
    SETTING(refinement),
    SETTING(source_mass),
    SAVED("hold_mass", engine.setting.held_mass),
    SAVED("hold_inner_radius", engine.setting.excision_radius),
    SAVED("hold_drag_radius", engine.setting.shift_drag_radius),
    SAVED("stepping_implicit", engine.setting.implicit),
    SAVED("stepping_evolves_last", engine.setting.evolves_last),
    SAVED("has_rested", controller.memory.has_bounced),
    SAVED("first_refinement", controller.memory.first_refinement),
    SAVED("refined_at_error", controller.memory.refined_at_error),
    SAVED("stepping_loss", controller.memory.loss),
    SAVED("stepping_next_trial", controller.memory.next_trial),
    SAVED("stepping_trial_wait", controller.memory.trial_wait),
    WATCH(start_mass),
    WATCH(least_bondi_mass),
    WATCH(mass_error),
    WATCH(resolution),
    WATCH(peak_compactness),
    WATCH(peak_field),
    SAVED("survey_t", watch.last_t),
    SAVED("survey_expansion", watch.last_expansion),
    WATCH(trapped_since),
    WATCH(has_hole),
    WATCH(lifetime),
    WATCH(horizon_time),
    WATCH(horizon_mass),
    WATCH(heaviest_horizon),
    WATCH(horizon_loss),
    WATCH(steady_since),
    WATCH(steady_mass),
    SCHEDULE(row_interval),
    SCHEDULE(next_output),
    SCHEDULE(next_snapshot),
    SCHEDULE(next_look),
    SCHEDULE(step_to_look),
    SAVED("ended_early", ended_early),
    SAVED("is_pilot", is_pilot),
    SAVED("playback_next", playback.next),
    SAVED("playback_until", playback.until),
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
    SAVED("horizon_clock_from_start", history.horizon.from_start),
    SAVED("horizon_clock_count", history.horizon.times.count),
    SAVED("horizon_clock_t", history.horizon.times.t),
    SAVED("horizon_clock_v_per_time", history.horizon.v_per_time),
    SAVED("horizon_clock_v_per_radius", history.horizon.v_per_radius),
    SAVED("horizon_clock_areal_radius", history.horizon.areal_radius),
    SAVED("horizon_clock_advanced_time", history.horizon.advanced_time),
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

static array_name name_of_script(int column)
{
    return name_of("script_", sp_frame_describe(SP_FRAME_CHANGES)->columns[column]);
}

static bool pack_script(const sp_frame *script, sp_arrays *state)
{
    for (int column = 0; script->rows > 0 && column < SP_CHANGE_COLUMN_COUNT; column++) {
        double *values = add(state, name_of_script(column).text, script->rows, SP_ARRAY_REAL);
        if (!values)
            return false;
        memcpy(values, sp_frame_column(script, column), script->rows * sizeof *values);
    }
    return true;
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
    const sp_mesh *mesh = run->engine.mesh;
    const size_t points = mesh->grid.points;
    double *values =
        add(state, name_of_field(present_prefix, mesh, field).text, points, SP_ARRAY_REAL);
    if (values)
        sp_mesh_store_field(mesh, field, values);
    if (!values || !run->engine.radau)
        return values != NULL;
    const sp_radau_memory memory = sp_radau_memory_of(run->engine.radau);
    return pack_copy(jacobian_prefix, mesh, field, memory.linearised_at, state) &&
           pack_copy(remainder_prefix, mesh, field, memory.remainders, state);
}

sp_status sp_state_pack(const sp_simulation *run, sp_arrays *state, sp_error *error)
{
    bool fits = true;
    for (size_t i = 0; i < SP_LENGTH(saved_values); i++)
        fits &= pack_value(run, &saved_values[i], state);
    if (!run->ended_early) {
        fits &= pack_script(&run->playback.script, state);
        for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++)
            fits &= pack_rows(&run->record, kind, state);
        for (sp_field field = 0; field < run->engine.mesh->field_count; field++)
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

static sp_status unpack_script(const sp_arrays *state, sp_frame *script, sp_error *error)
{
    const sp_array *times = sp_arrays_find(state, name_of_script(SP_CHANGE_t).text);
    if (!times)
        return SP_OK;
    const size_t rows = times->length;
    *script = (sp_frame){rows, rows, calloc(rows + 1, SP_CHANGE_COLUMN_COUNT * sizeof(double))};
    if (!script->data)
        return sp_out_of_memory(error);
    for (int column = 0; column < SP_CHANGE_COLUMN_COUNT; column++) {
        const sp_array *array = sp_arrays_find(state, name_of_script(column).text);
        if (array && array->length != rows)
            return misfit(array->name, error);
        if (array)
            memcpy(sp_frame_column(script, column), array->values, rows * sizeof(double));
    }
    return SP_OK;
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
    SP_TRY(unpack_script(state, &run->playback.script, error));
    const sp_run_setting *setting = &run->engine.setting;
    const int steps_left = run->engine.state.segment.steps_left;
    if (setting->zoom_level < 0 || setting->zoom_level > run->record.params.zoom)
        return misfit("zoom_level", error);
    if (setting->refinement < 0 || setting->refinement > run->record.params.refinements)
        return misfit("refinement", error);
    if (setting->phase < 0 || setting->phase >= SP_PHASE_COUNT)
        return misfit("phase", error);
    if (!(setting->excision_radius >= 0 && setting->excision_radius < 1))
        return misfit("hold_inner_radius", error);
    if (steps_left < 0 || steps_left > SP_SEGMENT_STEPS)
        return misfit("steps_left", error);
    if (run->playback.next < 0 || (size_t)run->playback.next > run->playback.script.rows)
        return misfit("playback_next", error);
    sp_history *history = &run->history;
    if (history->scri.count < 0 || history->scri.count > SP_HISTORY_DEPTH)
        return misfit("history_count", error);
    if (history->origin.count < 0 || history->origin.count > SP_HISTORY_DEPTH)
        return misfit("history_origin_count", error);
    if (history->horizon.times.count < 0 || history->horizon.times.count > SP_HISTORY_DEPTH)
        return misfit("horizon_clock_count", error);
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
    double *deviations = calloc(sp_mesh_value_count(run->engine.mesh), sizeof *deviations);
    if (!deviations)
        return sp_out_of_memory(error);
    const sp_status status =
        read_fields(state, present_prefix, run->engine.mesh, deviations, error);
    sp_mesh_load(run->engine.mesh, deviations);
    free(deviations);
    if (status != SP_OK || !has_fields(state, jacobian_prefix, run->engine.mesh))
        return status;
    SP_TRY(sp_radau_create(run->engine.mesh, &run->engine.radau, error));
    const sp_radau_memory memory = sp_radau_memory_of(run->engine.radau);
    if (has_fields(state, remainder_prefix, run->engine.mesh))
        SP_TRY(read_fields(state, remainder_prefix, run->engine.mesh, memory.remainders, error));
    return read_fields(state, jacobian_prefix, run->engine.mesh, memory.linearised_at, error);
}
