/* Why a setting changes. */
#ifndef SP_CONTROL_CAUSES_H
#define SP_CONTROL_CAUSES_H

/* X(name, words before the measurement, words after it). Files hold a cause's place in this list,
 * so add to its end. One without words is no event of its own: it is the user's wish, or a value
 * that follows the hole. */
/* clang-format off */
#define SP_CAUSES(X) \
    X(GIVEN, "", "") \
    X(MASS_MOVED, "", "") \
    X(EDGE_MOVED, "", "") \
    X(CHECKPOINT, "found in a checkpoint of an earlier release, at t = ", "") \
    X(CENTRE_CELLS, "the central structure spans ", " cells") \
    X(HORIZON_CELLS, "the horizon is ", " cells from the origin") \
    X(MASS_ERROR, "the mass balance is off by ", " of the initial mass") \
    X(LOST_MASS, "the start before had lost its mass balance at t = ", "") \
    X(FAILURE, "the start before failed at t = ", "") \
    X(NEW_SOURCES, "recalculate_at has come, and the horizon's mass is ", "") \
    X(HEAVY, "a mass of ", " is in or near a horizon") \
    X(HORIZON_AT_REST, "a horizon of mass ", " has formed under a shift at rest") \
    X(LOST_PUNCTURE, "the puncture is being lost, with a lapse of ", "") \
    X(MASS_LEFT, "the mass that could collapse has fallen to ", "") \
    X(SMALL_CENTRE, "the central structure has shrunk to r = ", ", and may bounce") \
    X(BOUNCE_OVER, "the central structure has grown to r = ", "") \
    X(DISPERSAL, "2m/R has fallen to ", " after a bounce") \
    X(ROOM_FOR_EDGE, "the horizon is at r = ", ", with room for an edge inside") \
    X(LONG_STEPS, "a step may be ", " times as long as implicit steps need to pay") \
    X(SHORT_STEPS, "implicit steps of ", " do more work than explicit ones")

typedef enum {
#define X(name, ...) SP_CAUSE_##name,
    SP_CAUSES(X)
#undef X
    SP_CAUSE_COUNT
} sp_cause;
/* clang-format on */

#endif
