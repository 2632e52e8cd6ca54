#include "simulation/earlier_state.h"

#include <stdio.h>

#include "control/gauge.h"

/* Each array of the first release, and the pieces that it held in a row. */
static const struct {
    const char *array, *prefix;
    struct {
        const char *name;
        size_t shares; /* of the array's length */
    } pieces[22];
} layouts[] = {
    {"progress",
     "",
     {{"t", 1},
      {"dt", 1},
      {"steps", 1},
      {"steps_left", 1},
      {"segment_end", 1},
      {"next_output", 1},
      {"next_snapshot", 1},
      {"zoom_level", 1},
      {"source_mass", 1},
      {"stiffness", 1},
      {"survey_t", 1},
      {"survey_expansion", 1},
      {"trapped_since", 1},
      {"has_hole", 1},
      {"peak_compactness", 1},
      {"start_mass", 1},
      {"horizon_time", 1},
      {"horizon_mass", 1},
      {"mass_error", 1},
      {"resolution", 1},
      {"ended_early", 1}}},
    {"history",
     "history_",
     {{"count", 1},
      {"t", 4},
      {"radius_factor", 4},
      {"bondi_rate", 4},
      {"power", 4},
      {"proper_rate", 4},
      {"ricci", 4},
      {"bondi_time", 1},
      {"radiated_energy", 1},
      {"proper_time", 1},
      {"max_ricci", 1},
      {"phi_scri", 1},
      {"signal", 1},
      {"central_phi", 1},
      {"central_lapse", 1}}},
    {"rows", "rows_", {{"series", 1}, {"snapshots", 1}, {"observers", 1}, {"centre", 1}}},
    {"fields",
     "field_",
     {{"chi", 1},
      {"gamma_rr", 1},
      {"a_rr", 1},
      {"delta_k", 1},
      {"lambda", 1},
      {"theta", 1},
      {"alpha", 1},
      {"beta", 1},
      {"b", 1},
      {"phi", 1},
      {"pi", 1}}},
};

static sp_status split(sp_arrays *state, size_t layout, sp_error *error)
{
    const sp_array *found = sp_arrays_find(state, layouts[layout].array);
    if (!found)
        return SP_OK;
    const sp_array whole = *found; /* adding arrays moves the list */
    size_t shares = 0, count = 0;
    for (; layouts[layout].pieces[count].name; count++)
        shares += layouts[layout].pieces[count].shares;
    if (whole.length == 0 || shares == 0 || whole.length % shares != 0)
        return sp_fail(error, SP_IO_ERROR, "the saved state's '%s' has the wrong size", whole.name);

    double *values = whole.values;
    for (size_t i = 0; i < count; i++) {
        char name[SP_ARRAY_NAME_SIZE];
        snprintf(name, sizeof name, "%s%s", layouts[layout].prefix, layouts[layout].pieces[i].name);
        const sp_array piece = {name, whole.length / shares * layouts[layout].pieces[i].shares,
                                values, SP_ARRAY_REAL};
        SP_TRY(sp_arrays_add_copy(state, "", &piece, error));
        values += piece.length;
    }
    return SP_OK;
}

static bool is_set(const sp_arrays *state, const char *name)
{
    const sp_array *array = sp_arrays_find(state, name);
    return array && array->length == 1 && array->values[0] != 0;
}

/* The second release told its phase by which of these values were set. */
static sp_phase phase_of(const sp_arrays *state)
{
    if (is_set(state, "hold_inner_radius"))
        return SP_PHASE_EXCISED;
    if (is_set(state, "hold_mass"))
        return SP_PHASE_FAST_SHIFT;
    if (is_set(state, "hold_smoothing"))
        return SP_PHASE_DISPERSAL;
    return is_set(state, "hold_resting") ? SP_PHASE_BOUNCE : SP_PHASE_OWN_GAUGE;
}

sp_status sp_earlier_state_migrate(sp_arrays *state, sp_error *error)
{
    if (state->count == 0 || sp_arrays_find(state, "phase"))
        return SP_OK;
    const bool is_first = !sp_arrays_find(state, "t");
    for (size_t layout = 0; is_first && layout < SP_LENGTH(layouts); layout++)
        SP_TRY(split(state, layout, error));
    double phase = phase_of(state);
    return sp_arrays_add_copy(state, "", &(sp_array){"phase", 1, &phase, SP_ARRAY_INTEGER}, error);
}
