/* Named arrays in HDF5: those of one type lie one after another in one dataset, since a dataset for
 * each would make a small run's file several times larger. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "disk/h5.h"

static const char *const suffixes[] = {
    [SP_ARRAY_REAL] = "", [SP_ARRAY_INTEGER] = "_integers", [SP_ARRAY_FLAG] = "_flags"};

/* HDF5 converts between these and the doubles in memory. */
static hid_t stored_type(sp_array_type type)
{
    return type == SP_ARRAY_INTEGER ? H5T_NATIVE_INT64
           : type == SP_ARRAY_FLAG  ? H5T_NATIVE_UINT8
                                    : H5T_NATIVE_DOUBLE;
}

/* A value that its type cannot hold, such as NaN, is not changed to make it fit. */
static sp_array_type fitting_type(const sp_array *array)
{
    for (size_t i = 0; array->type != SP_ARRAY_REAL && i < array->length; i++) {
        const double value = array->values[i];
        if (array->type == SP_ARRAY_FLAG ? value != 0 && value != 1
                                         : value != floor(value) || fabs(value) >= 0x1p63)
            return SP_ARRAY_REAL;
    }
    return array->type;
}

/* One call to HDF5 costs more than copying a short array. */
enum { GATHERED_VALUES = 4096 };

static void write_values(sp_h5 *file, hid_t dataset, sp_array_type type, const sp_arrays *arrays)
{
    double gathered[GATHERED_VALUES];
    size_t written = 0, waiting = 0;
    for (const sp_array *array = arrays->items; array < arrays->items + arrays->count; array++) {
        if (fitting_type(array) != type || array->length == 0)
            continue;
        if (waiting + array->length > GATHERED_VALUES) {
            sp_h5_write(file, dataset, H5T_NATIVE_DOUBLE, written, waiting, gathered);
            written += waiting;
            waiting = 0;
        }
        if (array->length > GATHERED_VALUES) {
            sp_h5_write(file, dataset, H5T_NATIVE_DOUBLE, written, array->length, array->values);
            written += array->length;
        } else {
            memcpy(gathered + waiting, array->values, array->length * sizeof *gathered);
            waiting += array->length;
        }
    }
    sp_h5_write(file, dataset, H5T_NATIVE_DOUBLE, written, waiting, gathered);
}

static void write_type(sp_h5 *file, const char *path, sp_array_type type, const sp_arrays *arrays)
{
    sp_bytes index = {0};
    FILE *lines = open_memstream(&index.data, &index.size);
    if (!lines) {
        file->failed = true;
        return;
    }
    size_t length = 0;
    for (size_t i = 0; i < arrays->count; i++) {
        if (fitting_type(&arrays->items[i]) == type) {
            fprintf(lines, "%s: %zu\n", arrays->items[i].name, arrays->items[i].length);
            length += arrays->items[i].length;
        }
    }
    file->failed |= fclose(lines) != 0;
    if (!file->failed && (type == SP_ARRAY_REAL || index.size > 0)) {
        const hid_t dataset = sp_h5_create_dataset(file, path, stored_type(type), length);
        if (length > 0)
            write_values(file, dataset, type, arrays);
        sp_h5_check(file, H5Dclose(dataset));
        sp_h5_set_text(file, path, "arrays", index.data);
    }
    free(index.data);
}

void sp_h5_write_arrays(sp_h5 *file, const char *path, const sp_arrays *arrays)
{
    for (sp_array_type type = 0; type < SP_LENGTH(suffixes); type++)
        write_type(file, sp_path_of("%s%s", path, suffixes[type]).text, type, arrays);
}

static void read_type(sp_h5 *file, const char *path, sp_array_type type, sp_arrays *arrays)
{
    char *index = sp_h5_get_text(file, path, "arrays");
    const hid_t dataset = sp_h5_open_dataset(file, path);
    size_t first = 0;
    char *rest = NULL;
    for (char *line = index ? strtok_r(index, "\n", &rest) : NULL; line && !file->failed;
         line = strtok_r(NULL, "\n", &rest)) {
        char *colon = strrchr(line, ':');
        const size_t length = colon ? strtoull(colon + 1, NULL, 10) : 0;
        if (colon)
            *colon = '\0';
        double *values = colon ? sp_arrays_add(arrays, line, length) : NULL;
        file->failed |= !values;
        if (values)
            arrays->items[arrays->count - 1].type = type;
        sp_h5_read(file, dataset, H5T_NATIVE_DOUBLE, first, length, values);
        first += length;
    }
    H5Dclose(dataset);
    free(index);
}

void sp_h5_read_arrays(sp_h5 *file, const char *path, sp_arrays *arrays)
{
    for (sp_array_type type = 0; type < SP_LENGTH(suffixes); type++) {
        const sp_path name = sp_path_of("%s%s", path, suffixes[type]);
        if (type == SP_ARRAY_REAL || H5Lexists(file->id, name.text, H5P_DEFAULT) > 0)
            read_type(file, name.text, type, arrays);
    }
}
