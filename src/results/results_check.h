/* Reading a results file back, to see that its checksums hold. */
#ifndef SP_RESULTS_RESULTS_CHECK_H
#define SP_RESULTS_RESULTS_CHECK_H

#include "results/results_file.h"

/* Neighbouring runs, and the rows that they fill in each frame. */
typedef struct {
    size_t first_run, run_count;
    size_t first[SP_FRAME_COUNT], end[SP_FRAME_COUNT];
} sp_run_span;

/* Reads everything. */
sp_status sp_results_file_verify(sp_results_file *file, sp_error *error);
/* The same for a file that is not open. */
sp_status sp_results_verify(const char *path, sp_error *error);

/* Reads the frames of some runs, and on request all that is not a frame. */
sp_status sp_results_verify_part(const char *path, const sp_run_span *span, bool with_tables,
                                 sp_error *error);

/* Names something in the file `old` that scriplus did not write, judged by the file `fresh` that is
 * to replace it. The name is empty if there is nothing. */
sp_status sp_results_find_foreign(const char *old, const char *fresh, sp_path *name,
                                  sp_error *error);

#endif
