/* What it costs to ask for an accuracy, against knowing the resolution beforehand. */
#include <math.h>

#include "bench/figure.h"
#include "bench/kernel.h"
#include "bench/launch.h"
#include "results/results_file.h"
#include "study/common/report.h"

static const char *const pulses[] = {"amplitude: 0.035, t_final: 3", "amplitude: 0.09, t_final: 3"};
/* Single runs are tried from the first of these points on, each time with this many times more. */
static const double fewest_points = 100, more_points = 1.12;
enum { INTERPOLATION_WIDTH = 10 };

typedef struct {
    sp_path folder;
    int launches;
} scratch;

/* Gives the time, and the record of the first run. */
static sp_status launch(scratch *place, const char *text, double *seconds, sp_record *record,
                        sp_error *error)
{
    const sp_path name = sp_path_of("accuracy_%d", place->launches++);
    sp_launch launched = {name.text, text, .threads = 1};
    SP_TRY(sp_launch_campaign(&place->folder, &launched, error));
    *seconds = launched.seconds;
    sp_record_free(record);
    sp_results_file file;
    sp_status status = sp_results_file_open(launched.results.text, &file, error);
    if (status == SP_OK)
        status = sp_results_file_index(&file, error);
    if (status == SP_OK)
        status = sp_results_file_record(&file, 0, record, error);
    sp_results_file_close(&file);
    return status;
}

/* Of the signal against Bondi time, relative to its peak. */
static double signal_error(const sp_record *run, const sp_record *reference)
{
    const sp_tabulated ours =
        sp_tabulated_from(run, SP_FRAME_SERIES, SP_SERIES_bondi_time, SP_SERIES_signal);
    const sp_tabulated truth =
        sp_tabulated_from(reference, SP_FRAME_SERIES, SP_SERIES_bondi_time, SP_SERIES_signal);
    double peak = 0, largest = 0;
    for (size_t i = 0; i < ours.count; i++) {
        peak = fmax(peak, fabs(ours.y[i]));
        largest =
            fmax(largest, fabs(ours.y[i] - sp_tabulated_at(truth, ours.x[i], INTERPOLATION_WIDTH)));
    }
    return run->summary.outcome == SP_FAILED ? INFINITY : largest / peak;
}

static sp_status run_single(scratch *place, const char *pulse, double points, double *seconds,
                            sp_record *record, sp_error *error)
{
    const sp_path text = sp_path_of("parameters: {%s, points: %.0f}\n", pulse, points);
    return launch(place, text.text, seconds, record, error);
}

static sp_status compare_costs(scratch *place, const char *pulse, bool quick, sp_table *table,
                               sp_error *error)
{
    static const double accuracies[] = {1e-3, 1e-5, 1e-6};
    const double finest = quick ? 200 : 1600;
    sp_record reference = {0}, run = {0};
    double single = 0, study = 0, points = fewest_points, reached = INFINITY;
    sp_status status = run_single(place, pulse, finest, &single, &reference, error);
    for (size_t i = 0; status == SP_OK && i < (quick ? 1 : SP_LENGTH(accuracies)); i++) {
        while (status == SP_OK && reached > accuracies[i] && points < finest) {
            status = run_single(place, pulse, points, &single, &run, error);
            reached = signal_error(&run, &reference);
            points *= more_points;
        }
        const sp_path text =
            sp_path_of("parameters: {%s}\nconvergence: {accuracy: %g}\n", pulse, accuracies[i]);
        if (status == SP_OK)
            status = launch(place, text.text, &study, &run, error);
        const sp_path figure =
            sp_path_of("%s: an accuracy of %g / the cheapest run with it", pulse, accuracies[i]);
        sp_bench_add(table, figure.text, study / single, "at most 3");
    }
    sp_record_free(&reference);
    sp_record_free(&run);
    return status;
}

sp_status sp_bench_estimates(bool quick, sp_table *table, sp_error *error)
{
    scratch place = {0};
    SP_TRY(sp_scratch_create(&place.folder, error));
    sp_status status = SP_OK;
    for (size_t i = 0; status == SP_OK && i < (quick ? 1 : SP_LENGTH(pulses)); i++)
        status = compare_costs(&place, quick ? "amplitude: 0.01, t_final: 1" : pulses[i], quick,
                               table, error);
    sp_scratch_remove(&place.folder);
    return status;
}
