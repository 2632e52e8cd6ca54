/* Where the inner edge of the grid belongs. */
#ifndef SP_CONTROL_EDGE_H
#define SP_CONTROL_EDGE_H

#include "control/decision.h"

/* For a slice with a horizon. 0 while there is no room for an edge. It changes in steps, since each
 * needs a new mesh. */
double sp_control_wanted_edge(const sp_controller *self);

#endif
