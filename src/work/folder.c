#include "work/folder.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Room in a path for the names within the folder. */
enum { INNER_NAME_SIZE = 600 };

/* Shared file systems punish large folders. Two hexadecimal digits divide the largest campaign, of
 * a million runs, into folders of 4,000. */
enum { MOST_UNDIVIDED_RUNS = 1000, SUBFOLDERS = 256 };

/* As many as Linux follows. */
enum { MOST_LINKS = 40 };

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static sp_path follow_links(const char *start)
{
    sp_path path = sp_path_of("%s", start);
    for (int links = 0; links < MOST_LINKS; links++) {
        sp_path target = {""};
        if (readlink(path.text, target.text, sizeof target.text - 1) <= 0)
            break;
        const int folder_length = (int)(sp_path_name(path.text) - path.text);
        path =
            sp_path_of("%.*s%s", target.text[0] == '/' ? 0 : folder_length, path.text, target.text);
    }
    return path;
}

sp_status sp_folder_locate(const char *results, sp_folder *folder, sp_error *error)
{
    struct stat status;
    *folder = (sp_folder){.results = follow_links(results)};
    folder->root = sp_path_of("%s.work", folder->results.text);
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

/* In a folder such as /tmp, only a file's owner may replace it. */
static bool may_replace(const char *path)
{
    struct stat file, parent;
    const uid_t user = geteuid();
    const bool guarded = stat(path, &file) == 0 && stat(sp_path_parent(path).text, &parent) == 0 &&
                         (parent.st_mode & S_ISVTX) && user != 0 && user != file.st_uid &&
                         user != parent.st_uid;
    errno = EPERM;
    return !guarded;
}

sp_status sp_folder_create(const sp_folder *folder, sp_error *error)
{
    static const char *const parts[] = {"runs", "checkpoints", "tmp"};
    if (access(sp_path_parent(folder->results.text).text, W_OK | X_OK) != 0 ||
        !may_replace(folder->results.text))
        return sp_file_failure(error, "write", folder->results.text);
    SP_TRY(sp_directory_create(folder->root.text, error));
    for (size_t i = 0; i < SP_LENGTH(parts); i++)
        SP_TRY(sp_directory_create(sp_folder_path(folder, parts[i]).text, error));
    return SP_OK;
}

static sp_status count_runs(void *context, const char *name, sp_error *error)
{
    (void)error;
    double *runs = context;
    *runs += sp_folder_is_division(name) ? MOST_UNDIVIDED_RUNS : 1;
    return SP_OK;
}

sp_status sp_folder_expect(sp_folder *folder, double runs, sp_error *error)
{
    SP_TRY(sp_directory_visit(sp_folder_path(folder, "runs").text, count_runs, &runs, error));
    folder->is_divided = runs > MOST_UNDIVIDED_RUNS;
    for (unsigned i = 0; folder->is_divided && i < SUBFOLDERS; i++) {
        SP_TRY(sp_directory_create(sp_path_of("%s/runs/%02x", folder->root.text, i).text, error));
        SP_TRY(sp_directory_create(sp_path_of("%s/checkpoints/%02x", folder->root.text, i).text,
                                   error));
    }
    return SP_OK;
}

bool sp_folder_is_division(const char *name)
{
    return strlen(name) == 2 && strspn(name, "0123456789abcdef") == 2;
}

sp_saved_name sp_saved_name_of(const sp_folder *folder, sp_saved_kind kind, const sp_run_id *id)
{
    const char division[] = {id->hex[0], id->hex[1], '/', '\0'};
    sp_saved_name name = {0};
    snprintf(name.text, sizeof name.text, "%s/%s%s%s.h5",
             kind == SP_SAVED_RUN ? "runs" : "checkpoints", folder->is_divided ? division : "",
             id->hex, kind == SP_SAVED_PREVIOUS ? ".previous" : "");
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

static sp_path beside_results(const sp_folder *folder)
{
    const char *results = folder->results.text;
    return sp_path_of("%s/.%.240s.partial", sp_path_parent(results).text, sp_path_name(results));
}

/* The work folder may be a link to another file system. */
sp_path sp_folder_results_temporary(const sp_folder *folder)
{
    const sp_path inside = sp_folder_temporary(folder, "results"), beside = beside_results(folder);
    const bool is_apart =
        sp_file_write(inside.text, inside.text, (sp_bytes){0}, 0, &(sp_error){0}) == SP_OK &&
        rename(inside.text, beside.text) != 0 && errno == EXDEV;
    unlink(inside.text);
    unlink(beside.text);
    return is_apart ? beside : inside;
}

static sp_status remove_entry(void *directory, const char *name, sp_error *error)
{
    sp_path path = sp_path_of("%s/%s", (const char *)directory, name);
    if (unlink(path.text) != 0 && errno == EISDIR) {
        sp_directory_visit(path.text, remove_entry, path.text, error);
        rmdir(path.text);
    }
    return SP_OK;
}

void sp_folder_clear_temporaries(const sp_folder *folder)
{
    sp_path directory = sp_folder_path(folder, "tmp");
    sp_directory_visit(directory.text, remove_entry, directory.text, &(sp_error){0});
    unlink(beside_results(folder).text);
}

void sp_folder_remove(const sp_folder *folder, const char *name)
{
    unlink(sp_folder_path(folder, name).text);
}

/* A new, numbered name for the file at `path` in that subfolder. */
static sp_status find_shelter(const sp_folder *folder, const char *subfolder, const char *path,
                              sp_path *kept, sp_error *error)
{
    const sp_path directory = sp_folder_path(folder, subfolder);
    int number = 1;
    do
        *kept = sp_path_of("%s/%.200s.%d", directory.text, sp_path_name(path), number++);
    while (sp_path_exists(kept->text));
    return sp_directory_create(directory.text, error);
}

sp_status sp_folder_set_aside(const sp_folder *folder, const char *path, const char *why,
                              const char *next, const sp_warnings *warnings, sp_error *error)
{
    sp_path kept;
    SP_TRY(find_shelter(folder, "damaged", path, &kept, error));
    if (sp_file_move(path, kept.text, error) != SP_OK)
        return sp_error_prefix(error, "cannot set aside the damaged file %s", path);
    sp_warn(warnings, "%s; it is kept in %s, and %s", why, sp_path_parent(kept.text).text, next);
    return SP_OK;
}

sp_status sp_folder_keep_results(const sp_folder *folder, sp_path *kept, sp_error *error)
{
    const char *path = folder->results.text;
    SP_TRY(find_shelter(folder, "replaced", path, kept, error));
    return link(path, kept->text) == 0 ? SP_OK : sp_file_copy(path, kept->text, kept->text, error);
}
