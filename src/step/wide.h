/* Rates in more than double precision, for the last points before scri.
 *
 * At a distance d from scri the rates are differences of terms up to 1 / d^3 times larger, and the
 * tail at time t comes from d = 2 / (k t). In double precision it drowns in round-off before
 * t = 10,000. Only the equations and the background need more digits; the fields do not. */
#ifndef SP_STEP_WIDE_H
#define SP_STEP_WIDE_H

#include "step/pointwise.h"

/* The equations, compiled for one type. */
typedef struct {
    /* For the points from `begin` to before `end`. NULL when out of memory; else the caller frees.
     */
    void *(*create_tables)(const sp_mesh *mesh, int begin, int end);
    /* Of every field at one point. */
    void (*find_rates)(const void *tables, int begin, const sp_mesh *mesh, int index,
                       double *rates);
} sp_wide_type;

/* With at least so many bits. On x86 the first is in hardware, and ten times as fast. */
extern const sp_wide_type sp_wide_64, sp_wide_113;

enum { SP_WIDE_ZONES = 2 };

typedef struct {
    const sp_wide_type *type;
    int begin, end;
    double cost; /* of a point's rates, in explicit steps */
} sp_wide_zone;

/* From the inside out. Either may be empty. */
void sp_wide_zones(const sp_grid *grid, const sp_background_info *hole,
                   sp_wide_zone zones[SP_WIDE_ZONES]);

#endif
