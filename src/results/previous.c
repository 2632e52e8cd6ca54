#include "results/previous.h"

#include "results/results_check.h"
#include "results/unfinished.h"

/* A damaged run is no error here; it is noted in `damage`. */
static sp_status adopt_run(sp_results_file *file, size_t row, sp_ledger *ledger, sp_error *damage,
                           sp_error *error)
{
    sp_run_header header;
    SP_TRY(sp_results_file_header(file, row, &header, error));
    const sp_run_id id = sp_params_identity(&header.params);
    if (sp_path_exists(
            sp_folder_path(ledger->folder, sp_saved_name_of(ledger->folder, SP_SAVED_RUN, &id).text)
                .text))
        return SP_OK;
    sp_record record;
    sp_status status = sp_results_file_record(file, row, &record, error);
    if (status == SP_DAMAGED) {
        *damage = *error;
        return SP_OK;
    }
    for (int kind = 0; kind < SP_FRAME_COUNT; kind++)
        header.rows[kind] = record.frames[kind].rows;
    if (status == SP_OK)
        status = sp_run_file_save(ledger->folder, SP_SAVED_RUN, &header, &record, NULL, error);
    sp_record_free(&record);
    if (status != SP_OK || (ledger->drop_failed && header.summary.outcome == SP_FAILED))
        return status;
    return sp_ledger_add(ledger, &header, error);
}

sp_status sp_previous_adopt(sp_ledger *ledger, sp_error *error)
{
    const sp_folder *folder = ledger->folder;
    if (sp_path_is_gone(folder->results.text))
        return SP_OK;
    sp_error damage = {0};
    sp_status status = SP_OK;
    sp_results_file file;
    if (sp_results_file_open(folder->results.text, &file, &damage) == SP_OK &&
        sp_results_file_index(&file, &damage) == SP_OK) {
        for (size_t row = 0; row < file.runs.row_count && status == SP_OK; row++)
            status = adopt_run(&file, row, ledger, &damage, error);
        /* Only the first job after the file was written reads all of it. */
        if (status == SP_OK && damage.status == SP_OK && !sp_unfinished_exists(folder))
            sp_results_file_verify(&file, &damage);
    }
    sp_results_file_close(&file);
    if (status != SP_OK || damage.status == SP_OK)
        return status;
    if (damage.status != SP_DAMAGED) {
        *error = damage;
        return damage.status;
    }
    /* Damage stays, but a fault of the network passes. */
    if (sp_results_verify(folder->results.text, error) == SP_OK)
        return sp_fail(error, SP_IO_ERROR, "cannot read %s reliably: run again",
                       folder->results.text);
    if (error->status != SP_DAMAGED)
        return error->status;
    return sp_folder_set_aside(folder, folder->results.text, damage.message,
                               "a new one will be written", ledger->warnings, error);
}

/* Maps each lineage to its longest finished run. */
static void index_lineages(const sp_catalog *catalog, sp_id_map *longest)
{
    for (sp_catalog_run *run = catalog->runs; run < catalog->runs + catalog->count; run++) {
        if (!run->saved)
            continue;
        const sp_run_id lineage = sp_params_lineage(&run->saved->header.params);
        const sp_catalog_run *rival = sp_id_map_get(longest, &lineage);
        if (!rival || rival->t_final < run->t_final)
            sp_id_map_put(longest, &lineage, run, &(sp_error){0});
    }
}

size_t sp_previous_count_dropped(const sp_catalog *catalog, const sp_folder *folder)
{
    sp_error error;
    sp_results_file file;
    sp_id_map longest = {0}, counted = {0};
    if (sp_results_file_open(folder->results.text, &file, &error) == SP_OK &&
        sp_results_file_index(&file, &error) == SP_OK) {
        index_lineages(catalog, &longest);
        for (size_t row = 0; row < file.runs.row_count; row++) {
            sp_run_header header;
            if (sp_results_file_header(&file, row, &header, &error) != SP_OK)
                continue;
            const sp_run_id lineage = sp_params_lineage(&header.params);
            const sp_run_id id = sp_params_identity(&header.params);
            const sp_catalog_run *heir = sp_id_map_get(&longest, &lineage);
            if (!heir || heir->t_final < header.params.t_final)
                sp_id_map_put(&counted, &id, &file, &error);
        }
    }
    const size_t dropped = counted.count;
    sp_id_map_free(&longest);
    sp_id_map_free(&counted);
    sp_results_file_close(&file);
    return dropped;
}
