/* Carrying out, and recording, what the controller or a script decides. */
#ifndef SP_SIMULATION_STEER_H
#define SP_SIMULATION_STEER_H

#include "simulation/run.h"

/* Loads the initial data. After a restart, `restart` has the setting to begin with. */
sp_status sp_run_load_initial_data(sp_simulation *run, const sp_change *restart, sp_error *error);

/* Makes the changes of gauge and grid that are due at a look. */
sp_status sp_run_steer(sp_simulation *run, sp_error *error);

/* Plans the steps up to the next look, or up to `stop` if a row or the end comes first. */
sp_status sp_run_plan_steps(sp_simulation *run, double stop, sp_error *error);

/* Does about `most` of the planned steps' work, or tries their one implicit step. */
sp_status sp_run_take_steps(sp_simulation *run, double most, double *work, sp_error *error);

/* The latest time of the next look, which depends neither on the rows nor on t_final. */
double sp_run_next_tick(const sp_simulation *run);

#endif
