/* The resolutions that a study climbs to reach an accuracy. They do not depend on that accuracy, so
 * a tighter one only adds runs. */
#ifndef SP_STUDY_CONVERGENCE_LADDER_H
#define SP_STUDY_CONVERGENCE_LADDER_H

#include "study/convergence/estimate.h"

/* Gives the study its first resolutions. */
sp_status sp_ladder_begin(sp_study *study, const sp_params *point, sp_error *error);

/* Adds resolutions, and returns true, if these estimates fall short and more points can help. */
bool sp_ladder_climb(sp_study *study, const sp_estimates *estimates);

/* Whether the accuracy is met. Where it is not, the note says why. */
bool sp_ladder_conclude(const sp_study *study, sp_estimates *estimates);

#endif
