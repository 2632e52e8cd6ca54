/* Writing the results file from the finished runs. */
#ifndef SP_SCHEDULE_ASSEMBLE_H
#define SP_SCHEDULE_ASSEMBLE_H

#include "results/claim.h"
#include "schedule/team.h"

typedef struct {
    bool abandoned; /* a signal came and the writing took long, so there is no new file */
    bool failed;    /* a run or a study that was asked for has; known on rank 0 */
} sp_assembly_ending;

/* Collective. The claim and the agenda are used on rank 0 only, whose ledger is scanned. No rank
 * holds more than a few runs at a time. */
sp_status sp_assemble(const sp_team *team, const sp_claim *claim, const sp_agenda *agenda,
                      sp_ledger *ledger, sp_assembly_ending *ending, sp_error *error);

#endif
