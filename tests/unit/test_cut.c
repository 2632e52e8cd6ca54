/* The blocks of a grid, and the substeps of its fine zone. */
#include "mesh/cut.h"
#include "simulation/run.h"
#include "support/check.h"
#include "support/runs.h"

static void assert_blocks_fit(const sp_zones *zones, int order, int threads)
{
    sp_span before = {0};
    for (int i = 0; i < sp_cut_count(zones, threads); i++) {
        const sp_span span = sp_cut_span(zones, order, threads, i);
        assert_int_equal(span.begin, before.end);
        assert_int_equal(span.substeps, span.begin < zones->fine_points ? zones->substeps : 1);
        assert_true(span.begin >= zones->fine_points || span.end <= zones->fine_points);
        assert_true(span.end - span.begin >= before.overlap);
        assert_true(i == 0 || before.end - before.begin >= span.overlap);
        before = span;
    }
    assert_int_equal(before.end, zones->points);
}

static void blocks_fill_the_grid_and_can_supply_each_other(void **state)
{
    uint64_t seed = 17;
    int with_fine_zone = 0;
    for (int trial = 0; trial < 200; trial++) {
        const sp_params params =
            params_from("points=%d order=%d stretch=%g", (int)exp(random_uniform(&seed, 3, 10)),
                        2 * (int)random_uniform(&seed, 1, 5), random_uniform(&seed, 0, 6));
        const sp_grid grid = sp_grid_from(&params, (int)random_uniform(&seed, 0, 12));
        const sp_zones zones = sp_zones_of(&params, &grid);
        assert_blocks_fit(&zones, params.order, (int)random_uniform(&seed, 1, 40));
        with_fine_zone += zones.substeps > 1;
    }
    assert_in_range(with_fine_zone, 50, 150);
    (void)state;
}

/* The pulse crosses the edge of the fine zone on its way in, and again on its way out. */
static void substeps_save_work_and_cost_no_accuracy(void **state)
{
    const char *pulse = "amplitude=0.03 zoom=0 t_final=1.5 output_interval=0.1 integrator=explicit";
    sp_simulation *truth = finish_run(params_from("%s points=400 order=8", pulse));
    sp_simulation *split = finish_run(params_from("%s points=500 stretch=5.5", pulse));
    sp_simulation *whole =
        finish_run(params_from("%s points=500 stretch=5.5 step_limit=cautious", pulse));
    assert_true(split->engine.mesh->zones.substeps > 1);
    assert_below(2 * split->point_steps, whole->point_steps);
    assert_below(rms_difference(split, truth, "central_phi"),
                 1.05 * rms_difference(whole, truth, "central_phi"));
    assert_relative(split->record.summary.max_ricci, truth->record.summary.max_ricci, 1e-4);
    sp_simulation_destroy(truth);
    sp_simulation_destroy(split);
    sp_simulation_destroy(whole);
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_fill_the_grid_and_can_supply_each_other),
        cmocka_unit_test(substeps_save_work_and_cost_no_accuracy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
