/* What `run` shares with `submit`, which passes it on. */
#ifndef SP_CLI_RUN_H
#define SP_CLI_RUN_H

#include "campaign/campaign.h"
#include "cli/options.h"
#include "disk/files.h"

typedef struct {
    const char *campaign, *output;
    sp_texts overrides;
    double max_seconds, checkpoint_seconds;
    bool retry_failed, replace, add;
} sp_run_options;

enum { SP_RUN_OPTION_COUNT = 8 };

/* Sets the defaults, and declares the options that change them. */
void sp_run_options_declare(sp_run_options *values, sp_option options[SP_RUN_OPTION_COUNT]);

/* That of -o, or the campaign file's stem with .h5, in the current folder. */
sp_path sp_run_results_path(const sp_run_options *options);

/* Reads the campaign, with the defaults that suit the work in its results file. */
sp_status sp_run_read_campaign(const sp_run_options *options, sp_campaign *campaign,
                               sp_error *error);

#endif
