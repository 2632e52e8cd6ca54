/* Threshold searches against a solver that is a formula, and that fails and stalls on request. */
#include <stdio.h>

#include "support/check.h"
#include "support/fake_solver.h"

/* Not Choptuik's values, so that a fit cannot pass by knowing those. */
static const double gamma_true = 0.41, period_true = 3.1;

typedef struct {
    double threshold;
    double grid_error;   /* of the threshold at 100 points; it falls at 4th order */
    double period_error; /* likewise */
    bool collapses_below, flat_curvature, reaches_scri;
    double failing[2], collapsing[2], dispersing[2]; /* open intervals of the amplitude */
    double time_needed;                              /* to decide */
    double blur;      /* distance within which it is under-resolved, */
    int sharp_points; /* unless it has this many points */
} model;

static bool inside(const double interval[2], double value)
{
    return value > interval[0] && value < interval[1];
}

static double threshold_at(const model *m, int points)
{
    return m->threshold + m->grid_error * pow(100.0 / points, 4);
}

/* The echoes are timed by a clock that a fading mode bends early, and a growing one late. */
static void add_echoes(double offset, double period, sp_record *record)
{
    const double depth = -gamma_true * log(fabs(offset)) + 1;
    for (int i = 0; i < 50 * depth; i++) {
        const double x = i / 50.0, phase = 2 * M_PI * x / period;
        const double fading = 0.3 * exp(-1.2 * x) * cos(phase);
        const double growing = 0.02 * offset * exp(x / gamma_true) * (1 + 0.3 * cos(2 * phase));
        fake_add_row(record, SP_FRAME_CENTRE);
        fake_set(record, SP_FRAME_CENTRE, SP_CENTRE_proper_time,
                 1.3 + offset - exp(-x) * (1 + fading + growing));
        fake_set(record, SP_FRAME_CENTRE, SP_CENTRE_phi,
                 0.03 + 0.17 * sin(phase) + 0.03 * sin(3 * phase + 1));
    }
}

/* They accumulate at the Bondi time 5, and the grid loses them after five half-periods. */
static void add_echoes_at_scri(double period, sp_record *record)
{
    for (int i = 0; i < 260 * period; i++) {
        const double x = i / 100.0, phase = 2 * M_PI * x / period;
        fake_add_row(record, SP_FRAME_SCRI);
        fake_set(record, SP_FRAME_SCRI, SP_SCRI_bondi_time, 5 - exp(-x));
        fake_set(record, SP_FRAME_SCRI, SP_SCRI_signal, 0.02 + 0.1 * exp(-x) * sin(phase + 1));
        fake_set(record, SP_FRAME_SCRI, SP_SCRI_bondi_mass, 0.001 + 0.06 * exp(-x));
    }
}

static void solve(const sp_params *run, const void *context, bool frames, sp_record *record)
{
    const model *m = context;
    sp_summary *summary = &record->summary;
    const double offset = run->amplitude - threshold_at(m, run->points);
    const double distance = fabs(offset / m->threshold), x = log(distance);
    const double phase = 4 * M_PI * gamma_true * x / period_true;
    const double log_length = gamma_true * x + 0.12 * sin(phase) + 0.03 * cos(2 * phase);
    const bool collapses =
        inside(m->collapsing, run->amplitude) ||
        (!inside(m->dispersing, run->amplitude) && (offset > 0) != m->collapses_below);
    summary->outcome = collapses ? SP_BLACK_HOLE : SP_DISPERSED;
    summary->max_ricci = m->flat_curvature ? 1 : 300 * exp(-2 * log_length);
    /* The first horizons follow another power. */
    const bool settles = run->stop_at == SP_STOP_SETTLED;
    summary->horizon_mass = collapses ? 0.1 * exp(log_length + (settles ? 0 : 0.05 * x)) : NAN;
    summary->settled_mass = settles ? summary->horizon_mass : NAN;
    summary->resolution = 10;
    if (distance < m->blur && run->points < m->sharp_points) {
        summary->resolution = 2;
        summary->outcome = SP_BLACK_HOLE; /* a false horizon */
    }
    if (run->t_final < m->time_needed)
        summary->outcome = SP_UNDECIDED;
    if (inside(m->failing, run->amplitude)) {
        summary->outcome = SP_FAILED;
        snprintf(summary->reason, sizeof summary->reason, "NaN in chi");
    }
    const double period = period_true + m->period_error * pow(100.0 / run->points, 4);
    if (frames)
        add_echoes(offset / m->threshold, period, record);
    if (frames && m->reaches_scri && !collapses)
        add_echoes_at_scri(period, record);
}

static fake_campaign search(const model *m, double low, double high, double tolerance)
{
    fake_campaign c = {.solve = solve, .model = m};
    c.study =
        (sp_study){.threshold = {true, SP_KEY_amplitude, {low, high}, .tolerance = tolerance}};
    SP_PARAMS_GIVE(&c.point, points, 100);
    SP_PARAMS_GIVE(&c.point, t_final, 6);
    return c;
}

static double number(const fake_campaign *c, const char *column)
{
    return cell_number(&c->findings.thresholds, c->findings.thresholds.row_count - 1, column);
}

static const char *note(const fake_campaign *c)
{
    return cell_text(&c->findings.thresholds, c->findings.thresholds.row_count - 1, "note");
}

static void assert_bracketed(const fake_campaign *c)
{
    const double threshold = threshold_at(c->model, (int)number(c, "points"));
    assert_true(number(c, "lower") <= threshold && threshold <= number(c, "upper"));
}

static void assert_found(const fake_campaign *c)
{
    assert_bracketed(c);
    assert_below(number(c, "bracket_width") / number(c, "threshold"), c->study.threshold.tolerance);
    assert_false(c->findings.failed);
}

static void assert_stops(fake_campaign *c, const char *reason)
{
    fake_campaign_run(c, 1);
    assert_true(c->findings.failed);
    assert_contains(note(c), reason);
}

static void finds_thresholds_of_either_sign_and_direction(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 16; i++) {
        const double sign = i % 2 ? -1 : 1;
        const model m = {.threshold = sign * random_uniform(&seed, 0.051, 0.069),
                         .collapses_below = i % 4 > 1,
                         .flat_curvature = i % 8 > 3};
        fake_campaign c = search(&m, sign * (i < 8 ? 0.05 : -0.01), sign * 0.07, 1e-7);
        fake_campaign_run(&c, 1);
        assert_found(&c);
        assert_string_equal(cell_text(&c.findings.thresholds, 0, "collapses"),
                            m.collapses_below ? "below" : "above");
        assert_contains(note(&c), "discretisation error is unknown");
        assert_true(isnan(number(&c, "discretisation_error")) && isnan(number(&c, "gamma")));
        assert_int_equal(c.plan.runs[0].params.tuning, SP_TUNING_THRESHOLD);
        fake_campaign_free(&c);
    }
}

static void needs_the_same_runs_on_any_number_of_workers(void **state)
{
    (void)state;
    const model m = {.threshold = 0.0612345, .failing = {0.0599, 0.0601}, .time_needed = 7};
    fake_campaign alone = search(&m, 0.05, 0.07, 1e-6);
    alone.study.threshold.scaling_runs = 7;
    const fake_campaign fresh = alone;
    fake_campaign_run(&alone, 1);
    assert_found(&alone);
    for (int workers = 2; workers < 40; workers *= 3) {
        fake_campaign team = fresh;
        fake_campaign_run(&team, workers);
        assert_int_equal(team.plan.count, alone.plan.count);
        for (size_t i = 0; i < alone.plan.count; i++)
            assert_string_equal(sp_params_identity(&team.plan.runs[i].params).hex,
                                sp_params_identity(&alone.plan.runs[i].params).hex);
        fake_campaign_free(&team);
    }
    fake_campaign_free(&alone);
}

static double mean_rounds(int workers, bool flat_curvature)
{
    enum { SEARCHES = 6 };
    uint64_t seed = 2;
    double rounds = 0;
    for (int i = 0; i < SEARCHES; i++) {
        const model m = {.threshold = random_uniform(&seed, 0.055, 0.065),
                         .flat_curvature = flat_curvature};
        fake_campaign c = search(&m, 0.05, 0.07, 1e-10);
        fake_campaign_run(&c, workers);
        assert_found(&c);
        rounds += c.rounds;
        fake_campaign_free(&c);
    }
    return rounds / SEARCHES;
}

static void prediction_and_spare_workers_shorten_the_search(void **state)
{
    (void)state;
    const double halving = 32 + 5; /* with the two ends and the three checks */
    const double alone = mean_rounds(1, false);
    assert_below(mean_rounds(1, true), halving + 1);
    assert_below(alone, 0.8 * halving);
    assert_below(mean_rounds(2, false), 0.7 * alone);
    assert_below(mean_rounds(16, false), 0.35 * alone);
}

static void steps_around_failures(void **state)
{
    (void)state;
    const model models[] = {{.threshold = 0.0612345, .failing = {0.0599, 0.0601}},
                            {.threshold = 0.0612345, .failing = {0.066, 1}}};
    for (size_t i = 0; i < SP_LENGTH(models); i++) {
        fake_campaign c = search(&models[i], 0.05, 0.07, 1e-6);
        fake_campaign_run(&c, 2);
        assert_found(&c);
        assert_near(number(&c, "points"), 100, 0);
        fake_campaign_free(&c);
    }
}

static void keeps_the_proven_bracket_when_failures_persist(void **state)
{
    (void)state;
    const model m = {.threshold = 0.0612345, .failing = {0.0612, 0.0613}};
    fake_campaign c = search(&m, 0.05, 0.07, 1e-8);
    assert_stops(&c, "failed (NaN in chi)");
    assert_contains(note(&c), "up to 225 points");
    assert_true(number(&c, "lower") <= m.failing[0] && number(&c, "upper") >= m.failing[1]);
    assert_below(number(&c, "bracket_width"), 1e-3);
    fake_campaign_free(&c);
}

static void runs_undecided_trials_longer_within_a_limit(void **state)
{
    (void)state;
    model m = {.threshold = 0.0612345, .time_needed = 40};
    fake_campaign c = search(&m, 0.05, 0.07, 1e-3);
    fake_campaign_run(&c, 1);
    assert_found(&c);
    assert_near(c.plan.runs[1].params.t_final, 12, 0);
    assert_string_equal(sp_params_lineage(&c.plan.runs[0].params).hex,
                        sp_params_lineage(&c.plan.runs[3].params).hex);
    fake_campaign_free(&c);

    m.time_needed = 50;
    c = search(&m, 0.05, 0.07, 1e-3);
    assert_stops(&c, "still undecided at t = 48");
    assert_true(isnan(number(&c, "lower")));
    fake_campaign_free(&c);
}

static void proves_the_bracket_again_on_a_finer_grid(void **state)
{
    (void)state;
    const model m = {.threshold = 0.0612345, .grid_error = 1e-4, .blur = 1e-5, .sharp_points = 150};
    fake_campaign c = search(&m, 0.05, 0.07, 1e-8);
    fake_campaign_run(&c, 2);
    assert_found(&c);
    assert_near(number(&c, "points"), 150, 0);
    assert_contains(note(&c), "under-resolved");
    fake_campaign_free(&c);
}

static void never_counts_an_under_resolved_horizon(void **state)
{
    (void)state;
    const model m = {.threshold = 0.0612345, .blur = 1e-5, .sharp_points = 10000};
    fake_campaign c = search(&m, 0.05, 0.07, 1e-8);
    assert_stops(&c, "under-resolved");
    assert_bracketed(&c);
    assert_true(number(&c, "bracket_width") >= 2 * m.blur * m.threshold);
    fake_campaign_free(&c);
}

static void explains_brackets_without_one_threshold(void **state)
{
    (void)state;
    const struct {
        model solver;
        const char *reason;
    } cases[] = {
        {{.threshold = 2e4}, "found no bracket: every value from 0.05 to 9"},
        {{.threshold = -1}, "to 0.07 collapses"},
        {{.threshold = 0.0612, .collapsing = {0.053, 0.057}}, "not monotonic: 0.055 collapses"},
        {{.threshold = 0.0552, .dispersing = {0.063, 0.067}}, "not monotonic: 0.065 disperses"},
    };
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        fake_campaign c = search(&cases[i].solver, 0.05, 0.07, 1e-5);
        assert_stops(&c, cases[i].reason);
        assert_true(isnan(number(&c, "threshold")));
        fake_campaign_free(&c);
    }
}

static void moves_a_wrong_bracket_and_says_so(void **state)
{
    (void)state;
    uint64_t seed = 4;
    for (int i = 0; i < 24; i++) {
        const double sign = i % 2 ? -1 : 1, low = exp(random_uniform(&seed, -7, 1));
        const double high = low * (1 + exp(random_uniform(&seed, -12, 1)));
        const model m = {.threshold = sign * exp(random_uniform(&seed, -5, -1)),
                         .collapses_below = sign < 0,
                         .failing = {sign > 0 ? 0.6 : -11, sign > 0 ? 11 : -0.6}};
        fake_campaign c = search(&m, sign * low, sign * fmin(high, 10), 1e-6);
        fake_campaign_run(&c, 1 + i % 3);
        assert_found(&c);
        assert_near(number(&c, "points"), 100, 0);
        if (fabs(m.threshold) < low || fabs(m.threshold) > high)
            assert_contains(note(&c), "was moved to");
        fake_campaign_free(&c);
    }
    const model m = {.threshold = 0.0612345, .failing = {0.4, 11}};
    fake_campaign c = search(&m, 0, 10, 1e-6);
    fake_campaign_run(&c, 1);
    assert_found(&c);
    assert_contains(note(&c), "the bracket [0, 10] was moved to [0, 0.35");
    fake_campaign_free(&c);
}

static void finds_a_bracket_by_itself(void **state)
{
    (void)state;
    const double thresholds[] = {0.004, 0.0612345, 3};
    for (size_t i = 0; i < SP_LENGTH(thresholds); i++) {
        const model m = {.threshold = thresholds[i]};
        fake_campaign c = search(&m, NAN, NAN, 1e-6);
        fake_campaign_run(&c, 2);
        assert_found(&c);
        assert_null(strstr(note(&c), "moved"));
        fake_campaign_free(&c);
    }
}

static void solve_for_kappa(const sp_params *run, const void *context, bool frames,
                            sp_record *record)
{
    sp_params stand_in = *run;
    stand_in.amplitude = run->kappa1;
    solve(&stand_in, context, frames, record);
}

static void looks_both_ways_for_another_parameter(void **state)
{
    (void)state;
    for (int i = 0; i < 8; i++) {
        const model m = {.threshold = i % 2 ? 0.07 : 40, .collapses_below = i % 4 > 1};
        fake_campaign c = search(&m, i < 4 ? 1 : NAN, i < 4 ? 1.001 : NAN, 1e-6);
        c.study.threshold.parameter = SP_KEY_kappa1;
        c.solve = solve_for_kappa;
        fake_campaign_run(&c, 1);
        assert_found(&c);
        fake_campaign_free(&c);
    }
}

static void the_first_edition_keeps_its_bracket_and_marks_its_masses(void **state)
{
    (void)state;
    const model m = {.threshold = 0.0612345};
    fake_campaign c = search(&m, 0.01, 0.02, 1e-5);
    SP_PARAMS_GIVE(&c.point, defaults, SP_FIRST_EDITION);
    assert_stops(&c, "both ends of the bracket agree: 0.01 disperses and so does 0.02");
    assert_int_equal(c.plan.count, 2);
    fake_campaign_free(&c);

    c = search(&m, 0.05, 0.07, 1e-8);
    SP_PARAMS_GIVE(&c.point, defaults, SP_FIRST_EDITION);
    c.study.threshold.scaling_runs = 12;
    fake_campaign_run(&c, 1);
    for (size_t i = 0; i < c.plan.count; i++)
        assert_int_equal(c.plan.runs[i].params.stop_at, SP_STOP_OUTCOME);
    assert_contains(note(&c), "horizons that had not settled");
    fake_campaign_free(&c);
}

static void stops_at_a_threshold_of_zero(void **state)
{
    (void)state;
    const model m = {.threshold = 0, .flat_curvature = true};
    fake_campaign c = search(&m, -0.01, 0.02, 1e-6);
    assert_stops(&c, "double precision");
    assert_bracketed(&c);
    fake_campaign_free(&c);
}

static void reports_the_bracket_so_far(void **state)
{
    (void)state;
    const model m = {.threshold = 0.0612345};
    fake_campaign c = search(&m, 0.05, 0.07, 1e-8);
    c.study.threshold.scaling_runs = 4;
    fake_campaign_advance(&c, 1, 0);
    assert_true(isnan(number(&c, "lower")));
    fake_campaign_advance(&c, 1, 8);
    assert_bracketed(&c);
    assert_contains(note(&c), "not finished");
    assert_false(c.plan.complete || c.findings.failed);
    fake_campaign_free(&c);
}

static void assert_measured(const fake_campaign *c, const char *column, double expected,
                            double most_error)
{
    char error_column[32];
    snprintf(error_column, sizeof error_column, "%s_error", column);
    assert_near(number(c, column), expected, number(c, error_column));
    assert_below(number(c, error_column), most_error);
}

static void recovers_the_critical_exponent_and_the_echoes(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int i = 0; i < 3; i++) {
        const model m = {.threshold = random_uniform(&seed, 0.055, 0.065)};
        fake_campaign c = search(&m, 0.05, 0.07, 1e-10);
        c.study.threshold.scaling_runs = 24;
        fake_campaign_run(&c, 2);
        assert_found(&c);
        assert_measured(&c, "gamma", gamma_true, 0.004);
        assert_measured(&c, "gamma_mass", gamma_true, 0.01);
        assert_near(number(&c, "echo_period"), period_true, 0.005);
        assert_near(curve(&c, "threshold/100/echoes/accumulation_time")->values[0], 1.3, 1e-5);
        int scaling_runs = 0;
        for (size_t k = 0; k < c.plan.count; k++)
            scaling_runs += strcmp(c.plan.runs[k].role, "scaling") == 0;
        assert_int_equal(scaling_runs, 24);
        fake_campaign_free(&c);
    }
}

static void a_deep_search_has_four_digits(void **state)
{
    (void)state;
    uint64_t seed = 5;
    for (int i = 0; i < 2; i++) {
        const model m = {.threshold = random_uniform(&seed, 0.055, 0.065)};
        fake_campaign c = search(&m, 0.05, 0.07, 1e-14);
        c.study.threshold.scaling_runs = 48;
        fake_campaign_run(&c, 8);
        assert_measured(&c, "gamma", gamma_true, 2e-4);
        assert_measured(&c, "echo_period", period_true, 2e-4);
        assert_measured(&c, "gamma_mass", gamma_true, 2e-3);
        assert_null(strstr(note(&c), "gamma"));
        fake_campaign_free(&c);
    }
}

static void a_short_range_gets_a_wide_error_bar(void **state)
{
    (void)state;
    const model m = {.threshold = 0.0612345};
    for (int digits = 3; digits < 8; digits++) {
        fake_campaign c = search(&m, 0.05, 0.07, pow(10, -digits));
        c.study.threshold.scaling_runs = 12;
        fake_campaign_run(&c, 1);
        if (digits == 3)
            assert_contains(note(&c), "no gamma: it needs 5 runs over two decades");
        else
            assert_measured(&c, "gamma", gamma_true, 0.2);
        fake_campaign_free(&c);
    }
}

static fake_campaign converged_search(const model *m, double tolerance)
{
    fake_campaign c = search(m, 0.05, 0.07, tolerance);
    SP_PARAMS_GIVE(&c.point, order, 4); /* as the made-up error has */
    c.study.convergence.count = 3;
    memcpy(c.study.convergence.points, (int[]){100, 140, 250}, 3 * sizeof(int));
    fake_campaign_run(&c, 4);
    assert_found(&c);
    return c;
}

static void extrapolates_the_threshold_unless_the_brackets_hide_its_change(void **state)
{
    (void)state;
    const model m = {.threshold = 0.0612345, .grid_error = 1e-5};
    fake_campaign c = converged_search(&m, 1e-9);
    assert_near(cell_number(&c.findings.convergence, 2, "observed_order"), 4, 0.01);
    assert_near(cell_number(&c.findings.convergence, 2, "extrapolated"), m.threshold, 1e-9);
    assert_relative(number(&c, "discretisation_error"), 1.5 * (threshold_at(&m, 250) - m.threshold),
                    0.01);
    fake_campaign_free(&c);

    c = converged_search(&m, 1e-4);
    assert_true(isnan(cell_number(&c.findings.convergence, 2, "extrapolated")));
    assert_contains(cell_text(&c.findings.convergence, 2, "note"), "lower the tolerance");
    assert_near(number(&c, "threshold"), m.threshold, number(&c, "discretisation_error"));
    fake_campaign_free(&c);
}

static double finest(const fake_campaign *c, const char *quantity, const char *column)
{
    const sp_table *table = &c->findings.convergence;
    return cell_number(table, last_row(table, "quantity", quantity), column);
}

static void extrapolates_the_laws_and_the_echoes_at_scri(void **state)
{
    (void)state;
    const model m = {.threshold = 0.0612345, .period_error = 0.1, .reaches_scri = true};
    fake_campaign c = search(&m, 0.05, 0.07, 1e-14);
    c.study.threshold.scaling_runs = 48;
    SP_PARAMS_GIVE(&c.point, order, 4); /* as the made-up error has */
    c.study.convergence.count = 3;
    memcpy(c.study.convergence.points, (int[]){100, 140, 200}, 3 * sizeof(int));
    fake_campaign_run(&c, 12);
    assert_true(number(&c, "echo_period") > period_true + 5e-3);
    assert_near(finest(&c, "echo_period", "observed_order"), 4, 0.1);
    const struct {
        const char *name;
        double value;
    } laws[] = {{"gamma", gamma_true}, {"gamma_mass", gamma_true}, {"echo_period", period_true}};
    for (size_t i = 0; i < SP_LENGTH(laws); i++) {
        const double error = finest(&c, laws[i].name, "extrapolated_error");
        assert_near(finest(&c, laws[i].name, "extrapolated"), laws[i].value, error);
        assert_below(error, 4e-3);
    }
    assert_relative(finest(&c, "scri_half_period_3", "extrapolated") /
                        finest(&c, "scri_half_period_4", "extrapolated"),
                    exp(period_true / 2), 1e-3);
    assert_near(curve(&c, "threshold/200/scri_echoes/accumulation_time")->values[0], 5, 1e-7);
    const sp_array *mass = curve(&c, "threshold/200/scri_echoes/scaled_mass");
    const sp_array *signal = curve(&c, "threshold/200/scri_echoes/scaled_signal");
    double peak = 0;
    for (size_t i = 0; i < mass->length; i++) {
        assert_relative(mass->values[i], 0.06, 1e-3);
        peak = fmax(peak, fabs(signal->values[i]));
    }
    assert_relative(peak, 0.1, 1e-3);
    fake_campaign_free(&c);
}

static void refuses_searches_that_cannot_run(void **state)
{
    (void)state;
    const struct {
        sp_study study;
        const char *message;
    } cases[] = {
        {{.threshold = {true, SP_KEY_points, {100, 200}, .tolerance = 1e-3}}, "not a real number"},
        {{.threshold = {true, SP_KEY_amplitude, {0.05, 0.05}, .tolerance = 1e-3}}, "must differ"},
        {{.threshold = {true, SP_KEY_amplitude, {0.05, 7e4}, .tolerance = 1e-3}},
         "70000 is out of range"},
        {{.threshold = {true, SP_KEY_amplitude, {0.05, 0.07}, .tolerance = 0}}, "tolerance"},
        {{.threshold = {true, SP_KEY_driver_mu, {1, 2}, .tolerance = 1e-3}},
         "driver_mu has no effect"},
        {{.threshold = {true, SP_KEY_lapse_amplitude, {NAN, NAN}, .tolerance = 1e-3}},
         "add a bracket"},
    };
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        const sp_params point = {0};
        sp_plan plan;
        sp_error error;
        assert_int_equal(sp_study_plan(&cases[i].study, &point, NULL, 0, &plan, &error),
                         SP_BAD_INPUT);
        assert_contains(error.message, cases[i].message);
    }
    fake_campaign c = search(NULL, 0.05, 0.07, 1e-3);
    SP_PARAMS_GIVE(&c.point, stop_at, SP_STOP_T_FINAL);
    SP_PARAMS_GIVE(&c.point, horizon_boost, 0);
    sp_error error;
    assert_int_equal(sp_study_plan(&c.study, &c.point, NULL, 0, &c.plan, &error), SP_BAD_INPUT);
    assert_contains(error.message, "cannot hold a hole");
}

static void the_estimate_counts_the_trials_to_come(void **state)
{
    (void)state;
    const model m = {.threshold = 0.0612345};
    fake_campaign c = search(&m, 0.05, 0.07, 1e-8);
    c.study.threshold.scaling_runs = 10;
    sp_study_cost cost;
    sp_error error;
    assert_ok(sp_study_estimate(&c.study, &c.point, &cost, &error), error);
    fake_campaign_run(&c, 1);
    assert_relative(cost.runs, (double)c.plan.count, 0.2);
    fake_campaign_free(&c);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_thresholds_of_either_sign_and_direction),
        cmocka_unit_test(needs_the_same_runs_on_any_number_of_workers),
        cmocka_unit_test(prediction_and_spare_workers_shorten_the_search),
        cmocka_unit_test(steps_around_failures),
        cmocka_unit_test(keeps_the_proven_bracket_when_failures_persist),
        cmocka_unit_test(runs_undecided_trials_longer_within_a_limit),
        cmocka_unit_test(proves_the_bracket_again_on_a_finer_grid),
        cmocka_unit_test(never_counts_an_under_resolved_horizon),
        cmocka_unit_test(explains_brackets_without_one_threshold),
        cmocka_unit_test(moves_a_wrong_bracket_and_says_so),
        cmocka_unit_test(finds_a_bracket_by_itself),
        cmocka_unit_test(looks_both_ways_for_another_parameter),
        cmocka_unit_test(the_first_edition_keeps_its_bracket_and_marks_its_masses),
        cmocka_unit_test(a_deep_search_has_four_digits),
        cmocka_unit_test(extrapolates_the_laws_and_the_echoes_at_scri),
        cmocka_unit_test(stops_at_a_threshold_of_zero),
        cmocka_unit_test(reports_the_bracket_so_far),
        cmocka_unit_test(recovers_the_critical_exponent_and_the_echoes),
        cmocka_unit_test(a_short_range_gets_a_wide_error_bar),
        cmocka_unit_test(extrapolates_the_threshold_unless_the_brackets_hide_its_change),
        cmocka_unit_test(refuses_searches_that_cannot_run),
        cmocka_unit_test(the_estimate_counts_the_trials_to_come),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
