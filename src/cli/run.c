#include "cli/run.h"

#include <math.h>
#include <signal.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/read_progress.h"
#include "cli/run_progress.h"
#include "results/edition.h"
#include "results/reader.h"
#include "schedule/binding.h"
#include "schedule/clock.h"
#include "schedule/execute.h"
#include "typeset/print.h"

enum { CHECKPOINT_SECONDS = 600, MAX_THREADS = 4096 };

void sp_run_options_declare(sp_run_options *values, sp_option options[SP_RUN_OPTION_COUNT])
{
    *values = (sp_run_options){.max_seconds = INFINITY, .checkpoint_seconds = CHECKPOINT_SECONDS};
    const sp_option declared[SP_RUN_OPTION_COUNT] = {
        {"CAMPAIGN.yaml", .help = "the campaign file", .text = &values->campaign},
        {"--output", 'o', "FILE.h5", "the results file; CAMPAIGN.h5 in this folder unless given",
         .text = &values->output},
        {"--set", .value = "KEY=VALUE", .help = "override the file; may be repeated",
         .texts = &values->overrides},
        {"--max-time", .value = "DURATION",
         .help = "checkpoint and stop after this long, as in 90m", .seconds = &values->max_seconds},
        {"--checkpoint-interval", .value = "DURATION",
         .help = "time between the checkpoints of a long run; 10m unless given",
         .seconds = &values->checkpoint_seconds},
        {"--retry-failed", .help = "compute the failed runs again", .flag = &values->retry_failed},
        {"--add", .help = "keep the runs that the results file has, and add these",
         .flag = &values->add},
        {"--replace", .help = "take over the results file of another campaign",
         .flag = &values->replace}};
    memcpy(options, declared, sizeof declared);
}

sp_path sp_run_results_path(const sp_run_options *options)
{
    if (options->output)
        return sp_path_of("%s", options->output);
    const char *name = sp_path_name(options->campaign);
    const char *dot = strrchr(name, '.');
    return sp_path_of("%.*s.h5", (int)(dot && dot != name ? (size_t)(dot - name) : strlen(name)),
                      name);
}

sp_status sp_run_read_campaign(const sp_run_options *options, sp_campaign *campaign,
                               sp_error *error)
{
    if (options->add && options->replace)
        return sp_fail(error, SP_BAD_INPUT,
                       "--add keeps the old runs and --replace takes them out: give only one");
    sp_read_progress progress;
    return sp_edition_read_campaign(options->campaign, options->overrides.items,
                                    options->overrides.count, sp_run_results_path(options).text,
                                    options->add, sp_read_progress_start(&progress),
                                    &sp_stderr_warnings, campaign, error);
}

typedef struct {
    sp_run_options run;
    int threads, format;
    bool collect, quiet;
    double began;
} command_line;

/* A study's table has many columns that a given campaign leaves empty. */
static sp_status print_filled_columns(const sp_table *table, sp_error *error)
{
    sp_table filled = {0};
    for (size_t i = 0; i < table->column_count; i++) {
        const sp_column *column = &table->columns[i];
        for (size_t row = 0; row < table->row_count; row++)
            if (column->cells[row].text || !isnan(column->cells[row].number))
                sp_table_add_column(&filled, column->name);
    }
    const sp_status status =
        sp_table_print_part(table, &(sp_selection){&filled, NULL}, SP_FORMAT_TEXT, stdout, error);
    sp_table_free(&filled);
    return status;
}

/* The tables of the studies if there are any, and otherwise that of the runs. */
static sp_status print_tables(sp_reader *reader, sp_format format, sp_error *error)
{
    static const sp_table_kind kinds[] = {SP_TABLE_THRESHOLDS, SP_TABLE_CONVERGENCE, SP_TABLE_TAILS,
                                          SP_TABLE_MODES,      SP_TABLE_ESTIMATES,   SP_TABLE_RUNS};
    bool printed = false;
    sp_status status = SP_OK;
    for (size_t i = 0; i < SP_LENGTH(kinds) && status == SP_OK; i++) {
        /* CSV has room for one table. */
        if (printed && (kinds[i] == SP_TABLE_RUNS || format == SP_FORMAT_CSV))
            break;
        sp_table table;
        status = sp_reader_table(reader, kinds[i], &table, error);
        if (status == SP_OK && table.row_count > 0) {
            if (printed)
                putchar('\n');
            status = format == SP_FORMAT_TEXT && kinds[i] != SP_TABLE_RUNS
                         ? print_filled_columns(&table, error)
                         : sp_table_print(&table, format, stdout, error);
            printed = true;
        }
        sp_table_free(&table);
    }
    return status;
}

static size_t count_failed_runs(sp_reader *reader)
{
    sp_table runs;
    sp_reader_table(reader, SP_TABLE_RUNS, &runs, &(sp_error){0});
    const sp_column *outcomes = sp_table_find(&runs, "outcome");
    size_t count = 0;
    for (size_t row = 0; outcomes && row < runs.row_count; row++) {
        const char *outcome = outcomes->cells[row].text;
        count += outcome && strcmp(outcome, sp_outcome_name(SP_FAILED)) == 0;
    }
    sp_table_free(&runs);
    return count;
}

static int report_results(const command_line *line, const char *path, const sp_ending *ending,
                          bool has_study)
{
    sp_error error;
    sp_reader *reader = NULL;
    if (sp_reader_open(path, &sp_stderr_warnings, &reader, &error) != SP_OK ||
        print_tables(reader, line->format, &error) != SP_OK) {
        sp_reader_close(reader);
        return sp_exit_with(&error);
    }
    const bool complete = sp_reader_complete(reader);
    const bool failed = ending->up_to_date ? sp_reader_failed(reader) : ending->failed;
    const size_t failed_trials =
        has_study && !sp_reader_failed(reader) ? count_failed_runs(reader) : 0;
    sp_reader_close(reader);
    fflush(stdout);
    if (!line->quiet && ending->up_to_date)
        fprintf(stderr, "%s is up to date\n", path);
    else if (!line->quiet)
        fprintf(stderr, "wrote %s in %s%s\n", path,
                sp_phrase_seconds(sp_clock() - line->began).text,
                complete ? "" : ", with runs missing");
    if (!complete)
        return SP_EXIT_STOPPED;
    if (failed_trials > 0)
        fprintf(stderr,
                "scriplus: the search succeeded, although %zu of its runs failed; `scriplus table "
                "%s` says why\n",
                failed_trials, path);
    if (failed)
        fprintf(stderr, "scriplus: %s`scriplus status %s` lists the runs that failed, and why\n",
                has_study ? "a study or a run failed: see the table's notes; " : "", path);
    return failed ? SP_EXIT_FAILED : SP_EXIT_OK;
}

static int report_stop(const char *path, int cause, const sp_progress *progress)
{
    const char *name = sp_signal_name(cause);
    const sp_path when = name ? sp_path_of("on signal %s", name) : sp_path_of("at the time limit");
    fprintf(stderr,
            "scriplus: stopped %s with %zu of %zu runs finished; all is saved in %s.work, and the "
            "same command goes on from there\n",
            when.text, progress->finished, progress->runs, path);
    return SP_EXIT_STOPPED;
}

/* Only rank 0 has the campaign, prints, and knows the exit status. */
static int run_campaign(sp_team *team, const command_line *line, const sp_campaign *campaign)
{
    const sp_run_options *options = &line->run;
    const sp_path path = sp_run_results_path(options);
    const int threads = line->threads ? line->threads : sp_binding_default_threads(team);
    sp_display display = {campaign->name, team->size, threads, campaign->study.threshold.present,
                          .quiet = line->quiet};
    sp_display_open(&display);
    const sp_warnings warnings = sp_display_warnings(&display);
    const sp_request request = {
        .claim = {campaign, options->campaign, options->replace, options->add},
        .results = path.text,
        .threads = threads,
        .deadline = line->began + options->max_seconds,
        .checkpoint_seconds = options->checkpoint_seconds,
        .retry_failed = options->retry_failed,
        .collect_only = line->collect,
        .warnings = &warnings,
        .observer = sp_display_observer(&display)};
    sp_binding_check(team, threads, &sp_stderr_warnings);
    sp_ending ending;
    sp_error error;
    const sp_status status = sp_execute(team, &request, &ending, &error);
    if (team->rank != 0)
        return SP_EXIT_OK;
    sp_display_clear(&display);
    if (status != SP_OK)
        return sp_exit_with(&error);
    if (ending.stop_cause)
        return report_stop(path.text, ending.stop_cause, &display.latest);
    /* All is saved, so a reader of the tables that has had enough may end the process. */
    if (team->size == 1)
        signal(SIGPIPE, SIG_DFL);
    return report_results(line, path.text, &ending, sp_study_is_present(&campaign->study));
}

static int read_and_run(sp_team *team, const command_line *line)
{
    const sp_run_options *options = &line->run;
    sp_campaign campaign = {0};
    sp_error error;
    sp_status status = SP_OK;
    if (line->threads > MAX_THREADS)
        status = sp_fail(&error, SP_BAD_INPUT, "--threads: at most %d are allowed", MAX_THREADS);
    else if (team->rank == 0)
        status = sp_run_read_campaign(options, &campaign, &error);
    if (sp_team_agree(team, status, &error) != SP_OK)
        return team->rank == 0 ? sp_exit_with(&error) : SP_EXIT_OK;
    if (team->rank == 0)
        sp_campaign_warn(&campaign, &sp_stderr_warnings);
    const int exit_status = run_campaign(team, line, &campaign);
    sp_campaign_free(&campaign);
    return exit_status;
}

int sp_command_run(int argc, char **argv)
{
    command_line line = {.format = SP_FORMAT_TEXT, .began = sp_clock()};
    sp_signals_catch();
    sp_option options[] = {
        [SP_RUN_OPTION_COUNT] = {"--threads", .value = "N",
                                 .help = "for each rank; OMP_NUM_THREADS or its cores unless given",
                                 .integer = &line.threads, .minimum = 1},
        {"--collect", .help = "compute nothing; write the file from the runs that have finished",
         .flag = &line.collect},
        sp_format_option(&line.format),
        {"--quiet", 'q', .help = "show no progress", .flag = &line.quiet}};
    sp_run_options_declare(&line.run, options);
    const sp_usage usage = {
        "run",
        "Computes the runs that are missing, writes the results file and prints "
        "its tables.\nWorks alone, under mpirun and under srun --mpi=pmix.",
        options, SP_LENGTH(options)};
    sp_team team;
    sp_error error;
    if (sp_team_start(&team, &error) != SP_OK) {
        sp_team_stop(&team);
        return sp_exit_with(&error);
    }
    /* MPI may have put in handlers of its own. */
    sp_signals_catch();

    int status = SP_EXIT_OK;
    bool help = false;
    if (team.rank == 0 ? sp_options_read(&usage, argc, argv, &status)
                       : sp_options_parse(&usage, argc, argv, &help, &error) == SP_OK && !help)
        status = read_and_run(&team, &line);
    /* mpirun ends every rank as soon as one exits with a failure. */
    fflush(stdout);
    sp_team_broadcast(&team, &status, sizeof status);
    sp_team_stop(&team);
    return status;
}
