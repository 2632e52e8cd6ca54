#include "results/results_file.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "disk/crc32.h"

static const char *const table_names[] = {SP_TABLES};

sp_status sp_results_file_verdict(sp_results_file *file, sp_error *error)
{
    const sp_status status =
        file->h5.failed ? sp_h5_explain_failure(error, file->path.text) : SP_OK;
    file->h5.failed = false;
    errno = 0;
    return status;
}

/* A file that is cut short within the signature, or has one byte of it wrong, is a damaged one. */
static sp_status check_signature(const char *path, sp_error *error)
{
    static const char signature[] = "\211HDF\r\n\032\n";
    char start[sizeof signature - 1];
    FILE *stream = fopen(path, "rb");
    if (!stream && errno == ENOENT)
        return sp_fail(error, SP_BAD_INPUT, "%s does not exist", path);
    if (!stream)
        return sp_file_failure(error, "read", path);
    const size_t size = fread(start, 1, sizeof start, stream);
    const bool empty = size == 0 && feof(stream);
    const sp_status status = ferror(stream) ? sp_file_failure(error, "read", path) : SP_OK;
    fclose(stream);
    SP_TRY(status);
    if (empty)
        return sp_fail(error, SP_BAD_INPUT, "%s is not a " SP_RESULTS_FORMAT " file: it is empty",
                       path);
    size_t wrong = 0;
    for (size_t i = 0; i < size; i++)
        wrong += start[i] != signature[i];
    if (wrong > (size == sizeof start ? 1 : 0))
        return sp_fail(error, SP_BAD_INPUT, "%s is not a " SP_RESULTS_FORMAT " file", path);
    return SP_OK;
}

sp_status sp_results_file_open(const char *path, sp_results_file *file, sp_error *error)
{
    *file = (sp_results_file){.path = sp_path_of("%s", path), .h5.id = H5I_INVALID_HID};
    SP_TRY(check_signature(path, error));
    file->h5 = sp_h5_open(path);
    SP_TRY(sp_h5_check_format(&file->h5, path, SP_RESULTS_FORMAT, error));
    sp_manifest_read(&file->h5, &file->manifest);
    file->complete = sp_h5_get_integer(&file->h5, "/", "complete");
    file->failed = sp_h5_get_integer(&file->h5, "/", "failed");
    return sp_results_file_verdict(file, error);
}

void sp_stored_frame_close(sp_stored_frame *frame)
{
    for (int i = 0; i < frame->column_count; i++)
        H5Dclose(frame->columns[i]);
    for (int i = 0; i < SP_INDEX_SIZE && frame->index[i] > 0; i++)
        H5Dclose(frame->index[i]);
    *frame = (sp_stored_frame){0};
}

static void drop_index(sp_results_file *file)
{
    for (int kind = 0; kind < SP_FRAME_COUNT; kind++)
        sp_stored_frame_close(&file->frames[kind]);
    sp_table_free(&file->runs);
    sp_table_free(&file->details);
    sp_table_free(&file->parameters);
}

void sp_results_file_close(sp_results_file *file)
{
    drop_index(file);
    sp_shelf_destroy(file->texts);
    file->texts = NULL;
    sp_manifest_free(&file->manifest);
    if (file->h5.id > 0)
        sp_h5_close(&file->h5);
}

bool sp_results_file_has(sp_h5 *h5, sp_table_kind kind)
{
    return !sp_table_may_be_absent(kind) ||
           sp_h5_check(h5, H5Lexists(h5->id, table_names[kind], H5P_DEFAULT)) > 0;
}

sp_status sp_results_file_table(sp_results_file *file, sp_table_kind kind, sp_table *table,
                                sp_error *error)
{
    *table = (sp_table){0};
    if (sp_results_file_has(&file->h5, kind))
        sp_h5_read_table(&file->h5, table_names[kind], sp_table_is_of_study(kind) ? "point" : NULL,
                         table);
    if (file->h5.failed)
        sp_table_free(table);
    return sp_results_file_verdict(file, error);
}

void sp_stored_frame_open(sp_h5 *h5, const sp_frame_info *info, sp_stored_frame *frame)
{
    static const char *const index_names[] = {SP_INDEX_NAMES};
    if (h5->failed || sp_h5_check(h5, H5Lexists(h5->id, info->name, H5P_DEFAULT)) <= 0)
        return;
    for (int i = 0; i < SP_INDEX_SIZE; i++)
        frame->index[i] =
            sp_h5_open_dataset(h5, sp_path_of("%s/%s", info->name, index_names[i]).text);
    char *names = sp_h5_get_text(h5, info->name, "columns");
    char *rest = NULL;
    for (const char *name = names ? strtok_r(names, ",", &rest) : NULL;
         name && frame->column_count < SP_MAX_FRAME_COLUMNS; name = strtok_r(NULL, ",", &rest)) {
        frame->known_as[frame->column_count] = sp_text_find(name, info->columns);
        frame->columns[frame->column_count++] =
            sp_h5_open_dataset(h5, sp_path_of("%s/%s", info->name, name).text);
    }
    free(names);
}

sp_status sp_results_file_index(sp_results_file *file, sp_error *error)
{
    if (file->indexed)
        return SP_OK;
    if (!file->texts && !(file->texts = sp_shelf_create()))
        return sp_out_of_memory(error);
    sp_h5_read_table(&file->h5, "runs", NULL, &file->runs);
    sp_h5_read_table(&file->h5, "details", NULL, &file->details);
    sp_h5_read_table(&file->h5, "parameters", NULL, &file->parameters);
    file->h5.failed |= file->details.row_count != file->runs.row_count ||
                       file->parameters.row_count != file->runs.row_count ||
                       !sp_table_find(&file->runs, "run");
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++)
        sp_stored_frame_open(&file->h5, sp_frame_describe(kind), &file->frames[kind]);
    file->indexed = !file->h5.failed;
    if (!file->indexed)
        drop_index(file);
    return sp_results_file_verdict(file, error);
}

/* From `runs` or `details`; empty if neither has the column. */
static sp_cell find_cell(const sp_results_file *file, const char *name, size_t row)
{
    const sp_column *column = sp_table_find(&file->runs, name);
    if (!column)
        column = sp_table_find(&file->details, name);
    return column ? column->cells[row] : (sp_cell){NAN, NULL};
}

static const char *find_text(const sp_results_file *file, const char *name, size_t row)
{
    const char *text = find_cell(file, name, row).text;
    return text ? text : "";
}

static sp_status read_params(const sp_results_file *file, size_t row, sp_params *params,
                             sp_error *error)
{
    const sp_table *parameters = &file->parameters;
    *params = sp_params_before_reading();
    params->texts = file->texts;
    const sp_column *constants = sp_table_find(parameters, "constants"); /* they may hide keys */
    if (constants && constants->cells[row].text && *constants->cells[row].text)
        SP_TRY(sp_params_parse(params, SP_KEY_constants, constants->cells[row].text, error));
    for (size_t i = 0; i < parameters->column_count; i++) {
        const sp_column *column = &parameters->columns[i];
        const sp_cell cell = column->cells[row];
        sp_key key = SP_KEY_COUNT;
        /* A cell is empty where a run has no formula, or lacks another campaign's constant. */
        if (strcmp(column->name, "run") == 0 || (cell.text ? !*cell.text : isnan(cell.number)))
            continue;
        SP_TRY(sp_params_find(params, column->name, &key, error));
        if (cell.text)
            SP_TRY(sp_params_parse(params, key, cell.text, error));
        else if (key != SP_KEY_courant || cell.number != 0)
            SP_TRY(sp_params_set_number(params, key, cell.number, error));
    }
    /* Without its texts a stored run is not measured again, which would be slow. */
    params->texts = NULL;
    const sp_status status = sp_params_resolve(params, error);
    params->texts = file->texts;
    return status;
}

sp_status sp_results_file_header(sp_results_file *file, size_t row, sp_run_header *header,
                                 sp_error *error)
{
    *header = (sp_run_header){.time = NAN,
                              .timing = {find_cell(file, "seconds", row).number,
                                         find_cell(file, "core_seconds", row).number}};
    sp_summary *summary = &header->summary;
#define X(name, meaning) summary->name = find_cell(file, #name, row).number;
    SP_SUMMARY_VALUES(X)
#undef X
    snprintf(summary->reason, sizeof summary->reason, "%s", find_text(file, "reason", row));
    snprintf(header->code_version, sizeof header->code_version, "%s",
             find_text(file, "code_version", row));
    snprintf(header->kernels.text, sizeof header->kernels.text, "%s",
             find_text(file, "kernel", row));
    if (!sp_outcome_parse(find_text(file, "outcome", row), &summary->outcome))
        return sp_h5_damaged(error, file->path.text);
    if (read_params(file, row, &header->params, error) != SP_OK)
        return sp_error_prefix(error, "%s", file->path.text);
    return SP_OK;
}

static sp_status read_rows(sp_h5 *h5, const sp_stored_frame *stored, const int64_t *index,
                           sp_frame *frame, sp_error *error)
{
    double *unknown = calloc(frame->rows + 1, sizeof *unknown);
    if (!unknown)
        return sp_out_of_memory(error);
    uint32_t crc = 0;
    for (int i = 0; i < stored->column_count; i++) {
        double *values =
            stored->known_as[i] < 0 ? unknown : sp_frame_column(frame, stored->known_as[i]);
        sp_h5_read(h5, stored->columns[i], H5T_NATIVE_DOUBLE, (size_t)index[SP_INDEX_FIRST],
                   frame->rows, values);
        crc = sp_crc32(crc, values, frame->rows * sizeof *values);
    }
    h5->failed |= crc != index[SP_INDEX_CRC];
    free(unknown);
    return SP_OK;
}

static sp_status read_frame(sp_results_file *file, sp_frame_kind kind, size_t row,
                            sp_record *record, sp_error *error)
{
    const sp_stored_frame *stored = &file->frames[kind];
    if (stored->column_count == 0)
        return SP_OK;
    int64_t index[SP_INDEX_SIZE] = {0};
    for (int i = 0; i < SP_INDEX_SIZE; i++)
        sp_h5_read(&file->h5, stored->index[i], H5T_NATIVE_INT64, row, 1, &index[i]);
    const size_t length = sp_h5_length(&file->h5, stored->columns[0]);
    const size_t rows = (size_t)index[SP_INDEX_COUNT];
    file->h5.failed |= rows > length || (size_t)index[SP_INDEX_FIRST] > length - rows;
    SP_TRY(sp_results_file_verdict(file, error));

    SP_TRY(sp_record_reserve(record, kind, rows, error));
    sp_frame *frame = &record->frames[kind];
    frame->rows = rows;
    for (size_t i = 0; i < rows * (size_t)sp_frame_describe(kind)->column_count; i++)
        frame->data[i] = NAN;
    SP_TRY(read_rows(&file->h5, stored, index, frame, error));
    return sp_results_file_verdict(file, error);
}

sp_status sp_results_file_record(sp_results_file *file, size_t row, sp_record *record,
                                 sp_error *error)
{
    *record = (sp_record){0};
    sp_run_header header;
    sp_status status = sp_results_file_header(file, row, &header, error);
    record->params = header.params;
    record->summary = header.summary;
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT && status == SP_OK; kind++)
        status = read_frame(file, kind, row, record, error);
    if (status != SP_OK)
        sp_record_free(record);
    return status;
}

sp_status sp_results_read_manifest(const char *path, sp_manifest *manifest, sp_error *error)
{
    sp_results_file file;
    const sp_status status = sp_results_file_open(path, &file, error);
    *manifest = (sp_manifest){0};
    if (status == SP_OK) {
        *manifest = file.manifest;
        file.manifest = (sp_manifest){0};
    }
    sp_results_file_close(&file);
    return status;
}
