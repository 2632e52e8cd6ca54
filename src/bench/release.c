/* This program against another build, such as an earlier release: the same campaigns in turns, on
 * default settings. */
#include <math.h>

#include "bench/figure.h"
#include "bench/kernel.h"
#include "bench/launch.h"
#include "results/results_file.h"

typedef struct {
    const char *name, *text;
    const char *quantity; /* a column of `table`, whose last row is judged */
    sp_table_kind table;
    double truth; /* published, or from a far finer run */
} workload;

static const workload workloads[] = {
    {"the demo",
     "parameters: {points: 300, order: 4, t_final: 4.5, snapshot_interval: 0.25}\n"
     "sweep: {amplitude: [0.02, 0.05, 0.08], k_cmc: [-2, -3], kappa1: [1.5, 2.5]}\n"
     "variants: {harmonic: {slicing: harmonic, shift: fixed}, puncture: {}}\n",
     "horizon_mass", SP_TABLE_RUNS, 0.053186},
    {"a collapse", "parameters: {amplitude: 0.055, center: 0.5}\n", "horizon_mass", SP_TABLE_RUNS,
     0.135001},
    {"the README's threshold", "threshold: {tolerance: 1e-14, scaling_runs: 48}\n", "gamma",
     SP_TABLE_THRESHOLDS, 0.373961},
    {"the tail to t = 100,000",
     "parameters: {mass: 1, amplitude: 1e-4, center: 0.5, direction: ingoing}\n"
     "tail: {from: 10000, to: 100000}\n",
     "asymptotic_exponent", SP_TABLE_TAILS, -2},
};
static const workload quick_workload = {
    "a short search",
    "parameters: {points: 100}\nthreshold: {bracket: [0.05, 0.07], tolerance: 0.1}\n", "threshold",
    SP_TABLE_THRESHOLDS, 0.0593307};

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
    /* The finest run comes last, but a tail's row for scri first. */
    const size_t row = work->table == SP_TABLE_TAILS ? 0 : found.row_count - 1;
    *value = column && found.row_count > 0 ? column->cells[row].number : NAN;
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
    SP_TRY(take_turns(c, workloads, text.text, quick ? 1 : 12, &found, error));
    sp_bench_add(table, "a stage, N = 1000: speed / the other's",
                 found.seconds[1] / found.seconds[0], "1 or more");
    return SP_OK;
}

static sp_status compare(contest *c, const workload *work, int turns, sp_table *table,
                         sp_error *error)
{
    timings found;
    SP_TRY(take_turns(c, work, work->text, turns, &found, error));
    const double *seconds = found.seconds, *values = found.values;
    sp_bench_add(table, sp_path_of("%s: speed / the other's", work->name).text,
                 seconds[1] / seconds[0], "1 or more");
    sp_bench_add(table,
                 sp_path_of("%s: error of %s / the other's", work->name, work->quantity).text,
                 fabs((values[0] - work->truth) / (values[1] - work->truth)), "at most 1");
    return SP_OK;
}

sp_status sp_bench_against(const char *program, bool quick, sp_table *table, sp_error *error)
{
    contest c = {.other_program = program};
    SP_TRY(sp_scratch_create(&c.folder, error));
    sp_status status = compare_stage(&c, quick, table, error);
    for (size_t i = 0; status == SP_OK && i < (quick ? 1 : SP_LENGTH(workloads)); i++)
        status = compare(&c, quick ? &quick_workload : &workloads[i], quick ? 1 : 2, table, error);
    sp_scratch_remove(&c.folder);
    return status;
}
