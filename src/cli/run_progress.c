#include "cli/run_progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "typeset/print.h"

enum { BAR_WIDTH = 16, FIRST_LINE_SECONDS = 2, MAX_LINE_SECONDS = 300 };

/* mpirun hands its ranks a pipe, so the question goes to mpirun's own standard error. */
static bool launcher_is_on_terminal(void)
{
    char target[32] = "";
    return getenv("OMPI_COMM_WORLD_RANK") &&
           readlink(sp_path_of("/proc/%ld/fd/2", (long)getppid()).text, target, sizeof target - 1) >
               0 &&
           (strncmp(target, "/dev/pts/", 9) == 0 || strncmp(target, "/dev/tty", 8) == 0);
}

void sp_display_open(sp_display *display)
{
    const char *terminal = getenv("TERM");
    display->on_terminal = !display->quiet && !(terminal && strcmp(terminal, "dumb") == 0) &&
                           (isatty(STDERR_FILENO) || launcher_is_on_terminal());
    display->next_line = FIRST_LINE_SECONDS;
}

void sp_display_clear(const sp_display *display)
{
    if (display->on_terminal)
        fputs("\r\033[K", stderr);
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static void announce(const sp_display *display, const sp_progress *progress)
{
    const sp_path saved = sp_path_of(" (%zu already finished)", progress->finished);
    fprintf(stderr, "%s: %s%zu run%s%s on %d rank%s with %d thread%s%s\n", display->name,
            display->is_search ? "about " : "", progress->runs, plural(progress->runs),
            progress->finished ? saved.text : "", display->ranks, plural((size_t)display->ranks),
            display->threads, plural((size_t)display->threads), display->ranks > 1 ? " each" : "");
}

static void print_line(const sp_display *display, const sp_progress *progress)
{
    const sp_path failed = sp_path_of(", %zu failed", progress->failed);
    const bool forecast = !isnan(progress->seconds_left);
    const sp_path left = sp_path_of(", about %s left",
                                    sp_phrase_seconds(forecast ? progress->seconds_left : 0).text);
    const sp_path line = sp_path_of("%zu/%zu runs done, %zu running%s%s", progress->finished,
                                    progress->runs, progress->running,
                                    progress->failed ? failed.text : "", forecast ? left.text : "");
    if (!display->on_terminal) {
        fprintf(stderr, "after %s: %s\n", sp_phrase_seconds(progress->seconds).text, line.text);
        return;
    }
    const double share =
        forecast ? progress->seconds / (progress->seconds + progress->seconds_left) : 0;
    char bar[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i + 0.5 < share * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "\r[%s] %.60s\033[K", bar, line.text);
}

static void show(void *context, const sp_progress *progress)
{
    sp_display *display = context;
    display->latest = *progress;
    if (display->quiet)
        return;
    if (!display->begun)
        announce(display, progress);
    display->begun = true;
    if (display->on_terminal || progress->seconds >= display->next_line) {
        display->next_line = progress->seconds + fmin(progress->seconds, MAX_LINE_SECONDS);
        print_line(display, progress);
    }
}

sp_observer sp_display_observer(sp_display *display)
{
    return (sp_observer){show, display};
}

static void warn(void *display, const char *message)
{
    sp_display_clear(display);
    sp_warn(&sp_stderr_warnings, "%s", message);
}

sp_warnings sp_display_warnings(sp_display *display)
{
    return (sp_warnings){warn, display};
}
