/* Another run's changes of gauge and grid, played back in place of the controller. The kind of step
 * is not among them: it changes only the cost, and each grid chooses its own. */
#ifndef SP_CONTROL_PLAYBACK_H
#define SP_CONTROL_PLAYBACK_H

#include "control/changes.h"

/* All zero plays nothing. */
typedef struct {
    sp_frame script; /* the other run's frame `changes`; owned */
    int64_t next;    /* row */
    double until;    /* that run's end, from which the controller takes over */
} sp_playback;

/* Infinite if there is no further change. */
double sp_playback_next_time(const sp_playback *playback);

/* Takes the next change if it is due by `t`, and puts it on top of `present`. */
bool sp_playback_take(sp_playback *playback, double t, const sp_run_setting *present,
                      sp_change *change);

#endif
