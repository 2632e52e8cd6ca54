/* One window of a signal as a sum of damped exponentials, by the matrix pencil method. */
#ifndef SP_STUDY_RINGDOWN_PENCIL_H
#define SP_STUDY_RINGDOWN_PENCIL_H

#include <complex.h>
#include <stdbool.h>

enum { SP_PENCIL_SAMPLES = 96, SP_MOST_POLES = 21 };

/* Even samples, from time 0 to `length`. */
typedef struct {
    double length;
    bool is_complex;
    double complex values[SP_PENCIL_SAMPLES];
} sp_window;

/* The terms exp(-i omega time). Those of a real signal come in pairs. */
typedef struct {
    int count;
    double complex omega[SP_MOST_POLES];
} sp_poles;

/* One set of poles for each of `count` numbers of terms. A set is empty where the method fails. */
void sp_pencil_poles(const sp_window *window, const int *terms, int count, sp_poles *found);

/* The terms' coefficients, by least squares. */
void sp_pencil_coefficients(const sp_window *window, const sp_poles *poles,
                            double complex coefficients[SP_MOST_POLES]);

#endif
