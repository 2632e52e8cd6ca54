#include "cli/read_progress.h"

#include <math.h>
#include <stdio.h>

#include "schedule/clock.h"
#include "typeset/print.h"

/* Most campaigns are read before the first line is due. Then the pauses double, up to the longest.
 */
enum { FIRST_LINE_SECONDS = 2, LONGEST_PAUSE_SECONDS = 10 };

static void show(void *context, const char *task, size_t done, size_t total)
{
    sp_read_progress *progress = context;
    const double seconds = sp_clock() - progress->began;
    if (seconds < progress->next_line)
        return;
    progress->next_line = seconds + fmin(seconds, LONGEST_PAUSE_SECONDS);
    fprintf(stderr, "after %s: %zu/%zu %s\n", sp_phrase_seconds(seconds).text, done, total, task);
}

sp_reading sp_read_progress_start(sp_read_progress *progress)
{
    *progress = (sp_read_progress){sp_clock(), FIRST_LINE_SECONDS};
    return (sp_reading){SP_LATEST_EDITION, .progress = show, .context = progress};
}
