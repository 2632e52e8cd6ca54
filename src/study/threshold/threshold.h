/* What the searches of one point show: brackets, their continuum limit and the critical laws. */
#ifndef SP_STUDY_THRESHOLD_THRESHOLD_H
#define SP_STUDY_THRESHOLD_THRESHOLD_H

#include "study/common/richardson.h"
#include "study/threshold/search.h"

/* The thresholds of those searches that have ended with one. `values` is their storage. */
sp_sequence sp_threshold_sequence(const sp_search *searches, double values[SP_MAX_RESOLUTIONS]);

/* `searches` has one search for each of the study's resolutions. */
sp_status sp_threshold_analyse(const sp_search *searches, const sp_results *results,
                               sp_findings *findings, sp_error *error);

#endif
