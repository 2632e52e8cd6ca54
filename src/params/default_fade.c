#include "params/default_fade.h"

#include <math.h>

#include "params/shorthand.h"

/* In Compton lengths 1 / mu. A pulse of a few such lengths feels this fade by under 1e-7. */
static const double usual_fade_lengths = 60;
/* A hole needs a far zone inside the fade. */
static const double least_fade_masses = 30;
/* A star of this central modulus fits the usual slice. Lighter ones widen as its inverse root. */
static const double usual_star = 0.04;
/* The fade may be so many times further out than the slice was chosen for, at thrice the points. */
static const double wide_fade = 2;
/* In fade radii. The waves that carry the mass are slower than light. */
static const double return_time = 10.0 / 3;

static double usual_fade_radius(const sp_params *p)
{
    if (p->vacuum_mass == 0)
        return 0;
    const bool is_light_star = p->given[SP_KEY_star] && p->star > 0 && p->star < usual_star;
    const double lengths = usual_fade_lengths * (is_light_star ? sqrt(usual_star / p->star) : 1);
    return fmax(lengths / p->vacuum_mass, least_fade_masses * p->mass);
}

/* With |K| = 6 / R the slice is nearly flat out to R, where the field oscillates. The slice shapes
 * the data, so it does not follow t_final as the fade does. */
double sp_default_k_cmc(const sp_params *p)
{
    const double massless = p->mass > 0 ? -1 / p->mass : -3;
    if (!p->fades || p->vacuum_mass == 0)
        return massless;
    const double usual = usual_fade_radius(p);
    const double fade = p->given[SP_KEY_fade_radius] ? p->fade_radius : usual;
    return -6 / fmax(fmin(usual, fade), fade / wide_fade);
}

double sp_data_reach(const sp_params *p)
{
    const double r = p->scales.outer_radius;
    return 2 * r / (k(p) * (1 - r) * (1 + r));
}

/* A search lengthens its trials, which must stay in one theory. */
double sp_default_fade_radius(const sp_params *p)
{
    const double most_reach = 0.25; /* the mass is true to 2e-5 there */
    if (!p->fades || !sp_params_has_potential(p))
        return 0;
    const double usual = usual_fade_radius(p);
    const double duration = p->given[SP_KEY_t_final] ? p->t_final : SP_USUAL_CROSSINGS / k(p);
    const bool lasts = !is_search(p) && duration > return_time * usual;
    const bool is_wide = sp_data_reach(p) > most_reach * usual;
    return lasts || is_wide || p->star > 0 ? wide_fade * usual : usual;
}

/* A field at rest has the phase mu T, and on the slice dT/dR = k R / sqrt(1 + (k R)^2). */
sp_feature sp_fade_feature(const sp_params *p)
{
    const double boost = k(p) * p->fade_radius, lapse = hypot(1, boost), r = boost / (1 + lapse);
    return (sp_feature){r, r / (p->vacuum_mass * p->fade_radius * boost)};
}

double sp_fade_true_time(const sp_params *p)
{
    return return_time * p->fade_radius;
}
