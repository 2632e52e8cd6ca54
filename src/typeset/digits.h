/* How many digits of a result are worth reading. Python asks for them through `scriplus table -`.
 */
#ifndef SP_TYPESET_DIGITS_H
#define SP_TYPESET_DIGITS_H

#include "base/table.h"
#include "base/text.h"

typedef struct {
    enum {
        SP_SHOW_PLAIN,    /* a fixed number of digits */
        SP_SHOW_SETTING,  /* as typed, or enough to tell the rows apart */
        SP_SHOW_ERROR,    /* a few digits */
        SP_SHOW_ORDER,    /* two decimals */
        SP_SHOW_MEASURED, /* down to the second digit of its error */
        SP_SHOW_LOWER,    /* the ends of a bracket, rounded outward so that it stays proven */
        SP_SHOW_UPPER
    } style;
    int digits;
    const sp_column *column, *partner; /* the partner holds the error, or the other end */
} sp_rounding;

/* Decides from the column's name, its neighbours and its values. */
sp_status sp_rounding_choose(const sp_table *table, const sp_column *column, sp_rounding *rounding,
                             sp_error *error);
void sp_rounding_format(const sp_rounding *rounding, size_t row, char text[SP_NUMBER_TEXT_SIZE]);

/* Whether the column is of a parameter, or of one of the user's constants. */
bool sp_column_is_key(const sp_table *table, const char *name);

/* The column that holds the error of the named one, or NULL. */
const sp_column *sp_find_error_column(const sp_table *table, const char *name);

/* As in 0.3740(2) or 1.23(14)e-7. With `cover`, the interval printed holds all of the one given.
 * False if there is no error to show. */
enum { SP_CONCISE_TEXT_SIZE = 48 };
bool sp_format_concise(double value, double error, bool cover, char text[SP_CONCISE_TEXT_SIZE]);

/* In the table `modes` these are results, whatever their names mean elsewhere. */
bool sp_column_is_of_mode(const sp_table *table, const char *name);

#endif
