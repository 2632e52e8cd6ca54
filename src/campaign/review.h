/* What shows only when the keys of a sweep's point meet: clashes, cost, and keys without effect. */
#ifndef SP_CAMPAIGN_REVIEW_H
#define SP_CAMPAIGN_REVIEW_H

#include "campaign/campaign.h"
#include "campaign/outline.h"

/* Plans every point of the sweep, enforces the limits, and fills in the campaign's cost and notes.
 */
sp_status sp_review(const sp_outline *outline, const sp_reading *reading, sp_campaign *campaign,
                    sp_error *error);

/* Adds a warning about the line of this node. */
sp_status sp_review_note(sp_campaign *campaign, const sp_node *node, const char *text,
                         sp_error *error);

#endif
