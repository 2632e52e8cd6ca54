/* `integrator: either` tries implicit steps from time to time, and keeps them while they do less
 * work. The work is counted, never timed, so the choice is the same on every machine. */
#ifndef SP_CONTROL_INTEGRATOR_H
#define SP_CONTROL_INTEGRATOR_H

#include "control/decision.h"
#include "engine/steps.h"

/* False for a grid whose implicit steps would need more memory than `integrator: either` takes, or
 * that is too small for them. */
bool sp_control_may_step_implicitly(const sp_params *resolved, int points);

/* Whether to turn to implicit steps, none of which could be longer than `span`. */
bool sp_control_try_implicit(sp_controller *self, double span, sp_change *change);
double sp_control_first_implicit_step(const sp_controller *self);

/* Whether to turn back to explicit steps, after this try. */
bool sp_control_give_up_implicit(sp_controller *self, const sp_implicit_try *tried,
                                 sp_change *change);

#endif
