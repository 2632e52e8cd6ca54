#include "results/results_check.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "disk/crc32.h"

/* Neighbouring runs are read together, since each call to HDF5 costs more than a short run's data.
 * The rows of a batch fit in a core's cache. */
enum { BATCH_RUNS = 1024, BATCH_ROWS = 1 << 12, JOINED_VALUES = 1 << 11 };

typedef struct {
    size_t runs;
    int64_t index[SP_INDEX_SIZE][BATCH_RUNS];
} batch;

/* Takes runs while each starts where the last has ended, and returns their rows. */
static size_t read_batch(sp_h5 *h5, const sp_stored_frame *frame, size_t run, size_t most_runs,
                         size_t first, size_t end, batch *next)
{
    const size_t count = most_runs < BATCH_RUNS ? most_runs : BATCH_RUNS;
    for (int i = 0; i < SP_INDEX_SIZE; i++)
        sp_h5_read(h5, frame->index[i], H5T_NATIVE_INT64, run, count, next->index[i]);
    size_t row = first;
    for (next->runs = 0; !h5->failed && next->runs < count && row - first < BATCH_ROWS;
         next->runs++) {
        const size_t rows = (size_t)next->index[SP_INDEX_COUNT][next->runs];
        h5->failed = (size_t)next->index[SP_INDEX_FIRST][next->runs] != row || rows > end - row;
        row += rows;
    }
    return row - first;
}

/* Of a run's rows in one column after another. zlib is several times faster on a long piece than on
 * many short ones, so a short run's columns are joined first. */
static uint32_t checksum_rows(const double *values, size_t rows, size_t stride, int columns)
{
    double joined[JOINED_VALUES];
    const bool is_short = rows * (size_t)columns <= JOINED_VALUES;
    uint32_t crc = 0;
    for (int column = 0; column < columns; column++, values += stride) {
        if (is_short)
            memcpy(joined + column * rows, values, rows * sizeof *values);
        else
            crc = sp_crc32(crc, values, rows * sizeof *values);
    }
    return is_short ? sp_crc32(0, joined, rows * (size_t)columns * sizeof *values) : crc;
}

static sp_status verify_batch(sp_h5 *h5, const sp_stored_frame *frame, const batch *runs,
                              size_t first, size_t rows, sp_error *error)
{
    double *values = malloc((rows * (size_t)frame->column_count + 1) * sizeof *values);
    if (!values)
        return sp_out_of_memory(error);
    for (int column = 0; column < frame->column_count; column++)
        sp_h5_read(h5, frame->columns[column], H5T_NATIVE_DOUBLE, first, rows,
                   values + column * rows);
    for (size_t run = 0, row = 0; run < runs->runs && !h5->failed; run++) {
        const size_t count = (size_t)runs->index[SP_INDEX_COUNT][run];
        h5->failed = checksum_rows(values + row, count, rows, frame->column_count) !=
                     runs->index[SP_INDEX_CRC][run];
        row += count;
    }
    free(values);
    return SP_OK;
}

/* `span` NULL takes all runs. */
static sp_status verify_frame(sp_h5 *h5, sp_frame_kind kind, const sp_stored_frame *frame,
                              const sp_run_span *span, sp_error *error)
{
    size_t run = span ? span->first_run : 0, row = span ? span->first[kind] : 0;
    const size_t end_run = span ? run + span->run_count : sp_h5_length(h5, frame->index[0]);
    const size_t end = span ? span->end[kind] : sp_h5_length(h5, frame->columns[0]);
    for (batch next; run < end_run && !h5->failed; run += next.runs) {
        const size_t rows = read_batch(h5, frame, run, end_run - run, row, end, &next);
        if (!h5->failed)
            SP_TRY(verify_batch(h5, frame, &next, row, rows, error));
        row += rows;
    }
    h5->failed |= row != end;
    return SP_OK;
}

static sp_status verify_frames(sp_h5 *h5, const sp_run_span *span, sp_error *error)
{
    sp_status status = SP_OK;
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT && status == SP_OK; kind++) {
        sp_stored_frame frame = {0};
        sp_stored_frame_open(h5, sp_frame_describe(kind), &frame);
        /* A file of an earlier release may lack a frame, but not one that was just written. */
        if (frame.column_count > 0)
            status = verify_frame(h5, kind, &frame, span, error);
        else
            h5->failed |= span != NULL;
        sp_stored_frame_close(&frame);
    }
    return status;
}

static void verify_curves(sp_h5 *h5)
{
    sp_table curves = {0};
    sp_h5_read_table(h5, "curves", NULL, &curves);
    const sp_column *first = sp_table_find(&curves, "first");
    const sp_column *count = sp_table_find(&curves, "count");
    const sp_column *crc = sp_table_find(&curves, "crc32");
    const hid_t dataset = sp_h5_open_dataset(h5, "curve_values");
    for (size_t row = 0; first && count && crc && row < curves.row_count && !h5->failed; row++) {
        const size_t length = (size_t)count->cells[row].number;
        double *values = calloc(length + 1, sizeof *values);
        h5->failed = !values;
        sp_h5_read(h5, dataset, H5T_NATIVE_DOUBLE, (size_t)first->cells[row].number, length,
                   values);
        h5->failed =
            h5->failed || sp_crc32(0, values, length * sizeof *values) != crc->cells[row].number;
        free(values);
    }
    H5Dclose(dataset);
    sp_table_free(&curves);
}

static void verify_tables(sp_h5 *h5)
{
    static const char *const names[] = {SP_TABLES};
    for (sp_table_kind kind = 0; kind < SP_TABLE_COUNT; kind++)
        if (sp_results_file_has(h5, kind))
            sp_h5_verify_table(h5, names[kind]);
    sp_h5_verify_table(h5, "points");
    verify_curves(h5);
}

static sp_status verify(sp_results_file *file, const sp_run_span *span, bool with_tables,
                        sp_error *error)
{
    if (with_tables)
        verify_tables(&file->h5);
    SP_TRY(verify_frames(&file->h5, span, error));
    return sp_results_file_verdict(file, error);
}

sp_status sp_results_file_verify(sp_results_file *file, sp_error *error)
{
    return verify(file, NULL, true, error);
}

sp_status sp_results_verify_part(const char *path, const sp_run_span *span, bool with_tables,
                                 sp_error *error)
{
    sp_results_file file;
    sp_status status = sp_results_file_open(path, &file, error);
    if (status == SP_OK)
        status = verify(&file, span, with_tables, error);
    sp_results_file_close(&file);
    return status;
}

sp_status sp_results_verify(const char *path, sp_error *error)
{
    return sp_results_verify_part(path, NULL, true, error);
}

typedef struct {
    sp_h5 old, fresh;
    const char *object; /* whose attributes are being compared */
    sp_path *found;
} comparison;

/* Stops the iteration, by returning 1, at an attribute that the fresh file lacks. */
static herr_t compare_attribute(hid_t object, const char *name, const H5A_info_t *info,
                                void *context)
{
    (void)object, (void)info;
    static const char *const occasional[] = {"mixed", "exported", NULL};
    comparison *files = context;
    if (sp_text_find(name, occasional) >= 0 ||
        sp_h5_has_attribute(&files->fresh, files->object, name))
        return 0;
    *files->found = sp_path_of("the attribute %.100s of %.100s", name, files->object);
    return 1;
}

/* Here and below, HDF5's native order is used: 1.10 crashes if a read fails while it sorts. */
static bool has_foreign_attribute(comparison *files, const char *path)
{
    files->object = path;
    return sp_h5_check(&files->old,
                       H5Aiterate_by_name(files->old.id, path, H5_INDEX_NAME, H5_ITER_NATIVE, NULL,
                                          compare_attribute, files, H5P_DEFAULT)) > 0;
}

/* Which columns and added campaigns there are differs from file to file. */
static bool is_declared(sp_h5 *file, const char *group, const char *name)
{
    if (strcmp(group, "/campaign/") == 0)
        return strncmp(name, "added", strlen("added")) == 0;
    char *columns =
        sp_h5_has_attribute(file, group, "columns") ? sp_h5_get_text(file, group, "columns") : NULL;
    bool listed = false;
    char *rest = NULL;
    for (const char *column = columns ? strtok_r(columns, ",", &rest) : NULL; column && !listed;
         column = strtok_r(NULL, ",", &rest))
        listed = strcmp(column, name) == 0;
    free(columns);
    return listed;
}

/* A dataset has none. */
static hsize_t count_members(sp_h5 *file, const char *path)
{
    const hid_t object = sp_h5_check(file, H5Oopen(file->id, path, H5P_DEFAULT));
    H5G_info_t group = {0};
    if (H5Iget_type(object) == H5I_GROUP)
        sp_h5_check(file, H5Gget_info(object, &group));
    H5Oclose(object);
    return group.nlinks;
}

/* `group` ends with a slash. */
static bool has_foreign_member(comparison *files, const char *group)
{
    const hsize_t count = count_members(&files->old, group);
    for (hsize_t i = 0; i < count && !files->old.failed; i++) {
        char name[SP_PATH_SIZE] = "";
        sp_h5_check(&files->old,
                    H5Lget_name_by_idx(files->old.id, group, H5_INDEX_NAME, H5_ITER_NATIVE, i, name,
                                       sizeof name, H5P_DEFAULT));
        const sp_path path = sp_path_of("%s%s", group, name);
        const bool is_declared_here = is_declared(&files->old, group, name);
        if (sp_h5_check(&files->fresh, H5Lexists(files->fresh.id, path.text, H5P_DEFAULT)) > 0) {
            if (has_foreign_attribute(files, path.text) ||
                (!is_declared_here && has_foreign_member(files, sp_path_of("%s/", path.text).text)))
                return true;
        } else if (!is_declared_here) {
            *files->found = path;
            return true;
        }
    }
    return false;
}

sp_status sp_results_find_foreign(const char *old, const char *fresh, sp_path *name,
                                  sp_error *error)
{
    *name = (sp_path){""};
    if (sp_path_is_gone(old))
        return SP_OK;
    comparison files = {sp_h5_open(old), sp_h5_open(fresh), .found = name};
    if (!has_foreign_attribute(&files, "/"))
        has_foreign_member(&files, "/");
    const bool was_read = sp_h5_close(&files.old);
    if (!sp_h5_close(&files.fresh) || !was_read)
        return sp_fail(error, SP_IO_ERROR,
                       "cannot read all of the previous %s: run again, or move it away", old);
    return SP_OK;
}
