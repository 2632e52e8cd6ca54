/* The coefficients of the Radau IIA method with three stages (Hairer and Wanner, Solving Ordinary
 * Differential Equations II, section IV.8), whose matrix is A. */
#ifndef SP_STEP_TABLEAU_H
#define SP_STEP_TABLEAU_H

#include <complex.h>

enum { SP_RADAU_STAGES = 3 };

/* An eigenvalue of A^-1, with its eigenvectors scaled so that left . right = 1. */
typedef struct {
    double complex value, left[SP_RADAU_STAGES], right[SP_RADAU_STAGES];
} sp_radau_mode;

typedef struct {
    double times[SP_RADAU_STAGES], inverse[SP_RADAU_STAGES][SP_RADAU_STAGES];
    double error_weights[SP_RADAU_STAGES];
    sp_radau_mode real, turning; /* the third mode is the conjugate of the second */
} sp_tableau;

sp_tableau sp_radau_tableau(void);

#endif
