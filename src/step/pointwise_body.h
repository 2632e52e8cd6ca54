/* What pointwise.c and wide_body.h share, each with its own type `real`. */
#ifndef SP_STEP_POINTWISE_BODY_H
#define SP_STEP_POINTWISE_BODY_H

#include "kernel/discrete.h"
#include "step/pointwise.h"

typedef struct {
    row_tables row;
    harmonic_site hat;
} point_tables;

typedef struct {
    double of[SP_MOST_FIELDS][SP_SUM_KINDS];
} point_sums;

/* In double precision, like the fields themselves. */
static void gather_sums(const sp_mesh *mesh, int index, point_sums *sums)
{
    const sp_block *block = sp_mesh_block_of(mesh, index);
    const sp_stencil *stencil = sp_stencil_of(mesh->order);
    const int j = index - block->first;
    const ptrdiff_t lanes = mesh->kernel->lanes;
    const double *centres = sp_block_value(mesh, block, block->fields, j, 0);
    *sums = (point_sums){0};
    for (int k = mesh->reach; k > 0; k--) {
        const double *outers = sp_block_value(mesh, block, block->fields, j + k, 0);
        const double *inners = sp_block_value(mesh, block, block->fields, j - k, 0);
        for (sp_field field = 0; field < mesh->field_count; field++) {
            double *of = sums->of[field];
            const double centre = of[SP_SUM_CENTRE] = centres[field * lanes];
            const double outer = outers[field * lanes] - centre;
            const double inner = inners[field * lanes] - centre;
            of[SP_SUM_FIRST] += stencil->first[k] * (outer - inner);
            of[SP_SUM_SECOND] += stencil->second[k] * (outer + inner);
            of[SP_SUM_DAMPING] += stencil->damping[k] * (outer + inner);
            of[SP_SUM_SKEW] += stencil->skew[k] * (outer - inner);
        }
    }
}

SP_INLINE real shift_of(const point_tables *tables, const point_sums *sums)
{
    return sums->of[SP_BETA][SP_SUM_CENTRE] + tables->row.beta.value;
}

SP_INLINE void take_field(const sp_mesh *mesh, const point_tables *tables, const point_sums *sums,
                          sp_field field, real beta, differenced_row *row)
{
    const double *of = sums->of[field];
    const stencil_sums own = {of[SP_SUM_CENTRE], of[SP_SUM_FIRST], of[SP_SUM_SECOND],
                              of[SP_SUM_DAMPING], of[SP_SUM_SKEW]};
    take_sums(&mesh->model, field, &own, &tables->row, beta, row, mesh->order, mesh->off_centered);
}

static void take_fields(const sp_mesh *mesh, const point_tables *tables, const point_sums *sums,
                        differenced_row *row)
{
    const real beta = shift_of(tables, sums);
    FOR_EACH_STEPPED_FIELD (field, &mesh->model)
        take_field(mesh, tables, sums, field, beta, row);
}

static void evaluate(const sp_mesh *mesh, const point_tables *tables, const differenced_row *row,
                     real *rates)
{
    const point p = point_from(&mesh->model, &tables->row.at, &tables->hat, row->u);
    const local_potential potential = potential_at(&p, false);
    discrete_rates(&p, row, &potential, rates);
}

#endif
