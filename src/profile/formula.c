#include "profile/formula.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#ifdef SP_HAVE_MUPARSER
#include <muParserDLL.h>
#endif

#include "base/text.h"

static double sech(double x)
{
    return 1 / cosh(x);
}

/* Unlike fmin and fmax, these do not hide a NaN. */
static double least(double a, double b)
{
    return a < b || isnan(a) ? a : b;
}

static double greatest(double a, double b)
{
    return a > b || isnan(a) ? a : b;
}

/* These replace muparser's own, which differ between its versions and include random numbers. */
static const struct {
    const char *name;
    double (*of_one)(double), (*of_two)(double, double);
    double number;
} built_in[] = {{"exp", .of_one = exp},     {"expm1", .of_one = expm1}, {"log", .of_one = log},
                {"ln", .of_one = log},      {"log10", .of_one = log10}, {"log1p", .of_one = log1p},
                {"sqrt", .of_one = sqrt},   {"abs", .of_one = fabs},    {"sin", .of_one = sin},
                {"cos", .of_one = cos},     {"tan", .of_one = tan},     {"asin", .of_one = asin},
                {"acos", .of_one = acos},   {"atan", .of_one = atan},   {"sinh", .of_one = sinh},
                {"cosh", .of_one = cosh},   {"tanh", .of_one = tanh},   {"sech", .of_one = sech},
                {"asinh", .of_one = asinh}, {"acosh", .of_one = acosh}, {"atanh", .of_one = atanh},
                {"erf", .of_one = erf},     {"erfc", .of_one = erfc},   {"pow", .of_two = pow},
                {"atan2", .of_two = atan2}, {"min", .of_two = least},   {"max", .of_two = greatest},
                {"pi", .number = M_PI},     {"e", .number = M_E}};

static int find_built_in(const char *name)
{
    for (size_t i = 0; i < SP_LENGTH(built_in); i++)
        if (strcmp(name, built_in[i].name) == 0)
            return (int)i;
    return -1;
}

bool sp_formula_reserves(const char *name)
{
    return find_built_in(name) >= 0;
}

double (*sp_formula_function(const char *name))(double)
{
    const int index = find_built_in(name);
    return index < 0 ? NULL : built_in[index].of_one;
}

size_t sp_formula_name_length(const char *text)
{
    if (isdigit((unsigned char)*text))
        return 0;
    return strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789");
}

size_t sp_formula_token_length(const char *text)
{
    size_t length = strspn(text, "0123456789.");
    if (length > 0 && text[length] && strchr("eEdD", text[length])) {
        const size_t digits = length + 1 + (text[length + 1] == '+' || text[length + 1] == '-');
        if (isdigit((unsigned char)text[digits]))
            length = digits + strspn(text + digits, "0123456789");
    }
    if (length == 0)
        length = sp_formula_name_length(text);
    static const char *const pairs[] = {"**", "<=", ">=", "==", "!=", "&&", "||"};
    for (size_t i = 0; i < SP_LENGTH(pairs); i++)
        if (strncmp(text, pairs[i], 2) == 0)
            return 2;
    return length > 0 ? length : 1;
}

bool sp_formula_mentions(const char *text, const char *name)
{
    for (; *text; text += sp_formula_token_length(text))
        if (sp_formula_token_length(text) == strlen(name) && strncmp(text, name, strlen(name)) == 0)
            return true;
    return false;
}

#define fail_at(error, offset, ...)                    \
    (sp_error_set((error), SP_BAD_INPUT, __VA_ARGS__), \
     sp_error_prefix((error), "column %zu", (size_t)(offset) + 1), SP_BAD_INPUT)

static sp_status check_name(const char *text, size_t offset, const sp_variables *variables,
                            sp_error *error)
{
    char name[SP_MAX_FORMULA_BYTES + 1];
    snprintf(name, sizeof name, "%.*s", (int)sp_formula_token_length(text + offset), text + offset);
    const char *after = text + offset + strlen(name);
    const bool called = after[strspn(after, " ")] == '(';
    const int index = find_built_in(name);
    if (index >= 0 && built_in[index].number == 0 && !called)
        return fail_at(error, offset, "%s is a function; write %s(...)", name, name);
    if (index >= 0)
        return SP_OK;

    const char *known[SP_MAX_VARIABLES + SP_LENGTH(built_in) + 1] = {0};
    for (int i = 0; i < variables->count; i++) {
        if (strcmp(name, variables->names[i]) == 0)
            return SP_OK;
        known[i] = variables->names[i];
    }
    for (size_t i = 0; i < SP_LENGTH(built_in); i++)
        known[(size_t)variables->count + i] = built_in[i].name;
    const sp_suggestion suggestion = sp_text_suggest(name, known);
    const char *advice = called ? ""
                                : "; a formula may use r, R, center, width, and the names in "
                                  "the campaign's section `constants`";
    return fail_at(error, offset, "unknown %s '%.60s'%s", called ? "function" : "name", name,
                   *suggestion.text ? suggestion.text : advice);
}

/* What has been met since a bracket was opened, or since the formula began. */
typedef struct {
    size_t opened_at;
    bool is_call;
    bool compares;    /* since the last && || ? : or comma */
    int open_choices; /* each ? that has yet to meet its : */
} level;

static sp_status check_symbol(char symbol, size_t offset, bool in_call, sp_error *error)
{
    if (symbol == ',' && !in_call)
        return fail_at(error, offset, "unexpected ','; a number takes a decimal point");
    if (symbol == '=')
        return fail_at(error, offset,
                       "unexpected '='; write only the right-hand side, and compare with ==, <= "
                       "or >=");
    if (symbol == '&' || symbol == '|')
        return fail_at(error, offset,
                       "unexpected '%c'; write && or || between conditions, and abs(x) for |x|",
                       symbol);
    if (strchr("[]{}", symbol))
        return fail_at(error, offset, "unexpected '%c'; write round brackets", symbol);
    if (!isprint((unsigned char)symbol))
        return fail_at(error, offset, "this character is not plain ASCII; type it again");
    if (!strchr("+-*/^()<>?:, ", symbol))
        return fail_at(error, offset, "unexpected '%c'", symbol);
    return SP_OK;
}

/* muparser reads a < b < c as (a < b) < c, and pairs a ? with a : in another bracket. */
static sp_status check_condition(char symbol, size_t offset, level *here, sp_error *error)
{
    const bool compares = symbol && strchr("<>=!", symbol);
    if (compares && here->compares)
        return fail_at(error, offset,
                       "comparisons cannot be chained; for a < R < b write a < R && R < b");
    if (compares || strchr("&|?:,", symbol))
        here->compares = compares;
    here->open_choices += (symbol == '?') - (symbol == ':');
    if (here->open_choices < 0)
        return fail_at(error, offset, "unexpected ':'; write a choice as `condition ? a : b`");
    if (here->open_choices > 0 && strchr(",)", symbol)) /* or the text's end */
        return fail_at(error, offset, "a ':' is missing; write a choice as `condition ? a : b`");
    return SP_OK;
}

/* Gives a token the spelling that all versions of muparser read as it is meant. It keeps its
 * length, so that every column stays where it was. */
static void respell(char *token, size_t length, bool follows_value)
{
    if (sp_formula_name_length(token)) {
        char *next = token + length + strspn(token + length, " ");
        if (*next == '(') { /* a function's bracket must follow at once */
            *next = ' ';
            token[length] = '(';
        }
    } else if (strcspn(token, "dD") < length) {
        token[strcspn(token, "dD")] = 'e';
    } else if (length == 2 && strchr("*&|", *token)) { /* see define_logic */
        token[0] = (char)(*token == '*' ? '^' : *token);
        token[1] = ' ';
    } else if (*token == '+' && !follows_value) {
        *token = ' ';
    }
}

/* Refuses what muparser would take but a formula must not do, such as an assignment, and respells
 * the rest in place. */
static sp_status screen(char *text, const sp_variables *variables, sp_error *error)
{
    level levels[SP_MAX_FORMULA_BYTES + 1], *here = levels;
    *here = (level){0};
    bool follows_value = false;
    for (size_t offset = 0, length = 0; text[offset]; offset += length) {
        char *token = text + offset;
        length = sp_formula_token_length(token);
        const bool is_number = isdigit((unsigned char)*token) || *token == '.';
        const bool is_name = sp_formula_name_length(token) > 0;
        if (is_name)
            SP_TRY(check_name(text, offset, variables, error));
        else if (length == 1 && !is_number)
            SP_TRY(check_symbol(*token, offset, here->is_call, error));
        SP_TRY(check_condition(*token, offset, here, error));
        if (*token == '(')
            *++here = (level){.opened_at = offset, .is_call = follows_value};
        if (*token == ')' && here == levels)
            return fail_at(error, offset, "this ')' closes nothing");
        here -= *token == ')';
        respell(token, length, follows_value);
        if (*token != ' ')
            follows_value = is_name || is_number || *token == ')';
    }
    if (here > levels)
        return fail_at(error, here->opened_at, "this '(' is never closed");
    return check_condition('\0', strlen(text), here, error);
}

#ifdef SP_HAVE_MUPARSER

/* The codes of muParserDef.h, which only C++ can include. */
enum { UNEXPECTED_END = 2, TOO_MANY_ARGUMENTS = 14, TOO_FEW_ARGUMENTS = 15 };

/* muparser's position is sometimes that of the token's start, and sometimes that of its end. */
static size_t find_token(const char *text, const char *token, size_t position)
{
    size_t found = position;
    for (size_t at = 0; at <= position && text[at]; at += sp_formula_token_length(text + at))
        if (text[at] != ' ' && strncmp(text + at, token, strlen(token)) == 0)
            found = at;
    return found;
}

static sp_status explain(muParserHandle_t parser, const char *text, sp_error *error)
{
    const int code = mupGetErrorCode(parser), position = mupGetErrorPos(parser);
    const size_t length = strlen(text);
    if (code == UNEXPECTED_END || position < 0 || (size_t)position > length + 1)
        return fail_at(error, length, "the formula ends too soon");
    const char *token = mupGetErrorToken(parser);
    const size_t offset = find_token(text, token, (size_t)position);
    if (code == TOO_MANY_ARGUMENTS || code == TOO_FEW_ARGUMENTS)
        return fail_at(error, offset, "too %s arguments for %s%s",
                       code == TOO_FEW_ARGUMENTS ? "few" : "many", token,
                       code == TOO_FEW_ARGUMENTS ? "" : "; a number takes a decimal point");
    const char *at = text + (offset < length ? offset : length);
    const bool starts_factor = isalnum((unsigned char)*at) || *at == '(';
    return fail_at(error, offset, "unexpected '%.*s'%s", (int)sp_formula_token_length(at), at,
                   starts_factor ? "; a product needs a *" : "");
}

static double both(double a, double b)
{
    return isnan(a) || (a != 0 && isnan(b)) ? NAN : (double)(a != 0 && b != 0);
}

static double either(double a, double b)
{
    return isnan(a) || (a == 0 && isnan(b)) ? NAN : (double)(a != 0 || b != 0);
}

/* muparser's own && and || cut a number, but not a variable, to a whole one, so that 0.5 is false.
 * They cannot be redefined, so these stand in for them as & and |. */
static void define_logic(muParserHandle_t parser)
{
    enum { RANK_OF_OR = 1, RANK_OF_AND = 2, FROM_THE_LEFT = 0 }; /* as in muParserDef.h */
    mupDefineOprt(parser, "|", either, RANK_OF_OR, FROM_THE_LEFT, true);
    mupDefineOprt(parser, "&", both, RANK_OF_AND, FROM_THE_LEFT, true);
}

static void define_names(muParserHandle_t parser, sp_variables *variables)
{
    mupClearFun(parser);
    mupClearConst(parser);
    for (size_t i = 0; i < SP_LENGTH(built_in); i++) {
        if (built_in[i].of_one)
            mupDefineFun1(parser, built_in[i].name, built_in[i].of_one, true);
        else if (built_in[i].of_two)
            mupDefineFun2(parser, built_in[i].name, built_in[i].of_two, true);
        else
            mupDefineConst(parser, built_in[i].name, built_in[i].number);
    }
    for (int i = 0; i < variables->count; i++)
        mupDefineVar(parser, variables->names[i], &variables->values[i]);
}

static sp_status compile(const char *text, sp_variables *variables, sp_formula **formula,
                         sp_error *error)
{
    sp_status status = SP_OK;
    /* muparser's parsers share a locale, and a buffer for their messages. */
#pragma omp critical(muparser)
    {
        muParserHandle_t parser = mupCreate(muBASETYPE_FLOAT);
        define_logic(parser);
        define_names(parser, variables);
        mupSetExpr(parser, text);
        mupEval(parser); /* only this parses it */
        if (mupError(parser)) {
            status = explain(parser, text, error);
            mupRelease(parser);
        } else {
            *formula = parser;
        }
    }
    return status;
}

void sp_formula_destroy(sp_formula *formula)
{
    if (formula)
        mupRelease(formula);
}

double sp_formula_value(const sp_formula *formula)
{
    return mupEval((muParserHandle_t)formula);
}

#else

static sp_status compile(const char *text, sp_variables *variables, sp_formula **formula,
                         sp_error *error)
{
    (void)text, (void)variables, (void)formula;
    return sp_fail(error, SP_BAD_INPUT,
                   "this scriplus was built without muparser, so it cannot compute a formula; give "
                   "a table with profile_file, or install muparser and run make again");
}

void sp_formula_destroy(sp_formula *formula)
{
    (void)formula;
}

double sp_formula_value(const sp_formula *formula)
{
    (void)formula;
    return NAN;
}

#endif

sp_status sp_formula_create(const char *text, sp_variables *variables, sp_formula **formula,
                            sp_error *error)
{
    *formula = NULL;
    char plain[SP_MAX_FORMULA_BYTES + 1];
    if (snprintf(plain, sizeof plain, "%s", text) > SP_MAX_FORMULA_BYTES)
        return sp_fail(error, SP_BAD_INPUT, "the formula is longer than the limit of %d characters",
                       SP_MAX_FORMULA_BYTES);
    SP_TRY(screen(plain, variables, error));
    return compile(plain, variables, formula, error);
}
