#include "mesh/transfer.h"

#include "mesh/ghosts.h"

void sp_mesh_load(sp_mesh *mesh, const double *deviations)
{
    for (int i = 0; i < mesh->block_count; i++) {
        sp_block *block = &mesh->blocks[i];
        for (sp_field field = 0; field < mesh->field_count; field++) {
            const double *from = deviations + (size_t)field * mesh->grid.points + block->first;
            for (int j = 0; j < block->count; j++)
                *sp_block_value(mesh, block, block->fields, j, field) = from[j];
        }
        sp_ghosts_fill(mesh, block, block->fields);
    }
}

void sp_mesh_store_field(const sp_mesh *mesh, sp_field field, double *deviations)
{
    for (int i = 0; i < mesh->block_count; i++) {
        const sp_block *block = &mesh->blocks[i];
        for (int j = block->begin; j < block->end; j++)
            deviations[j] = *sp_block_value(mesh, block, block->fields, j - block->first, field);
    }
}

void sp_mesh_store(const sp_mesh *mesh, double *deviations)
{
    for (sp_field field = 0; field < mesh->field_count; field++)
        sp_mesh_store_field(mesh, field, deviations + (size_t)field * mesh->grid.points);
}

void sp_mesh_whole_values(const sp_mesh *mesh, int point, double values[SP_MOST_FIELDS])
{
    const sp_block *block = sp_mesh_block_of(mesh, point);
    sp_mesh_offsets(mesh, mesh->radius[point], values);
    for (sp_field field = 0; field < mesh->field_count; field++)
        values[field] += *sp_block_value(mesh, block, block->fields, point - block->first, field);
}

double sp_mesh_whole_value(const sp_mesh *mesh, int point, sp_field field)
{
    double values[SP_MOST_FIELDS];
    sp_mesh_whole_values(mesh, point, values);
    return values[field];
}
