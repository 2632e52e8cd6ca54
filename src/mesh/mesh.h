/* The fields on a grid, in the blocks of cut.h, laid out for the kernels. */
#ifndef SP_MESH_MESH_H
#define SP_MESH_MESH_H

#include "background/background.h"
#include "kernel/kernel.h"
#include "mesh/cut.h"
#include "mesh/wavefront.h"
#include "numerics/interpolate.h"

typedef struct {
    int begin, end;   /* the points that it owns */
    int first, count; /* those that it holds, with the overlap */
    int substeps, overlap;
    int rows;
    int *places;           /* where held point j, from -reach on, has its first field */
    double *fields;        /* row 0; ghost rows lie on both sides */
    double *tables, *hats; /* see sp_rows */
    double *inbox;         /* the neighbours' newest overlap, in two copies that alternate */
    double *storage;       /* owns the four above */
} sp_block;

/* The fields are stored as deviations from the background (or, unless well balanced, from zero).
 * Outside the mesh they are `deviations[field * points + point]`. */
typedef struct {
    sp_grid grid;
    sp_model model;
    const sp_kernel *kernel;
    int field_count, order, reach;
    bool off_centered, well_balanced;
    sp_replaced replaced;
    bool shift_enters; /* through the excision boundary */
    const sp_background *background;
    sp_background_info sources; /* the background that the gauge sources hold */
    double dissipation, dissipation_slope, dissipation_fade;

    sp_zones zones;
    int block_count, max_threads;
    sp_block *blocks;
    sp_block_tally *tallies; /* one for each block */
    size_t scratch_size;
    double *scratch; /* Runge-Kutta buffers, scratch_size for each thread */
    double *radius, *spacing;
    double *profiles; /* the last survey: [profile * points + point] */

    double beyond[SP_MAX_NODES]; /* weights of the last order + 1 points for the next one */
    double for_first[SP_MAX_REACH]
                    [SP_MOST_FIELDS]; /* those of the points after the first, for it */
    double at_scri[SP_MAX_NODES], at_origin[SP_MAX_NODES];
    double scri_offset[SP_MOST_FIELDS], scri_background[SP_MOST_FIELDS];
    double matter_at_origin[SP_MAX_NODES]; /* these also divide by r^origin_power */
    double origin_lapse_offset, parity[SP_MOST_FIELDS];
} sp_mesh;

/* The gauge sources hold `sources` stationary; it is needed only during the call, `background`
 * for the mesh's life. A NULL kernel is the widest available. */
sp_status sp_mesh_create(const sp_params *resolved, const sp_grid *grid,
                         const sp_background *background, const sp_background *sources,
                         const sp_kernel *kernel, int threads, sp_mesh **mesh, sp_error *error);
void sp_mesh_destroy(sp_mesh *mesh);

/* What the deviations at r are measured from. */
void sp_mesh_offsets(const sp_mesh *mesh, double r, double offsets[SP_MOST_FIELDS]);

static inline const double *sp_mesh_profile(const sp_mesh *mesh, sp_profile profile)
{
    return mesh->profiles + (size_t)profile * mesh->grid.points;
}

/* A field of held point j of a block whose rows start at `fields`. */
static inline double *sp_block_value(const sp_mesh *mesh, const sp_block *block, double *fields,
                                     int j, sp_field field)
{
    return fields + block->places[j + mesh->reach] + (ptrdiff_t)field * mesh->kernel->lanes;
}

/* The block that owns a point. */
const sp_block *sp_mesh_block_of(const sp_mesh *mesh, int index);

static inline size_t sp_mesh_row_size(const sp_mesh *mesh)
{
    return (size_t)mesh->field_count * mesh->kernel->lanes;
}

static inline size_t sp_mesh_value_count(const sp_mesh *mesh)
{
    return (size_t)mesh->field_count * mesh->grid.points;
}

#endif
