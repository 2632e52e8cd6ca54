/* Files that are either whole or absent, whenever the process dies. */
#ifndef SP_DISK_FILES_H
#define SP_DISK_FILES_H

#include "base/error.h"

enum { SP_PATH_SIZE = 4096 };

/* Returned by value, for use in a call: open(sp_path_of("%s/lock", folder).text, ...). */
typedef struct {
    char text[SP_PATH_SIZE];
} sp_path;

sp_path sp_path_of(const char *format, ...) SP_PRINTF(1);
sp_path sp_path_of_program(void);
sp_path sp_path_absolute(const char *path);
sp_path sp_path_parent(const char *path);
const char *sp_path_name(const char *path);
/* A hidden name in the same folder, which no other process uses. */
sp_path sp_path_beside(const char *path);
bool sp_path_exists(const char *path);
/* A path that cannot be looked at is neither there nor gone. */
bool sp_path_is_gone(const char *path);

typedef struct {
    char *data;
    size_t size;
} sp_bytes;

/* "cannot VERB PATH: " and the text of errno. */
sp_status sp_file_failure(sp_error *error, const char *verb, const char *path);

/* The bytes are followed by a zero. The caller frees them. */
sp_status sp_file_read(const char *path, sp_bytes *bytes, sp_error *error);

/* Writes in place, and claims the disk for `reserve` bytes in all. A failure leaves no file.
 * Messages call the file `shown`. */
sp_status sp_file_write(const char *path, const char *shown, sp_bytes bytes, size_t reserve,
                        sp_error *error);

/* The same for a copy of a file of any size. */
sp_status sp_file_copy(const char *source, const char *path, const char *shown, sp_error *error);

/* Renames a file, or copies it if the new name is on another file system. */
sp_status sp_file_move(const char *source, const char *path, sp_error *error);

/* Syncs a written file and renames it. Unless `backup` is NULL, the old file goes there. */
sp_status sp_file_commit(const char *temporary, const char *path, const char *backup,
                         sp_error *error);

sp_status sp_directory_create(const char *path, sp_error *error);
/* So that its names outlast a crash of the node. */
void sp_directory_sync(const char *path);

/* Visits the entries that are not hidden, in order of name. A missing directory has none. */
typedef sp_status sp_visitor(void *context, const char *name, sp_error *error);
sp_status sp_directory_visit(const char *path, sp_visitor *visit, void *context, sp_error *error);

/* What follows "KEY: " at the start of a line, up to the end of the text; NULL if no line has it.
 */
const char *sp_lines_find(const char *lines, const char *key);
/* That as a number, or NaN. */
double sp_lines_number(const char *lines, const char *key);

#endif
