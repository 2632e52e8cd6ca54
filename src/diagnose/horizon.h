/* The matter on the apparent horizon, and what advances the horizon's clock. */
#ifndef SP_DIAGNOSE_HORIZON_H
#define SP_DIAGNOSE_HORIZON_H

#include "mesh/mesh.h"

enum { SP_HORIZON_ORDERS = 3 };

typedef struct {
    /* The physical field and its derivatives by areal radius along ingoing light rays. Those of a
     * charged field are gauge-covariant. */
    double phi[SP_HORIZON_ORDERS], phi_imag[SP_HORIZON_ORDERS];
    /* Along the horizon, advanced time grows by v_per_time dt + v_per_radius d(areal_radius). */
    double areal_radius, v_per_time, v_per_radius;
} sp_horizon;

/* On the marginally trapped sphere at the compactified radius r. All NaN if r is. */
sp_horizon sp_horizon_at(const sp_mesh *mesh, double r);

#endif
