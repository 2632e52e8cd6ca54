/* Calling SLURM's commands. */
#ifndef SP_SLURM_SPAWN_H
#define SP_SLURM_SPAWN_H

#include "disk/files.h"

/* Runs a program from the PATH, with no shell, and without the variables that describe the job
 * that this process may be in. Unless `output` is NULL it receives the start of the standard
 * output. An exit status other than 0 is an error. */
sp_status sp_spawn(const char *const *argv, sp_path *output, sp_error *error);

/* The same, but what the program says on its standard error is dropped. */
sp_status sp_spawn_quietly(const char *const *argv, sp_path *output, sp_error *error);

#endif
