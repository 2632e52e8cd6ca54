/* The defaults of a slice that needs excision, and of a hole at or near Q = M. There a trumpet's
 * throat closes in on the horizon, so the run takes a slice that crosses it. Gradients on the
 * horizon steepen as the tail does at scri: at time v they lie within M^2 / v of it. */
#ifndef SP_PARAMS_EXTREMAL_H
#define SP_PARAMS_EXTREMAL_H

#include "params/params.h"

/* A test field on such a hole and such a slice. Only given keys are read. */
bool sp_is_extremal_run(const sp_params *p);

double sp_default_c_cmc(const sp_params *p);
double sp_default_excision_radius(const sp_params *p);

/* For an extremal run. It needs `horizon_radius`. */
double sp_extremal_stretch(const sp_params *p);
/* These keep Aretakis's constant to 1e-7. Light is so slow at the horizon that the usual
 * dissipation would blur the layer, so only this share of it acts there. */
enum { SP_EXTREMAL_POINTS = 1200 };
#define SP_EXTREMAL_STEP_TOLERANCE 1e-7
#define SP_EXTREMAL_DISSIPATION_SHARE 0.01

#endif
