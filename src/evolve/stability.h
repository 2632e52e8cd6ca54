/* The largest stable time step. */
#ifndef SP_EVOLVE_STABILITY_H
#define SP_EVOLVE_STABILITY_H

#include "base/params.h"

/* The terms in 1 / Omega at the last point often limit the step before the waves do. This is the
 * spectral radius of the discrete equations there, over the waves' highest frequency. It does not
 * depend on the resolution, so it is measured once on a small patch of flat space. */
sp_status sp_stability_scri_stiffness(const sp_params *resolved, double *stiffness,
                                      sp_error *error);

/* RK4 is stable on the left half of the disc |z| < 2.6. */
static inline double sp_stability_step(double highest_frequency)
{
    return 2.5 / highest_frequency;
}

#endif
