#include "results/work_view.h"

#include <math.h>
#include <stdlib.h>

#include "results/manifest.h"

sp_status sp_work_view_open(const sp_folder *folder, const sp_warnings *warnings,
                            sp_work_view *view, sp_error *error)
{
    *view = (sp_work_view){.ledger = {.folder = folder, .warnings = warnings}};
    sp_manifest manifest;
    sp_status status = sp_manifest_load(folder, &manifest, error);
    if (status == SP_OK)
        status = sp_manifest_restore(&manifest, &view->agenda, error);
    sp_manifest_free(&manifest);
    SP_TRY(status);
    SP_TRY(sp_ledger_scan(&view->ledger, error));
    return sp_catalog_build(&view->agenda, &view->ledger, &view->catalog, error);
}

void sp_work_view_close(sp_work_view *view)
{
    for (size_t point = 0; view->curves && point < view->agenda.point_count; point++)
        sp_arrays_free(&view->curves[point]);
    free(view->curves);
    sp_catalog_free(&view->catalog);
    sp_ledger_clear(&view->ledger);
    sp_agenda_free(&view->agenda);
}

sp_status sp_work_view_analyse(sp_work_view *view, sp_error *error)
{
    const sp_agenda *agenda = &view->agenda;
    if (view->curves)
        return SP_OK;
    view->curves = calloc(agenda->point_count, sizeof *view->curves);
    if (!view->curves)
        return sp_out_of_memory(error);
    const sp_results results = sp_ledger_results(&view->ledger);
    for (size_t i = 0; i < agenda->point_count; i++) {
        const sp_agenda_point *point = &agenda->points[i];
        sp_findings findings = {0};
        SP_TRY(sp_study_analyse(point->study, point->params, &results, &findings, error));
        sp_catalog_add_findings(&view->catalog, i, &findings);
        view->curves[i] = findings.curves;
        findings.curves = (sp_arrays){0};
        sp_findings_free(&findings);
    }
    return SP_OK;
}

static sp_status plan_run(sp_work_view *view, size_t run, sp_params *params, sp_error *error)
{
    const size_t number = view->catalog.runs[run].point;
    const sp_agenda_point *point = &view->agenda.points[number];
    const sp_results results = sp_ledger_results(&view->ledger);
    sp_plan plan = {0};
    const sp_status status = sp_study_plan(point->study, point->params, &results, 0, &plan, error);
    if (status == SP_OK)
        *params = plan.runs[run - view->catalog.first_run[number]].params;
    sp_plan_free(&plan);
    return status;
}

/* A job may have moved on since the folder was listed, so the states that were listed are followed
 * by the run's own files, in the order in which a job renames and replaces them. */
static sp_status load_latest(sp_work_view *view, size_t run, sp_record *record, double *reached,
                             sp_error *error)
{
    static const sp_saved_kind own[] = {SP_SAVED_CHECKPOINT, SP_SAVED_PREVIOUS, SP_SAVED_RUN};
    const sp_folder *folder = view->ledger.folder;
    sp_params params;
    SP_TRY(plan_run(view, run, &params, error));
    const sp_sources listed = sp_ledger_sources(&view->ledger, &params);
    sp_status status =
        sp_fail(error, SP_BAD_INPUT,
                "%s has no finished run %zu, and no checkpoint of it yet; a job saves one at each "
                "--checkpoint-interval, and when it stops",
                folder->results.text, run);
    for (int i = -listed.count; i < (int)SP_LENGTH(own); i++) {
        const sp_saved_name name =
            i < 0 ? listed.names[listed.count + i]
                  : sp_saved_name_of(folder, own[i], &view->catalog.runs[run].id);
        const sp_path path = sp_folder_path(folder, name.text);
        sp_run_header header;
        sp_error cause;
        if (sp_run_file_load(path.text, &header, record, NULL, &cause) == SP_OK) {
            if (status != SP_BAD_INPUT)
                sp_warn(view->ledger.warnings, "%s; an earlier state is shown", error->message);
            *reached = i >= 0 && own[i] == SP_SAVED_RUN ? NAN : header.time;
            record->params = params; /* it may go on from a run with an earlier t_final */
            return SP_OK;
        }
        if (!sp_path_is_gone(path.text)) {
            *error = cause;
            status = cause.status;
        }
    }
    return status;
}

sp_status sp_work_view_record(sp_work_view *view, size_t run, sp_record *record, double *reached,
                              sp_error *error)
{
    const sp_catalog_run *entry = &view->catalog.runs[run];
    *reached = NAN;
    if (!entry->saved)
        return load_latest(view, run, record, reached, error);
    SP_TRY(sp_ledger_load(&view->ledger, &entry->id, record, error));
    record->params = sp_catalog_params(&view->catalog, run, &record->params);
    return SP_OK;
}
