/* A pulse of matter on a background, with the constraints solved (thesis, sin:constrsolv). */
#ifndef SP_INITIAL_PULSE_H
#define SP_INITIAL_PULSE_H

#include "background/background.h"
#include "params/params.h"

/* Differences from the background, free of cancellation, so that they are as smooth as their own
 * round-off allows. */
typedef struct {
    double u[SP_MOST_FIELDS];
} sp_pulse_point;

typedef struct sp_pulse sp_pulse;

/* Solves on inner_radius <= r <= 1, where inner_radius is 0 unless the background's slice ends
 * sooner. SP_NO_SOLUTION, with the reason, when the constraints have none. The background must
 * outlive the pulse. A trumpet is always solved whole. Any other slice has the hole's mass, and no
 * field, inside inner_radius, so give the same radius at every resolution. */
sp_status sp_pulse_create(const sp_params *resolved, const sp_background *background,
                          double inner_radius, sp_pulse **pulse, sp_error *error);
void sp_pulse_destroy(sp_pulse *pulse);

/* Valid up to and including r = 1. Thread-safe; allocates nothing. */
sp_pulse_point sp_pulse_at(const sp_pulse *pulse, double r);

/* Of the whole slice, the background's hole included; independent of any evolution grid. */
double sp_pulse_bondi_mass(const sp_pulse *pulse);

/* NaN without a star. */
double sp_pulse_star_frequency(const sp_pulse *pulse);

#endif
