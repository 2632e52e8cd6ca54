#include "simulation/rows.h"

#include "simulation/clock.h"
#include "simulation/output.h"

/* Adaptive rows are close enough for a cubic through four of them to miss the signal by this share
 * of the field. That gives an oscillation about 24 rows in a period. */
static const double interpolation_error = 1e-4;
/* The signal's fourth derivative passes through zero, so the newest few estimates of it count. */
enum { CUBIC_ROWS = 5, ESTIMATES = 4 };

static double next_row_time(const sp_simulation *run)
{
    return sp_clock_multiple((double)run->schedule.next_output, run->schedule.row_interval);
}

/* One that all but falls on a row is taken there: a sliver of a step would spoil the history. */
static double next_snapshot_time(const sp_simulation *run)
{
    const double sliver = 1e-4, interval = run->params.snapshot_interval;
    const double row_interval = run->schedule.row_interval;
    if (interval == 0)
        return run->schedule.next_snapshot > 0 ? INFINITY : 0;
    const double t = sp_clock_multiple((double)run->schedule.next_snapshot, interval);
    const double row = sp_clock_multiple(round(t / row_interval), row_interval);
    return fabs(t - row) < sliver * fmin(interval, row_interval) ? row : t;
}

double sp_run_next_stop(const sp_simulation *run)
{
    return fmin(next_row_time(run), next_snapshot_time(run));
}

double sp_run_last_row_time(const sp_simulation *run)
{
    const sp_frame *series = &run->record.frames[SP_FRAME_SERIES];
    return series->rows > 0 ? sp_frame_column(series, SP_SERIES_t)[series->rows - 1] : -INFINITY;
}

/* The fourth derivative over 24. */
static double fourth_divided_difference(const double *t, const double *y)
{
    double sum = 0;
    for (int i = 0; i < CUBIC_ROWS; i++) {
        double product = 1;
        for (int j = 0; j < CUBIC_ROWS; j++)
            product *= j == i ? 1 : t[i] - t[j];
        sum += y[i] / product;
    }
    return sum;
}

/* In the middle of four rows h apart, a cubic misses by 9 h^4 / 16 times that difference. */
static double interval_for_signal(const sp_simulation *run)
{
    const sp_frame *series = &run->record.frames[SP_FRAME_SERIES];
    const double *t = sp_frame_column(series, SP_SERIES_t);
    const double *signal = sp_frame_column(series, SP_SERIES_signal);
    double largest = 0, size = fmax(run->engine.slice.field_size, run->engine.least_field);
    for (size_t back = CUBIC_ROWS; back < CUBIC_ROWS + ESTIMATES && back <= series->rows; back++) {
        const size_t first = series->rows - back;
        largest = fmax(largest, fabs(fourth_divided_difference(t + first, signal + first)));
        size = fmax(size, fabs(signal[first]));
    }
    return largest > 0 ? pow(interpolation_error * size / (9.0 / 16 * largest), 0.25) : INFINITY;
}

/* Rows fall on the multiples of a round interval, so that round times such as 500 get one. */
static void schedule_next_row(sp_simulation *run)
{
    sp_schedule *schedule = &run->schedule;
    const sp_params *params = &run->params;
    const double t = next_row_time(run), longest = sp_longest_row_interval(params, t);
    schedule->next_output++;
    if (longest <= params->output_interval)
        return;
    const double wanted = sp_round_down_125(fmin(longest, interval_for_signal(run)));
    const double interval = fmax(params->output_interval, wanted);
    if (interval == schedule->row_interval)
        return;
    const double sliver = 0.1;
    schedule->row_interval = interval;
    schedule->next_output = (int64_t)floor(t / interval + sliver) + 1;
}

sp_status sp_run_write_what_is_due(sp_simulation *run, sp_error *error)
{
    sp_schedule *schedule = &run->schedule;
    const sp_horizon horizon = sp_horizon_at(run->engine.mesh, run->engine.slice.horizon_radius);
    /* Looks do not depend on the rows, so neither does the horizon's clock. */
    if (run->engine.state.t >= schedule->next_look)
        sp_horizon_clock_add(&run->history.horizon, run->engine.state.t, &horizon,
                             run->watch.has_hole);
    if (sp_clock_reached(run->engine.state.t, next_snapshot_time(run))) {
        sp_run_write_snapshot(run);
        schedule->next_snapshot++;
    }
    if (sp_clock_reached(run->engine.state.t, next_row_time(run))) {
        SP_TRY(sp_run_write_series(run, next_row_time(run), &horizon, error));
        schedule_next_row(run);
    }
    return SP_OK;
}
