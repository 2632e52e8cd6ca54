/* The slice cut into panels, each with its own Chebyshev series. They are series in the
 * coordinate of the shape's chart. Throughout, D is r d/dr. */
#ifndef SP_INITIAL_PANELS_H
#define SP_INITIAL_PANELS_H

#include "initial/shape.h"
#include "numerics/chebyshev.h"

/* What the constraints need at one radius. All of it is physical, and before psi acts on it. */
typedef struct {
    double r, radius; /* compactified and areal */
    double lapse;     /* alpha / Omega, which is also D ln(radius) */
    free_data data;
    initial_stress matter;
    double shear;      /* the background's A^r_r */
    double shear_gain; /* psi^6 A^r_r less that: Omega psi_A */
    double coulomb;    /* the energy density that the matter's charge adds to the hole's field */
} sp_panel_node;

/* The part of the energy density that psi^(4 n) divides. */
static inline double sp_node_density(const sp_panel_node *at, int n)
{
    return at->matter.density[n] + (n == 2 ? at->coulomb : 0);
}

/* V where psi^2 multiplies the node's radius. */
static inline potential_jet sp_node_potential(const sp_model *model, const sp_panel_node *at,
                                              double psi2)
{
    if (!model->potential)
        return (potential_jet){0};
    const double field = potential_argument(model, at->data.value, at->data.imag.value);
    return potential_of(model->potential, at->data.omega * field, psi2 * at->radius, false);
}

/* The powers of r with which the integrals start at a regular origin. */
enum { SP_MASS_POWER = 3, SP_CHARGE_POWER = 3, SP_MOMENTUM_POWER = 5 };

/* See sp_panels_integrate. */
typedef struct {
    sp_chebyshev series;
    double error;
    int power;
} sp_integral;

typedef struct {
    double ends[2]; /* in the chart's coordinate */
    sp_panel_node nodes[SP_NODES];
    /* The unknown, ln psi: its values at the ends, and its second derivative at the nodes by the
     * panel's own variable t. */
    double end_values[2], curvature[SP_NODES];
    sp_chebyshev log_psi;
    sp_integral momentum;     /* radius^3 shear_gain */
    sp_integral charge;       /* of the matter inside each sphere */
    sp_integral mass, offset; /* only for areal.h, which does not use ln psi */
    bool too_wide;
} sp_panel;

typedef struct {
    const sp_shape *shape;
    sp_chart chart;
    sp_chebyshev_basis basis;
    int count;
    sp_panel *panels; /* from the inside out */
} sp_panels;

/* Panels narrow enough to see the pulse and the hole, with psi = 1. Free the mesh even when this
 * fails. */
sp_status sp_panels_init(sp_panels *mesh, const sp_shape *shape, sp_error *error);
void sp_panels_free(sp_panels *mesh);

/* Halves the panels marked too_wide, keeping ln psi. */
sp_status sp_panels_split(sp_panels *mesh, sp_error *error);

sp_panel_node sp_panels_node(const sp_panels *mesh, double r);

/* D t at radius r, and its derivative by t. */
typedef struct {
    double value, slope;
} sp_scale;
sp_scale sp_panels_scale(const sp_panels *mesh, const sp_panel *panel, double r);

/* The panel that holds r, and t there; NULL when r is deeper in the throat than the mesh goes. */
const sp_panel *sp_panels_locate(const sp_panels *mesh, double r, double *t);

/* Integrates outward across a panel the f that has D f = `rates` at the nodes. `total` goes from
 * f at the inner end to f at the outer. At a regular origin f must be r^power times an even
 * function. */
sp_integral sp_panels_integrate(const sp_panels *mesh, const sp_panel *panel,
                                const double rates[SP_NODES], int power, double *total);
double sp_panels_integral_at(const sp_panels *mesh, const sp_panel *panel,
                             const sp_integral *integral, double t, double r);

#endif
