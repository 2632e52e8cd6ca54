#include "initial/shape.h"

#include <math.h>

static const double largest_share_at_scri = 1e-3;
/* The lapse is only sampled, so it must clear zero by this share of its background. */
static const double least_lapse_share = 1e-3;

static double gaussian(const sp_shape *profile, double r)
{
    const double distance = (r * r - profile->center2) / (2 * profile->width2);
    /* Cut off far below round-off, before products of it become denormal. */
    return fabs(distance) < 17 ? exp(-distance * distance) : 0;
}

sp_shape_point sp_shape_at(const sp_shape *profile, double r)
{
    const double k = -sp_background_describe(profile->background)->k_cmc / 3;
    sp_shape_point point = {.background = sp_background_at(profile->background, r),
                            .omega = k * (1 - r) * (1 + r) / 2};
    const double shape = gaussian(profile, r), alpha = point.background.alpha.value;
    if (shape == 0 || point.omega == 0)
        return point;

    const double width4 = profile->width2 * profile->width2;
    const double steepness = (1 - profile->center2) / width4;
    const double image = steepness * (1 - r) * (1 + r);
    const double taper = -expm1(-image), taper_slope = -2 * r * steepness * exp(-image);
    const double log_slope = -r * (r * r - profile->center2) / width4;
    const double common = shape * taper * taper * taper;
    point.phi = profile->amplitude * common * taper / point.omega;
    point.phi_slope =
        profile->amplitude * common * (log_slope * taper + 4 * taper_slope) / point.omega;

    const double height = alpha / (point.omega * profile->taper_lapse);
    const double throat_taper = -expm1(-height * height);
    point.alpha = profile->lapse_amplitude * common * taper * throat_taper;
    if (throat_taper > 0)
        point.motion = profile->sign * point.background.beta.value * throat_taper / alpha;
    return point;
}

static sp_status check_lapse_at(const sp_shape *profile, double r, sp_error *error)
{
    const sp_shape_point point = sp_shape_at(profile, r);
    if (point.alpha < (least_lapse_share - 1) * point.background.alpha.value)
        return sp_fail(error, SP_NO_SOLUTION,
                       "with lapse_amplitude = %g the lapse is not positive near r = %.3g, where "
                       "its background is %.3g",
                       profile->lapse_amplitude, r, point.background.alpha.value);
    return SP_OK;
}

/* Looks across the pulse, and on a logarithmic scale for a small hole. */
static sp_status check_lapse(const sp_shape *profile, double inner_radius, sp_error *error)
{
    enum { SAMPLES = 512 };
    for (int i = 0; i < SAMPLES; i++) {
        const double share = (double)i / SAMPLES;
        const double across = profile->center2 + 24 * (share - 0.5) * profile->width2;
        const double radii[] = {sqrt(fmax(across, 0)), pow(1e-14, share)};
        for (size_t j = 0; j < SP_LENGTH(radii); j++)
            if (radii[j] > inner_radius && radii[j] < 1)
                SP_TRY(check_lapse_at(profile, radii[j], error));
    }
    return SP_OK;
}

static double horizon_lapse(const sp_background_info *hole)
{
    if (hole->mass == 0)
        return 0;
    const double radius = hole->mass + sqrt(hole->mass * hole->mass - hole->charge * hole->charge);
    return hole->c_cmc / (radius * radius) + hole->k_cmc * radius / 3;
}

sp_status sp_shape_init(sp_shape *profile, const sp_params *resolved,
                        const sp_background *background, double inner_radius, sp_error *error)
{
    *profile = (sp_shape){
        .background = background,
        .amplitude = resolved->amplitude,
        .lapse_amplitude = resolved->lapse_amplitude,
        .center2 = resolved->center * resolved->center,
        .width2 = resolved->width * resolved->width,
        .sign = (resolved->direction == SP_DIRECTION_OUTGOING) -
                (resolved->direction == SP_DIRECTION_INGOING),
        .taper_lapse = fmax(horizon_lapse(sp_background_describe(background)), 1e-3) / 6.5,
    };
    if (profile->amplitude == 0 && profile->lapse_amplitude == 0)
        return SP_OK;
    if (!(gaussian(profile, 1) <= largest_share_at_scri))
        return sp_fail(error, SP_NO_SOLUTION,
                       "the pulse reaches scri: with center = %g and width = %g it has %.2g of "
                       "its peak there, and at most %g is allowed; lower center or width",
                       resolved->center, resolved->width, gaussian(profile, 1),
                       largest_share_at_scri);
    return profile->lapse_amplitude < 0 ? check_lapse(profile, inner_radius, error) : SP_OK;
}
