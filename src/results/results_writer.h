/* Writing a results file under a temporary name. One rank writes the tables; then all ranks open
 * the file with parallel HDF5, and each streams its share of the runs into it. */
#ifndef SP_RESULTS_RESULTS_WRITER_H
#define SP_RESULTS_RESULTS_WRITER_H

#include "results/catalog.h"
#include "results/results_file.h"

/* Plain data, the same on every rank. */
typedef struct {
    sp_path path;
    size_t run_count; /* of finished runs */
    size_t rows[SP_FRAME_COUNT];
    int widths[SP_FRAME_COUNT]; /* the most columns that any run has */
    size_t curve_length;
} sp_layout;

/* Where one run goes. Plain data. */
typedef struct {
    sp_run_id id;
    size_t row;
    size_t first[SP_FRAME_COUNT], count[SP_FRAME_COUNT];
} sp_placement;

/* Also claims all the disk that the file will need, so that no rank finds it full. The caller
 * frees the placements, which are in order. Messages call the file `shown`. */
sp_status sp_results_begin(const sp_catalog *catalog, const char *path, const char *shown,
                           int ranks, sp_layout *layout, sp_placement **placements,
                           sp_error *error);

typedef struct {
    sp_h5 h5;
    sp_stored_frame frames[SP_FRAME_COUNT];
    hid_t curves;
    size_t curves_written;

    /* Neighbouring runs are gathered, for few large writes are faster than many small ones. */
    sp_placement start;
    size_t gathered;
    sp_record batch;
    int64_t (*index)[SP_FRAME_COUNT][SP_INDEX_SIZE];
} sp_results_writer;

/* Opening and closing are collective over `ranks`, which is MPI_COMM_NULL without MPI. A failure
 * in between, or in opening, is reported by closing. */
void sp_results_writer_open(const sp_layout *layout, MPI_Comm ranks, sp_results_writer *writer);
/* Takes neighbouring runs, in order. */
void sp_results_writer_add_run(sp_results_writer *writer, const sp_placement *placement,
                               const sp_record *record);
/* On one rank, for each point in turn. */
void sp_results_writer_add_curves(sp_results_writer *writer, const sp_arrays *curves);
bool sp_results_writer_close(sp_results_writer *writer);

#endif
