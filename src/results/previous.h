/* The runs of the results file that a job is about to replace. */
#ifndef SP_RESULTS_PREVIOUS_H
#define SP_RESULTS_PREVIOUS_H

#include "results/catalog.h"

/* Copies the runs that only the results file has into the work folder, so that writing a new one
 * loses nothing. A damaged results file is named and set aside. */
sp_status sp_previous_adopt(sp_ledger *ledger, sp_error *error);

/* How many runs of the results file are not in the catalog, nor continued by a run in it. */
size_t sp_previous_count_dropped(const sp_catalog *catalog, const sp_folder *folder);

#endif
