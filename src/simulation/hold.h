/* Keeping hold of a hole that the usual gauge would lose, and moving the shift only when that
 * helps; see "Holding a hole" in
 * docs/equations.md. */
#ifndef SP_SIMULATION_HOLD_H
#define SP_SIMULATION_HOLD_H

#include "simulation/run.h"

/* The hold that the last survey calls for. It changes in steps, since each needs a new mesh. */
sp_hold sp_hold_wanted(const sp_simulation *run);

/* The gauge and the inner edge that the run's hold puts in place of its own. */
sp_params sp_hold_apply(const sp_simulation *run);

#endif
