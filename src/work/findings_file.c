#include "work/findings_file.h"

#include <stdlib.h>

#include "disk/h5.h"

#define FORMAT "scriplus findings"

enum { POINTS_PER_FOLDER = 1000 };

static sp_path findings_path(const sp_folder *folder, size_t point)
{
    return sp_path_of("%s/tmp/findings-%zu/%zu.h5", folder->root.text, point / POINTS_PER_FOLDER,
                      point);
}

sp_status sp_findings_file_save(const sp_folder *folder, size_t point, const sp_findings *findings,
                                sp_error *error)
{
    const sp_path path = findings_path(folder, point);
    SP_TRY(sp_directory_create(sp_path_parent(path.text).text, error));
    sp_bytes image;
    sp_h5 file = sp_h5_create_image(FORMAT, &image);
    sp_h5_set_integer(&file, "/", "failed", findings->failed);
#define X(name, kind) sp_h5_write_table(&file, #name, &findings->name);
    SP_FINDINGS_TABLES(X)
#undef X
    sp_h5_write_arrays(&file, "curves", &findings->curves);
    SP_TRY(sp_h5_finish_image(&file, true, &image, error));
    const sp_status status = sp_file_write(path.text, path.text, image, 0, error);
    free(image.data);
    return status;
}

static sp_status decode(sp_h5 *file, void *context, sp_error *error)
{
    (void)error;
    sp_findings *findings = context;
    findings->failed = sp_h5_get_integer(file, "/", "failed");
#define X(name, kind) sp_h5_read_table(file, #name, NULL, &findings->name);
    SP_FINDINGS_TABLES(X)
#undef X
    sp_h5_read_arrays(file, "curves", &findings->curves);
    return SP_OK;
}

sp_status sp_findings_file_load(const sp_folder *folder, size_t point, sp_findings *findings,
                                sp_error *error)
{
    *findings = (sp_findings){0};
    return sp_h5_read_sealed(findings_path(folder, point).text, FORMAT, decode, findings, error);
}
