#include "numerics/interpolate.h"

#include <math.h>

static const double whole_numbers[SP_MAX_NODES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};

void sp_lagrange_weights(const double *nodes, int count, double x, double *weights)
{
    for (int i = 0; i < count; i++) {
        double numerator = 1, denominator = 1;
        for (int j = 0; j < count; j++) {
            numerator *= j == i ? 1 : x - nodes[j];
            denominator *= j == i ? 1 : nodes[i] - nodes[j];
        }
        weights[i] = numerator / denominator;
    }
}

void sp_uniform_weights(int count, double x, double *weights)
{
    sp_lagrange_weights(whole_numbers, count, x, weights);
}

void sp_uniform_integral_weights(int count, double from, double to, double *weights)
{
    /* Five-point Gauss-Legendre is exact up to degree 9. */
    const double spread = 2 * sqrt(10.0 / 7), tilt = 13 * sqrt(70.0);
    const double near = sqrt(5 - spread) / 3, far = sqrt(5 + spread) / 3;
    const double abscissas[] = {-far, -near, 0, near, far};
    const double shares[] = {322 - tilt, 322 + tilt, 512, 322 + tilt, 322 - tilt};
    const double middle = (from + to) / 2, half = (to - from) / 2;
    for (int i = 0; i < count; i++)
        weights[i] = 0;
    for (int k = 0; k < 5; k++) {
        double at[SP_MAX_NODES];
        sp_uniform_weights(count, middle + half * abscissas[k], at);
        for (int i = 0; i < count; i++)
            weights[i] += half * shares[k] / 900 * at[i];
    }
}

sp_interpolant sp_interpolant_at(int length, double position, int nodes, bool mirrored)
{
    sp_interpolant at = {.first = (int)floor(position + 1 - nodes / 2.0), .nodes = nodes};
    if (at.first > length - nodes)
        at.first = length - nodes;
    if (at.first < 0 && !mirrored)
        at.first = 0;
    sp_uniform_weights(nodes, position - at.first, at.weights);
    return at;
}

double sp_interpolant_of(const sp_interpolant *at, const double *samples, double parity)
{
    double sum = 0;
    for (int j = 0; j < at->nodes; j++) {
        const int i = at->first + j;
        sum += at->weights[j] * (i < 0 ? parity * samples[-1 - i] : samples[i]);
    }
    return sum;
}

double sp_interpolate(const double *samples, int length, double position, int nodes, double parity)
{
    const sp_interpolant at = sp_interpolant_at(length, position, nodes, parity != 0);
    return sp_interpolant_of(&at, samples, parity);
}
