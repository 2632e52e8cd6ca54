/* The values of the keys that a user leaves out: today's in defaults.c, and those of earlier
 * editions in earlier_defaults.c. */
#ifndef SP_PARAMS_DEFAULTS_H
#define SP_PARAMS_DEFAULTS_H

#include "params/shorthand.h"

void sp_params_fill_defaults(sp_params *p);

/* Fills the key, and returns true, if its default in the run's edition is not today's. */
bool sp_params_fill_earlier_default(sp_params *p, sp_key key);

double sp_default_puncture_damping(const sp_params *p);

#endif
