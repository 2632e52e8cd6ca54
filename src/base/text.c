#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST = 64 };

static const char *skip_digits(const char *text)
{
    return text + strspn(text, "0123456789");
}

/* strtod alone would also take hexadecimal, inf and nan. */
static bool is_decimal(const char *text)
{
    const char *mantissa = text + (*text == '+' || *text == '-');
    const char *end = skip_digits(mantissa);
    const bool has_point = *end == '.';
    if (has_point)
        end = skip_digits(end + 1);
    if (end == mantissa + has_point)
        return false;
    if (*end && strchr("eEdD", *end)) {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        end = skip_digits(exponent);
        if (end == exponent)
            return false;
    }
    return *end == '\0';
}

static const char *number_advice(const char *text)
{
    if (strchr(text, ','))
        return "write a decimal point, not a comma, and no thousands separator";
    if (strstr(text, "\xe2\x88\x92") || strstr(text, "\xe2\x80\x93"))
        return "write a plain - for the typographic minus";
    return "write it like 0.05 or 5e-2";
}

sp_status sp_text_to_number(const char *text, double *value, sp_error *error)
{
    char plain[2 * LONGEST];
    if (strlen(text) >= sizeof plain || !is_decimal(text))
        return sp_fail(error, SP_BAD_INPUT, "'%.60s' is not a number: %s", text,
                       number_advice(text));
    snprintf(plain, sizeof plain, "%s", text);
    char *fortran_exponent = strpbrk(plain, "dD");
    if (fortran_exponent)
        *fortran_exponent = 'e';
    char *end = NULL;
    *value = strtod(plain, &end);
    if (*end)
        return sp_fail(error, SP_BAD_INPUT, "'%s' cannot be read in this numeric locale", text);
    const bool underflowed = *value == 0 && strcspn(plain, "123456789") < strcspn(plain, "eE");
    if (!isfinite(*value) || underflowed)
        return sp_fail(error, SP_BAD_INPUT, "'%s' is beyond the range of double precision", text);
    return SP_OK;
}

void sp_number_to_text(double value, char text[SP_NUMBER_TEXT_SIZE])
{
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, SP_NUMBER_TEXT_SIZE, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            return;
    }
}

int sp_text_find(const char *text, const char *const *names)
{
    for (int i = 0; names[i]; i++)
        if (strcasecmp(text, names[i]) == 0)
            return i;
    return -1;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Levenshtein's distance, ignoring case. */
static size_t edit_distance(const char *a, const char *b)
{
    const size_t a_length = strnlen(a, LONGEST), b_length = strnlen(b, LONGEST);
    size_t row[LONGEST + 1];
    for (size_t j = 0; j <= LONGEST; j++)
        row[j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t diagonal = row[0];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            const bool differ =
                tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            const size_t best = smaller(diagonal + differ, smaller(row[j], row[j - 1]) + 1);
            diagonal = row[j];
            row[j] = best;
        }
    }
    return row[b_length];
}

/* A name that contains the text, like driver_eta for eta, counts as one edit away. */
static size_t name_distance(const char *text, const char *name)
{
    const size_t distance = edit_distance(text, name);
    return strlen(text) > 2 && strstr(name, text) ? smaller(distance, 1) : distance;
}

const char *sp_text_nearest(const char *text, const char *const *names)
{
    const char *nearest = names[0];
    for (int i = 1; nearest && names[i]; i++)
        if (name_distance(text, names[i]) < name_distance(text, nearest))
            nearest = names[i];
    return nearest;
}
