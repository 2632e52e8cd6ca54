#include "study/convergence/estimate.h"

#include <stdlib.h>

#include "study/convergence/convergence.h"

/* An error within this many times the noise does not fall much further. */
static const double noise_margin = 10;

sp_estimates sp_estimates_none(void)
{
    sp_estimates none = {
        .bondi_time = NAN, .run = NAN, .points = NAN, .outcome = "", .comparable = true};
    for (int quantity = 0; quantity < SP_ESTIMATE_COUNT; quantity++)
        none.of[quantity] = (sp_estimate){SP_UNMEASURED, NAN, .order = NAN};
    return none;
}

const char *sp_estimate_name(int quantity)
{
    static const char *const names[] = {"final_mass", "horizon_mass", "threshold", "signal"};
    return names[quantity];
}

static sp_estimate estimate_of(const sp_sequence *s, double scale)
{
    const int last = s->count - 1;
    const double bar = sp_sequence_bar(s, last);
    return (sp_estimate){{s->values[last][s->length - 1], bar},
                         scale,
                         sp_sequence_order(s, last, 0, s->length),
                         s->order,
                         bar < noise_margin * s->noise[last]};
}

/* The signal is judged by its largest error, and a mass by its last value. */
static sp_status estimate_series(const sp_record *records, int count, int quantity, int column,
                                 sp_estimates *estimates, sp_error *error)
{
    const bool is_signal = quantity == SP_ESTIMATE_SIGNAL;
    sp_comparison c = {.sequence = sp_sequence_of_runs(records, count, sp_estimate_name(quantity))};
    sp_sequence *s = &c.sequence;
    const sp_status status = sp_compare_series(records, column, &c, error);
    if (status == SP_OK && s->length > 0) {
        double scale = is_signal ? 0 : records->summary.initial_mass;
        for (size_t k = 0; is_signal && k < s->length; k++)
            scale = fmax(scale, fabs(s->values[count - 1][k]));
        if (quantity == SP_ESTIMATE_FINAL_MASS || isnan(estimates->bondi_time))
            estimates->bondi_time = c.t[s->length - 1];
        for (int i = 0; !is_signal && i < count; i++)
            s->values[i] += s->length - 1;
        s->length = is_signal ? s->length : 1;
        sp_set_round_off(records, is_signal ? SP_SCALE_MATTER : SP_SCALE_GEOMETRY, s);
        estimates->of[quantity] = estimate_of(s, scale);
    }
    free(c.storage);
    return status;
}

sp_status sp_estimate_runs(const sp_record *records, int count, sp_estimates *estimates,
                           sp_error *error)
{
    const int used = count < SP_FEWEST_RESOLUTIONS ? count : SP_FEWEST_RESOLUTIONS;
    estimates->comparable &= used == SP_FEWEST_RESOLUTIONS;
    if (used == 0)
        return SP_OK;
    records += count - used;
    const sp_summary *finest = &records[used - 1].summary;
    estimates->points = records[used - 1].params.points;
    estimates->outcome = sp_outcome_name(finest->outcome);
    for (int i = 0; i < used; i++)
        estimates->comparable &=
            (records[i].summary.outcome == SP_BLACK_HOLE) == (finest->outcome == SP_BLACK_HOLE);
    SP_TRY(estimate_series(records, used, SP_ESTIMATE_SIGNAL, SP_SERIES_signal, estimates, error));
    SP_TRY(estimate_series(records, used, SP_ESTIMATE_FINAL_MASS, SP_SERIES_bondi_mass, estimates,
                           error));
    if (finest->outcome != SP_BLACK_HOLE)
        return SP_OK;
    if (isnan(finest->settled_mass))
        sp_note_add(&estimates->note, "the horizon has not settled, so horizon_mass depends on "
                                      "the slicing: raise t_final");
    return estimate_series(records, used, SP_ESTIMATE_HORIZON_MASS, SP_SERIES_horizon_mass,
                           estimates, error);
}

void sp_estimate_threshold(const sp_sequence *thresholds, sp_estimates *estimates)
{
    const int last = thresholds->count - 1;
    estimates->comparable &= thresholds->count >= SP_FEWEST_RESOLUTIONS;
    if (last < 0)
        return;
    if (isnan(estimates->points))
        estimates->points = thresholds->points[last];
    estimates->of[SP_ESTIMATE_THRESHOLD] =
        estimate_of(thresholds, fabs(thresholds->values[last][0]));
}

/* Differences between runs of different outcomes say nothing of either's error. */
static sp_measured vouched(const sp_estimates *estimates, int quantity)
{
    const sp_measured finest = estimates->of[quantity].finest;
    return (sp_measured){finest.value, estimates->comparable ? finest.error : NAN};
}

void sp_estimates_report(const sp_estimates *estimates, sp_table *table)
{
    sp_table_add_row(table);
    sp_table_set_number(table, "run", estimates->run);
    sp_table_set_number(table, "points", estimates->points);
    sp_table_set_text(table, "outcome", estimates->outcome);
    for (int quantity = 0; quantity < SP_ESTIMATE_SIGNAL; quantity++)
        sp_report_measured(table, sp_estimate_name(quantity), vouched(estimates, quantity));
    sp_table_set_number(table, "bondi_time", estimates->bondi_time);
    sp_table_set_number(table, "signal_error", vouched(estimates, SP_ESTIMATE_SIGNAL).error);
    sp_table_set_text(table, "note", estimates->note.text);
}
