/* The solutions of band.h. */
#ifndef SP_KERNEL_KERNEL_SOLVE_H
#define SP_KERNEL_KERNEL_SOLVE_H

#include "kernel/kernel_band.h"

enum { PREFETCH_DISTANCE = 1024 }; /* floats; a solution is bound by the speed of memory */
enum { MOST_VECTORS = SP_MOST_FIELDS / SP_LANES };

SP_INLINE real widened(const float *values)
{
#if SP_LANES == 8 && defined(__AVX512F__)
    return _mm512_cvtps_pd(_mm256_loadu_ps(values));
#elif SP_LANES == 4 && defined(__AVX__)
    return _mm256_cvtps_pd(_mm_loadu_ps(values));
#else
    typedef float narrow
        __attribute__((vector_size(SP_LANES * sizeof(float)), aligned(sizeof(float)), may_alias));
    return __builtin_convertvector(*(const narrow *)values, real);
#endif
}

/* These are constants in each copy of the functions below, whose sums then stay in registers. */
typedef struct {
    int parts;
    int vectors; /* that hold a point's unknowns */
} solve_size;

/* product = matrix x, for `count` columns of n rows. Lanes beyond the n rows compute rubbish. */
SP_INLINE void multiply(const float *matrix, int count, int n, const double *x_re,
                        const double *x_im, double product[2][SP_MOST_FIELDS], solve_size size)
{
    enum { LINE = SP_CACHE_LINE / sizeof(float) };
    real sums[MOST_VECTORS][2][2] = {0}; /* by the parts of the matrix and of x */
    for (int column = 0; column < count; column++, matrix += size.parts * n) {
        for (int line = 0; line < size.parts; line++)
            __builtin_prefetch(matrix + PREFETCH_DISTANCE + LINE * line);
#pragma GCC unroll 16
        for (int i = 0; i < size.vectors * size.parts; i++) {
            const int v = i / size.parts, part = i % size.parts;
            const real entries = widened(matrix + part * n + v * SP_LANES);
            sums[v][part][RE] += entries * x_re[column];
            if (size.parts == 2)
                sums[v][part][IM] += entries * x_im[column];
        }
    }
#pragma GCC unroll 8
    for (int v = 0; v < size.vectors; v++) {
        ((loose_real *)product[RE])[v] = sums[v][RE][RE] - sums[v][IM][IM];
        ((loose_real *)product[IM])[v] = sums[v][RE][IM] + sums[v][IM][RE];
    }
}

/* Adds to a point's unknowns `sign` times some blocks, times the unknowns of as many points from
 * `first` on. */
SP_INLINE void add_product(const band_view *view, double *const x[2], int index, double sign,
                           const float *blocks, int first, int count, solve_size size)
{
    const int n = view->n;
    const size_t own = (size_t)on_grid(view, index) * n;
    const size_t from = (size_t)on_grid(view, view->direction > 0 ? first : first + count - 1) * n;
    double product[2][SP_MOST_FIELDS];
    multiply(blocks, count * n, n, x[RE] + from, x[IM] + from, product, size);
    for (int part = 0; part < size.parts; part++)
        for (int row = 0; row < n; row++)
            x[part][own + row] += sign * product[part][row];
}

/* The outer side goes on to give the middle its share. */
SP_INLINE void sweep_forward(const band_view *view, double *const x[2], solve_size size)
{
    const int n = view->n;
    for (int index = view->begin; index < view->end; index++) {
        const int left = left_of(view, index);
        add_product(view, x, index, 1, lower_blocks(view, index), index - left, left, size);
        const size_t own = (size_t)on_grid(view, index) * n;
        double product[2][SP_MOST_FIELDS];
        multiply(inverse_block(view, index), n, n, x[RE] + own, x[IM] + own, product, size);
        for (int part = 0; part < size.parts; part++)
            for (int row = 0; row < n; row++)
                x[part][own + row] = -product[part][row];
    }
    for (int index = view->end; view->direction < 0 && index < view->extent; index++) {
        const int first = index - view->reach;
        add_product(view, x, index, 1, lower_blocks(view, index), first, view->end - first, size);
    }
}

SP_INLINE void sweep_backward(const band_view *view, double *const x[2], solve_size size)
{
    for (int index = view->end - 1; index >= view->begin; index--)
        add_product(view, x, index, -1, upper_blocks(view, index), index + 1, right_of(view, index),
                    size);
}

SP_INLINE void solve_of_size(const sp_band *band, sp_band_region region, sp_band_sweep sweep,
                             double *x, solve_size size)
{
    const band_view view = view_of(band, region, size.parts);
    double *const part_of[2] = {x, x + (size_t)(size.parts - 1) * band->shape.points * view.n};
    if (sweep == SP_BAND_FORWARD)
        sweep_forward(&view, part_of, size);
    else
        sweep_backward(&view, part_of, size);
}

static void run_solve(const sp_band *band, sp_band_region region, sp_band_sweep sweep, double *x)
{
#pragma GCC unroll 8
    for (int vectors = 1; vectors <= MOST_VECTORS; vectors++) {
        if (vectors != (band->shape.unknowns + SP_LANES - 1) / SP_LANES)
            continue;
        if (band->parts == 2)
            solve_of_size(band, region, sweep, x, (solve_size){2, vectors});
        else
            solve_of_size(band, region, sweep, x, (solve_size){1, vectors});
    }
}

#endif
