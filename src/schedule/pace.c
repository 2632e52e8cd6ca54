#include "schedule/pace.h"

#include <math.h>

/* Many turns of the operating system's scheduler. */
static const double TRIAL_SECONDS = 0.1;
static const double LONGEST_REST_SECONDS = 20;

int sp_pace_threads(const sp_pace *pace, int offered)
{
    return pace->lone_cost > 0 && pace->rest_left <= 0 ? offered : 1;
}

static void judge_trial(sp_pace *pace)
{
    const double cost = pace->seconds / pace->work;
    if (pace->threads == 1) {
        pace->lone_cost = cost;
        pace->rest_left -= pace->seconds;
        return;
    }
    const double longer_rest = fmin(fmax(4 * pace->rest, TRIAL_SECONDS), LONGEST_REST_SECONDS);
    pace->rest = pace->rest_left = cost > pace->lone_cost ? longer_rest : 0;
}

void sp_pace_note(sp_pace *pace, int threads, double seconds, double own_seconds, double work)
{
    if (work <= 0)
        return;
    /* The first slice is so short that one interruption would make any team look fast. */
    if (pace->lone_cost == 0)
        pace->lone_cost = own_seconds / work;
    if (threads != pace->threads || pace->seconds >= TRIAL_SECONDS)
        pace->seconds = pace->work = 0;
    pace->threads = threads;
    pace->seconds += seconds;
    pace->work += work;
    if (pace->seconds >= TRIAL_SECONDS)
        judge_trial(pace);
}
