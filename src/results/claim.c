#include "results/claim.h"

#include <stdlib.h>
#include <string.h>

#include "results/results_check.h"
#include "results/unfinished.h"

static sp_run_id point_lineage(const sp_sweep_point *point)
{
    sp_params params = point->params;
    params.given[SP_KEY_t_final] = false;
    sp_params_resolve(&params, &(sp_error){0});
    return sp_params_lineage(&params);
}

static bool share_a_point(const sp_campaign *a, const sp_campaign *b)
{
    sp_id_map lineages = {0};
    for (size_t i = 0; i < a->sweep_size; i++) {
        const sp_run_id lineage = point_lineage(&a->sweep[i]);
        sp_id_map_put(&lineages, &lineage, &a->sweep[i], &(sp_error){0});
    }
    bool shared = false;
    for (size_t i = 0; i < b->sweep_size && !shared; i++) {
        const sp_run_id lineage = point_lineage(&b->sweep[i]);
        shared = sp_id_map_get(&lineages, &lineage) != NULL;
    }
    sp_id_map_free(&lineages);
    return shared;
}

typedef enum { UNRELATED, SAME_NAME, SAME_CAMPAIGN } kinship;

static kinship find_kinship(const sp_manifest *manifest, const sp_campaign *campaign,
                            const char *source)
{
    if (manifest->count > 1)
        return sp_manifest_holds(manifest, campaign) ? SAME_CAMPAIGN : UNRELATED;
    if (sp_manifest_equals(manifest, campaign))
        return SAME_CAMPAIGN;
    sp_campaign stored = {0};
    const bool parsed = sp_manifest_parse(manifest, 0, source, &stored, &(sp_error){0}) == SP_OK;
    const bool same_name = strcmp(manifest->name, campaign->name) == 0 ||
                           (parsed && strcmp(stored.name, campaign->name) == 0);
    const bool related = parsed && same_name && share_a_point(&stored, campaign);
    sp_campaign_free(&stored);
    return related ? SAME_CAMPAIGN : same_name ? SAME_NAME : UNRELATED;
}

bool sp_claim_continues(const sp_manifest *stored, const sp_campaign *campaign, const char *source)
{
    return find_kinship(stored, campaign, source) == SAME_CAMPAIGN;
}

static sp_status check_manifest(const sp_claim *claim, const sp_manifest *manifest,
                                const char *path, sp_error *error)
{
    const kinship kin = claim->replace || claim->add
                            ? SAME_CAMPAIGN
                            : find_kinship(manifest, claim->campaign, claim->source);
    if (kin == SAME_CAMPAIGN)
        return SP_OK;
    const bool same_name = kin == SAME_NAME;
    return sp_fail(error, SP_BAD_INPUT,
                   "%s holds %s campaign '%.100s'%s: pass --add to gather the runs of both in it, "
                   "choose another file with -o, or pass --replace, which keeps the old runs in "
                   "the work folder",
                   path, same_name ? "the" : "another", manifest->name,
                   same_name ? " with other parameters" : "");
}

/* What the file was cannot be read from it, but the work folder may know. */
static sp_status check_damaged(const sp_claim *claim, const sp_folder *folder, sp_error *error)
{
    const sp_error damage = *error;
    sp_manifest manifest;
    const bool ours = sp_manifest_load(folder, &manifest, error) == SP_OK &&
                      check_manifest(claim, &manifest, folder->results.text, error) == SP_OK;
    sp_manifest_free(&manifest);
    if (ours)
        return SP_OK;
    return sp_fail(error, SP_IO_ERROR,
                   "%s; no work folder shows that it is this campaign's, so it is left alone: "
                   "move it away, or choose another file with -o",
                   damage.message);
}

sp_status sp_claim_check(const sp_claim *claim, const sp_folder *folder, sp_error *error)
{
    const char *path = folder->results.text;
    if (sp_path_is_gone(path))
        return SP_OK;
    sp_results_file file;
    sp_status status = sp_results_file_open(path, &file, error);
    if (status == SP_OK) {
        status = check_manifest(claim, &file.manifest, path, error);
    } else if (status == SP_DAMAGED) {
        status = check_damaged(claim, folder, error);
    } else if (status == SP_BAD_INPUT) {
        const sp_error cause = *error;
        sp_error_set(error, status, "%s, so it is left alone: choose another file with -o",
                     cause.message);
    }
    sp_results_file_close(&file);
    return status;
}

sp_status sp_claim_check_unfinished(const sp_claim *claim, const sp_folder *folder, sp_error *error)
{
    if (!sp_unfinished_exists(folder))
        return SP_OK;
    sp_manifest manifest;
    sp_status status = sp_manifest_load(folder, &manifest, error);
    if (status == SP_OK)
        status = check_manifest(claim, &manifest, folder->root.text, error);
    else if (status == SP_DAMAGED)
        status = SP_OK; /* a damaged manifest is written anew */
    sp_manifest_free(&manifest);
    return status;
}

/* Running one of a file's several campaigns again keeps the others. */
static bool joins(const sp_claim *claim, const sp_manifest *stored)
{
    return claim->add ||
           (!claim->replace && stored->count > 1 && sp_manifest_holds(stored, claim->campaign));
}

/* The campaigns of the results file, or without one those that were begun with this one. */
static sp_status find_base(const sp_claim *claim, const sp_folder *folder, sp_manifest *base,
                           sp_error *error)
{
    if (sp_path_exists(folder->results.text)) {
        const sp_status status = sp_results_read_manifest(folder->results.text, base, error);
        return status == SP_DAMAGED ? sp_manifest_load(folder, base, error) : status;
    }
    if (sp_manifest_load(folder, base, error) != SP_OK || !sp_manifest_holds(base, claim->campaign))
        sp_manifest_free(base);
    return SP_OK;
}

/* Whoever stopped a run that proved too long does not want to wait for it when adding the next. */
static void warn_of_unfinished(const sp_claim *claim, const sp_folder *folder,
                               const sp_warnings *warnings)
{
    sp_manifest begun = {0};
    if (sp_unfinished_is_marked(folder) && sp_unfinished_exists(folder) &&
        sp_manifest_load(folder, &begun, &(sp_error){0}) == SP_OK &&
        !sp_manifest_holds(&begun, claim->campaign))
        sp_warn(warnings,
                "the campaign that was left unfinished in %s stays out of %s; adding it again "
                "goes on from its saved runs",
                folder->root.text, folder->results.text);
    sp_manifest_free(&begun);
}

sp_status sp_claim_agenda(const sp_claim *claim, const sp_folder *folder,
                          const sp_warnings *warnings, sp_agenda *agenda, sp_error *error)
{
    if (claim->add)
        warn_of_unfinished(claim, folder, warnings);
    sp_manifest base;
    sp_status status = find_base(claim, folder, &base, error);
    if (status == SP_OK && base.count > 0 && joins(claim, &base))
        status = sp_manifest_restore(&base, agenda, error);
    sp_manifest_free(&base);
    return status == SP_OK ? sp_agenda_add(agenda, claim->campaign, error) : status;
}

/* A file does not say which of several campaigns it was that failed. */
static bool answers(const sp_claim *claim, const sp_results_file *file)
{
    const sp_manifest *stored = &file->manifest;
    return file->complete &&
           (sp_manifest_equals(stored, claim->campaign) ||
            (joins(claim, stored) && sp_manifest_holds(stored, claim->campaign) && !file->failed));
}

static void check_build(sp_results_file *file, const sp_warnings *warnings)
{
    char *writer = sp_h5_get_text(&file->h5, "/", "code_version");
    bool warned = writer && sp_warn_of_other_build(warnings, writer);
    free(writer);
    sp_table versions = {0};
    sp_h5_read_texts(&file->h5, "details/code_version", &versions);
    for (size_t row = 0; row < versions.row_count && !warned; row++) {
        const char *version = versions.columns[0].cells[row].text;
        warned = version && sp_warn_of_other_build(warnings, version);
    }
    sp_table_free(&versions);
}

bool sp_claim_is_met(const sp_claim *claim, const sp_folder *folder, const sp_warnings *warnings)
{
    if (sp_unfinished_exists(folder))
        return false;
    sp_error error;
    sp_results_file file;
    const bool met = sp_results_file_open(folder->results.text, &file, &error) == SP_OK &&
                     answers(claim, &file) && sp_results_file_verify(&file, &error) == SP_OK;
    if (met)
        check_build(&file, warnings);
    sp_results_file_close(&file);
    return met;
}

sp_status sp_claim_check_collection(const sp_claim *claim, const sp_agenda *agenda,
                                    sp_ledger *ledger, sp_error *error)
{
    const char *path = ledger->folder->results.text;
    sp_results_file file;
    const bool complete =
        sp_results_file_open(path, &file, &(sp_error){0}) == SP_OK && file.complete;
    sp_results_file_close(&file);
    if (claim->replace || !complete)
        return SP_OK;
    sp_catalog catalog;
    sp_status status = sp_catalog_build(agenda, ledger, &catalog, error);
    if (status == SP_OK && !catalog.complete)
        status = sp_fail(error, SP_BAD_INPUT,
                         "%s is complete, and --collect would put a file with runs missing in its "
                         "place: finish the campaign, or pass --replace, which keeps the old runs "
                         "in the work folder",
                         path);
    sp_catalog_free(&catalog);
    return status;
}
