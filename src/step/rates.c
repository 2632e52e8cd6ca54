#include "step/rates.h"

#include <omp.h>
#include <stdlib.h>

#include "mesh/ghosts.h"
#include "step/stepper.h"

bool sp_rates_create(const sp_mesh *mesh, sp_rates *rates)
{
    bool fits = true;
    rates->unknowns = sp_unknowns_of(&mesh->model);
    sp_wide_zones(&mesh->grid, &mesh->sources, rates->zones);
    for (int i = 0; i < SP_WIDE_ZONES; i++) {
        const sp_wide_zone *zone = &rates->zones[i];
        rates->zone_tables[i] = zone->type->create_tables(mesh, zone->begin, zone->end);
        fits &= rates->zone_tables[i] != NULL;
    }
    return fits;
}

void sp_rates_destroy(sp_rates *rates)
{
    for (int i = 0; i < SP_WIDE_ZONES; i++)
        free(rates->zone_tables[i]);
}

static void store_block(const sp_unknowns *unknowns, const sp_mesh *mesh, const sp_block *block,
                        double *rows, double *values)
{
    const ptrdiff_t lanes = mesh->kernel->lanes;
    for (int index = block->begin; index < block->end; index++) {
        const double *from = sp_block_value(mesh, block, rows, index - block->first, 0);
        double *to = values + (size_t)index * unknowns->count;
        for (int i = 0; i < unknowns->count; i++)
            to[i] = from[unknowns->fields[i] * lanes];
    }
}

static void load_block(const sp_unknowns *unknowns, const sp_mesh *mesh, const sp_block *block,
                       const double *start, const double *change)
{
    const ptrdiff_t lanes = mesh->kernel->lanes;
    for (int j = 0; j < block->count; j++) {
        const size_t from = (size_t)(block->first + j) * unknowns->count;
        double *to = sp_block_value(mesh, block, block->fields, j, 0);
        for (int i = 0; i < unknowns->count; i++)
            to[unknowns->fields[i] * lanes] = start[from + i] + change[from + i];
    }
    sp_ghosts_fill(mesh, block, block->fields);
}

void sp_rates_store(const sp_rates *rates, const sp_mesh *mesh, double *values)
{
#pragma omp for schedule(static)
    for (int i = 0; i < mesh->block_count; i++)
        store_block(&rates->unknowns, mesh, &mesh->blocks[i], mesh->blocks[i].fields, values);
}

void sp_rates_load(const sp_rates *rates, sp_mesh *mesh, const double *start, const double *change)
{
#pragma omp for schedule(static)
    for (int i = 0; i < mesh->block_count; i++)
        load_block(&rates->unknowns, mesh, &mesh->blocks[i], start, change);
}

void sp_rates_find(const sp_rates *rates, sp_mesh *mesh, const double *start, const double *change,
                   double *found)
{
    const sp_unknowns *unknowns = &rates->unknowns;
    const int member = omp_get_thread_num();
    const int members =
        omp_get_num_threads() < mesh->max_threads ? omp_get_num_threads() : mesh->max_threads;
    for (int i = mesh->block_count * member / members;
         member < members && i < mesh->block_count * (member + 1) / members; i++) {
        const sp_block *block = &mesh->blocks[i];
        load_block(unknowns, mesh, block, start, change);
        store_block(unknowns, mesh, block, sp_stepper_block_rates(mesh, block, member), found);
    }
#pragma omp barrier
    /* From scri inward, so that the cheaper points even out the threads. */
#pragma omp for schedule(dynamic)
    for (int index = mesh->grid.points - 1; index >= rates->zones[0].begin; index--) {
        const int zone = index < rates->zones[0].end ? 0 : 1;
        double of_fields[SP_MOST_FIELDS];
        rates->zones[zone].type->find_rates(rates->zone_tables[zone], rates->zones[zone].begin,
                                            mesh, index, of_fields);
        for (int i = 0; i < unknowns->count; i++)
            found[(size_t)index * unknowns->count + i] = of_fields[unknowns->fields[i]];
    }
}
