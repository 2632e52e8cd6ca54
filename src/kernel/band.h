/* The linear systems of an implicit step: (shift - J) x = b, where J couples each point's unknowns
 * to those of a few neighbours.
 *
 * It is factorised by blocks, one for each point, with pivoting only inside a block. That keeps
 * the band as narrow as the stencils. Elimination starts from both ends of the grid, so that two
 * threads can share it, and ends at the few points in the middle that both sides reach.
 *
 * A solution takes as long as reading the factors, so they are kept in single precision. Nothing
 * relies on their accuracy, since Newton's method measures its own convergence. */
#ifndef SP_KERNEL_BAND_H
#define SP_KERNEL_BAND_H

#include <stdbool.h>
#include <stddef.h>

#include "numerics/stencil.h"
#include "physics/fields.h"

enum {
    SP_BAND_WIDEST = (2 * SP_MAX_REACH + 1) * SP_MOST_FIELDS,
    SP_BAND_SLACK = SP_MOST_FIELDS /* vectors read this far past the end of an array */
};

/* The two sides may be worked on at once. The middle is factorised after them, and solved between
 * their forward and their backward sweeps. */
typedef enum { SP_BAND_INNER, SP_BAND_OUTER, SP_BAND_MIDDLE } sp_band_region;
enum { SP_BAND_SIDES = 2 };
typedef enum { SP_BAND_FORWARD, SP_BAND_BACKWARD } sp_band_sweep;

typedef struct {
    int points, unknowns, reach;
} sp_band_shape;

/* With fewer, the one-sided stencils of one side would reach the other. */
static inline int sp_band_least_points(int reach)
{
    return 3 * reach + 2;
}

/* A point's rows hold the columns of 2 reach + 1 points. At the ends of the grid, whose stencils
 * are one-sided, that window stays inside. */
static inline int sp_band_window(const sp_band_shape *shape)
{
    return 2 * shape->reach + 1;
}

static inline int sp_band_first(const sp_band_shape *shape, int index)
{
    const int latest = shape->points - sp_band_window(shape), centred = index - shape->reach;
    return centred < 0 ? 0 : centred > latest ? latest : centred;
}

/* Adds the block of J that couples a point to one in its window to rows[row * stride + column]. */
typedef void sp_band_source(const void *context, int index, int neighbour, double *rows,
                            size_t stride);

typedef struct {
    sp_band_shape shape;
    int parts; /* 1 for a real shift, 2 for a complex one */
    struct {
        float *factors;
        double *ring; /* the rows that a factorisation has begun and not finished */
    } sides[SP_BAND_SIDES];
} sp_band;

/* Of each side's arrays. */
static inline size_t sp_band_factor_length(const sp_band_shape *shape, int parts)
{
    const size_t slots = shape->points / 2 + 2 * sp_band_window(shape);
    return slots * parts * sp_band_window(shape) * shape->unknowns * shape->unknowns;
}

static inline size_t sp_band_ring_stride(const sp_band_shape *shape)
{
    return (size_t)sp_band_window(shape) * shape->unknowns + SP_BAND_SLACK;
}

static inline size_t sp_band_ring_length(const sp_band_shape *shape, int parts)
{
    return (size_t)parts * (shape->reach + 1) * shape->unknowns * sp_band_ring_stride(shape);
}

#endif
