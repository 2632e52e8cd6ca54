#include "support/check.h"

#include "bench/campaign.h"
#include "bench/kernel.h"
#include "bench/replay.h"
#include "cli/commands.h"
#include "disk/files.h"

static void the_quick_benchmark_measures_every_figure(void **state)
{
    (void)state;
    sp_table table = {0};
    sp_error error;
    assert_ok(sp_bench_campaign_size(true, &table, &error), error);
    assert_ok(sp_bench_against(sp_path_of_program().text, true, &table, &error), error);
    assert_ok(sp_bench_estimates(true, &table, &error), error);
    assert_ok(sp_bench_campaign_scaling(true, &table, &error), error);
    const sp_cell *figures = sp_table_find(&table, "figure")->cells;
    const sp_cell *values = sp_table_find(&table, "value")->cells;
    int simulated = 0;
    for (size_t row = 0; row < table.row_count; row++) {
        /* mpirun may be unusable here, which leaves that figure empty. */
        assert_true(isfinite(values[row].number) || strstr(figures[row].text, "two ranks"));
        simulated += strstr(figures[row].text, "simulated: efficiency") != NULL;
    }
    assert_int_equal(simulated, 2);
    sp_table_free(&table);
}

/* With ten equal runs for each rank, the only loss is rank 0's work while the others wait. */
static void the_replay_follows_amdahls_law(void **state)
{
    (void)state;
    const double seconds = 10;
    for (int ranks = 10; ranks <= 1000; ranks *= 10) {
        const sp_replay_costs costs = {1, &seconds, &seconds, .serial = 0.01, .aggregation = 0.5};
        double efficiency = 0;
        sp_error error;
        assert_ok(sp_replay(&costs, ranks, 10 * (size_t)ranks, &efficiency, &error), error);
        assert_relative(efficiency, seconds / (seconds + ranks * costs.serial + costs.aggregation),
                        0.005);
    }
}

int main(int argc, char **argv)
{
    /* The benchmark runs its campaigns by starting this program again. */
    if (argc > 1)
        return sp_command_run(argc - 1, argv + 1);
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_replay_follows_amdahls_law),
                                       cmocka_unit_test(the_quick_benchmark_measures_every_figure)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
