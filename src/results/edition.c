#include "results/edition.h"

#include <string.h>

#include "checkpoint/ledger.h"
#include "results/claim.h"
#include "results/results_file.h"
#include "results/unfinished.h"

static bool is_unreadable(sp_status status)
{
    return status == SP_IO_ERROR || status == SP_NO_MEMORY;
}

/* The campaign that was last begun at this place; empty if none is known. To pass over one that
 * merely cannot be read would give its runs other defaults. */
static sp_status find_manifest(const sp_folder *folder, sp_manifest *manifest, sp_error *error)
{
    const bool folder_is_first = sp_unfinished_exists(folder);
    for (int turn = 0; turn < 2; turn++) {
        const bool from_folder = folder_is_first == (turn == 0);
        if (from_folder ? !sp_manifest_exists(folder) : !sp_path_exists(folder->results.text))
            continue;
        const sp_status status =
            from_folder ? sp_manifest_load(folder, manifest, error)
                        : sp_results_read_manifest(folder->results.text, manifest, error);
        if (status == SP_OK)
            return SP_OK;
        sp_manifest_free(manifest);
        if (is_unreadable(status))
            return status;
    }
    return SP_OK;
}

/* Where the manifest is damaged, the saved runs still tell their edition. */
static int edition_of_saved_runs(const sp_folder *folder, const sp_warnings *warnings)
{
    sp_ledger ledger = {.folder = folder, .warnings = warnings};
    sp_ledger_scan(&ledger, &(sp_error){0});
    int latest = 0;
    for (size_t i = 0; i < ledger.lineages.capacity; i++) {
        const sp_saved *saved = ledger.lineages.slots[i].value;
        if (saved && saved->header.params.defaults > latest)
            latest = saved->header.params.defaults;
    }
    sp_ledger_clear(&ledger);
    return latest > 0 ? latest : SP_LATEST_EDITION;
}

static sp_status take_latest_edition(const char *path, sp_campaign *campaign, sp_error *error)
{
    sp_campaign earlier = *campaign;
    const sp_status status = sp_campaign_parse(earlier.text, strlen(earlier.text), path,
                                               (const char *const *)earlier.overrides,
                                               earlier.override_count, campaign, error);
    sp_campaign_free(&earlier);
    return status;
}

sp_status sp_edition_read_campaign(const char *path, const char *const *overrides,
                                   size_t override_count, const char *results, bool add,
                                   sp_reading reading, const sp_warnings *warnings,
                                   sp_campaign *campaign, sp_error *error)
{
    sp_folder folder;
    sp_manifest stored = {0};
    SP_TRY(sp_folder_locate(results, &folder, error));
    SP_TRY(find_manifest(&folder, &stored, error));
    if (stored.count == 0)
        stored.edition = edition_of_saved_runs(&folder, warnings);
    const bool is_earlier = stored.edition < SP_LATEST_EDITION;
    reading.edition = is_earlier ? stored.edition : SP_LATEST_EDITION;
    sp_status status =
        sp_campaign_read_as(path, overrides, override_count, &reading, campaign, error);
    if (status == SP_OK && is_earlier && !add && stored.count > 0 &&
        !sp_claim_continues(&stored, campaign, path))
        status = take_latest_edition(path, campaign, error);
    else if (status == SP_OK && is_earlier)
        sp_warn(warnings,
                "%s began with edition %d of the defaults, and keeps them; for today's, choose "
                "another file with -o",
                results, stored.edition);
    sp_manifest_free(&stored);
    return status;
}
