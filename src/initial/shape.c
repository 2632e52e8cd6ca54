#include "initial/shape.h"

#include <math.h>
#include <stdlib.h>

#include "params/potential.h"

/* The lapse is only sampled, so it must clear zero by this share of its background. */
static const double least_lapse_share = 1e-3;
/* exp(-6.5^2) is below round-off, so the throat's taper ends at the horizon. An extreme hole has no
 * lapse there, and takes the least. */
static const double taper_sharpness = 6.5, least_horizon_lapse = 1e-3;

/* In r^2, and in units of width^2: the Gaussian is above 1e-7 within the first of its centre, and a
 * panel narrower than the second has nodes on it. */
static const double gaussian_reach = 8, widest_panel = 5;

static double gaussian(const sp_shape *shape, double r)
{
    /* Cut off far below round-off, before products of it become denormal. */
    const double farthest = 17;
    const double distance = (r * r - shape->center2) / (2 * shape->width2);
    return fabs(distance) < farthest ? exp(-distance * distance) : 0;
}

static sp_curve_point tapered_gaussian(const sp_shape *shape, double r)
{
    const double plain = gaussian(shape, r), y = (1 - r) * (1 + r);
    if (plain == 0 || y == 0)
        return (sp_curve_point){0};
    const double width4 = shape->width2 * shape->width2;
    const double steepness = (1 - shape->center2) / width4, image = steepness * y;
    const double taper = -expm1(-image), taper_slope = -2 * r * steepness * exp(-image);
    const double log_slope = -r * (r * r - shape->center2) / width4;
    const double common = plain * taper * taper * taper;
    return (sp_curve_point){.value = common * taper,
                            .over_y2 = common * taper / (y * y),
                            .slope_over_y = common * (log_slope * taper + 4 * taper_slope) / y};
}

static sp_curve_point regular_gaussian(const sp_shape *shape, double r)
{
    const sp_curve_point plain = tapered_gaussian(shape, r);
    if (shape->origin_power == 0 || plain.value == 0)
        return plain;
    const double steepness = shape->center2 / (shape->width2 * shape->width2);
    const double image = steepness * r * r, power = shape->origin_power;
    const double taper = pow(-expm1(-image), power / 2);
    const double log_slope = r > 0 ? power * steepness * r / expm1(image) : 0;
    return (sp_curve_point){
        taper * plain.value, taper * plain.over_y2,
        taper * (plain.slope_over_y + log_slope * plain.over_y2 * (1 - r) * (1 + r))};
}

static sp_curve_point less_origin_value(const sp_profile *profile, double r)
{
    const double y = (1 - r) * (1 + r), length = profile->scales.finest.length;
    const double excess = sp_curve_at(&profile->curve, 0).value * exp(-pow(r / length, 2));
    const sp_curve_point plain = sp_curve_at(&profile->curve, r);
    return (sp_curve_point){plain.value - excess * y * y, plain.over_y2 - excess,
                            plain.slope_over_y + 2 * r * excess * (2 + y / (length * length))};
}

/* A curve's round-off is a share of its peak, and a stress may divide it by r^2. So next to the
 * origin the value is the integral of the slope, by Gauss's rule. */
static sp_curve_point regular_curve(const sp_shape *shape, const sp_profile *profile, double r)
{
    static const double nodes[] = {0.1127016653792583, 0.5, 0.8872983346207417};
    static const double weights[] = {5.0 / 18, 8.0 / 18, 5.0 / 18}, share_of_length = 0.02;
    if (shape->origin_power == 0 || profile->curve.peak == 0)
        return sp_curve_at(&profile->curve, r);
    sp_curve_point at = less_origin_value(profile, r);
    if (r >= share_of_length * profile->scales.finest.length || shape->model.test_field)
        return at;
    at.value = 0;
    for (size_t i = 0; i < SP_LENGTH(nodes); i++) {
        const double node = nodes[i] * r;
        at.value +=
            weights[i] * r * (1 - node * node) * less_origin_value(profile, node).slope_over_y;
    }
    at.over_y2 = at.value / pow(1 - r * r, 2);
    return at;
}

/* Adds a complex field and its velocity, in the order of a star's parts. */
static void add_complex(free_data *data, const sp_curve_point parts[SP_STAR_PARTS], double factor,
                        double velocity_factor, double omega_over_y)
{
    const double y = (1 - data->r) * (1 + data->r), once = factor / omega_over_y;
    const double twice = velocity_factor / (omega_over_y * omega_over_y);
    data->value += once * y * parts[SP_STAR_PHI].over_y2;
    data->slope += once * parts[SP_STAR_PHI].slope_over_y;
    data->velocity += twice * parts[SP_STAR_VELOCITY].over_y2;
    data->imag.value += once * y * parts[SP_STAR_PHI_IMAG].over_y2;
    data->imag.slope += once * parts[SP_STAR_PHI_IMAG].slope_over_y;
    data->imag.velocity += twice * parts[SP_STAR_VELOCITY_IMAG].over_y2;
}

/* The user's imaginary parts, which move as the real ones do, and the star. `drift` is the velocity
 * that `direction` gives to a unit slope. */
static void add_complex_parts(const sp_shape *shape, free_data *data, double drift, double taper)
{
    const double omega_over_y = -shape->model.k_cmc / 6;
    sp_curve_point parts[SP_STAR_PARTS] = {
        [SP_STAR_PHI_IMAG] = sp_curve_at(&shape->own.field_imag.curve, data->r),
        [SP_STAR_VELOCITY_IMAG] = sp_curve_at(&shape->own.velocity_imag.curve, data->r)};
    add_complex(data, parts, shape->amplitude, shape->amplitude * taper, omega_over_y);
    data->imag.velocity += drift * data->imag.slope;
    if (shape->is_areal) { /* psi acts on neither, so the turning is just more velocity */
        data->velocity += shape->frequency * shape->amplitude * taper *
                          parts[SP_STAR_PHI_IMAG].over_y2 / (omega_over_y * omega_over_y);
        data->imag.velocity -= data->turning;
        data->turning = 0;
    }
    for (int part = 0; part < SP_STAR_PARTS; part++)
        parts[part] = sp_curve_at(&shape->star.parts[part], data->r);
    add_complex(data, parts, 1, 1, omega_over_y);
}

sp_shape_point sp_shape_at(const sp_shape *shape, double r)
{
    const double y = (1 - r) * (1 + r);
    const double omega_over_y = -sp_background_describe(shape->background)->k_cmc / 6;
    sp_shape_point at = {.background = sp_background_at(shape->background, r)};
    const sp_curve_point field = shape->is_gaussian ? regular_gaussian(shape, r)
                                                    : regular_curve(shape, &shape->own.field, r);
    at.pulse = (free_data){.r = r,
                           .omega = omega_over_y * y,
                           .inverse_radius = at.background.inverse_radius,
                           .value = shape->amplitude * field.over_y2 * y / omega_over_y,
                           .slope = shape->amplitude * field.slope_over_y / omega_over_y};

    const double alpha = at.background.alpha.value;
    const double height = y > 0 ? alpha / (at.pulse.omega * shape->taper_lapse) : INFINITY;
    const double throat_taper = -expm1(-height * height);
    if (throat_taper == 0) {
        if (shape->is_complex)
            add_complex_parts(shape, &at.pulse, 0, 0);
        return at;
    }
    const double lapse =
        shape->has_own_lapse ? sp_curve_at(&shape->own.lapse.curve, r).value : field.value;
    const double own_velocity = shape->amplitude *
                                regular_curve(shape, &shape->own.velocity, r).over_y2 /
                                (omega_over_y * omega_over_y);
    at.alpha = shape->lapse_amplitude * lapse * throat_taper;
    at.pulse.velocity =
        (shape->sign * at.background.beta.value / alpha * at.pulse.slope + own_velocity) *
        throat_taper;
    at.pulse.turning = shape->frequency * shape->amplitude * field.over_y2 /
                       (omega_over_y * omega_over_y) * throat_taper;
    if (shape->is_complex)
        add_complex_parts(shape, &at.pulse,
                          shape->sign * at.background.beta.value / alpha * throat_taper,
                          throat_taper);
    return at;
}

static bool could_miss_gaussian(const sp_shape *shape, const double ends[2])
{
    const double inner = pow(sp_chart_radius(&shape->chart, ends[0]), 2) - shape->center2;
    const double outer = pow(sp_chart_radius(&shape->chart, ends[1]), 2) - shape->center2;
    const double reach = gaussian_reach * shape->width2;
    return outer > -reach && inner < reach && outer - inner > widest_panel * shape->width2;
}

/* A curve is a polynomial only between the ends of its pieces. */
static double joint_within(const sp_curve *curve, const double ends[2])
{
    for (int i = 1; i < curve->count; i++)
        if (curve->pieces[i].ends[0] > ends[0] && curve->pieces[i].ends[0] < ends[1])
            return curve->pieces[i].ends[0];
    return NAN;
}

double sp_shape_cut(const sp_shape *shape, const double ends[2])
{
    const sp_profile *own[] = {&shape->own.field, &shape->own.velocity, &shape->own.field_imag,
                               &shape->own.velocity_imag};
    double joint = NAN;
    for (size_t i = 0; i < SP_LENGTH(own); i++)
        joint = fmin(joint, joint_within(&own[i]->curve, ends));
    for (int part = 0; part < SP_STAR_PARTS; part++)
        joint = fmin(joint, joint_within(&shape->star.parts[part], ends));
    if (isnan(joint) && shape->is_gaussian && could_miss_gaussian(shape, ends))
        return ends[0] + (ends[1] - ends[0]) / 2;
    return joint;
}

static sp_status check_lapse_at(const sp_shape *shape, double r, double inner_radius,
                                sp_error *error)
{
    if (r <= inner_radius || r >= 1)
        return SP_OK;
    const sp_shape_point at = sp_shape_at(shape, r);
    if (at.alpha >= (least_lapse_share - 1) * at.background.alpha.value)
        return SP_OK;
    sp_error_set(error, SP_NO_SOLUTION,
                 "with lapse_amplitude = %g the lapse is not positive near r = %.3g, where its "
                 "background is %.3g",
                 shape->lapse_amplitude, r, at.background.alpha.value);
    sp_error_blame(error, "lapse_amplitude lapse_profile");
    return SP_NO_SOLUTION;
}

/* Looks across the Gaussian, on a logarithmic scale for a small hole, and across each piece of a
 * curve. */
static sp_status check_lapse(const sp_shape *shape, double inner_radius, sp_error *error)
{
    enum { SAMPLES = 512, SAMPLES_PER_PIECE = 128 };
    const double least_radius = 1e-14, span = 3 * gaussian_reach * shape->width2;
    for (int i = 0; i < SAMPLES; i++) {
        const double share = (double)i / SAMPLES;
        const double across = sqrt(fmax(shape->center2 + (share - 0.5) * span, 0));
        SP_TRY(check_lapse_at(shape, across, inner_radius, error));
        SP_TRY(check_lapse_at(shape, pow(least_radius, share), inner_radius, error));
    }
    const sp_curve *curve =
        shape->has_own_lapse ? &shape->own.lapse.curve : &shape->own.field.curve;
    for (int i = 0; i < curve->count * SAMPLES_PER_PIECE; i++) {
        const double *ends = curve->pieces[i / SAMPLES_PER_PIECE].ends;
        const double x =
            ends[0] + (ends[1] - ends[0]) * (i % SAMPLES_PER_PIECE) / SAMPLES_PER_PIECE;
        SP_TRY(check_lapse_at(shape, sp_chart_radius(&shape->chart, x), inner_radius, error));
    }
    return SP_OK;
}

static bool may_lower_lapse(const sp_params *p)
{
    return p->lapse_amplitude < 0 || (p->lapse_amplitude > 0 && sp_params_has_own_data(p));
}

static sp_status check_gaussian(const sp_params *p, sp_error *error)
{
    const sp_shape shape = {.center2 = p->center * p->center, .width2 = p->width * p->width};
    const double at_scri = gaussian(&shape, 1);
    if (sp_params_has_own_profile(p) || !sp_data_uses_profile(p) || at_scri <= SP_MOST_DOUBT)
        return SP_OK;
    sp_error_set(error, SP_NO_SOLUTION,
                 "the pulse reaches scri: with center = %g and width = %g it has %.2g of its peak "
                 "there, and at most %g is allowed; lower center or width",
                 p->center, p->width, at_scri, SP_MOST_DOUBT);
    sp_error_blame(error, "center width");
    return SP_NO_SOLUTION;
}

static int origin_power(const sp_params *p)
{
    const sp_model model = sp_model_from(p);
    return p->mass == 0 && p->amplitude != 0 ? sp_origin_power(&model) : 0;
}

static double share_at_origin(const sp_curve *curve)
{
    return curve->peak > 0 ? fabs(sp_curve_at(curve, 0).value) / curve->peak : 0;
}

static sp_status check_origin(const sp_shape *shape, sp_error *error)
{
    const double field =
        shape->is_gaussian ? gaussian(shape, 0) : share_at_origin(&shape->own.field.curve);
    const double share = fmax(field, share_at_origin(&shape->own.velocity.curve));
    if (shape->origin_power == 0 || share <= SP_MOST_DOUBT)
        return SP_OK;
    const bool blame_gaussian = shape->is_gaussian && field == share;
    sp_error_set(error, SP_NO_SOLUTION,
                 "this field must vanish like R^%d at the origin, but the %s has %.2g of its peak "
                 "there, and at most %g is allowed; %s",
                 shape->origin_power, field == share ? "pulse" : "velocity", share, SP_MOST_DOUBT,
                 blame_gaussian ? "raise center or lower width" : "multiply it by that power");
    sp_error_blame(error, blame_gaussian   ? "center width matter multipole"
                          : field == share ? "profile profile_file"
                                           : "velocity");
    return SP_NO_SOLUTION;
}

static double horizon_lapse(const sp_background_info *hole)
{
    if (hole->mass == 0)
        return 0;
    const double radius = hole->mass + sqrt(hole->mass * hole->mass - hole->charge * hole->charge);
    return hole->c_cmc / (radius * radius) + hole->k_cmc * radius / 3;
}

sp_status sp_shape_init(sp_shape *shape, const sp_params *resolved, const sp_background *background,
                        double inner_radius, sp_error *error)
{
    *shape = (sp_shape){
        .background = background,
        .model = sp_model_from(resolved),
        .chart = sp_chart_of(background, inner_radius),
        .amplitude = resolved->amplitude,
        .lapse_amplitude = resolved->lapse_amplitude,
        .frequency = resolved->frequency,
        .origin_power = origin_power(resolved),
        .is_gaussian = !sp_params_has_own_profile(resolved),
        .has_own_lapse = sp_digest_is_set(resolved->lapse_profile),
        .is_areal = resolved->profile_radius == SP_RADIUS_AREAL,
        .is_complex = sp_params_has_complex_data(resolved) || resolved->star > 0,
        .field_size = resolved->star + fabs(resolved->amplitude) * resolved->scales.peak,
        .center2 = resolved->center * resolved->center,
        .width2 = resolved->width * resolved->width,
        .sign = (resolved->direction == SP_DIRECTION_OUTGOING) -
                (resolved->direction == SP_DIRECTION_INGOING),
        .taper_lapse =
            fmax(horizon_lapse(sp_background_describe(background)), least_horizon_lapse) /
            taper_sharpness,
    };
    SP_TRY(check_gaussian(resolved, error));
    SP_TRY(sp_data_create(resolved, background, &shape->own, error));
    SP_TRY(check_origin(shape, error));
    SP_TRY(sp_model_add_potential(&shape->model, resolved, error));
    if (resolved->star > 0)
        SP_TRY(sp_star_create(resolved, background, &shape->star, error));
    return may_lower_lapse(resolved) ? check_lapse(shape, inner_radius, error) : SP_OK;
}

void sp_shape_free(sp_shape *shape)
{
    sp_data_free(&shape->own);
    sp_star_free(&shape->star);
    free(shape->model.potential);
}

sp_status sp_shape_check(const sp_params *resolved, const sp_background *background,
                         sp_error *error)
{
    sp_shape shape = {0};
    const sp_status status =
        may_lower_lapse(resolved) || origin_power(resolved) > 0 || resolved->star > 0
            ? sp_shape_init(&shape, resolved, background, resolved->excision_radius, error)
            : check_gaussian(resolved, error);
    sp_shape_free(&shape);
    return status == SP_NO_SOLUTION ? error->status = SP_BAD_INPUT : status;
}
