/* The few shapes of HDF5 that the files use.
 *
 * A failed call is remembered in `failed` and later calls do no harm, so a file is checked once.
 * HDF5 is not thread-safe: where threads run, use it only inside `omp critical(hdf5)`. */
#ifndef SP_DISK_H5_H
#define SP_DISK_H5_H

#include <hdf5.h>

#include "base/arrays.h"
#include "base/table.h"
#include "disk/files.h"

#define SP_RESULTS_FORMAT "scriplus results"

/* A version rises only when an earlier release would misread a file. Results files have only gained
 * parts. The files of the work folder gained integers and flags in version 2. */
enum { SP_RESULTS_VERSION = 1, SP_WORK_VERSION = 2 };

typedef struct {
    hid_t id;
    bool failed;
} sp_h5;

/* Call before MPI starts. Otherwise HDF5 shuts down with it, and crashes if a write had failed. */
void sp_h5_prepare(void);

/* A file access list for every use. The caller closes it. */
hid_t sp_h5_access(void);

/* Notes a negative result as a failure, and passes it on. */
hid_t sp_h5_check(sp_h5 *file, hid_t result);

sp_h5 sp_h5_open(const char *path);
sp_h5 sp_h5_open_to_write(const char *path);
/* False if any call on the file has failed. */
bool sp_h5_close(sp_h5 *file);

/* Files are built in memory and written by plain calls, which report a full disk cleanly. */
sp_h5 sp_h5_create_image(const char *format, sp_bytes *image);
/* Closes the file. A sealed image ends with its checksum. The caller frees the bytes. */
sp_status sp_h5_finish_image(sp_h5 *file, bool sealed, sp_bytes *image, sp_error *error);
/* Reads a sealed file, verifies it, and checks its format. Thread-safe, for it calls `decode`
 * inside the critical section. */
typedef sp_status sp_h5_decoder(sp_h5 *file, void *context, sp_error *error);
sp_status sp_h5_read_sealed(const char *path, const char *format, sp_h5_decoder *decode,
                            void *context, sp_error *error);

/* SP_BAD_INPUT for another kind of file or a later version, SP_DAMAGED for a damaged one. */
sp_status sp_h5_check_format(sp_h5 *file, const char *path, const char *format, sp_error *error);
sp_status sp_h5_damaged(sp_error *error, const char *path);
/* HDF5 does not say why it failed: SP_IO_ERROR if errno shows that the system refused a read, and
 * otherwise SP_DAMAGED. Opening a file clears errno. */
sp_status sp_h5_explain_failure(sp_error *error, const char *path);

/* Attributes of the object at a path in the file. The caller frees text, which is NULL on failure.
 */
void sp_h5_set_text(sp_h5 *file, const char *object, const char *name, const char *text);
char *sp_h5_get_text(sp_h5 *file, const char *object, const char *name);
bool sp_h5_has_attribute(sp_h5 *file, const char *object, const char *name);
void sp_h5_set_integer(sp_h5 *file, const char *object, const char *name, int64_t value);
int64_t sp_h5_get_integer(sp_h5 *file, const char *object, const char *name);

/* Text of `size` bytes. The caller closes the type. */
hid_t sp_h5_text_type(size_t size);

void sp_h5_create_group(sp_h5 *file, const char *path);
/* One-dimensional datasets. The caller closes them. */
hid_t sp_h5_create_dataset(sp_h5 *file, const char *path, hid_t type, size_t length);
hid_t sp_h5_open_dataset(sp_h5 *file, const char *path);
size_t sp_h5_length(sp_h5 *file, hid_t dataset);
void sp_h5_write(sp_h5 *file, hid_t dataset, hid_t type, size_t first, size_t count,
                 const void *values);
void sp_h5_read(sp_h5 *file, hid_t dataset, hid_t type, size_t first, size_t count, void *values);

/* In h5_arrays.c. Reading gives the reals first, then the integers and the flags. */
void sp_h5_write_arrays(sp_h5 *file, const char *path, const sp_arrays *arrays);
void sp_h5_read_arrays(sp_h5 *file, const char *path, sp_arrays *arrays);

/* In h5_table.c. All of these carry checksums, which reading verifies. */
void sp_h5_write_texts(sp_h5 *file, const char *path, const char *const *texts, size_t count);
/* Into the column "text" of an empty table. */
void sp_h5_read_texts(sp_h5 *file, const char *path, sp_table *table);
void sp_h5_write_table(sp_h5 *file, const char *path, const sp_table *table);
/* The same, after the columns of `usual`. One that `table` lacks repeats its first cell. */
void sp_h5_write_table_over(sp_h5 *file, const char *path, const sp_table *usual,
                            const sp_table *table);
/* Into an empty table. `skipped` names a column to leave out, or is NULL. */
void sp_h5_read_table(sp_h5 *file, const char *path, const char *skipped, sp_table *table);
/* Reads it, and keeps nothing. */
void sp_h5_verify_table(sp_h5 *file, const char *path);

#endif
