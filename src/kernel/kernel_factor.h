/* The factorisation of band.h. */
#ifndef SP_KERNEL_KERNEL_FACTOR_H
#define SP_KERNEL_KERNEL_FACTOR_H

#include <string.h>

#include "kernel/kernel_band.h"

enum { GROUP = 2 }; /* vectors that are eliminated at once, to share the loads of their factors */
enum { PIVOT_VECTORS = (SP_BAND_WIDEST + SP_MOST_FIELDS) / SP_LANES + GROUP + 1 };

SP_INLINE int round_up(int length, int multiple)
{
    return (length + multiple - 1) / multiple * multiple;
}

/* A point's rows while they eliminate: the blocks right of the diagonal and the zeros that pad them
 * to whole groups, then the diagonal block, then what becomes its inverse. */
typedef struct {
    int diagonal, inverse, vectors; /* two columns, and the length */
    union {
        real vector[PIVOT_VECTORS];
        double entry[PIVOT_VECTORS * SP_LANES];
    } rows[SP_MOST_FIELDS][2];
    int order[SP_MOST_FIELDS]; /* the row that is the pivot of each column */
} pivot_rows;

/* Where a point's rows have the columns of another. The ring holds J - shift, so that the source
 * need only add; the solution turns the sign. Row `row` of part `part` is part * n + row strides
 * on.
 */
SP_INLINE double *ring_block(const band_view *view, int index, int neighbour, int parts)
{
    const size_t slot = index % (view->reach + 1);
    return view->ring + slot * parts * view->n * view->ring_stride +
           (size_t)(neighbour - index + left_of(view, index)) * view->n;
}

typedef struct {
    const double *shift;
    sp_band_source *source;
    const void *context;
} band_matrix;

/* What couples the middle to itself belongs to the inner side. */
SP_INLINE void begin_rows(const band_view *view, int index, const band_matrix *matrix, int parts)
{
    const int n = view->n, first = index - left_of(view, index);
    const bool borrowed = view->direction < 0 && index >= view->end;
    const int last = borrowed ? view->end - 1 : index + right_of(view, index);
    memset(ring_block(view, index, first, parts), 0,
           parts * n * view->ring_stride * sizeof(double));
    for (int neighbour = first; neighbour <= last; neighbour++)
        matrix->source(matrix->context, on_grid(view, index), on_grid(view, neighbour),
                       ring_block(view, index, neighbour, parts), view->ring_stride);
    double *diagonal = ring_block(view, index, index, parts);
    for (int part = 0; part < parts && !borrowed; part++)
        for (int row = 0; row < n; row++)
            diagonal[(part * n + row) * view->ring_stride + row] -= matrix->shift[part];
}

/* Adds what the outer side's elimination has left in the middle to the inner side's rows. */
SP_INLINE void join_sides(const band_view *middle, const band_view *outer, int parts)
{
    for (int index = middle->begin; index < middle->end; index++) {
        for (int neighbour = middle->begin; neighbour < middle->end; neighbour++) {
            double *to = ring_block(middle, index, neighbour, parts);
            const double *from =
                ring_block(outer, outer->origin - index, outer->origin - neighbour, parts);
            for (int row = 0; row < parts * middle->n; row++)
                for (int column = 0; column < middle->n; column++)
                    to[row * middle->ring_stride + column] +=
                        from[row * middle->ring_stride + column];
        }
    }
}

SP_INLINE void take_pivot_rows(const band_view *view, int index, pivot_rows *pivot, int parts)
{
    const int n = view->n, right = right_of(view, index) * n;
    const double *diagonal = ring_block(view, index, index, parts);
    pivot->diagonal = round_up(right, GROUP * SP_LANES);
    pivot->inverse = pivot->diagonal + n;
    pivot->vectors = round_up(pivot->inverse + n, SP_LANES) / SP_LANES;
    for (int row = 0; row < n; row++) {
        pivot->order[row] = row;
        for (int part = 0; part < parts; part++) {
            const double *from = diagonal + (part * n + row) * view->ring_stride;
            double *to = pivot->rows[row][part].entry;
            memcpy(to, from + n, right * sizeof *to);
            memset(to + right, 0, (pivot->vectors * SP_LANES - right) * sizeof *to);
            memcpy(to + pivot->diagonal, from, n * sizeof *to);
        }
        pivot->rows[row][RE].entry[pivot->inverse + row] = 1;
    }
}

/* Brings the largest remaining entry of a column to its place, and returns its squared modulus. */
SP_INLINE double choose_pivot(pivot_rows *pivot, int n, int column, int parts)
{
    double largest = 0;
    int best = column;
    for (int i = column; i < n; i++) {
        double size = 0;
        for (int part = 0; part < parts; part++) {
            const double entry = pivot->rows[pivot->order[i]][part].entry[pivot->diagonal + column];
            size += entry * entry;
        }
        best = size > largest ? i : best;
        largest = size > largest ? size : largest;
    }
    const int chosen = pivot->order[best];
    pivot->order[best] = pivot->order[column];
    pivot->order[column] = chosen;
    return largest;
}

/* Gauss-Jordan elimination, which multiplies the rows by the inverse of their diagonal block. */
SP_INLINE bool normalise(pivot_rows *pivot, int n, int parts)
{
    const int vectors = pivot->vectors;
    for (int column = 0; column < n; column++) {
        const double size = choose_pivot(pivot, n, column, parts);
        if (!(size > 0 && size < INFINITY))
            return false;
        const int chosen = pivot->order[column], at = pivot->diagonal + column;
        real *re = pivot->rows[chosen][RE].vector, *im = pivot->rows[chosen][IM].vector;
        const double a = pivot->rows[chosen][RE].entry[at] / size;
        const double b = parts == 2 ? -pivot->rows[chosen][IM].entry[at] / size : 0;
        for (int v = 0; v < vectors; v++) {
            const real old = re[v];
            re[v] = parts == 2 ? a * old - b * im[v] : a * old;
            if (parts == 2)
                im[v] = a * im[v] + b * old;
        }
        for (int row = 0; row < n; row++) {
            const double c = pivot->rows[row][RE].entry[at];
            const double d = parts == 2 ? pivot->rows[row][IM].entry[at] : 0;
            for (int v = 0; row != chosen && v < vectors; v++) {
                pivot->rows[row][RE].vector[v] -= parts == 2 ? c * re[v] - d * im[v] : c * re[v];
                if (parts == 2)
                    pivot->rows[row][IM].vector[v] -= c * im[v] + d * re[v];
            }
        }
    }
    return true;
}

/* Subtracts from a later row the pivot rows, times its n entries at `re` and `im`. */
SP_INLINE void eliminate(const pivot_rows *pivot, int n, double *re, double *im, int parts)
{
    for (int first = 0; first < pivot->diagonal / SP_LANES; first += GROUP) {
        real sums[GROUP][2][2] = {0}; /* by the parts of the two factors */
        for (int column = 0; column < n; column++) {
            const int row = pivot->order[column];
#pragma GCC unroll 4
            for (int i = 0; i < GROUP * parts; i++) {
                const int v = i / parts, part = i % parts;
                const real above = real_load(&pivot->rows[row][part].vector[first + v]);
                sums[v][RE][part] += re[column] * above;
                if (parts == 2)
                    sums[v][IM][part] += im[column] * above;
            }
        }
#pragma GCC unroll 2
        for (int v = 0; v < GROUP; v++) {
            ((loose_real *)(re + n))[first + v] -= sums[v][RE][RE] - sums[v][IM][IM];
            if (parts == 2)
                ((loose_real *)(im + n))[first + v] -= sums[v][RE][IM] + sums[v][IM][RE];
        }
    }
}

/* Copies one row of `count` blocks into the factors. */
SP_INLINE void store_row(const band_view *view, const double *from, int count, float *to, int parts)
{
    const int n = view->n;
    for (int block = 0; block < count; block++) {
        float *stored = to + (view->direction > 0 ? block : count - 1 - block) * view->block_size;
        for (int column = 0; column < n; column++)
            stored[column * parts * n] = (float)from[block * n + column];
    }
}

/* In the middle's rows, the outer side has only its own columns. */
SP_INLINE void store_lower(const band_view *view, int index, int parts)
{
    const int first = index - left_of(view, index);
    const int count = (index < view->end ? index : view->end) - first;
    const double *rows = ring_block(view, index, first, parts);
    for (int row = 0; row < parts * view->n; row++)
        store_row(view, rows + row * view->ring_stride, count, lower_blocks(view, index) + row,
                  parts);
}

SP_INLINE void store_pivot_rows(const band_view *view, int index, const pivot_rows *pivot,
                                int parts)
{
    for (int part = 0; part < parts; part++) {
        for (int row = 0; row < view->n; row++) {
            const double *normal = pivot->rows[pivot->order[row]][part].entry;
            const int place = part * view->n + row;
            store_row(view, normal + pivot->inverse, 1, inverse_block(view, index) + place, parts);
            store_row(view, normal, right_of(view, index), upper_blocks(view, index) + place,
                      parts);
        }
    }
}

SP_INLINE bool factor_parts(const sp_band *band, sp_band_region region, const band_matrix *matrix,
                            int parts)
{
    const band_view view = view_of(band, region, parts);
    int begun = 0;
    if (region == SP_BAND_MIDDLE) {
        const band_view outer = view_of(band, SP_BAND_OUTER, parts);
        join_sides(&view, &outer, parts);
        begun = view.extent;
    }
    pivot_rows pivot;
    for (int index = view.begin; index < view.end; index++) {
        for (; begun < view.extent && begun <= index + view.reach; begun++)
            begin_rows(&view, begun, matrix, parts);
        take_pivot_rows(&view, index, &pivot, parts);
        if (!normalise(&pivot, view.n, parts))
            return false;
        for (int later = index + 1; later < begun; later++) {
            double *re = ring_block(&view, later, index, parts);
            for (int row = 0; row < view.n; row++, re += view.ring_stride)
                eliminate(&pivot, view.n, re, re + (parts - 1) * view.n * view.ring_stride, parts);
        }
        store_lower(&view, index, parts);
        store_pivot_rows(&view, index, &pivot, parts);
    }
    for (int index = view.end; region == SP_BAND_OUTER && index < view.extent; index++)
        store_lower(&view, index, parts);
    return true;
}

static bool run_factor(const sp_band *band, sp_band_region region, const double shift[2],
                       sp_band_source *source, const void *context)
{
    const band_matrix matrix = {shift, source, context};
    return band->parts == 2 ? factor_parts(band, region, &matrix, 2)
                            : factor_parts(band, region, &matrix, 1);
}

#endif
