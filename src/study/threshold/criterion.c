#include "study/threshold/criterion.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "profile/formula.h"

#define X(name, meaning) #name,
static const char *const columns[] = {SP_SUMMARY_VALUES(X) NULL};
#undef X

static bool is_number(sp_key key)
{
    return sp_key_describe(key)->type == SP_TYPE_REAL ||
           sp_key_describe(key)->type == SP_TYPE_INTEGER;
}

static sp_status add_if_named(const char *text, const char *name, double value,
                              sp_variables *variables, sp_error *error)
{
    if (!sp_formula_mentions(text, name))
        return SP_OK;
    if (variables->count == SP_MAX_VARIABLES)
        return sp_fail(error, SP_BAD_INPUT, "it may name at most %d columns", SP_MAX_VARIABLES);
    variables->names[variables->count] = name;
    variables->values[variables->count++] = value;
    return SP_OK;
}

static sp_status gather(const char *text, const sp_params *run, const sp_summary *summary,
                        sp_variables *variables, sp_error *error)
{
#define X(name, meaning) summary->name,
    const double values[] = {SP_SUMMARY_VALUES(X)};
#undef X
    for (size_t i = 0; i < SP_LENGTH(values); i++)
        SP_TRY(add_if_named(text, columns[i], values[i], variables, error));
    for (sp_key key = 0; key < sp_params_key_count(run); key++)
        if (is_number(key))
            SP_TRY(add_if_named(text, sp_params_key_name(run, key), sp_params_number(run, key),
                                variables, error));
    return SP_OK;
}

static sp_status check_names(const char *text, const sp_variables *known, sp_error *error)
{
    while (*text) {
        char name[SP_MAX_FORMULA_BYTES + 1], *end = NULL;
        const size_t length = sp_formula_name_length(text);
        snprintf(name, sizeof name, "%.*s", (int)length, text);
        bool found = length == 0 || sp_formula_reserves(name);
        for (int i = 0; i < known->count; i++)
            found |= strcmp(name, known->names[i]) == 0;
        if (!found)
            return sp_fail(error, SP_BAD_INPUT,
                           "'%.60s' is no numeric column of the tables runs and details%s", name,
                           sp_text_suggest(name, columns).text);
        if (isdigit((unsigned char)*text))
            (void)strtod(text, &end);
        text = end ? end : text + (length > 0 ? length : 1);
    }
    return SP_OK;
}

/* A condition compares something, and is 0 or 1 whatever the columns hold. */
static bool is_condition(const char *text, const sp_formula *formula, sp_variables *variables)
{
    static const double probes[] = {-37.3, -0.71, 0.0013, 0.59, 4.7, 9100};
    bool condition = strpbrk(text, "<>=") != NULL;
    for (size_t turn = 0; turn < SP_LENGTH(probes); turn++) {
        for (int i = 0; i < variables->count; i++)
            variables->values[i] = probes[(turn + (size_t)i) % SP_LENGTH(probes)];
        const double value = sp_formula_value(formula);
        condition &= value == 0 || value == 1;
    }
    return condition;
}

sp_status sp_criterion_check(const char *text, const sp_params *keys, sp_error *error)
{
    const sp_summary empty = sp_summary_empty();
    sp_variables variables = {0};
    sp_formula *formula = NULL;
    SP_TRY(gather(text, keys, &empty, &variables, error));
    SP_TRY(check_names(text, &variables, error));
    if (strstr(text, "!="))
        return sp_fail(error, SP_BAD_INPUT,
                       "!= would hold for an empty column; write a < b || a > b");
    SP_TRY(sp_formula_create(text, &variables, &formula, error));
    const bool condition = variables.count > 0 && is_condition(text, formula, &variables);
    sp_formula_destroy(formula);
    return condition ? SP_OK
                     : sp_fail(error, SP_BAD_INPUT,
                               "this is no condition on a run; compare one of its columns, as in "
                               "horizon_mass > 0.2");
}

sp_status sp_criterion_test(const char *text, const sp_params *run, const sp_summary *summary,
                            bool *holds, sp_error *error)
{
    sp_variables variables = {0};
    sp_formula *formula = NULL;
    SP_TRY(gather(text, run, summary, &variables, error));
    SP_TRY(sp_formula_create(text, &variables, &formula, error));
    *holds = fabs(sp_formula_value(formula)) > 0;
    sp_formula_destroy(formula);
    return SP_OK;
}
