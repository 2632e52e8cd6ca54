/* What the factorisation and the solutions of band.h share. A complex array is its real part
 * followed by its imaginary part. `parts` is a constant in each copy of their functions. */
#ifndef SP_KERNEL_KERNEL_BAND_H
#define SP_KERNEL_KERNEL_BAND_H

#include "kernel/kernel.h"
#include "physics/real.h"

typedef real loose_real __attribute__((aligned(sizeof(double)), may_alias));

enum { RE, IM };

/* A region, whose points are counted from its side's end of the grid. The middle continues the
 * inner side. */
typedef struct {
    int n, reach;
    int origin, direction; /* of that count, on the grid */
    int begin, end;        /* the points that it eliminates */
    int extent;            /* the side's points and the middle's */
    size_t block_size;
    float *lower, *upper_end;
    double *ring;
    size_t ring_stride;
} band_view;

SP_INLINE band_view view_of(const sp_band *band, sp_band_region region, int parts)
{
    const sp_band_shape *shape = &band->shape;
    const bool outer = region == SP_BAND_OUTER, middle = region == SP_BAND_MIDDLE;
    const int own = (shape->points - shape->reach + outer) / 2, extent = own + shape->reach;
    return (band_view){
        .n = shape->unknowns,
        .reach = shape->reach,
        .origin = outer ? shape->points - 1 : 0,
        .direction = outer ? -1 : 1,
        .begin = middle ? own : 0,
        .end = middle ? extent : own,
        .extent = extent,
        .block_size = (size_t)parts * shape->unknowns * shape->unknowns,
        .lower = band->sides[outer].factors,
        .upper_end = band->sides[outer].factors + sp_band_factor_length(shape, parts),
        .ring = band->sides[outer].ring,
        .ring_stride = sp_band_ring_stride(shape),
    };
}

SP_INLINE int on_grid(const band_view *view, int index)
{
    return view->origin + view->direction * index;
}

/* How many of a point's neighbours come before it, and how many after. */
SP_INLINE int left_of(const band_view *view, int index)
{
    return index < view->reach ? index : view->reach;
}

SP_INLINE int right_of(const band_view *view, int index)
{
    const int in_window = 2 * view->reach - left_of(view, index), left = view->extent - 1 - index;
    return in_window < left ? in_window : left;
}

/* Each sweep reads its factors at rising addresses. A point's blocks are in the order of the grid,
 * and each is stored by columns. The inverse of the diagonal block follows the lower ones. */
SP_INLINE float *lower_blocks(const band_view *view, int index)
{
    return view->lower + (size_t)index * (view->reach + 1) * view->block_size;
}

SP_INLINE float *inverse_block(const band_view *view, int index)
{
    return lower_blocks(view, index) + view->reach * view->block_size;
}

/* The first points have room for twice as many. */
SP_INLINE float *upper_blocks(const band_view *view, int index)
{
    const size_t slots = index + 1 + left_of(view, index + 1);
    return view->upper_end - slots * view->reach * view->block_size;
}

#endif
