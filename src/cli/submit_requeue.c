/* The last line of a job script: whether the job should queue again. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/submit.h"
#include "store/activity.h"

/* `scontrol requeue` would bring a cancelled job back. */
static bool is_being_ended(const char *job)
{
    sp_path state;
    return sp_spawn((const char *[]){"squeue", "-h", "-j", job, "-o", "%T", NULL}, &state,
                    &(sp_error){0}) == SP_OK &&
           (strstr(state.text, "CANCELLED") || strstr(state.text, "COMPLETING"));
}

/* NULL if nothing speaks against it. */
static const char *objection(const sp_stop_note *note, const char *job, int restarts, int limit)
{
    if (!job)
        return "this is not a SLURM job";
    if (!note->for_time || is_being_ended(job))
        return "the job was cancelled";
    if (!note->progressed)
        return "the job made no progress; give it a longer time limit";
    if (restarts >= limit)
        return "the job has reached its limit of requeues; submit it again to go on";
    return NULL;
}

static sp_status requeue(const char *results, int limit, sp_error *error)
{
    sp_folder folder;
    sp_stop_note note;
    SP_TRY(sp_folder_locate(results, &folder, error));
    SP_TRY(sp_stop_note_load(&folder, &note, error));
    const char *job = getenv("SLURM_JOB_ID");
    const char *count = getenv("SLURM_RESTART_COUNT");
    const int restarts = count ? (int)strtol(count, NULL, 10) : 0;
    const char *reason = objection(&note, job, restarts, limit);
    if (reason)
        return sp_fail(error, SP_BAD_INPUT, "%s", reason);

    /* SLURM sends TERM to a job that it requeues, before the second command can be given. */
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    fprintf(stderr, "scriplus: requeuing job %s (%d of at most %d)\n", job, restarts + 1, limit);
    SP_TRY(sp_spawn((const char *[]){"scontrol", "requeue", job, NULL}, NULL, error));
    /* SLURM adds a wait of two minutes unless the start is still ahead when this job has ended.
     * A site that forbids the change only keeps the wait. */
    sp_spawn((const char *[]){"scontrol", "update", sp_path_of("JobId=%s", job).text,
                              "StartTime=now+10", NULL},
             NULL, error);
    return SP_OK;
}

int sp_command_requeue(int argc, char **argv)
{
    const char *results = NULL;
    int run_status = SP_EXIT_STOPPED;
    int limit = SP_DEFAULT_REQUEUES;
    const sp_option options[] = {
        {"FILE.h5", .help = "the results file of the run that has just ended", .text = &results},
        {"--status", 0, "N", "the exit status of that run; 3 unless given", .integer = &run_status},
        {"--limit", 0, "N", "how often the job may be requeued; 20 unless given",
         .integer = &limit}};
    const sp_usage usage = {
        "requeue",
        "Ends a job script. Puts this SLURM job back in the queue if its run "
        "stopped for time,\nmade progress and was not cancelled. Exits with the "
        "run's status.",
        options, SP_LENGTH(options)};
    int status = SP_EXIT_OK;
    if (!sp_options_read(&usage, argc, argv, &status))
        return status;
    sp_error error;
    if (run_status == SP_EXIT_STOPPED && requeue(results, limit, &error) != SP_OK)
        fprintf(stderr, "scriplus: not requeued: %s\n", error.message);
    return run_status;
}
