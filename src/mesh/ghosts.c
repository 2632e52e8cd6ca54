#include "mesh/ghosts.h"

#include <string.h>

#include "physics/real.h"

/* Each lane continues in the next one. The outermost lanes get values of another field, which
 * the boundary conditions or the overlap then make harmless. */
static void join_lanes(const sp_mesh *mesh, const sp_block *block, double *fields)
{
    const size_t row_size = sp_mesh_row_size(mesh), size = mesh->reach * row_size;
    double *end = fields + block->rows * row_size;
    memcpy(fields - size + 1, end - size, (size - 1) * sizeof(double));
    memcpy(end, fields + 1, (size - 1) * sizeof(double));
    *(fields - size) = end[size - 1] = 0;
}

/* The weights sum to one and are large, so they multiply the differences from the last point, whose
 * round-off is small. */
SP_INLINE void combine_points(const sp_mesh *mesh, const double *const *points,
                              const double *weights, double *restrict values, int order)
{
    const ptrdiff_t lanes = mesh->kernel->lanes;
    for (sp_field field = 0; field < mesh->field_count; field++) {
        const double last = points[order][field * lanes];
        double sum = 0;
#pragma GCC unroll 8
        for (int k = 0; k < order; k++)
            sum += weights[k] * (points[k][field * lanes] - last);
        values[field] = last + sum;
    }
}

/* The polynomial through the points at start + k * direction, for every field. Every stage needs
 * several, so each order has its own loop. */
static void combine(const sp_mesh *mesh, const sp_block *block, double *fields, int start,
                    int direction, const double *weights, double values[SP_MOST_FIELDS])
{
    const double *points[SP_MAX_ORDER + 1] = {0};
    for (int k = 0; k <= mesh->order; k++)
        points[k] = sp_block_value(mesh, block, fields, start + k * direction, 0);
#pragma GCC unroll 4
    for (int order = 2; order <= SP_MAX_ORDER; order += 2)
        if (order == mesh->order)
            combine_points(mesh, points, weights, values, order);
}

static void put_point(const sp_mesh *mesh, const sp_block *block, double *fields, int j,
                      const double values[SP_MOST_FIELDS])
{
    const ptrdiff_t lanes = mesh->kernel->lanes;
    double *point = sp_block_value(mesh, block, fields, j, 0);
    for (sp_field field = 0; field < mesh->field_count; field++)
        point[field * lanes] = values[field];
}

static void get_point(const sp_mesh *mesh, const sp_block *block, double *fields, int j,
                      double values[SP_MOST_FIELDS])
{
    const ptrdiff_t lanes = mesh->kernel->lanes;
    const double *point = sp_block_value(mesh, block, fields, j, 0);
    for (sp_field field = 0; field < mesh->field_count; field++)
        values[field] = point[field * lanes];
}

/* A point on scri moves by the limit of the equations, which is taken from its neighbours, and
 * obeys the conditions under which that limit exists (thesis, er:regconds and er:simpliregs). */
static void impose_regularity(const sp_mesh *mesh, double deviations[SP_MOST_FIELDS])
{
    static const sp_field pinned[] = {SP_THETA, SP_DELTA_K, SP_ALPHA, SP_BETA};
    for (size_t i = 0; i < SP_LENGTH(pinned); i++)
        deviations[pinned[i]] = mesh->scri_background[pinned[i]] - mesh->scri_offset[pinned[i]];
    deviations[SP_CHI] =
        deviations[SP_GAMMA] + (mesh->scri_offset[SP_GAMMA] - mesh->scri_offset[SP_CHI]);
}

/* Nothing enters at scri or at an excision boundary, so extrapolate (thesis, en:outflow). */
static void extrapolate(const sp_mesh *mesh, const sp_block *block, double *fields, int ghost,
                        int direction)
{
    double values[SP_MOST_FIELDS];
    combine(mesh, block, fields, ghost - (mesh->order + 1) * direction, direction, mesh->beyond,
            values);
    if (mesh->grid.on_scri && ghost == block->count)
        impose_regularity(mesh, values);
    /* A shift fast enough to hold a hole outruns light, so its wave does enter. It is pure gauge;
     * reflect it. */
    if (mesh->shift_enters && ghost < 0)
        values[SP_BETA] = *sp_block_value(mesh, block, fields, -1 - ghost, SP_BETA);
    put_point(mesh, block, fields, ghost, values);
}

static void mirror(const sp_mesh *mesh, const sp_block *block, double *fields, int j)
{
    double values[SP_MOST_FIELDS];
    get_point(mesh, block, fields, j, values);
    for (sp_field field = 0; field < mesh->field_count; field++)
        values[field] *= mesh->parity[field];
    put_point(mesh, block, fields, -1 - j, values);
}

void sp_ghosts_fill(const sp_mesh *mesh, const sp_block *block, double *fields)
{
    join_lanes(mesh, block, fields);
    for (int j = 0; block->begin == 0 && j < mesh->reach; j++) {
        if (mesh->grid.inner_radius > 0)
            extrapolate(mesh, block, fields, -1 - j, -1);
        else
            mirror(mesh, block, fields, j);
    }
    for (int j = 0; block->end == mesh->grid.points && j < mesh->reach; j++)
        extrapolate(mesh, block, fields, block->count + j, 1);
}

static void interpolate_first(const sp_mesh *mesh, const sp_block *block, double *fields)
{
    const ptrdiff_t lanes = mesh->kernel->lanes;
    double values[SP_MOST_FIELDS] = {0};
    for (int j = mesh->reach; j > 0; j--) {
        const double *point = sp_block_value(mesh, block, fields, j, 0);
        for (sp_field field = 0; field < mesh->field_count; field++)
            values[field] += mesh->for_first[j - 1][field] * point[field * lanes];
    }
    put_point(mesh, block, fields, 0, values);
}

void sp_ghosts_replace_stiff(const sp_mesh *mesh, const sp_block *block, double *fields)
{
    if (mesh->replaced.first && block->begin == 0)
        interpolate_first(mesh, block, fields);
    for (int j = mesh->replaced.last; j > 0 && block->end == mesh->grid.points; j--)
        extrapolate(mesh, block, fields, block->count - j, 1);
}

enum { FROM_INSIDE, FROM_OUTSIDE };

static double *inbox(const sp_mesh *mesh, const sp_block *block, int copy, int side, int j)
{
    return block->inbox + (size_t)((2 * copy + side) * block->overlap + j) * mesh->field_count;
}

void sp_ghosts_send(const sp_mesh *mesh, int block_index, int copy)
{
    const sp_block *block = &mesh->blocks[block_index];
    const int inner = block->begin - block->first, outer = block->end - block->first;
    for (int j = 0; block_index > 0 && j < block[-1].overlap; j++)
        get_point(mesh, block, block->fields, inner + j,
                  inbox(mesh, block - 1, copy, FROM_OUTSIDE, j));
    for (int j = 0; block_index + 1 < mesh->block_count && j < block[1].overlap; j++)
        get_point(mesh, block, block->fields, outer - block[1].overlap + j,
                  inbox(mesh, block + 1, copy, FROM_INSIDE, j));
}

void sp_ghosts_receive(const sp_mesh *mesh, int block_index, int copy)
{
    const sp_block *block = &mesh->blocks[block_index];
    for (int j = 0; block_index > 0 && j < block->overlap; j++)
        put_point(mesh, block, block->fields, j, inbox(mesh, block, copy, FROM_INSIDE, j));
    for (int j = 0; block_index + 1 < mesh->block_count && j < block->overlap; j++)
        put_point(mesh, block, block->fields, block->end - block->first + j,
                  inbox(mesh, block, copy, FROM_OUTSIDE, j));
    sp_ghosts_fill(mesh, block, block->fields);
}

void sp_ghosts_at_scri(const sp_mesh *mesh, double values[SP_MOST_FIELDS])
{
    const sp_block *block = &mesh->blocks[mesh->block_count - 1];
    combine(mesh, block, block->fields, block->count - mesh->order - 1, 1, mesh->at_scri, values);
    if (mesh->grid.on_scri)
        impose_regularity(mesh, values);
    for (sp_field field = 0; field < mesh->field_count; field++)
        values[field] += mesh->scri_offset[field];
}

double sp_ghosts_at_origin(const sp_mesh *mesh, sp_field field)
{
    const sp_block *block = &mesh->blocks[0];
    const double *weights =
        field < SP_FIRST_MATTER_FIELD ? mesh->at_origin : mesh->matter_at_origin;
    double sum = 0;
    for (int j = 0; j < mesh->reach; j++)
        sum += weights[j] * *sp_block_value(mesh, block, block->fields, j, field);
    return sum;
}
