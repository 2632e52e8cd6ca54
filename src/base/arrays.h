/* Named arrays of doubles: a simulation's saved state, or a study's curves. */
#ifndef SP_BASE_ARRAYS_H
#define SP_BASE_ARRAYS_H

#include "base/error.h"

typedef struct {
    char *name;
    size_t length;
    double *values;
} sp_array;

/* `sp_arrays arrays = {0}` is empty and safe to free. */
typedef struct {
    size_t count;
    sp_array *items;
} sp_arrays;

/* Adds `length` zeros under a copy of the name and returns them; NULL when out of memory. */
double *sp_arrays_add(sp_arrays *arrays, const char *name, size_t length);
/* NULL when there is none. */
const sp_array *sp_arrays_find(const sp_arrays *arrays, const char *name);
void sp_arrays_free(sp_arrays *arrays);

#endif
