#include "disk/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIECE_SIZE = 1 << 16 };

sp_path sp_path_of(const char *format, ...)
{
    sp_path path;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path.text, sizeof path.text, format, arguments);
    va_end(arguments);
    return path;
}

sp_path sp_path_of_program(void)
{
    sp_path path = {""};
    if (readlink("/proc/self/exe", path.text, sizeof path.text - 1) <= 0)
        return sp_path_of("scriplus");
    return path;
}

sp_path sp_path_absolute(const char *path)
{
    sp_path here = {""};
    if (path[0] == '/' || !getcwd(here.text, sizeof here.text))
        return sp_path_of("%s", path);
    return sp_path_of("%s/%s", here.text, path);
}

sp_path sp_path_parent(const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash)
        return sp_path_of(".");
    return sp_path_of("%.*s", slash == path ? 1 : (int)(slash - path), path);
}

const char *sp_path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

sp_path sp_path_beside(const char *path)
{
    char host[64] = "";
    gethostname(host, sizeof host - 1);
    return sp_path_of("%s/.%.100s.%s.%ld", sp_path_parent(path).text, sp_path_name(path), host,
                      (long)getpid());
}

bool sp_path_is_gone(const char *path)
{
    return access(path, F_OK) != 0 && errno == ENOENT;
}

bool sp_path_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

sp_status sp_file_failure(sp_error *error, const char *verb, const char *path)
{
    return sp_fail(error, SP_IO_ERROR, "cannot %s %s: %s", verb, path, strerror(errno));
}

static sp_status read_stream(FILE *stream, const char *path, sp_bytes *bytes, sp_error *error)
{
    struct stat status;
    if (fstat(fileno(stream), &status) != 0)
        return sp_file_failure(error, "read", path);
    char *data = malloc((size_t)status.st_size + 1);
    if (!data)
        return sp_out_of_memory(error);
    const size_t size = fread(data, 1, (size_t)status.st_size, stream);
    if (ferror(stream)) {
        sp_file_failure(error, "read", path);
        free(data);
        return SP_IO_ERROR;
    }
    data[size] = '\0';
    *bytes = (sp_bytes){data, size};
    return SP_OK;
}

sp_status sp_file_read(const char *path, sp_bytes *bytes, sp_error *error)
{
    *bytes = (sp_bytes){0};
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return sp_file_failure(error, "read", path);
    const sp_status status = read_stream(stream, path, bytes, error);
    fclose(stream);
    return status;
}

static bool write_all(int file, sp_bytes bytes)
{
    for (size_t done = 0; done < bytes.size;) {
        const ssize_t count = write(file, bytes.data + done, bytes.size - done);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

/* Where the file system cannot reserve space, writing zeros does it. */
static bool reserve_space(int file, size_t written, size_t size)
{
    errno = posix_fallocate(file, 0, (off_t)size);
    if (errno == 0 || errno == ENOSPC || errno == EDQUOT || errno == EFBIG)
        return errno == 0;
    char zeros[PIECE_SIZE] = {0};
    for (; written < size; written += sizeof zeros)
        if (!write_all(
                file, (sp_bytes){zeros, size - written < PIECE_SIZE ? size - written : PIECE_SIZE}))
            return false;
    return fsync(file) == 0 || errno == EINVAL;
}

/* The C library's stand-in for fallocate reads the file. */
static int create_file(const char *path)
{
    return open(path, O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
}

/* `status` is that of the writing. */
static sp_status finish_file(int file, sp_status status, const char *path, const char *shown,
                             sp_error *error)
{
    if (close(file) != 0 && status == SP_OK)
        status = sp_file_failure(error, "write", shown);
    if (status != SP_OK)
        unlink(path);
    return status;
}

sp_status sp_file_write(const char *path, const char *shown, sp_bytes bytes, size_t reserve,
                        sp_error *error)
{
    const int file = create_file(path);
    if (file < 0)
        return sp_file_failure(error, "write", shown);
    const bool written = write_all(file, bytes) &&
                         (reserve <= bytes.size || reserve_space(file, bytes.size, reserve));
    return finish_file(file, written ? SP_OK : sp_file_failure(error, "write", shown), path, shown,
                       error);
}

static sp_status copy_content(int from, const char *source, int to, const char *shown,
                              sp_error *error)
{
    char piece[PIECE_SIZE];
    for (ssize_t count = 0; (count = read(from, piece, sizeof piece)) != 0;) {
        if (count < 0 && errno != EINTR)
            return sp_file_failure(error, "read", source);
        if (count > 0 && !write_all(to, (sp_bytes){piece, (size_t)count}))
            return sp_file_failure(error, "write", shown);
    }
    return SP_OK;
}

sp_status sp_file_copy(const char *source, const char *path, const char *shown, sp_error *error)
{
    const int from = open(source, O_RDONLY | O_CLOEXEC);
    if (from < 0)
        return sp_file_failure(error, "read", source);
    const int to = create_file(path);
    const sp_status status =
        to < 0 ? sp_file_failure(error, "write", shown)
               : finish_file(to, copy_content(from, source, to, shown, error), path, shown, error);
    close(from);
    return status;
}

static bool sync_path(const char *path)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    const int code = fsync(file) == 0 ? 0 : errno;
    close(file);
    errno = code;
    return code == 0 || code == EINVAL;
}

sp_status sp_file_move(const char *source, const char *path, sp_error *error)
{
    if (rename(source, path) == 0)
        return SP_OK;
    if (errno != EXDEV)
        return sp_file_failure(error, "write", path);
    const sp_path near = sp_path_beside(path);
    SP_TRY(sp_file_copy(source, near.text, path, error));
    const bool moved = sync_path(near.text) && rename(near.text, path) == 0;
    const sp_status status = moved ? SP_OK : sp_file_failure(error, "write", path);
    unlink(moved ? source : near.text);
    return status;
}

sp_status sp_file_commit(const char *temporary, const char *path, const char *backup,
                         sp_error *error)
{
    const bool ready =
        sync_path(temporary) && (!backup || rename(path, backup) == 0 || errno == ENOENT);
    const sp_status status =
        ready ? sp_file_move(temporary, path, error) : sp_file_failure(error, "write", path);
    if (status != SP_OK)
        unlink(temporary);
    return status;
}

void sp_directory_sync(const char *path)
{
    sync_path(path);
}

sp_status sp_directory_create(const char *path, sp_error *error)
{
    if (mkdir(path, 0777) != 0 && errno != EEXIST)
        return sp_file_failure(error, "create the folder", path);
    if (access(sp_path_of("%s/.", path).text, W_OK | X_OK) != 0)
        return sp_file_failure(error, "write in the folder", path);
    return SP_OK;
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

sp_status sp_directory_visit(const char *path, sp_visitor *visit, void *context, sp_error *error)
{
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, is_visible, alphasort);
    if (count < 0)
        return errno == ENOENT ? SP_OK : sp_file_failure(error, "read the folder", path);
    sp_status status = SP_OK;
    for (int i = 0; i < count; i++) {
        if (status == SP_OK)
            status = visit(context, entries[i]->d_name, error);
        free(entries[i]);
    }
    free((void *)entries);
    return status;
}

const char *sp_lines_find(const char *lines, const char *key)
{
    const size_t length = strlen(key);
    for (const char *line = lines; line; line = strchr(line, '\n')) {
        line += *line == '\n';
        if (strncmp(line, key, length) == 0 && strncmp(line + length, ": ", 2) == 0)
            return line + length + 2;
    }
    return NULL;
}

double sp_lines_number(const char *lines, const char *key)
{
    const char *value = sp_lines_find(lines, key);
    return value ? strtod(value, NULL) : NAN;
}
