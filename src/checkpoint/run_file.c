#include "checkpoint/run_file.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "code_version.h"
#include "disk/h5.h"
#include "kernel/kernel.h"

#define FORMAT "scriplus run"

typedef struct {
    char text[96];
} column_name;

static column_name name_column(sp_frame_kind kind, const char *column)
{
    column_name name;
    snprintf(name.text, sizeof name.text, "%s/%s", sp_frame_describe(kind)->name, column);
    return name;
}

sp_kernel_names sp_kernel_names_with_ours(sp_kernel_names names)
{
    const char *ours = sp_kernel_available(0)->name;
    const size_t used = strlen(names.text);
    if (!strstr(names.text, ours))
        snprintf(names.text + used, sizeof names.text - used, "%s%s", used ? "+" : "", ours);
    return names;
}

sp_run_header sp_run_header_of(const sp_record *record, double time, sp_timing timing)
{
    sp_run_header header = {
        .params = record->params, .summary = record->summary, .time = time, .timing = timing};
    for (int kind = 0; kind < SP_FRAME_COUNT; kind++)
        header.rows[kind] = record->frames[kind].rows;
    snprintf(header.code_version, sizeof header.code_version, "%s", SP_CODE_VERSION);
    return header;
}

bool sp_warn_of_other_build(const sp_warnings *warnings, const char *code_version)
{
    if (strcmp(code_version, SP_CODE_VERSION) == 0)
        return false;
    sp_warn(warnings,
            "reusing results of scriplus %s, and this is %s; to compute them again, choose "
            "another file with -o, or delete the results file and its work folder",
            code_version, SP_CODE_VERSION);
    return true;
}

bool sp_outcome_parse(const char *name, sp_outcome *outcome)
{
    for (*outcome = SP_UNDECIDED; *outcome < SP_BOUND; ++*outcome)
        if (strcmp(name, sp_outcome_name(*outcome)) == 0)
            break;
    return strcmp(name, sp_outcome_name(*outcome)) == 0;
}

static char *values_to_text(const sp_run_header *header)
{
    sp_bytes text = {0};
    FILE *lines = open_memstream(&text.data, &text.size);
    if (!lines)
        return NULL;
#define X(name, meaning) fprintf(lines, #name ": %.17g\n", header->summary.name);
    SP_SUMMARY_VALUES(X)
#undef X
    fprintf(lines, "time: %.17g\nseconds: %.17g\ncore_seconds: %.17g\n", header->time,
            header->timing.seconds, header->timing.core_seconds);
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++)
        fprintf(lines, "%s: %zu\n", name_column(kind, "rows").text, header->rows[kind]);
    fclose(lines);
    return text.data;
}

static void values_from_text(const char *lines, sp_run_header *header)
{
#define X(name, meaning) header->summary.name = sp_lines_number(lines, #name);
    SP_SUMMARY_VALUES(X)
#undef X
    header->time = sp_lines_number(lines, "time");
    header->timing =
        (sp_timing){sp_lines_number(lines, "seconds"), sp_lines_number(lines, "core_seconds")};
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++)
        header->rows[kind] =
            (size_t)fmax(sp_lines_number(lines, name_column(kind, "rows").text), 0);
}

static void write_frames(sp_h5 *file, const sp_record *record)
{
    column_name names[SP_ALL_COLUMNS_COUNT];
    sp_array columns[SP_ALL_COLUMNS_COUNT];
    size_t count = 0;
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++) {
        const sp_frame_info *info = sp_frame_describe(kind);
        const sp_frame *frame = &record->frames[kind];
        for (int column = 0; column < sp_frame_width(kind, &record->params); column++, count++) {
            names[count] = name_column(kind, info->columns[column]);
            columns[count] = (sp_array){names[count].text, frame->rows,
                                        sp_frame_column(frame, column), SP_ARRAY_REAL};
        }
    }
    sp_h5_write_arrays(file, "frames", &(sp_arrays){count, columns});
}

static sp_status encode(const sp_run_header *header, const sp_record *record,
                        const sp_arrays *state, sp_bytes *image, sp_error *error)
{
    char *parameters = sp_params_to_text(&header->params);
    char *values = values_to_text(header);
    sp_status status = parameters && values ? SP_OK : sp_out_of_memory(error);
#pragma omp critical(hdf5)
    if (status == SP_OK) {
        sp_h5 file = sp_h5_create_image(FORMAT, image);
        sp_h5_create_group(&file, "header");
        sp_h5_set_text(&file, "header", "parameters", parameters);
        sp_h5_set_text(&file, "header", "outcome", sp_outcome_name(header->summary.outcome));
        sp_h5_set_text(&file, "header", "reason", header->summary.reason);
        sp_h5_set_text(&file, "header", "values", values);
        sp_h5_set_text(&file, "header", "code_version", header->code_version);
        sp_h5_set_text(&file, "header", "kernel", header->kernels.text);
        write_frames(&file, record);
        sp_h5_write_arrays(&file, "state", state ? state : &(sp_arrays){0});
        status = sp_h5_finish_image(&file, true, image, error);
    }
    free(parameters);
    free(values);
    return status;
}

sp_status sp_run_file_save(const sp_folder *folder, sp_saved_kind kind, const sp_run_header *header,
                           const sp_record *record, const sp_arrays *state, sp_error *error)
{
    const sp_run_id id = sp_params_identity(&header->params);
    const sp_saved_name name = sp_saved_name_of(folder, kind, &id);
    const sp_saved_name previous = sp_saved_name_of(folder, SP_SAVED_PREVIOUS, &id);
    sp_bytes image = {0};
    if (encode(header, record, state, &image, error) != SP_OK)
        return sp_error_prefix(error, "cannot write %s", sp_folder_path(folder, name.text).text);
    const sp_status status = sp_folder_save(
        folder, name.text, kind == SP_SAVED_CHECKPOINT ? previous.text : NULL, image, error);
    free(image.data);
    return status;
}

static void copy_text(sp_h5 *file, const char *name, char *target, size_t size)
{
    char *text = sp_h5_get_text(file, "header", name);
    snprintf(target, size, "%s", text ? text : "");
    free(text);
}

static sp_status read_header(sp_h5 *file, sp_run_header *header, sp_error *error)
{
    *header = (sp_run_header){0};
    char outcome[32];
    copy_text(file, "outcome", outcome, sizeof outcome);
    copy_text(file, "reason", header->summary.reason, sizeof header->summary.reason);
    copy_text(file, "code_version", header->code_version, sizeof header->code_version);
    if (sp_h5_has_attribute(file, "header", "kernel"))
        copy_text(file, "kernel", header->kernels.text, sizeof header->kernels.text);
    file->failed |= !sp_outcome_parse(outcome, &header->summary.outcome);
    char *parameters = sp_h5_get_text(file, "header", "parameters");
    char *values = sp_h5_get_text(file, "header", "values");
    sp_status status = SP_OK;
    if (parameters && values) {
        values_from_text(values, header);
        status = sp_params_from_text(parameters, &header->params, error);
    }
    free(parameters);
    free(values);
    return status;
}

/* A column that the file lacks is from a later release than the file, and has no values. */
static sp_status fill_frame(const sp_arrays *columns, sp_frame_kind kind, size_t rows,
                            sp_record *record, sp_error *error)
{
    const sp_frame_info *info = sp_frame_describe(kind);
    SP_TRY(sp_record_reserve(record, kind, rows, error));
    record->frames[kind].rows = rows;
    for (int column = 0; column < info->column_count; column++) {
        const sp_array *stored =
            sp_arrays_find(columns, name_column(kind, info->columns[column]).text);
        double *values = sp_frame_column(&record->frames[kind], column);
        for (size_t row = 0; row < rows; row++)
            values[row] = stored && row < stored->length ? stored->values[row] : NAN;
    }
    return SP_OK;
}

typedef struct {
    sp_run_header *header;
    sp_record *record;
    sp_arrays *state;
} run_parts;

static sp_status decode(sp_h5 *file, void *context, sp_error *error)
{
    const run_parts *parts = context;
    SP_TRY(read_header(file, parts->header, error));
    parts->record->params = parts->header->params;
    parts->record->summary = parts->header->summary;
    sp_arrays columns = {0};
    sp_h5_read_arrays(file, "frames", &columns);
    sp_status status = SP_OK;
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT && status == SP_OK; kind++)
        status = fill_frame(&columns, kind, parts->header->rows[kind], parts->record, error);
    sp_arrays_free(&columns);
    if (parts->state)
        sp_h5_read_arrays(file, "state", parts->state);
    return status;
}

sp_status sp_run_file_load(const char *path, sp_run_header *header, sp_record *record,
                           sp_arrays *state, sp_error *error)
{
    *record = (sp_record){0};
    if (state)
        *state = (sp_arrays){0};
    const sp_status status =
        sp_h5_read_sealed(path, FORMAT, decode, &(run_parts){header, record, state}, error);
    if (status != SP_OK)
        sp_record_free(record);
    if (status != SP_OK && state)
        sp_arrays_free(state);
    return status;
}

sp_status sp_run_file_peek(const char *path, sp_run_header *header, sp_error *error)
{
    bool readable = false;
#pragma omp critical(hdf5)
    {
        sp_h5 file = sp_h5_open(path);
        readable = sp_h5_check_format(&file, path, FORMAT, error) == SP_OK &&
                   read_header(&file, header, error) == SP_OK;
        readable &= sp_h5_close(&file);
    }
    if (readable)
        return SP_OK;
    /* The checksum of the whole file tells damage from other causes. */
    sp_record record;
    const sp_status status = sp_run_file_load(path, header, &record, NULL, error);
    sp_record_free(&record);
    return status;
}
