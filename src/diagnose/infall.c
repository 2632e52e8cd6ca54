#include "diagnose/infall.h"

#include <math.h>

#include "params/default_fade.h"
#include "physics/potential.h"
#include "physics/site.h"

/* A wave that carries this much energy inward in a unit of time may collapse by itself. */
static const double self_gravitating_power = 0.05;

/* A stretch of the slice on which more energy flows in than out. */
typedef struct {
    double energy, peak_power;
} lobe;

/* A hole of radius R swallows the share 4 (R omega)^2 of a long spherical wave (Das, Gibbons and
 * Mathur, Phys. Rev. Lett. 78, 417). A lobe is half a period. */
static double swallowed(lobe wave, double hole_radius)
{
    if (wave.energy == 0 || wave.peak_power > self_gravitating_power)
        return wave.energy;
    const double omega = M_PI / 2 * wave.peak_power / wave.energy;
    return wave.energy * fmin(1, 4 * pow(hole_radius * omega, 2));
}

/* A scalar wave that only leaves still falls as 1 / R along outgoing rays, which looks like an
 * inward power of pi phi^2. This is its root. Fields that vanish at the origin do not fall so. */
static double spreading(const sp_mesh *mesh, int i)
{
    const double phi = conformal_factor(mesh->model.k_cmc, mesh->radius[i]) *
                       sp_mesh_profile(mesh, SP_PROFILE_FIELD)[i];
    return sp_origin_power(&mesh->model) == 0 ? sqrt(M_PI) * phi : 0;
}

double sp_mass_yet_to_fall(const sp_mesh *mesh, const sp_slice *slice)
{
    if (mesh->model.potential && mesh->model.potential->fades) /* what moves out may fall back */
        return slice->mass.bondi_mass - slice->horizon_mass;
    const double *radius = sp_mesh_profile(mesh, SP_PROFILE_RADIUS);
    const double *outgoing = sp_mesh_profile(mesh, SP_PROFILE_OUTGOING);
    const double *infall = sp_mesh_profile(mesh, SP_PROFILE_INFALL);
    const double *outflow = sp_mesh_profile(mesh, SP_PROFILE_OUTFLOW);
    const double hole_radius = 2 * slice->horizon_mass;
    double sum = 0;
    lobe wave = {0};
    for (int i = slice->horizon_point + 1; i < mesh->grid.points - 1; i++) {
        /* Near scri the measured ingoing expansion is noise; see physics/spheres.h. */
        const double ingoing = radius[i] < 2 * hole_radius
                                   ? sp_mesh_profile(mesh, SP_PROFILE_INGOING)[i]
                                   : (1 - hole_radius / radius[i]) / outgoing[i];
        const double length = (radius[i + 1] - radius[i - 1]) / (outgoing[i] + ingoing);
        /* These are for observers at a fixed areal radius. */
        const double inward = infall[i] * ingoing * ingoing * mesh->spacing[i] / length;
        const double outward = outflow[i] * outgoing[i] * outgoing[i] * mesh->spacing[i] / length;
        const double power =
            fmin(inward - outward, pow(fmax(0, sqrt(inward) - spreading(mesh, i)), 2));
        if (power > 0 && ingoing > 0) {
            wave = (lobe){wave.energy + power * length / ingoing, fmax(wave.peak_power, power)};
        } else {
            sum += swallowed(wave, hole_radius);
            wave = (lobe){0};
        }
    }
    return sum + swallowed(wave, hole_radius);
}

/* A free Gaussian cloud of mass mu spreads so that half of it lies beyond R^2 = 2.4 t / mu,
 * whatever its first width. Data that reach out to R may first focus, for a time of the order of mu
 * R^2. */
bool sp_mass_is_bound(const sp_params *resolved, const sp_mesh *mesh, const sp_slice *slice,
                      double t)
{
    const double most_spread = 0.5;  /* of R^2 mu / t: a fifth of the free cloud's */
    const double most_of_fade = 0.2; /* further out, the fade hides the spreading */
    const double mu = resolved->vacuum_mass;
    const double reach = resolved->amplitude == 0 ? 0 : sp_data_reach(resolved);
    if (mu == 0 || mesh->model.test_field || t < mu * reach * reach)
        return false;
    const double limit = fmin(sqrt(most_spread * t / mu), most_of_fade * resolved->fade_radius);
    const double *radius = sp_mesh_profile(mesh, SP_PROFILE_RADIUS);
    for (int i = 0; i < mesh->grid.points && radius[i] < limit; i++)
        if (2 * sp_misner_sharp_mass(mesh, i) > slice->mass.bondi_mass)
            return true;
    return false;
}
