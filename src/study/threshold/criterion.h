/* `threshold: {criterion}`: a condition on the numbers of a run, in place of its outcome. */
#ifndef SP_STUDY_THRESHOLD_CRITERION_H
#define SP_STUDY_THRESHOLD_CRITERION_H

#include "record/record.h"

/* Refuses an unknown name, and a formula that is no condition. `keys` names the constants. */
sp_status sp_criterion_check(const char *text, const sp_params *keys, sp_error *error);

sp_status sp_criterion_test(const char *text, const sp_params *run, const sp_summary *summary,
                            bool *holds, sp_error *error);

#endif
