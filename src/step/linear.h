/* The Jacobian J of the discrete equations, and solutions of (shift - J) x = b for one real and one
 * complex shift.
 *
 * It serves every mesh with the grid and the gauge sources of the one that it was made for. No
 * digit depends on the threads. */
#ifndef SP_STEP_LINEAR_H
#define SP_STEP_LINEAR_H

#include <complex.h>

#include "step/pointwise.h"

typedef struct sp_linear sp_linear;

/* Overwrites the mesh's fields. */
sp_status sp_linear_create(sp_mesh *mesh, sp_linear **linear, sp_error *error);
void sp_linear_destroy(sp_linear *linear);

/* What it keeps for each point. */
size_t sp_linear_bytes_a_point(const sp_model *model, int order);

/* All the threads of an OpenMP team call the rest together. */

/* At the fields that the mesh holds. */
void sp_linear_find_jacobian(sp_linear *linear, const sp_mesh *mesh);

/* False if either matrix is singular. */
bool sp_linear_factor(sp_linear *linear, double real_shift, double complex complex_shift);

/* In place. A vector holds the unknowns point by point, and a complex one its imaginary part after
 * its real part. `complex_side` may be NULL. */
void sp_linear_solve(const sp_linear *linear, double *real_side, double *complex_side);

#endif
