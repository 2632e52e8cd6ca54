/* Whether a campaign may write a results file, and what else that is to hold. */
#ifndef SP_RESULTS_CLAIM_H
#define SP_RESULTS_CLAIM_H

#include "results/catalog.h"
#include "results/manifest.h"

typedef struct {
    const sp_campaign *campaign;
    const char *source; /* the campaign file's path */
    bool replace;       /* the results of another campaign may give way */
    bool add;           /* the file keeps its runs, and gains the campaign's */
} sp_claim;

/* Whether the campaign, read from `source`, is the stored one or a changed form of it. */
bool sp_claim_continues(const sp_manifest *stored, const sp_campaign *campaign, const char *source);

/* Fails unless the results file is absent or this campaign's. It is this campaign's if it has the
 * same `name`, or neither has one, and they share a point but for t_final. With `add` any results
 * file will do. Writes nothing. */
sp_status sp_claim_check(const sp_claim *claim, const sp_folder *folder, sp_error *error);
/* The same for an unfinished campaign in the work folder. */
sp_status sp_claim_check_unfinished(const sp_claim *claim, const sp_folder *folder,
                                    sp_error *error);

/* Fills an empty agenda with what the results file is to hold. Needs the lock. The caller frees
 * the agenda even after an error. */
sp_status sp_claim_agenda(const sp_claim *claim, const sp_folder *folder,
                          const sp_warnings *warnings, sp_agenda *agenda, sp_error *error);

/* Whether the results file is intact, complete, and made from this very campaign. If so, warns of
 * results from another build. */
bool sp_claim_is_met(const sp_claim *claim, const sp_folder *folder, const sp_warnings *warnings);

/* Fails if the ledger's runs would put an incomplete results file in place of a complete one. */
sp_status sp_claim_check_collection(const sp_claim *claim, const sp_agenda *agenda,
                                    sp_ledger *ledger, sp_error *error);

#endif
