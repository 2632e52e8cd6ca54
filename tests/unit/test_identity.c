/* One identity, one result: properties of seeded random runs. */
#include <stdio.h>
#include <stdlib.h>

#include "campaign/campaign.h"
#include "campaign/write.h"
#include "control/changes.h"
#include "control/events.h"
#include "support/check.h"
#include "support/range.h"
#include "support/runs.h"

#define ONE_OF(seed, list) (list)[(size_t)random_uniform(seed, 0, 1000) % SP_LENGTH(list)]

/* Each changes its gauge or its grid on the way. */
static const char *const collapses[] = {
    "center=0.5 width=0.15 direction=ingoing t_final=2.8",
    "center=0.25 shift=fixed horizon_boost=6 stop_at=t_final t_final=1.3",
    "center=0.25 tuning=threshold stop_at=settled t_final=1.3",
    "mass=1 k_cmc=-4 center=0.5 width=0.14 direction=ingoing t_final=0.6",
};

static settings any_run(uint64_t *seed, size_t kind)
{
    static const char *const schemes[] = {"", "formulation=gbssn", "order=4",
                                          "matter=charged_scalar field_charge=0.5 frequency=1"};
    settings run;
    snprintf(run.text, sizeof run.text, "amplitude=%.4f points=%d %s %s",
             random_uniform(seed, 0.085, 0.1), (int)random_uniform(seed, 110, 130), collapses[kind],
             ONE_OF(seed, schemes));
    return run;
}

static void spelling_out_a_default_changes_nothing(void **state)
{
    static const char *const choices[][4] = {
        {"amplitude=0.01", "amplitude=0.2 center=0.5", "amplitude=1e-4 width=0.05", ""},
        {"", "mass=1", "mass=1 k_cmc=-0.2 charge=0.9", "mass=1 excision_radius=0.1"},
        {"", "", "tuning=threshold", "tuning=tail t_final=3000"},
        {"", "", "shift=gamma_driver", "slicing=harmonic_physical"},
        {"", "formulation=gbssn", "formulation=ccz4", "points=600"}};
    uint64_t seed = 21;
    for (int i = 0; i < 60; i++) {
        const sp_params plain = params_from("%s %s %s %s %s", ONE_OF(&seed, choices[0]),
                                            ONE_OF(&seed, choices[1]), ONE_OF(&seed, choices[2]),
                                            ONE_OF(&seed, choices[3]), ONE_OF(&seed, choices[4]));
        sp_params spelt = plain;
        for (sp_key key = 0; key < SP_KEY_COUNT; key++) {
            sp_params one = plain;
            /* To give the rows' interval is to ask for even rows. */
            one.given[key] |= key != SP_KEY_output_interval;
            spelt.given[key] |= one.given[key] && random_uniform(&seed, 0, 1) < 0.5;
            sp_error error;
            assert_ok(sp_params_resolve(&one, &error), error);
            if (strcmp(sp_params_identity(&one).hex, sp_params_identity(&plain).hex) != 0)
                fail_msg("spelling out %s changes case %d", sp_key_describe(key)->name, i);
        }
        sp_error error;
        assert_ok(sp_params_resolve(&spelt, &error), error);
        assert_string_equal(sp_params_identity(&spelt).hex, sp_params_identity(&plain).hex);
    }
    (void)state;
}

static void more_points_change_nothing_else(void **state)
{
    const sp_params usual = params_from("amplitude=0.0229 center=0.266 width=0.0828");
    const sp_params finer = params_from("amplitude=0.0229 center=0.266 width=0.0828 points=600");
    for (sp_key key = 0; key < SP_KEY_COUNT; key++)
        if (!sp_params_agree(&usual, &finer, key) && key != SP_KEY_points)
            assert_int_equal(key, SP_KEY_step_tolerance); /* which keeps pace with the grid */
    (void)state;
}

/* What `series --parameters` prints, read as a campaign. */
static sp_simulation *repeated(const sp_params *params)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    sp_campaign_write(params, stream);
    fclose(stream);
    sp_campaign campaign;
    sp_error error;
    assert_ok(sp_campaign_parse(text, size, "repeat", NULL, 0, &campaign, &error), error);
    sp_simulation *run = finish_run(campaign.sweep[0].params);
    sp_campaign_free(&campaign);
    free(text);
    return run;
}

/* Another value for each key that is said to have no effect. */
static sp_params with_unused_keys_changed(sp_params params)
{
    const sp_params before = params;
    for (sp_key key = 0; key < SP_KEY_COUNT; key++) {
        params.given[key] = true;
        if (!sp_params_uses(&before, key) && sp_key_describe(key)->type == SP_TYPE_REAL &&
            key != SP_KEY_recalculate_at)
            sp_params_set_number(&params, key, 1.1 * sp_params_number(&before, key),
                                 &(sp_error){0});
    }
    return params;
}

static void assert_same_series(const sp_simulation *a, const sp_simulation *b)
{
    const sp_frame *x = &sp_simulation_record(a)->frames[SP_FRAME_SERIES];
    const sp_frame *y = &sp_simulation_record(b)->frames[SP_FRAME_SERIES];
    assert_int_equal(x->rows, y->rows);
    for (int column = 0; column < SP_SERIES_COLUMN_COUNT; column++)
        assert_memory_equal(sp_frame_column(x, column), sp_frame_column(y, column),
                            x->rows * sizeof(double));
}

static void assert_same_changes(const sp_simulation *a, const sp_simulation *b, double tolerance)
{
    const sp_frame *x = &sp_simulation_record(a)->frames[SP_FRAME_CHANGES];
    const sp_frame *y = &sp_simulation_record(b)->frames[SP_FRAME_CHANGES];
    assert_true(x->rows > 0);
    assert_int_equal(x->rows, y->rows);
    for (size_t row = 0; row < x->rows; row++) {
        assert_int_equal(sp_changes_at(x, row).cause, sp_changes_at(y, row).cause);
        assert_near(sp_changes_time(x, row), sp_changes_time(y, row), tolerance);
    }
}

static void a_run_is_repeated_by_its_printed_keys_and_ignores_unused_ones(void **state)
{
    uint64_t seed = 22;
    for (size_t kind = 0; kind < SP_LENGTH(collapses); kind++) {
        const sp_params params = params_from("%s", any_run(&seed, kind).text);
        sp_simulation *run = finish_run(params), *again = repeated(&params);
        sp_simulation *other = finish_run(with_unused_keys_changed(params));
        assert_true(isfinite(sp_simulation_record(run)->summary.gauge_changed_at));
        assert_same_results(run, again);
        assert_same_series(run, other);
        sp_simulation_destroy(run);
        sp_simulation_destroy(again);
        sp_simulation_destroy(other);
    }
    (void)state;
}

static void output_moves_neither_events_nor_the_solution(void **state)
{
    uint64_t seed = 23;
    for (size_t kind = 0; kind < SP_LENGTH(collapses); kind++) {
        const settings run = any_run(&seed, kind);
        sp_simulation *usual = finish_run(params_from("%s", run.text));
        sp_simulation *other = finish_run(params_from(
            "%s output_interval=%.4f snapshot_interval=%.3f", run.text,
            exp(random_uniform(&seed, log(0.002), log(0.5))), random_uniform(&seed, 0.05, 0.5)));
        assert_same_changes(usual, other, 1e-6);
        const sp_summary *a = &sp_simulation_record(usual)->summary;
        const sp_summary *b = &sp_simulation_record(other)->summary;
        assert_relative(b->horizon_mass, a->horizon_mass, 1e-6);
        sp_simulation_destroy(usual);
        sp_simulation_destroy(other);
    }
    (void)state;
}

static void every_grid_plays_the_same_events_and_resumes_anywhere(void **state)
{
    const char *pulse = "amplitude=0.0942 center=0.508 width=0.149 direction=ingoing t_final=2.9 "
                        "order=4 integrator=explicit pilot_points=130";
    const sp_params params = params_from("%s points=130", pulse);
    sp_simulation *coarse = finish_run(params);
    sp_simulation *fine = finish_run(params_from("%s points=200 output_interval=0.07", pulse));
    assert_same_changes(coarse, fine, 0);
    sp_table events = {0};
    sp_events_list(sp_simulation_record(fine), 0, &events);
    assert_contains(sp_table_find(&events, "reason")->cells[0].text, "pilot");
    assert_true(series_at(fine, "excision_radius", 2.87) > 0);
    sp_table_free(&events);

    uint64_t seed = 24;
    sp_simulation *run = start_run(params);
    while (!sp_simulation_work(run, random_uniform(&seed, 100, 500) * params.points)) {
        sp_simulation *next = restored_copy(run, params);
        sp_simulation_destroy(run);
        run = next;
    }
    assert_same_results(coarse, run);
    sp_simulation_destroy(run);
    sp_simulation_destroy(coarse);
    sp_simulation_destroy(fine);
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spelling_out_a_default_changes_nothing),
        cmocka_unit_test(more_points_change_nothing_else),
        cmocka_unit_test(a_run_is_repeated_by_its_printed_keys_and_ignores_unused_ones),
        cmocka_unit_test(output_moves_neither_events_nor_the_solution),
        cmocka_unit_test(every_grid_plays_the_same_events_and_resumes_anywhere),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
