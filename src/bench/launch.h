/* Campaigns that the benchmark runs in a scratch folder. */
#ifndef SP_BENCH_LAUNCH_H
#define SP_BENCH_LAUNCH_H

#include "disk/files.h"

sp_status sp_scratch_create(sp_path *folder, sp_error *error);
void sp_scratch_remove(const sp_path *folder);

typedef struct {
    const char *name, *text; /* of the campaign */
    int ranks;               /* 0 for no launcher */
    int threads;
    const char *program; /* NULL for this one */

    sp_path results;
    double seconds; /* from the first file written to the last, so without MPI's start-up */
    double process_seconds, peak_bytes, file_bytes;
} sp_launch;

/* Runs the campaign in a new process, and fills in the last fields. */
sp_status sp_launch_campaign(const sp_path *folder, sp_launch *launch, sp_error *error);

#endif
