#include "bench/campaign.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "bench/figure.h"
#include "bench/launch.h"
#include "bench/replay.h"
#include "results/results_writer.h"
#include "schedule/clock.h"
#include "schedule/execute.h"
#include "simulation/forecast.h"

enum { UNEVEN_RUNS = 64, MODEL_RANKS = 1000, RUNS_PER_RANK = 10, LONGER_RUNS = 10 };

/* The uneven runs end early to save time. The replay takes them to the default t_final. */
static const double UNEVEN_T_FINAL = 0.4;
static const double DEFAULT_T_FINAL = 6;

static sp_path tiny_campaign(int runs)
{
    return sp_path_of("parameters: {points: 32, order: 4, t_final: 0.5}\n"
                      "sweep: {amplitude: {from: 0.001, to: 0.002, count: %d}}\n",
                      runs);
}

static sp_status parse(const char *name, const char *text, sp_campaign *campaign, sp_error *error)
{
    return sp_campaign_parse(text, strlen(text), name, NULL, 0, campaign, error);
}

/* Writes the results file of a finished campaign once more. */
static sp_status time_aggregation(const sp_launch *launch, double *seconds_per_run, sp_error *error)
{
    sp_campaign campaign;
    SP_TRY(parse(launch->name, launch->text, &campaign, error));
    sp_team team = SP_TEAM_OF_ONE;
    const sp_request request = {.claim = {.campaign = &campaign, .source = launch->name},
                                .results = launch->results.text,
                                .collect_only = true,
                                .warnings = &sp_stderr_warnings};
    sp_ending ending;
    const sp_status status = sp_execute(&team, &request, &ending, error);
    *seconds_per_run = ending.assembly_seconds / (double)campaign.sweep_size;
    sp_campaign_free(&campaign);
    return status;
}

static sp_status measure_size(const sp_path *folder, bool quick, sp_table *table, sp_error *error)
{
    const int runs = quick ? 10 : 1000;
    const sp_path small_text = tiny_campaign(runs);
    const sp_path large_text = tiny_campaign(10 * runs);
    sp_launch small = {"small", small_text.text, .threads = 1};
    sp_launch large = {"large", large_text.text, .threads = 1};
    double aggregation = 0;
    SP_TRY(sp_launch_campaign(folder, &small, error));
    SP_TRY(sp_launch_campaign(folder, &large, error));
    SP_TRY(time_aggregation(&large, &aggregation, error));
    sp_bench_add(table, sp_path_of("time of %d tiny runs / %d", 10 * runs, runs).text,
                 large.process_seconds / small.process_seconds, "at most 12");
    sp_bench_add(table, "time per tiny run (ms)", 1e3 * large.process_seconds / (10 * runs), "");
    sp_bench_add(table, "peak memory of the larger campaign (MB)", large.peak_bytes / 1e6, "");
    sp_bench_add(table, "growth of peak memory / growth of the results file",
                 (large.peak_bytes - small.peak_bytes) / (large.file_bytes - small.file_bytes),
                 "under 1");
    sp_bench_add(table, "aggregation per tiny run (ms)", 1e3 * aggregation, "");
    return SP_OK;
}

/* Stands in for the workers: every run is reported finished as soon as its turn comes. */
typedef struct {
    sp_order orders[2 * MODEL_RANKS];
    size_t sent, answered;
} mock_ranks;

static void take_order(void *context, int rank, const sp_order *order)
{
    mock_ranks *ranks = context;
    (void)rank;
    if (order->kind == SP_ORDER_RUN)
        ranks->orders[ranks->sent++ % SP_LENGTH(ranks->orders)] = *order;
}

static sp_status dispatch_all(const sp_agenda *agenda, sp_ledger *ledger, double *seconds,
                              sp_error *error)
{
    int threads[MODEL_RANKS];
    for (int rank = 0; rank < MODEL_RANKS; rank++)
        threads[rank] = 1;
    mock_ranks *ranks = calloc(1, sizeof *ranks);
    if (!ranks)
        return sp_out_of_memory(error);
    sp_dispatcher dispatcher = {.courier = {take_order, ranks}};
    const sp_status status =
        sp_dispatcher_start(&dispatcher, agenda, ledger, MODEL_RANKS, threads, error);
    const double began = sp_clock();
    while (status == SP_OK && (sp_dispatcher_act(&dispatcher), ranks->answered < ranks->sent)) {
        const sp_order *order = &ranks->orders[ranks->answered++ % SP_LENGTH(ranks->orders)];
        sp_dispatcher_hear(&dispatcher, &(sp_report){.kind = SP_REPORT_FINISHED,
                                                     .id = order->id,
                                                     .header.params = order->params});
    }
    *seconds = sp_clock() - began;
    sp_dispatcher_free(&dispatcher);
    free(ranks);
    return status;
}

/* All that rank 0 does alone, from reading the campaign to writing the tables. */
static sp_status time_rank_zero(const sp_path *scratch, int runs, sp_replay_costs *costs,
                                sp_error *error)
{
    sp_folder folder;
    SP_TRY(sp_folder_locate(sp_path_of("%s/mock.h5", scratch->text).text, &folder, error));
    SP_TRY(sp_folder_create(&folder, error));
    const double began = sp_clock();
    sp_campaign campaign;
    SP_TRY(parse("mock", tiny_campaign(runs).text, &campaign, error));
    sp_campaign_warn(&campaign, &sp_stderr_warnings);
    sp_ledger ledger = {&folder, &sp_stderr_warnings, .scanned = true};
    sp_catalog catalog = {0};
    sp_layout layout;
    sp_placement *placements = NULL;
    double dispatching = 0;
    sp_agenda agenda = {0};
    sp_status status = sp_agenda_add(&agenda, &campaign, error);
    if (status == SP_OK)
        status = dispatch_all(&agenda, &ledger, &dispatching, error);
    if (status == SP_OK)
        status = sp_catalog_build(&agenda, &ledger, &catalog, error);
    if (status == SP_OK)
        status = sp_results_begin(&catalog, folder.results.text, "mock", MODEL_RANKS, &layout,
                                  &placements, error);
    costs->message = dispatching / runs;
    costs->serial = (sp_clock() - began - dispatching) / runs;
    free(placements);
    sp_catalog_free(&catalog);
    sp_ledger_clear(&ledger);
    sp_agenda_free(&agenda);
    sp_campaign_free(&campaign);
    return status;
}

static sp_status read_run_costs(const sp_launch *launch, double scale, double *forecast,
                                double *actual, sp_error *error)
{
    sp_results_file file;
    sp_status status = sp_results_file_open(launch->results.text, &file, error);
    if (status == SP_OK)
        status = sp_results_file_index(&file, error);
    for (size_t row = 0; row < UNEVEN_RUNS && status == SP_OK; row++) {
        sp_run_header header;
        status = sp_results_file_header(&file, row, &header, error);
        forecast[row] = status == SP_OK ? scale * sp_forecast_cost(&header.params).core_seconds : 0;
        actual[row] = scale * header.timing.seconds;
    }
    sp_results_file_close(&file);
    return status;
}

static sp_status simulate(const sp_path *folder, const sp_launch *alone, bool quick,
                          sp_table *table, sp_error *error)
{
    double forecast[UNEVEN_RUNS];
    double actual[UNEVEN_RUNS];
    sp_replay_costs costs = {UNEVEN_RUNS, forecast, actual, .message = 0};
    SP_TRY(read_run_costs(alone, DEFAULT_T_FINAL / UNEVEN_T_FINAL, forecast, actual, error));
    SP_TRY(time_aggregation(alone, &costs.aggregation, error));
    SP_TRY(time_rank_zero(folder, quick ? 100 : RUNS_PER_RANK * MODEL_RANKS, &costs, error));
    sp_bench_add(table, "rank 0 per scheduling message, without MPI (us)", 1e6 * costs.message, "");
    sp_bench_add(table, "rank 0 alone per run: reading, planning, tables (us)", 1e6 * costs.serial,
                 "");
    sp_bench_add(table, "aggregation per uneven run (ms)", 1e3 * costs.aggregation, "");
    double mean = 0;
    for (int i = 0; i < UNEVEN_RUNS; i++)
        mean += actual[i] / UNEVEN_RUNS;
    sp_bench_add(table, "simulated: mean run, 10 for each rank (s)", mean, "");
    for (int ranks = MODEL_RANKS; ranks <= 10 * MODEL_RANKS; ranks *= 10) {
        double efficiency = 0;
        SP_TRY(sp_replay(&costs, ranks, (size_t)RUNS_PER_RANK * ranks, &efficiency, error));
        sp_bench_add(table, sp_path_of("simulated: efficiency of %d ranks", ranks).text, efficiency,
                     "at least 0.9");
    }
    /* Rank 0's work for a run is the same however long that takes. */
    for (int i = 0; i < UNEVEN_RUNS; i++) {
        forecast[i] *= LONGER_RUNS;
        actual[i] *= LONGER_RUNS;
    }
    const int ranks = 10 * MODEL_RANKS;
    double efficiency = 0;
    SP_TRY(sp_replay(&costs, ranks, (size_t)RUNS_PER_RANK * ranks, &efficiency, error));
    sp_bench_add(table, "simulated: the same with runs 10 times as long", efficiency, "");
    return SP_OK;
}

/* The mean number of runs that were computing. Unlike a time, it does not change with the speed
 * of the cores. */
static sp_status read_workers_busy(const sp_launch *launch, double *busy, sp_error *error)
{
    double forecast[UNEVEN_RUNS], actual[UNEVEN_RUNS];
    SP_TRY(read_run_costs(launch, 1, forecast, actual, error));
    *busy = UNEVEN_RUNS * gsl_stats_mean(actual, 1, UNEVEN_RUNS) / launch->seconds;
    return SP_OK;
}

enum { ALONE, TWO_RANKS, TWO_THREADS, LAYOUTS, SCALING_ROUNDS = 5 };

/* Without a working mpirun, two ranks take NaN seconds. */
static sp_status launch_layout(const sp_path *folder, const char *text, int layout, int round,
                               double *seconds, double *busy, sp_error *error)
{
    const sp_path name = sp_path_of("uneven-%d-%d", layout, round);
    sp_launch launch = {name.text, text, .ranks = layout == TWO_RANKS ? 2 : 0,
                        .threads = layout == TWO_THREADS ? 2 : 1};
    *seconds = *busy = NAN;
    const sp_status status = sp_launch_campaign(folder, &launch, error);
    if (status != SP_OK && layout == TWO_RANKS) {
        if (round == 0)
            sp_warn(&sp_stderr_warnings, "%s", error->message);
        return SP_OK;
    }
    SP_TRY(status);
    *seconds = launch.seconds;
    return read_workers_busy(&launch, busy, error);
}

/* The layouts take turns, and a figure is the median of its ratio within a round. */
static sp_status compare_layouts(const sp_path *folder, const char *text, int rounds,
                                 sp_table *table, sp_error *error)
{
    double speed_ups[LAYOUTS][SCALING_ROUNDS], busy_ratios[LAYOUTS][SCALING_ROUNDS];
    for (int round = 0; round < rounds; round++) {
        double seconds[LAYOUTS], busy[LAYOUTS];
        for (int layout = ALONE; layout < LAYOUTS; layout++) {
            SP_TRY(
                launch_layout(folder, text, layout, round, &seconds[layout], &busy[layout], error));
            speed_ups[layout][round] = seconds[ALONE] / seconds[layout];
            busy_ratios[layout][round] = busy[layout] / busy[ALONE];
        }
    }
    for (int layout = TWO_RANKS; layout < LAYOUTS; layout++) {
        const char *workers = layout == TWO_RANKS ? "ranks" : "threads";
        sp_bench_add(table, sp_path_of("64 uneven runs: two %s / one", workers).text,
                     gsl_stats_median(speed_ups[layout], 1, rounds), "at least 1.9");
        sp_bench_add(table, sp_path_of("runs computing at a time: two %s / one", workers).text,
                     gsl_stats_median(busy_ratios[layout], 1, rounds), "");
    }
    return SP_OK;
}

static sp_status measure_scaling(const sp_path *folder, bool quick, sp_table *table,
                                 sp_error *error)
{
    const sp_path text = sp_path_of("parameters: {order: 4, t_final: %g}\nsweep:\n  points: %s\n"
                                    "  amplitude: {from: 0.005, to: 0.02, count: 8}\n",
                                    quick ? 0.05 : UNEVEN_T_FINAL,
                                    quick ? "[48, 56, 64, 72, 80, 88, 96, 104]"
                                          : "[200, 250, 320, 400, 500, 640, 800, 1000]");
    SP_TRY(compare_layouts(folder, text.text, quick ? 1 : SCALING_ROUNDS, table, error));
    sp_launch alone = {"alone", text.text, .threads = 1};
    SP_TRY(sp_launch_campaign(folder, &alone, error));
    return simulate(folder, &alone, quick, table, error);
}

typedef sp_status measurement(const sp_path *folder, bool quick, sp_table *table, sp_error *error);

static sp_status in_scratch(measurement *measure, bool quick, sp_table *table, sp_error *error)
{
    sp_path folder;
    SP_TRY(sp_scratch_create(&folder, error));
    const sp_status status = measure(&folder, quick, table, error);
    sp_scratch_remove(&folder);
    return status;
}

sp_status sp_bench_campaign_size(bool quick, sp_table *table, sp_error *error)
{
    return in_scratch(measure_size, quick, table, error);
}

sp_status sp_bench_campaign_scaling(bool quick, sp_table *table, sp_error *error)
{
    return in_scratch(measure_scaling, quick, table, error);
}
