/* The discrete equations one point at a time, for implicit steps. */
#ifndef SP_STEP_POINTWISE_H
#define SP_STEP_POINTWISE_H

#include "mesh/mesh.h"

/* A point's rates depend on its neighbours only through these sums of sp_stencil, for each field.
 */
enum { SP_SUM_CENTRE, SP_SUM_FIRST, SP_SUM_SECOND, SP_SUM_DAMPING, SP_SUM_SKEW, SP_SUM_KINDS };

/* The fields that evolve. */
typedef struct {
    int count;
    sp_field fields[SP_MOST_FIELDS];
} sp_unknowns;

sp_unknowns sp_unknowns_of(const sp_model *model);

/* Whether the rates depend on that sum of that field. */
static inline bool sp_sum_is_used(const sp_mesh *mesh, sp_field field, int kind)
{
    if (kind == SP_SUM_SECOND)
        return sp_field_describe(&mesh->model, field)->order == SP_SECOND_ORDER;
    return kind != SP_SUM_SKEW || mesh->off_centered;
}

/* Sets slopes[(kind * count + row) * count + column] to the derivative of one unknown's rate by a
 * sum of another, for the fields that the mesh holds. */
void sp_point_slopes(const sp_mesh *mesh, const sp_unknowns *unknowns, int index, double *slopes);

#endif
