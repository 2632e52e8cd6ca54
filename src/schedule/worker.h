/* What every rank does: it computes the runs that it is given until it is dismissed. */
#ifndef SP_SCHEDULE_WORKER_H
#define SP_SCHEDULE_WORKER_H

#include "schedule/dispatcher.h"
#include "schedule/job.h"
#include "schedule/team.h"

typedef struct {
    sp_job_setting job;
    int threads;
    double deadline; /* on sp_clock(); honoured once some work has been done */
} sp_worker_setting;

/* Collective. Rank 0 passes its started dispatcher, whose courier this sets; the others NULL. */
sp_status sp_worker_serve(sp_team *team, const sp_worker_setting *setting,
                          sp_dispatcher *dispatcher, sp_error *error);

#endif
