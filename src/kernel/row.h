/* The time-independent tables of one row of a block: of one point in each vector lane. */
#ifndef SP_KERNEL_ROW_H
#define SP_KERNEL_ROW_H

#include "numerics/stencil.h"
#include "physics/site.h"

typedef struct {
    /* du/dr = first_scale D1 u and d2u/dr2 = second_scale D2 u + bend du/dr, where D1 and D2 are
     * the sums of stencil.h. */
    plain_real first_scale, second_scale, bend;
    plain_real damping_scale, wave_damping_scale; /* the second is for a matter wave */
    /* The stored fields are deviations from these, and gamma from 1. */
    jet chi, alpha, beta;
    real a, a_r;
    site at;
} row_tables;

#ifndef SP_LANES

typedef struct {
    double r;
    double spacing;     /* the cell's width in r */
    double bend;        /* -r_xx / r_x^2 of the grid's map */
    double dissipation; /* Kreiss and Oliger's epsilon */
    double fade;
} row_geometry;

/* At a distance d from scri an ingoing wave moves at a speed of only d^2. Full dissipation would
 * act far faster than that and blur the tail, so within `fade` of scri a matter wave's own goes as
 * d^2 too. Its derivative in time keeps all of it, which is enough for stability. */
SP_INLINE double wave_damping_share(double r, double fade)
{
    const double depth = (1 - r) / fade;
    return 1 - r < fade ? depth * depth : 1;
}

/* Without a background, the stored fields are whole values. */
SP_INLINE row_tables row_tables_from(const row_geometry *geometry, int order,
                                     const background_fields *background, site at)
{
    const sp_stencil *stencil = sp_stencil_of(order);
    const double spacing = geometry->spacing;
    const double damping_scale = geometry->dissipation / spacing / (1 << (order + 2));
    const background_fields offsets = background ? *background : (background_fields){0};
    return (row_tables){
        .first_scale = 1 / (stencil->first_divisor * spacing),
        .second_scale = 1 / (stencil->second_divisor * spacing * spacing),
        .bend = geometry->bend,
        .damping_scale = damping_scale,
        .wave_damping_scale = damping_scale * wave_damping_share(geometry->r, geometry->fade),
        .chi = offsets.chi,
        .alpha = offsets.alpha,
        .beta = offsets.beta,
        .a = offsets.a_rr.value,
        .a_r = offsets.a_rr.d1,
        .at = at,
    };
}

#endif

#endif
