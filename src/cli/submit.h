/* The parts of `submit` and `requeue`. */
#ifndef SP_CLI_SUBMIT_H
#define SP_CLI_SUBMIT_H

#include "campaign/document.h"
#include "cli/run.h"

enum { SP_LAUNCHER_SRUN, SP_LAUNCHER_MPIRUN };
enum { SP_DEFAULT_REQUEUES = 20 };

/* What a site file or the command line says about the job. 0 and NULL leave the choice to SLURM. */
typedef struct {
    int nodes, ranks, ranks_per_node, threads;
    const char *time, *partition, *account;
    int launcher;
    const char *mpi;
    double warning_seconds;
    int requeues;
    sp_texts sbatch, setup;
    const char *template_path;
} sp_job_options;

enum { SP_JOB_OPTION_COUNT = 14 };

/* Sets the defaults, and declares the options that change them. */
void sp_job_options_declare(sp_job_options *values, sp_option options[SP_JOB_OPTION_COUNT]);

/* Applies a site file, whose keys are those options. `path` NULL takes $SCRIPLUS_SITE, or
 * scriplus/site.yaml in the user's configuration folder if it exists. The document owns the texts.
 */
sp_status sp_site_apply(const char *path, const sp_option options[SP_JOB_OPTION_COUNT],
                        sp_document *document, sp_error *error);

typedef struct {
    const char *name;
    const char *program, *campaign, *results; /* absolute paths */
    const sp_run_options *run;
    const sp_job_options *job;
} sp_submission;

/* The caller frees the script. */
sp_status sp_script_write(const sp_submission *submission, sp_bytes *script, sp_error *error);

/* Runs a program from the PATH, with no shell. Unless `output` is NULL it receives the start of the
 * standard output. An exit status other than 0 is an error. */
sp_status sp_spawn(const char *const *argv, sp_path *output, sp_error *error);

#endif
