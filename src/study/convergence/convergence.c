#include "study/convergence/convergence.h"

#include <stdio.h>
#include <stdlib.h>

enum { ORDER_TIMES = 200 };

/* The pointwise constraints carry powers of 1/Omega, which amplify the error of the last points. */
static const double constraint_outer_radius = 0.95;

typedef struct {
    const char *name;
    int column;
    sp_scale scale;
} quantity;

static const quantity series_quantities[] = {
    {"phi_scri", SP_SERIES_phi_scri, SP_SCALE_MATTER},
    {"signal", SP_SERIES_signal, SP_SCALE_MATTER},
    {"bondi_mass", SP_SERIES_bondi_mass, SP_SCALE_GEOMETRY},
    {"hamiltonian", SP_SERIES_hamiltonian_norm, SP_SCALE_CONSTRAINT},
    {"momentum", SP_SERIES_momentum_norm, SP_SCALE_CONSTRAINT},
    {"z", SP_SERIES_z_norm, SP_SCALE_CONSTRAINT},
};

static const quantity constraint_profiles[] = {
    {"hamiltonian_profile", SP_SNAPSHOT_hamiltonian, SP_SCALE_CONSTRAINT},
    {"momentum_profile", SP_SNAPSHOT_momentum, SP_SCALE_CONSTRAINT},
    {"z_profile", SP_SNAPSHOT_z, SP_SCALE_CONSTRAINT},
};

typedef struct {
    const sp_record *records;
    int count;
    const sp_note *note;
    sp_findings *findings;
} analysis;

static sp_sequence new_sequence(const analysis *a, const char *name, sp_scale kind)
{
    sp_sequence s = sp_sequence_of_runs(a->records, a->count, name);
    s.vanishes = kind == SP_SCALE_CONSTRAINT;
    s.note = *a->note;
    return s;
}

static size_t end_of_snapshot(const sp_comparison *c, size_t first)
{
    size_t end = first;
    while (end < c->sequence.length && c->t[end] == c->t[first])
        end++;
    return end;
}

/* For a series, over a short sliding window: a difference that crosses zero has no order. */
static void add_order_curve(const sp_comparison *c, double *scratch, sp_curves *curves)
{
    const sp_sequence *s = &c->sequence;
    double *times = scratch, *orders = scratch + s->length;
    const size_t stride = s->length / ORDER_TIMES + 1, reach = s->length / 100 + 1;
    size_t count = 0;
    for (size_t k = 0; k < s->length; k = c->r ? end_of_snapshot(c, k) : k + stride) {
        size_t first = k, end = end_of_snapshot(c, k);
        if (!c->r) {
            first = k > reach ? k - reach : 0;
            end = end + reach < s->length ? end + reach : s->length;
        }
        times[count] = c->t[k];
        orders[count++] = sp_sequence_order(s, s->count - 1, first, end);
    }
    sp_curves_add(curves, "order_t", times, count);
    sp_curves_add(curves, "order", orders, count);
}

static size_t worst_snapshot(const sp_comparison *c)
{
    size_t worst = 0;
    double largest = 0;
    for (size_t k = 0; k < c->sequence.length; k = end_of_snapshot(c, k)) {
        const double norm = sp_sequence_residual_norm(&c->sequence, c->sequence.count - 1, k,
                                                      end_of_snapshot(c, k));
        if (norm > largest) {
            largest = norm;
            worst = k;
        }
    }
    return worst;
}

static void add_pointwise_curves(const sp_comparison *c, double weight, double *scratch,
                                 sp_curves *curves)
{
    const sp_sequence *s = &c->sequence;
    const int last = s->count - 1;
    const size_t first = c->r ? worst_snapshot(c) : 0;
    const size_t length = c->r ? end_of_snapshot(c, first) - first : s->length;
    const double order = s->order;
    sp_curves_add(curves, c->r ? "r" : c->clock, (c->r ? c->r : c->t) + first, length);
    if (c->code_t) /* for scripts that know only that */
        sp_curves_add(curves, "t", c->code_t, length);
    sp_curves_add(curves, "time", c->t + first, c->r ? 1 : 0);
    sp_curves_add(curves, "rescaling_order", &order, 1);
    for (int i = s->vanishes ? 0 : 1; i <= last; i++) {
        const double factor =
            sp_sequence_residual_scale(s, last, order) / sp_sequence_residual_scale(s, i, order);
        for (size_t k = 0; k < length; k++)
            scratch[k] = factor * sp_sequence_residual(s, i, first + k);
        char name[32];
        snprintf(name, sizeof name, "rescaled_%d", s->points[i]);
        sp_curves_add(curves, name, scratch, length);
    }
    for (size_t k = 0; k < length; k++)
        scratch[k] =
            (1 + weight) * s->values[last][first + k] - weight * s->values[last - 1][first + k];
    sp_curves_add(curves, "extrapolated", scratch, isfinite(weight) ? length : 0);
}

static sp_status report_comparison(const analysis *a, sp_scale kind, sp_comparison *c,
                                   sp_error *error)
{
    sp_sequence *s = &c->sequence;
    if (s->length == 0)
        return SP_OK;
    sp_set_round_off(a->records, kind, s);
    sp_judgement judgements[SP_MAX_RESOLUTIONS];
    sp_sequence_judge(s, judgements);
    if (!(c->r && kind == SP_SCALE_CONSTRAINT)) /* the table has their norms against time */
        sp_sequence_report(s, judgements, &a->findings->convergence);
    if (s->count < 2)
        return SP_OK;
    double *scratch = calloc(2 * s->length, sizeof *scratch);
    if (!scratch)
        return sp_out_of_memory(error);
    sp_curves curves = sp_curves_open(a->findings, "convergence/%s", s->name);
    add_pointwise_curves(c, judgements[s->count - 1].weight, scratch, &curves);
    add_order_curve(c, scratch, &curves);
    free(scratch);
    return sp_curves_close(&curves, error);
}

static sp_status compare(const analysis *a, const quantity *q, bool profiles, sp_error *error)
{
    sp_comparison c = {.sequence = new_sequence(a, q->name, q->scale)};
    const double outer_radius = q->scale == SP_SCALE_CONSTRAINT ? constraint_outer_radius : 1;
    sp_status status = profiles
                           ? sp_compare_profiles(a->records, q->column, outer_radius, &c, error)
                           : sp_compare_series(a->records, q->column, &c, error);
    if (status == SP_OK)
        status = report_comparison(a, q->scale, &c, error);
    free(c.storage);
    return status;
}

static sp_status compare_fields(const analysis *a, sp_error *error)
{
    const sp_model model = sp_model_from(&a->records[0].params);
    for (sp_field field = 0; field < sp_field_count(&model); field++) {
        const quantity profile = {
            sp_field_describe(&model, field)->name, sp_snapshot_column_of(&model, field),
            field < SP_FIRST_MATTER_FIELD ? SP_SCALE_GEOMETRY : SP_SCALE_MATTER};
        if (sp_model_evolves(&model, field))
            SP_TRY(compare(a, &profile, true, error));
    }
    return SP_OK;
}

static void compare_summaries(const analysis *a, const char *name, size_t offset, sp_scale kind)
{
    sp_sequence s = new_sequence(a, name, kind);
    s.length = 1;
    for (int i = 0; i < a->count; i++) {
        s.values[i] = (const void *)((const char *)&a->records[i].summary + offset);
        if (!isfinite(*s.values[i]))
            return;
    }
    sp_set_round_off(a->records, kind, &s);
    sp_judgement judgements[SP_MAX_RESOLUTIONS];
    sp_sequence_judge(&s, judgements);
    sp_sequence_report(&s, judgements, &a->findings->convergence);
}

sp_status sp_convergence_analyse(const sp_record *records, int count, const sp_note *note,
                                 sp_findings *findings, sp_error *error)
{
    if (count == 0) {
        const sp_sequence none = {.name = series_quantities[0].name, .note = *note};
        sp_sequence_report(&none, NULL, &findings->convergence);
        return SP_OK;
    }
    const analysis a = {records, count, note, findings};
    for (size_t i = 0; i < SP_LENGTH(series_quantities); i++)
        SP_TRY(compare(&a, &series_quantities[i], false, error));
    SP_TRY(compare_fields(&a, error));
    for (size_t i = 0; i < SP_LENGTH(constraint_profiles); i++)
        SP_TRY(compare(&a, &constraint_profiles[i], true, error));
    compare_summaries(&a, "initial_mass", offsetof(sp_summary, initial_mass), SP_SCALE_GEOMETRY);
    /* A run that stops by itself does so at a time that depends on its grid and its outputs, as
     * does the end of the record of the curvature once a horizon forms. */
    bool same_end = true, regular = true;
    for (int i = 0; i < count; i++) {
        same_end &= records[i].summary.t_end >= records[i].params.t_final * (1 - 1e-12);
        regular &= records[i].summary.outcome != SP_BLACK_HOLE;
    }
    if (same_end) {
        compare_summaries(&a, "final_mass", offsetof(sp_summary, final_mass), SP_SCALE_GEOMETRY);
        compare_summaries(&a, "horizon_mass", offsetof(sp_summary, horizon_mass),
                          SP_SCALE_GEOMETRY);
    }
    if (regular)
        compare_summaries(&a, "max_ricci", offsetof(sp_summary, max_ricci), SP_SCALE_MATTER);
    return SP_OK;
}
