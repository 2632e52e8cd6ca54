/* The points beyond a block's ends, and the values at the ends themselves. */
#ifndef SP_MESH_GHOSTS_H
#define SP_MESH_GHOSTS_H

#include "mesh/mesh.h"

/* Fills the ghost rows between lanes, and the boundary conditions if the block has a boundary.
 * `fields` is the block's own rows or a Runge-Kutta stage of them. */
void sp_ghosts_fill(const sp_mesh *mesh, const sp_block *block, double *fields);

/* Sends a block's edges to its neighbours; takes theirs and fills the ghosts. `copy` is 0 or 1. */
void sp_ghosts_send(const sp_mesh *mesh, int block_index, int copy);
void sp_ghosts_receive(const sp_mesh *mesh, int block_index, int copy);

/* The fields at scri. */
void sp_ghosts_at_scri(const sp_mesh *mesh, double values[SP_MOST_FIELDS]);
/* The deviation of an even field at a regular origin. */
double sp_ghosts_at_origin(const sp_mesh *mesh, sp_field field);

/* The terms in 1 / Omega at the last two points would limit the step to a third of what the waves
 * allow, and those in 1 / r at the first point to two thirds. So an explicit stage may end by
 * finding these points from their neighbours, like ghosts. */
void sp_ghosts_replace_stiff(const sp_mesh *mesh, const sp_block *block, double *fields);

#endif
