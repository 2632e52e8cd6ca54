/* What has been saved so far in a work folder. Takes no lock and writes nothing there. */
#ifndef SP_RESULTS_WORK_VIEW_H
#define SP_RESULTS_WORK_VIEW_H

#include "results/catalog.h"

/* `sp_work_view view = {0}` is safe to close. An open view must not be moved. */
typedef struct {
    sp_agenda agenda;
    sp_ledger ledger;
    sp_catalog catalog;
    sp_arrays *curves; /* of each point, once it is analysed */
} sp_work_view;

/* The folder and the warnings must outlive the view. Close it also after an error. */
sp_status sp_work_view_open(const sp_folder *folder, const sp_warnings *warnings,
                            sp_work_view *view, sp_error *error);
void sp_work_view_close(sp_work_view *view);

/* Adds what the studies find to the catalog, unless that has been done. */
sp_status sp_work_view_analyse(sp_work_view *view, sp_error *error);

/* The record of a run of the catalog, or as much of it as has been saved. `reached` is then the
 * time of that checkpoint, and NaN for a finished run. SP_BAD_INPUT if nothing has been saved. The
 * caller frees the record. */
sp_status sp_work_view_record(sp_work_view *view, size_t run, sp_record *record, double *reached,
                              sp_error *error);

#endif
