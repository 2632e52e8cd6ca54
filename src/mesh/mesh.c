#include "mesh/mesh.h"

#include <stdlib.h>
#include <string.h>

#include "kernel/row.h"
#include "mesh/speeds.h"
#include "numerics/stencil.h"
#include "params/potential.h"

static size_t whole_lines(size_t doubles)
{
    const size_t per_line = SP_CACHE_LINE / sizeof(double);
    return (doubles + per_line - 1) / per_line * per_line;
}

static double *allocate_aligned(size_t doubles)
{
    return aligned_alloc(SP_CACHE_LINE, whole_lines(doubles) * sizeof(double));
}

/* The padding at the end of the last lane must leave it a stencil's reach of real points. */
static const sp_kernel *fitting_kernel(const sp_kernel *wanted, int points, int reach)
{
    const sp_kernel *kernel = wanted ? wanted : sp_kernel_available(0);
    for (int i = 0; points < kernel->lanes * (reach + kernel->lanes - 1); i++)
        kernel = sp_kernel_available(i);
    return kernel;
}

/* Writes one point's tables into its lane of a row of vectors. */
static void put_in_lane(const void *tables, size_t bytes, double *rows, int row, int lane,
                        int lanes)
{
    const size_t entries = bytes / sizeof(double);
    for (size_t k = 0; k < entries; k++)
        memcpy(&rows[(row * entries + k) * lanes + lane], (const char *)tables + k * sizeof(double),
               sizeof(double));
}

static void fill_tables(const sp_mesh *mesh, sp_block *block, const sp_background *sources)
{
    const int lanes = mesh->kernel->lanes;
    for (int j = 0; j < block->rows * lanes; j++) {
        /* The padding repeats the last point. */
        const int index = block->first + (j < block->count ? j : block->count - 1);
        const sp_mapped map = sp_grid_at(&mesh->grid, index);
        const background_fields background = sp_background_fields(mesh->background, map.r);
        const background_fields hat =
            sources == mesh->background ? background : sp_background_fields(sources, map.r);
        const row_geometry geometry = {.r = map.r,
                                       .spacing = map.r_x * mesh->grid.dx,
                                       .bend = -map.r_xx / (map.r_x * map.r_x),
                                       .dissipation =
                                           mesh->dissipation + mesh->dissipation_slope * map.r,
                                       .fade = mesh->dissipation_fade};
        const row_tables tables =
            row_tables_from(&geometry, mesh->order, mesh->well_balanced ? &background : NULL,
                            site_at(&mesh->model, map.r, &hat));
        const harmonic_site harmonic = harmonic_site_at(&mesh->model, map.r, &hat);
        const int row = j % block->rows, lane = j / block->rows;
        put_in_lane(&tables, sizeof tables, block->tables, row, lane, lanes);
        put_in_lane(&harmonic, sizeof harmonic, block->hats, row, lane, lanes);
        mesh->radius[index] = map.r;
        mesh->spacing[index] = geometry.spacing;
    }
}

static sp_status lay_out_block(const sp_mesh *mesh, sp_span span, sp_block *block, sp_error *error)
{
    const int points = mesh->grid.points, lanes = mesh->kernel->lanes, reach = mesh->reach;
    block->begin = span.begin;
    block->end = span.end;
    block->substeps = span.substeps;
    block->overlap = span.overlap;
    block->first = span.begin > 0 ? span.begin - span.overlap : 0;
    block->count = (span.end < points ? span.end + span.overlap : points) - block->first;
    block->rows = (block->count + lanes - 1) / lanes;

    const size_t row_size = sp_mesh_row_size(mesh);
    const size_t field_size = whole_lines((block->rows + 2 * reach) * row_size);
    const size_t held = (size_t)block->rows * lanes;
    const size_t table_size = whole_lines(held * sizeof(row_tables) / sizeof(double));
    const size_t hat_size = whole_lines(held * sizeof(harmonic_site) / sizeof(double));
    const size_t inbox_size = (size_t)4 * span.overlap * mesh->field_count; /* 2 sides, 2 copies */
    const size_t size = field_size + table_size + hat_size + inbox_size;
    block->storage = allocate_aligned(size);
    block->places = malloc((block->count + 2 * reach) * sizeof *block->places);
    if (!block->storage || !block->places)
        return sp_out_of_memory(error);
    memset(block->storage, 0, size * sizeof(double));
    block->fields = block->storage + reach * row_size;
    block->tables = block->storage + field_size;
    block->hats = block->tables + table_size;
    block->inbox = block->hats + hat_size;

    for (int j = -reach; j < block->count + reach; j++) {
        const int lane = j < 0 ? 0 : j < lanes * block->rows ? j / block->rows : lanes - 1;
        block->places[j + reach] = (j - lane * block->rows) * (int)row_size + lane;
    }
    return SP_OK;
}

/* An even field is a polynomial in x^2, and an odd one is x times such a polynomial. */
static void set_up_origin(sp_mesh *mesh)
{
    double squares[SP_MAX_REACH + 1], for_first[SP_MAX_REACH];
    for (int i = 0; i <= SP_MAX_REACH; i++)
        squares[i] = (i + 0.5) * (i + 0.5);
    sp_lagrange_weights(squares, mesh->reach, 0, mesh->at_origin);
    sp_lagrange_weights(squares + 1, mesh->reach, squares[0], for_first);
    for (int i = 0; i < mesh->reach; i++)
        mesh->matter_at_origin[i] =
            mesh->at_origin[i] /
            pow(sp_grid_at(&mesh->grid, i).r, sp_matter_of(&mesh->model)->origin_power);
    for (sp_field field = 0; field < mesh->field_count; field++) {
        mesh->parity[field] = sp_field_parity(&mesh->model, field);
        for (int i = 0; i < mesh->reach; i++)
            mesh->for_first[i][field] =
                for_first[i] * (mesh->parity[field] == SP_ODD ? 0.5 / (i + 1.5) : 1);
    }
}

static void set_up_ends(sp_mesh *mesh)
{
    set_up_origin(mesh);
    const int nodes = mesh->order + 1;
    sp_uniform_weights(nodes, nodes, mesh->beyond);
    sp_uniform_weights(nodes, sp_grid_scri_position(&mesh->grid) - (mesh->grid.points - nodes),
                       mesh->at_scri);

    const double rate = sp_crossing_rate(mesh->model.k_cmc);
    mesh->scri_background[SP_CHI] = mesh->scri_background[SP_GAMMA] = 1;
    mesh->scri_background[SP_ALPHA] = rate;
    mesh->scri_background[SP_BETA] = -rate;
    sp_mesh_offsets(mesh, 1, mesh->scri_offset);
    if (mesh->grid.inner_radius > 0 && mesh->well_balanced) {
        const sp_speeds speeds =
            sp_speeds_at(&mesh->model, mesh->background, mesh->grid.inner_radius);
        mesh->shift_enters = speeds.shift > speeds.drift;
    }
    mesh->origin_lapse_offset = mesh->well_balanced ? rate / 2 : 0;
}

static sp_status allocate(sp_mesh *mesh, const sp_background *sources, int threads, sp_error *error)
{
    const size_t points = mesh->grid.points;
    mesh->blocks = calloc(mesh->block_count, sizeof *mesh->blocks);
    mesh->radius = calloc(points * (2 + SP_PROFILE_COUNT), sizeof(double));
    mesh->tallies = aligned_alloc(SP_CACHE_LINE, mesh->block_count * sizeof *mesh->tallies);
    if (!mesh->blocks || !mesh->radius || !mesh->tallies)
        return sp_out_of_memory(error);
    mesh->spacing = mesh->radius + points;
    mesh->profiles = mesh->spacing + points;

    int most_rows = 0;
    for (int i = 0; i < mesh->block_count; i++) {
        sp_block *block = &mesh->blocks[i];
        SP_TRY(
            lay_out_block(mesh, sp_cut_span(&mesh->zones, mesh->order, threads, i), block, error));
        fill_tables(mesh, block, sources);
        most_rows = block->rows > most_rows ? block->rows : most_rows;
    }
    mesh->scratch_size = whole_lines((2 * most_rows + 4 * mesh->reach) * sp_mesh_row_size(mesh));
    mesh->scratch = allocate_aligned(mesh->scratch_size * mesh->max_threads);
    return mesh->scratch ? SP_OK : sp_out_of_memory(error);
}

sp_status sp_mesh_create(const sp_params *resolved, const sp_grid *grid,
                         const sp_background *background, const sp_background *sources,
                         const sp_kernel *kernel, int threads, sp_mesh **mesh, sp_error *error)
{
    sp_mesh *m = calloc(1, sizeof *m);
    if (!m)
        return sp_out_of_memory(error);
    m->grid = *grid;
    m->model = sp_model_from(resolved);
    const double horizon = sp_background_describe(background)->horizon_radius;
    if (horizon > 0 && resolved->matter_floor > 0)
        m->model.most_inv_alpha =
            1 / (resolved->matter_floor * sp_background_at(background, horizon).alpha.value);
    m->replaced = sp_params_replaced(resolved);
    m->field_count = sp_field_count(&m->model);
    m->order = resolved->order;
    m->reach = sp_stencil_reach(m->order);
    m->kernel = fitting_kernel(kernel, grid->points, m->reach);
    m->off_centered = resolved->advection == SP_ADVECTION_OFF_CENTERED;
    m->well_balanced = resolved->well_balanced;
    m->background = background;
    m->sources = *sp_background_describe(sources);
    m->dissipation_fade = resolved->dissipation_fade;
    m->dissipation = resolved->dissipation;
    m->dissipation_slope = resolved->dissipation_slope;
    m->zones = sp_zones_of(resolved, grid);
    m->block_count = sp_cut_count(&m->zones, threads);
    m->max_threads = sp_cut_useful_threads(m->block_count, 1);
    set_up_ends(m);

    sp_status status = sp_model_add_potential(&m->model, resolved, error);
    if (status == SP_OK)
        status = allocate(m, sources, threads, error);
    if (status != SP_OK) {
        sp_mesh_destroy(m);
        return status;
    }
    *mesh = m;
    return SP_OK;
}

void sp_mesh_destroy(sp_mesh *mesh)
{
    if (!mesh)
        return;
    for (int i = 0; mesh->blocks && i < mesh->block_count; i++) {
        free(mesh->blocks[i].storage);
        free(mesh->blocks[i].places);
    }
    free(mesh->model.potential);
    free(mesh->blocks);
    free(mesh->tallies);
    free(mesh->radius);
    free(mesh->scratch);
    free(mesh);
}

const sp_block *sp_mesh_block_of(const sp_mesh *mesh, int index)
{
    int low = 0, high = mesh->block_count - 1;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (index < mesh->blocks[middle].end)
            high = middle;
        else
            low = middle + 1;
    }
    return &mesh->blocks[low];
}

void sp_mesh_offsets(const sp_mesh *mesh, double r, double offsets[SP_MOST_FIELDS])
{
    jet u[SP_MOST_FIELDS] = {[SP_GAMMA] = {1, 0, 0}};
    if (mesh->well_balanced) {
        const background_fields background = sp_background_fields(mesh->background, r);
        sp_background_jets(&background, u);
    }
    for (sp_field field = 0; field < SP_MOST_FIELDS; field++)
        offsets[field] = u[field].value;
}
