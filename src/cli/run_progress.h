/* Progress on standard error: one line that is redrawn on a terminal, plain lines in a log. */
#ifndef SP_CLI_RUN_PROGRESS_H
#define SP_CLI_RUN_PROGRESS_H

#include "schedule/dispatcher.h"

typedef struct {
    const char *name;
    int ranks, threads;
    bool is_search, quiet;

    bool on_terminal, begun;
    double next_line;
    sp_progress latest;
} sp_display;

/* Set the first fields, then open it. */
void sp_display_open(sp_display *display);
sp_observer sp_display_observer(sp_display *display);
sp_warnings sp_display_warnings(sp_display *display);
/* Makes way for other output. */
void sp_display_clear(const sp_display *display);

#endif
