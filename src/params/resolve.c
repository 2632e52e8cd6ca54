/* Rules that span several keys. */
#include <math.h>
#include <stdio.h>

#include "params/data.h"
#include "params/default_grid.h"
#include "params/defaults.h"
#include "params/potential.h"

static sp_status check_ranges(const sp_params *p, sp_error *error)
{
    sp_params scratch = *p;
    for (sp_key key = 0; key < SP_KEY_COUNT; key++) {
        const sp_key_type type = sp_key_describe(key)->type;
        if (type != SP_TYPE_REAL && type != SP_TYPE_INTEGER)
            continue;
        if (sp_params_set_number(&scratch, key, sp_params_number(p, key), error) != SP_OK)
            return p->given[key] ? error->status
                                 : sp_error_prefix(error, "the default, %s, does not suit",
                                                   sp_key_describe(key)->default_text);
    }
    return SP_OK;
}

#define REFUSE_IF(condition, keys, ...)                 \
    do {                                                \
        if (condition)                                  \
            return sp_refuse(error, keys, __VA_ARGS__); \
    } while (0)

static sp_status check_hole(const sp_params *p, sp_error *error)
{
    REFUSE_IF(fabs(p->charge) > p->mass, "charge mass",
              "charge %g exceeds mass %g, which is a naked singularity: raise mass", p->charge,
              p->mass);
    REFUSE_IF(p->mass > 0 && fabs(p->charge) == p->mass && p->t_final > 0 && p->c_cmc == 0,
              "charge t_final",
              "charge equal to mass is the extreme hole, whose horizon is at r = 0, infinitely far "
              "down the throat, so that no grid holds it: write test_field: true and leave "
              "c_cmc out, "
              "or write t_final: 0 for its initial data, or a smaller charge");
    REFUSE_IF(p->excision_radius > 0 && p->mass == 0, "excision_radius",
              "excision_radius needs a black hole to hide in: give a mass");
    REFUSE_IF(p->c_cmc > 0 && p->excision_radius == 0 &&
                  (p->given[SP_KEY_excision_radius] || p->mass == 0),
              "c_cmc",
              "c_cmc other than the critical value needs an excision_radius: give one, or leave "
              "c_cmc out");
    return SP_OK;
}

static sp_status check_test_field(const sp_params *p, sp_error *error)
{
    char cause[32] = "test_field: true";
    if (p->multipole > 0)
        snprintf(cause, sizeof cause, "multipole %d", p->multipole);
    const char *for_metric = p->lapse_amplitude != 0 ? "lapse_amplitude"
                             : p->recalculate_at > 0 ? "recalculate_at"
                             : !p->well_balanced     ? "well_balanced"
                                                     : NULL;
    REFUSE_IF(for_metric, for_metric,
              "%s acts on the metric, which stays the background with %s: leave it out", for_metric,
              cause);
    REFUSE_IF(is_search(p) || p->stop_at >= SP_STOP_OUTCOME, "multipole test_field stop_at",
              "%s is a test field, which cannot collapse, so it has no threshold and no "
              "outcome for stop_at",
              cause);
    REFUSE_IF(p->star > 0, "star test_field",
              "star is held by its own gravity, which a test field lacks");
    return SP_OK;
}

static sp_status check_matter(const sp_params *p, sp_error *error)
{
    const char *matter = sp_key_describe(SP_KEY_matter)->choices[p->matter];
    REFUSE_IF(p->multipole > 0 && p->matter != SP_MATTER_scalar, "multipole matter",
              "multipole is for matter: scalar, and %s is spherical: leave it out", matter);
    const sp_model model = sp_model_from(p);
    const char *for_charged = p->field_charge != 0                 ? "field_charge"
                              : p->frequency != 0                  ? "frequency"
                              : p->star > 0                        ? "star"
                              : sp_digest_is_set(p->profile_imag)  ? "profile_imag"
                              : sp_digest_is_set(p->velocity_imag) ? "velocity_imag"
                                                                   : NULL;
    REFUSE_IF(for_charged && !sp_matter_of(&model)->charged, for_charged,
              "%s is for matter: charged_scalar, and this is %s", for_charged, matter);
    const char *for_scalar = p->field_mass > 0 ? "field_mass" : "potential";
    REFUSE_IF(sp_params_has_potential(p) && !sp_matter_of(&model)->scalar, for_scalar,
              "%s is for a scalar field, and this is %s", for_scalar, matter);
    return model.test_field ? check_test_field(p, error) : SP_OK;
}

static sp_status check_data(const sp_params *p, sp_error *error)
{
    const bool has_file = sp_digest_is_set(p->profile_file);
    REFUSE_IF(has_file && sp_digest_is_set(p->profile), "profile_file",
              "profile and profile_file both give the field: keep one, or set the other to auto");
    REFUSE_IF(has_file != sp_digest_is_set(p->profile_digest), "profile_digest profile_file",
              "profile_digest is that of the table in profile_file: give both, or only the file");
    const bool areal = p->profile_radius == SP_RADIUS_AREAL;
    REFUSE_IF(p->star > 0 && p->mass > 0, "star mass",
              "star needs a regular centre: leave mass out");
    REFUSE_IF(p->star > 0 && !areal, "profile_radius",
              "a star is given in the areal radius: leave profile_radius out");
    REFUSE_IF(areal && p->mass > 0 && !sp_params_is_test_field(p), "profile_radius mass",
              "profile_radius: areal needs a regular centre or a test field: around a hole write "
              "background");
    REFUSE_IF(!areal && p->frequency != 0 && sp_params_has_complex_data(p), "frequency",
              "frequency with profile_imag or velocity_imag needs profile_radius: areal; or write "
              "the turning into the velocities");
    REFUSE_IF(sp_digest_is_set(p->potential) && sp_constants_find(&p->constants, "phi") >= 0,
              "constants potential",
              "phi is the field in potential: give the constant another name");
    for (sp_key key = SP_KEY_COUNT; key < sp_params_key_count(p); key++)
        REFUSE_IF(!p->given[key], "constants", "the constant %s needs a value",
                  sp_params_key_name(p, key));
    return SP_OK;
}

static sp_status check_grid(const sp_params *p, sp_error *error)
{
    REFUSE_IF(p->zoom > 0 && p->mass > 0, "zoom",
              "zoom needs a regular centre: around a hole use stretch");
    REFUSE_IF(p->follow_echoes > 0 && (p->zoom == 0 || p->amplitude == 0 || p->pilot_points > 0),
              "follow_echoes zoom mass threshold.echoes",
              "following echoes needs a pulse, a regular centre to zoom in on, and no pilot");
    REFUSE_IF(p->dissipation + p->dissipation_slope < 0, "dissipation_slope",
              "dissipation_slope %g makes the dissipation negative at scri: write %g or more",
              p->dissipation_slope, -p->dissipation);
    REFUSE_IF(p->grid == SP_GRID_NON_STAGGERED && !sp_params_pins_scri(p), "grid",
              "grid: non_staggered needs a gauge that holds the lapse and the shift at scri, which "
              "harmonic_conformal, harmonic_physical and xi_shift: 0 do not: write staggered");
    const double fewest_points = sp_key_describe(SP_KEY_points)->low;
    REFUSE_IF(p->pilot_points > 0 && p->pilot_points < fewest_points, "pilot_points",
              "pilot_points: %d is too few: write %g or more, or 0 for no pilot", p->pilot_points,
              fewest_points);
    for (int i = 0; i < p->observers.count; i++)
        REFUSE_IF(p->observers.values[i] < p->excision_radius, "observers",
                  "observers: %g is inside excision_radius %g", p->observers.values[i],
                  p->excision_radius);
    return SP_OK;
}

/* A run keeps its results in memory. */
static sp_status check_output(const sp_params *p, sp_error *error)
{
    const double most_rows = 1e8;
    REFUSE_IF(p->output_spacing == SP_SPACING_EVEN &&
                  p->t_final / p->output_interval * (1 + sp_observer_count(p)) > most_rows,
              "t_final output_interval tail",
              "t_final / output_interval makes more than %g rows: raise output_interval",
              most_rows);
    REFUSE_IF(p->snapshot_interval > 0 && p->t_final / p->snapshot_interval * p->points > most_rows,
              "snapshot_interval",
              "the snapshots would have more than %g points in all: raise snapshot_interval",
              most_rows);
    return SP_OK;
}

static sp_status find_horizon(sp_params *p, sp_error *error)
{
    p->horizon_radius = 0;
    const bool needless = p->given[SP_KEY_points] && p->given[SP_KEY_stretch] &&
                          (p->given[SP_KEY_refinements] || !sp_is_plain_run(p));
    if (p->mass == 0 || needless)
        return SP_OK;
    sp_background *background = NULL;
    SP_TRY(sp_background_create(p->k_cmc, p->mass, p->charge, p->c_cmc, &background, error));
    p->horizon_radius = sp_background_describe(background)->horizon_radius;
    sp_background_destroy(background);
    return SP_OK;
}

/* The slice's default needs the field's mass. */
static sp_status take_potential(sp_params *p, sp_error *error)
{
    SP_TRY(check_matter(p, error));
    SP_TRY(check_data(p, error));
    SP_TRY(sp_potential_measure(p, error));
    sp_params_fill_defaults(p);
    return SP_OK;
}

sp_status sp_params_resolve(sp_params *params, sp_error *error)
{
    /* The data's scales need the slice's defaults, and the grid's defaults need the scales. So the
     * defaults are filled twice, at first with any scales. */
    if (!params->measured)
        params->scales = sp_scales_of_gaussian(0.25, 0.1);
    const bool had_potential = params->fades;
    sp_params_fill_defaults(params);
    SP_TRY(sp_params_has_potential(params) || had_potential ? take_potential(params, error)
                                                            : SP_OK);
    SP_TRY(check_ranges(params, error));
    SP_TRY(check_hole(params, error));
    SP_TRY(check_matter(params, error));
    SP_TRY(check_data(params, error));
    SP_TRY(sp_data_measure(params, error));
    SP_TRY(find_horizon(params, error));
    sp_params_fill_defaults(params);
    SP_TRY(check_ranges(params, error));
    if (params->star > 0 && params->vacuum_mass == 0 && sp_params_text(params, SP_KEY_potential))
        return sp_refuse(error, "star", "no boson star exists without a mass: give field_mass");
    SP_TRY(check_grid(params, error));
    return check_output(params, error);
}

static bool is_for_evolved_metric(sp_key key)
{
    /* In keys.def these are the rows of the formulation and the gauge. */
    return (key >= SP_KEY_formulation && key <= SP_KEY_recalculate_at) || key == SP_KEY_stop_at;
}

bool sp_params_uses(const sp_params *p, sp_key key)
{
    const bool own_shift = sp_params_has_background_gauge(p);
    const bool moving_shift = !own_shift && sp_shifts[p->shift].moves;
    const bool may_switch = p->horizon_boost > 0; /* to a shift that moves */
    const char *potential = sp_params_text(p, SP_KEY_potential);
    if (key >= SP_KEY_COUNT)
        return sp_data_mentions(p, sp_params_key_name(p, key)) || !potential ||
               sp_formula_mentions(potential, sp_params_key_name(p, key));
    if (sp_params_is_test_field(p) && is_for_evolved_metric(key))
        return false;
    switch (key) {
    case SP_KEY_profile:
    case SP_KEY_profile_file:
    case SP_KEY_profile_digest:
    case SP_KEY_profile_imag:
        return sp_data_uses_profile(p);
    case SP_KEY_test_field:
        return p->multipole == 0;
    case SP_KEY_fade_radius:
        return p->fades || !potential;
    case SP_KEY_profile_radius:
        return sp_params_has_matter(p) && (!sp_params_is_test_field(p) ||
                                           (p->frequency != 0 && sp_params_has_complex_data(p)));
    case SP_KEY_center:
    case SP_KEY_width:
        return (sp_data_uses_profile(p) && !sp_params_has_own_profile(p)) ||
               sp_data_mentions(p, sp_key_describe(key)->name);
    case SP_KEY_lapse_profile:
        return p->lapse_amplitude != 0;
    case SP_KEY_velocity:
    case SP_KEY_direction:
    case SP_KEY_frequency:
    case SP_KEY_velocity_imag:
        return p->amplitude != 0;
    case SP_KEY_field_charge:
        return sp_params_has_matter(p);
    case SP_KEY_kappa2:
        return p->formulation != SP_FORMULATION_GBSSN;
    case SP_KEY_shift:
        return !own_shift;
    case SP_KEY_xi_lapse:
        return !sp_slicings[p->slicing].ignores_xi;
    case SP_KEY_lapse_n:
        return sp_slicings[p->slicing].logarithmic;
    case SP_KEY_lapse_theta:
        return own_shift && p->formulation != SP_FORMULATION_GBSSN;
    case SP_KEY_xi_shift:
    case SP_KEY_driver_eta:
        return moving_shift || may_switch;
    case SP_KEY_driver_mu:
        return moving_shift && sp_shifts[p->shift].auxiliary;
    case SP_KEY_driver_lambda:
        return moving_shift && sp_shifts[p->shift].driven;
    case SP_KEY_driver_boost:
    case SP_KEY_puncture_boost:
        return moving_shift || own_shift || may_switch;
    case SP_KEY_matter_floor:
        return p->mass > 0 && p->amplitude != 0;
    case SP_KEY_zoom_cells:
    case SP_KEY_spent_zoom_cells:
        return p->zoom > 0;
    case SP_KEY_recalculate_at:
        return p->recalculate_at < p->t_final &&
               (p->mass > 0 || p->stop_at == SP_STOP_T_FINAL || p->stop_at == SP_STOP_SETTLED);
    case SP_KEY_stop_at:
        return p->mass == 0;
    case SP_KEY_step_scale:
        return p->courant == 0;
    case SP_KEY_step_tolerance:
        return p->integrator != SP_INTEGRATOR_EXPLICIT;
    default:
        return true;
    }
}
