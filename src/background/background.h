/* The stationary constant-mean-curvature slices of Minkowski, Schwarzschild and
 * Reissner-Nordstrom in a compactified radius (thesis, ein:metrinio and ein:curvinio). */
#ifndef SP_BACKGROUND_BACKGROUND_H
#define SP_BACKGROUND_BACKGROUND_H

#include "background/crossing.h"
#include "base/error.h"

/* A function of r with its first two derivatives. */
typedef struct {
    double value, d1, d2;
} sp_jet;

/* The background is conformally flat: gamma_rr = 1 and Delta K = Lambda = Theta = 0. */
typedef struct {
    sp_jet chi, alpha, beta, a_rr; /* a_rr.d2 is not needed and left 0 */
    double inverse_radius;         /* 1 / areal radius */
} sp_background_point;

typedef struct sp_background sp_background;

typedef struct {
    double k_cmc, mass, charge;
    double c_cmc;          /* the value in use */
    double throat;         /* least areal radius of the slice */
    double horizon_radius; /* compactified; 0 in flat space and for the extreme hole */
    double inner_radius;   /* the slice exists for r above this: 0 unless C is not critical */
} sp_background_info;

/* c_cmc = 0 takes the critical value, which makes a trumpet. */
sp_status sp_background_create(double k_cmc, double mass, double charge, double c_cmc,
                               sp_background **background, sp_error *error);
void sp_background_destroy(sp_background *background);

const sp_background_info *sp_background_describe(const sp_background *background);

/* For inner_radius < r <= 1, accurate to round-off at both ends. Thread-safe; allocates nothing. */
sp_background_point sp_background_at(const sp_background *background, double r);

/* The same as its inverse_radius, and quicker. */
double sp_background_inverse_radius(const sp_background *background, double r);

/* Refuses an excision radius that is not on the slice and inside the horizon; 0 is none. */
sp_status sp_background_check_excision(const sp_background *background, double radius,
                                       sp_error *error);

#endif
