/* A user's formula, computed by muparser. It can read the variables that it is given and call
 * mathematical functions, and do nothing else. */
#ifndef SP_PROFILE_FORMULA_H
#define SP_PROFILE_FORMULA_H

#include "base/error.h"

enum { SP_MAX_FORMULA_BYTES = 1000, SP_MAX_VARIABLES = 16 };

/* A formula reads these values whenever it is computed, so they must outlive it. */
typedef struct {
    int count;
    const char *names[SP_MAX_VARIABLES];
    double values[SP_MAX_VARIABLES];
} sp_variables;

typedef struct sp_formula sp_formula;

/* The error gives the column of a slip, or says that this build lacks muparser. */
sp_status sp_formula_create(const char *text, sp_variables *variables, sp_formula **formula,
                            sp_error *error);
void sp_formula_destroy(sp_formula *formula);

double sp_formula_value(const sp_formula *formula);

bool sp_formula_mentions(const char *text, const char *name);

/* Whether a function or a number such as pi has this name. */
bool sp_formula_reserves(const char *name);

/* The function of one argument that has this name, or NULL. */
double (*sp_formula_function(const char *name))(double);

/* Of the name, the number with its exponent, or the operator with which the text starts. */
size_t sp_formula_token_length(const char *text);

/* The length of the name with which the text starts; 0 if it starts with none. */
size_t sp_formula_name_length(const char *text);

#endif
