/* The refusals and warnings of forecast.h, which need the background to be known. */
#include "initial/shape.h"
#include "kernel/band.h"
#include "mesh/grid.h"
#include "mesh/speeds.h"
#include "params/default_fade.h"
#include "params/defaults.h"
#include "simulation/forecast.h"
#include "step/stability.h"

enum { LEAST_HORIZON_CELLS = 3, ADVISED_HORIZON_CELLS = 8 };

static sp_status create_background(const sp_params *p, sp_background **background, sp_error *error)
{
    return sp_background_create(p->k_cmc, p->mass, p->charge, p->c_cmc, background, error);
}

static double cells_inside_horizon(const sp_params *p, const sp_background *background)
{
    const sp_grid grid = sp_grid_from(p, 0);
    return sp_grid_position(&grid, sp_background_describe(background)->horizon_radius) + 0.5;
}

static sp_status check_fit(const sp_params *p, const sp_background *background, sp_error *error)
{
    const sp_background_info *hole = sp_background_describe(background);
    SP_TRY(sp_background_check_excision(background, p->excision_radius, error));
    const double least_cells = p->excision_radius > 0 ? 1 : LEAST_HORIZON_CELLS;
    if (hole->horizon_radius > 0 && cells_inside_horizon(p, background) < least_cells)
        return sp_refuse(
            error, "points stretch k_cmc mass",
            "the horizon, at r = %.3g, has fewer than %g cells inside it: raise points, "
            "stretch or |k_cmc|",
            hole->horizon_radius, least_cells);
    const int least_points = sp_band_least_points(sp_stencil_reach(p->order));
    if (p->integrator == SP_INTEGRATOR_IMPLICIT && sp_grid_from(p, 0).points < least_points)
        return sp_refuse(error, "points order integrator",
                         "implicit steps of order %d need %d points: raise points", p->order,
                         least_points + 1);
    return sp_shape_check(p, background, error);
}

sp_status sp_forecast_check(const sp_params *resolved, sp_error *error)
{
    sp_background *background = NULL;
    SP_TRY(create_background(resolved, &background, error));
    sp_status status = check_fit(resolved, background, error);
    if (status == SP_OK && resolved->pilot_points > 0) {
        const sp_params pilot = sp_params_of_pilot(resolved);
        if (check_fit(&pilot, background, error) != SP_OK)
            status = sp_error_prefix(error, "pilot_points");
    }
    sp_background_destroy(background);
    return status;
}

static bool crosses_light_far_out(const sp_model *model, const sp_background *background)
{
    const double far_out =
        fmax(0.7, (1 + sp_background_describe(background)->horizon_radius) / 2 + 0.15);
    const sp_speeds speeds = sp_speeds_at(model, background, fmin(far_out, 1));
    return speeds.shift > speeds.light;
}

static void warn_of_scri(const sp_params *p, const sp_model *model, const sp_background *background,
                         const sp_warnings *warnings)
{
    const sp_speeds at_scri = sp_speeds_at(model, background, 1);
    const double limit = at_scri.drift * (1 + 1e-9);
    if (at_scri.lapse > limit)
        sp_warn(warnings, "lapse_n %g lets a lapse mode enter through scri: write %g or less",
                p->lapse_n, sp_crossing_rate(p->k_cmc));
    if (!sp_shifts[model->shift].driven)
        return;
    const double advised = 0.7 * fmin(at_scri.lapse, at_scri.light);
    const double advised_lambda = p->driver_lambda * advised / at_scri.shift;
    if (at_scri.shift > limit)
        sp_warn(warnings,
                "driver_lambda %g lets a shift mode enter through scri: write %.2g or less",
                p->driver_lambda, 0.95 * advised_lambda);
    else if (at_scri.shift > advised)
        sp_warn(warnings,
                "driver_lambda %g makes the shift's speed meet the lapse's near scri, where the "
                "equations lose strong hyperbolicity and fine grids blow up: write %.2g or less",
                p->driver_lambda, 0.95 * advised_lambda);
    else if (at_scri.shift > 0 && crosses_light_far_out(model, background))
        sp_warn(warnings,
                "the driver's speed crosses light's far out, where the equations lose strong "
                "hyperbolicity and grids of some thousands of points blow up: leave driver_lambda "
                "and driver_boost out");
}

/* With a kappa1 of |K| or more, as measured for |K| M from 0.3 to 3. */
static const double ccz4_most_kappa2 = -0.8;

static void warn_of_hole(const sp_params *p, const sp_model *model, const sp_background *background,
                         const sp_warnings *warnings)
{
    const double horizon = sp_background_describe(background)->horizon_radius;
    if (horizon == 0)
        return;
    const sp_speeds at_horizon = sp_speeds_at(model, background, horizon);
    if (at_horizon.shift < 4 * at_horizon.light)
        sp_warn(warnings,
                "the shift is too slow to hold the hole, and a gauge mode will grow about "
                "as exp(t / 4M): use a driver with driver_boost, or puncture_boost");
    const double heaviest = sp_slicings[p->slicing].heaviest_hole;
    if (heaviest > 0 && -p->k_cmc * p->mass > heaviest)
        sp_warn(warnings,
                "%s is unstable at scri around so heavy a hole: write k_cmc %g or nearer 0",
                sp_key_describe(SP_KEY_slicing)->choices[p->slicing], -heaviest / p->mass);
    if (model->ccz4 && (p->kappa2 > ccz4_most_kappa2 || p->kappa1 < -p->k_cmc))
        sp_warn(warnings, "with this kappa1 and kappa2, ccz4 has a mode around the hole that grows "
                          "about as exp(t / 30M): leave both out");
    if (p->excision_radius == 0) {
        if (cells_inside_horizon(p, background) < ADVISED_HORIZON_CELLS)
            sp_warn(warnings, "only %.0f cells lie inside the horizon: raise points or stretch",
                    floor(cells_inside_horizon(p, background)));
        return;
    }
    const sp_speeds inside = sp_speeds_at(model, background, p->excision_radius);
    if (inside.lapse > inside.drift && !model->test_field)
        sp_warn(warnings, "a lapse mode enters through the excision boundary: use slicing: "
                          "harmonic, or a smaller excision_radius");
    if (inside.shift > inside.drift && !p->well_balanced)
        sp_warn(warnings, "a shift mode enters through the excision boundary, and only "
                          "well_balanced: true gives it a boundary condition");
}

static void warn_of_damping(const sp_params *p, const sp_model *model, const sp_warnings *warnings)
{
    const double rate = sp_crossing_rate(p->k_cmc);
    if (sp_params_has_background_gauge(p) && model->lapse_theta && model->z4)
        sp_warn(warnings, "lapse_theta: true loses strong hyperbolicity, and fine grids blow up");
    /* The least values with which the discrete equations have no growing mode. */
    if (p->kappa1 < (model->z4 ? 0.6 : 1.3) * rate)
        sp_warn(warnings, "kappa1 %g is too weak to keep scri stable at this k_cmc: write %g",
                p->kappa1, 1.5 * rate);
    const sp_slicing_traits *slicing = &sp_slicings[p->slicing];
    const double xi_unit = pow(rate, slicing->xi_power);
    if (p->xi_lapse < slicing->least_xi * xi_unit)
        sp_warn(warnings, "xi_lapse %g is too weak to keep scri stable at this k_cmc: write %g",
                p->xi_lapse, slicing->xi * xi_unit);
}

static double cells_across(const sp_params *p, sp_feature feature)
{
    const sp_grid grid = sp_grid_from(p, 0);
    const double position = sp_grid_position(&grid, fmax(feature.radius, p->excision_radius));
    return 2 * feature.length / sp_grid_spacing(&grid, fmin(position, p->points - 1));
}

static void warn_of_pulse(const sp_params *p, const sp_warnings *warnings)
{
    const double least_cells = 2, advised_cells = 8, notable_doubt = 1e-6;
    const sp_scales *scales = &p->scales;
    if (p->amplitude == 0 && p->lapse_amplitude == 0)
        return;
    const double cells = fmin(cells_across(p, scales->finest), cells_across(p, scales->thinnest));
    if (cells < least_cells)
        sp_warn(warnings, "points: the pulse is only %.2g cells wide: write %.0f or more", cells,
                ceil(advised_cells * p->points / cells));
    if (scales->doubt > notable_doubt)
        sp_warn(warnings,
                "the initial data may differ from those given by %.1g of their peak: let them fall "
                "off further, or give a table more rows and digits",
                scales->doubt);
    if (p->amplitude != 0 && scales->peak == 0 && p->tuning != SP_TUNING_THRESHOLD)
        sp_warn(warnings, "the profile is zero everywhere on the slice, or too narrow to be found");
}

static void warn_of_fade(const sp_params *p, const sp_warnings *warnings)
{
    const double most_reach = 0.4, least_cells = 0.9; /* of fade_radius, and in a radian of phase */
    if (!p->fades)
        return;
    if (p->t_final > sp_fade_true_time(p))
        sp_warn(warnings,
                "the potential fades around R = %g, so the centre is that of the true theory only "
                "until about t = %.3g: raise fade_radius to follow it longer",
                p->fade_radius, sp_fade_true_time(p));
    if (p->amplitude != 0 && sp_data_reach(p) > most_reach * p->fade_radius)
        sp_warn(warnings,
                "the data reach out to R = %.3g, where the potential has begun to fade: raise "
                "fade_radius to %.0f or more",
                sp_data_reach(p), ceil(sp_data_reach(p) / most_reach));
    if (p->vacuum_mass > 0 && cells_across(p, sp_fade_feature(p)) < least_cells)
        sp_warn(warnings,
                "points: the massive field's waves have only %.2g cells a radian at fade_radius, "
                "and will be lost there: raise points, or lower |k_cmc| or fade_radius",
                cells_across(p, sp_fade_feature(p)));
}

static void warn_of_step(const sp_params *p, const sp_warnings *warnings)
{
    sp_scri_limit limit;
    sp_error error;
    if (p->courant == 0 || sp_stability_at_scri(p, &limit, &error) != SP_OK)
        return;
    const sp_grid grid = sp_grid_from(p, 0);
    const double outer = sp_grid_spacing(&grid, grid.points - 1);
    const double largest = limit.courant * outer / fmin(outer, sp_grid_spacing(&grid, 0));
    if (p->courant > largest)
        sp_warn(warnings, "courant %g is above the stable limit at scri, about %.3g: write auto",
                p->courant, largest);
}

void sp_forecast_warnings(const sp_params *resolved, const sp_warnings *warnings)
{
    const sp_model model = sp_model_from(resolved);
    sp_background *background = NULL;
    sp_error error;
    if (resolved->t_final == 0 || create_background(resolved, &background, &error) != SP_OK)
        return;
    warn_of_scri(resolved, &model, background, warnings);
    warn_of_hole(resolved, &model, background, warnings);
    warn_of_damping(resolved, &model, warnings);
    warn_of_pulse(resolved, warnings);
    warn_of_fade(resolved, warnings);
    warn_of_step(resolved, warnings);
    sp_background_destroy(background);
}
