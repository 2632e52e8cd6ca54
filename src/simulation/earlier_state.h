/* The saved states of earlier releases. */
#ifndef SP_SIMULATION_EARLIER_STATE_H
#define SP_SIMULATION_EARLIER_STATE_H

#include "base/arrays.h"

/* Adds the values that state.c reads, if the state has them in an earlier form. */
sp_status sp_earlier_state_migrate(sp_arrays *state, sp_error *error);

#endif
