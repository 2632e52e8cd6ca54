/* The job script. Only `setup` lines are code; all other text from the user is quoted. */
#ifndef SP_SLURM_SCRIPT_H
#define SP_SLURM_SCRIPT_H

#include "base/text.h"
#include "results/claim.h"

enum { SP_LAUNCHER_SRUN, SP_LAUNCHER_MPIRUN };
#define SP_LAUNCHERS "srun", "mpirun"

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

sp_job_options sp_job_defaults(void);

/* A job, and the command `run` that it is to give. */
typedef struct {
    const sp_job_options *job;
    sp_claim claim;
    const char *results;
    double max_seconds, checkpoint_seconds;
    bool retry_failed;
} sp_submission;

/* The job reads its campaign from `frozen`, an absolute path. The caller frees the script. */
sp_status sp_script_write(const sp_submission *submission, const char *frozen, sp_bytes *script,
                          sp_error *error);

/* Of each --sbatch that undoes what the job relies on. */
void sp_script_warn(const sp_job_options *job, const sp_warnings *warnings);

#endif
