/* Brings runs of different resolutions to common times and radii. */
#include "study/convergence/convergence.h"

#include <float.h>
#include <stdlib.h>

#include "numerics/fit.h"

sp_sequence sp_sequence_of_runs(const sp_record *records, int count, const char *name)
{
    sp_sequence s = {.name = name, .order = records[0].params.order, .count = count};
    for (int i = 0; i < count; i++)
        s.points[i] = records[i].params.points;
    return s;
}

/* Rounding errors add up like a random walk over the steps. */
void sp_set_round_off(const sp_record *records, sp_scale kind, sp_sequence *s)
{
    for (int i = 0; i < s->count; i++) {
        double scale = kind == SP_SCALE_MATTER ? 0 : 1;
        for (size_t k = 0; k < s->length; k++)
            scale = fmax(scale, fabs(s->values[i][k]));
        const double growth = kind == SP_SCALE_CONSTRAINT
                                  ? pow(s->points[i], 2)
                                  : 2 * sqrt(fmax(records[i].summary.steps, 100));
        s->noise[i] = DBL_EPSILON * growth * scale;
    }
}

/* Four orders above the scheme's, so that interpolation never limits what is observed. */
static size_t stencil_width(const sp_comparison *c)
{
    return (size_t)c->sequence.order + 4;
}

static sp_status allocate(sp_comparison *c, size_t capacity, bool profiles, sp_error *error)
{
    c->storage = calloc(capacity + 1, ((size_t)c->sequence.count + 2) * sizeof(double));
    if (!c->storage)
        return sp_out_of_memory(error);
    c->clock = "t";
    c->t = c->storage;
    c->r = profiles ? c->storage + capacity : NULL;
    for (int i = 0; i < c->sequence.count; i++)
        c->sequence.values[i] = c->storage + (size_t)(i + 2) * capacity;
    c->sequence.length = 0;
    return SP_OK;
}

/* Keeps a sample only where every resolution has a value. */
static void add_sample(sp_comparison *c, const sp_tabulated functions[], double t, double x)
{
    sp_sequence *s = &c->sequence;
    for (int i = 0; i < s->count; i++) {
        const sp_tabulated f = functions[i];
        if (!f.x || f.count == 0 || x > f.x[f.count - 1] || x < f.x[0])
            return;
        const double value = sp_tabulated_at(f, x, stencil_width(c));
        if (!isfinite(value))
            return;
        c->storage[(size_t)(s->values[i] - c->storage) + s->length] = value;
    }
    c->t[s->length] = t;
    if (c->r)
        c->r[s->length] = x;
    s->length++;
}

static sp_tabulated series_of(const sp_record *record, int column)
{
    return sp_tabulated_from(record, SP_FRAME_SERIES, SP_SERIES_t, column);
}

static double end_of(sp_tabulated function)
{
    return function.count > 0 ? function.x[function.count - 1] : -INFINITY;
}

/* The times are the rows of the run that ends first, so that its last row counts. */
sp_status sp_compare_series(const sp_record *records, int column, sp_comparison *c, sp_error *error)
{
    const bool physical = column == SP_SERIES_signal || column == SP_SERIES_bondi_mass;
    const int clock = physical ? SP_SERIES_bondi_time : SP_SERIES_t;
    sp_tabulated functions[SP_MAX_RESOLUTIONS] = {0};
    int first_to_end = 0;
    for (int i = 0; i < c->sequence.count; i++) {
        functions[i] = sp_tabulated_from(&records[i], SP_FRAME_SERIES, clock, column);
        first_to_end = end_of(functions[i]) < end_of(functions[first_to_end]) ? i : first_to_end;
    }
    const sp_tabulated rows = series_of(&records[first_to_end], clock);
    SP_TRY(allocate(c, rows.count, false, error));
    if (physical) {
        c->clock = "bondi_time";
        c->code_t = c->storage + rows.count;
    }
    for (size_t k = 0; k < rows.count; k++) {
        if (c->code_t)
            c->code_t[c->sequence.length] = rows.x[k];
        add_sample(c, functions, rows.y[k], rows.y[k]);
    }
    return SP_OK;
}

/* Empty if the run has no snapshot at this time. */
static sp_tabulated profile_at(const sp_record *record, int column, double t)
{
    const sp_frame *frame = &record->frames[SP_FRAME_SNAPSHOTS];
    const sp_tabulated times = {frame->rows, sp_frame_column(frame, SP_SNAPSHOT_t), NULL};
    const size_t first = sp_tabulated_find(times, t * (1 - 1e-14));
    const size_t end = sp_tabulated_find(times, t * (1 + 1e-14));
    if (first == end)
        return (sp_tabulated){0};
    return (sp_tabulated){end - first, sp_frame_column(frame, SP_SNAPSHOT_r) + first,
                          sp_frame_column(frame, column) + first};
}

/* Fields are not smooth at a puncture, and nothing inside the horizon is observable. */
static double inner_radius(const sp_record *finest, double t)
{
    const sp_tabulated horizon = series_of(finest, SP_SERIES_horizon_radius);
    const size_t row = sp_tabulated_find(horizon, t * (1 - 1e-14));
    return row < horizon.count ? fmax(0, horizon.y[row]) : 0;
}

sp_status sp_compare_profiles(const sp_record *records, int column, double outer_radius,
                              sp_comparison *c, sp_error *error)
{
    const int count = c->sequence.count;
    const sp_frame *coarsest = &records[0].frames[SP_FRAME_SNAPSHOTS];
    const double *times = sp_frame_column(coarsest, SP_SNAPSHOT_t);
    const double *radii = sp_frame_column(coarsest, SP_SNAPSHOT_r);
    SP_TRY(allocate(c, coarsest->rows, true, error));
    sp_tabulated functions[SP_MAX_RESOLUTIONS] = {0};
    double t = 0, inner = INFINITY; /* the initial data are exact, so they are left out */
    for (size_t k = 0; k < coarsest->rows; k++) {
        if (times[k] != t) {
            t = times[k];
            inner = inner_radius(&records[count - 1], t);
            for (int i = 0; i < count; i++)
                functions[i] = profile_at(&records[i], column, t);
        }
        if (radii[k] >= inner && radii[k] <= outer_radius)
            add_sample(c, functions, t, radii[k]);
    }
    return SP_OK;
}
