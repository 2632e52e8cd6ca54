/* Figures of whole runs. */
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <sys/resource.h>

#include "bench/figure.h"
#include "bench/kernel.h"
#include "disk/files.h"
#include "schedule/clock.h"
#include "simulation/run.h"
#include "simulation/simulation.h"

enum { MOST_OUTPUTS = 500 };

sp_status sp_bench_create(const char *settings, sp_simulation **run, sp_error *error)
{
    sp_params params = {0};
    SP_TRY(sp_params_set_all(&params, settings, error));
    return sp_simulation_create(&params, run, error);
}

static double peak_bytes(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024.0 * (double)usage.ru_maxrss;
}

/* The process's peak, so nothing large may have run before this. */
static sp_status measure_memory(int points, sp_table *table, sp_error *error)
{
    const double before = peak_bytes();
    sp_simulation *run = NULL;
    SP_TRY(sp_bench_create(sp_path_of("amplitude=0.01 t_final=1e-6 order=4 points=%d", points).text,
                           &run, error));
    sp_simulation_advance(run, INFINITY);
    sp_bench_add(table, "memory of a run with its first and last snapshots (bytes a point)",
                 (peak_bytes() - before) / points, "under 1000");
    sp_simulation_destroy(run);
    return SP_OK;
}

static sp_status measure_set_up(const char *name, const char *settings, int rounds, sp_table *table,
                                sp_error *error)
{
    double least = INFINITY;
    for (int round = 0; round < rounds; round++) {
        sp_simulation *run = NULL;
        const double start = sp_clock();
        SP_TRY(sp_bench_create(sp_path_of("points=1000 order=4 %s", settings).text, &run, error));
        least = fmin(least, sp_clock() - start);
        sp_simulation_destroy(run);
    }
    sp_bench_add(table, sp_path_of("initial data and set-up, %s, N = 1000 (ms)", name).text,
                 1e3 * least, "under 20");
    return SP_OK;
}

/* After each output interval a run takes as many bare steps, of length 0 so that they leave it as
 * it is; the median pair counts. A second run would differ by some per cent, by where it lies in
 * memory. */
static sp_status measure_overhead(int outputs, sp_table *table, sp_error *error)
{
    sp_simulation *run = NULL;
    SP_TRY(sp_bench_create("amplitude=0.01", &run, error));
    double shares[MOST_OUTPUTS] = {0};
    for (int output = 1; output <= outputs; output++) {
        const int steps = (int)run->engine.state.segment.steps_left;
        const double before = run->engine.state.steps, start = sp_clock();
        sp_simulation_advance(run, output * run->record.params.output_interval);
        const double middle = sp_clock();
        sp_ends ends[SP_SEGMENT_STEPS];
        sp_stepper_advance(run->engine.mesh, 0, steps, 1, ends);
        const double whole = (middle - start) / (run->engine.state.steps - before);
        shares[output - 1] = 1 - (sp_clock() - middle) / steps / whole;
    }
    sp_bench_add(table, "diagnostics, health checks and output at default settings (%)",
                 100 * gsl_stats_median(shares, 1, outputs), "under 5");
    sp_simulation_destroy(run);
    return SP_OK;
}

sp_status sp_bench_run(bool quick, sp_table *table, sp_error *error)
{
    const int rounds = quick ? 1 : 20;
    SP_TRY(measure_memory(quick ? 20000 : 256000, table, error));
    SP_TRY(measure_set_up("flat", "amplitude=0.058", rounds, table, error));
    SP_TRY(measure_set_up("trumpet", "mass=1 amplitude=0.03 center=0.5 direction=ingoing", rounds,
                          table, error));
    return measure_overhead(quick ? 10 : MOST_OUTPUTS, table, error);
}

static double signal_error(const sp_simulation *run, const sp_simulation *reference)
{
    size_t rows = 0, reference_rows = 0;
    const double *signal = sp_simulation_column(run, "series", "phi_scri", &rows);
    const double *exact = sp_simulation_column(reference, "series", "phi_scri", &reference_rows);
    double largest = 0;
    for (size_t i = 0; i < rows && i < reference_rows; i++)
        largest = fmax(largest, fabs(signal[i] - exact[i]));
    return rows == reference_rows ? largest : NAN;
}

static sp_status run_pulse(int order, int points, sp_simulation **run, sp_error *error)
{
    SP_TRY(
        sp_bench_create(sp_path_of("amplitude=0.035 slicing=harmonic shift=fixed zoom=0 t_final=2 "
                                   "order=%d points=%d",
                                   order, points)
                            .text,
                        run, error));
    sp_simulation_advance(*run, INFINITY);
    return SP_OK;
}

sp_status sp_bench_accuracy(bool quick, sp_table *table, sp_error *error)
{
    const int finest = quick ? 100 : 800;
    sp_simulation *reference = NULL;
    sp_status status = run_pulse(8, 3 * finest / 2, &reference, error);
    for (int order = 2; order <= 8; order += 2) {
        for (int points = 100; status == SP_OK && points <= finest; points *= 2) {
            sp_simulation *run = NULL;
            const double start = sp_clock();
            status = run_pulse(order, points, &run, error);
            sp_table_add_row(table);
            sp_table_set_number(table, "order", order);
            sp_table_set_number(table, "points", points);
            sp_table_set_number(table, "seconds", sp_clock() - start);
            sp_table_set_number(table, "signal_error", run ? signal_error(run, reference) : NAN);
            sp_simulation_destroy(run);
        }
    }
    sp_simulation_destroy(reference);
    return status;
}
