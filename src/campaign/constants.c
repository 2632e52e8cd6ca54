#include "campaign/constants.h"

#include <string.h>

#include "base/text.h"

#define COLUMN_NAME(column, meaning) #column,

bool sp_names_a_result(const char *name)
{
    /* clang-format off */
    static const char *const columns[] = {
        SP_SUMMARY_VALUES(COLUMN_NAME) SP_SECTIONS,
        "run", "point", "variant", "role", "outcome", "reason", "note", "first", "count",
        "seconds", "core_seconds", "code_version", "kernel", "runs", "core_time", "memory", "disk",
        "parameter", "lower", "upper", "collapses", "bracket_width", "extrapolated", "trials",
        "gamma", "gamma_mass", "echo_period", "quantity", "value", "difference", "error",
        "observed_order", "observer", "exponent", "final_index", "scri_cells",
        "charge_exponent", "lifetime_exponent", "asymptotic_exponent", "tail_amplitude", "predicted_amplitude",
        "ringing_frequency", "ringing_damping", "echoes_followed", "nominal_order", NULL};
    /* clang-format on */
    const char *ending = strrchr(name, '_');
    return (ending && strcmp(ending, "_error") == 0) || sp_text_find(name, columns) >= 0;
}

/* A released campaign may have a constant of such a name, which then hides the key. */
static const char *const later_keys[] = {
    "potential",  "field_mass",     "fade_radius",   "test_field",
    "star",       "profile_radius", "profile_imag",  "velocity_imag",
    "controller", "pilot_points",   "follow_echoes", "observer_radii",
    NULL};

static sp_status declare(const sp_node *name, sp_params *declared, sp_error *error)
{
    sp_key key = SP_KEY_COUNT;
    if (sp_key_find(name->text, &key, error) == SP_OK && sp_text_find(name->text, later_keys) < 0)
        return sp_node_fail(name, error,
                            "%s is a parameter; give it under `parameters:`, or give the constant "
                            "another name",
                            name->text);
    if (sp_names_a_result(name->text))
        return sp_node_fail(
            name, error,
            "%.60s is kept for a column of the results; give the constant another name",
            name->text);
    return sp_node_blame(name, sp_constants_add(&declared->constants, name->text, error), error);
}

sp_status sp_constants_read(sp_document *document, const sp_node *map, sp_outline *outline,
                            sp_error *error)
{
    sp_params *declared = &outline->declared;
    SP_TRY(sp_expect_map(map, "constants", "{radius: 1, thickness: 0.2}", error));
    for (size_t i = 0; i < map->count; i++)
        SP_TRY(declare(map->entries[i].key, declared, error));
    declared->given[SP_KEY_constants] = map->count > 0;

    sp_group *group = &outline->constants;
    group->settings = sp_document_allocate(document, map->count, sizeof *group->settings);
    if (!group->settings)
        return sp_out_of_memory(error);
    for (; group->count < map->count; group->count++) {
        const sp_entry entry = map->entries[group->count];
        sp_setting *setting = &group->settings[group->count];
        if (entry.value->count)
            return sp_node_fail(entry.key, error,
                                "%s takes a single value here; to try several, name it under "
                                "`sweep:` as well",
                                entry.key->text);
        double value = 0;
        setting->value = *entry.value;
        SP_TRY(sp_params_find(declared, entry.key->text, &setting->key, error));
        SP_TRY(sp_read_number(entry.value, entry.key->text, &value, error));
        SP_TRY(sp_node_blame(entry.value,
                             sp_params_set_number(declared, setting->key, value, error), error));
    }
    return SP_OK;
}
