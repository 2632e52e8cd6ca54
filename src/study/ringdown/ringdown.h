/* The study of a hole's ringing: the table `modes`. */
#ifndef SP_STUDY_RINGDOWN_RINGDOWN_H
#define SP_STUDY_RINGDOWN_RINGDOWN_H

#include "study/common/draft.h"

sp_status sp_ringdown_check(const sp_study *study, sp_error *error);

/* Gives an unresolved run the time to ring down, unless it has its own t_final. */
sp_status sp_ringdown_prepare(const sp_study *study, sp_params *run, sp_error *error);

/* Lists the coarser run against which this one's modes are checked. */
sp_status sp_ringdown_need_check(sp_params run, sp_draft *draft, sp_error *error);

/* Adds the rows of the plan's run `index`. `record` is NULL until it has finished. */
sp_status sp_ringdown_analyse(const sp_study *study, const sp_draft *draft, size_t index,
                              const sp_record *record, sp_findings *findings, sp_error *error);

#endif
