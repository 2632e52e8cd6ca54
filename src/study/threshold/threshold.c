#include "study/threshold/threshold.h"

#include <stdio.h>

#include "study/threshold/followed.h"
#include "study/threshold/laws.h"
#include "study/threshold/scri_echoes.h"

/* What one resolution measured. The threshold's error is half of its bracket. */
enum { THRESHOLD, ECHOES, LAWS, HALF_PERIODS = LAWS + SP_LAW_COUNT };
enum { QUANTITY_COUNT = HALF_PERIODS + SP_MOST_HALF_PERIODS };
typedef sp_measured measurements[QUANTITY_COUNT];

static sp_status add_trial_curves(const sp_search *s, sp_findings *findings, sp_error *error)
{
    double values[SP_LENGTH(s->trials)], collapsed[SP_LENGTH(s->trials)];
    size_t count = 0;
    for (size_t i = 0; i < s->count; i++) {
        const sp_trial *trial = &s->trials[i];
        values[count] = trial->value;
        collapsed[count] =
            trial->verdict == SP_INCONCLUSIVE ? NAN : (double)(trial->verdict == SP_COLLAPSES);
        count += trial->verdict != SP_PENDING;
    }
    sp_curves curves = sp_curves_open(findings, "threshold/%d/trials", s->points);
    sp_curves_add(&curves, "value", values, count);
    sp_curves_add(&curves, "collapsed", collapsed, count);
    return sp_curves_close(&curves, error);
}

static bool has_one_threshold(const sp_search *s)
{
    return s->proven && s->monotonic;
}

sp_sequence sp_threshold_sequence(const sp_search *searches, double values[SP_MAX_RESOLUTIONS])
{
    sp_sequence found = {.order = searches->order, .length = 1, .noise_kind = SP_NOISE_BRACKET};
    for (const sp_search *s = searches; s < searches + searches->study->convergence.count; s++) {
        if (!has_one_threshold(s) || s->state == SP_SEARCH_WAITING)
            continue;
        values[found.count] = sp_search_middle(s);
        found.values[found.count] = &values[found.count];
        found.points[found.count] = s->points;
        found.noise[found.count++] = (s->upper.value - s->lower.value) / 2;
    }
    return found;
}

static void start_row(const sp_search *s, sp_table *table)
{
    static const char *const columns[] = {"parameter",
                                          "points",
                                          "lower",
                                          "upper",
                                          "collapses",
                                          "threshold",
                                          "bracket_width",
                                          "discretisation_error",
                                          "extrapolated",
                                          "trials",
                                          "gamma",
                                          "gamma_error",
                                          "gamma_mass",
                                          "gamma_mass_error",
                                          "echo_period",
                                          "echo_period_error",
                                          "note",
                                          "charge_exponent",
                                          "charge_exponent_error",
                                          "lifetime_exponent",
                                          "lifetime_exponent_error"};
    for (size_t i = 0; i < SP_LENGTH(columns); i++)
        sp_table_add_column(table, columns[i]);
    sp_table_add_row(table);
    sp_table_set_text(table, "parameter",
                      sp_params_key_name(&s->base, s->study->threshold.parameter));
    sp_table_set_number(table, "points", s->points);
    sp_table_set_number(table, "trials", s->runs);
    if (!s->proven)
        return;
    sp_table_set_number(table, "lower", s->lower.value);
    sp_table_set_number(table, "upper", s->upper.value);
    sp_table_set_text(table, "collapses", s->upper.verdict == SP_COLLAPSES ? "above" : "below");
    sp_table_set_number(table, "threshold", s->monotonic ? sp_search_middle(s) : NAN);
    sp_table_set_number(table, "bracket_width", s->upper.value - s->lower.value);
}

static sp_status measure(const sp_search *s, const sp_results *results, measurements found,
                         sp_note *note, sp_findings *findings, sp_error *error)
{
    const bool waiting = s->state == SP_SEARCH_WAITING;
    sp_note_add(note, "%s", waiting ? "the search has not finished" : "");
    sp_note_add(note, "%s", s->note.text);
    findings->failed |= !s->monotonic || (!waiting && s->state != SP_SEARCH_FOUND);
    for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        found[quantity] = SP_UNMEASURED;
    SP_TRY(add_trial_curves(s, findings, error));
    if (!has_one_threshold(s))
        return SP_OK;
    found[THRESHOLD] = (sp_measured){sp_search_middle(s), (s->upper.value - s->lower.value) / 2};
    if (waiting)
        return SP_OK;
    if (s->study->threshold.scaling_runs > 0)
        SP_TRY(sp_laws_measure(s, results, found + LAWS, note, findings, error));
    SP_TRY(
        sp_followed_measure(s, results, found + LAWS, &found[ECHOES].value, note, findings, error));
    return sp_scri_echoes_measure(s, results, found + HALF_PERIODS, findings, error);
}

/* Adds one quantity to the table of convergence. The judgements are of the resolutions that have a
 * value, and their number is returned. */
static int compare(const sp_search *searches, measurements found[], int quantity, const char *name,
                   sp_judgement judgements[], sp_findings *findings)
{
    sp_sequence sequence = {.name = name,
                            .order = searches[0].order,
                            .length = 1,
                            .noise_kind = quantity == THRESHOLD ? SP_NOISE_BRACKET : SP_NOISE_FIT};
    for (int i = 0; i < searches[0].study->convergence.count; i++) {
        const sp_measured *measured = &found[i][quantity];
        if (isnan(measured->value)) {
            sp_note_add(&sequence.note, "no %s with %d points", name, searches[i].points);
            continue;
        }
        sequence.points[sequence.count] = searches[i].points;
        sequence.noise[sequence.count] = measured->error;
        sequence.values[sequence.count++] = &measured->value;
    }
    sp_sequence_judge(&sequence, judgements);
    if (sequence.count > 0 || quantity == THRESHOLD)
        sp_sequence_report(&sequence, judgements, &findings->convergence);
    return sequence.count;
}

static void compare_laws(const sp_search *searches, measurements found[], sp_findings *findings)
{
    sp_judgement judgements[SP_MAX_RESOLUTIONS];
    for (int law = 0; law < SP_LAW_COUNT; law++)
        compare(searches, found, LAWS + law, sp_law_name(law), judgements, findings);
    for (int i = 0; i < SP_MOST_HALF_PERIODS; i++) {
        char name[32];
        snprintf(name, sizeof name, "scri_half_period_%d", i + 1);
        compare(searches, found, HALF_PERIODS + i, name, judgements, findings);
    }
}

sp_status sp_threshold_analyse(const sp_search *searches, const sp_results *results,
                               sp_findings *findings, sp_error *error)
{
    const int resolutions = sp_study_resolutions(searches[0].study);
    measurements found[SP_MAX_RESOLUTIONS];
    sp_note notes[SP_MAX_RESOLUTIONS] = {0};
    for (int i = 0; i < resolutions; i++)
        SP_TRY(measure(&searches[i], results, found[i], &notes[i], findings, error));
    sp_judgement judgements[SP_MAX_RESOLUTIONS];
    int judged = 0;
    if (resolutions > 1) {
        judged = compare(searches, found, THRESHOLD, "threshold", judgements, findings);
        compare_laws(searches, found, findings);
    }
    sp_table *table = &findings->thresholds;
    for (int i = 0, next = 0; i < resolutions; i++) {
        start_row(&searches[i], table);
        for (int law = 0; law < SP_LAW_COUNT; law++)
            sp_report_measured(table, sp_law_name(law), found[i][LAWS + law]);
        if (has_one_threshold(&searches[i]) && judged == 0) {
            sp_note_add(&notes[i], "the discretisation error is unknown: add a convergence study");
        } else if (has_one_threshold(&searches[i])) {
            sp_table_set_number(table, "discretisation_error", judgements[next++].error);
            sp_table_set_number(table, "extrapolated", judgements[judged - 1].limit.value);
            sp_note_add(&notes[i], "%s", judgements[judged - 1].note.text);
        }
        sp_table_set_text(table, "note", notes[i].text);
        sp_table_set_number(table, "echoes_followed", found[i][ECHOES].value);
    }
    return SP_OK;
}
