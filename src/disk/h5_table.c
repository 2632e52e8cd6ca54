/* Tables and lists of text in HDF5: a checksummed dataset for each column. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "disk/crc32.h"
#include "disk/h5.h"
#include "params/params.h"

/* Takes over `values`, which is NULL when there was no memory for it. */
static void write_checked(sp_h5 *file, const char *path, hid_t type, size_t count, void *values)
{
    file->failed |= !values;
    if (values) {
        const hid_t dataset = sp_h5_create_dataset(file, path, type, count);
        sp_h5_write(file, dataset, type, 0, count, values);
        sp_h5_check(file, H5Dclose(dataset));
        sp_h5_set_integer(file, path, "crc32", sp_crc32(0, values, count * H5Tget_size(type)));
    }
    free(values);
}

void sp_h5_write_texts(sp_h5 *file, const char *path, const char *const *texts, size_t count)
{
    size_t width = 1;
    for (size_t i = 0; i < count; i++)
        if (strlen(texts[i]) > width)
            width = strlen(texts[i]);
    char *packed = calloc(count + 1, width);
    for (size_t i = 0; packed && i < count; i++)
        memcpy(packed + i * width, texts[i], strlen(texts[i]));
    const hid_t type = sp_h5_text_type(width);
    write_checked(file, path, type, count, packed);
    H5Tclose(type);
}

static void write_text_column(sp_h5 *file, const char *path, const sp_cell *cells, size_t count)
{
    const char **texts = (const char **)calloc(count + 1, sizeof *texts);
    char(*numbers)[SP_NUMBER_TEXT_SIZE] = calloc(count + 1, sizeof *numbers);
    if (texts && numbers) {
        bool mixed = false;
        for (size_t i = 0; i < count; i++) {
            texts[i] = cells[i].text ? cells[i].text : numbers[i];
            if (!cells[i].text && !isnan(cells[i].number)) {
                sp_number_to_text(cells[i].number, numbers[i]);
                mixed = true;
            }
        }
        sp_h5_write_texts(file, path, texts, count);
        if (mixed)
            sp_h5_set_integer(file, path, "mixed", 1);
    } else {
        file->failed = true;
    }
    free((void *)texts);
    free(numbers);
}

static bool is_count(const char *name)
{
    static const char *const counts[] = {"run", "point", "steps", "first", "count", "crc32", NULL};
    sp_key key = SP_KEY_COUNT;
    return sp_text_find(name, counts) >= 0 || (sp_key_find(name, &key, &(sp_error){0}) == SP_OK &&
                                               sp_key_describe(key)->type == SP_TYPE_INTEGER);
}

static void write_column(sp_h5 *file, const char *path, const sp_column *column, size_t count)
{
    static const char *const remarks[] = {"reason", "note", "kernel", NULL};
    bool text = sp_text_find(column->name, remarks) >= 0;
    bool whole = is_count(column->name);
    for (size_t i = 0; i < count; i++) {
        text |= column->cells[i].text != NULL;
        whole &= fabs(column->cells[i].number) < 0x1p62;
    }
    if (text) {
        write_text_column(file, path, column->cells, count);
    } else if (whole) {
        int64_t *values = calloc(count + 1, sizeof *values);
        for (size_t i = 0; values && i < count; i++)
            values[i] = (int64_t)column->cells[i].number;
        write_checked(file, path, H5T_NATIVE_INT64, count, values);
    } else {
        double *values = calloc(count + 1, sizeof *values);
        for (size_t i = 0; values && i < count; i++)
            values[i] = column->cells[i].number;
        write_checked(file, path, H5T_NATIVE_DOUBLE, count, values);
    }
}

static void write_listed(sp_h5 *file, const char *path, const sp_column *column, size_t count,
                         FILE *list)
{
    fprintf(list, "%s%s", ftell(list) > 0 ? "," : "", column->name);
    write_column(file, sp_path_of("%s/%s", path, column->name).text, column, count);
}

static void write_columns(sp_h5 *file, const char *path, const sp_table *usual,
                          const sp_table *table, FILE *list)
{
    const size_t rows = table->row_count;
    sp_cell *repeated = calloc(usual->column_count ? rows + 1 : 1, sizeof *repeated);
    file->failed |= !repeated;
    for (size_t i = 0; repeated && i < usual->column_count; i++) {
        const sp_column *own = sp_table_find(table, usual->columns[i].name);
        for (size_t row = 0; !own && row < rows; row++)
            repeated[row] = usual->columns[i].cells[0];
        write_listed(file, path, own ? own : &(sp_column){usual->columns[i].name, repeated}, rows,
                     list);
    }
    free(repeated);
    for (size_t i = 0; i < table->column_count; i++)
        if (!sp_table_find(usual, table->columns[i].name))
            write_listed(file, path, &table->columns[i], rows, list);
}

void sp_h5_write_table_over(sp_h5 *file, const char *path, const sp_table *usual,
                            const sp_table *table)
{
    sp_bytes names = {0};
    FILE *list = usual->out_of_memory || table->out_of_memory
                     ? NULL
                     : open_memstream(&names.data, &names.size);
    if (!list) {
        file->failed = true;
        return;
    }
    sp_h5_create_group(file, path);
    write_columns(file, path, usual, table, list);
    file->failed |= fclose(list) != 0;
    if (!file->failed)
        sp_h5_set_text(file, path, "columns", names.data);
    free(names.data);
}

void sp_h5_write_table(sp_h5 *file, const char *path, const sp_table *table)
{
    sp_h5_write_table_over(file, path, &(sp_table){0}, table);
}

typedef struct {
    H5T_class_t class;
    size_t count, width;
    char *bytes;
    bool mixed;
} stored_column;

static stored_column read_checked(sp_h5 *file, const char *path)
{
    const hid_t dataset = sp_h5_open_dataset(file, path);
    const hid_t type = H5Dget_type(dataset);
    stored_column stored = {H5Tget_class(type), sp_h5_length(file, dataset), H5Tget_size(type),
                            NULL, H5Aexists(dataset, "mixed") > 0};
    file->failed |= stored.class == H5T_STRING ? H5Tis_variable_str(type) != 0 : stored.width != 8;
    stored.bytes = file->failed ? NULL : calloc(stored.count + 1, stored.width);
    file->failed |= !stored.bytes;
    sp_h5_read(file, dataset, type, 0, stored.count, stored.bytes);
    H5Tclose(type);
    H5Dclose(dataset);
    const int64_t expected = sp_h5_get_integer(file, path, "crc32");
    if (!file->failed)
        file->failed = sp_crc32(0, stored.bytes, stored.count * stored.width) != expected;
    return stored;
}

static bool decode_cell(const stored_column *stored, size_t row, sp_cell *cell)
{
    const char *bytes = stored->bytes + row * stored->width;
    if (stored->class == H5T_INTEGER) {
        int64_t value = 0;
        memcpy(&value, bytes, sizeof value);
        cell->number = (double)value;
    } else if (stored->class != H5T_STRING) {
        memcpy(&cell->number, bytes, sizeof cell->number);
    } else if (*bytes) {
        cell->text = strndup(bytes, stored->width);
        if (!cell->text)
            return false;
        double number = NAN;
        if (stored->mixed && sp_text_to_number(cell->text, &number, &(sp_error){0}) == SP_OK) {
            free(cell->text);
            *cell = (sp_cell){number, NULL};
        }
    }
    return true;
}

static void read_column(sp_h5 *file, const char *path, const char *name, sp_table *table)
{
    const stored_column stored = read_checked(file, path);
    const bool is_first = table->column_count == 0;
    for (size_t row = 0; is_first && !file->failed && row < stored.count; row++)
        sp_table_add_row(table);
    file->failed |= sp_table_find(table, name) != NULL;
    sp_table_add_column(table, name);
    file->failed |= table->out_of_memory || stored.count != table->row_count;
    const sp_column *column = sp_table_find(table, name);
    for (size_t row = 0; stored.bytes && !file->failed && row < stored.count; row++)
        file->failed = !decode_cell(&stored, row, &column->cells[row]);
    free(stored.bytes);
}

void sp_h5_read_texts(sp_h5 *file, const char *path, sp_table *table)
{
    read_column(file, path, "text", table);
}

/* `table` NULL keeps nothing. */
static void read_columns(sp_h5 *file, const char *path, const char *skipped, sp_table *table)
{
    char *names = sp_h5_get_text(file, path, "columns");
    char *rest = NULL;
    for (const char *name = names ? strtok_r(names, ",", &rest) : NULL; name && !file->failed;
         name = strtok_r(NULL, ",", &rest)) {
        const sp_path column = sp_path_of("%s/%s", path, name);
        if (!table)
            free(read_checked(file, column.text).bytes);
        else if (!skipped || strcmp(name, skipped) != 0)
            read_column(file, column.text, name, table);
    }
    free(names);
}

void sp_h5_read_table(sp_h5 *file, const char *path, const char *skipped, sp_table *table)
{
    read_columns(file, path, skipped, table);
}

void sp_h5_verify_table(sp_h5 *file, const char *path)
{
    read_columns(file, path, NULL, NULL);
}
