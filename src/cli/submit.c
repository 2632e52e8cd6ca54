#include <stdlib.h>

#include "cli/commands.h"
#include "cli/run.h"
#include "cli/submit_options.h"
#include "slurm/submit.h"

typedef struct {
    sp_run_options run;
    sp_job_options job;
    const char *site;
    bool dry_run;
} command_line;

static sp_status submit(const command_line *line, const sp_campaign *campaign, sp_error *error)
{
    const sp_run_options *run = &line->run;
    const sp_path results = sp_run_results_path(run);
    const sp_submission submission = {.job = &line->job,
                                      .claim = {campaign, run->campaign, run->replace, run->add},
                                      .results = results.text,
                                      .max_seconds = run->max_seconds,
                                      .checkpoint_seconds = run->checkpoint_seconds,
                                      .retry_failed = run->retry_failed};
    sp_bytes script;
    sp_path answer = {""};
    sp_status status = sp_submit_prepare(&submission, &sp_stderr_warnings, &script, error);
    if (status == SP_OK)
        sp_campaign_warn(campaign, &sp_stderr_warnings);
    if (status == SP_OK && !line->dry_run)
        status = sp_submit(&submission, script, &sp_stderr_warnings, &answer, error);
    fputs(status == SP_OK && line->dry_run ? script.data : answer.text, stdout);
    free(script.data);
    return status;
}

int sp_command_submit(int argc, char **argv)
{
    command_line line = {0};
    sp_option options[] = {
        [SP_RUN_OPTION_COUNT + SP_JOB_OPTION_COUNT] = {"--site", 0, "FILE",
                                                       "defaults for the options from --nodes on",
                                                       .text = &line.site},
        {"--dry-run", .help = "print the job script, and write nothing", .flag = &line.dry_run}};
    sp_option *job_options = options + SP_RUN_OPTION_COUNT;
    sp_run_options_declare(&line.run, options);
    sp_job_options_declare(&line.job, job_options);
    const sp_usage usage = {"submit",
                            "Validates a campaign, freezes a copy and hands it to SLURM. The job "
                            "checkpoints before\nits time limit and requeues itself.",
                            options, SP_LENGTH(options)};
    int exit_status = SP_EXIT_OK;
    if (!sp_options_read(&usage, argc, argv, &exit_status))
        return exit_status;

    /* The command line named the site file; it is read again, on top of that. */
    sp_run_options_declare(&line.run, options);
    sp_job_options_declare(&line.job, job_options);
    sp_document site = {0};
    sp_campaign campaign = {0};
    sp_error error;
    bool help = false;
    if (sp_site_apply(line.site, job_options, &site, &error) != SP_OK ||
        sp_options_parse(&usage, argc, argv, &help, &error) != SP_OK ||
        sp_run_read_campaign(&line.run, &campaign, &error) != SP_OK ||
        submit(&line, &campaign, &error) != SP_OK)
        exit_status = sp_exit_with(&error);
    sp_campaign_free(&campaign);
    sp_document_free(&site);
    return exit_status;
}
