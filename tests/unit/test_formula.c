/* A formula means what mathematics says, or is refused. */
#include "support/check.h"

#include <stdio.h>

#include "profile/formula.h"

static const double x = 1.7, y = -0.3;

static sp_status compute(const char *text, double *value, sp_error *error)
{
    sp_variables variables = {4, {"x", "y", "u", "v"}, {x, y, 1.5, -0.25}};
    sp_formula *formula = NULL;
    SP_TRY(sp_formula_create(text, &variables, &formula, error));
    *value = sp_formula_value(formula);
    sp_formula_destroy(formula);
    return SP_OK;
}

static void assert_means(const char *text, double meant, double tolerance)
{
    double value = 0;
    sp_error error;
    if (compute(text, &value, &error) != SP_OK)
        fail_msg("%s: %s", text, error.message);
    if (isnan(meant) ? !isnan(value) : !(fabs(value - meant) <= tolerance))
        fail_msg("%s is %.17g, not %.17g", text, value, meant);
}

static void formulas_compute_as_mathematics_does(void **state)
{
    (void)state;
    const struct {
        const char *text;
        double value;
    } cases[] = {{"-x^2", -x * x},
                 {"-2^2 + +2^2 * +x - -x", 5 * x - 4},
                 {"+-x + 2^+2 - +1", 3 - x},
                 {"-x**2 + 2**3**2", 512 - x * x},
                 {"x^-2 * 2^-x", pow(2, -x) / (x * x)},
                 {"e^-x^2/2", exp(-x * x) / 2},
                 {"1/2 * x / y / 3", 0.5 * x / y / 3},
                 {"2 - (3 - x) * 2 - y - x^0 + x^1", 1 - (3 - x) * 2 - y + x},
                 {"log (e^2) + ln(x) + log10(1d3) * pi + 1e+1", 12 + log(x) + 3 * M_PI},
                 {"x > 1 && y >= 0 ? 1 : y != 0 ? max(x, y) : 3", x},
                 {"(0.5 && 1) + (0 || -0.5) + (1e30 && y) + (0.5 && 0)", 3},
                 {"1 || 0 && 0", 1},
                 {"(1 < x) == (x < 2)", 1},
                 {"y > 0 && sqrt(y)", 0},
                 {"sqrt(y) || 1", NAN},
                 {"sech(x) * atan2(y, x) - abs(y)", atan2(y, x) / cosh(x) + y}};
    for (size_t i = 0; i < SP_LENGTH(cases); i++)
        assert_means(cases[i].text, cases[i].value, 1e-15 * fabs(cases[i].value));
}

static void what_could_be_misread_is_refused(void **state)
{
    (void)state;
    static const char *const cases[][2] = {{"1 < x < 2", "column 7: comparisons cannot be chained"},
                                           {"2 >= abs(x - 1) + (y < 0) > 1 ? 1 : 0", "chained"},
                                           {"exp(x == y != 1)", "chained"},
                                           {"x > 0 ? 0 < y <= 1 : 0", "chained"},
                                           {"(x > 1 ? 1) : 2", "a ':' is missing"},
                                           {"max(x > 1 ? 1, 2 : 3)", "a ':' is missing"},
                                           {"x > 1 ? 1", "a ':' is missing"},
                                           {"x > 1 ? (1 : 2)", "unexpected ':'"},
                                           {"x = 1 ? 1 : 0", "compare with =="},
                                           {"x += 1", "unexpected '='"},
                                           {"x =< 1", "<="},
                                           {"x > 1 & y < 0", "write &&"},
                                           {"|x|", "abs(x)"},
                                           {"&& x", "unexpected '&'"},
                                           {"x ||", "ends too soon"},
                                           {"x +", "ends too soon"},
                                           {"x * +", "ends too soon"},
                                           {"x * (0,5)", "decimal point"},
                                           {"exp(-x/0,5)", "decimal point"},
                                           {"x, y", "decimal point"},
                                           {"1 000", "a product needs a *"},
                                           {"2e-x", "column 1"},
                                           {"2(x)", "a product needs a *"},
                                           {"x(2)", "a product needs a *"},
                                           {"1.2.3", "column"},
                                           {"1e999", "column 1"},
                                           {"sin^2(x)", "write sin(...)"},
                                           {"3!", "unexpected '!'"},
                                           {"x % 2", "unexpected '%'"}};
    for (size_t i = 0; i < SP_LENGTH(cases); i++) {
        double value = 0;
        sp_error error;
        if (compute(cases[i][0], &value, &error) != SP_BAD_INPUT)
            fail_msg("%s is taken for %g", cases[i][0], value);
        assert_contains(error.message, cases[i][1]);
    }
}

/* From the loosest binding to the tightest. */
enum { CHOICE, OR, AND, COMPARISON, SUM, PRODUCT, SIGN, POWER, ATOM };

typedef struct {
    char text[SP_MAX_FORMULA_BYTES];
    double value;
    int rank;
} term;

static int pick(uint64_t *seed, int count)
{
    return (int)random_uniform(seed, 0, count);
}

static void append(term *whole, const char *before, const term *part, int least_rank)
{
    const size_t used = strlen(whole->text);
    const bool bracket = part->rank < least_rank;
    snprintf(whole->text + used, sizeof whole->text - used, "%s%s%.400s%s", before,
             bracket ? "(" : "", part->text, bracket ? ")" : "");
}

/* A random tree, written with no more brackets than mathematics needs. Its numbers are exact in
 * binary, so that no comparison hangs on round-off. */
static term random_term(uint64_t *seed, int depth)
{
    static const term atoms[] = {{"u", 1.5, ATOM}, {"v", -0.25, ATOM}, {"0", 0, ATOM},
                                 {"1", 1, ATOM},   {"2", 2, ATOM},     {".5", 0.5, ATOM},
                                 {"3.", 3, ATOM},  {"4e+0", 4, ATOM}};
    if (depth == 0 || pick(seed, 6) == 0)
        return atoms[pick(seed, SP_LENGTH(atoms))];
    const term a = random_term(seed, depth - 1), b = random_term(seed, depth - 1);
    const term c = random_term(seed, depth / 2), *whole = &atoms[2 + pick(seed, 3)];
    const double p = a.value, q = b.value;
    const struct {
        const char *symbol;
        double value;
        int rank, left, right; /* left is -1 where there is no such operand */
        const term *second;
    } forms[] = {{"||", p != 0 || q != 0, OR, OR, AND, &b},
                 {" && ", p != 0 && q != 0, AND, AND, COMPARISON, &b},
                 {"<", p < q, COMPARISON, SUM, SUM, &b},
                 {" >= ", p >= q, COMPARISON, SUM, SUM, &b},
                 {"!=", p != q, COMPARISON, SUM, SUM, &b},
                 {"+", p + q, SUM, SUM, PRODUCT, &b},
                 {"-", p - q, SUM, SUM, PRODUCT, &b},
                 {"*", p * q, PRODUCT, PRODUCT, SIGN, &b},
                 {"/", p / 4, PRODUCT, PRODUCT, SIGN, &atoms[7]},
                 {"^", pow(p, whole->value), POWER, ATOM, SIGN, whole},
                 {"-", -q, SIGN, -1, POWER, &b},
                 {"+", q, SIGN, -1, POWER, &b},
                 {"?", p != 0 ? q : c.value, CHOICE, OR, CHOICE, &b},
                 {",", fmax(p, q), ATOM, CHOICE, CHOICE, &b}};
    const int kind = pick(seed, SP_LENGTH(forms)), rank = forms[kind].rank;
    term result = {.value = forms[kind].value, .rank = rank};
    if (forms[kind].left >= 0)
        append(&result, rank == ATOM ? "max(" : "", &a, forms[kind].left);
    append(&result, forms[kind].symbol, forms[kind].second, forms[kind].right);
    if (rank == CHOICE)
        append(&result, ":", &c, CHOICE);
    if (rank == ATOM)
        append(&result, ")", &(term){.rank = ATOM}, ATOM);
    return result;
}

static void any_formula_follows_the_rules_of_precedence(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 3000; trial++) {
        const term formula = random_term(&seed, 4);
        assert_means(formula.text, formula.value, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formulas_compute_as_mathematics_does),
        cmocka_unit_test(what_could_be_misread_is_refused),
        cmocka_unit_test(any_formula_follows_the_rules_of_precedence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
