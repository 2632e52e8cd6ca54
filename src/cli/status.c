#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/options.h"
#include "results/reader.h"
#include "schedule/clock.h"
#include "slurm/submit.h"
#include "typeset/print.h"
#include "work/activity.h"

enum { DONE, RUNNING, FAILED, WAITING, STATE_COUNT, ROWS_SHOWN = 40 };
enum { WATCH_SECONDS = 2, REST_PER_READ = 4 };
#define CLEAR_SCREEN "\033[H\033[2J"
static const char *const state_names[STATE_COUNT] = {"done", "running", "failed", "waiting"};

typedef struct {
    bool all;
    sp_path state;
    size_t counts[STATE_COUNT];
    size_t unlisted;
    sp_table runs; /* those that are running, failed or part of the way */
} census;

static void count_run(census *seen, double run, int state, double time, double t_final,
                      const char *reason)
{
    seen->counts[state]++;
    if (!seen->all && (state == DONE || (state == WAITING && !(time > 0))))
        return;
    if (!seen->all && seen->runs.row_count == ROWS_SHOWN) {
        seen->unlisted++;
        return;
    }
    sp_table_add_row(&seen->runs);
    sp_table_set_number(&seen->runs, "run", run);
    sp_table_set_text(&seen->runs, "state", state_names[state]);
    sp_table_set_number(&seen->runs, "t", time);
    sp_table_set_number(&seen->runs, "t_final", t_final);
    sp_table_set_text(&seen->runs, "reason", reason);
}

/* Maps each running run to the text of its time. */
static sp_status index_activity(char *activity, sp_id_map *times, sp_error *error)
{
    const size_t length = sizeof(sp_run_id) - 1;
    for (char *line = activity; line; line = strchr(line, '\n')) {
        line += *line == '\n';
        if (strspn(line, "0123456789abcdef") != length || line[length] != ':')
            continue;
        sp_run_id id = {""};
        memcpy(id.hex, line, length);
        SP_TRY(sp_id_map_put(times, &id, line + length + 1, error));
    }
    return SP_OK;
}

/* A job tells of its runs once a second, and a search's trials may come and go faster, or run ahead
 * of the search. So a worker whose run is not among the unfinished ones has gone on to the next
 * that waits, or else is trying a value that the search may need. */
static sp_status count_folder(const sp_catalog *catalog, char *activity, census *seen,
                              sp_error *error)
{
    sp_id_map times = {0};
    const sp_status status = index_activity(activity, &times, error);
    const double workers = activity ? sp_lines_number(activity, "running") : 0;
    size_t unplaced = workers >= 0 ? (size_t)workers : times.count;
    for (size_t i = 0; i < catalog->count; i++)
        unplaced -=
            unplaced > 0 && !catalog->runs[i].saved && sp_id_map_get(&times, &catalog->runs[i].id);
    for (size_t i = 0; i < catalog->count; i++) {
        const sp_catalog_run *run = &catalog->runs[i];
        const char *time = sp_id_map_get(&times, &run->id);
        const sp_summary *summary = run->saved ? &run->saved->header.summary : NULL;
        if (summary) {
            count_run(seen, (double)i, summary->outcome == SP_FAILED ? FAILED : DONE,
                      summary->t_end, run->t_final, summary->reason);
            continue;
        }
        const bool is_next = !time && unplaced > 0;
        unplaced -= is_next;
        count_run(seen, (double)i, time || is_next ? RUNNING : WAITING,
                  time ? strtod(time, NULL) : run->saved_time, run->t_final, "");
    }
    if (catalog->agenda->has_search && !catalog->complete)
        seen->counts[RUNNING] += unplaced;
    sp_id_map_free(&times);
    return status;
}

static sp_cell cell_at(const sp_table *table, const char *name, size_t row)
{
    const sp_column *column = sp_table_find(table, name);
    return column && row < table->row_count ? column->cells[row] : (sp_cell){NAN, NULL};
}

static sp_status count_file(sp_reader *reader, census *seen, sp_error *error)
{
    sp_table runs = {0};
    sp_table parameters = {0};
    sp_status status = sp_reader_table(reader, SP_TABLE_RUNS, &runs, error);
    if (status == SP_OK)
        status = sp_reader_table(reader, SP_TABLE_PARAMETERS, &parameters, error);
    for (size_t row = 0; row < runs.row_count; row++) {
        const char *outcome = cell_at(&runs, "outcome", row).text;
        const bool failed = outcome && strcmp(outcome, sp_outcome_name(SP_FAILED)) == 0;
        count_run(seen, cell_at(&runs, "run", row).number, failed ? FAILED : DONE,
                  cell_at(&runs, "t_end", row).number, cell_at(&parameters, "t_final", row).number,
                  cell_at(&runs, "reason", row).text);
    }
    sp_table_free(&runs);
    sp_table_free(&parameters);
    return status;
}

/* The jobs that concern a campaign. */
typedef struct {
    char *activity; /* of the one that is running, or NULL */
    bool is_queued;
    sp_path queued;
} jobs;

static sp_path describe_state(const sp_reader *reader, const jobs *found)
{
    const char *job = found->activity ? sp_lines_find(found->activity, "job") : NULL;
    if (job) {
        const double left = sp_lines_number(found->activity, "seconds_left");
        const sp_path forecast =
            sp_path_of(", about %s left", sp_phrase_seconds(left > 0 ? left : 0).text);
        return sp_path_of("in progress (%.*s)%s", (int)strcspn(job, "\n"), job,
                          left > 0 ? forecast.text : "");
    }
    if (found->is_queued)
        return sp_path_of("queued (SLURM job%s%s)%s", *found->queued.text ? " " : "",
                          found->queued.text,
                          sp_reader_catalog(reader) ? "" : "; the runs below are those before it");
    if (!sp_reader_complete(reader))
        return sp_path_of("unfinished, and no job is working on it");
    if (sp_reader_catalog(reader))
        return sp_path_of("computed; run it again to write the results file");
    return sp_path_of("finished");
}

static sp_status print_census(const sp_reader *reader, const census *seen, sp_format format,
                              sp_error *error)
{
    if (format != SP_FORMAT_TEXT && seen->all)
        return sp_table_print(&seen->runs, format, stdout, error);
    if (format != SP_FORMAT_TEXT) {
        sp_table counts = {0};
        sp_table_add_row(&counts);
        for (int state = 0; state < STATE_COUNT; state++)
            sp_table_set_number(&counts, state_names[state], (double)seen->counts[state]);
        const sp_status status = sp_table_print(&counts, format, stdout, error);
        sp_table_free(&counts);
        return status;
    }
    printf("campaign: %s\nstate:    %s\nruns:    ", sp_reader_name(reader), seen->state.text);
    for (int state = 0; state < STATE_COUNT; state++)
        printf("%s %zu %s", state ? "," : "", seen->counts[state], state_names[state]);
    const sp_catalog *catalog = sp_reader_catalog(reader);
    puts(catalog && !catalog->complete && catalog->agenda->has_search
             ? "; the search will ask for more"
             : "");
    if (seen->runs.row_count == 0)
        return SP_OK;
    putchar('\n');
    SP_TRY(sp_table_print(&seen->runs, format, stdout, error));
    if (seen->unlisted)
        printf("... and %zu more; --all lists every run\n", seen->unlisted);
    return SP_OK;
}

typedef struct {
    const char *path;
    bool all, watch;
    int format;
    double interval;
} command_line;

typedef enum { AT_WORK, AT_REST, FINISHED } outlook;

/* Looks in the order in which a job moves on, so that one that does so meanwhile is not missed. */
static sp_status report(const command_line *line, outlook *next, sp_error *error)
{
    sp_folder folder;
    SP_TRY(sp_folder_locate(line->path, &folder, error));
    jobs found = {0};
    found.is_queued = sp_submit_is_waiting(&folder, &found.queued);
    found.activity = sp_activity_read(&folder);
    census seen = {.all = line->all};
    sp_reader *reader = NULL;
    sp_status status = sp_reader_open(line->path, &sp_stderr_warnings, &reader, error);
    if (status == SP_OK) {
        const sp_catalog *catalog = sp_reader_catalog(reader);
        *next = found.activity || found.is_queued ? AT_WORK : catalog ? AT_REST : FINISHED;
        seen.state = describe_state(reader, &found);
        status = catalog ? count_folder(catalog, found.activity, &seen, error)
                         : count_file(reader, &seen, error);
    }
    if (status == SP_OK && line->watch && line->format == SP_FORMAT_TEXT && isatty(STDOUT_FILENO))
        fputs(CLEAR_SCREEN, stdout);
    if (status == SP_OK)
        status = print_census(reader, &seen, line->format, error);
    sp_table_free(&seen.runs);
    sp_reader_close(reader);
    free(found.activity);
    return status;
}

/* A large campaign is read less often, so that watching it spares the file system. */
static sp_status watch(const command_line *line, sp_error *error)
{
    for (outlook before = AT_REST, now = AT_REST;; before = now) {
        const double began = sp_clock();
        SP_TRY(report(line, &now, error));
        /* A job that has just stopped may be about to requeue itself. */
        if (now == FINISHED || (now == AT_REST && before == AT_REST))
            return SP_OK;
        if (putchar('\n') == EOF || fflush(stdout) != 0)
            return SP_OK;
        const double pause = fmin(fmax(line->interval, REST_PER_READ * (sp_clock() - began)), 1e9);
        nanosleep(&(struct timespec){(time_t)pause, (long)(1e9 * fmod(pause, 1))}, NULL);
    }
}

int sp_command_status(int argc, char **argv)
{
    command_line line = {.format = SP_FORMAT_TEXT, .interval = WATCH_SECONDS};
    const sp_option options[] = {
        {"FILE.h5", .help = "the results file, which need not exist yet", .text = &line.path},
        {"--all", .help = "list every run", .flag = &line.all},
        {"--watch", 'w', .help = "keep showing it until no job is running or queued",
         .flag = &line.watch},
        {"--interval", .value = "DURATION", .help = "for --watch; 2s unless given",
         .seconds = &line.interval},
        sp_format_option(&line.format)};
    const sp_usage usage = {"status",
                            "Counts the done, running, failed and waiting runs, also during a "
                            "campaign.\nFormats other than text give the counts, or with --all the "
                            "runs.",
                            options, SP_LENGTH(options)};
    int status = SP_EXIT_OK;
    if (!sp_options_read(&usage, argc, argv, &status))
        return status;
    sp_error error;
    if ((line.watch ? watch(&line, &error) : report(&line, &(outlook){AT_REST}, &error)) != SP_OK)
        return sp_exit_with(&error);
    return SP_EXIT_OK;
}
