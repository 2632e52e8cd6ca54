/* The discrete equations at one row of points, from the sums of their stencils. */
#ifndef SP_KERNEL_DISCRETE_H
#define SP_KERNEL_DISCRETE_H

#include <stddef.h>

#include "kernel/row.h"
#include "numerics/stencil.h"
#include "physics/system.h"

/* A kernel is compiled for each matter model. Unrolled, these loops then index with constants,
 * and their arrays become registers. */
#define FOR_EACH_FIELD(field, model) \
    _Pragma("GCC unroll 16") for (sp_field field = 0; (field) < sp_field_count(model); (field)++)

/* Most gauges have no field B, and then spend nothing on it. */
#define FOR_EACH_STEPPED_FIELD(field, model) \
    FOR_EACH_FIELD (field, model)            \
        if ((field) != SP_B || sp_model_evolves(model, SP_B))

/* The sums of sp_stencil, before any scale. The compiler drops those that nothing uses. */
typedef struct {
    plain_real centre, first, second, damping, skew;
} stencil_sums;

#ifndef SP_WIDE

/* Called from the outermost weight in. A sum starts afresh after a zero weight, so that the
 * compiler drops the zeros that pad a stencil. */
SP_INLINE real accumulate(real sum, const double *weights, int j, real pair)
{
    if (j == SP_MAX_REACH || weights[j + 1] == 0)
        return weights[j] * pair;
    return sum + weights[j] * pair;
}

/* The neighbours of u lie `stride` apart. */
SP_INLINE stencil_sums apply_stencils(const real *u, ptrdiff_t stride, int order)
{
    const sp_stencil *stencil = sp_stencil_of(order);
    stencil_sums sums = {0};
#pragma GCC unroll 8
    for (int j = sp_stencil_reach(order); j > 0; j--) {
        const real outer = real_load(u + j * stride);
        const real inner = real_load(u - j * stride);
        sums.first = accumulate(sums.first, stencil->first, j, outer - inner);
        sums.second = accumulate(sums.second, stencil->second, j, outer + inner);
        sums.damping = accumulate(sums.damping, stencil->damping, j, outer + inner);
        sums.skew = accumulate(sums.skew, stencil->skew, j, outer - inner);
    }
    sums.centre = real_load(u);
    sums.second += stencil->second[0] * sums.centre;
    sums.damping += stencil->damping[0] * sums.centre;
    return sums;
}

#endif

SP_INLINE jet jet_sum(const jet *a, const jet *b)
{
    return (jet){a->value + b->value, a->d1 + b->d1, a->d2 + b->d2};
}

SP_INLINE jet differentiate(const stencil_sums *sums, const row_tables *tables, sp_field field)
{
    const plain_real d1 = tables->first_scale * sums->first;
    const plain_real d2 = tables->second_scale * sums->second + tables->bend * d1;
    const jet deviation = {sums->centre, d1, d2};
    switch (field) {
    case SP_CHI:
        return jet_sum(&deviation, &tables->chi);
    case SP_ALPHA:
        return jet_sum(&deviation, &tables->alpha);
    case SP_BETA:
        return jet_sum(&deviation, &tables->beta);
    case SP_GAMMA:
        return (jet){deviation.value + 1.0, d1, d2};
    case SP_A:
        return (jet){sums->centre + tables->a, d1 + tables->a_r, d2};
    default:
        return deviation;
    }
}

/* Advection and dissipation. */
SP_INLINE real transport(const stencil_sums *sums, const row_tables *tables, real beta, real d1,
                         int advection, int order, bool off_centered)
{
    const sp_stencil *stencil = sp_stencil_of(order);
    if (advection == 0) /* only a matter wave is not advected */
        return tables->wave_damping_scale * sums->damping;
    const real speed = advection == 1 ? beta : (double)advection * beta;
    if (!off_centered)
        return speed * d1 + tables->damping_scale * sums->damping;
    const real lean =
        speed * tables->first_scale * (stencil->first_divisor / stencil->skew_divisor);
    return speed * d1 + (tables->damping_scale + real_abs(lean)) * sums->damping +
           lean * sums->skew;
}

typedef struct {
    jet u[SP_MOST_FIELDS];
    real moved[SP_MOST_FIELDS]; /* by advection and dissipation */
    real
        ripple[SP_MOST_FIELDS]; /* the shortest wave's share of a matter wave's second derivative */
} differenced_row;

SP_INLINE bool is_matter_wave(const sp_model *model, sp_field field)
{
    return field >= SP_FIRST_MATTER_FIELD &&
           sp_field_describe(model, field)->order == SP_SECOND_ORDER;
}

/* Fills in one field of `out`. */
SP_INLINE void take_sums(const sp_model *model, sp_field field, const stencil_sums *sums,
                         const row_tables *tables, real beta, differenced_row *restrict out,
                         int order, bool off_centered)
{
    const sp_field_info *info = sp_field_describe(model, field);
    const jet u = differentiate(sums, tables, field);
    out->moved[field] = transport(sums, tables, beta, u.d1, info->advection, order, off_centered);
    out->u[field].value = u.value;
    out->u[field].d1 = u.d1;
    if (info->order == SP_SECOND_ORDER)
        out->u[field].d2 = u.d2;
    if (is_matter_wave(model, field))
        out->ripple[field] = sp_stencil_of(order)->ripple * tables->second_scale * sums->damping;
}

/* The time derivatives of the discrete equations.
 *
 * Where the shift outruns light, a matter wave's second derivative enters with the sign that
 * amplifies, and the stencils, unlike the continuum, let the shortest waves grow at a rate in
 * proportion to N. There, use a second difference of the same order that does not see them. */
SP_INLINE void discrete_rates(const point *p, const differenced_row *row,
                              const local_potential *potential, real *k)
{
    system_rates_with(p, potential, k);
    FOR_EACH_FIELD (field, p->model)
        if (is_matter_wave(p->model, field))
            k[field + 1] += real_max(square(p->beta) - p->light2, (real){0}) * row->ripple[field];
    FOR_EACH_FIELD (field, p->model)
        k[field] = sp_model_evolves(p->model, field) ? k[field] + row->moved[field] : (real){0};
}

#endif
