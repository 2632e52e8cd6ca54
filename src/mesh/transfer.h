/* Between the mesh's blocks and plain arrays, `deviations[field * points + point]`. */
#ifndef SP_MESH_TRANSFER_H
#define SP_MESH_TRANSFER_H

#include "mesh/mesh.h"

void sp_mesh_load(sp_mesh *mesh, const double *deviations);
void sp_mesh_store_field(const sp_mesh *mesh, sp_field field, double *deviations);
void sp_mesh_store(const sp_mesh *mesh, double *deviations);

/* The fields at one point, with the background added. */
void sp_mesh_whole_values(const sp_mesh *mesh, int point, double values[SP_MOST_FIELDS]);
double sp_mesh_whole_value(const sp_mesh *mesh, int point, sp_field field);

#endif
