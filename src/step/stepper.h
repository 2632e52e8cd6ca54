/* Classical Runge-Kutta steps and surveys of a mesh, shared among OpenMP threads. */
#ifndef SP_STEP_STEPPER_H
#define SP_STEP_STEPPER_H

#include "mesh/mesh.h"

/* The fields at both ends of the grid. */
typedef struct {
    double scri[SP_MOST_FIELDS];
    double origin[SP_MOST_FIELDS]; /* see matter_central_curvature */
} sp_ends;

sp_ends sp_stepper_ends(const sp_mesh *mesh);

/* Takes `steps` steps. `ends` has an entry for each substep, with the origin; a step's last has
 * scri too. */
void sp_stepper_advance(sp_mesh *mesh, double dt, int steps, int threads, sp_ends *ends);

/* Fills the mesh's profiles. */
void sp_stepper_survey(sp_mesh *mesh, int threads);

/* The time derivative, laid out like the deviations. */
void sp_stepper_rates(sp_mesh *mesh, double *rates);
/* That of one block, laid out like its fields, in the scratch space of a team's member. */
double *sp_stepper_block_rates(const sp_mesh *mesh, const sp_block *block, int member);

#endif
