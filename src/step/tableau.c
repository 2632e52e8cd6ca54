#include "step/tableau.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { STAGES = SP_RADAU_STAGES };

/* A vector that the first two rows of matrix - shift, or of its transpose, annihilate. */
static void null_vector(const double matrix[STAGES][STAGES], double complex shift, bool transposed,
                        double complex *vector)
{
    double complex rows[2][STAGES];
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < STAGES; j++)
            rows[i][j] = (transposed ? matrix[j][i] : matrix[i][j]) - (i == j ? shift : 0);
    for (int j = 0; j < STAGES; j++)
        vector[j] = rows[0][(j + 1) % 3] * rows[1][(j + 2) % 3] -
                    rows[0][(j + 2) % 3] * rows[1][(j + 1) % 3];
}

static sp_radau_mode mode_of(const double inverse[STAGES][STAGES], double complex value)
{
    sp_radau_mode m = {.value = value};
    null_vector(inverse, value, false, m.right);
    null_vector(inverse, value, true, m.left);
    const double complex overlap =
        m.left[0] * m.right[0] + m.left[1] * m.right[1] + m.left[2] * m.right[2];
    for (int i = 0; i < STAGES; i++)
        m.left[i] /= overlap;
    return m;
}

sp_tableau sp_radau_tableau(void)
{
    const double s = sqrt(6), c = cbrt(3);
    const double inverse[STAGES][STAGES] = {{2 + s / 2, -1.2 + 29 * s / 30, 0.4 - 4 * s / 15},
                                            {-1.2 - 29 * s / 30, 2 - s / 2, 0.4 + 4 * s / 15},
                                            {-1 + 8 * s / 3, -1 - 8 * s / 3, 5}};
    sp_tableau t = {.times = {(4 - s) / 10, (4 + s) / 10, 1},
                    .error_weights = {(-13 - 7 * s) / 3, (-13 + 7 * s) / 3, -1.0 / 3},
                    .real = mode_of(inverse, 3 + c * c - c),
                    .turning =
                        mode_of(inverse, 3 + (c - c * c) / 2 + I * sqrt(3) * (c + c * c) / 2)};
    memcpy(t.inverse, inverse, sizeof inverse);
    return t;
}
