/* The energy that is still on its way into a hole. */
#ifndef SP_DIAGNOSE_INFALL_H
#define SP_DIAGNOSE_INFALL_H

#include "diagnose/slice.h"

/* An estimate of the mass that the slice's horizon has yet to swallow, good to a factor of a few.
 */
double sp_mass_yet_to_fall(const sp_mesh *mesh, const sp_slice *slice);

/* Whether half of the slice's mass, which has no horizon, is held closer to the centre than a free
 * massive field could be at time t. */
bool sp_mass_is_bound(const sp_params *resolved, const sp_mesh *mesh, const sp_slice *slice,
                      double t);

#endif
