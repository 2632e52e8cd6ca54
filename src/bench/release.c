/* This program against another build, such as an earlier release: the same campaigns in turns, on
 * default settings. */
#include <math.h>

#include "bench/figure.h"
#include "bench/kernel.h"
#include "bench/launch.h"
#include "results/results_file.h"

typedef struct {
    const char *name, *settings;
    const char *quantity; /* a column of `table` by which the error is judged */
    sp_table_kind table;
} workload;

static const workload pulses[] = {
    {"dispersing pulse", "amplitude: 0.03", "max_ricci", SP_TABLE_RUNS},
    {"collapse", "amplitude: 0.1", "horizon_mass", SP_TABLE_RUNS},
};
static const workload search = {"threshold to 1e-13", "", "threshold", SP_TABLE_THRESHOLDS};
/* From campaigns/threshold.yaml. */
static const double true_threshold = 0.05933071;

typedef struct {
    const char *other_program;
    sp_path folder;
    int launches;
} contest;

static sp_status run_once(contest *c, const char *program, const workload *work, const char *text,
                          double *seconds, double *value, sp_error *error)
{
    const sp_path name = sp_path_of("turn_%d", c->launches++);
    sp_launch launch = {name.text, text, .threads = 1, .program = program};
    SP_TRY(sp_launch_campaign(&c->folder, &launch, error));
    *seconds = fmin(*seconds, launch.seconds);
    sp_results_file file;
    sp_table found = {0};
    sp_status status = sp_results_file_open(launch.results.text, &file, error);
    if (status == SP_OK)
        status = sp_results_file_table(&file, work->table, &found, error);
    const sp_column *column = sp_table_find(&found, work->quantity);
    *value = column && found.row_count > 0 ? column->cells[0].number : NAN;
    sp_table_free(&found);
    sp_results_file_close(&file);
    return status;
}

/* This program's figures, then the other's. */
typedef struct {
    double seconds[2], values[2];
} timings;

/* Each keeps its fastest turn. */
static sp_status take_turns(contest *c, const workload *work, const char *text, int turns,
                            timings *found, sp_error *error)
{
    *found = (timings){{INFINITY, INFINITY}, {NAN, NAN}};
    for (int turn = 0; turn < 2 * turns; turn++)
        SP_TRY(run_once(c, turn % 2 ? c->other_program : NULL, work, text,
                        &found->seconds[turn % 2], &found->values[turn % 2], error));
    return SP_OK;
}

/* A given Courant factor makes both take the same steps. */
static sp_status compare_stage(contest *c, bool quick, sp_table *table, sp_error *error)
{
    const sp_path text = sp_path_of("parameters: {amplitude: 0.01, points: 1000, courant: 0.125, "
                                    "output_interval: 1, t_final: %g}\n",
                                    quick ? 0.01 : 1);
    timings found;
    SP_TRY(take_turns(c, &pulses[0], text.text, quick ? 1 : 12, &found, error));
    sp_bench_add(table, "a stage, N = 1000: speed / the other's",
                 found.seconds[1] / found.seconds[0], "1.25 or more");
    return SP_OK;
}

static sp_status compare(contest *c, const workload *work, const char *label, const char *text,
                         double truth, int turns, sp_table *table, sp_error *error)
{
    timings found;
    SP_TRY(take_turns(c, work, text, turns, &found, error));
    const double *seconds = found.seconds, *values = found.values;
    sp_bench_add(table, sp_path_of("%s: speed / the other's", label).text, seconds[1] / seconds[0],
                 "3 or more");
    sp_bench_add(table, sp_path_of("%s: error of %s / the other's", label, work->quantity).text,
                 fabs((values[0] - truth) / (values[1] - truth)), "at most 1");
    return SP_OK;
}

static sp_status compare_pulse(contest *c, const workload *work, bool quick, sp_table *table,
                               sp_error *error)
{
    const int coarsest = quick ? 64 : 400, finest = quick ? 64 : 3200, most_repeated = 800;
    const sp_path reference = sp_path_of("parameters: {%s, order: 8, points: %d, t_final: %d}\n",
                                         work->settings, quick ? 100 : 1000, quick ? 2 : 6);
    double unused = INFINITY, truth = NAN;
    SP_TRY(run_once(c, NULL, work, reference.text, &unused, &truth, error));
    for (int points = coarsest; points <= finest; points *= 2) {
        const sp_path text = sp_path_of("parameters: {%s, order: 4, points: %d, t_final: %d}\n",
                                        work->settings, points, quick ? 2 : 6);
        const int turns = points <= most_repeated && !quick ? 5 : 1;
        SP_TRY(compare(c, work, sp_path_of("%s, N = %d", work->name, points).text, text.text, truth,
                       turns, table, error));
    }
    return SP_OK;
}

sp_status sp_bench_against(const char *program, bool quick, sp_table *table, sp_error *error)
{
    contest c = {.other_program = program};
    SP_TRY(sp_scratch_create(&c.folder, error));
    sp_status status = compare_stage(&c, quick, table, error);
    for (size_t i = 0; status == SP_OK && i < SP_LENGTH(pulses); i++)
        status = compare_pulse(&c, &pulses[i], quick, table, error);
    const char *text =
        quick ? "parameters: {points: 100}\nthreshold: {bracket: [0.05, 0.07], tolerance: 0.1}\n"
              : "threshold: {bracket: [0.05, 0.07], tolerance: 1e-13}\n";
    if (status == SP_OK)
        status = compare(&c, &search, search.name, text, true_threshold, 1, table, error);
    sp_scratch_remove(&c.folder);
    return status;
}
