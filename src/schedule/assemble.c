#include "schedule/assemble.h"

#include <stdlib.h>

#include "results/cautions.h"
#include "results/previous.h"
#include "results/results_check.h"
#include "results/results_writer.h"
#include "results/unfinished.h"
#include "schedule/clock.h"
#include "schedule/texts.h"
#include "work/file_system.h"
#include "work/findings_file.h"

static const double PATIENCE_SECONDS = 5;

typedef struct {
    const sp_team *team;
    const sp_agenda *agenda; /* on rank 0 */
    sp_ledger *ledger;
    double began;
    bool abandoned;
    bool miswritten; /* the runs were at hand, but did not reach the file */

    sp_catalog catalog; /* on rank 0 */
    struct {
        bool has_findings, complete;
    } common;
} assembly;

/* A point of the agenda as plain data, which can go to another rank. */
typedef struct {
    sp_params params;
    sp_study study;
    bool has_findings;
} sent_point;

static bool goes_on(assembly *self)
{
    self->abandoned |= sp_signals_received() && sp_clock() - self->began > PATIENCE_SECONDS;
    return !self->abandoned;
}

/* Ends a step on all ranks. False if the assembly cannot go on. */
static bool agree(assembly *self, sp_status *status, sp_error *error)
{
    *status = sp_team_agree(self->team, *status, error);
    self->abandoned = sp_team_max(self->team, self->abandoned);
    return *status == SP_OK && !self->abandoned;
}

/* Other ranks look for the runs on disk. One that they missed would pass for unfinished. */
static sp_status check_runs_are_seen(const assembly *self, const sent_point *point,
                                     const sp_results *results, sp_error *error)
{
    if (self->ledger->scanned || !self->common.complete)
        return SP_OK;
    sp_plan plan = {0};
    sp_status status = sp_study_plan(&point->study, &point->params, results, 0, &plan, error);
    if (status == SP_OK && !plan.complete)
        status = sp_fail(error, SP_IO_ERROR, "rank %d cannot read all finished runs in %s",
                         self->team->rank, self->ledger->folder->root.text);
    sp_plan_free(&plan);
    return status;
}

static sp_status analyse_point(const assembly *self, size_t index, const sent_point *point,
                               sp_error *error)
{
    const sp_results results = sp_ledger_results(self->ledger);
    SP_TRY(check_runs_are_seen(self, point, &results, error));
    sp_findings findings = {0};
    sp_status status = sp_study_analyse(&point->study, &point->params, &results, &findings, error);
    if (status == SP_OK)
        status = sp_findings_file_save(self->ledger->folder, index, &findings, error);
    sp_findings_free(&findings);
    return status;
}

static sp_status deal_points(const assembly *self, sp_share *share, sp_error *error)
{
    const size_t count = self->agenda ? self->agenda->point_count : 0;
    sent_point *points = calloc(count + 1, sizeof *points);
    for (size_t i = 0; points && i < count; i++)
        points[i] = (sent_point){*self->agenda->points[i].params, *self->agenda->points[i].study,
                                 sp_catalog_has_findings(&self->catalog, i)};
    sp_status status = sp_team_agree(self->team, points ? SP_OK : sp_out_of_memory(error), error);
    if (status == SP_OK)
        status = sp_team_scatter(self->team, points, count, sizeof *points, share, error);
    free(points);
    return status;
}

static sp_status analyse_share(assembly *self, sp_error *error)
{
    sp_share share = {0};
    sp_shelf *texts = NULL;
    sp_status status = sp_share_texts(self->team, self->agenda, &texts, error);
    if (status == SP_OK)
        status = deal_points(self, &share, error);
    sent_point *points = share.items;
    for (size_t i = 0; i < share.count && status == SP_OK && goes_on(self); i++) {
        points[i].params.texts = texts;
        if (points[i].has_findings)
            status = analyse_point(self, share.first + i, &points[i], error);
    }
    sp_shelf_destroy(texts);
    free(share.items);
    return status;
}

/* Adds each point's findings to the catalog, or, given a writer, its curves to the file. */
static sp_status collect_findings(assembly *self, sp_results_writer *writer, sp_error *error)
{
    const size_t count = self->agenda ? self->agenda->point_count : 0;
    sp_status status = SP_OK;
    for (size_t point = 0; point < count && status == SP_OK; point++) {
        if (!sp_catalog_has_findings(&self->catalog, point))
            continue;
        sp_findings findings;
        status = sp_findings_file_load(self->ledger->folder, point, &findings, error);
        if (status == SP_OK && writer)
            sp_results_writer_add_curves(writer, &findings.curves);
        else if (status == SP_OK)
            sp_catalog_add_findings(&self->catalog, point, &findings);
        sp_findings_free(&findings);
    }
    return status;
}

/* Reads on after a damaged run, so that one pass finds them all. */
static sp_status copy_runs(assembly *self, const sp_share *share, sp_results_writer *writer,
                           sp_error *error)
{
    const sp_placement *placements = share->items;
    sp_status status = SP_OK;
    for (size_t i = 0; i < share->count && goes_on(self); i++) {
        sp_record record;
        if (sp_ledger_load(self->ledger, &placements[i].id, &record, error) != SP_OK)
            status = error->status;
        if (status == SP_OK)
            sp_results_writer_add_run(writer, &placements[i], &record);
        sp_record_free(&record);
    }
    return status;
}

static sp_status note_miswriting(assembly *self, const char *how, sp_error *error)
{
    self->miswritten = true;
    return sp_fail(error, SP_IO_ERROR, "cannot write %s: %s", self->ledger->folder->results.text,
                   how);
}

static sp_status write_share(assembly *self, const sp_team *writers, const sp_layout *layout,
                             const sp_share *share, sp_error *error)
{
    sp_results_writer writer;
    sp_results_writer_open(layout, writers->size > 1 ? writers->ranks : MPI_COMM_NULL, &writer);
    sp_status status = copy_runs(self, share, &writer, error);
    if (status == SP_OK)
        status = collect_findings(self, &writer, error);
    sp_team_max(writers, 0); /* to wait asleep */
    if (!sp_results_writer_close(&writer) && status == SP_OK)
        status = note_miswriting(self, "is its disk full?", error);
    return status;
}

static sp_status read_share_back(assembly *self, const sp_layout *layout, const sp_share *share,
                                 sp_error *error)
{
    sp_run_span span = {share->first, share->count, .first = {0}};
    const sp_placement *runs = share->items;
    for (int kind = 0; kind < SP_FRAME_COUNT && share->count > 0; kind++) {
        span.first[kind] = runs[0].first[kind];
        span.end[kind] = runs[share->count - 1].first[kind] + runs[share->count - 1].count[kind];
    }
    SP_TRY(sp_file_drop_cache(layout->path.text, self->ledger->folder->results.text, error));
    if (sp_results_verify_part(layout->path.text, &span, self->agenda != NULL, error) != SP_OK)
        return note_miswriting(self, "what was written does not read back", error);
    return SP_OK;
}

/* Collective over the writers. */
static sp_status fill_file(assembly *self, const sp_team *writers, const sp_layout *layout,
                           const sp_placement *placements, sp_error *error)
{
    sp_share share = {0};
    sp_status status =
        sp_team_scatter(writers, placements, layout->run_count, sizeof *placements, &share, error);
    if (status == SP_OK)
        status = sp_team_agree(writers, write_share(self, writers, layout, &share, error), error);
    if (status == SP_OK && !sp_team_max(writers, self->abandoned))
        status = read_share_back(self, layout, &share, error);
    free(share.items);
    return status;
}

/* All ranks write if they may and safely can, and otherwise rank 0 does. */
static sp_status try_writing(assembly *self, bool *together, sp_layout *layout, sp_error *error)
{
    const sp_folder *folder = self->ledger->folder;
    sp_placement *placements = NULL;
    sp_status status = SP_OK;
    if (self->agenda)
        status =
            sp_results_begin(&self->catalog, sp_folder_results_temporary(folder).text,
                             folder->results.text, self->team->size, layout, &placements, error);
    if (agree(self, &status, error)) {
        sp_team_broadcast(self->team, layout, sizeof *layout);
        *together = *together && !sp_team_max(self->team, !sp_file_suits_mpi_io(layout->path.text));
        if (*together || self->agenda)
            status = fill_file(self, *together ? self->team : &SP_TEAM_OF_ONE, layout, placements,
                               error);
    }
    free(placements);
    return sp_team_agree(self->team, status, error);
}

static sp_status write_file(assembly *self, sp_layout *layout, sp_error *error)
{
    SP_TRY(sp_team_agree(self->team, collect_findings(self, NULL, error), error));
    bool together = self->team->size > 1;
    const sp_status status = try_writing(self, &together, layout, error);
    if (status == SP_OK || !together || !sp_team_max(self->team, self->miswritten))
        return status;
    if (self->agenda)
        sp_warn(self->ledger->warnings, "%s; one rank will try alone", error->message);
    together = false;
    return try_writing(self, &together, layout, error);
}

static sp_status spare_foreign_data(const assembly *self, const sp_layout *layout, sp_error *error)
{
    const sp_folder *folder = self->ledger->folder;
    sp_path name, kept;
    SP_TRY(sp_results_find_foreign(folder->results.text, layout->path.text, &name, error));
    if (!*name.text)
        return SP_OK;
    SP_TRY(sp_folder_keep_results(folder, &kept, error));
    sp_warn(self->ledger->warnings,
            "the new %s lacks what was added to the previous one, such as %.250s; that file is "
            "kept as %s",
            folder->results.text, name.text, kept.text);
    return SP_OK;
}

static sp_status publish(const assembly *self, const sp_claim *claim, const sp_layout *layout,
                         sp_error *error)
{
    const sp_folder *folder = self->ledger->folder;
    /* Something else may have taken the name since the job began. */
    if (sp_claim_check(claim, folder, error) != SP_OK)
        return error->status = SP_IO_ERROR;
    SP_TRY(spare_foreign_data(self, layout, error));
    const size_t dropped = sp_previous_count_dropped(&self->catalog, folder);
    SP_TRY(sp_file_commit(layout->path.text, folder->results.text, NULL, error));
    sp_directory_sync(sp_path_parent(folder->results.text).text);
    if (dropped > 0)
        sp_warn(self->ledger->warnings, "%zu %s of the previous %s %s now only in %s", dropped,
                dropped == 1 ? "run" : "runs", folder->results.text, dropped == 1 ? "is" : "are",
                folder->root.text);
    sp_catalog_warn(&self->catalog, self->ledger->warnings);
    if (self->catalog.complete)
        sp_unfinished_end(folder);
    return SP_OK;
}

static sp_status assemble(assembly *self, const sp_claim *claim, sp_error *error)
{
    sp_status status = SP_OK;
    if (self->agenda) {
        status = sp_catalog_build(self->agenda, self->ledger, &self->catalog, error);
        for (size_t i = 0; status == SP_OK && i < self->agenda->point_count; i++)
            self->common.has_findings |= sp_catalog_has_findings(&self->catalog, i);
        self->common.complete = self->catalog.complete;
    }
    if (!agree(self, &status, error))
        return status;
    sp_team_broadcast(self->team, &self->common, sizeof self->common);
    if (self->common.has_findings)
        status = analyse_share(self, error);
    if (!agree(self, &status, error))
        return status;
    sp_layout layout = {0};
    status = write_file(self, &layout, error);
    if (!agree(self, &status, error))
        return status;
    if (self->agenda)
        status = publish(self, claim, &layout, error);
    return sp_team_agree(self->team, status, error);
}

sp_status sp_assemble(const sp_team *team, const sp_claim *claim, const sp_agenda *agenda,
                      sp_ledger *ledger, sp_assembly_ending *ending, sp_error *error)
{
    assembly self = {team, team->rank == 0 ? agenda : NULL, ledger, .began = sp_clock()};
    const sp_status status = assemble(&self, claim, error);
    *ending = (sp_assembly_ending){self.abandoned, self.catalog.asked_failed};
    sp_catalog_free(&self.catalog);
    return status;
}
