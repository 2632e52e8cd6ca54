/* Convergence tables from synthetic runs whose errors are known. */
#include "support/check.h"
#include "support/fake_solver.h"

typedef struct {
    double order;
    double size;        /* of the error at 50 points */
    int flipped_points; /* a resolution whose error has the wrong sign */
    int failing_points;
} model;

static double exact(double x)
{
    return sin(3 * x) * exp(-x);
}

/* A different stretch for each snapshot, as when a run zooms. */
static void add_snapshot(int points, double t, double error, sp_record *record)
{
    const double stretch = 1 + t;
    for (int i = 0; i < points; i++) {
        const double r = sinh(stretch * (i + 0.5) / points) / sinh(stretch);
        fake_add_row(record, SP_FRAME_SNAPSHOTS);
        fake_set(record, SP_FRAME_SNAPSHOTS, SP_SNAPSHOT_t, t);
        fake_set(record, SP_FRAME_SNAPSHOTS, SP_SNAPSHOT_r, r);
        fake_set(record, SP_FRAME_SNAPSHOTS, SP_SNAPSHOT_phi, exact(3 * r) + t * error * cos(r));
        fake_set(record, SP_FRAME_SNAPSHOTS, SP_SNAPSHOT_hamiltonian, error * (1 + r));
    }
}

static void solve(const sp_params *run, const void *context, bool frames, sp_record *record)
{
    const model *m = context;
    const double sign = run->points == m->flipped_points ? -1 : 1;
    const double error = sign * m->size * pow(50.0 / run->points, m->order);
    record->summary.outcome = run->points == m->failing_points ? SP_FAILED : SP_DISPERSED;
    record->summary.steps = 1000;
    record->summary.final_mass = 0.25 - error;
    for (int i = 0; frames && i <= 200; i++) {
        const double t = 0.01 * i;
        fake_add_row(record, SP_FRAME_SERIES);
        fake_set(record, SP_FRAME_SERIES, SP_SERIES_t, t);
        fake_set(record, SP_FRAME_SERIES, SP_SERIES_phi_scri, exact(t) + error * cos(5 * t));
        fake_set(record, SP_FRAME_SERIES, SP_SERIES_hamiltonian_norm, fabs(error) * (1 + t));
        if (i % 100 == 0)
            add_snapshot(run->points, t, error, record);
    }
}

static fake_campaign converge(const model *m, int nominal_order)
{
    fake_campaign c = {.solve = solve,
                       .model = m,
                       .study.convergence = {.count = 4, .points = {50, 64, 100, 130}}};
    SP_PARAMS_GIVE(&c.point, order, nominal_order);
    fake_campaign_run(&c, 2);
    return c;
}

static double finest(const fake_campaign *c, const char *quantity, const char *column)
{
    const sp_table *table = &c->findings.convergence;
    return cell_number(table, last_row(table, "quantity", quantity), column);
}

static const char *note(const fake_campaign *c, const char *quantity)
{
    const sp_table *table = &c->findings.convergence;
    return cell_text(table, last_row(table, "quantity", quantity), "note");
}

static void recovers_each_order_in_uneven_ratios(void **state)
{
    (void)state;
    static const char *const quantities[] = {"phi_scri", "phi", "hamiltonian", "final_mass"};
    for (int order = 2; order <= 8; order += 2) {
        const model m = {.order = order, .size = 1e-5};
        fake_campaign c = converge(&m, order);
        for (size_t i = 0; i < SP_LENGTH(quantities); i++) {
            assert_near(finest(&c, quantities[i], "observed_order"), order, 0.01);
            assert_string_equal(note(&c, quantities[i]), "");
        }
        const double error = m.size * pow(50.0 / 130, order);
        /* The distance from the limit, and half as much again for the doubt in that. */
        assert_relative(finest(&c, "final_mass", "error"), 1.5 * error, 1e-4);
        assert_near(finest(&c, "final_mass", "extrapolated"), 0.25, 1e-4 * error);
        assert_below(finest(&c, "hamiltonian", "extrapolated"), 1e-4 * error);
        assert_true(c.plan.runs[0].params.snapshot_interval > 0);
        assert_int_equal(c.plan.runs[2].params.pilot_points, c.plan.runs[0].params.points);
        assert_false(c.findings.failed);
        fake_campaign_free(&c);
    }
}

static void rescaled_differences_coincide(void **state)
{
    (void)state;
    const model m = {.order = 4, .size = 1e-3};
    fake_campaign c = converge(&m, 4);
    const sp_array *t = curve(&c, "convergence/phi_scri/t");
    for (size_t i = 0; i < t->length; i++) {
        assert_near(curve(&c, "convergence/phi_scri/rescaled_64")->values[i],
                    curve(&c, "convergence/phi_scri/rescaled_130")->values[i], 1e-14);
        assert_near(curve(&c, "convergence/phi_scri/extrapolated")->values[i], exact(t->values[i]),
                    1e-12);
    }
    const sp_array *orders = curve(&c, "convergence/phi_scri/order");
    for (size_t i = 0; i < orders->length; i++)
        assert_near(orders->values[i], 4, 1e-6);
    assert_near(curve(&c, "convergence/phi/time")->values[0], 2, 0);
    assert_relative(curve(&c, "convergence/hamiltonian_profile/rescaled_50")->values[7],
                    curve(&c, "convergence/hamiltonian_profile/rescaled_130")->values[7], 1e-9);
    fake_campaign_free(&c);
}

static void says_when_the_order_is_not_the_nominal_one(void **state)
{
    (void)state;
    const model m = {.order = 2.5, .size = 1e-3};
    fake_campaign c = converge(&m, 4);
    assert_near(finest(&c, "phi_scri", "observed_order"), 2.5, 1e-6);
    assert_near(finest(&c, "final_mass", "extrapolated"), 0.25, 1e-10);
    assert_contains(note(&c, "phi_scri"), "below the nominal 4");
    fake_campaign_free(&c);
}

static void gives_no_limit_without_convergence(void **state)
{
    (void)state;
    const struct {
        model solver;
        const char *quantity, *remark;
    } cases[] = {
        {{.order = 4, .size = 1e-15}, "phi_scri", "at round-off"},
        {{.order = 4, .size = 0}, "hamiltonian", "at round-off"},
        {{.order = -1, .size = 1e-3}, "phi_scri", "not converging"},
        {{.order = 0, .size = 1e-3}, "hamiltonian", "not converging"},
        {{.order = -2, .size = 1e-10}, "hamiltonian", "probably at round-off"},
        {{.order = 4, .size = 1e-3, .flipped_points = 100}, "final_mass", "alternate in sign"},
        {{.order = 4, .size = 1e-3, .flipped_points = 100}, "phi_scri", "changes shape"},
    };
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        fake_campaign c = converge(&cases[i].solver, 4);
        assert_contains(note(&c, cases[i].quantity), cases[i].remark);
        assert_true(isnan(finest(&c, cases[i].quantity, "extrapolated")));
        assert_true(isfinite(finest(&c, cases[i].quantity, "error")));
        fake_campaign_free(&c);
    }
}

static void leaves_out_a_failed_run(void **state)
{
    (void)state;
    const model m = {.order = 4, .size = 1e-3, .failing_points = 130};
    fake_campaign c = converge(&m, 4);
    assert_true(c.findings.failed);
    assert_near(finest(&c, "phi_scri", "points"), 100, 0);
    assert_near(finest(&c, "phi_scri", "observed_order"), 4, 1e-6);
    assert_contains(note(&c, "phi_scri"), "130 points failed");
    fake_campaign_free(&c);
}

static void reports_an_unfinished_study(void **state)
{
    (void)state;
    const model m = {.order = 4, .size = 1e-3};
    fake_campaign c = {
        .solve = solve, .model = &m, .study.convergence = {.count = 3, .points = {50, 64, 100}}};
    for (int finished = 0; finished < 3; finished++) {
        fake_campaign_advance(&c, 1, finished > 0);
        assert_contains(note(&c, "phi_scri"), "100 points has not finished");
        assert_true(isnan(finest(&c, "phi_scri", "observed_order")));
        assert_false(c.findings.failed);
    }
    fake_campaign_free(&c);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(recovers_each_order_in_uneven_ratios),
        cmocka_unit_test(rescaled_differences_coincide),
        cmocka_unit_test(says_when_the_order_is_not_the_nominal_one),
        cmocka_unit_test(gives_no_limit_without_convergence),
        cmocka_unit_test(leaves_out_a_failed_run),
        cmocka_unit_test(reports_an_unfinished_study),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
