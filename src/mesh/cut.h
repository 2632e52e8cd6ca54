/* How a grid is cut into blocks.
 *
 * A strongly stretched grid has a fine zone at the centre, which takes several substeps in each
 * step of the rest. Each zone is cut into blocks that fit in cache, at least one for each thread.
 * The zones depend on the grid alone, so no digit depends on the threads. */
#ifndef SP_MESH_CUT_H
#define SP_MESH_CUT_H

#include "mesh/grid.h"

/* In a smaller block the overlap would be much of the work. Threads that take explicit steps meet
 * after each, which on some processors takes as long as a step of 700 points. */
enum { SP_LEAST_BLOCK_POINTS = 128, SP_EXPLICIT_POINTS_A_THREAD = 1000 };

typedef struct {
    int points;
    int fine_points, substeps; /* 0 and 1 without a fine zone */
    double step_work;          /* over that of one Runge-Kutta step of every point */
} sp_zones;

sp_zones sp_zones_of(const sp_params *resolved, const sp_grid *grid);

/* A block's share of the grid. It holds `overlap` more points on each side, which is as far as its
 * stencils reach in one step. So it takes the whole step alone. */
typedef struct {
    int begin, end, substeps, overlap;
} sp_span;

int sp_cut_count(const sp_zones *zones, int threads);
sp_span sp_cut_span(const sp_zones *zones, int order, int threads, int index);

/* More threads than these would not speed a grid up. */
int sp_cut_useful_threads(int points, int points_a_thread);

#endif
