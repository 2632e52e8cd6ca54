/* The rows of the record. Make room for them whenever the grid has changed. */
#ifndef SP_SIMULATION_OUTPUT_H
#define SP_SIMULATION_OUTPUT_H

#include "simulation/run.h"

sp_status sp_run_reserve_output(sp_simulation *run, sp_error *error);
sp_status sp_run_write_series(sp_simulation *run, double t, const sp_horizon *horizon,
                              sp_error *error);
void sp_run_write_snapshot(sp_simulation *run);
/* Adds a step to the history, and a row to the frames of the origin and of scri if they have moved
 * enough. It is an sp_step_listener. */
void sp_run_note_step(void *simulation, const sp_step_samples *samples, bool ends_step);

/* The physical field at the origin, or on the horizon of a hole. */
double sp_run_central_phi(const sp_simulation *run);

#endif
