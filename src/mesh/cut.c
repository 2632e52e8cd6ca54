#include "mesh/cut.h"

#include <math.h>

#include "numerics/stencil.h"

enum {
    BLOCK_POINTS = 1024, /* with its tables and buffers, about what a level-2 cache holds */
    FEW_BLOCKS = 2,
    MAX_THREADS = 256,
    STAGES = 4,
    /* The fine zone and its overlap grow with this, so more would save little. */
    SUBSTEPS = 4
};

/* The last cell needs a step as short as a cell at the centre that is this many times smaller. */
static const double scri_handicap = 3;
/* A collapsing lapse slows the waves most at the centre, so the fine zone reaches to cells that are
 * this many times wider than its substeps alone would ask. A search gains nothing from more. */
static const double collapse_handicap = 2;
/* A smaller saving would go on the exchange between the zones. */
static const double most_work_left = 0.9;

static int overlap_of(int order, int substeps)
{
    return substeps * STAGES * sp_stencil_reach(order);
}

/* The cells widen outward, but may narrow again toward scri. */
static int first_point_as_wide_as(const sp_grid *grid, double width)
{
    int point = 0;
    while (point < grid->points && sp_grid_spacing(grid, point) < width)
        point++;
    return point;
}

sp_zones sp_zones_of(const sp_params *resolved, const sp_grid *grid)
{
    const int points = grid->points, order = resolved->order;
    const sp_zones whole = {.points = points, .substeps = 1, .step_work = 1};
    const double wide = SUBSTEPS * sp_grid_spacing(grid, 0);
    if (resolved->step_limit != SP_LIMIT_SHARP || resolved->courant > 0 || resolved->mass > 0 ||
        sp_grid_spacing(grid, points - 1) < scri_handicap * wide)
        return whole;
    const int first_wide = first_point_as_wide_as(grid, collapse_handicap * wide);
    const int fine = (int)fmax(SP_LEAST_BLOCK_POINTS, first_wide + overlap_of(order, 1));
    const double work =
        (SUBSTEPS * (fine + overlap_of(order, SUBSTEPS)) + points - fine + overlap_of(order, 1)) /
        (double)points;
    if (points - fine < SP_LEAST_BLOCK_POINTS || work > most_work_left * SUBSTEPS)
        return whole;
    return (sp_zones){points, fine, SUBSTEPS, work};
}

int sp_cut_useful_threads(int points, int points_a_thread)
{
    const int most = points / points_a_thread;
    return most < 1 ? 1 : most < MAX_THREADS ? most : MAX_THREADS;
}

/* Threads even out many blocks among themselves, but a few must be the same number for each. */
static int blocks_in(int points, int threads)
{
    const int useful = sp_cut_useful_threads(points, SP_LEAST_BLOCK_POINTS),
              team = threads < useful ? threads : useful;
    const int count = (points + BLOCK_POINTS - 1) / BLOCK_POINTS;
    const int each = (count + team - 1) / team;
    return each > FEW_BLOCKS ? count : each * team;
}

int sp_cut_count(const sp_zones *zones, int threads)
{
    return blocks_in(zones->fine_points, threads) +
           blocks_in(zones->points - zones->fine_points, threads);
}

static sp_span span_of(int begin, int end, int substeps, int order, int threads, int index)
{
    const long long points = end - begin, count = blocks_in(end - begin, threads);
    return (sp_span){begin + (int)(points * index / count),
                     begin + (int)(points * (index + 1) / count), substeps,
                     overlap_of(order, substeps)};
}

sp_span sp_cut_span(const sp_zones *zones, int order, int threads, int index)
{
    const int fine = zones->fine_points, fine_blocks = blocks_in(fine, threads);
    return index < fine_blocks
               ? span_of(0, fine, zones->substeps, order, threads, index)
               : span_of(fine, zones->points, 1, order, threads, index - fine_blocks);
}
