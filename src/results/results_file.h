/* Reading a results file. All that is read is checked against its checksum. */
#ifndef SP_RESULTS_RESULTS_FILE_H
#define SP_RESULTS_RESULTS_FILE_H

#include "checkpoint/run_file.h"
#include "results/manifest.h"
#include "results/tables.h"

/* The datasets of a frame that say where each run's rows are. */
enum { SP_INDEX_FIRST, SP_INDEX_COUNT, SP_INDEX_CRC, SP_INDEX_SIZE };
#define SP_INDEX_NAMES "run_first", "run_count", "run_crc32"

enum { SP_MAX_FRAME_COLUMNS = 64 };

typedef struct {
    int column_count;
    hid_t columns[SP_MAX_FRAME_COLUMNS];
    int known_as[SP_MAX_FRAME_COLUMNS]; /* the column's index in this release, or -1 */
    hid_t index[SP_INDEX_SIZE];
} sp_stored_frame;

/* A frame that the file lacks stays without columns. */
void sp_stored_frame_open(sp_h5 *h5, const sp_frame_info *info, sp_stored_frame *frame);
void sp_stored_frame_close(sp_stored_frame *frame);

typedef struct {
    sp_path path;
    sp_h5 h5;
    sp_manifest manifest;
    bool complete, failed;

    bool indexed; /* the rest is read when first needed */
    sp_table runs, details, parameters;
    sp_shelf *texts; /* the formulas of the runs that have been read */
    sp_stored_frame frames[SP_FRAME_COUNT];
} sp_results_file;

/* SP_BAD_INPUT for what is no results file, SP_DAMAGED for a damaged one. Close it either way. */
sp_status sp_results_file_open(const char *path, sp_results_file *file, sp_error *error);
void sp_results_file_close(sp_results_file *file);

/* Of a file that is not open. The caller frees the manifest. */
sp_status sp_results_read_manifest(const char *path, sp_manifest *manifest, sp_error *error);

/* False for a table that is later than the file. */
bool sp_results_file_has(sp_h5 *h5, sp_table_kind kind);
/* As it is printed. The caller frees it. */
sp_status sp_results_file_table(sp_results_file *file, sp_table_kind kind, sp_table *table,
                                sp_error *error);

/* Needed before the next two, whose `row` is a row of `runs`. */
sp_status sp_results_file_index(sp_results_file *file, sp_error *error);
sp_status sp_results_file_header(sp_results_file *file, size_t row, sp_run_header *header,
                                 sp_error *error);
/* The caller frees the record. A damaged run leaves the others readable. */
sp_status sp_results_file_record(sp_results_file *file, size_t row, sp_record *record,
                                 sp_error *error);

/* Reports a failed call once, so that other parts of the file can still be read. */
sp_status sp_results_file_verdict(sp_results_file *file, sp_error *error);

#endif
