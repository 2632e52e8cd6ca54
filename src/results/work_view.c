#include "results/work_view.h"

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
