/* A copy of a campaign's results so far, which leaves a running job undisturbed. */
#ifndef SP_RESULTS_EXPORT_H
#define SP_RESULTS_EXPORT_H

#include "base/error.h"

/* Writes `copy` as an ordinary results file. If that exists, it must be empty or an earlier
 * export. */
sp_status sp_export(const char *results, const char *copy, const sp_warnings *warnings,
                    sp_error *error);

#endif
