/* Tail and ringing fits on synthetic signals. */
#include "support/check.h"
#include "support/fake_solver.h"

static const double hole_mass = 1.5;

typedef struct {
    double exponent; /* at scri; one less at each observer */
    double delay;    /* the power law is in time + delay */
    double frequency, damping;
    double noise, floor;
    double grid_error; /* of the exponent at 100 points */
    double fails_at;
} model;

static double field(const model *m, double time, double exponent, uint64_t *seed)
{
    const double x = time / hole_mass;
    const double ringing = exp(-m->damping * x) * cos(m->frequency * x);
    const double tail = time > 10 ? -2 * pow(time + m->delay, exponent) : 0;
    return (m->damping ? ringing : 0) + tail * (1 + m->noise * random_uniform(seed, -1, 1)) +
           m->floor;
}

static void solve(const sp_params *run, const void *context, bool frames, sp_record *record)
{
    const model *m = context;
    const double exponent = m->exponent + m->grid_error * pow(100.0 / run->points, 4);
    uint64_t seed = 7;
    record->summary.outcome = m->fails_at ? SP_FAILED : SP_BLACK_HOLE;
    record->summary.t_end = m->fails_at ? m->fails_at : run->t_final;
    record->summary.horizon_mass = hole_mass;
    record->summary.scri_spacing = 0.05 / run->points;
    for (int i = 0; frames && i <= 2 * record->summary.t_end; i++) {
        const double t = i / 2.0, bondi_time = 1.1 * t;
        fake_add_row(record, SP_FRAME_SERIES);
        fake_set(record, SP_FRAME_SERIES, SP_SERIES_t, t);
        fake_set(record, SP_FRAME_SERIES, SP_SERIES_bondi_time, bondi_time);
        fake_set(record, SP_FRAME_SERIES, SP_SERIES_signal, field(m, bondi_time, exponent, &seed));
        for (int k = 0; k < run->observers.count; k++) {
            fake_add_row(record, SP_FRAME_OBSERVERS);
            fake_set(record, SP_FRAME_OBSERVERS, SP_OBSERVER_t, t);
            fake_set(record, SP_FRAME_OBSERVERS, SP_OBSERVER_phi,
                     field(m, bondi_time, exponent - 1 - k, &seed));
        }
    }
}

static fake_campaign tail(const model *m, int points)
{
    fake_campaign c = {.solve = solve, .model = m, .study.tail = {true, 300, 1000}};
    SP_PARAMS_GIVE(&c.point, k_cmc, -1);
    SP_PARAMS_GIVE(&c.point, points, points);
    SP_PARAMS_GIVE(&c.point, observers, ((sp_list){2, {0.5, 0.75}}));
    return c;
}

static double number(const fake_campaign *c, const char *observer, const char *column)
{
    const sp_table *table = &c->findings.tails;
    return cell_number(table, last_row(table, "observer", observer), column);
}

static void recovers_the_exponent_at_scri_and_each_observer(void **state)
{
    (void)state;
    const model m = {.exponent = -2.3};
    fake_campaign c = tail(&m, 100);
    fake_campaign_run(&c, 1);
    assert_int_equal(c.plan.runs[0].params.tuning, SP_TUNING_TAIL);
    assert_near(c.plan.runs[0].params.t_final, 1000, 0);
    assert_near(number(&c, "scri", "exponent"), -2.3, 1e-10);
    assert_below(number(&c, "scri", "exponent_error"), 1e-8);
    assert_near(number(&c, "0.5", "exponent"), -3.3, 1e-10);
    assert_near(number(&c, "0.75", "exponent"), -4.3, 1e-10);
    assert_true(isnan(number(&c, "scri", "ringing_frequency")));
    assert_relative(curve(&c, "tail/100/scri/fit")->values[0], -2 * pow(330, -2.3), 1e-9);
    assert_false(c.findings.failed);
    fake_campaign_free(&c);
}

static void the_error_bar_covers_drift_and_noise(void **state)
{
    (void)state;
    const model models[] = {{.exponent = -2, .delay = -9},
                            {.exponent = -2, .delay = 30},
                            {.exponent = -2, .noise = 0.005},
                            {.exponent = -2, .delay = 20, .noise = 0.001}};
    for (size_t i = 0; i < SP_LENGTH(models); i++) {
        fake_campaign c = tail(&models[i], 100);
        fake_campaign_run(&c, 1);
        assert_near(number(&c, "scri", "exponent"), -2, number(&c, "scri", "exponent_error"));
        assert_below(number(&c, "scri", "exponent_error"), 0.15);
        assert_near(number(&c, "scri", "asymptotic_exponent"), -2,
                    number(&c, "scri", "asymptotic_error"));
        if (!models[i].noise)
            assert_near(number(&c, "scri", "final_index"), -2 / (1 + models[i].delay / 1100), 1e-4);
        fake_campaign_free(&c);
    }
}

static void gives_no_exponent_without_a_power_law(void **state)
{
    (void)state;
    const struct {
        model solver;
        const char *remark;
    } cases[] = {
        {{.exponent = -2, .floor = 5e-6}, "changes sign"},
        {{.exponent = -2, .noise = 0.3}, "noisy"},
        {{.exponent = -2, .floor = -1e-3}, "does not decay"},
        {{.exponent = -9, .damping = 0.01}, "no power law"},
        {{.exponent = -19, .floor = -1e-35}, "sunk to round-off"},
        {{.exponent = -1}, "the grid's error"},
        {{.exponent = -2, .fails_at = 700}, "failed at t = 700"},
    };
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        fake_campaign c = tail(&cases[i].solver, 100);
        fake_campaign_run(&c, 1);
        assert_true(isnan(number(&c, "scri", "exponent")) && c.findings.failed);
        assert_contains(cell_text(&c.findings.tails, 0, "note"), cases[i].remark);
        fake_campaign_free(&c);
    }
}

static void the_amplitude_is_the_limit_of_time_squared_times_the_field(void **state)
{
    (void)state;
    const model m = {.exponent = -2, .delay = 15, .floor = 1e-9};
    fake_campaign c = tail(&m, 100);
    fake_campaign_run(&c, 1);
    assert_near(number(&c, "scri", "tail_amplitude"), -2, 1e-3);
    assert_near(number(&c, "scri", "asymptotic_exponent"), -2,
                number(&c, "scri", "asymptotic_error"));
    assert_true(isnan(number(&c, "0.5", "tail_amplitude")));
    fake_campaign_free(&c);
}

static void warns_of_an_under_resolved_layer(void **state)
{
    (void)state;
    const model m = {.exponent = -2};
    for (int points = 40; points <= 80; points += 40) {
        fake_campaign c = tail(&m, points);
        fake_campaign_run(&c, 1);
        assert_near(number(&c, "scri", "scri_cells"), 0.12 * points, 1e-9);
        const char *warning = strstr(cell_text(&c.findings.tails, 0, "note"), "under-resolved");
        assert_int_equal(warning != NULL, points == 40);
        fake_campaign_free(&c);
    }
}

static void recovers_the_ringing_beside_its_tail(void **state)
{
    (void)state;
    const model m = {.exponent = -2, .delay = 5, .frequency = 0.14, .damping = 0.09};
    fake_campaign c = tail(&m, 100);
    fake_campaign_run(&c, 1);
    assert_near(number(&c, "scri", "ringing_frequency"), m.frequency, 1e-4);
    assert_near(number(&c, "scri", "ringing_damping"), m.damping, 1e-4);
    fake_campaign_free(&c);
}

static void combines_with_convergence(void **state)
{
    (void)state;
    const model m = {.exponent = -2, .grid_error = 0.01};
    fake_campaign c = tail(&m, 100);
    c.study =
        (sp_study){.tail = c.study.tail, .convergence = {.count = 3, .points = {100, 150, 200}}};
    fake_campaign_advance(&c, 1, 1);
    assert_contains(cell_text(&c.findings.tails, 3, "note"), "not finished");
    fake_campaign_run(&c, 1);
    const sp_table *table = &c.findings.convergence;
    assert_near(cell_number(table, last_row(table, "quantity", "tail_exponent"), "extrapolated"),
                -2, 1e-8);
    assert_near(number(&c, "scri", "run"), 2, 0);
    fake_campaign_free(&c);
}

static void refuses_a_window_beyond_the_end(void **state)
{
    (void)state;
    fake_campaign c = tail(NULL, 100);
    SP_PARAMS_GIVE(&c.point, t_final, 500);
    sp_error error;
    assert_int_equal(sp_study_plan(&c.study, &c.point, NULL, 0, &c.plan, &error), SP_BAD_INPUT);
    assert_contains(error.message, "after t_final 500");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(recovers_the_exponent_at_scri_and_each_observer),
        cmocka_unit_test(the_error_bar_covers_drift_and_noise),
        cmocka_unit_test(gives_no_exponent_without_a_power_law),
        cmocka_unit_test(the_amplitude_is_the_limit_of_time_squared_times_the_field),
        cmocka_unit_test(warns_of_an_under_resolved_layer),
        cmocka_unit_test(recovers_the_ringing_beside_its_tail),
        cmocka_unit_test(combines_with_convergence),
        cmocka_unit_test(refuses_a_window_beyond_the_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
