/* Whether the runs of a sweep can start. */
#ifndef SP_CAMPAIGN_START_H
#define SP_CAMPAIGN_START_H

#include "campaign/campaign.h"

/* Sets up initial data, which takes milliseconds for each point. So a long sweep is divided into
 * stretches, and the strongest pulse of each is tried. Constraints without a solution are bad
 * input, at `point`. Too coarse a grid adds a note. */
sp_status sp_start_check(sp_campaign *campaign, const sp_reading *reading, size_t *point,
                         sp_error *error);

#endif
