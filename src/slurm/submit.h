/* Handing a campaign to SLURM. */
#ifndef SP_SLURM_SUBMIT_H
#define SP_SLURM_SUBMIT_H

#include "slurm/script.h"

/* Checks that the job may write its results file, and writes its script, which the caller frees.
 * Writes no file. */
sp_status sp_submit_prepare(const sp_submission *submission, const sp_warnings *warnings,
                            sp_bytes *script, sp_error *error);

/* Freezes the campaign and calls sbatch, whose output is `answer`. A refusal leaves no claim. */
sp_status sp_submit(const sp_submission *submission, sp_bytes script, const sp_warnings *warnings,
                    sp_path *answer, sp_error *error);

/* Whether a submitted job has yet to start on this folder. Then `job` is its number, or empty. */
bool sp_submit_is_waiting(const sp_folder *folder, sp_path *job);

#endif
