#include "control/playback.h"

#include <math.h>

static bool is_of_steps(const sp_frame *script, size_t row)
{
    const sp_cause cause = sp_changes_at(script, row).cause;
    return cause == SP_CAUSE_GIVEN || cause == SP_CAUSE_LONG_STEPS || cause == SP_CAUSE_SHORT_STEPS;
}

static size_t next_row(const sp_playback *playback)
{
    size_t row = (size_t)playback->next;
    while (row < playback->script.rows && is_of_steps(&playback->script, row))
        row++;
    return row;
}

double sp_playback_next_time(const sp_playback *playback)
{
    const size_t row = next_row(playback);
    return row < playback->script.rows ? sp_changes_time(&playback->script, row) : INFINITY;
}

bool sp_playback_take(sp_playback *playback, double t, const sp_run_setting *present,
                      sp_change *change)
{
    if (sp_playback_next_time(playback) > t)
        return false;
    const size_t row = next_row(playback);
    playback->next = (int64_t)row + 1;
    *change = sp_changes_at(&playback->script, row);
    change->played = true;
    change->setting.implicit = present->implicit;
    change->setting.evolves_last = present->evolves_last;
    return true;
}
