#include "control/edge.h"

#include <math.h>

#include "mesh/transfer.h"

/* A trapped sphere may still be moving outward through the grid. */
static bool light_leaves_at(const sp_mesh *mesh, int point)
{
    double u[SP_MOST_FIELDS];
    sp_mesh_whole_values(mesh, point, u);
    return u[SP_BETA] > u[SP_ALPHA] * sqrt(u[SP_CHI] / u[SP_GAMMA]);
}

/* How far a quantity has fallen toward a share of its value on the horizon; a share of 0 is never
 * reached. */
static double fall(double value, double on_horizon, double share)
{
    return share > 0 ? log(fmax(0, value / on_horizon)) / log(share) : 0;
}

/* 0 on the horizon, and 1 where the edge belongs. */
static double depth_at(const sp_controller *self, int point)
{
    const sp_preset *preset = &self->preset;
    const sp_mesh *mesh = self->engine->mesh;
    const int horizon = self->engine->slice.horizon_point;
    const double *areal_radius = sp_mesh_profile(mesh, SP_PROFILE_RADIUS);
    const double by_lapse = fall(sp_mesh_whole_value(mesh, point, SP_ALPHA),
                                 sp_mesh_whole_value(mesh, horizon, SP_ALPHA), preset->edge_lapse);
    const double by_area =
        fall(areal_radius[point], areal_radius[horizon], preset->edge_areal_radius);
    return fmax(fmax(by_lapse, by_area),
                fall(mesh->radius[point], mesh->radius[horizon], preset->edge_radius));
}

double sp_control_wanted_edge(const sp_controller *self)
{
    const sp_preset *preset = &self->preset;
    const sp_mesh *mesh = self->engine->mesh;
    const double edge = mesh->grid.inner_radius, depth = depth_at(self, 0);
    const double deepest = preset->edge_radius * self->engine->slice.horizon_radius;
    const int horizon = self->engine->slice.horizon_point, new_cells = preset->most_new_cells;
    const bool too_shallow =
        horizon < preset->fewest_trapped_cells || depth * preset->edge_slack < 1;
    if (too_shallow && edge > preset->edge_radius * deepest)
        return fmax(edge / 2, edge - new_cells * mesh->spacing[0]);
    int point = horizon - preset->fewest_trapped_cells - new_cells;
    if (depth < preset->edge_slack || point < new_cells || mesh->radius[point] < deepest)
        return edge;
    while (point > 0 && depth_at(self, point) < 1)
        point--;
    return point >= new_cells && light_leaves_at(mesh, point) ? mesh->radius[point] : edge;
}
