/* The values of the keys that a user leaves out: today's in defaults.c, and those of earlier
 * editions in earlier_defaults.c. */
#ifndef SP_PARAMS_DEFAULTS_H
#define SP_PARAMS_DEFAULTS_H

#include "params/shorthand.h"

void sp_params_fill_defaults(sp_params *p);

/* Fills the key, and returns true, if its default in the run's edition is not today's. */
bool sp_params_fill_earlier_default(sp_params *p, sp_key key);

/* The default of puncture_damping under a shift that moves. */
double sp_moving_puncture_damping(const sp_params *p);

double sp_step_scale_keeping_order(const sp_params *p);

/* The pilot of a run with `pilot_points`. It is the same for all resolutions of a study, whatever
 * their steps and their output. */
sp_params sp_params_of_pilot(const sp_params *resolved);

#endif
