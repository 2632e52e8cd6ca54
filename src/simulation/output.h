/* The rows of the record. Room for them is made when a mesh is built. */
#ifndef SP_SIMULATION_OUTPUT_H
#define SP_SIMULATION_OUTPUT_H

#include "simulation/run.h"

sp_status sp_run_reserve_output(sp_simulation *run, const sp_grid *grid, sp_error *error);
sp_status sp_run_write_series(sp_simulation *run, double t, sp_error *error);
void sp_run_write_snapshot(sp_simulation *run);
/* Adds a step to the history, and a row to the frames of the origin and of scri if they have moved
 * enough. A substep has only the origin. */
void sp_run_note_step(sp_simulation *run, const sp_step_samples *step);
void sp_run_note_substep(sp_simulation *run, const sp_step_samples *step);

#endif
