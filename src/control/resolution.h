/* Zooming in on the centre, and taking more points everywhere. */
#ifndef SP_CONTROL_RESOLUTION_H
#define SP_CONTROL_RESOLUTION_H

#include "control/decision.h"

/* Changes the zoom level by one, if the slice calls for it. */
void sp_control_zoom(const sp_controller *self, sp_decision *decision);
/* Takes more points, if the mass balance calls for them. */
void sp_control_refine(sp_controller *self, sp_decision *decision);

/* Whether the run would do better to start again; if so, `change` has the setting for that. */
bool sp_control_restart(const sp_controller *self, bool failed, sp_change *change);

#endif
