/* Which of the user's variables reach SLURM's commands, each of which reads options from them. */
#ifndef SP_SLURM_ENVIRONMENT_H
#define SP_SLURM_ENVIRONMENT_H

#include "base/error.h"

/* `script` is the job that sbatch is given, and NULL for any other command. The caller frees the
 * list, but not its texts. NULL when out of memory. */
char **sp_environment_for_slurm(const char *script);

/* Names each variable of sbatch that is held back. */
void sp_environment_warn(const char *script, const sp_warnings *warnings);

/* Whether an argument such as --time=5, --tim or -t5 gives this option. `letter` may be 0. */
bool sp_sbatch_option_is(const char *argument, const char *option, char letter);

#endif
