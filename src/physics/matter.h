/* What every matter model provides. Each function here calls the model's own, whose name begins
 * with the model's. A kernel is compiled for one model, so there the choice costs nothing. */
#ifndef SP_PHYSICS_MATTER_H
#define SP_PHYSICS_MATTER_H

#include "physics/gauge.h"
#include "physics/potential.h"

#define SP_MATTER_EQUATIONS
#include "physics/matter/models.h"
#undef SP_MATTER_EQUATIONS

#define MATTER_RETURNS(name, call) \
    case SP_MATTER_##name:         \
        return name##_##call;
#define MATTER_DOES(name, call) \
    case SP_MATTER_##name:      \
        name##_##call;          \
        return;
#define FOR_THE_MODEL(model, ACTION, call) \
    switch ((model)->matter) {             \
        SP_MATTER_MODELS(ACTION, call)     \
    default:                               \
        __builtin_unreachable();           \
    }

SP_INLINE stress free_field_stress(const point *p)
{
    FOR_THE_MODEL(p->model, MATTER_RETURNS, stress(p));
}

/* Without the Coulomb field of the background's hole. */
SP_INLINE stress matter_stress(const point *p, const local_potential *potential)
{
    return p->model->test_field ? (stress){0} : with_potential(p, free_field_stress(p), potential);
}

SP_INLINE void free_field_rates(const point *p, const gauge_rates *gauge, real *rate)
{
    FOR_THE_MODEL(p->model, MATTER_DOES, rates(p, gauge, rate));
}

/* Sets the rates of the model's own fields. */
SP_INLINE void matter_rates(const point *p, const gauge_rates *gauge,
                            const local_potential *potential, real *rate)
{
    free_field_rates(p, gauge, rate);
    add_potential_force(p, potential, rate);
}

/* The square of the highest frequency that the terms without derivatives give the fields. */
SP_INLINE real matter_frequency2(const point *p)
{
    FOR_THE_MODEL(p->model, MATTER_RETURNS, frequency2(p));
}

/* The physical value of the model's first field, from the evolved one. */
SP_INLINE double matter_physical_field(const sp_model *model, double evolved, double omega)
{
    FOR_THE_MODEL(model, MATTER_RETURNS, physical_field(evolved, omega));
}

SP_INLINE radiation free_field_radiation(const sp_model *model, const double *u,
                                         const scri_frame *frame)
{
    FOR_THE_MODEL(model, MATTER_RETURNS, radiation(model, u, frame));
}

/* From all the fields at scri. A test field carries nothing away. */
SP_INLINE radiation matter_radiation(const sp_model *model, const double *u,
                                     const scri_frame *frame)
{
    const radiation all = free_field_radiation(model, u, frame);
    return model->test_field ? (radiation){.signal = all.signal, .signal_imag = all.signal_imag}
                             : all;
}

SP_INLINE double free_field_curvature(const sp_model *model, const double *u, double omega)
{
    FOR_THE_MODEL(model, MATTER_RETURNS, central_curvature(u, omega));
}

#if !defined(SP_LANES) && !defined(SP_WIDE)
/* From chi, the lapse and the model's even fields at a regular origin. Those are divided by
 * r^origin_power. A potential adds 32 pi V to the Ricci scalar. */
SP_INLINE double matter_central_curvature(const sp_model *model, const double *u, double omega)
{
    const double nearly_zero = 1e-30;
    if (model->test_field)
        return 0;
    const double curvature = free_field_curvature(model, u, omega);
    if (!model->potential)
        return curvature;
    const double imag = sp_matter_of(model)->charged ? u[SP_PHI_IMAG] : 0;
    const double phi = omega * potential_argument(model, u[SP_PHI], imag);
    return curvature + 32 * M_PI * potential_of(model->potential, phi, nearly_zero, false).value;
}
#endif

/* What the constraints need to know of the free data. */
SP_INLINE initial_stress matter_initial_stress(const sp_model *model, const free_data *data)
{
    FOR_THE_MODEL(model, MATTER_RETURNS, initial_stress(model, data));
}

/* Sets the model's own fields on the first slice. */
SP_INLINE void matter_initial_fields(const sp_model *model, const free_data *data,
                                     const initial_slice *slice, double *u)
{
    FOR_THE_MODEL(model, MATTER_DOES, initial_fields(data, slice, u));
}

#endif
