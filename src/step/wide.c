#include "step/wide.h"

#include <math.h>

/* The distances from scri at which 64 and 113 bits take over. Round-off in double precision then
 * falsifies the mass that the field feels by less than 1e-7 / k. */
static const double depth_64 = 1e-3, depth_113 = 1e-4;

static int first_point_within(const sp_grid *grid, double depth)
{
    return (int)fmin(grid->points, fmax(0, ceil(sp_grid_position(grid, 1 - depth))));
}

void sp_wide_zones(const sp_grid *grid, const sp_background_info *hole,
                   sp_wide_zone zones[SP_WIDE_ZONES])
{
    /* A heavy hole reaches out toward scri, and with it the limit of the background's series. */
    const double k = sp_crossing_rate(hole->k_cmc),
                 reach = fmax(1, fmax(k * hole->mass, cbrt(hole->c_cmc * k * k)));
    const int middle = first_point_within(grid, depth_113 / reach);
    zones[0] = (sp_wide_zone){&sp_wide_64, first_point_within(grid, depth_64 / reach), middle, 15};
    zones[1] = (sp_wide_zone){&sp_wide_113, middle, grid->points, 120};
}
