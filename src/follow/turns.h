/* The turning points of the field at the origin, timed in proper time. Only intervals are kept,
 * since the last may be 1e-10 of the first. */
#ifndef SP_FOLLOW_TURNS_H
#define SP_FOLLOW_TURNS_H

#include "step/stepper.h"

enum { SP_TURN_SAMPLES = 4, SP_MOST_TURNS = 128 };

/* All doubles, so that two can be blended, and one saved, as an array. */
typedef struct {
    double samples; /* taken so far; the newest are the last below */
    double t[SP_TURN_SAMPLES], proper_rate[SP_TURN_SAMPLES], pi[SP_TURN_SAMPLES];
    double since_turn;
    double peak_curvature, since_peak;
    double count, intervals[SP_MOST_TURNS]; /* the first is from the start */
} sp_turns;

enum { SP_TURNS_LENGTH = sizeof(sp_turns) / sizeof(double) };

void sp_turns_add(sp_turns *turns, double t, const sp_ends *ends, const sp_model *model);
/* Makes `t` the new zero of code time. */
void sp_turns_shift(sp_turns *turns, double t);

#endif
