#include "slurm/requeue.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "results/unfinished.h"
#include "slurm/spawn.h"
#include "work/activity.h"

/* `scontrol requeue` would bring a cancelled job back. */
static bool is_being_ended(const char *job)
{
    sp_path state;
    return sp_spawn((sp_slurm_call){.argv = {"squeue", "-h", "-j", job, "-o", "%T"}}, &state,
                    &(sp_error){0}) == SP_OK &&
           (strstr(state.text, "CANCELLED") || strstr(state.text, "COMPLETING"));
}

/* NULL if nothing speaks against it. */
static const char *objection(const sp_stop_note *note, const char *job, int restarts, int limit)
{
    if (!*job)
        return "this is not a SLURM job";
    if (!note->for_time || is_being_ended(job))
        return "the job was cancelled";
    if (!note->progressed)
        return "the job made no progress; give it a longer time limit";
    if (restarts >= limit)
        return "the job has reached its limit of requeues; submit it again to go on";
    return NULL;
}

/* The last task of an array has the array's own number, which would requeue every task. */
static sp_path name_this_job(void)
{
    const char *array = getenv("SLURM_ARRAY_JOB_ID"), *task = getenv("SLURM_ARRAY_TASK_ID");
    const char *job = getenv("SLURM_JOB_ID");
    return array && task ? sp_path_of("%s_%s", array, task) : sp_path_of("%s", job ? job : "");
}

bool sp_last_job_stopped(const char *results)
{
    sp_folder folder;
    sp_stop_note note;
    sp_error ignored;
    return sp_folder_locate(results, &folder, &ignored) == SP_OK &&
           sp_stop_note_load(&folder, &note, &ignored) == SP_OK && sp_unfinished_exists(&folder);
}

sp_status sp_requeue(const char *results, int limit, const sp_warnings *news, sp_error *error)
{
    sp_folder folder;
    sp_stop_note note;
    SP_TRY(sp_folder_locate(results, &folder, error));
    SP_TRY(sp_stop_note_load(&folder, &note, error));
    const sp_path name = name_this_job();
    const char *job = name.text;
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
    sp_warn(news, "requeuing job %s (%d of at most %d)", job, restarts + 1, limit);
    SP_TRY(sp_spawn((sp_slurm_call){.argv = {"scontrol", "requeue", job}}, NULL, error));
    sp_queue_note_save(&folder, job, error);
    /* SLURM adds a wait of two minutes unless the start is still ahead when this job has ended.
     * A site that forbids the change only keeps the wait. */
    sp_spawn((sp_slurm_call){.argv = {"scontrol", "update", sp_path_of("JobId=%s", job).text,
                                      "StartTime=now+10"}},
             NULL, error);
    return SP_OK;
}
