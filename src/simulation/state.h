/* What a run remembers, as named and typed arrays. The names are part of the file format.
 *
 * A value that a saved state lacks is from a later release, and keeps what a new run starts with.
 * So adding a counter or a field leaves old checkpoints whole. */
#ifndef SP_SIMULATION_STATE_H
#define SP_SIMULATION_STATE_H

#include "simulation/run.h"

/* Adds the present state. */
sp_status sp_state_pack(const sp_simulation *run, sp_arrays *state, sp_error *error);

/* Reads all but the fields. */
sp_status sp_state_unpack_values(const sp_arrays *state, sp_simulation *run, sp_error *error);
/* How many rows a frame had. */
double sp_state_rows(const sp_arrays *state, sp_frame_kind kind);
/* Loads the fields into the run's mesh. */
sp_status sp_state_unpack_fields(const sp_arrays *state, sp_simulation *run, sp_error *error);

#endif
