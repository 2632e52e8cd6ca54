/* `threshold: {echoes}`: the runs that follow a threshold, and the laws that they show. */
#ifndef SP_STUDY_THRESHOLD_FOLLOWED_H
#define SP_STUDY_THRESHOLD_FOLLOWED_H

#include "study/threshold/laws.h"

/* Refuses a search whose threshold cannot be followed. */
sp_status sp_followed_check(const sp_search *search, sp_error *error);

/* Lists the runs, once the search has ended near enough to its threshold. */
void sp_followed_need(const sp_search *search, sp_draft *draft);

/* Puts gamma and the echoing period among the laws, where it has them better. Gives the number of
 * periods that were followed, or NaN. */
sp_status sp_followed_measure(const sp_search *search, const sp_results *results,
                              sp_measured laws[SP_LAW_COUNT], double *echoes, sp_note *note,
                              sp_findings *findings, sp_error *error);

#endif
