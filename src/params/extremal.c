#include "params/extremal.h"

#include <math.h>

#include "background/background.h"
#include "params/shorthand.h"

/* Up to this |Q| / M a trumpet serves as well. */
static const double most_trumpet_charge = 0.99;

bool sp_is_extremal_run(const sp_params *p)
{
    const bool wants_trumpet = p->given[SP_KEY_c_cmc] && p->c_cmc == 0;
    return p->defaults > 2 && sp_params_is_test_field(p) && !wants_trumpet &&
           fabs(p->charge) > most_trumpet_charge * p->mass;
}

static double outer_horizon(const sp_params *p)
{
    return p->mass + sqrt(fmax(0, p->mass * p->mass - p->charge * p->charge));
}

/* The slice crosses the horizon if C exceeds k R^3 (thesis, ein:BHintersect). With this excess it
 * does so at the speed that C = 1 gives for M = Q = -K = 1. */
double sp_default_c_cmc(const sp_params *p)
{
    const double crossing_speed = 2.0 / 3, radius = outer_horizon(p);
    return sp_is_extremal_run(p) ? radius * radius * (k(p) * radius + crossing_speed) : 0;
}

/* How far the edge lies inside the horizon, in areal radius. Halfway to the inner horizon all light
 * falls inward. An extremal hole has no such place, and its edge lies well within the last layer,
 * where light all but stands still. The time is rounded up, so that a later t_final continues the
 * run. */
static double edge_depth(const sp_params *p, double throat)
{
    const double layers = 0.12, least_masses = 1000, deepest_share = 0.25,
                 radius = outer_horizon(p);
    const double masses = p->given[SP_KEY_t_final] ? p->t_final / p->mass : 0;
    const double layer = p->mass * sp_round_down_125(1 / fmax(least_masses, masses));
    return fmin(fmax(radius - p->mass, layers * layer),
                fmin(deepest_share * radius, (radius - throat) / 2));
}

/* The background refuses a slice that does not exist, later and in its own words. */
double sp_default_excision_radius(const sp_params *p)
{
    sp_background *background = NULL;
    if (!(p->c_cmc > 0 && p->mass > 0) ||
        sp_background_create(p->k_cmc, p->mass, p->charge, p->c_cmc, &background, &(sp_error){0}) !=
            SP_OK)
        return 0;
    const sp_background_info *hole = sp_background_describe(background);
    const double edge = outer_horizon(p) - edge_depth(p, hole->throat);
    double low = hole->inner_radius, high = hole->horizon_radius;
    /* A run's identity holds the result, so it keeps no digit that round-off could change. */
    enum { HALVINGS = 30, DIGITS = 8 };
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (low + high) / 2;
        *(sp_background_inverse_radius(background, middle) * edge > 1 ? &low : &high) = middle;
    }
    sp_background_destroy(background);
    const double scale = high > 0 ? pow(10, DIGITS - ceil(log10(high))) : 1;
    return round(high * scale) / scale;
}

/* The cells are uniform out to so many depths of the edge, and grow with the distance beyond. */
double sp_extremal_stretch(const sp_params *p)
{
    const double uniform_depths = 5, depth = p->horizon_radius - p->excision_radius;
    return depth > 0 ? round(2 * asinh(1 / (uniform_depths * depth))) / 2 : 0;
}
