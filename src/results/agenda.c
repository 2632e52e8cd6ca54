#include "results/agenda.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "disk/crc32.h"

bool sp_study_is_present(const sp_study *study)
{
    return study->threshold.present || sp_study_converges(study) || sp_study_fits_signal(study);
}

/* A study fills in the keys that the user left out, so it matters which those are. */
static uint32_t digest_study(const sp_study *study, const sp_params *point)
{
    const double numbers[] = {
        study->threshold.present,    study->threshold.parameter, study->threshold.bracket[0],
        study->threshold.bracket[1], study->threshold.tolerance, study->threshold.scaling_runs,
        study->tail.present,         study->tail.from,           study->tail.to};
    uint32_t digest = sp_crc32(0, numbers, sizeof numbers);
    digest =
        sp_crc32(digest, study->convergence.points, (size_t)study->convergence.count * sizeof(int));
    digest = sp_crc32(digest, &study->convergence.accuracy, sizeof(double));
    const double ringdown[] = {study->ringdown.modes, study->ringdown.from, study->ringdown.to};
    digest = sp_crc32(digest, ringdown, sizeof ringdown);
    return sp_crc32(digest, point->given, sizeof point->given);
}

/* The same for points that would give the same rows. */
static sp_run_id point_identity(const sp_agenda_point *point)
{
    sp_params resolved = *point->params;
    sp_params_resolve(&resolved, &(sp_error){0});
    const sp_run_id run = sp_params_identity(&resolved);
    uint32_t rest = sp_study_is_present(point->study) ? digest_study(point->study, &resolved) : 0;
    if (point->variant)
        rest = sp_crc32(rest, point->variant, strlen(point->variant));
    sp_run_id id;
    snprintf(id.hex, sizeof id.hex, "%.12s%08" PRIx32 "%.12s", run.hex, rest, run.hex + 20);
    return id;
}

/* One campaign alone, which is the usual case, needs no index. */
static sp_status index_points(sp_agenda *agenda, sp_error *error)
{
    for (; agenda->indexed < agenda->point_count; agenda->indexed++) {
        sp_agenda_point *point = &agenda->points[agenda->indexed];
        const sp_run_id id = point_identity(point);
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): the points move as they grow in number */
        SP_TRY(sp_id_map_put(&agenda->numbers, &id, (void *)(agenda->indexed + 1), error));
    }
    return SP_OK;
}

static void add_point(sp_agenda *agenda, sp_agenda_point point)
{
    if (agenda->indexed > 0) {
        const sp_run_id id = point_identity(&point);
        const size_t number = (size_t)sp_id_map_get(&agenda->numbers, &id);
        if (number > 0) {
            agenda->points[number - 1].is_asked = true;
            return;
        }
    }
    agenda->points[agenda->point_count++] = point;
}

static sp_status add_points(sp_agenda *agenda, const sp_campaign *campaign, sp_error *error)
{
    SP_TRY(index_points(agenda, error));
    sp_agenda_point *points =
        realloc(agenda->points, (agenda->point_count + campaign->sweep_size) * sizeof *points);
    if (!points)
        return sp_out_of_memory(error);
    agenda->points = points;
    for (size_t i = 0; i < agenda->point_count; i++)
        points[i].is_asked = false;
    for (size_t i = 0; i < campaign->sweep_size; i++) {
        const sp_sweep_point *point = &campaign->sweep[i];
        add_point(agenda, (sp_agenda_point){&point->params, &campaign->study, point->variant,
                                            .is_asked = true});
    }
    return SP_OK;
}

static void free_entry(sp_agenda_entry *entry)
{
    if (entry->owned)
        sp_campaign_free(entry->owned);
    free(entry->owned);
    free(entry);
}

/* A campaign that brings no new point leaves no trace. */
static sp_status add_entry(sp_agenda *agenda, sp_agenda_entry *entry, sp_error *error)
{
    const sp_campaign *campaign = entry->campaign;
    const size_t known = agenda->point_count;
    const sp_status status = add_points(agenda, campaign, error);
    if (agenda->point_count == known) {
        free_entry(entry);
        return status;
    }
    *(agenda->last ? &agenda->last->next : &agenda->first) = entry;
    agenda->last = entry;
    agenda->has_variants |= campaign->variant_count > 0;
    agenda->has_study |= sp_study_is_present(&campaign->study);
    agenda->has_search |= campaign->study.threshold.present;
    agenda->runs += campaign->cost.runs;
    agenda->output_bytes += campaign->cost.output_bytes;
    return status;
}

sp_status sp_agenda_add(sp_agenda *agenda, const sp_campaign *campaign, sp_error *error)
{
    sp_agenda_entry *entry = calloc(1, sizeof *entry);
    if (!entry)
        return sp_out_of_memory(error);
    entry->campaign = campaign;
    return add_entry(agenda, entry, error);
}

sp_status sp_agenda_take(sp_agenda *agenda, sp_campaign *campaign, sp_error *error)
{
    sp_agenda_entry *entry = calloc(1, sizeof *entry);
    sp_campaign *owned = malloc(sizeof *owned);
    if (!entry || !owned) {
        free(entry);
        free(owned);
        sp_campaign_free(campaign);
        return sp_out_of_memory(error);
    }
    *owned = *campaign;
    *campaign = (sp_campaign){0};
    entry->campaign = entry->owned = owned;
    return add_entry(agenda, entry, error);
}

void sp_agenda_free(sp_agenda *agenda)
{
    for (sp_agenda_entry *entry = agenda->first, *next = NULL; entry; entry = next) {
        next = entry->next;
        free_entry(entry);
    }
    free(agenda->points);
    sp_id_map_free(&agenda->numbers);
    *agenda = (sp_agenda){0};
}
