/* Every kernel's banded systems, on random matrices. */
#include <complex.h>
#include <stdlib.h>

#include "kernel/kernel.h"
#include "support/check.h"

typedef struct {
    sp_band_shape shape;
    double *entries; /* [point][row][column of the window] */
} matrix;

static int width_of(const sp_band_shape *shape)
{
    return sp_band_window(shape) * shape->unknowns;
}

static void add_block(const void *context, int index, int neighbour, double *rows, size_t stride)
{
    const matrix *m = context;
    const int n = m->shape.unknowns, width = width_of(&m->shape);
    const int first = (neighbour - sp_band_first(&m->shape, index)) * n;
    assert_in_range(first, 0, width - n);
    for (int row = 0; row < n; row++)
        for (int column = 0; column < n; column++)
            rows[row * stride + column] += m->entries[(index * n + row) * width + first + column];
}

static void solve(const sp_kernel *kernel, const sp_band *band, double *x)
{
    for (sp_band_region region = 0; region <= SP_BAND_MIDDLE; region++)
        kernel->solve(band, region, SP_BAND_FORWARD, x);
    for (int region = SP_BAND_MIDDLE; region >= 0; region--)
        kernel->solve(band, region, SP_BAND_BACKWARD, x);
}

/* Of (shift - J) x = side. Both vectors have room for an imaginary part. */
static double find_residual(const matrix *m, const double shift[2], const double *x,
                            const double *side, double *residual)
{
    const int n = m->shape.unknowns, size = m->shape.points * n, width = width_of(&m->shape);
    double largest = 0;
    for (int i = 0; i < size; i++) {
        const int first = sp_band_first(&m->shape, i / n) * n;
        double complex left =
            side[i] + I * side[size + i] - (shift[0] + I * shift[1]) * (x[i] + I * x[size + i]);
        for (int j = 0; j < width; j++)
            left += m->entries[i * width + j] * (x[first + j] + I * x[size + first + j]);
        residual[i] = creal(left);
        residual[size + i] = cimag(left);
        largest = cabs(left) <= largest ? largest : cabs(left);
        assert_true(isfinite(largest));
    }
    return largest;
}

/* The factors have single precision, so each of Newton's iterations gains as many digits. */
static void solve_random_system(const sp_kernel *kernel, sp_band_shape shape, int parts,
                                uint64_t *seed)
{
    const int size = shape.points * shape.unknowns, width = width_of(&shape);
    const matrix m = {shape, test_calloc((size_t)size * width, sizeof(double))};
    sp_band band = {.shape = shape, .parts = parts};
    for (int i = 0; i < SP_BAND_SIDES; i++) {
        band.sides[i].factors =
            test_calloc(sp_band_factor_length(&shape, parts) + SP_BAND_SLACK, sizeof(float));
        band.sides[i].ring = test_calloc(sp_band_ring_length(&shape, parts), sizeof(double));
    }
    double *side = test_calloc((size_t)6 * size, sizeof(double));
    double *x = side + 2 * size, *residual = x + 2 * size;
    for (int i = 0; i < size * width; i++)
        m.entries[i] = random_uniform(seed, -1, 1);
    for (int i = 0; i < parts * size; i++)
        side[i] = residual[i] = random_uniform(seed, -1, 1);

    const double shift[2] = {sqrt(width), parts == 2 ? -3 : 0};
    for (sp_band_region region = 0; region <= SP_BAND_MIDDLE; region++)
        assert_true(kernel->factor(&band, region, shift, add_block, &m));
    const double bounds[] = {2e-6, 4e-12, 1e-13};
    for (size_t iteration = 0; iteration < SP_LENGTH(bounds); iteration++) {
        solve(kernel, &band, residual);
        for (int i = 0; i < parts * size; i++)
            x[i] += residual[i];
        assert_below(find_residual(&m, shift, x, side, residual), bounds[iteration]);
    }
    test_free(side);
    for (int i = 0; i < SP_BAND_SIDES; i++) {
        test_free(band.sides[i].ring);
        test_free(band.sides[i].factors);
    }
    test_free(m.entries);
}

static void solutions_satisfy_their_systems(void **state)
{
    uint64_t seed = 3;
    for (int k = 0; sp_kernel_available(k); k++) {
        for (int unknowns = 1; unknowns <= SP_MOST_FIELDS; unknowns++) {
            const int reach = 2 + unknowns % (SP_MAX_REACH - 1);
            const sp_band_shape shape = {sp_band_least_points(reach) +
                                             unknowns % 3 * (int)random_uniform(&seed, 0, 12),
                                         unknowns, reach};
            solve_random_system(sp_kernel_available(k), shape, 1, &seed);
            solve_random_system(sp_kernel_available(k), shape, 2, &seed);
        }
    }
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(solutions_satisfy_their_systems)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
