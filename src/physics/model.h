/* The constants that pick one system of equations.
 *
 * "Thesis" in this folder is A. Vano-Vinuales, Free evolution of the hyperboloidal initial value
 * problem in spherical symmetry, Universitat de les Illes Balears, 2015, cited by the labels of
 * its LaTeX source; docs/equations.md gives their sections. The metric is Omega^-2 times
 *
 *   -alpha^2 dt^2 + (gamma (dr + beta dt)^2 + gamma^(-1/2) r^2 dsigma^2) / chi
 *
 * with Omega = -K (1 - r^2) / 6 and scri at r = 1. A hat marks the stationary background.
 */
#ifndef SP_PHYSICS_MODEL_H
#define SP_PHYSICS_MODEL_H

#include "background/crossing.h"
#include "physics/fields.h"
#include "physics/gauges.h"

typedef struct sp_potential sp_potential;

typedef struct {
    int matter, multipole;
    bool test_field;         /* the metric, and Maxwell's field, stay the background */
    sp_potential *potential; /* or NULL; it belongs to whoever called sp_model_add_potential */
    double field_charge;
    double k_cmc, hole_charge, charge_squared;
    bool regular_origin; /* the background is flat */
    double kappa1, kappa2, puncture_damping;
    double most_inv_alpha; /* in the matter terms */
    bool z4;               /* false for GBSSN, where Theta = Z = 0 */
    bool ccz4;             /* C_Z4c = 1 */

    double
        gauge_barrier; /* the gauge's waves see this over r^2 at the origin, for the step's limit */
    int slicing, shift;
    bool lapse_theta;
    double xi_lapse, lapse_n, lapse_damping;
    double xi_shift, driver_lambda, driver_mu, driver_eta, driver_boost, puncture_boost;
    double shift_slack, shift_drag_radius; /* see site.h */
} sp_model;

/* The drag on a shift at the origin, in units of k / shift_drag_radius. With half of it, some
 * horizons are lost. */
#define SP_SHIFT_DRAG 60.0

static inline int sp_field_count(const sp_model *model)
{
    return sp_field_tables[model->matter].count;
}

static inline const sp_field_info *sp_field_describe(const sp_model *model, sp_field field)
{
    return &sp_field_tables[model->matter].fields[field];
}

static inline const sp_matter_traits *sp_matter_of(const sp_model *model)
{
    return &sp_field_tables[model->matter].traits;
}

/* The power of r with which phi and pi vanish at a regular origin. */
static inline int sp_origin_power(const sp_model *model)
{
    return sp_matter_of(model)->origin_power + model->multipole;
}

/* The sign that a field takes under r -> -r. */
static inline int sp_field_parity(const sp_model *model, sp_field field)
{
    const int listed = sp_field_describe(model, field)->parity;
    if (listed == SP_ODD_IF_REGULAR || (field >= SP_FIRST_MATTER_FIELD && model->multipole % 2))
        return model->regular_origin ? SP_ODD : SP_EVEN;
    return listed;
}

/* A test field's metric and Maxwell field are not even differenced. */
static inline bool sp_model_freezes(const sp_model *model, sp_field field)
{
    const bool is_maxwell = sp_matter_of(model)->charged && field >= SP_POTENTIAL;
    return model->test_field && (field < SP_FIRST_MATTER_FIELD || is_maxwell);
}

/* The other fields keep their initial values. */
static inline bool sp_model_evolves(const sp_model *model, sp_field field)
{
    if (sp_model_freezes(model, field))
        return false;
    switch (field) {
    case SP_THETA:
        return model->z4;
    case SP_BETA:
        return sp_shifts[model->shift].moves;
    case SP_B:
        return sp_shifts[model->shift].auxiliary;
    default:
        return true;
    }
}

#endif
