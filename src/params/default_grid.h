/* The grid that suits the data, the hole and the study. The stretch and the clustering never depend
 * on `points`, so that the resolutions of a convergence study share one map. */
#ifndef SP_PARAMS_DEFAULT_GRID_H
#define SP_PARAMS_DEFAULT_GRID_H

#include "params/params.h"

double sp_default_stretch(const sp_params *p);
double sp_default_scri_clustering(const sp_params *p);
int sp_default_points(const sp_params *p);

/* One that is no part of a search or a tail study, and has no excision of the user's. It gets order
 * 8, without which a hole that has been fed loses 2e-9 of its mass in each unit of time. */
bool sp_is_plain_run(const sp_params *p);

/* Above 1, the pulse may collapse. */
double sp_pulse_strength(const sp_params *p);
/* Its own gravity shapes its tail: there is no hole, or the pulse is not weak. */
bool sp_pulse_gravitates(const sp_params *p);

#endif
