/* What to run at one point of a sweep, and what those runs show. Both are pure functions of the
 * finished runs, so resuming a study is asking again. */
#ifndef SP_STUDY_STUDY_H
#define SP_STUDY_STUDY_H

#include "study/common/plan.h"

/* Refuses values out of range. The error's keys are like "threshold.bracket". */
sp_status sp_study_check(const sp_study *study, sp_error *error);

/* Lists the runs that the study is known to need, finished or not, in an order that depends on
 * neither `speculation` nor timing; then up to `speculation` speculative ones, likeliest first.
 * `point` has only the user's keys given. With no results this also checks the study. */
sp_status sp_study_plan(const sp_study *study, const sp_params *point, const sp_results *results,
                        int speculation, sp_plan *plan, sp_error *error);
void sp_plan_free(sp_plan *plan);

typedef struct {
    double runs, core_seconds, output_bytes; /* in all */
    double memory_bytes;                     /* of the largest run */
} sp_study_cost;

/* Includes the trials that a search has yet to choose. */
sp_status sp_study_estimate(const sp_study *study, const sp_params *point, sp_study_cost *cost,
                            sp_error *error);

/* For an incomplete plan, reports what is proven so far. */
sp_status sp_study_analyse(const sp_study *study, const sp_params *point, const sp_results *results,
                           sp_findings *findings, sp_error *error);
void sp_findings_free(sp_findings *findings);

#endif
