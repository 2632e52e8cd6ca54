/* One run in one file: finished, or a checkpoint on the way. */
#ifndef SP_CHECKPOINT_RUN_FILE_H
#define SP_CHECKPOINT_RUN_FILE_H

#include "base/arrays.h"
#include "record/record.h"
#include "work/folder.h"

/* What a run has cost, over all its restarts. */
typedef struct {
    double seconds, core_seconds;
} sp_timing;

/* The kernels that computed a run, as in "avx512", or "avx2+avx512" after a restart on another kind
 * of processor. Empty in files of the first release. */
typedef struct {
    char text[32];
} sp_kernel_names;

/* Adds that of this processor. */
sp_kernel_names sp_kernel_names_with_ours(sp_kernel_names names);

/* All but the arrays. Plain data. */
typedef struct {
    sp_params params;
    sp_summary summary;
    size_t rows[SP_FRAME_COUNT];
    double time; /* of the saved state; NaN without one */
    sp_timing timing;
    char code_version[64];
    sp_kernel_names kernels;
} sp_run_header;

sp_run_header sp_run_header_of(const sp_record *record, double time, sp_timing timing);

/* Warns, and returns true, if `code_version` is not this program's. */
bool sp_warn_of_other_build(const sp_warnings *warnings, const char *code_version);

/* False unless the text names an outcome. */
bool sp_outcome_parse(const char *name, sp_outcome *outcome);

/* Saves a finished run, or a checkpoint, which turns the last one into the previous. `state` may be
 * NULL. Thread-safe. */
sp_status sp_run_file_save(const sp_folder *folder, sp_saved_kind kind, const sp_run_header *header,
                           const sp_record *record, const sp_arrays *state, sp_error *error);

/* Verifies the whole file. `state` may be NULL. The caller frees the record and the state, which
 * are empty after an error. Thread-safe. */
sp_status sp_run_file_load(const char *path, sp_run_header *header, sp_record *record,
                           sp_arrays *state, sp_error *error);

/* Reads and verifies the header alone. Thread-safe. */
sp_status sp_run_file_peek(const char *path, sp_run_header *header, sp_error *error);

#endif
