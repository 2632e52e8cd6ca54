/* The controller looks at the engine's slice from time to time, and decides its next setting. */
#ifndef SP_CONTROL_CONTROLLER_H
#define SP_CONTROL_CONTROLLER_H

#include "control/decision.h"

/* Every change of gauge and grid that the slice calls for. */
void sp_controller_decide(sp_controller *self, sp_decision *decision);

/* Initial data that need a finer grid are sampled anew, not interpolated. True if these do. */
bool sp_controller_resample(sp_controller *self, sp_change *change);

/* The most steps until it must look again. */
int sp_controller_steps_to_look(const sp_controller *self);

#endif
