/* A whole sp_wide_type. The including file defines SP_WIDE and SP_WIDE_TYPE. */
#include <stdlib.h>

#include "step/pointwise_body.h"
#include "step/wide.h"
#include "step/wide_background.h"

static void *create_tables(const sp_mesh *mesh, int begin, int end)
{
    point_tables *tables = malloc((end - begin + 1) * sizeof *tables);
    if (!tables)
        return NULL;
    const wide_slice own = wide_slice_of(sp_background_describe(mesh->background));
    const wide_slice sources = wide_slice_of(&mesh->sources);
    for (int i = begin; i < end; i++) {
        const sp_mapped map = sp_grid_at(&mesh->grid, i);
        const background_fields background = wide_background_at(&own, map.r);
        const background_fields hat = wide_background_at(&sources, map.r);
        const row_geometry geometry = {map.r, mesh->spacing[i], -map.r_xx / (map.r_x * map.r_x),
                                       mesh->dissipation + mesh->dissipation_slope * map.r,
                                       mesh->dissipation_fade};
        tables[i - begin] = (point_tables){row_tables_from(&geometry, mesh->order,
                                                           mesh->well_balanced ? &background : NULL,
                                                           site_at(&mesh->model, map.r, &hat)),
                                           harmonic_site_at(&mesh->model, map.r, &hat)};
    }
    return tables;
}

static void find_rates(const void *all_tables, int begin, const sp_mesh *mesh, int index,
                       double *rates)
{
    const point_tables *tables = (const point_tables *)all_tables + (index - begin);
    point_sums sums;
    differenced_row row = {0};
    real found[SP_MOST_FIELDS];
    gather_sums(mesh, index, &sums);
    take_fields(mesh, tables, &sums, &row);
    evaluate(mesh, tables, &row, found);
    for (sp_field field = 0; field < mesh->field_count; field++)
        rates[field] = (double)found[field];
}

const sp_wide_type SP_WIDE_TYPE = {create_tables, find_rates};
