/* The potential that a run's keys describe.
 *
 * A term that falls more slowly than R^-4, for a field that falls as 1 / R, is singular at scri. A
 * mass is one. Such terms are multiplied by 1 / (1 + (R / fade_radius)^8). */
#ifndef SP_PARAMS_POTENTIAL_H
#define SP_PARAMS_POTENTIAL_H

#include "params/params.h"

/* For parameters that have one. With a fade_radius of 0 nothing fades. The caller frees it. */
sp_status sp_potential_create(const sp_params *params, double fade_radius, sp_potential **potential,
                              sp_error *error);

/* Gives the model the run's potential, if it has one. The caller frees model->potential. */
sp_status sp_model_add_potential(sp_model *model, const sp_params *resolved, sp_error *error);

/* Refuses a potential that cannot be evolved, and sets `fades` and `vacuum_mass`. Parameters
 * without their texts keep the values that they have. */
sp_status sp_potential_measure(sp_params *params, sp_error *error);

#endif
