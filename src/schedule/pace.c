#include "schedule/pace.h"

#include <math.h>

/* Many turns of the operating system's scheduler. */
static const double TRIAL_SECONDS = 0.1;
static const double LONGEST_REST_SECONDS = 20;

int sp_pace_threads(const sp_pace *pace, int offered)
{
    return pace->lone_cost > 0 && pace->rest_left <= 0 ? offered : 1;
}

void sp_pace_note(sp_pace *pace, int threads, double seconds, double work)
{
    if (work <= 0)
        return;
    if (threads == 1) {
        const double weight = pace->lone_cost > 0 ? fmin(1, seconds / TRIAL_SECONDS) : 1;
        pace->lone_cost += weight * (seconds / work - pace->lone_cost);
        pace->rest_left -= seconds;
        return;
    }
    pace->seconds += seconds;
    pace->work += work;
    if (pace->seconds < TRIAL_SECONDS)
        return;
    const double longer_rest = fmin(fmax(4 * pace->rest, TRIAL_SECONDS), LONGEST_REST_SECONDS);
    pace->rest = pace->rest_left = pace->seconds > pace->lone_cost * pace->work ? longer_rest : 0;
    pace->seconds = pace->work = 0;
}
