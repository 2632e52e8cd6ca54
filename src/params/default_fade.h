/* The slice, the fade and the grid of a field whose potential fades; see potential.h. */
#ifndef SP_PARAMS_DEFAULT_FADE_H
#define SP_PARAMS_DEFAULT_FADE_H

#include "params/params.h"

double sp_default_k_cmc(const sp_params *p);
double sp_default_fade_radius(const sp_params *p);

/* The place where a massive field's waves are shortest in r, and their inverse wave number. */
sp_feature sp_fade_feature(const sp_params *p);

/* The areal radius of the data's outer edge, as in flat space. */
double sp_data_reach(const sp_params *p);

/* The code time until which the centre is that of the true theory, to about 1e-5 of the amplitude.
 */
double sp_fade_true_time(const sp_params *p);

#endif
