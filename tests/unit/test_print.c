#include <stdlib.h>

#include "support/check.h"
#include "typeset/digits.h"
#include "typeset/print.h"

typedef struct {
    char text[4096];
} page;

/* Frees the table. */
static page print(sp_table *table, sp_format format)
{
    page result = {""};
    sp_error error;
    FILE *stream = fmemopen(result.text, sizeof result.text, "w");
    assert_ok(sp_table_print(table, format, stream, &error), error);
    fclose(stream);
    sp_table_free(table);
    return result;
}

static page print_sample(sp_format format)
{
    sp_table table = {0};
    sp_table_add_row(&table);
    sp_table_set_text(&table, "variant", "Vañó");
    sp_table_set_number(&table, "gamma", 0.37400123);
    sp_table_set_number(&table, "gamma_error", 2.13456e-5);
    sp_table_add_row(&table);
    sp_table_set_text(&table, "variant", "a_b");
    sp_table_set_number(&table, "gamma", -1.0 / 3);
    return print(&table, format);
}

static void test_layouts(void **state)
{
    (void)state;
    assert_string_equal(print_sample(SP_FORMAT_TEXT).text, "variant       gamma  gamma_error\n"
                                                           "Vañó       0.374001     2.13e-05\n"
                                                           "a_b      -0.3333333\n");
    assert_string_equal(print_sample(SP_FORMAT_CSV).text, "variant,gamma,gamma_error\n"
                                                          "Vañó,0.37400123,2.13456e-05\n"
                                                          "a_b,-0.3333333333333333,\n");
    assert_string_equal(print_sample(SP_FORMAT_MARKDOWN).text,
                        "| variant |      gamma | gamma_error |\n"
                        "| ------- | ---------: | ----------: |\n"
                        "| Vañó    |   0.374001 |    2.13e-05 |\n"
                        "| a_b     | -0.3333333 |             |\n");
    assert_string_equal(print_sample(SP_FORMAT_LATEX).text,
                        "\\noindent\\begin{tabular}{@{}lr@{}}\n\\hline\n"
                        "variant & $\\gamma$ \\\\\n\\hline\\noalign{\\smallskip}\n"
                        "Vañó & $0.37400(2)$ \\\\\n"
                        "a\\_b & $-0.3333333$ \\\\\n"
                        "\\hline\n\\end{tabular}\n");
}

static void test_errors_go_in_parentheses(void **state)
{
    (void)state;
    static const struct {
        double value, error;
        const char *written;
    } cases[] = {{0.374012, 2.3e-4, "0.3740(2)"}, {0.374012, 1.26e-4, "0.37401(13)"},
                 {-2.0991, 0.0097, "-2.099(10)"}, {1.2346e-7, 3e-10, "1.235(3)e-7"},
                 {82546.2, 470, "8.25(5)e4"},     {82.54, 3.2, "83(3)"},
                 {-1e-9, 0.02, "0.00(2)"},        {9.9996e-5, 4e-8, "1.0000(4)e-4"},
                 {1.7e-6, 3e-5, "0(3)e-5"}};
    char text[SP_CONCISE_TEXT_SIZE];
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        assert_true(sp_format_concise(cases[i].value, cases[i].error, false, text));
        assert_string_equal(text, cases[i].written);
    }
    assert_false(sp_format_concise(1, 0, false, text) || sp_format_concise(1, NAN, false, text));
}

static void test_parentheses_read_back(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int n = 0; n < 5000; n++) {
        const double value = random_uniform(&seed, -1, 1) * pow(10, random_uniform(&seed, -20, 20));
        const double error = fabs(value) * pow(10, random_uniform(&seed, -12, 2));
        const bool cover = n % 2;
        char text[SP_CONCISE_TEXT_SIZE], *rest = NULL;
        assert_true(sp_format_concise(value, error, cover, text));
        const long double mantissa = strtold(text, &rest);
        const char *point = strchr(text, '.'), *exponent = strchr(text, 'e');
        const long double power = powl(10, exponent ? strtol(exponent + 1, NULL, 10) : 0);
        const long double unit = power * powl(10, point ? point + 1 - rest : 0);
        const double shown_error = (double)(unit * strtold(rest + 1, NULL));
        const double shift = (double)fabsl(mantissa * power - value);
        assert_true(shift <= 0.501 * unit);
        if (cover)
            assert_true(shift + error <= 1.001 * shown_error && shown_error < 2 * error);
        else
            assert_relative(shown_error, error, 0.25);
    }
}

static void test_text_stays_text(void **state)
{
    (void)state;
    static const struct {
        sp_format format;
        const char *text, *written;
    } cases[] = {
        {SP_FORMAT_CSV, "=1+1", "\n'=1+1\n"},
        {SP_FORMAT_CSV, " @x", "\n' @x\n"},
        {SP_FORMAT_CSV, "-1+A1", "\n'-1+A1\n"},
        {SP_FORMAT_CSV, "-3", "\n-3\n"},
        {SP_FORMAT_CSV, "+a,\"b\"", "\n\"'+a,\"\"b\"\"\"\n"},
        {SP_FORMAT_TEXT, "a\033[0m\nb", "\na [0m b\n"},
        {SP_FORMAT_MARKDOWN, "a|<b>*_c_", "a\\|&lt;b&gt;\\*\\_c\\_"},
        {SP_FORMAT_LATEX, "[\\x{50%}&κ--", "{[}\\textbackslash{}x\\{50\\%\\}\\&$\\kappa$-{}-"}};
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        sp_table table = {0};
        sp_table_add_row(&table);
        sp_table_set_text(&table, "variant", cases[i].text);
        assert_contains(print(&table, cases[i].format).text, cases[i].written);
    }
}

static void test_brackets_stay_proven_and_narrow(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int n = 0; n < 2000; n++) {
        const double lower = random_uniform(&seed, -0.2, 0.2);
        const double upper = lower + fabs(lower) * pow(10, random_uniform(&seed, -15, 0));
        sp_table table = {0};
        sp_table_add_row(&table);
        sp_table_set_number(&table, "lower", lower);
        sp_table_set_number(&table, "upper", upper);
        const page shown = print(&table, n % 2 ? SP_FORMAT_TEXT : SP_FORMAT_CSV);
        char *rest = NULL;
        const double low = strtod(strchr(shown.text, '\n'), &rest), high = strtod(rest + 1, NULL);
        assert_true(low <= lower && upper <= high);
        assert_relative(high - low, upper - lower, n % 2 ? 0.03 : 0);
    }
}

static void test_close_settings_are_told_apart(void **state)
{
    (void)state;
    sp_table table = {0};
    const double values[] = {0.05, 0.059330712345678912, 0.059330712346678912};
    for (size_t i = 0; i < SP_LENGTH(values); i++) {
        sp_table_add_row(&table);
        sp_table_set_number(&table, "amplitude", values[i]);
    }
    const page shown = print(&table, SP_FORMAT_TEXT);
    assert_contains(shown.text, " 0.05\n0.0593307123456");
    assert_contains(shown.text, "\n0.0593307123466");
}

static void test_phrases(void **state)
{
    (void)state;
    assert_string_equal(sp_phrase_seconds(42.3).text, "42 s");
    assert_string_equal(sp_phrase_seconds(210).text, "3.5 min");
    assert_string_equal(sp_phrase_seconds(4 * 86400).text, "4 d");
    assert_string_equal(sp_phrase_bytes(870e3).text, "870 kB");
    assert_string_equal(sp_phrase_bytes(999.9e6).text, "1 GB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_layouts),
        cmocka_unit_test(test_errors_go_in_parentheses),
        cmocka_unit_test(test_parentheses_read_back),
        cmocka_unit_test(test_text_stays_text),
        cmocka_unit_test(test_brackets_stay_proven_and_narrow),
        cmocka_unit_test(test_close_settings_are_told_apart),
        cmocka_unit_test(test_phrases),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
