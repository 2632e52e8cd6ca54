#include "profile/tape.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* The smooth functions of formula.c, with their derivatives. */
static const struct {
    const char *name, *derivative;
} smooth[] = {{"exp", "exp(x)"},
              {"expm1", "exp(x)"},
              {"log", "1/x"},
              {"ln", "1/x"},
              {"log10", "1/(x*log(10))"},
              {"log1p", "1/(1 + x)"},
              {"sqrt", "0.5/sqrt(x)"},
              {"sin", "cos(x)"},
              {"cos", "-sin(x)"},
              {"tan", "1 + tan(x)^2"},
              {"asin", "1/sqrt(1 - x^2)"},
              {"acos", "-1/sqrt(1 - x^2)"},
              {"atan", "1/(1 + x^2)"},
              {"sinh", "cosh(x)"},
              {"cosh", "sinh(x)"},
              {"tanh", "sech(x)^2"},
              {"sech", "-sech(x)*tanh(x)"},
              {"asinh", "1/sqrt(x^2 + 1)"},
              {"acosh", "1/sqrt(x^2 - 1)"},
              {"atanh", "1/(1 - x^2)"},
              {"erf", "2/sqrt(pi)*exp(-x^2)"},
              {"erfc", "-2/sqrt(pi)*exp(-x^2)"}};

/* f(x) - 1 with all its digits, which a potential needs near its vacuum. */
static const struct {
    const char *name, *less_one;
} near_one[] = {{"cos", "-2*sin(x/2)^2"}, {"cosh", "2*sinh(x/2)^2"}, {"exp", "expm1(x)"}};

static int formula_of(sp_tape *tape, const char *text, int x);

void sp_tape_begin(sp_tape *tape, int inputs)
{
    tape->overflowed = false;
    for (tape->count = 0; tape->count < inputs; tape->count++)
        tape->steps[tape->count] = (sp_tape_step){.op = SP_OP_INPUT};
}

static int append(sp_tape *tape, sp_tape_step step)
{
    for (int i = 0; i < tape->count; i++) {
        const sp_tape_step *old = &tape->steps[i];
        if (old->op == step.op && old->a == step.a && old->b == step.b &&
            old->number == step.number && old->function == step.function)
            return i;
    }
    if (tape->count == SP_TAPE_CAPACITY) {
        tape->overflowed = true;
        return 0;
    }
    tape->steps[tape->count] = step;
    return tape->count++;
}

int sp_tape_number(sp_tape *tape, double number)
{
    return append(tape, (sp_tape_step){SP_OP_NUMBER, .number = number});
}

static bool is_number(const sp_tape *tape, int step)
{
    return tape->steps[step].op == SP_OP_NUMBER;
}

static bool equals(const sp_tape *tape, int step, double number)
{
    return is_number(tape, step) && tape->steps[step].number == number;
}

static int call(sp_tape *tape, double (*function)(double), int x)
{
    if (is_number(tape, x))
        return sp_tape_number(tape, function(tape->steps[x].number));
    return append(tape, (sp_tape_step){SP_OP_CALL, x, .function = function});
}

static int multiply(sp_tape *tape, int a, int b)
{
    if (is_number(tape, b) || (b < a && !is_number(tape, a))) { /* a number comes first */
        const int first = b;
        b = a;
        a = first;
    }
    if (equals(tape, a, 0) || equals(tape, a, 1))
        return equals(tape, a, 0) ? a : b;
    const sp_tape_step inner = tape->steps[b];
    if (is_number(tape, a) && inner.op == SP_OP_MULTIPLY && is_number(tape, inner.a))
        return multiply(tape, sp_tape_combine(tape, SP_OP_MULTIPLY, a, inner.a), inner.b);
    return append(tape, (sp_tape_step){SP_OP_MULTIPLY, a, .b = b});
}

static int negate(sp_tape *tape, int step)
{
    return sp_tape_combine(tape, SP_OP_MULTIPLY, sp_tape_number(tape, -1), step);
}

static int subtract(sp_tape *tape, int a, int b)
{
    if (equals(tape, a, 0) || equals(tape, b, 0))
        return equals(tape, b, 0) ? a : negate(tape, b);
    const sp_tape_step other = tape->steps[equals(tape, a, 1) ? b : a];
    for (size_t i = 0; i < SP_LENGTH(near_one) && (equals(tape, a, 1) || equals(tape, b, 1)); i++) {
        if (other.function == sp_formula_function(near_one[i].name)) {
            const int difference = formula_of(tape, near_one[i].less_one, other.a);
            return equals(tape, b, 1) ? difference : negate(tape, difference);
        }
    }
    return append(tape, (sp_tape_step){SP_OP_SUBTRACT, a, .b = b});
}

int sp_tape_combine(sp_tape *tape, sp_op op, int a, int b)
{
    const double x = tape->steps[a].number, y = tape->steps[b].number;
    if (is_number(tape, a) && is_number(tape, b)) {
        const double results[] = {[SP_OP_ADD] = x + y,
                                  [SP_OP_SUBTRACT] = x - y,
                                  [SP_OP_MULTIPLY] = x * y,
                                  [SP_OP_DIVIDE] = x / y};
        return sp_tape_number(tape, results[op]);
    }
    if (op == SP_OP_MULTIPLY)
        return multiply(tape, a, b);
    if (op == SP_OP_SUBTRACT)
        return subtract(tape, a, b);
    if (op == SP_OP_DIVIDE && is_number(tape, b))
        return multiply(tape, sp_tape_number(tape, 1 / y), a);
    if (equals(tape, a, 0))
        return op == SP_OP_ADD ? b : a;
    return equals(tape, b, 0) ? a : append(tape, (sp_tape_step){op, a, .b = b});
}

int sp_tape_power(sp_tape *tape, int base, int exponent)
{
    const double most_by_products = 64, n = tape->steps[exponent].number;
    if (!is_number(tape, exponent))
        return call(tape, exp,
                    sp_tape_combine(tape, SP_OP_MULTIPLY, exponent, call(tape, log, base)));
    if (is_number(tape, base) || n == 0)
        return sp_tape_number(tape, pow(tape->steps[base].number, n));
    if (n != floor(n) || fabs(n) > most_by_products)
        return append(tape, (sp_tape_step){SP_OP_POWER, base, .number = n});
    if (n < 0)
        return sp_tape_combine(tape, SP_OP_DIVIDE, sp_tape_number(tape, 1),
                               sp_tape_power(tape, base, sp_tape_number(tape, -n)));
    if (n == 1)
        return base;
    const int half = sp_tape_power(tape, base, sp_tape_number(tape, floor(n / 2)));
    const int even = multiply(tape, half, half);
    return (int)n % 2 ? multiply(tape, even, base) : even;
}

static bool has_two_operands(sp_op op)
{
    return op >= SP_OP_ADD && op <= SP_OP_DIVIDE;
}

static void mark_needed(const sp_tape *tape, int last, bool needed[SP_TAPE_CAPACITY])
{
    needed[last] = true;
    for (int i = last; i >= 0; i--) {
        const sp_tape_step *step = &tape->steps[i];
        needed[step->a] |= needed[i] && step->op > SP_OP_NUMBER;
        needed[step->b] |= needed[i] && has_two_operands(step->op);
    }
}

/* Of a power or a function, by its argument. */
static int outer_derivative(sp_tape *tape, sp_tape_step step)
{
    if (step.op == SP_OP_POWER)
        return multiply(tape, sp_tape_number(tape, step.number),
                        sp_tape_power(tape, step.a, sp_tape_number(tape, step.number - 1)));
    size_t i = 0;
    while (i + 1 < SP_LENGTH(smooth) && sp_formula_function(smooth[i].name) != step.function)
        i++;
    return formula_of(tape, smooth[i].derivative, step.a);
}

/* From the derivatives of its operands. */
static int chain_rule(sp_tape *tape, int index, int da, int db)
{
    const sp_tape_step step = tape->steps[index];
    switch (step.op) {
    case SP_OP_ADD:
    case SP_OP_SUBTRACT:
        return sp_tape_combine(tape, step.op, da, db);
    case SP_OP_MULTIPLY: {
        const int first = sp_tape_combine(tape, SP_OP_MULTIPLY, da, step.b);
        const int second = sp_tape_combine(tape, SP_OP_MULTIPLY, step.a, db);
        return sp_tape_combine(tape, SP_OP_ADD, first, second);
    }
    case SP_OP_DIVIDE: {
        const int change = sp_tape_combine(tape, SP_OP_MULTIPLY, index, db);
        return sp_tape_combine(tape, SP_OP_DIVIDE,
                               sp_tape_combine(tape, SP_OP_SUBTRACT, da, change), step.b);
    }
    default:
        return equals(tape, da, 0)
                   ? da
                   : sp_tape_combine(tape, SP_OP_MULTIPLY, outer_derivative(tape, step), da);
    }
}

int sp_tape_derivative(sp_tape *tape, int step, int input)
{
    bool needed[SP_TAPE_CAPACITY] = {0};
    int derivatives[SP_TAPE_CAPACITY] = {0};
    mark_needed(tape, step, needed);
    for (int i = 0; i <= step; i++) {
        const sp_tape_step at = tape->steps[i];
        if (needed[i])
            derivatives[i] = at.op <= SP_OP_NUMBER
                                 ? sp_tape_number(tape, i == input)
                                 : chain_rule(tape, i, derivatives[at.a], derivatives[at.b]);
    }
    return derivatives[step];
}

int sp_tape_copy(const sp_tape *from, int step, sp_tape *to)
{
    bool needed[SP_TAPE_CAPACITY] = {0};
    int copies[SP_TAPE_CAPACITY] = {0};
    mark_needed(from, step, needed);
    for (int i = 0; i <= step; i++) {
        sp_tape_step copy = from->steps[i];
        copy.a = copies[copy.a];
        copy.b = copies[copy.b];
        if (needed[i])
            copies[i] = copy.op == SP_OP_INPUT ? i : append(to, copy);
    }
    to->overflowed |= from->overflowed;
    return copies[step];
}

/* Reads by recursive descent. After a slip it stands at the text's end. */
typedef struct {
    sp_tape *tape;
    const sp_tape_names *names;
    const char *text, *at;
    sp_error *error;
    bool failed;
} reader;

static int read_sum(reader *self);
static int read_signed(reader *self);

static int slip(reader *self, const char *what, const char *token, const char *advice)
{
    if (!self->failed)
        sp_error_set(self->error, SP_BAD_INPUT, "column %d: %s%.60s%s",
                     (int)(self->at - self->text) + 1, what, token, advice);
    self->failed = true;
    self->at += strlen(self->at);
    return 0;
}

static int unexpected(reader *self)
{
    if (!*self->at)
        return slip(self, "the formula ends too soon", "", "");
    if (!isprint((unsigned char)*self->at))
        return slip(self, "this character is not plain ASCII; type it again", "", "");
    const bool starts_factor = isalnum((unsigned char)*self->at) || *self->at == '(';
    return slip(self, "unexpected '", (char[]){*self->at, '\0'},
                strchr("<>=!?&|", *self->at) ? "'; this formula must be smooth, without conditions"
                : starts_factor              ? "'; a product needs a *"
                                             : "'");
}

static bool take(reader *self, const char *symbol)
{
    self->at += strspn(self->at, " ");
    const bool found = strncmp(self->at, symbol, strlen(symbol)) == 0;
    self->at += found ? strlen(symbol) : 0;
    return found;
}

static int read_until(reader *self, const char *closing)
{
    const int step = read_sum(self);
    return take(self, closing) ? step : unexpected(self);
}

static int read_call(reader *self, const char *name)
{
    const char *start = self->at;
    self->at += strlen(name);
    const bool called = take(self, "(");
    if (called && strcmp(name, "pow") == 0) {
        const int base = read_until(self, ",");
        return sp_tape_power(self->tape, base, read_until(self, ")"));
    }
    for (size_t i = 0; called && i < SP_LENGTH(smooth); i++)
        if (strcmp(name, smooth[i].name) == 0)
            return call(self->tape, sp_formula_function(name), read_until(self, ")"));
    self->at = start;
    if (sp_formula_reserves(name))
        return slip(self, "", name,
                    called ? " is not smooth, as this formula must be" : " is a function");
    return slip(self, called ? "unknown function '" : "unknown name '", name,
                called ? "'"
                       : "'; this formula may use phi, R, and the names in the campaign's "
                         "section `constants`");
}

static int read_name(reader *self)
{
    char name[SP_MAX_FORMULA_BYTES + 1];
    snprintf(name, sizeof name, "%.*s", (int)sp_formula_name_length(self->at), self->at);
    int step = strcmp(name, "pi") == 0  ? sp_tape_number(self->tape, M_PI)
               : strcmp(name, "e") == 0 ? sp_tape_number(self->tape, M_E)
                                        : -1;
    for (int i = 0; step < 0 && i < self->names->count; i++)
        if (strcmp(name, self->names->names[i]) == 0)
            step = self->names->steps[i];
    if (step < 0)
        return read_call(self, name);
    self->at += strlen(name);
    return step;
}

static int read_number(reader *self)
{
    char digits[SP_MAX_FORMULA_BYTES + 1];
    snprintf(digits, sizeof digits, "%.*s", (int)sp_formula_token_length(self->at), self->at);
    if (strpbrk(digits, "dD"))
        *strpbrk(digits, "dD") = 'e';
    double number = 0;
    if (sp_text_to_number(digits, &number, &(sp_error){0}) != SP_OK)
        return slip(self, "'", digits, "' is not a number");
    self->at += strlen(digits);
    return sp_tape_number(self->tape, number);
}

static int read_factor(reader *self)
{
    if (take(self, "("))
        return read_until(self, ")");
    if (sp_formula_name_length(self->at) > 0)
        return read_name(self);
    return isdigit((unsigned char)*self->at) || *self->at == '.' ? read_number(self)
                                                                 : unexpected(self);
}

static int read_signed(reader *self)
{
    if (take(self, "-"))
        return negate(self->tape, read_signed(self));
    if (take(self, "+"))
        return read_signed(self);
    const int base = read_factor(self);
    return take(self, "^") || take(self, "**") ? sp_tape_power(self->tape, base, read_signed(self))
                                               : base;
}

static int read_product(reader *self)
{
    int product = read_signed(self);
    while (take(self, "*") || take(self, "/")) {
        const sp_op op = self->at[-1] == '*' ? SP_OP_MULTIPLY : SP_OP_DIVIDE;
        product = sp_tape_combine(self->tape, op, product, read_signed(self));
    }
    return product;
}

static bool take_sign(reader *self, sp_op *sign)
{
    *sign = take(self, "-") ? SP_OP_SUBTRACT : SP_OP_ADD;
    return *sign == SP_OP_SUBTRACT || take(self, "+");
}

static int read_sum(reader *self)
{
    int sum = read_product(self);
    for (sp_op sign; take_sign(self, &sign);)
        sum = sp_tape_combine(self->tape, sign, sum, read_product(self));
    return sum;
}

/* One of this file's own formulas, of the step x. */
static int formula_of(sp_tape *tape, const char *text, int x)
{
    const sp_tape_names names = {1, {"x"}, {x}};
    return read_sum(&(reader){tape, &names, text, text, .error = &(sp_error){0}});
}

sp_status sp_tape_read(sp_tape *tape, const char *text, const sp_tape_names *names, sp_terms *terms,
                       sp_error *error)
{
    reader self = {tape, names, text, text, .error = error};
    sp_op sign = SP_OP_ADD;
    do {
        if (terms->count == SP_MOST_TERMS)
            return sp_fail(error, SP_BAD_INPUT, "more than the limit of %d terms", SP_MOST_TERMS);
        terms->items[terms->count].sign = sign;
        terms->items[terms->count++].step = read_product(&self);
    } while (take_sign(&self, &sign));
    if (*self.at)
        unexpected(&self);
    return self.failed ? SP_BAD_INPUT : SP_OK;
}
