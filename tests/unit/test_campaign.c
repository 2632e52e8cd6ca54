/* The campaign reader: what it accepts, and what it says when it does not. */
#include <stdio.h>

#include "base/text.h"
#include "campaign/bounds.h"
#include "campaign/campaign.h"
#include "support/check.h"

static sp_status parse_with(const char *text, const char *first, const char *second,
                            sp_campaign *campaign, sp_error *error)
{
    const char *overrides[] = {first, second};
    return sp_campaign_parse(text, strlen(text), "dir/c.yaml", overrides,
                             (first != NULL) + (second != NULL), campaign, error);
}

static sp_campaign accept_with(const char *text, const char *first, const char *second)
{
    sp_campaign campaign;
    sp_error error;
    assert_ok(parse_with(text, first, second, &campaign, &error), error);
    return campaign;
}

static sp_campaign accept(const char *text)
{
    return accept_with(text, NULL, NULL);
}

static void assert_refused_with(const char *text, const char *first, const char *second,
                                const char *place, const char *advice)
{
    sp_campaign campaign;
    sp_error error;
    if (parse_with(text, first, second, &campaign, &error) != SP_BAD_INPUT)
        fail_msg("accepted: %.200s", text);
    assert_contains(error.message, advice);
    assert_contains(error.message, place);
    assert_null(campaign.sweep);
}

static void test_sweep_is_the_product_with_variants_fastest(void **state)
{
    (void)state;
    sp_campaign c = accept("parameters: {K_CMC: -2, points: 1e3, formulation: Z4c}\n"
                           "sweep:\n"
                           "  amplitude: {from: 0.01, to: 0.05, count: 5}\n"
                           "  kappa1: [1.5, 2.5d0]\n"
                           "variants:\n"
                           "  plain:\n"
                           "  fine: {points: 2000}\n");
    const double amplitudes[] = {0.01, 0.02, 0.03, 0.04, 0.05};
    assert_string_equal(c.name, "c");
    assert_int_equal(c.sweep_size, 20);
    for (size_t i = 0; i < c.sweep_size; i++) {
        const sp_params *p = &c.sweep[i].params;
        assert_true(p->amplitude == amplitudes[i / 4] && p->k_cmc == -2);
        assert_true(p->kappa1 == (i / 2 % 2 ? 2.5 : 1.5));
        assert_int_equal(p->points, i % 2 ? 2000 : 1000);
        assert_string_equal(c.sweep[i].variant, i % 2 ? "fine" : "plain");
        assert_false(p->given[SP_KEY_dissipation]);
    }
    sp_campaign_free(&c);
}

static void test_any_key_is_an_axis(void **state)
{
    (void)state;
    sp_campaign c = accept("parameters: {courant: 0.1}\n"
                           "sweep:\n"
                           "  points: {from: 100, to: 200, count: 3, scale: log}\n"
                           "  courant: [auto, 0.2]\n"
                           "  observers: [[], [0.5, 0.9]]\n"
                           "  formulation: ccz4\n");
    assert_int_equal(c.sweep_size, 12);
    assert_int_equal(c.sweep[4].params.points, 141);
    assert_false(c.sweep[0].params.given[SP_KEY_courant]);
    assert_true(c.sweep[2].params.courant == 0.2);
    assert_true(c.sweep[1].params.observers.values[1] == 0.9);
    assert_int_equal(c.sweep[11].params.formulation, SP_FORMULATION_CCZ4);
    sp_campaign_free(&c);
}

static void test_synonyms(void **state)
{
    (void)state;
    sp_campaign c = accept("parameters: {slicing: 1+log}\nsweep: {well_balanced: [No, on]}");
    assert_int_equal(c.sweep[0].params.slicing, SP_SLICING_ONE_PLUS_LOG);
    assert_true(!c.sweep[0].params.well_balanced && c.sweep[1].params.well_balanced);
    sp_campaign_free(&c);
}

static void test_studies(void **state)
{
    (void)state;
    sp_campaign c = accept("Threshold: {bracket: [0.07,0.05], tolerance: 1d-8, scaling_runs: 24}\n"
                           "convergence: {points: [900,400, 600]}\n");
    assert_int_equal(c.study.threshold.parameter, SP_KEY_amplitude);
    assert_true(c.study.threshold.bracket[0] == 0.05 && c.study.threshold.bracket[1] == 0.07);
    assert_true(c.study.threshold.tolerance == 1e-8);
    assert_int_equal(c.study.threshold.scaling_runs, 24);
    assert_memory_equal(c.study.convergence.points, ((int[]){400, 600, 900}), 3 * sizeof(int));
    sp_campaign_free(&c);
    c = accept("parameters: {mass: 1, amplitude: 1e-4}\ntail: {from: 300, to: 1e3}");
    assert_true(c.study.tail.present && c.study.tail.from == 300 && c.study.tail.to == 1000);
    sp_campaign_free(&c);
}

static void test_anchors_and_merges(void **state)
{
    (void)state;
    sp_campaign c = accept("---\nvariants:\n"
                           "  a: &base {kappa1: 2, points: 100}\n"
                           "\t\n"
                           "  b: {POINTS: 200, <<: *base}\n"
                           "---\n");
    assert_true(c.sweep[1].params.kappa1 == 2);
    assert_int_equal(c.sweep[1].params.points, 200);
    sp_campaign_free(&c);
}

static void test_overrides(void **state)
{
    (void)state;
    const char *text = "sweep: {kappa1: [1, 2, 3]}\n"
                       "variants: {a: {points: 100}, b: {order: 6}}\n"
                       "threshold: {bracket: [0.05, 0.07], tolerance: 1e-8}\n";
    sp_campaign c = accept_with(text, "KAPPA1=4", "points=64");
    assert_int_equal(c.sweep_size, 2);
    assert_true(c.sweep[0].params.kappa1 == 4 && c.sweep[0].params.points == 64);
    assert_string_equal(c.overrides[1], "points=64");
    sp_campaign_free(&c);
    c = accept_with(text, "threshold.tolerance=1e-3", "sweep.points=[100, 200]");
    assert_int_equal(c.sweep_size, 12);
    assert_true(c.study.threshold.tolerance == 1e-3 && c.sweep[2].params.points == 200);
    sp_campaign_free(&c);
    c = accept_with("", "name=a: b", NULL);
    assert_string_equal(c.name, "a: b");
    sp_campaign_free(&c);

    assert_refused_with(text, "kapa1=2", NULL, "--set kapa1=2: ", "'kappa1'");
    assert_refused_with(text, "points", NULL, "--set points: ", "KEY=VALUE");
    assert_refused_with(text, "points=", NULL, "--set points=: ", "no value");
    assert_refused_with(text, "points=[1", NULL, "--set points=[1: ", "]");
    assert_refused_with(text, "points=64", "Points=80", "--set Points=80: ", "points=64");
    assert_refused_with(text, "treshold.tolerance=1", NULL, "--set tres", "'threshold'");
}

static const struct {
    const char *text;
    int line;
    const char *advice;
} refusals[] = {
    {"# nothing\n", 1, "empty"},
    {"```yaml\nname: a\n```\n", 1, "Markdown"},
    {"- a\n", 1, "not a list"},
    {"name: a\nparamters: {}\n", 2, "'parameters'"},
    {"name: a\namplitude: 0.1\n", 2, "under `parameters:`"},
    {"parameters:\n  points: 64\n  kapa1: 2\n", 3, "'kappa1'"},
    {"parameters:\n  sweep:\n    kappa1: [1]\n", 2, "without indentation"},
    {"parameters:\n  k_cmc: -3\n  K_CMC: -1\n", 3, "c.yaml:2"},
    {"name: a\nname: b\n", 2, "duplicate"},
    {"name: a\n---\nname: b\n", 3, "second YAML document"},
    {"parameters:\n  points: 8\n", 2, "from 16"},
    {"parameters:\n  points:\n", 2, "no value"},
    {"parameters:\n  amplitude: .nan\n", 2, "not a number"},
    {"parameters:\n  slicing: harmonik\n", 2, "'harmonic'"},
    {"parameters:\n  kappa1: [1, 2]\n", 2, "under `sweep:`"},
    {"parameters:\n\tpoints: 64\n", 2, "tab"},
    {"parameters:\n  order: 4\n\tpoints: 64\n", 3, "tab"},
    {"parameters:\n  points:64\n", 2, "space after the colon"},
    {"parameters:\n  points:64\n\n  order: 4\n", 2, "space after the colon"},
    {"parameters:\n  order: 4\n  points = 64\nname: a\n", 3, "in place of ="},
    {"parameters: {points:64}\n", 1, "space after the colon"},
    {"parameters:\n  order: 4\n    points: 64\n", 3, "indented like"},
    {"sweep:\n  kappa1: [1, 2\n  order: [2, 4]\n", 2, "close the list"},
    {"parameters:\n  amplitude: 0,5\n", 2, "decimal point"},
    {"parameters: {amplitude: 0,5}\n", 1, "write 0.5"},
    {"sweep:\n  kappa1: [0,5, 1,7]\n", 2, "write 0.5"},
    {"sweep:\n  kappa1: [1, 2,5]\n", 2, "write 2.5"},
    {"sweep:\n  kappa1: [0,5; 1,7]\n", 2, "write 0.5,"},
    {"sweep:\n  kappa1: [0,5,0,7]\n", 2, "decimal comma"},
    {"sweep:\n  amplitude: [0,05]\n", 2, "write 0.05"},
    {"sweep:\n  amplitude: {from: 0,01, to: 0,05, count: 5}\n", 2, "write 0.01"},
    {"sweep:\n  points: [16,000]\n", 2, "comma inside a number"},
    {"parameters:\n  observers: [0,1, 0,2]\n", 2, "write 0.1"},
    {"threshold:\n  bracket: [0,05, 0,07]\n", 2, "write 0.05"},
    {"sweep:\n  kappa1: 1, 2\n", 2, "[1, 2]"},
    {"parameters\n  points: 64\n", 1, "colon is missing"},
    {"parameters:\n  points 64\n  order: 4\n", 2, "colon is missing"},
    {"parameters:\n  points: 64 ! fine\n", 2, "a space and #"},
    {"sweep:\n  kappa1: [1 2 3]\n", 2, "put commas"},
    {"sweep:\n  kappa1: [1,,2]\n", 2, "doubled"},
    {"sweep:\n  kappa1: {1, 2}\n", 2, "square brackets"},
    {"sweep:\n  kappa1: []\n", 2, "list of values"},
    {"sweep:\n  kappa1:\n  - 2\n  - 1\n  - 2.0\n", 5, "2 twice"},
    {"sweep:\n  kappa1: {from: 1, to: 2}\n", 2, "needs 'count'"},
    {"sweep:\n  kappa1: {from: 1, to: 2, step: 1}\n", 2, "from, to, count, scale"},
    {"sweep:\n  kappa1: {from: 1, to: 2, count: 1}\n", 2, "at least 2"},
    {"sweep:\n  kappa1: {from: 1, to: 2, count: 1e18}\n", 2, "to 100000"},
    {"sweep:\n  kappa1: {from: 0, to: 2, count: 3, scale: log}\n", 2, "cross 0"},
    {"sweep:\n  shift: {from: 0, to: 2, count: 3}\n", 2, "not a number"},
    {"sweep:\n  kappa1: {from: 1, to: 2, count: 1000}\n  mass: {from: 1, to: 2, count: 1000}\n", 3,
     "limit of 100000"},
    {"sweep: {kappa1: [1, 2]}\nvariants:\n  a: {kappa1: 3}\n", 3, "sweep varies"},
    {"variants:\n  slicing: harmonic\n", 2, "my_label"},
    {"variants:\n  \"a\\nb\": {}\n", 2, "one line"},
    {"name: \"a\\0b\"\n", 1, "\\0"},
    {"name: a\n# \x01\n", 2, "control character"},
    {"name: !include a\n", 1, "tag"},
    {"parameters: &a {<<: *a}\n", 1, "needs an anchor"},
    {"sweep: {amplitude: [1, 2]}\nthreshold: {bracket: [1, 2]}\n", 1, "threshold study"},
    {"convergence: {points: [20, 30, 40]}\nvariants:\n  a: {points: 50}\n", 3, "convergence study"},
    {"threshold: {bracket: [1, 1]}\n", 1, "equal"},
    {"threshold: {bracket: [1, 2], tolerance: 0}\n", 1, "relative"},
    {"threshold: {bracket: [20, 30], parameter: points}\n", 1, "real parameter"},
    {"convergence: {points: [400, 800]}\n", 1, "from 3"},
    {"convergence: {points: [400, 800, 400]}\n", 1, "400 twice"},
    {"threshold:\n  bracket: [1, 2]\n  tolerance: 0\n", 3, "relative"},
    {"threshold:\n  tolerance: 0.1\n  bracket: [1, 2e4]\n", 3, "out of range"},
    {"parameters:\n  mass: 1\n  points: 64\n  charge: 2\n", 4, "naked singularity"},
    {"parameters:\n  mass: 1\n  excision_radius: 0.5\n", 3, "must lie between"},
    {"parameters:\n  mass: 1\n  k_cmc: -0.001\n  points: 400\n  stretch: 0\n", 4, "cells inside"},
    {"tail: {from: 300, to: 100}\n", 1, "from < to"},
    {"name: [[[[[[[[[[[[[[[[[[[[a]]]]]]]]]]]]]]]]]]]]\n", 1, "limit of 16"},
};

static void test_refusals_name_the_line_and_the_cure(void **state)
{
    (void)state;
    for (size_t i = 0; i < SP_LENGTH(refusals); i++) {
        char place[32];
        snprintf(place, sizeof place, "dir/c.yaml:%d: ", refusals[i].line);
        assert_refused_with(refusals[i].text, NULL, NULL, place, refusals[i].advice);
    }
}

static void test_only_a_near_name_is_suggested(void **state)
{
    (void)state;
    static const char *const names[] = {"points", "k_cmc", "width", "driver_eta", "run", NULL};
    static const char *const near[][2] = {{"pionts", "'points'"},  {"point", "'points'"},
                                          {"KCMC", "'k_cmc'"},     {"widht", "'width'"},
                                          {"eta", "'driver_eta'"}, {"rnu", "'run'"}};
    static const char *const far[] = {"profile", "sigma", "x", "", "depth_of"};
    for (size_t i = 0; i < SP_LENGTH(near); i++)
        assert_contains(sp_text_suggest(near[i][0], names).text, near[i][1]);
    for (size_t i = 0; i < SP_LENGTH(far); i++)
        assert_string_equal(sp_text_suggest(far[i], names).text, "");
}

static void assert_repetition_refused(const char *start, const char *piece, size_t count,
                                      const char *advice)
{
    char *text = test_malloc(strlen(start) + count * strlen(piece) + 1);
    char *end = stpcpy(text, start);
    while (count--)
        end = stpcpy(end, piece);
    assert_refused_with(text, NULL, NULL, "dir/c.yaml", advice);
    test_free(text);
}

static void test_limits(void **state)
{
    (void)state;
    assert_repetition_refused("name: a\n", "#", SP_MAX_FILE_BYTES, "limit of 4 MB");
    assert_repetition_refused("name: ", "[", 1000000, "limit of 16");
    assert_repetition_refused("name: ", "a", SP_MAX_LABEL_BYTES + 1, "limit of 200");
    assert_repetition_refused("a: &a 1\nb:\n", "- *a\n", SP_MAX_ALIASES + 1, "10000 aliases");
    assert_refused_with("sweep: {kappa1: {from: 1, to: 2, count: 2000}}\n"
                        "threshold: {bracket: [0.05, 0.07], scaling_runs: 1000}\n",
                        "points=32", NULL, "c.yaml:1", "limit of 1000000 runs");
    assert_refused_with("parameters: {points: 1e5, snapshot_interval: 0.1}\n"
                        "sweep: {kappa1: {from: 1, to: 2, count: 10000}}\n",
                        NULL, NULL, "c.yaml:1", "limit of 1000 GB");
}

static void test_keys_without_effect_are_noted_once(void **state)
{
    (void)state;
    sp_campaign c = accept("parameters:\n"
                           "  amplitude: 0.01\n"
                           "  kappa2: 1\n" /* used by one variant */
                           "  kappa1: 1\n"
                           "  driver_mu: 1\n"
                           "  shift: fixed\n"
                           "sweep: {kappa1: [1, 2, 3]}\n"
                           "variants:\n"
                           "  a: {formulation: z4c}\n"
                           "  b: {formulation: gbssn, driver_eta: 1}\n");
    assert_int_equal(c.note_count, 3);
    assert_contains(c.notes[0], "c.yaml:4: kappa1 has no effect here, because the sweep");
    assert_contains(c.notes[1], "c.yaml:5: driver_mu has no effect on these runs");
    assert_contains(c.notes[2], "c.yaml:10: driver_eta has no effect on the runs of variant 'b'");
    sp_campaign_free(&c);
}

static void test_a_doubtful_comma_is_noted(void **state)
{
    (void)state;
    sp_campaign c = accept("sweep: {kappa1: [1,5], order: [2,4], dissipation: [0.1,0.2]}");
    assert_int_equal(c.sweep_size, 8);
    assert_int_equal(c.note_count, 1);
    assert_contains(c.notes[0], "kappa1 takes two values, 1 and 5");
    sp_campaign_free(&c);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_sweep_is_the_product_with_variants_fastest),
        cmocka_unit_test(test_any_key_is_an_axis),
        cmocka_unit_test(test_synonyms),
        cmocka_unit_test(test_studies),
        cmocka_unit_test(test_anchors_and_merges),
        cmocka_unit_test(test_overrides),
        cmocka_unit_test(test_refusals_name_the_line_and_the_cure),
        cmocka_unit_test(test_only_a_near_name_is_suggested),
        cmocka_unit_test(test_limits),
        cmocka_unit_test(test_keys_without_effect_are_noted_once),
        cmocka_unit_test(test_a_doubtful_comma_is_noted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
