/* Following the threshold of collapse beyond the last digit of any parameter, by edge tracking
 * (Skufca, Yorke and Eckhardt, Phys. Rev. Lett. 96, 174101).
 *
 * The critical solution has one growing mode. So whenever solutions from its two sides have drawn
 * apart, the threshold can be found anew on the curve between their states, and followed from
 * there.
 */
#ifndef SP_FOLLOW_FOLLOW_H
#define SP_FOLLOW_FOLLOW_H

#include "background/background.h"
#include "base/arrays.h"
#include "record/record.h"

typedef struct sp_follower sp_follower;

/* The parameters must put the data near the threshold. They and the background must outlive it.
 * With `state`, it goes on from there. */
sp_status sp_follower_create(const sp_params *resolved, const sp_background *background,
                             const sp_arrays *state, sp_follower **follower, sp_error *error);
void sp_follower_destroy(sp_follower *follower);

/* Runs one trial, or advances to the next search, and adds to the record's frame `turns`. Adds the
 * points times the steps to `work`. SP_NO_SOLUTION if the threshold is lost. */
sp_status sp_follower_work(sp_follower *follower, sp_record *record, double *work, sp_error *error);

/* The share of its half-periods that the record has. */
double sp_follow_progress(const sp_record *record);

sp_status sp_follower_save(const sp_follower *follower, sp_arrays *state, sp_error *error);

#endif
