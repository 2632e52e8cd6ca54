#include "results/results_writer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "disk/crc32.h"

enum {
    BATCH_RUNS = 1024,
    BATCH_ROWS = 1 << 15,
    STRUCTURE_BYTES = 1 << 17 /* ample for HDF5's records of the frames */
};

_Static_assert((int)SP_SERIES_COLUMN_COUNT <= (int)SP_MAX_FRAME_COLUMNS &&
                   (int)SP_SNAPSHOT_COLUMN_COUNT <= (int)SP_MAX_FRAME_COLUMNS,
               "a frame has too many columns");

static sp_status place_runs(const sp_catalog *catalog, sp_layout *layout, sp_placement **placements,
                            sp_error *error)
{
    *placements = calloc(catalog->count + 1, sizeof **placements);
    if (!*placements)
        return sp_out_of_memory(error);
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++)
        layout->widths[kind] = sp_frame_width(kind, &(sp_params){0});
    for (size_t i = 0; i < catalog->count; i++) {
        const sp_catalog_run *run = &catalog->runs[i];
        if (!run->saved)
            continue;
        sp_placement *placement = &(*placements)[layout->run_count];
        placement->id = run->id;
        placement->row = layout->run_count++;
        for (int kind = 0; kind < SP_FRAME_COUNT; kind++) {
            placement->first[kind] = layout->rows[kind];
            placement->count[kind] = run->saved->header.rows[kind];
            layout->rows[kind] += placement->count[kind];
            const int width = sp_frame_width(kind, &run->saved->header.params);
            layout->widths[kind] = width > layout->widths[kind] ? width : layout->widths[kind];
        }
    }
    return SP_OK;
}

static size_t frame_bytes(const sp_layout *layout)
{
    size_t values = layout->curve_length;
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++)
        values +=
            layout->rows[kind] * (size_t)layout->widths[kind] + layout->run_count * SP_INDEX_SIZE;
    return values * sizeof(double) + STRUCTURE_BYTES;
}

static void write_description(sp_h5 *file, const sp_catalog *catalog, int ranks)
{
    static const char *const table_names[] = {SP_TABLES};
    char created[32];
    struct tm utc;
    strftime(created, sizeof created, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&(time_t){time(NULL)}, &utc));
    sp_h5_set_text(file, "/", "created", created);
    sp_h5_set_integer(file, "/", "ranks", ranks);
    sp_h5_set_integer(file, "/", "complete", catalog->complete);
    sp_h5_set_integer(file, "/", "failed", catalog->failed);
    sp_manifest_write(file, catalog->agenda);
    sp_h5_write_table(file, "points", &catalog->points);
    sp_h5_write_table(file, "curves", &catalog->curves);
    for (sp_table_kind kind = 0; kind < SP_TABLE_COUNT; kind++) {
        sp_table usual = {0}, table;
        if (kind == SP_TABLE_PARAMETERS)
            sp_catalog_parameters(catalog, &usual, &table, &(sp_error){0});
        else
            sp_catalog_table(catalog, kind, true, &table, &(sp_error){0});
        sp_h5_write_table_over(file, table_names[kind], &usual, &table);
        sp_table_free(&usual);
        sp_table_free(&table);
    }
}

sp_status sp_results_begin(const sp_catalog *catalog, const char *path, const char *shown,
                           int ranks, sp_layout *layout, sp_placement **placements, sp_error *error)
{
    *layout = (sp_layout){.path = sp_path_of("%s", path), .curve_length = catalog->curve_length};
    SP_TRY(place_runs(catalog, layout, placements, error));
    sp_bytes image;
    sp_h5 file = sp_h5_create_image(SP_RESULTS_FORMAT, &image);
    write_description(&file, catalog, ranks);
    SP_TRY(sp_h5_finish_image(&file, false, &image, error));
    const sp_status status =
        sp_file_write(path, shown, image, image.size + frame_bytes(layout), error);
    free(image.data);
    return status;
}

static void create_frame(sp_h5 *h5, const sp_layout *layout, sp_frame_kind kind,
                         sp_stored_frame *frame)
{
    static const char *const index_names[] = {SP_INDEX_NAMES};
    const sp_frame_info *info = sp_frame_describe(kind);
    sp_path names = {""};
    sp_h5_create_group(h5, info->name);
    frame->column_count = layout->widths[kind];
    for (int i = 0; i < frame->column_count; i++) {
        const sp_path path = sp_path_of("%s/%s", info->name, info->columns[i]);
        frame->columns[i] =
            sp_h5_create_dataset(h5, path.text, H5T_NATIVE_DOUBLE, layout->rows[kind]);
        sp_h5_set_text(h5, path.text, "meaning", info->meanings[i]);
        names = sp_path_of("%s%s%s", names.text, i ? "," : "", info->columns[i]);
    }
    sp_h5_set_text(h5, info->name, "columns", names.text);
    for (int i = 0; i < SP_INDEX_SIZE; i++)
        frame->index[i] =
            sp_h5_create_dataset(h5, sp_path_of("%s/%s", info->name, index_names[i]).text,
                                 H5T_NATIVE_INT64, layout->run_count);
}

void sp_results_writer_open(const sp_layout *layout, MPI_Comm ranks, sp_results_writer *writer)
{
    const hid_t access = sp_h5_access();
    if (ranks != MPI_COMM_NULL)
        H5Pset_fapl_mpio(access, ranks, MPI_INFO_NULL);
    *writer = (sp_results_writer){.h5.id = H5Fopen(layout->path.text, H5F_ACC_RDWR, access),
                                  .index = calloc(BATCH_RUNS, sizeof *writer->index)};
    H5Pclose(access);
    writer->h5.failed = writer->h5.id < 0 || !writer->index;
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++)
        create_frame(&writer->h5, layout, kind, &writer->frames[kind]);
    writer->curves =
        sp_h5_create_dataset(&writer->h5, "curve_values", H5T_NATIVE_DOUBLE, layout->curve_length);
}

static void write_batch(sp_results_writer *writer)
{
    for (int kind = 0; kind < SP_FRAME_COUNT; kind++) {
        const sp_stored_frame *stored = &writer->frames[kind];
        sp_frame *frame = &writer->batch.frames[kind];
        for (int i = 0; i < stored->column_count; i++)
            sp_h5_write(&writer->h5, stored->columns[i], H5T_NATIVE_DOUBLE,
                        writer->start.first[kind], frame->rows, sp_frame_column(frame, i));
        frame->rows = 0;
        for (int i = 0; i < SP_INDEX_SIZE; i++) {
            int64_t values[BATCH_RUNS];
            for (size_t run = 0; run < writer->gathered; run++)
                values[run] = writer->index[run][kind][i];
            sp_h5_write(&writer->h5, stored->index[i], H5T_NATIVE_INT64, writer->start.row,
                        writer->gathered, values);
        }
    }
    writer->gathered = 0;
}

static bool gather_frame(sp_results_writer *writer, sp_frame_kind kind, const sp_frame *source,
                         size_t first)
{
    sp_frame *frame = &writer->batch.frames[kind];
    const size_t rows = frame->rows + source->rows;
    if (rows > frame->capacity &&
        sp_record_reserve(&writer->batch, kind, rows + frame->rows, &(sp_error){0}) != SP_OK)
        return false;
    uint32_t crc = 0;
    const size_t size = source->rows * sizeof(double);
    for (int i = 0; size > 0 && i < writer->frames[kind].column_count; i++) {
        memcpy(sp_frame_column(frame, i) + frame->rows, sp_frame_column(source, i), size);
        crc = sp_crc32(crc, sp_frame_column(source, i), size);
    }
    frame->rows = rows;
    int64_t *index = writer->index[writer->gathered][kind];
    index[SP_INDEX_FIRST] = (int64_t)first;
    index[SP_INDEX_COUNT] = (int64_t)source->rows;
    index[SP_INDEX_CRC] = crc;
    return true;
}

void sp_results_writer_add_run(sp_results_writer *writer, const sp_placement *placement,
                               const sp_record *record)
{
    if (writer->gathered == 0)
        writer->start = *placement;
    size_t rows = 0;
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++) {
        const sp_frame *source = &record->frames[kind];
        if (writer->h5.failed || source->rows != placement->count[kind] ||
            !gather_frame(writer, kind, source, placement->first[kind])) {
            writer->h5.failed = true;
            return;
        }
        rows += writer->batch.frames[kind].rows;
    }
    if (++writer->gathered == BATCH_RUNS || rows >= BATCH_ROWS)
        write_batch(writer);
}

void sp_results_writer_add_curves(sp_results_writer *writer, const sp_arrays *curves)
{
    for (size_t i = 0; i < curves->count; i++) {
        const sp_array *curve = &curves->items[i];
        sp_h5_write(&writer->h5, writer->curves, H5T_NATIVE_DOUBLE, writer->curves_written,
                    curve->length, curve->values);
        writer->curves_written += curve->length;
    }
}

bool sp_results_writer_close(sp_results_writer *writer)
{
    sp_h5 *h5 = &writer->h5;
    write_batch(writer);
    for (int kind = 0; kind < SP_FRAME_COUNT; kind++) {
        const sp_stored_frame *frame = &writer->frames[kind];
        for (int i = 0; i < frame->column_count; i++)
            sp_h5_check(h5, H5Dclose(frame->columns[i]));
        for (int i = 0; i < SP_INDEX_SIZE; i++)
            sp_h5_check(h5, H5Dclose(frame->index[i]));
    }
    sp_h5_check(h5, H5Dclose(writer->curves));
    sp_record_free(&writer->batch);
    free(writer->index);
    /* Other nodes hold their writes in their own caches. */
    sp_h5_check(h5, H5Fflush(h5->id, H5F_SCOPE_LOCAL));
    return sp_h5_close(h5);
}
