#include "store/reader.h"

#include <stdlib.h>

#include "store/catalog.h"
#include "store/results_file.h"

struct sp_reader {
    sp_folder folder;
    bool live;
    sp_results_file file;

    sp_manifest manifest;
    sp_campaign campaign;
    sp_ledger ledger;
    sp_catalog catalog;
    bool analysed;
};

static sp_status open_folder(sp_reader *reader, const sp_warnings *warnings, sp_error *error)
{
    SP_TRY(sp_manifest_load(&reader->folder, &reader->manifest, error));
    SP_TRY(sp_manifest_parse(&reader->manifest, "campaign", &reader->campaign, error));
    reader->ledger = (sp_ledger){.folder = &reader->folder, .warnings = warnings};
    SP_TRY(sp_ledger_scan(&reader->ledger, error));
    return sp_catalog_build(&reader->campaign, &reader->ledger, &reader->catalog, error);
}

sp_status sp_reader_open(const char *path, const sp_warnings *warnings, sp_reader **reader,
                         sp_error *error)
{
    sp_reader *opened = calloc(1, sizeof *opened);
    *reader = NULL;
    if (!opened)
        return sp_out_of_memory(error);
    sp_status status = sp_folder_locate(path, &opened->folder, error);
    if (status == SP_OK) {
        opened->live = sp_manifest_unfinished(&opened->folder);
        status = opened->live ? open_folder(opened, warnings, error)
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
    sp_catalog_free(&reader->catalog);
    sp_ledger_clear(&reader->ledger);
    sp_campaign_free(&reader->campaign);
    sp_manifest_free(&reader->manifest);
    free(reader);
}

const char *sp_reader_name(const sp_reader *reader)
{
    return reader->live ? reader->manifest.name : reader->file.manifest.name;
}

bool sp_reader_complete(const sp_reader *reader)
{
    return reader->live ? reader->catalog.complete : reader->file.complete;
}

bool sp_reader_failed(const sp_reader *reader)
{
    return reader->live ? reader->catalog.failed : reader->file.failed;
}

const sp_catalog *sp_reader_catalog(const sp_reader *reader)
{
    return reader->live ? &reader->catalog : NULL;
}

static sp_status analyse(sp_reader *reader, sp_error *error)
{
    const sp_campaign *campaign = &reader->campaign;
    const sp_results results = sp_ledger_results(&reader->ledger);
    sp_status status = SP_OK;
    for (size_t point = 0; point < campaign->point_count && status == SP_OK; point++) {
        sp_findings findings = {0};
        status = sp_study_analyse(&campaign->study, &campaign->points[point].params, &results,
                                  &findings, error);
        if (status == SP_OK)
            sp_catalog_add_findings(&reader->catalog, point, &findings);
        sp_findings_free(&findings);
    }
    reader->analysed = true;
    return status;
}

sp_status sp_reader_table(sp_reader *reader, sp_table_kind kind, sp_table *table, sp_error *error)
{
    *table = (sp_table){0};
    if (!reader->live)
        return sp_results_file_table(&reader->file, kind, table, error);
    if (sp_table_is_of_study(kind) && !reader->analysed)
        SP_TRY(analyse(reader, error));
    return sp_catalog_table(&reader->catalog, kind, false, table, error);
}

static sp_status no_such_run(const sp_reader *reader, size_t run, size_t count, sp_error *error)
{
    const char *path = reader->folder.results.text;
    if (run < count || !sp_reader_complete(reader))
        return sp_fail(error, SP_BAD_INPUT, "%s has no finished run %zu yet", path, run);
    return sp_fail(error, SP_BAD_INPUT, "%s has no run %zu: its runs are 0 to %zu", path, run,
                   count - 1);
}

sp_status sp_reader_record(sp_reader *reader, size_t run, sp_record *record, sp_error *error)
{
    *record = (sp_record){0};
    if (reader->live) {
        const sp_catalog *catalog = &reader->catalog;
        if (run >= catalog->count || !catalog->runs[run].saved)
            return no_such_run(reader, run, catalog->count, error);
        return sp_ledger_load(&reader->ledger, &catalog->runs[run].id, record, error);
    }
    sp_results_file *file = &reader->file;
    SP_TRY(sp_results_file_index(file, error));
    const sp_column *numbers = sp_table_find(&file->runs, "run");
    for (size_t row = 0; row < file->runs.row_count; row++)
        if (numbers->cells[row].number == (double)run)
            return sp_results_file_record(file, row, record, error);
    return no_such_run(reader, run, file->runs.row_count, error);
}
