/* The freely chosen part of the initial data: the matter's pulse, its motion, and the lapse pulse.
 *
 * A user's own shapes are curves (profile/curve.h), which already vanish at scri.
 * The default shape is G = exp(-(r^2 - center^2)^2 / (4 width^4)) (thesis, initialgaussianphi). As
 * it stands it is singular at both ends of the slice, so it has two tapers. Both are analytic, and
 * the constraints are solved with them.
 *
 * At scri G / Omega diverges. G is multiplied by (1 - G* / G)^4, where G* is its mirror image in
 * r^2 = 1. That changes it nowhere by more than 4 G(1), which is far below round-off for most
 * pulses (1e-610 for center 0.5 and width 0.1). A pulse with G(1) > 1e-3 is refused.
 *
 * At a trumpet's throat the background's lapse vanishes and G does not, so a moving pulse would
 * carry infinite momentum and a lapse pulse would swamp the lapse. Any velocity and any lapse
 * pulse, but not the field itself, are multiplied by 1 - exp(-(6.5 N / N_h)^2). Here N = alpha /
 * Omega is the physical lapse, and N_h its value on the horizon or 1e-3, whichever is larger. Where
 * N > N_h the factor is 1 to round-off. The same goes for a charged pulse's frequency.
 *
 * Some fields must vanish like r^p at a regular origin. G is then multiplied by
 * (1 - G* / G)^(p / 2), with G* its mirror image in r^2 = 0, and a curve has its value at the
 * origin taken off smoothly. Either is refused if it has more than 1e-3 of its peak there. */
#ifndef SP_INITIAL_SHAPE_H
#define SP_INITIAL_SHAPE_H

#include "initial/star.h"
#include "params/data.h"
#include "physics/matter.h"

typedef struct {
    const sp_background *background;
    sp_model model;
    sp_chart chart;
    double amplitude, lapse_amplitude, frequency;
    int origin_power; /* p above; 0 around a hole */
    sp_data own;      /* the user's shapes */
    sp_star star;
    double field_size; /* the largest that the field may be */
    bool is_gaussian, has_own_lapse, is_areal, is_complex;
    double center2, width2; /* squares */
    double sign;            /* -1 ingoing, 0 symmetric, 1 outgoing */
    double taper_lapse;
} sp_shape;

typedef struct {
    sp_background_point background;
    free_data pulse;
    double alpha; /* the lapse pulse */
} sp_shape_point;

/* SP_NO_SOLUTION when the pulse reaches an end where it must vanish, or makes the lapse vanish.
 * Free the shape even when this fails. */
sp_status sp_shape_init(sp_shape *shape, const sp_params *resolved, const sp_background *background,
                        double inner_radius, sp_error *error);
void sp_shape_free(sp_shape *shape);

/* The same refusals, as bad input, and without work that resolving has already done. */
sp_status sp_shape_check(const sp_params *resolved, const sp_background *background,
                         sp_error *error);

sp_shape_point sp_shape_at(const sp_shape *shape, double r);

/* Where to cut a panel between these values of the chart's coordinate so that its nodes miss
 * nothing of the shape, or NaN if it may stay whole. */
double sp_shape_cut(const sp_shape *shape, const double ends[2]);

#endif
