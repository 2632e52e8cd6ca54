/* Which edition of the defaults a campaign takes. params/earlier_defaults.c has the editions. */
#ifndef SP_RESULTS_EDITION_H
#define SP_RESULTS_EDITION_H

#include "campaign/campaign.h"

/* Reads the campaign file that is to write `results`. If it goes on from the work stored there, it
 * takes the edition of the defaults with which that began. So does one that is to be added to it.
 */
sp_status sp_edition_read_campaign(const char *path, const char *const *overrides,
                                   size_t override_count, const char *results, bool add,
                                   sp_reading reading, const sp_warnings *warnings,
                                   sp_campaign *campaign, sp_error *error);

#endif
