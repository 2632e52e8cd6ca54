/* Building the results file from the runs in the work folder. */
#ifndef SP_SCHEDULE_ASSEMBLE_H
#define SP_SCHEDULE_ASSEMBLE_H

#include "schedule/team.h"
#include "store/claim.h"

/* Collective. The claim is used on rank 0 only, whose ledger is scanned. No rank holds more than a
 * few runs at a time. A signal abandons an assembly that is taking long, and sets `abandoned`. */
sp_status sp_assemble(const sp_team *team, const sp_claim *claim, sp_ledger *ledger,
                      bool *abandoned, sp_error *error);

#endif
