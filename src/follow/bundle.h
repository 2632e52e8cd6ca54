/* Three neighbouring solutions that advance in step, and the curve of solutions through them.
 *
 * A place on the curve is a number, which is 0, 1/2 and 1 at the three. A parabola through them
 * violates the constraints only at the cube of their distance, and has the right tangent. */
#ifndef SP_FOLLOW_BUNDLE_H
#define SP_FOLLOW_BUNDLE_H

#include "control/decision.h"
#include "follow/turns.h"

enum { SP_STRANDS = 3 };

/* One solution as it advances. */
typedef struct {
    sp_engine engine;
    sp_turns turns;
} sp_strand;

/* The three, put aside at one moment. */
typedef struct {
    int zoom_level;
    sp_engine_state state;
    size_t length;  /* of one solution's fields */
    double *fields; /* of one after another; owned */
    sp_turns turns[SP_STRANDS];
} sp_bundle;

sp_status sp_bundle_store(sp_bundle *bundle, const sp_strand strands[SP_STRANDS], sp_error *error);
sp_status sp_bundle_load(const sp_bundle *bundle, double place, sp_strand *strand, sp_error *error);

/* The derivative of an interval's logarithm along the curve. */
double sp_bundle_slope(const sp_bundle *bundle, double place, int interval);

/* Takes one segment of steps. The first strand's slice sets the zoom and the step for all. Adds the
 * points times the steps to `work`. */
sp_status sp_strands_advance(sp_strand *strands, int count, double *work, sp_error *error);

/* The largest difference in 2m/R between the outer two. */
double sp_strands_gap(const sp_strand strands[SP_STRANDS]);

#endif
