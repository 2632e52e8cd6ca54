/* Lines on standard error while a long sweep is read. */
#ifndef SP_CLI_READ_PROGRESS_H
#define SP_CLI_READ_PROGRESS_H

#include "campaign/campaign.h"

typedef struct {
    double began, next_line;
} sp_read_progress;

/* A reading with the latest defaults, which `progress` must outlive. */
sp_reading sp_read_progress_start(sp_read_progress *progress);

#endif
