/* The rates as an implicit step needs them: free of round-off at scri, and in a vector that holds
 * the unknowns point by point.
 *
 * They serve every mesh with the grid and the gauge sources of the one that they were made for. */
#ifndef SP_STEP_RATES_H
#define SP_STEP_RATES_H

#include "step/wide.h"

typedef struct {
    sp_unknowns unknowns;
    sp_wide_zone zones[SP_WIDE_ZONES];
    void *zone_tables[SP_WIDE_ZONES];
} sp_rates;

/* False when out of memory; destroy them even then. */
bool sp_rates_create(const sp_mesh *mesh, sp_rates *rates);
void sp_rates_destroy(sp_rates *rates);

/* All the threads of an OpenMP team call the rest together. */

/* Between the mesh and such vectors. The mesh gets the sum of two. */
void sp_rates_store(const sp_rates *rates, const sp_mesh *mesh, double *values);
void sp_rates_load(const sp_rates *rates, sp_mesh *mesh, const double *start, const double *change);

/* Loads the mesh likewise, and finds its rates. */
void sp_rates_find(const sp_rates *rates, sp_mesh *mesh, const double *start, const double *change,
                   double *found);

#endif
