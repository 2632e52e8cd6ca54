/* Polynomials through a few samples. */
#ifndef SP_NUMERICS_INTERPOLATE_H
#define SP_NUMERICS_INTERPOLATE_H

#include <stdbool.h>

enum { SP_MAX_NODES = 12 };

/* Lagrange's weights for the value at x. */
void sp_lagrange_weights(const double *nodes, int count, double x, double *weights);

/* The same for the nodes 0, 1, ..., count - 1. */
void sp_uniform_weights(int count, double x, double *weights);

/* Weights for the integral from `from` to `to` on those nodes. */
void sp_uniform_integral_weights(int count, double from, double to, double *weights);

/* The value at a fractional index, from the `nodes` nearest of `length` samples. With parity 1 or
 * -1 the samples are mirrored about index -1/2; with 0 the stencil stays inside. */
double sp_interpolate(const double *samples, int length, double position, int nodes, double parity);

/* The same in two steps, for many arrays of samples. */
typedef struct {
    int first, nodes;
    double weights[SP_MAX_NODES];
} sp_interpolant;

sp_interpolant sp_interpolant_at(int length, double position, int nodes, bool mirrored);
double sp_interpolant_of(const sp_interpolant *at, const double *samples, double parity);

static inline double sp_dot(const double *a, const double *b, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

#endif
