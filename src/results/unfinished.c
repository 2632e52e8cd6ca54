#include "results/unfinished.h"

#include "results/results_file.h"

#define MARKER "unfinished"

sp_status sp_unfinished_begin(const sp_folder *folder, sp_agenda *agenda, sp_error *error)
{
    sp_results_file file;
    sp_results_file_open(folder->results.text, &file, &(sp_error){0});
    agenda->generation = file.manifest.generation + 1;
    sp_results_file_close(&file);
    SP_TRY(sp_manifest_save(folder, agenda, error));
    return sp_folder_save(folder, MARKER, NULL, (sp_bytes){0}, error);
}

void sp_unfinished_end(const sp_folder *folder)
{
    sp_folder_remove(folder, MARKER);
}

bool sp_unfinished_is_marked(const sp_folder *folder)
{
    return sp_path_exists(sp_folder_path(folder, MARKER).text);
}

/* The first release counted no generations. */
static bool fulfils(const sp_manifest *written, const sp_manifest *begun)
{
    if (begun->generation == 0 && written->generation == 0)
        return sp_manifests_equal(written, begun);
    return written->generation >= begun->generation;
}

bool sp_unfinished_exists(const sp_folder *folder)
{
    if (!sp_manifest_exists(folder))
        return false;
    if (!sp_path_exists(folder->results.text))
        return true;
    if (!sp_unfinished_is_marked(folder))
        return false;
    sp_error ignored;
    sp_results_file file;
    sp_manifest begun = {0};
    const bool is_stale = sp_results_file_open(folder->results.text, &file, &ignored) == SP_OK &&
                          file.complete && sp_manifest_load(folder, &begun, &ignored) == SP_OK &&
                          fulfils(&file.manifest, &begun);
    sp_manifest_free(&begun);
    sp_results_file_close(&file);
    return !is_stale;
}
