/* The constraints for data that are given against the true areal radius R, with a regular origin.
 * They are then ordinary differential equations, to be integrated outward.
 *
 * A panel's radius is here the label s: the r at which the background has the same R. */
#ifndef SP_INITIAL_AREAL_H
#define SP_INITIAL_AREAL_H

#include "initial/panels.h"

/* What the whole slice holds. */
typedef struct {
    double mass, charge;
} sp_totals;

sp_status sp_areal_solve(sp_panels *mesh, sp_totals *totals, sp_error *error);

typedef struct {
    free_data data; /* as functions of r; psi does not act on them */
    double log_psi;
    double shear; /* the physical A^r_r */
    double charge;
} sp_areal_point;

/* For 0 < r < 1. */
sp_areal_point sp_areal_at(const sp_panels *mesh, double r);

#endif
