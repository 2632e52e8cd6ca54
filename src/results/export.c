#include "results/export.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "results/results_check.h"
#include "results/results_writer.h"
#include "results/unfinished.h"
#include "results/work_view.h"

#define MARK "exported"

static bool is_export(const char *path)
{
    sp_results_file file;
    const bool marked = sp_results_file_open(path, &file, &(sp_error){0}) == SP_OK &&
                        sp_h5_has_attribute(&file.h5, "/", MARK);
    sp_results_file_close(&file);
    return marked;
}

static sp_status check_target(const sp_folder *target, sp_error *error)
{
    const char *path = target->results.text;
    struct stat status;
    const bool has_content = stat(path, &status) == 0 && status.st_size > 0;
    if (sp_path_exists(target->root.text) || (has_content && !is_export(path)))
        return sp_fail(error, SP_BAD_INPUT,
                       "%s is not an earlier export, so it is left alone: choose another file "
                       "with -o",
                       path);
    return SP_OK;
}

static sp_status write_runs(sp_work_view *view, const sp_layout *layout,
                            const sp_placement *placements, const char *shown, sp_error *error)
{
    sp_results_writer writer;
    sp_results_writer_open(layout, MPI_COMM_NULL, &writer);
    sp_status status = SP_OK;
    for (size_t i = 0; i < layout->run_count && status == SP_OK; i++) {
        sp_record record;
        status = sp_ledger_load(&view->ledger, &placements[i].id, &record, error);
        if (status == SP_OK)
            sp_results_writer_add_run(&writer, &placements[i], &record);
        sp_record_free(&record);
    }
    for (size_t point = 0; point < view->agenda.point_count; point++)
        sp_results_writer_add_curves(&writer, &view->curves[point]);
    if (!sp_results_writer_close(&writer) && status == SP_OK)
        return sp_fail(error, SP_IO_ERROR, "cannot write %s: is its disk full?", shown);
    return status;
}

static sp_status write_from_folder(const sp_folder *folder, const char *path, const char *shown,
                                   const sp_warnings *warnings, sp_error *error)
{
    sp_work_view view;
    sp_layout layout;
    sp_placement *placements = NULL;
    sp_status status = sp_work_view_open(folder, warnings, &view, error);
    if (status == SP_OK)
        status = sp_work_view_analyse(&view, error);
    if (status == SP_OK)
        status = sp_results_begin(&view.catalog, path, shown, 1, &layout, &placements, error);
    if (status == SP_OK)
        status = write_runs(&view, &layout, placements, shown, error);
    free(placements);
    sp_work_view_close(&view);
    return status;
}

static sp_status mark(const char *path, const char *shown, sp_error *error)
{
    sp_h5 file = sp_h5_open_to_write(path);
    if (!sp_h5_has_attribute(&file, "/", MARK))
        sp_h5_set_integer(&file, "/", MARK, 1);
    return sp_h5_close(&file) ? SP_OK : sp_fail(error, SP_IO_ERROR, "cannot write %s", shown);
}

static sp_status write_copy(const sp_folder *source, const char *path, const char *shown,
                            const sp_warnings *warnings, sp_error *error)
{
    if (sp_unfinished_exists(source)) {
        SP_TRY(write_from_folder(source, path, shown, warnings, error));
    } else {
        SP_TRY(sp_results_verify(source->results.text, error));
        SP_TRY(sp_file_copy(source->results.text, path, shown, error));
    }
    SP_TRY(mark(path, shown, error));
    if (sp_results_verify(path, error) != SP_OK)
        return sp_fail(error, SP_IO_ERROR, "cannot write %s: it does not read back", shown);
    return SP_OK;
}

sp_status sp_export(const char *results, const char *copy, const sp_warnings *warnings,
                    sp_error *error)
{
    sp_folder source, target;
    SP_TRY(sp_folder_locate(results, &source, error));
    SP_TRY(sp_folder_locate(copy, &target, error));
    SP_TRY(check_target(&target, error));
    const sp_path temporary = sp_path_beside(target.results.text);
    const sp_status status = write_copy(&source, temporary.text, copy, warnings, error);
    if (status == SP_OK)
        return sp_file_commit(temporary.text, target.results.text, NULL, error);
    unlink(temporary.text);
    return status;
}
