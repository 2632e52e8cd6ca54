#include "store/folder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Room in a path for the names within the folder. */
enum { INNER_NAME_SIZE = 600 };

sp_status sp_folder_locate(const char *results, sp_folder *folder, sp_error *error)
{
    struct stat status;
    char *target =
        lstat(results, &status) == 0 && S_ISLNK(status.st_mode) ? realpath(results, NULL) : NULL;
    folder->results = sp_path_of("%s", target ? target : results);
    folder->root = sp_path_of("%s.work", folder->results.text);
    free(target);
    if (!*results)
        return sp_fail(error, SP_BAD_INPUT, "the name of the results file is empty");
    if (strlen(folder->root.text) > SP_PATH_SIZE - INNER_NAME_SIZE)
        return sp_fail(error, SP_BAD_INPUT, "the path %.60s... is too long", results);
    if (!*sp_path_name(results) || (stat(results, &status) == 0 && !S_ISREG(status.st_mode)))
        return sp_fail(error, SP_BAD_INPUT, "%s is not a file: name a results file, such as a.h5",
                       results);
    return SP_OK;
}

sp_path sp_folder_path(const sp_folder *folder, const char *name)
{
    return sp_path_of("%s/%s", folder->root.text, name);
}

sp_status sp_folder_create(const sp_folder *folder, sp_error *error)
{
    static const char *const parts[] = {"runs", "checkpoints", "tmp"};
    if (access(sp_path_parent(folder->results.text).text, W_OK | X_OK) != 0)
        return sp_file_failure(error, "write", folder->results.text);
    SP_TRY(sp_directory_create(folder->root.text, error));
    for (size_t i = 0; i < SP_LENGTH(parts); i++)
        SP_TRY(sp_directory_create(sp_folder_path(folder, parts[i]).text, error));
    return SP_OK;
}

sp_saved_name sp_saved_name_of(sp_saved_kind kind, const sp_run_id *id)
{
    sp_saved_name name = {0};
    snprintf(name.text, sizeof name.text, "%s/%s%s.h5",
             kind == SP_SAVED_RUN ? "runs" : "checkpoints", id->hex,
             kind == SP_SAVED_PREVIOUS ? ".previous" : "");
    return name;
}

sp_path sp_folder_temporary(const sp_folder *folder, const char *name)
{
    char host[128] = "";
    gethostname(host, sizeof host - 1);
    return sp_path_of("%s/tmp/%s.%s.%ld", folder->root.text, sp_path_name(name), host,
                      (long)getpid());
}

sp_status sp_folder_save(const sp_folder *folder, const char *name, const char *backup,
                         sp_bytes bytes, sp_error *error)
{
    const sp_path temporary = sp_folder_temporary(folder, name);
    const sp_path path = sp_folder_path(folder, name);
    const sp_path backup_path = sp_folder_path(folder, backup ? backup : "");
    SP_TRY(sp_file_write(temporary.text, path.text, bytes, 0, error));
    return sp_file_commit(temporary.text, path.text, backup ? backup_path.text : NULL, error);
}

static sp_status remove_entry(void *directory, const char *name, sp_error *error)
{
    (void)error;
    unlink(sp_path_of("%s/%s", (const char *)directory, name).text);
    return SP_OK;
}

void sp_folder_clear_temporaries(const sp_folder *folder)
{
    sp_path directory = sp_folder_path(folder, "tmp");
    sp_directory_visit(directory.text, remove_entry, directory.text, &(sp_error){0});
}

void sp_folder_remove(const sp_folder *folder, const char *name)
{
    unlink(sp_folder_path(folder, name).text);
}

sp_status sp_folder_set_aside(const sp_folder *folder, const char *path, const char *why,
                              const char *next, const sp_warnings *warnings, sp_error *error)
{
    const sp_path directory = sp_folder_path(folder, "damaged");
    SP_TRY(sp_directory_create(directory.text, error));
    sp_path kept;
    int number = 1;
    do
        kept = sp_path_of("%s/%.200s.%d", directory.text, sp_path_name(path), number++);
    while (sp_path_exists(kept.text));
    if (rename(path, kept.text) != 0)
        return sp_file_failure(error, "set aside the damaged file", path);
    sp_warn(warnings, "%s; it is kept in %s, and %s", why, directory.text, next);
    return SP_OK;
}
