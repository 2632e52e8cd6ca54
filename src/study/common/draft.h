/* A plan being drawn up while a study is replayed against the runs that have finished. */
#ifndef SP_STUDY_COMMON_DRAFT_H
#define SP_STUDY_COMMON_DRAFT_H

#include "study/common/plan.h"

typedef struct {
    const sp_results *results; /* may be NULL */
    sp_plan plan;
    bool waiting; /* a needed run has not finished */
    bool out_of_memory;
} sp_draft;

/* NULL until the run has finished. */
const sp_summary *sp_draft_peek(const sp_draft *draft, const sp_params *run);
/* Lists a run as needed, and returns its summary if it has finished. */
const sp_summary *sp_draft_need(sp_draft *draft, const sp_params *run, const char *role);
void sp_draft_speculate(sp_draft *draft, const sp_params *run);

static inline int sp_study_resolutions(const sp_study *study)
{
    return study->convergence.count ? study->convergence.count : 1;
}

/* The point at one of the study's resolutions, with this tuning unless the user chose one. */
sp_params sp_study_point_at(const sp_study *study, const sp_params *point, int resolution,
                            int tuning);

#endif
