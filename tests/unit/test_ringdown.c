/* The ringdown study on synthetic signals. */
#include <complex.h>

#include "support/check.h"
#include "support/fake_solver.h"

static const double hole_mass = 1.5, start = 15;
static const double complex omegas[] = {0.48 - 0.097 * I, 0.46 - 0.3 * I};

typedef struct {
    double grid_error; /* of omega at 100 points */
    bool turns_back, has_no_hole;
} model;

/* The modes have the amplitudes 2 and 3, and the phases 0.5 and -1, at the time `start`. */
static void solve(const sp_params *run, const void *context, bool frames, sp_record *record)
{
    const model *m = context;
    const double shift = m->grid_error * pow(100.0 / run->points, 2);
    record->summary.outcome = m->has_no_hole ? SP_DISPERSED : SP_BLACK_HOLE;
    record->summary.t_end = run->t_final;
    record->summary.horizon_mass = m->has_no_hole ? NAN : hole_mass;
    for (int i = 0; frames && i <= 2 * run->t_final; i++) {
        const double t = i / 2.0, x = (t - start) / hole_mass;
        const double complex signal = 2 * cexp(I * (0.5 - (omegas[0] + shift) * x)) +
                                      3 * cexp(I * (-1 - omegas[1] * x)) + pow(t + 10, -4);
        fake_add_row(record, SP_FRAME_SERIES);
        fake_set(record, SP_FRAME_SERIES, SP_SERIES_t, t);
        fake_set(record, SP_FRAME_SERIES, SP_SERIES_bondi_time, t);
        fake_set(record, SP_FRAME_SERIES, SP_SERIES_signal, creal(signal));
        fake_set(record, SP_FRAME_SERIES, SP_SERIES_signal_imag,
                 m->turns_back ? -cimag(signal) : 0);
    }
}

static fake_campaign ring(const model *m, int modes)
{
    fake_campaign c = {.solve = solve, .model = m, .study.ringdown = {modes, start, 100}};
    SP_PARAMS_GIVE(&c.point, points, 100);
    fake_campaign_run(&c, 1);
    return c;
}

static void recovers_two_modes_and_invents_no_third(void **state)
{
    (void)state;
    const double amplitudes[] = {2, 3}, phases[] = {0.5, -1};
    for (int back = 0; back < 2; back++) {
        fake_campaign c = ring(&(model){.turns_back = back}, 3);
        const sp_table *modes = &c.findings.modes;
        assert_int_equal(modes->row_count, 2);
        for (size_t i = 0; i < 2; i++) {
            assert_near(cell_number(modes, i, "frequency"), creal(omegas[i]), 1e-6);
            assert_near(cell_number(modes, i, "damping"), -cimag(omegas[i]), 1e-6);
            assert_near(cell_number(modes, i, "amplitude"), amplitudes[i], 1e-4);
            assert_near(cell_number(modes, i, "phase"), back ? -phases[i] : phases[i], 1e-4);
            assert_contains(cell_text(modes, i, "note"), back ? "negative" : "only 2 of the 3");
        }
        assert_false(c.findings.failed);
        fake_campaign_free(&c);
    }
}

static void the_bar_allows_for_the_grid(void **state)
{
    (void)state;
    fake_campaign c = ring(&(model){.grid_error = 1e-4}, 1);
    const double bar = cell_number(&c.findings.modes, 0, "frequency_error");
    assert_near(cell_number(&c.findings.modes, 0, "frequency"), creal(omegas[0]), bar);
    assert_below(bar, 3e-4);
    fake_campaign_free(&c);
}

static void says_why_there_is_no_mode(void **state)
{
    (void)state;
    fake_campaign c = ring(&(model){.has_no_hole = true}, 1);
    assert_true(c.findings.failed && isnan(cell_number(&c.findings.modes, 0, "frequency")));
    assert_contains(cell_text(&c.findings.modes, 0, "note"), "no horizon");
    fake_campaign_free(&c);
}

static void refuses_a_window_that_cannot_be(void **state)
{
    (void)state;
    sp_params point = {0};
    SP_PARAMS_GIVE(&point, t_final, 50);
    sp_plan plan;
    sp_error error;
    const sp_study backward = {.ringdown = {1, 30, 20}}, late = {.ringdown = {1, 0, 80}};
    assert_int_equal(sp_study_plan(&backward, &point, NULL, 0, &plan, &error), SP_BAD_INPUT);
    assert_contains(error.message, "from < to");
    assert_int_equal(sp_study_plan(&late, &point, NULL, 0, &plan, &error), SP_BAD_INPUT);
    assert_contains(error.message, "raise t_final");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(recovers_two_modes_and_invents_no_third),
        cmocka_unit_test(the_bar_allows_for_the_grid),
        cmocka_unit_test(says_why_there_is_no_mode),
        cmocka_unit_test(refuses_a_window_that_cannot_be),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
