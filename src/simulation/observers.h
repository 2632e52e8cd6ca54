/* The field at the radii that the user has chosen. */
#ifndef SP_SIMULATION_OBSERVERS_H
#define SP_SIMULATION_OBSERVERS_H

#include "simulation/run.h"

/* Adds a row for each observer, for which there must be room. */
void sp_run_write_observers(sp_simulation *run, double t);

#endif
