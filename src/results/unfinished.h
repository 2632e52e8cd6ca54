/* Whether a work folder holds a campaign that its results file does not have yet. */
#ifndef SP_RESULTS_UNFINISHED_H
#define SP_RESULTS_UNFINISHED_H

#include "results/manifest.h"

/* Records the agenda, as the next generation of the results file. */
sp_status sp_unfinished_begin(const sp_folder *folder, sp_agenda *agenda, sp_error *error);
/* The results file is now up to date. */
void sp_unfinished_end(const sp_folder *folder);

/* Whether a campaign was begun and never written. One whose file was deleted does not count. */
bool sp_unfinished_is_marked(const sp_folder *folder);
/* False also for an old copy of the folder, beside the results file that it went on to write. */
bool sp_unfinished_exists(const sp_folder *folder);

#endif
