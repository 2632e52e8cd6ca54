/* A threshold search and a tail as a user runs them, and how right they come out. */
#include <math.h>

#include "bench/figure.h"
#include "bench/kernel.h"
#include "bench/launch.h"
#include "results/results_file.h"
#include "study/common/report.h"

/* The rescaled field at scri, from the linear solver of docs/validation.md. */
static const struct {
    double t, phi;
} reference_tail[] = {{20, -1.59215e-5},  {100, 9.56734e-8},   {200, 1.95983e-8},
                      {500, 2.92260e-9},  {1000, 7.16422e-10}, {1e4, 7.06783e-12},
                      {3e4, 7.84950e-13}, {1e5, 7.0642e-14},   {1e6, 7.064e-16}};

static double number_in(const sp_table *table, const char *name)
{
    const sp_column *column = sp_table_find(table, name);
    return column && table->row_count > 0 ? column->cells[0].number : NAN;
}

static sp_status report_threshold(sp_results_file *file, sp_table *table, sp_error *error)
{
    sp_table found = {0};
    SP_TRY(sp_results_file_table(file, SP_TABLE_THRESHOLDS, &found, error));
    sp_bench_add(table, "its gamma", number_in(&found, "gamma"), "0.374");
    sp_bench_add(table, "its Delta", number_in(&found, "echo_period"), "3.445");
    sp_table_free(&found);
    return SP_OK;
}

static sp_status report_tail(sp_results_file *file, sp_table *table, sp_error *error)
{
    sp_record record = {0};
    SP_TRY(sp_results_file_index(file, error));
    SP_TRY(sp_results_file_record(file, 0, &record, error));
    const sp_tabulated phi =
        sp_tabulated_from(&record, SP_FRAME_SERIES, SP_SERIES_t, SP_SERIES_phi_scri);
    double largest = NAN;
    for (size_t i = 0; i < SP_LENGTH(reference_tail); i++) {
        const double t = reference_tail[i].t;
        if (sp_tabulated_find(phi, t) < phi.count) /* the run may end sooner */
            largest = fmax(largest, fabs(sp_tabulated_at(phi, t, 2) / reference_tail[i].phi - 1));
    }
    sp_record_free(&record);
    sp_bench_add(table, "its largest relative error", largest, "under 1e-3");
    return SP_OK;
}

typedef sp_status study_report(sp_results_file *file, sp_table *table, sp_error *error);

static sp_status time_study(const sp_path *folder, const char *figure, const char *target,
                            sp_launch launch, study_report *report, sp_table *table,
                            sp_error *error)
{
    SP_TRY(sp_launch_campaign(folder, &launch, error));
    sp_bench_add(table, figure, launch.process_seconds, target);
    sp_bench_add(table, "its peak memory (MB)", launch.peak_bytes / 1e6, "");
    sp_results_file file;
    sp_status status = sp_results_file_open(launch.results.text, &file, error);
    if (status == SP_OK)
        status = report(&file, table, error);
    sp_results_file_close(&file);
    return status;
}

static sp_status time_tail(const sp_path *folder, double t_final, int points, const char *target,
                           sp_table *table, sp_error *error)
{
    const sp_path grid = points > 0 ? sp_path_of("%d", points) : sp_path_of("auto");
    const sp_path text =
        sp_path_of("parameters: {mass: 1, amplitude: 1e-4, center: 0.5, direction: ingoing, "
                   "tuning: tail, t_final: %g, points: %s}\n",
                   t_final, grid.text);
    const sp_path name = sp_path_of("tail_%.0f_%s", t_final, grid.text);
    const sp_path figure =
        sp_path_of("tail to t = %.0f, points: %s, two cores (s)", t_final, grid.text);
    return time_study(folder, figure.text, target, (sp_launch){name.text, text.text, .threads = 2},
                      report_tail, table, error);
}

sp_status sp_bench_tails(bool quick, sp_table *table, sp_error *error)
{
    static const struct {
        double t_final;
        int points; /* 0 for the default */
        const char *target;
    } tails[] = {{1e4, 0, ""},
                 {1e5, 0, "under 60"},
                 {1e6, 0, "under 300"},
                 {1000, 2000, ""},
                 {1000, 20000, "under 300"}};
    sp_path folder;
    SP_TRY(sp_scratch_create(&folder, error));
    sp_status status = SP_OK;
    for (size_t i = 0; status == SP_OK && i < (quick ? 1 : SP_LENGTH(tails)); i++)
        status = time_tail(&folder, quick ? 0.1 : tails[i].t_final, tails[i].points,
                           tails[i].target, table, error);
    sp_scratch_remove(&folder);
    return status;
}

sp_status sp_bench_studies(bool quick, sp_table *table, sp_error *error)
{
    const sp_launch threshold = {
        "threshold",
        quick ? "parameters: {points: 100}\nthreshold: {bracket: [0.05, 0.07], tolerance: 0.1}\n"
              : "threshold: {bracket: [0.05, 0.07], tolerance: 1e-10, scaling_runs: 24}\n",
        .threads = 2};
    sp_path folder;
    SP_TRY(sp_scratch_create(&folder, error));
    sp_status status = time_study(&folder, "threshold to 1e-10 with gamma and Delta, two cores (s)",
                                  "under 60", threshold, report_threshold, table, error);
    if (status == SP_OK)
        status = time_tail(&folder, quick ? 1 : 1000, 0, "under 60", table, error);
    sp_scratch_remove(&folder);
    return status;
}
