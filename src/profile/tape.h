/* A smooth formula as a list of arithmetic steps, to which the steps of its derivatives can be
 * added. A step's number stands for its value. Equal steps are kept once, and numbers are folded.
 * physics/potential.h runs a tape. */
#ifndef SP_PROFILE_TAPE_H
#define SP_PROFILE_TAPE_H

#include "profile/formula.h"

enum { SP_TAPE_CAPACITY = 1024, SP_MOST_TERMS = 64 };

typedef enum {
    SP_OP_INPUT,
    SP_OP_NUMBER,
    SP_OP_ADD,
    SP_OP_SUBTRACT,
    SP_OP_MULTIPLY,
    SP_OP_DIVIDE,
    SP_OP_POWER, /* of a, to `number` */
    SP_OP_CALL   /* `function` of a */
} sp_op;

typedef struct {
    sp_op op;
    int a, b; /* earlier steps */
    double number;
    double (*function)(double);
} sp_tape_step;

typedef struct {
    int count;
    bool overflowed; /* then its values mean nothing */
    sp_tape_step steps[SP_TAPE_CAPACITY];
} sp_tape;

/* The first steps are the inputs. */
void sp_tape_begin(sp_tape *tape, int inputs);

int sp_tape_number(sp_tape *tape, double number);
/* For the four operations of arithmetic. */
int sp_tape_combine(sp_tape *tape, sp_op op, int a, int b);
int sp_tape_power(sp_tape *tape, int base, int exponent);
int sp_tape_derivative(sp_tape *tape, int step, int input);

/* Copies a step, and only those that it needs, to a tape with the same inputs. */
int sp_tape_copy(const sp_tape *from, int step, sp_tape *to);

/* The names that a formula may use, and the steps that they stand for. */
typedef struct {
    int count;
    const char *names[SP_MAX_VARIABLES];
    int steps[SP_MAX_VARIABLES];
} sp_tape_names;

/* The terms of a formula's outermost sum. */
typedef struct {
    int count;
    struct {
        sp_op sign; /* add or subtract */
        int step;
    } items[SP_MOST_TERMS];
} sp_terms;

/* The error gives the column of a slip. */
sp_status sp_tape_read(sp_tape *tape, const char *text, const sp_tape_names *names, sp_terms *terms,
                       sp_error *error);

#endif
