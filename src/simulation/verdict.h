/* Judging a run: is it healthy, and what has it come to? A run can go wrong and stay finite, so
 * the checks are of physics, and none of them needs a scale. */
#ifndef SP_SIMULATION_VERDICT_H
#define SP_SIMULATION_VERDICT_H

#include "simulation/run.h"

void sp_run_fail(sp_simulation *run, const char *format, ...) SP_PRINTF(2);
/* False, with the run failed, if the measured slice has gone wrong. */
bool sp_run_check_health(sp_simulation *run);
/* Whether stop_at ends the run here. */
bool sp_run_should_stop(sp_simulation *run);
/* Fills in the summary of a run that has ended. */
void sp_run_conclude(sp_simulation *run);

#endif
