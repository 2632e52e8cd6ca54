#include "base/arrays.h"

#include <stdlib.h>
#include <string.h>

double *sp_arrays_add(sp_arrays *arrays, const char *name, size_t length)
{
    sp_array *items = realloc(arrays->items, (arrays->count + 1) * sizeof *items);
    if (!items)
        return NULL;
    arrays->items = items;
    const sp_array added = {strdup(name), length, calloc(length ? length : 1, sizeof(double))};
    if (!added.name || !added.values) {
        free(added.name);
        free(added.values);
        return NULL;
    }
    items[arrays->count++] = added;
    return added.values;
}

const sp_array *sp_arrays_find(const sp_arrays *arrays, const char *name)
{
    for (size_t i = 0; i < arrays->count; i++)
        if (strcmp(arrays->items[i].name, name) == 0)
            return &arrays->items[i];
    return NULL;
}

void sp_arrays_free(sp_arrays *arrays)
{
    for (size_t i = 0; i < arrays->count; i++) {
        free(arrays->items[i].name);
        free(arrays->items[i].values);
    }
    free(arrays->items);
    *arrays = (sp_arrays){0};
}
