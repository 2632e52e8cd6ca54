/* A real scalar field, T_ab = phi_a phi_b - g_ab (grad phi)^2 / 2; potential.h adds a potential.
 *
 * What is evolved is the rescaled field Phi = phi / Omega, which is finite at scri, and
 * Pi = d Phi / dt (thesis, esca:beqs and esca:terms). */
#ifndef SP_MATTER_EQUATIONS

#define SP_TRAITS_OF_scalar .scalar = true
#define SP_FIELDS_OF_scalar(FIELD)

#else

/* The physical field's derivative in r, over Omega. */
SP_INLINE real scalar_gradient(const point *p)
{
    return p->u[SP_PHI].d1 + p->at->w * p->u[SP_PHI].value;
}

/* d/dt - beta d/dr of the physical field, over Omega. */
SP_INLINE real scalar_velocity(const point *p)
{
    return p->u[SP_PI].value - p->beta * scalar_gradient(p);
}

/* From the physical field's derivatives along the rescaled normal and along r. */
SP_INLINE stress scalar_stress_of(const point *p, real along_normal, real along_r)
{
    stress waves = stress_of_waves(p, along_normal, along_r);
    waves.attraction = 2.0 * square(along_normal);
    waves.anisotropy = square(along_r);
    return waves;
}

SP_INLINE stress scalar_stress(const point *p)
{
    const real along_normal = p->at->omega * scalar_velocity(p) * matter_inv_alpha(p);
    const real along_r = p->at->omega * scalar_gradient(p);
    return scalar_stress_of(p, along_normal, along_r);
}

SP_INLINE real scalar_frequency2(const point *p)
{
    (void)p;
    return (real){0};
}

/* The wave equation, solved for the rate of Pi. */
SP_INLINE real scalar_acceleration(const point *p, const gauge_rates *gauge, real pi, real velocity,
                                   real gradient, real second_gradient)
{
    const real w = p->at->w;
    return (p->light2 - square(p->beta)) * second_gradient +
           gradient * (p->light2 * (p->spread + p->a - 2.0 * w) + gauge->beta) +
           velocity * focusing(p, gauge) + 2.0 * p->beta * w * (pi - velocity);
}

SP_INLINE void scalar_rates(const point *p, const gauge_rates *gauge, real *rate)
{
    const real w = p->at->w, pi = p->u[SP_PI].value;
    const real gradient = scalar_gradient(p), velocity = scalar_velocity(p);
    const jet phi = p->u[SP_PHI];
    const real second_gradient = phi.d2 + 2.0 * w * phi.d1 + p->at->w2 * phi.value;
    rate[SP_PHI] = pi;
    rate[SP_PI] = scalar_acceleration(p, gauge, pi, velocity, gradient, second_gradient);
}

SP_INLINE double scalar_physical_field(double phi, double omega)
{
    return omega * phi;
}

/* The signal is R phi, and the Bondi mass falls at the rate 4 pi (d signal / du)^2. */
SP_INLINE radiation scalar_radiation_of(double phi, double pi, const scri_frame *frame)
{
    const double signal_rate = frame->radius_factor * pi + frame->radius_factor_rate * phi;
    return (radiation){.signal = frame->radius_factor * phi,
                       .power = 4 * M_PI * signal_rate * signal_rate / frame->bondi_rate};
}

SP_INLINE radiation scalar_radiation(const sp_model *model, const double *u,
                                     const scri_frame *frame)
{
    (void)model;
    return scalar_radiation_of(u[SP_PHI], u[SP_PI], frame);
}

/* The physical Ricci scalar is 8 pi (grad phi)^2. */
SP_INLINE double scalar_curvature_of(double pi, double alpha, double omega)
{
    const double proper_rate = alpha / omega, phi_rate = omega * pi / proper_rate;
    return 0 - 8 * M_PI * phi_rate * phi_rate;
}

SP_INLINE double scalar_central_curvature(const double *u, double omega)
{
    return scalar_curvature_of(u[SP_PI], u[SP_ALPHA], omega);
}

/* The derivative along the normal is the free velocity over psi^6. */
SP_INLINE initial_stress scalar_initial_stress(const sp_model *model, const free_data *data)
{
    (void)model;
    const double gradient = data->r * data->omega * data->slope; /* r d/dr */
    const double along_radius = gradient * data->inverse_radius;
    const double along_normal = data->omega * data->omega * data->velocity;
    return (initial_stress){
        .density = {[1] = along_radius * along_radius / 2, [3] = along_normal * along_normal / 2},
        .momentum = -along_normal * gradient};
}

SP_INLINE void scalar_initial_fields(const free_data *data, const initial_slice *slice, double *u)
{
    u[SP_PHI] = data->value;
    u[SP_PI] = slice->beta * data->slope + slice->alpha * data->velocity * exp(-6 * slice->log_psi);
}

#endif
