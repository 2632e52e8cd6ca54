/* Calling SLURM's commands. */
#ifndef SP_SLURM_SPAWN_H
#define SP_SLURM_SPAWN_H

#include "disk/files.h"

typedef struct {
    const char *argv[8]; /* ends with NULL */
    const char *script;  /* the text of the job, for sbatch */
    bool quiet;          /* what it says on its standard error is dropped */
} sp_slurm_call;

/* Runs a program from the PATH, with no shell, and with the variables that environment.h lets
 * through. Unless `output` is NULL it receives the start of the standard output. An exit status
 * other than 0 is an error. */
sp_status sp_spawn(sp_slurm_call call, sp_path *output, sp_error *error);

#endif
