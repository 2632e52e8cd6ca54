/* The late-time decay of one run's field. */
#ifndef SP_STUDY_TAIL_TAIL_H
#define SP_STUDY_TAIL_TAIL_H

#include "numerics/fit.h"
#include "study/common/report.h"

/* The numbers at scri whose convergence is reported. */
enum { SP_TAIL_EXPONENT, SP_TAIL_FREQUENCY, SP_TAIL_DAMPING, SP_TAIL_NUMBERS };

/* Adds a row for scri, for each observer and for any horizon. `record` is NULL until the run has
 * finished. */
sp_status sp_tail_analyse(const sp_study *study, const sp_params *run, size_t plan_index,
                          const sp_record *record, double numbers[SP_TAIL_NUMBERS],
                          sp_findings *findings, sp_error *error);

#endif
