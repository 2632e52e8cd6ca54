#include "checkpoint/ledger.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static sp_status insert(sp_ledger *ledger, const sp_run_header *header, sp_saved_kind kind,
                        const sp_saved_name *name, sp_error *error)
{
    const sp_run_id lineage = sp_params_lineage(&header->params);
    sp_saved *saved = malloc(sizeof *saved);
    if (!saved)
        return sp_out_of_memory(error);
    *saved = (sp_saved){*header, kind, *name, sp_id_map_get(&ledger->lineages, &lineage)};
    saved->header.params.texts = NULL; /* that was the shelf of the rank that computed it */
    if (sp_id_map_put(&ledger->lineages, &lineage, saved, error) != SP_OK) {
        free(saved);
        return error->status;
    }
    const sp_run_id id = sp_params_identity(&header->params);
    return kind == SP_SAVED_RUN ? sp_id_map_put(&ledger->finished, &id, saved, error) : SP_OK;
}

sp_status sp_ledger_add(sp_ledger *ledger, const sp_run_header *header, sp_error *error)
{
    const sp_run_id id = sp_params_identity(&header->params);
    const sp_saved_name name = sp_saved_name_of(ledger->folder, SP_SAVED_RUN, &id);
    return insert(ledger, header, SP_SAVED_RUN, &name, error);
}

/* A file that has vanished was replaced by a running job. One that cannot be read just now, or is
 * of a later release, may be sound, so a job must not compute its run over it. */
static sp_status skip_unreadable(sp_ledger *ledger, const char *path, sp_saved_kind kind,
                                 sp_error *error)
{
    const sp_error cause = *error;
    if (cause.status == SP_NO_MEMORY)
        return cause.status;
    if (sp_path_is_gone(path))
        return SP_OK;
    if (!ledger->repairs) {
        sp_warn(ledger->warnings, "%s; it is left out", cause.message);
        return SP_OK;
    }
    if (cause.status != SP_DAMAGED)
        return sp_saved_file_spare(error);
    return sp_folder_set_aside(ledger->folder, path, cause.message,
                               kind == SP_SAVED_RUN ? "its run will be restored or repeated"
                                                    : "its run goes on from an earlier state",
                               ledger->warnings, error);
}

sp_status sp_saved_file_spare(sp_error *error)
{
    const sp_error cause = *error;
    return sp_fail(error, SP_IO_ERROR,
                   "%s; it may be sound, so it is left alone: run again once it can be read, or "
                   "delete it to have its run computed anew",
                   cause.message);
}

static bool is_listed(const sp_ledger *ledger, const sp_run_header *header,
                      const sp_saved_name *name)
{
    const sp_run_id lineage = sp_params_lineage(&header->params);
    const sp_saved *saved = sp_id_map_get(&ledger->lineages, &lineage);
    while (saved && strcmp(saved->name.text, name->text) != 0)
        saved = saved->next_of_lineage;
    return saved != NULL;
}

static sp_status scan_file(sp_ledger *ledger, const char *directory, const char *file,
                           sp_saved_kind kind, sp_error *error)
{
    sp_saved_name name = {0};
    if (snprintf(name.text, sizeof name.text, "%s/%s", directory, file) >= (int)sizeof name.text)
        return SP_OK;
    const sp_path path = sp_folder_path(ledger->folder, name.text);
    sp_run_header header;
    if (sp_run_file_peek(path.text, &header, error) != SP_OK)
        return skip_unreadable(ledger, path.text, kind, error);

    /* A name changes when the folder is divided, and may between releases. */
    const sp_run_id id = sp_params_identity(&header.params);
    const sp_saved_name proper = sp_saved_name_of(ledger->folder, kind, &id);
    if (ledger->repairs && strcmp(proper.text, name.text) != 0) {
        const sp_path target = sp_folder_path(ledger->folder, proper.text);
        if (sp_path_exists(target.text))
            return SP_OK;
        if (rename(path.text, target.text) != 0)
            return sp_file_failure(error, "rename", path.text);
        name = proper;
    }
    /* A file that was moved into a subfolder may be met there again. */
    if (is_listed(ledger, &header, &name))
        return SP_OK;
    if (ledger->drop_failed && header.summary.outcome == SP_FAILED)
        return SP_OK;
    return insert(ledger, &header, kind, &name, error);
}

typedef struct {
    sp_ledger *ledger;
    const char *directory;
    bool holds_runs;
} scan;

static sp_status scan_directory(scan place, sp_error *error);

static sp_status scan_entry(void *context, const char *name, sp_error *error)
{
    const scan *place = context;
    if (sp_folder_is_division(name))
        return scan_directory((scan){place->ledger,
                                     sp_path_of("%s/%s", place->directory, name).text,
                                     place->holds_runs},
                              error);
    const sp_saved_kind kind = place->holds_runs           ? SP_SAVED_RUN
                               : strstr(name, ".previous") ? SP_SAVED_PREVIOUS
                                                           : SP_SAVED_CHECKPOINT;
    return scan_file(place->ledger, place->directory, name, kind, error);
}

static sp_status scan_directory(scan place, sp_error *error)
{
    return sp_directory_visit(sp_folder_path(place.ledger->folder, place.directory).text,
                              scan_entry, &place, error);
}

sp_status sp_ledger_scan(sp_ledger *ledger, sp_error *error)
{
    ledger->scanned = true;
    SP_TRY(scan_directory((scan){ledger, "runs", .holds_runs = true}, error));
    return scan_directory((scan){ledger, "checkpoints", .holds_runs = false}, error);
}

void sp_ledger_clear(sp_ledger *ledger)
{
    for (size_t i = 0; i < ledger->lineages.capacity; i++) {
        for (sp_saved *saved = ledger->lineages.slots[i].value, *next = NULL; saved; saved = next) {
            next = saved->next_of_lineage;
            free(saved);
        }
    }
    sp_id_map_free(&ledger->finished);
    sp_id_map_free(&ledger->lineages);
    ledger->scanned = ledger->lost_run = false;
}

static void check_build(sp_ledger *ledger, const sp_saved *saved)
{
    if (saved && ledger->checks_build)
        ledger->checks_build =
            !sp_warn_of_other_build(ledger->warnings, saved->header.code_version);
}

const sp_saved *sp_ledger_find(sp_ledger *ledger, const sp_run_id *id)
{
    const sp_saved *saved = sp_id_map_get(&ledger->finished, id);
    check_build(ledger, saved);
    if (saved || ledger->scanned)
        return saved;
    const sp_saved_name name = sp_saved_name_of(ledger->folder, SP_SAVED_RUN, id);
    if (!sp_path_exists(sp_folder_path(ledger->folder, name.text).text))
        return NULL;
    const sp_status status = scan_file(ledger, sp_path_parent(name.text).text,
                                       sp_path_name(name.text), SP_SAVED_RUN, &(sp_error){0});
    saved = sp_id_map_get(&ledger->finished, id);
    ledger->lost_run |= !saved && status == SP_OK;
    return saved;
}

sp_status sp_ledger_load(sp_ledger *ledger, const sp_run_id *id, sp_record *record, sp_error *error)
{
    const sp_saved *saved = sp_id_map_get(&ledger->finished, id);
    const sp_saved_name name =
        saved ? saved->name : sp_saved_name_of(ledger->folder, SP_SAVED_RUN, id);
    const sp_path path = sp_folder_path(ledger->folder, name.text);
    sp_run_header header;
    const sp_status status = sp_run_file_load(path.text, &header, record, NULL, error);
    if (status != SP_OK && ledger->repairs) {
        sp_error cause = *error;
        ledger->lost_run |= skip_unreadable(ledger, path.text, SP_SAVED_RUN, &cause) == SP_OK;
    }
    return status;
}

static const sp_summary *find_summary(void *ledger, const sp_params *run)
{
    const sp_run_id id = sp_params_identity(run);
    const sp_saved *saved = sp_ledger_find(ledger, &id);
    return saved ? &saved->header.summary : NULL;
}

static sp_status load_record(void *ledger, const sp_params *run, sp_record *record, sp_error *error)
{
    const sp_run_id id = sp_params_identity(run);
    SP_TRY(sp_ledger_load(ledger, &id, record, error));
    record->params = *run; /* a file does not say which keys were given */
    return SP_OK;
}

sp_results sp_ledger_results(sp_ledger *ledger)
{
    return (sp_results){find_summary, load_record, ledger};
}

/* A run that has started again is further on, although its time is earlier. */
static bool is_later(const sp_saved *a, const sp_saved *b)
{
    const bool same_run = a->header.params.t_final == b->header.params.t_final;
    if (same_run && (a->kind == SP_SAVED_PREVIOUS) != (b->kind == SP_SAVED_PREVIOUS))
        return b->kind == SP_SAVED_PREVIOUS;
    return a->header.time > b->header.time;
}

sp_sources sp_ledger_sources(sp_ledger *ledger, const sp_params *run)
{
    if (ledger->lineages.count == 0)
        return (sp_sources){0};
    const sp_run_id lineage = sp_params_lineage(run);
    const sp_saved *best[SP_MAX_SOURCES + 1] = {0};
    int count = 0;
    for (const sp_saved *saved = sp_id_map_get(&ledger->lineages, &lineage); saved;
         saved = saved->next_of_lineage) {
        if (!(saved->header.time >= 0) || saved->header.params.t_final > run->t_final)
            continue;
        int place = count;
        for (; place > 0 && is_later(saved, best[place - 1]); place--)
            best[place] = best[place - 1];
        best[place] = saved;
        count += count < SP_MAX_SOURCES;
    }
    check_build(ledger, best[0]);
    sp_sources sources = {.count = count, .time = count ? best[0]->header.time : 0};
    for (int i = 0; i < count; i++) {
        sources.names[i] = best[i]->name;
        sources.kinds[i] = best[i]->kind;
    }
    return sources;
}
