/* A boson star in its ground state, as data on the slice, against the true areal radius. */
#ifndef SP_INITIAL_STAR_H
#define SP_INITIAL_STAR_H

#include "params/params.h"

enum { SP_STAR_PHI, SP_STAR_PHI_IMAG, SP_STAR_VELOCITY, SP_STAR_VELOCITY_IMAG, SP_STAR_PARTS };

/* `sp_star star = {0}` is zero everywhere, and safe to free. */
typedef struct {
    sp_curve parts[SP_STAR_PARTS];
    double frequency; /* by the time at infinity, where the electric potential vanishes */
} sp_star;

/* It is the star of the theory without the fade. Refuses one that does not exist, or that the fade
 * would change. Free the star even when this fails. */
sp_status sp_star_create(const sp_params *resolved, const sp_background *flat, sp_star *star,
                         sp_error *error);
void sp_star_free(sp_star *star);

#endif
