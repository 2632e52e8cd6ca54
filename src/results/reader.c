#include "results/reader.h"

#include <math.h>
#include <stdlib.h>

#include "campaign/tables.h"
#include "results/results_file.h"
#include "results/unfinished.h"
#include "results/work_view.h"

struct sp_reader {
    sp_folder folder;
    bool live;
    sp_results_file file;
    sp_work_view work;
};

sp_status sp_reader_open(const char *path, const sp_warnings *warnings, sp_reader **reader,
                         sp_error *error)
{
    sp_reader *opened = calloc(1, sizeof *opened);
    *reader = NULL;
    if (!opened)
        return sp_out_of_memory(error);
    sp_status status = sp_folder_locate(path, &opened->folder, error);
    if (status == SP_OK) {
        opened->live = sp_unfinished_exists(&opened->folder);
        status = opened->live ? sp_work_view_open(&opened->folder, warnings, &opened->work, error)
                              : sp_results_file_open(path, &opened->file, error);
    }
    if (status == SP_OK)
        *reader = opened;
    else
        sp_reader_close(opened);
    return status;
}

void sp_reader_close(sp_reader *reader)
{
    if (!reader)
        return;
    sp_results_file_close(&reader->file);
    sp_work_view_close(&reader->work);
    free(reader);
}

const char *sp_reader_name(const sp_reader *reader)
{
    return reader->live ? reader->work.agenda.first->campaign->name : reader->file.manifest.name;
}

bool sp_reader_complete(const sp_reader *reader)
{
    return reader->live ? reader->work.catalog.complete : reader->file.complete;
}

bool sp_reader_failed(const sp_reader *reader)
{
    return reader->live ? reader->work.catalog.failed : reader->file.failed;
}

const sp_catalog *sp_reader_catalog(const sp_reader *reader)
{
    return reader->live ? &reader->work.catalog : NULL;
}

sp_status sp_reader_table(sp_reader *reader, sp_table_kind kind, sp_table *table, sp_error *error)
{
    *table = (sp_table){0};
    if (!reader->live)
        return sp_results_file_table(&reader->file, kind, table, error);
    if (sp_table_is_of_study(kind))
        SP_TRY(sp_work_view_analyse(&reader->work, error));
    return sp_catalog_table(&reader->work.catalog, kind, false, table, error);
}

static sp_status no_such_run(const sp_reader *reader, size_t run, size_t count, sp_error *error)
{
    const char *path = reader->folder.results.text;
    if (run < count || !sp_reader_complete(reader))
        return sp_fail(error, SP_BAD_INPUT, "%s has no finished run %zu yet", path, run);
    return sp_fail(error, SP_BAD_INPUT, "%s has no run %zu: its runs are 0 to %zu", path, run,
                   count - 1);
}

sp_status sp_reader_record(sp_reader *reader, size_t run, sp_record *record, double *reached,
                           sp_error *error)
{
    *record = (sp_record){0};
    *reached = NAN;
    if (reader->live) {
        const size_t count = reader->work.catalog.count;
        return run < count ? sp_work_view_record(&reader->work, run, record, reached, error)
                           : no_such_run(reader, run, count, error);
    }
    sp_results_file *file = &reader->file;
    SP_TRY(sp_results_file_index(file, error));
    for (size_t i = 0; i < file->manifest.count; i++) {
        const char *text = file->manifest.campaigns[i].text.columns[0].cells[0].text;
        if (text)
            SP_TRY(sp_tables_shelve(text, file->texts, error));
    }
    const sp_column *numbers = sp_table_find(&file->runs, "run");
    for (size_t row = 0; row < file->runs.row_count; row++)
        if (numbers->cells[row].number == (double)run)
            return sp_results_file_record(file, row, record, error);
    return no_such_run(reader, run, file->runs.row_count, error);
}
