/* Messages refer to formulas and tables by digest, so every rank is sent the texts once. */
#ifndef SP_SCHEDULE_TEXTS_H
#define SP_SCHEDULE_TEXTS_H

#include "results/agenda.h"
#include "schedule/team.h"

/* Collective. Gives each rank a shelf with the texts of rank 0's agenda; the others pass NULL. The
 * caller destroys it, even after an error. */
sp_status sp_share_texts(const sp_team *team, const sp_agenda *agenda, sp_shelf **texts,
                         sp_error *error);

#endif
