/* A whole set of parameters as text and as a hash. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "params/defaults.h"

enum { LINE_SIZE = SP_VALUE_TEXT_SIZE + 64 };

__extension__ typedef unsigned __int128 uint128;

/* The keys of the first release, in its order. They begin every hash, so its runs keep their
 * names. */
static const sp_key first_keys[] = {SP_KEY_tuning,
                                    SP_KEY_mass,
                                    SP_KEY_charge,
                                    SP_KEY_k_cmc,
                                    SP_KEY_c_cmc,
                                    SP_KEY_excision_radius,
                                    SP_KEY_amplitude,
                                    SP_KEY_center,
                                    SP_KEY_width,
                                    SP_KEY_direction,
                                    SP_KEY_lapse_amplitude,
                                    SP_KEY_formulation,
                                    SP_KEY_kappa1,
                                    SP_KEY_kappa2,
                                    SP_KEY_slicing,
                                    SP_KEY_shift,
                                    SP_KEY_puncture_damping,
                                    SP_KEY_matter_floor,
                                    SP_KEY_xi_lapse,
                                    SP_KEY_lapse_n,
                                    SP_KEY_lapse_damping,
                                    SP_KEY_lapse_theta,
                                    SP_KEY_xi_shift,
                                    SP_KEY_driver_mu,
                                    SP_KEY_driver_lambda,
                                    SP_KEY_driver_eta,
                                    SP_KEY_driver_boost,
                                    SP_KEY_puncture_boost,
                                    SP_KEY_recalculate_at,
                                    SP_KEY_points,
                                    SP_KEY_order,
                                    SP_KEY_grid,
                                    SP_KEY_stretch,
                                    SP_KEY_scri_clustering,
                                    SP_KEY_zoom,
                                    SP_KEY_zoom_cells,
                                    SP_KEY_advection,
                                    SP_KEY_well_balanced,
                                    SP_KEY_dissipation,
                                    SP_KEY_dissipation_slope,
                                    SP_KEY_courant,
                                    SP_KEY_step_scale,
                                    SP_KEY_t_final,
                                    SP_KEY_stop_at,
                                    SP_KEY_output_interval,
                                    SP_KEY_snapshot_interval,
                                    SP_KEY_observers};

/* 128-bit FNV-1a. */
#define PRIME ((uint128)1 << 88 | 0x13b)

static uint128 hash_byte(uint128 hash, unsigned char byte)
{
    return (hash ^ byte) * PRIME;
}

/* The least significant byte comes first on every platform. A zero byte only multiplies, and round
 * numbers begin with six. */
static uint128 hash_number(uint128 hash, double number)
{
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    const bool is_round = bits << 16 == 0;
    if (is_round)
        hash *= PRIME * PRIME * PRIME * PRIME * PRIME * PRIME;
    for (int shift = is_round ? 48 : 0; shift < 64; shift += 8)
        hash = hash_byte(hash, (bits >> shift) & 0xff);
    return hash;
}

static uint128 hash_text(uint128 hash, const char *text)
{
    for (; *text; text++)
        hash = hash_byte(hash, (unsigned char)*text);
    return hash_byte(hash, 0);
}

static uint128 hash_value(uint128 hash, const sp_params *params, sp_key key)
{
    const sp_key_info *info = sp_key_describe(key);
    if (key == SP_KEY_constants) {
        for (sp_key constant = SP_KEY_COUNT; constant < sp_params_key_count(params); constant++)
            hash = hash_number(hash_text(hash, sp_params_key_name(params, constant)),
                               sp_params_number(params, constant));
        return hash;
    }
    if (info->type == SP_TYPE_TEXT) {
        const sp_digest *digest = (const sp_digest *)((const char *)params + info->offset);
        return hash_text(hash, sp_digest_format(*digest).text);
    }
    if (info->type != SP_TYPE_LIST)
        return hash_number(hash, sp_params_number(params, key) + 0.0);
    const sp_list *list = (const sp_list *)((const char *)params + info->offset);
    hash = hash_number(hash, list->count);
    for (int i = 0; i < list->count; i++)
        hash = hash_number(hash, list->values[i]);
    return hash;
}

/* The run as it would be read from a file of the first release, which lacks the later keys. */
static sp_params without_later_keys(const sp_params *params)
{
    sp_params first = *params;
    memset(first.given, false, sizeof first.given);
    for (size_t i = 0; i < SP_LENGTH(first_keys); i++)
        first.given[first_keys[i]] = true;
    SP_PARAMS_GIVE(&first, defaults, SP_FIRST_EDITION);
    sp_params_fill_defaults(&first);
    return first;
}

static sp_run_id hash_except(const sp_params *params, sp_key left_out)
{
    uint128 hash = (uint128)0x6c62272e07bb0142 << 64 | 0x62b821756295c58d;
    bool hashed[SP_KEY_COUNT] = {0};
    for (size_t i = 0; i < SP_LENGTH(first_keys); i++) {
        if (first_keys[i] != left_out)
            hash = hash_value(hash, params, first_keys[i]);
        hashed[first_keys[i]] = true;
    }
    /* A later key counts only if it makes this a run that the first release could not compute.
     * A table counts by its content, which profile_digest stands for, and not by its file. */
    const sp_params first = without_later_keys(params);
    for (sp_key key = 0; key < SP_KEY_COUNT; key++)
        if (!hashed[key] && key != SP_KEY_profile_file && !sp_params_agree(params, &first, key))
            hash = hash_value(hash_text(hash, sp_key_describe(key)->name), params, key);
    sp_run_id id = {""};
    for (int digit = 31; digit >= 0; digit--, hash >>= 4)
        id.hex[digit] = "0123456789abcdef"[hash & 0xf];
    return id;
}

sp_run_id sp_params_identity(const sp_params *resolved)
{
    return hash_except(resolved, SP_KEY_COUNT);
}

sp_run_id sp_params_lineage(const sp_params *resolved)
{
    return hash_except(resolved, resolved->pilot_points > 0 ? SP_KEY_COUNT : SP_KEY_t_final);
}

sp_params sp_params_before_reading(void)
{
    return (sp_params){.defaults = SP_FIRST_EDITION, .given[SP_KEY_defaults] = true};
}

char *sp_params_to_text(const sp_params *resolved)
{
    char text[SP_KEY_CAPACITY * LINE_SIZE];
    size_t used = 0;
    for (sp_key key = 0; key < sp_params_key_count(resolved); key++) {
        char value[SP_VALUE_TEXT_SIZE];
        sp_params_format(resolved, key, value);
        used +=
            snprintf(text + used, LINE_SIZE, "%s: %s\n", sp_params_key_name(resolved, key), value);
    }
    return strdup(text);
}

sp_status sp_params_from_text(const char *text, sp_params *resolved, sp_error *error)
{
    *resolved = sp_params_before_reading();
    while (*text) {
        const size_t length = strcspn(text, "\n");
        char line[LINE_SIZE];
        snprintf(line, sizeof line, "%.*s", (int)(length < LINE_SIZE ? length : 0), text);
        char *separator = strstr(line, ": ");
        if (!separator)
            return sp_fail(error, SP_BAD_INPUT, "stored parameters: '%.60s' is not 'key: value'",
                           line);
        *separator = '\0';
        sp_key key = SP_KEY_COUNT;
        SP_TRY(sp_params_find(resolved, line, &key, error));
        SP_TRY(sp_params_parse(resolved, key, separator + 2, error));
        text += length + (text[length] == '\n');
    }
    return sp_params_resolve(resolved, error);
}
