#include "params/data.h"

#include <math.h>

_Static_assert(SP_MAX_CONSTANTS + 4 <= SP_MAX_VARIABLES,
               "r, R, center and width are variables too");

static sp_variables list_constants(const sp_params *p)
{
    sp_variables list = {2, {"center", "width"}, {p->center, p->width}};
    for (sp_key key = SP_KEY_COUNT; key < sp_params_key_count(p); key++) {
        list.names[list.count] = sp_params_key_name(p, key);
        list.values[list.count++] = sp_params_number(p, key);
    }
    return list;
}

static sp_status create_part(const sp_params *p, sp_key key, const sp_background *background,
                             sp_profile *profile, sp_error *error)
{
    const bool is_table = key == SP_KEY_profile_digest;
    const char *name = is_table ? "profile_file" : sp_key_describe(key)->name;
    const sp_profile_source source = {sp_params_text(p, key), is_table,
                                      list_constants(p),      background,
                                      p->excision_radius,     .odd = p->multipole % 2};
    if (!source.text)
        return sp_refuse(error, name, "the content of %s is not at hand", name);
    if (!*source.text || sp_profile_create(&source, profile, error) == SP_OK)
        return SP_OK;
    const sp_error cause = *error;
    const char *file = is_table ? sp_params_text(p, SP_KEY_profile_file) : NULL;
    sp_error_set(error, cause.status, "%s%s%.200s %s", name, file ? " " : "", file ? file : "",
                 cause.message);
    sp_error_blame(error, name);
    return cause.status;
}

sp_status sp_data_create(const sp_params *params, const sp_background *background, sp_data *data,
                         sp_error *error)
{
    *data = (sp_data){0};
    const sp_key field = sp_digest_is_set(params->profile) ? SP_KEY_profile : SP_KEY_profile_digest;
    SP_TRY(create_part(params, field, background, &data->field, error));
    SP_TRY(create_part(params, SP_KEY_velocity, background, &data->velocity, error));
    SP_TRY(create_part(params, SP_KEY_profile_imag, background, &data->field_imag, error));
    SP_TRY(create_part(params, SP_KEY_velocity_imag, background, &data->velocity_imag, error));
    return create_part(params, SP_KEY_lapse_profile, background, &data->lapse, error);
}

void sp_data_free(sp_data *data)
{
    sp_profile_free(&data->field);
    sp_profile_free(&data->velocity);
    sp_profile_free(&data->lapse);
    sp_profile_free(&data->field_imag);
    sp_profile_free(&data->velocity_imag);
}

static sp_scales of_both_parts(const sp_profile *real_part, const sp_profile *imag)
{
    if (imag->curve.count == 0)
        return real_part->scales;
    return real_part->curve.count == 0 ? imag->scales
                                       : sp_scales_join(real_part->scales, imag->scales);
}

static sp_scales join_parts(const sp_params *p, const sp_data *data)
{
    sp_scales scales = sp_params_has_own_profile(p) ? of_both_parts(&data->field, &data->field_imag)
                                                    : sp_scales_of_gaussian(p->center, p->width);
    if (sp_params_has_own_velocity(p)) {
        /* It acts for the time that light takes to cross it, which is its length over Omega. */
        sp_scales velocity = of_both_parts(&data->velocity, &data->velocity_imag);
        const double r = velocity.finest.radius, omega = -p->k_cmc * (1 - r) * (1 + r) / 6;
        velocity.peak *= velocity.finest.length / omega;
        scales = sp_scales_join(scales, velocity);
    }
    if (sp_digest_is_set(p->lapse_profile)) {
        sp_scales lapse = data->lapse.scales;
        lapse.peak = 0;
        scales = sp_scales_join(scales, lapse);
    }
    return scales;
}

bool sp_data_is_shaped_by(sp_key key)
{
    static const sp_key shaping[] = {
        SP_KEY_mass,         SP_KEY_charge,          SP_KEY_k_cmc,
        SP_KEY_c_cmc,        SP_KEY_excision_radius, SP_KEY_center,
        SP_KEY_width,        SP_KEY_profile,         SP_KEY_profile_file,
        SP_KEY_velocity,     SP_KEY_lapse_profile,   SP_KEY_multipole,
        SP_KEY_profile_imag, SP_KEY_velocity_imag};
    for (size_t i = 0; i < SP_LENGTH(shaping); i++)
        if (key == shaping[i])
            return true;
    return key >= SP_KEY_COUNT;
}

static sp_digest shape_digest(const sp_params *p)
{
    double numbers[SP_KEY_CAPACITY];
    size_t count = 0;
    for (sp_key key = 0; key < sp_params_key_count(p); key++)
        if (sp_data_is_shaped_by(key) && sp_key_describe(key)->type != SP_TYPE_TEXT)
            numbers[count++] = sp_params_number(p, key);
    const sp_digest parts[] = {sp_digest_of(numbers, count * sizeof *numbers),
                               sp_digest_of(p->constants.names, sizeof p->constants.names),
                               p->profile,
                               p->profile_digest,
                               p->velocity,
                               p->lapse_profile,
                               p->profile_imag,
                               p->velocity_imag};
    return sp_digest_of(parts, sizeof parts);
}

sp_status sp_data_measure(sp_params *params, sp_error *error)
{
    if (!sp_params_has_own_data(params)) {
        params->scales = sp_scales_of_gaussian(params->center, params->width);
        params->measured = 0;
        return SP_OK;
    }
    const uint64_t shape = shape_digest(params).high;
    if (!params->texts || params->measured == shape)
        return SP_OK;
    sp_background *background = NULL;
    SP_TRY(sp_background_create(params->k_cmc, params->mass, params->charge, params->c_cmc,
                                &background, error));
    sp_data data = {0};
    sp_status status = sp_background_check_excision(background, params->excision_radius, error);
    if (status == SP_OK)
        status = sp_data_create(params, background, &data, error);
    if (status == SP_OK) {
        params->scales = join_parts(params, &data);
        params->measured = shape;
    }
    sp_data_free(&data);
    sp_background_destroy(background);
    return status;
}

bool sp_data_uses_profile(const sp_params *resolved)
{
    return resolved->amplitude != 0 ||
           (resolved->lapse_amplitude != 0 && !sp_digest_is_set(resolved->lapse_profile));
}

bool sp_data_mentions(const sp_params *resolved, const char *name)
{
    static const sp_key formulas[] = {SP_KEY_profile, SP_KEY_velocity, SP_KEY_lapse_profile,
                                      SP_KEY_profile_imag, SP_KEY_velocity_imag};
    const bool in_use[] = {sp_data_uses_profile(resolved), resolved->amplitude != 0,
                           resolved->lapse_amplitude != 0, resolved->amplitude != 0,
                           resolved->amplitude != 0};
    for (size_t i = 0; i < SP_LENGTH(formulas); i++) {
        const char *text = sp_params_text(resolved, formulas[i]);
        if (in_use[i] && (!text || sp_formula_mentions(text, name)))
            return true;
    }
    return false;
}
