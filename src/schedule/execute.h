/* Running a campaign: whatever is missing is computed, and the results file is written. */
#ifndef SP_SCHEDULE_EXECUTE_H
#define SP_SCHEDULE_EXECUTE_H

#include "results/claim.h"
#include "schedule/dispatcher.h"
#include "schedule/team.h"

typedef struct {
    sp_claim claim; /* needed on rank 0 only */
    const char *results;
    int threads;
    double deadline;           /* on sp_clock(); may be INFINITY */
    double checkpoint_seconds; /* 0 for no checkpoints but those at a stop */
    bool retry_failed;
    bool collect_only; /* compute nothing; write the file from the runs that have finished */
    const sp_warnings *warnings; /* called on any rank and thread */
    sp_observer observer;
} sp_request;

typedef struct {
    bool up_to_date; /* there was nothing to do */
    int stop_cause;  /* a signal or SP_STOP_FOR_TIME; 0 if the results file was written */
    bool failed;     /* a run or a study of the claim's campaign has; known on rank 0 */
    double compute_seconds, assembly_seconds;
} sp_ending;

/* Collective; every rank gets the same status and error. */
sp_status sp_execute(sp_team *team, const sp_request *request, sp_ending *ending, sp_error *error);

#endif
