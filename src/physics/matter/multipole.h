/* The coefficient of one spherical harmonic Y_lm in a real massless scalar field, for l > 0. Its
 * stress is not spherical, so it is a test field: it has none, and the metric stays the
 * background. The variables are those of scalar.h. */
#ifndef SP_MATTER_EQUATIONS

#define SP_TRAITS_OF_multipole .weightless = true, .scalar = true
#define SP_FIELDS_OF_multipole(FIELD)

#else

SP_INLINE stress multipole_stress(const point *p)
{
    (void)p;
    return (stress){0};
}

/* The centrifugal barrier. */
SP_INLINE real multipole_frequency2(const point *p)
{
    const double l = p->model->multipole;
    return l * (l + 1) * square(p->alpha) * inverse_area(p);
}

SP_INLINE void multipole_rates(const point *p, const gauge_rates *gauge, real *rate)
{
    scalar_rates(p, gauge, rate);
    rate[SP_PI] -= multipole_frequency2(p) * p->u[SP_PHI].value;
}

SP_INLINE double multipole_physical_field(double phi, double omega)
{
    return scalar_physical_field(phi, omega);
}

SP_INLINE radiation multipole_radiation(const sp_model *model, const double *u,
                                        const scri_frame *frame)
{
    return scalar_radiation(model, u, frame);
}

SP_INLINE double multipole_central_curvature(const double *u, double omega)
{
    (void)u;
    (void)omega;
    return 0;
}

SP_INLINE initial_stress multipole_initial_stress(const sp_model *model, const free_data *data)
{
    (void)model;
    (void)data;
    return (initial_stress){0};
}

SP_INLINE void multipole_initial_fields(const free_data *data, const initial_slice *slice,
                                        double *u)
{
    scalar_initial_fields(data, slice, u);
}

#endif
