#include "slurm/submit.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "disk/crc32.h"
#include "results/unfinished.h"
#include "slurm/environment.h"
#include "slurm/spawn.h"
#include "work/activity.h"

/* Names the cluster that took the last job, if sbatch chose among several. */
#define CLUSTER_NOTE "submitted/cluster"

/* Named by its content, so that a later submission never changes an earlier one's files. */
static sp_path frozen_name(sp_bytes content, const char *file)
{
    return sp_path_of("submitted/%08" PRIx32 "/%s", sp_crc32(0, content.data, content.size), file);
}

static sp_status freeze(const sp_folder *folder, sp_bytes content, const char *file,
                        sp_error *error)
{
    const sp_path name = frozen_name(content, file);
    SP_TRY(sp_directory_create(sp_folder_path(folder, "submitted").text, error));
    SP_TRY(sp_directory_create(sp_path_parent(sp_folder_path(folder, name.text).text).text, error));
    return sp_folder_save(folder, name.text, NULL, content, error);
}

static sp_bytes text_of(const sp_campaign *campaign)
{
    return (sp_bytes){campaign->text, strlen(campaign->text)};
}

sp_status sp_submit_prepare(const sp_submission *submission, const sp_warnings *warnings,
                            sp_bytes *script, sp_error *error)
{
    *script = (sp_bytes){0};
    const sp_claim *claim = &submission->claim;
    sp_folder folder;
    SP_TRY(sp_folder_locate(sp_path_absolute(submission->results).text, &folder, error));
    SP_TRY(sp_claim_check(claim, &folder, error));
    SP_TRY(sp_claim_check_unfinished(claim, &folder, error));
    const sp_path name = frozen_name(text_of(claim->campaign), sp_path_name(claim->source));
    SP_TRY(sp_script_write(submission, sp_folder_path(&folder, name.text).text, script, error));
    sp_script_warn(submission->job, warnings);
    sp_environment_warn(script->data, warnings);
    return SP_OK;
}

/* So that `status` has runs to count while the job waits, and no other campaign takes the file. */
static sp_status reserve(const sp_folder *folder, const sp_campaign *campaign, sp_error *error)
{
    sp_agenda agenda = {0};
    sp_status status = sp_agenda_add(&agenda, campaign, error);
    if (status == SP_OK)
        status = sp_unfinished_begin(folder, &agenda, error);
    sp_agenda_free(&agenda);
    return status;
}

typedef struct {
    sp_path number, cluster; /* either may be empty */
} job_name;

/* From "Submitted batch job 7 on cluster a", or from the "7;a" of --parsable. A site's wrapper may
 * print other numbers first. */
static job_name name_job(const char *answer)
{
    const char *usual = strstr(answer, "Submitted batch job "), *line = usual ? usual : answer;
    for (const char *end = NULL; !usual && (end = strchr(line, '\n')) && end[1];)
        line = end + 1;
    char number[32] = "", cluster[256] = "";
    if (usual)
        (void)sscanf(line, "Submitted batch job %31[0-9] on cluster %255s", number, cluster);
    else
        (void)sscanf(line, "%31[0-9];%255s", number, cluster);
    return (job_name){sp_path_of("%s", number), sp_path_of("%s", cluster)};
}

/* The note comes first, for the job may start, and remove it, before sbatch returns. */
static sp_status call_sbatch(const sp_folder *folder, sp_bytes script, sp_path *answer,
                             sp_error *error)
{
    sp_path earlier;
    const bool had_note = sp_queue_note_load(folder, &earlier);
    SP_TRY(sp_queue_note_save(folder, "", error));
    const sp_path path = sp_folder_path(folder, frozen_name(script, "job.sh").text);
    const sp_status status =
        sp_spawn((sp_slurm_call){{"sbatch", path.text}, .script = script.data}, answer, error);
    job_name job = name_job(answer->text);
    if (status == SP_OK)
        sp_folder_save(folder, CLUSTER_NOTE, NULL,
                       (sp_bytes){job.cluster.text, strlen(job.cluster.text)}, &(sp_error){0});
    if (status != SP_OK && !had_note)
        sp_queue_note_remove(folder);
    else if (sp_queue_note_load(folder, &(sp_path){""}))
        sp_queue_note_save(folder, status == SP_OK ? job.number.text : earlier.text,
                           &(sp_error){0});
    return status;
}

sp_status sp_submit(const sp_submission *submission, sp_bytes script, const sp_warnings *warnings,
                    sp_path *answer, sp_error *error)
{
    const sp_claim *claim = &submission->claim;
    sp_folder folder;
    SP_TRY(sp_folder_locate(sp_path_absolute(submission->results).text, &folder, error));
    SP_TRY(sp_folder_create(&folder, error));
    SP_TRY(freeze(&folder, text_of(claim->campaign), sp_path_name(claim->source), error));
    SP_TRY(freeze(&folder, script, "job.sh", error));
    char *activity = sp_activity_read(&folder);
    if (activity)
        sp_warn(warnings,
                "a job is working on %s; the new one will give up if it starts before that ends",
                folder.results.text);
    free(activity);

    const bool is_first = !sp_manifest_exists(&folder) && !sp_path_exists(folder.results.text);
    if (is_first)
        SP_TRY(reserve(&folder, claim->campaign, error));
    const sp_status status = call_sbatch(&folder, script, answer, error);
    if (status != SP_OK && is_first) {
        sp_manifest_remove(&folder);
        sp_unfinished_end(&folder);
    }
    return status;
}

bool sp_submit_is_waiting(const sp_folder *folder, sp_path *job)
{
    if (!sp_queue_note_load(folder, job))
        return false;
    /* Given one job that it has forgotten, squeue fails as if SLURM were down. Given a list, it
     * answers with nothing. */
    const sp_path list = sp_path_of("--jobs=%s,%s", job->text, job->text);
    sp_slurm_call call = {{"squeue", "--noheader", "--format=%T", list.text}, .quiet = true};
    sp_bytes cluster = {0};
    sp_file_read(sp_folder_path(folder, CLUSTER_NOTE).text, &cluster, &(sp_error){0});
    const sp_path elsewhere = sp_path_of("--clusters=%s", cluster.size ? cluster.data : "");
    call.argv[4] = cluster.size ? elsewhere.text : NULL;
    free(cluster.data);
    sp_path answer;
    if (!*job->text || sp_spawn(call, &answer, &(sp_error){0}) != SP_OK)
        return true;
    /* Another cluster's name heads its list, even an empty one. */
    const char *states = answer.text;
    if (strstr(states, "CLUSTER:") == states)
        states += strcspn(states, "\n");
    return states[strspn(states, "\n")] != '\0';
}
