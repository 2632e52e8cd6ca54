#include "step/linear.h"

#include <stdlib.h>
#include <string.h>

#include "mesh/ghosts.h"
#include "numerics/stencil.h"

/* In this order, each of two threads gets one side of both. */
enum { COMPLEX_SYSTEM, REAL_SYSTEM, SYSTEMS };
enum { INNER, OUTER, ENDS };

struct sp_linear {
    const sp_kernel *kernel;
    sp_unknowns unknowns;
    sp_band_shape shape;
    sp_band systems[SYSTEMS];
    bool regular[SYSTEMS][SP_BAND_SIDES + 1]; /* by region */
    double *slopes;                           /* those of sp_point_slopes, for every point */
    double weights[SP_SUM_KINDS][2 * SP_MAX_REACH + 1]; /* of each neighbour in each sum */
    /* Each ghost point's unknowns, as combinations of those in the window at its end of the grid.
     */
    double ghosts[ENDS][SP_MAX_REACH][SP_MOST_FIELDS][SP_BAND_WIDEST];
};

static size_t slopes_a_point(int unknowns)
{
    return (size_t)SP_SUM_KINDS * unknowns * unknowns;
}

size_t sp_linear_bytes_a_point(const sp_model *model, int order)
{
    const int n = sp_unknowns_of(model).count, parts = 3;
    const sp_band_shape shape = {.unknowns = n, .reach = sp_stencil_reach(order)};
    return (size_t)parts * sp_band_window(&shape) * n * n * sizeof(float) +
           slopes_a_point(n) * sizeof(double);
}

static void set_weights(sp_linear *linear, const sp_mesh *mesh)
{
    const sp_stencil *stencil = sp_stencil_of(mesh->order);
    for (int j = -mesh->reach; j <= mesh->reach; j++) {
        const int at = j + mesh->reach, sign = j < 0 ? -1 : 1;
        linear->weights[SP_SUM_CENTRE][at] = j == 0;
        linear->weights[SP_SUM_FIRST][at] = sign * stencil->first[abs(j)];
        linear->weights[SP_SUM_SECOND][at] = stencil->second[abs(j)];
        linear->weights[SP_SUM_DAMPING][at] = stencil->damping[abs(j)];
        linear->weights[SP_SUM_SKEW][at] = mesh->off_centered ? sign * stencil->skew[abs(j)] : 0;
    }
}

/* Adds `sign` times the ghosts that the block now has to one column of their combinations. */
static void add_ghosts(sp_linear *linear, const sp_mesh *mesh, const sp_block *block, int end,
                       int column, double sign)
{
    sp_ghosts_fill(mesh, block, block->fields);
    for (int ghost = 0; ghost < mesh->reach; ghost++) {
        const int j = end == INNER ? -1 - ghost : block->count + ghost;
        for (int i = 0; i < linear->unknowns.count; i++)
            linear->ghosts[end][ghost][i][column] +=
                sign * *sp_block_value(mesh, block, block->fields, j, linear->unknowns.fields[i]);
    }
}

/* The boundary conditions are linear, so each unknown's part in them is found by trying it. */
static void probe_ghosts(sp_linear *linear, const sp_mesh *mesh, int end)
{
    const int n = linear->unknowns.count, window = sp_band_window(&linear->shape);
    const sp_block *block = &mesh->blocks[end == INNER ? 0 : mesh->block_count - 1];
    const int first = end == INNER ? 0 : block->count - window;
    memset(block->fields, 0, block->rows * sp_mesh_row_size(mesh) * sizeof(double));
    for (int column = 0; column < window * n; column++) {
        double *value = sp_block_value(mesh, block, block->fields, first + column / n,
                                       linear->unknowns.fields[column % n]);
        *value = 1;
        add_ghosts(linear, mesh, block, end, column, 1);
        *value = 0;
        add_ghosts(linear, mesh, block, end, column, -1);
    }
}

static bool allocate_system(sp_band *band, const sp_band_shape *shape, int parts)
{
    *band = (sp_band){.shape = *shape, .parts = parts};
    for (int side = 0; side < SP_BAND_SIDES; side++) {
        band->sides[side].factors =
            calloc(sp_band_factor_length(shape, parts) + SP_BAND_SLACK, sizeof(float));
        band->sides[side].ring = calloc(sp_band_ring_length(shape, parts), sizeof(double));
        if (!band->sides[side].factors || !band->sides[side].ring)
            return false;
    }
    return true;
}

sp_status sp_linear_create(sp_mesh *mesh, sp_linear **linear, sp_error *error)
{
    sp_linear *made = calloc(1, sizeof *made);
    if (!made)
        return sp_out_of_memory(error);
    made->kernel = mesh->kernel;
    made->unknowns = sp_unknowns_of(&mesh->model);
    made->shape = (sp_band_shape){mesh->grid.points, made->unknowns.count, mesh->reach};
    made->slopes = calloc(mesh->grid.points, slopes_a_point(made->unknowns.count) * sizeof(double));
    if (!made->slopes || !allocate_system(&made->systems[REAL_SYSTEM], &made->shape, 1) ||
        !allocate_system(&made->systems[COMPLEX_SYSTEM], &made->shape, 2)) {
        sp_linear_destroy(made);
        return sp_out_of_memory(error);
    }
    set_weights(made, mesh);
    probe_ghosts(made, mesh, INNER);
    probe_ghosts(made, mesh, OUTER);
    *linear = made;
    return SP_OK;
}

void sp_linear_destroy(sp_linear *linear)
{
    if (!linear)
        return;
    for (int system = 0; system < SYSTEMS; system++) {
        for (int side = 0; side < SP_BAND_SIDES; side++) {
            free(linear->systems[system].sides[side].factors);
            free(linear->systems[system].sides[side].ring);
        }
    }
    free(linear->slopes);
    free(linear);
}

void sp_linear_find_jacobian(sp_linear *linear, const sp_mesh *mesh)
{
#pragma omp for schedule(static)
    for (int point = 0; point < mesh->grid.points; point++)
        sp_point_slopes(mesh, &linear->unknowns, point,
                        linear->slopes + point * slopes_a_point(linear->unknowns.count));
}

/* Adds the derivatives of a point's rates by the unknowns so many points further out. */
static void add_stencil_block(const sp_linear *linear, int point, int offset, double *rows,
                              size_t stride)
{
    const int n = linear->unknowns.count;
    for (int kind = 0; kind < SP_SUM_KINDS; kind++) {
        const double weight = linear->weights[kind][linear->shape.reach + offset];
        const double *slopes = linear->slopes + point * slopes_a_point(n) + (size_t)kind * n * n;
        for (int row = 0; weight != 0 && row < n; row++) {
#pragma omp simd
            for (int column = 0; column < n; column++)
                rows[row * stride + column] += weight * slopes[row * n + column];
        }
    }
}

/* The same for a neighbour's part in a ghost point. */
static void add_ghost_block(const sp_linear *linear, int point, int ghost, int neighbour,
                            double *rows, size_t stride)
{
    const int n = linear->unknowns.count;
    const int first_column = (neighbour - sp_band_first(&linear->shape, point)) * n;
    double by_ghost[SP_MOST_FIELDS][SP_MOST_FIELDS] = {0};
    add_stencil_block(linear, point, ghost - point, by_ghost[0], SP_MOST_FIELDS);
    for (int unknown = 0; unknown < n; unknown++) {
        const double *shares = ghost < 0
                                   ? linear->ghosts[INNER][-1 - ghost][unknown]
                                   : linear->ghosts[OUTER][ghost - linear->shape.points][unknown];
        for (int row = 0; row < n; row++)
            for (int column = 0; column < n; column++)
                rows[row * stride + column] +=
                    by_ghost[row][unknown] * shares[first_column + column];
    }
}

/* An sp_band_source. */
static void add_jacobian_block(const void *context, int point, int neighbour, double *rows,
                               size_t stride)
{
    const sp_linear *linear = context;
    const int reach = linear->shape.reach;
    if (abs(neighbour - point) <= reach)
        add_stencil_block(linear, point, neighbour - point, rows, stride);
    for (int ghost = point - reach; ghost < 0; ghost++)
        add_ghost_block(linear, point, ghost, neighbour, rows, stride);
    for (int ghost = linear->shape.points; ghost <= point + reach; ghost++)
        add_ghost_block(linear, point, ghost, neighbour, rows, stride);
}

static void factor_region(sp_linear *linear, int system, sp_band_region region,
                          const double shift[2])
{
    linear->regular[system][region] =
        linear->kernel->factor(&linear->systems[system], region, shift, add_jacobian_block, linear);
}

bool sp_linear_factor(sp_linear *linear, double real_shift, double complex complex_shift)
{
    const double shifts[SYSTEMS][2] = {
        [REAL_SYSTEM] = {real_shift, 0},
        [COMPLEX_SYSTEM] = {creal(complex_shift), cimag(complex_shift)}};
#pragma omp for collapse(2) schedule(static, 1)
    for (int system = 0; system < SYSTEMS; system++)
        for (int side = 0; side < SP_BAND_SIDES; side++)
            factor_region(linear, system, side, shifts[system]);
#pragma omp for
    for (int system = 0; system < SYSTEMS; system++)
        factor_region(linear, system, SP_BAND_MIDDLE, shifts[system]);
    bool regular = true;
    for (int system = 0; system < SYSTEMS; system++)
        for (sp_band_region region = 0; region <= SP_BAND_MIDDLE; region++)
            regular &= linear->regular[system][region];
    return regular;
}

static void sweep_sides(const sp_linear *linear, sp_band_sweep sweep, double *const x[SYSTEMS])
{
#pragma omp for collapse(2) schedule(static, 1)
    for (int system = 0; system < SYSTEMS; system++)
        for (int side = 0; side < SP_BAND_SIDES; side++)
            if (x[system])
                linear->kernel->solve(&linear->systems[system], side, sweep, x[system]);
}

void sp_linear_solve(const sp_linear *linear, double *real_side, double *complex_side)
{
    double *const x[SYSTEMS] = {[REAL_SYSTEM] = real_side, [COMPLEX_SYSTEM] = complex_side};
    sweep_sides(linear, SP_BAND_FORWARD, x);
#pragma omp for
    for (int system = 0; system < SYSTEMS; system++)
        for (sp_band_sweep sweep = 0; x[system] && sweep <= SP_BAND_BACKWARD; sweep++)
            linear->kernel->solve(&linear->systems[system], SP_BAND_MIDDLE, sweep, x[system]);
    sweep_sides(linear, SP_BAND_BACKWARD, x);
}
