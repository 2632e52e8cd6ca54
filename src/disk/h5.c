#include "disk/h5.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "code_version.h"
#include "disk/crc32.h"

/* HDF5 looks on disk for the name of a file in memory; this one cannot exist. */
#define IMAGE_NAME "/dev/null/image"
#define SEAL_FORMAT "\ncrc32 %08" PRIx32 "\n"
enum { SEAL_SIZE = 16, IMAGE_INCREMENT = 1 << 16 };

void sp_h5_prepare(void)
{
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

hid_t sp_h5_access(void)
{
    sp_h5_prepare();
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    /* The structures of HDF5 1.8 are the first with checksums. */
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
    /* No file is changed once it has its name, and NFS and Lustre may have no locks. */
    H5Pset_file_locking(access, false, true);
#endif
    return access;
}

hid_t sp_h5_check(sp_h5 *file, hid_t result)
{
    file->failed |= result < 0;
    return result;
}

static sp_h5 finish_opening(hid_t id, hid_t access)
{
    H5Pclose(access);
    return (sp_h5){id, id < 0};
}

sp_h5 sp_h5_open(const char *path)
{
    const hid_t access = sp_h5_access();
    errno = 0;
    return finish_opening(H5Fopen(path, H5F_ACC_RDONLY, access), access);
}

sp_h5 sp_h5_open_to_write(const char *path)
{
    const hid_t access = sp_h5_access();
    return finish_opening(H5Fopen(path, H5F_ACC_RDWR, access), access);
}

bool sp_h5_close(sp_h5 *file)
{
    sp_h5_check(file, H5Fclose(file->id));
    file->id = H5I_INVALID_HID;
    return !file->failed;
}

static hid_t image_access(void)
{
    const hid_t access = sp_h5_access();
    H5Pset_fapl_core(access, IMAGE_INCREMENT, false);
    return access;
}

/* H5Fget_file_image gives a superblock with a wrong checksum in HDF5 1.10, and costs a copy. These
 * callbacks keep the file's own memory when it is closed. */
static void *resize_image(void *data, size_t size, H5FD_file_image_op_t operation, void *image)
{
    (void)operation;
    char *resized = realloc(data, size + SEAL_SIZE + 1);
    if (resized)
        *(sp_bytes *)image = (sp_bytes){resized, size};
    return resized;
}

static herr_t keep_image(void *data, H5FD_file_image_op_t operation, void *image)
{
    (void)data, (void)operation, (void)image;
    return 0;
}

static void *share_context(void *image)
{
    return image;
}

static herr_t keep_context(void *image)
{
    (void)image;
    return 0;
}

static int latest_version(const char *format)
{
    return strcmp(format, SP_RESULTS_FORMAT) == 0 ? SP_RESULTS_VERSION : SP_WORK_VERSION;
}

sp_h5 sp_h5_create_image(const char *format, sp_bytes *image)
{
    *image = (sp_bytes){0};
    const hid_t access = image_access();
    H5Pset_file_image_callbacks(access,
                                &(H5FD_file_image_callbacks_t){.image_realloc = resize_image,
                                                               .image_free = keep_image,
                                                               .udata_copy = share_context,
                                                               .udata_free = keep_context,
                                                               .udata = image});
    sp_h5 file = finish_opening(H5Fcreate(IMAGE_NAME, H5F_ACC_TRUNC, H5P_DEFAULT, access), access);
    sp_h5_set_text(&file, "/", "format", format);
    sp_h5_set_integer(&file, "/", "format_version", latest_version(format));
    sp_h5_set_text(&file, "/", "code_version", SP_CODE_VERSION);
    return file;
}

sp_status sp_h5_finish_image(sp_h5 *file, bool sealed, sp_bytes *image, sp_error *error)
{
    sp_h5_check(file, H5Fflush(file->id, H5F_SCOPE_LOCAL));
    const size_t size = (size_t)sp_h5_check(file, H5Fget_file_image(file->id, NULL, 0));
    if (!sp_h5_close(file) || !image->data) {
        free(image->data);
        *image = (sp_bytes){0};
        return sp_out_of_memory(error);
    }
    image->size = size < image->size ? size : image->size;
    if (sealed)
        image->size += (size_t)snprintf(image->data + image->size, SEAL_SIZE + 1, SEAL_FORMAT,
                                        sp_crc32(0, image->data, image->size));
    return SP_OK;
}

sp_status sp_h5_damaged(sp_error *error, const char *path)
{
    return sp_fail(error, SP_DAMAGED, "%s is damaged: it is cut short or fails a checksum", path);
}

static bool is_read_error(int code)
{
    static const int codes[] = {EIO,    ESTALE,   EACCES,    EPERM,  EMFILE,   ENFILE,
                                ENOMEM, ENOTCONN, ETIMEDOUT, EAGAIN, ESHUTDOWN};
    for (size_t i = 0; i < SP_LENGTH(codes); i++)
        if (code == codes[i])
            return true;
    return false;
}

sp_status sp_h5_explain_failure(sp_error *error, const char *path)
{
    return is_read_error(errno) ? sp_file_failure(error, "read", path) : sp_h5_damaged(error, path);
}

sp_status sp_h5_check_format(sp_h5 *file, const char *path, const char *format, sp_error *error)
{
    const bool labelled = sp_h5_check(file, H5Aexists(file->id, "format")) > 0;
    if (file->failed)
        return sp_h5_explain_failure(error, path);
    sp_h5 probe = *file;
    char *label = labelled ? sp_h5_get_text(&probe, "/", "format") : NULL;
    const bool matches = label && strcmp(label, format) == 0;
    free(label);
    if (!matches && is_read_error(errno))
        return sp_h5_explain_failure(error, path);
    if (!matches)
        return sp_fail(error, SP_BAD_INPUT, "%s is not a %s file", path, format);
    const int64_t version = sp_h5_get_integer(file, "/", "format_version");
    if (file->failed)
        return sp_h5_explain_failure(error, path);
    if (version > latest_version(format))
        return sp_fail(error, SP_BAD_INPUT,
                       "%s has format version %" PRId64 ", which needs a later release of scriplus",
                       path, version);
    return SP_OK;
}

static bool seal_holds(sp_bytes image)
{
    if (image.size <= SEAL_SIZE)
        return false;
    char seal[SEAL_SIZE + 1];
    snprintf(seal, sizeof seal, SEAL_FORMAT, sp_crc32(0, image.data, image.size - SEAL_SIZE));
    return memcmp(seal, image.data + image.size - SEAL_SIZE, SEAL_SIZE) == 0;
}

sp_status sp_h5_read_sealed(const char *path, const char *format, sp_h5_decoder *decode,
                            void *context, sp_error *error)
{
    sp_bytes image;
    SP_TRY(sp_file_read(path, &image, error));
    if (!seal_holds(image)) {
        free(image.data);
        return sp_h5_damaged(error, path);
    }
    sp_status status = SP_OK;
#pragma omp critical(hdf5)
    {
        const hid_t access = image_access();
        H5Pset_file_image(access, image.data, image.size - SEAL_SIZE);
        free(image.data);
        sp_h5 file = finish_opening(H5Fopen(IMAGE_NAME, H5F_ACC_RDONLY, access), access);
        status = sp_h5_check_format(&file, path, format, error);
        if (status == SP_OK && (status = decode(&file, context, error)) != SP_OK)
            sp_error_prefix(error, "%s", path);
        /* The bytes are as they were written, so only memory can have been lacking. */
        if (!sp_h5_close(&file) && status != SP_BAD_INPUT)
            status = sp_fail(error, SP_NO_MEMORY, "out of memory while reading %s", path);
    }
    return status;
}

hid_t sp_h5_text_type(size_t size)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, size ? size : 1);
    H5Tset_strpad(type, H5T_STR_NULLPAD);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

static void set_attribute(sp_h5 *file, const char *object, const char *name, hid_t type,
                          const void *value)
{
    const hid_t space = H5Screate(H5S_SCALAR);
    const hid_t attribute = H5Acreate_by_name(file->id, object, name, type, space, H5P_DEFAULT,
                                              H5P_DEFAULT, H5P_DEFAULT);
    sp_h5_check(file, H5Awrite(attribute, type, value));
    H5Aclose(attribute);
    H5Sclose(space);
}

bool sp_h5_has_attribute(sp_h5 *file, const char *object, const char *name)
{
    return !file->failed &&
           sp_h5_check(file, H5Aexists_by_name(file->id, object, name, H5P_DEFAULT)) > 0;
}

/* Refuses arrays, which would overrun the caller's one value. */
static hid_t open_attribute(sp_h5 *file, const char *object, const char *name)
{
    if (file->failed)
        return H5I_INVALID_HID;
    const hid_t attribute = H5Aopen_by_name(file->id, object, name, H5P_DEFAULT, H5P_DEFAULT);
    const hid_t space = H5Aget_space(attribute);
    file->failed |= H5Sget_simple_extent_npoints(space) != 1;
    H5Sclose(space);
    return attribute;
}

void sp_h5_set_text(sp_h5 *file, const char *object, const char *name, const char *text)
{
    const hid_t type = sp_h5_text_type(strlen(text));
    set_attribute(file, object, name, type, text);
    H5Tclose(type);
}

char *sp_h5_get_text(sp_h5 *file, const char *object, const char *name)
{
    const hid_t attribute = open_attribute(file, object, name);
    const hid_t type = H5Aget_type(attribute);
    file->failed |= H5Tget_class(type) != H5T_STRING || H5Tis_variable_str(type) != 0;
    char *text = file->failed ? NULL : calloc(H5Tget_size(type) + 1, 1);
    if (!text || H5Aread(attribute, type, text) < 0) {
        file->failed = true;
        free(text);
        text = NULL;
    }
    H5Tclose(type);
    H5Aclose(attribute);
    return text;
}

void sp_h5_set_integer(sp_h5 *file, const char *object, const char *name, int64_t value)
{
    set_attribute(file, object, name, H5T_NATIVE_INT64, &value);
}

int64_t sp_h5_get_integer(sp_h5 *file, const char *object, const char *name)
{
    int64_t value = 0;
    const hid_t attribute = open_attribute(file, object, name);
    if (!file->failed)
        sp_h5_check(file, H5Aread(attribute, H5T_NATIVE_INT64, &value));
    H5Aclose(attribute);
    return value;
}

void sp_h5_create_group(sp_h5 *file, const char *path)
{
    sp_h5_check(file, H5Gclose(H5Gcreate2(file->id, path, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT)));
}

hid_t sp_h5_create_dataset(sp_h5 *file, const char *path, hid_t type, size_t length)
{
    /* h5repack cannot cut an empty dataset into chunks, unless it has them already. */
    const hid_t space =
        H5Screate_simple(1, &(hsize_t){length}, length ? NULL : &(hsize_t){H5S_UNLIMITED});
    const hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
    if (length == 0)
        H5Pset_chunk(creation, 1, &(hsize_t){1});
    H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
    const hid_t dataset =
        H5Dcreate2(file->id, path, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    H5Pclose(creation);
    H5Sclose(space);
    return sp_h5_check(file, dataset);
}

hid_t sp_h5_open_dataset(sp_h5 *file, const char *path)
{
    return file->failed ? H5I_INVALID_HID
                        : sp_h5_check(file, H5Dopen2(file->id, path, H5P_DEFAULT));
}

size_t sp_h5_length(sp_h5 *file, hid_t dataset)
{
    const hid_t space = H5Dget_space(dataset);
    file->failed |= H5Sget_simple_extent_ndims(space) != 1;
    const hssize_t length = H5Sget_simple_extent_npoints(space);
    H5Sclose(space);
    return file->failed ? 0 : (size_t)length;
}

/* Writes `source` or reads into `target`. */
static void transfer(sp_h5 *file, hid_t dataset, hid_t type, hsize_t first, hsize_t count,
                     const void *source, void *target)
{
    if (count == 0 || file->failed)
        return;
    const hid_t memory = H5Screate_simple(1, &count, NULL);
    const hid_t space = H5Dget_space(dataset);
    file->failed = H5Sget_simple_extent_ndims(space) != 1 ||
                   H5Sselect_hyperslab(space, H5S_SELECT_SET, &first, NULL, &count, NULL) < 0 ||
                   (source ? H5Dwrite(dataset, type, memory, space, H5P_DEFAULT, source)
                           : H5Dread(dataset, type, memory, space, H5P_DEFAULT, target)) < 0;
    H5Sclose(space);
    H5Sclose(memory);
}

void sp_h5_write(sp_h5 *file, hid_t dataset, hid_t type, size_t first, size_t count,
                 const void *values)
{
    transfer(file, dataset, type, first, count, values, NULL);
}

void sp_h5_read(sp_h5 *file, hid_t dataset, hid_t type, size_t first, size_t count, void *values)
{
    transfer(file, dataset, type, first, count, NULL, values);
}
