#include "typeset/digits.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "campaign/constants.h"

enum { ERROR_DIGITS = 3, FEWEST_DIGITS = 4, PLAIN_DIGITS = 7, TYPED_DIGITS = 12 };

/* The significant digits of `value` that reach the second digit of `scale`. */
static int digits_to_resolve(double value, double scale, int fewest)
{
    const double digits = floor(log10(fabs(value))) - floor(log10(fabs(scale))) + 2;
    return (int)fmin(fmax(digits, fewest), DBL_DECIMAL_DIG);
}

static int compare_doubles(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static sp_status count_telling_digits(const sp_column *column, size_t rows, int *digits,
                                      sp_error *error)
{
    double *values = calloc(rows + 1, sizeof *values);
    if (!values)
        return sp_out_of_memory(error);
    size_t count = 0;
    for (size_t row = 0; row < rows; row++)
        if (isfinite(column->cells[row].number))
            values[count++] = column->cells[row].number;
    qsort(values, count, sizeof *values, compare_doubles);
    for (size_t i = 1; i < count; i++)
        if (values[i] != values[i - 1])
            *digits = digits_to_resolve(values[i], values[i] - values[i - 1], *digits);
    free(values);
    return SP_OK;
}

const sp_column *sp_find_error_column(const sp_table *table, const char *name)
{
    static const char *const irregular[][2] = {{"value", "error"},
                                               {"threshold", "bracket_width"},
                                               {"extrapolated", "bracket_width"},
                                               {"asymptotic_exponent", "asymptotic_error"}};
    char regular[128];
    snprintf(regular, sizeof regular, "%s_error", name);
    const sp_column *found = sp_table_find(table, regular);
    for (size_t i = 0; !found && i < SP_LENGTH(irregular); i++)
        if (!strcmp(name, irregular[i][0]))
            found = sp_table_find(table, irregular[i][1]);
    return found;
}

bool sp_column_is_of_mode(const sp_table *table, const char *name)
{
    static const char *const own[] = {"mode",  "frequency",  "damping", "amplitude",
                                      "phase", "bondi_time", NULL};
    return sp_table_find(table, "damping_error") && sp_text_find(name, own) >= 0;
}

bool sp_column_is_key(const sp_table *table, const char *name)
{
    static const char *const marks_of_results[] = {"run", "outcome", "threshold", "quantity"};
    if (sp_column_is_of_mode(table, name))
        return false;
    for (size_t i = 0; i < SP_LENGTH(marks_of_results); i++)
        if (sp_table_find(table, marks_of_results[i]) && !sp_names_a_result(name))
            return true;
    sp_key key = SP_KEY_COUNT;
    return sp_key_find(name, &key, &(sp_error){0}) == SP_OK;
}

sp_status sp_rounding_choose(const sp_table *table, const sp_column *column, sp_rounding *rounding,
                             sp_error *error)
{
    static const char *const rough[] = {"difference", "bracket_width", "resolution", "scri_cells",
                                        "seconds",    "core_seconds",  NULL};
    const char *name = column->name;
    const bool lower = !strcmp(name, "lower"), upper = !strcmp(name, "upper");
    *rounding =
        (sp_rounding){SP_SHOW_PLAIN, PLAIN_DIGITS, column, sp_find_error_column(table, name)};
    if (lower || upper) {
        rounding->style = lower ? SP_SHOW_LOWER : SP_SHOW_UPPER;
        rounding->partner = sp_table_find(table, lower ? "upper" : "lower");
    } else if (rounding->partner) {
        rounding->style = SP_SHOW_MEASURED;
    } else if (strstr(name, "error") || sp_text_find(name, rough) >= 0) {
        rounding->style = SP_SHOW_ERROR;
    } else if (!strcmp(name, "observed_order")) {
        rounding->style = SP_SHOW_ORDER;
    } else if (sp_column_is_key(table, name)) {
        rounding->style = SP_SHOW_SETTING;
        return count_telling_digits(column, table->row_count, &rounding->digits, error);
    }
    return SP_OK;
}

static void write_digits(double value, int digits, char text[SP_NUMBER_TEXT_SIZE])
{
    if (digits > DBL_DIG)
        sp_number_to_text(value, text);
    else
        snprintf(text, SP_NUMBER_TEXT_SIZE, "%.*g", digits, value);
}

/* Trailing zeros say how much is known. */
static void write_all_digits(double value, int digits, char text[SP_NUMBER_TEXT_SIZE])
{
    snprintf(text, SP_NUMBER_TEXT_SIZE, "%#.*g", digits, value);
    if (text[strlen(text) - 1] == '.')
        text[strlen(text) - 1] = '\0';
}

static void write_bracket_end(double value, double other, double outward,
                              char text[SP_NUMBER_TEXT_SIZE])
{
    const int digits =
        isnan(other) ? DBL_DECIMAL_DIG : digits_to_resolve(value, other - value, PLAIN_DIGITS) + 1;
    write_digits(value, digits, text);
    const double rounded = strtod(text, NULL);
    if ((rounded - value) * outward < 0) {
        const double last_place = pow(10, floor(log10(fabs(value))) + 1 - digits);
        write_digits(rounded + outward * last_place, digits, text);
    }
}

void sp_rounding_format(const sp_rounding *rounding, size_t row, char text[SP_NUMBER_TEXT_SIZE])
{
    const double value = rounding->column->cells[row].number;
    const double partner = rounding->partner ? rounding->partner->cells[row].number : NAN;
    if (!isfinite(value) || (value == floor(value) && fabs(value) < 1e12)) {
        sp_number_to_text(value, text);
        return;
    }
    switch (rounding->style) {
    case SP_SHOW_SETTING:
        write_digits(value, TYPED_DIGITS, text);
        if (strtod(text, NULL) != value)
            write_digits(value, rounding->digits, text);
        break;
    case SP_SHOW_ERROR:
        if (fabs(value) < 0.01)
            snprintf(text, SP_NUMBER_TEXT_SIZE, "%.*e", ERROR_DIGITS - 1, value);
        else
            write_all_digits(value, ERROR_DIGITS, text);
        break;
    case SP_SHOW_ORDER:
        snprintf(text, SP_NUMBER_TEXT_SIZE, "%.2f", value);
        break;
    case SP_SHOW_MEASURED:
        write_all_digits(
            value, partner > 0 ? digits_to_resolve(value, partner, FEWEST_DIGITS) : PLAIN_DIGITS,
            text);
        break;
    case SP_SHOW_LOWER:
    case SP_SHOW_UPPER:
        write_bracket_end(value, partner, rounding->style == SP_SHOW_UPPER ? 1 : -1, text);
        break;
    case SP_SHOW_PLAIN:
        write_digits(value, rounding->digits, text);
        break;
    }
}

bool sp_format_concise(double value, double error, bool cover, char text[SP_CONCISE_TEXT_SIZE])
{
    /* Between these powers of ten, a number is written without one. */
    const int least_plain = -3, most_plain = 4;
    if (!isfinite(value) || !isfinite(error) || !(error > fabs(value) * DBL_EPSILON / 4))
        return false;
    /* An error keeps one digit, or two if the first is a 1, which alone could be 50% off. */
    int last_place = (int)floor(log10(error));
    if (error < 1.95 * pow(10, last_place))
        last_place--;
    const long double unit = powl(10, last_place), units = roundl(value / unit);
    const long double error_units =
        cover ? ceill(error / unit + fabsl(value / unit - units)) : roundl(error / unit);

    const int decade = last_place + (int)floorl(log10l(fmaxl(fabsl(units), error_units)));
    const int power = decade < least_plain || decade > most_plain || last_place > 0 ? decade : 0;
    const int decimals = power - last_place;
    const int length = snprintf(text, SP_CONCISE_TEXT_SIZE, "%.*Lf(%.0Lf)", decimals,
                                units / powl(10, decimals) + 0, error_units);
    if (power)
        snprintf(text + length, SP_CONCISE_TEXT_SIZE - (size_t)length, "e%d", power);
    return true;
}
