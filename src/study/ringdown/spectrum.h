/* The quasinormal modes in a signal. */
#ifndef SP_STUDY_RINGDOWN_SPECTRUM_H
#define SP_STUDY_RINGDOWN_SPECTRUM_H

#include "study/ringdown/signal.h"

/* The signal has the term coefficient exp(-i omega (u - reference) / M), or its real part. The
 * errors are radii in the complex plane, and leave out the grid's. */
typedef struct {
    double complex omega, coefficient;
    double omega_error, coefficient_error;
    double start, length; /* of a window that shows it well, in Bondi time */
    int terms;            /* with which that was fitted */
} sp_mode;

typedef struct {
    int count;
    sp_mode modes[SP_MOST_MODES]; /* the steadiest first */
} sp_spectrum;

sp_status sp_spectrum_find(const sp_signal *signal, sp_spectrum *spectrum, sp_error *error);

/* Whether that error still says which mode it is. */
bool sp_mode_is_measured(double complex omega, double error);

/* Adds the curves `time`, `field`, `fit` and `tail`, over the window of the earliest of these
 * modes. The last is the fit without them. All are real parts. */
void sp_spectrum_draw(const sp_signal *signal, const sp_spectrum *spectrum, sp_curves *curves);

#endif
