/* A complex scalar field of charge q, and Maxwell's field in Gaussian units:
 *
 *   D = d - i q A,   T_ab = Re(D_a phi* D_b phi) - g_ab |D phi|^2 / 2 + Maxwell's stress.
 *
 * What is evolved is Phi = phi / Omega and Pi = D_t Phi, the potential A_r, and the charge Q inside
 * each sphere, less that of the background's hole. The electric field is Q / R^2.
 *
 * The gauge is A_t = beta A_r - Q / R. The normals then carry A_r out through scri and into any
 * hole, so it stays bounded, and a settled hole has A_r = 0 and A_t = -Q / R. */
#ifndef SP_MATTER_EQUATIONS

#define SP_TRAITS_OF_charged_scalar .charged = true, .scalar = true
/* clang-format off */
#define SP_FIELDS_OF_charged_scalar(FIELD) \
    FIELD(phi_imag, "imaginary part of phi", SP_PHI_IMAG, SP_EVEN, 0, SP_SECOND_ORDER) \
    FIELD(pi_imag, "imaginary part of pi, which is D_t phi", SP_PI_IMAG, SP_EVEN, 2, SP_FIRST_ORDER) \
    FIELD(potential_r, "radial component of Maxwell's potential", SP_POTENTIAL, SP_ODD, 1, SP_FIRST_ORDER) \
    FIELD(matter_charge, "charge inside the sphere, less the key charge", SP_CHARGE, SP_ODD_IF_REGULAR, 1, SP_FIRST_ORDER)
/* clang-format on */

#else

/* One of the field's two real parts, with -i times the field in `other`: if this part is Re Phi,
 * that is Im Phi. */
typedef struct {
    jet phi, other;
    real pi, other_pi;
    real gradient, velocity; /* as in scalar.h, with covariant derivatives */
} charged_part;

SP_INLINE charged_part charged_part_of(const point *p, bool imaginary)
{
    const jet re = p->u[SP_PHI], im = p->u[SP_PHI_IMAG];
    charged_part part = {.phi = imaginary ? im : re,
                         .other = imaginary ? (jet){-re.value, -re.d1, -re.d2} : im,
                         .pi = p->u[imaginary ? SP_PI_IMAG : SP_PI].value,
                         .other_pi = imaginary ? -p->u[SP_PI].value : p->u[SP_PI_IMAG].value};
    part.gradient = part.phi.d1 + p->at->w * part.phi.value +
                    p->model->field_charge * p->u[SP_POTENTIAL].value * part.other.value;
    part.velocity = part.pi - p->beta * part.gradient;
    return part;
}

SP_INLINE real charged_total_charge(const point *p)
{
    return p->model->hole_charge + p->u[SP_CHARGE].value;
}

/* 4 pi q (R Omega)^2 Im(Phi* X), from the two parts of X. */
SP_INLINE real charged_flux(const point *p, real re, real im)
{
    return 4 * M_PI * p->model->field_charge / inverse_area(p) *
           (p->u[SP_PHI].value * im - p->u[SP_PHI_IMAG].value * re);
}

SP_INLINE stress charged_part_stress(const point *p, const charged_part *part)
{
    return scalar_stress_of(p, p->at->omega * part->velocity * matter_inv_alpha(p),
                            p->at->omega * part->gradient);
}

SP_INLINE stress charged_scalar_stress(const point *p)
{
    const charged_part re = charged_part_of(p, false), im = charged_part_of(p, true);
    stress t = stress_sum(charged_part_stress(p, &re), charged_part_stress(p, &im));
    const real own = p->u[SP_CHARGE].value;
    t = with_radial_field(p, t, radial_field_density(p, own * (own + 2 * p->model->hole_charge)));
    t.charge = own;
    t.gauss = p->u[SP_CHARGE].d1 +
              charged_flux(p, re.velocity, im.velocity) * p->inv_alpha / real_sqrt(p->h_rr);
    return t;
}

/* The phase turns with both potentials, and the plasma oscillates. */
SP_INLINE real charged_scalar_frequency2(const point *p)
{
    const real speed = real_abs(p->beta) + real_sqrt(p->light2);
    const real coulomb =
        real_abs(charged_total_charge(p)) * p->at->omega * real_sqrt(inverse_area(p));
    const real turning = speed * real_abs(p->u[SP_POTENTIAL].value) + coulomb;
    const real modulus2 = square(p->u[SP_PHI].value) + square(p->u[SP_PHI_IMAG].value);
    return p->model->field_charge * p->model->field_charge *
           (square(turning) + 4 * M_PI * square(p->alpha) * modulus2);
}

/* Sets the rates of one part, whose field is `first`. `electric` is F_rt. */
SP_INLINE void charged_part_rates(const point *p, const gauge_rates *gauge,
                                  const charged_part *part, real potential_t, real electric,
                                  real *rate)
{
    const double q = p->model->field_charge;
    const real w = p->at->w, twist = q * p->u[SP_POTENTIAL].value;
    const jet phi = part->phi, other = part->other;
    const real second_gradient =
        phi.d2 + 2.0 * w * phi.d1 + (p->at->w2 - square(twist)) * phi.value +
        2.0 * twist * (other.d1 + w * other.value) + q * p->u[SP_POTENTIAL].d1 * other.value;
    rate[0] = part->pi - q * potential_t * other.value;
    /* The term in the electric field is from exchanging D_t and D_r. */
    rate[1] =
        scalar_acceleration(p, gauge, part->pi, part->velocity, part->gradient, second_gradient) +
        (2.0 * p->beta * twist - q * potential_t) * part->other_pi -
        q * p->beta * electric * other.value;
}

SP_INLINE void charged_scalar_rates(const point *p, const gauge_rates *gauge, real *rate)
{
    const charged_part re = charged_part_of(p, false), im = charged_part_of(p, true);
    const real charge = charged_total_charge(p), potential_r = p->u[SP_POTENTIAL].value;
    const real root_h = real_sqrt(p->h_rr);
    const real inv_radius = p->at->omega * real_sqrt(inverse_area(p));
    const real potential_t = p->beta * potential_r - charge * inv_radius;
    const real electric = charge * p->alpha * inverse_area(p) / root_h;
    charged_part_rates(p, gauge, &re, potential_t, electric, &rate[SP_PHI]);
    charged_part_rates(p, gauge, &im, potential_t, electric, &rate[SP_PHI_IMAG]);

    /* dA_r/dt = dA_t/dr - F_rt */
    const real log_radius_slope = p->at->inv_r - p->at->w - 0.5 * p->c - 0.25 * p->g;
    rate[SP_POTENTIAL] = p->u[SP_BETA].d1 * potential_r - electric +
                         inv_radius * (charge * log_radius_slope - p->u[SP_CHARGE].d1);
    rate[SP_CHARGE] = -p->alpha * root_h * charged_flux(p, re.gradient, im.gradient);
}

SP_INLINE double charged_scalar_physical_field(double phi, double omega)
{
    return scalar_physical_field(phi, omega);
}

/* Each part radiates as a real scalar does. Charge leaves at the rate -4 pi q Im(S* D_t S), where S
 * is the signal. */
SP_INLINE radiation charged_scalar_radiation(const sp_model *model, const double *u,
                                             const scri_frame *frame)
{
    const radiation re = scalar_radiation_of(u[SP_PHI], u[SP_PI], frame);
    const radiation im = scalar_radiation_of(u[SP_PHI_IMAG], u[SP_PI_IMAG], frame);
    const double twist = im.signal * u[SP_PI] - re.signal * u[SP_PI_IMAG];
    return (radiation){.signal = re.signal,
                       .signal_imag = im.signal,
                       .power = re.power + im.power,
                       .current = 4 * M_PI * model->field_charge * frame->radius_factor * twist,
                       .charge = u[SP_CHARGE],
                       .phase_rate = model->field_charge * u[SP_BETA] * u[SP_POTENTIAL]};
}

/* Maxwell's stress has no trace. */
SP_INLINE double charged_scalar_central_curvature(const double *u, double omega)
{
    return scalar_curvature_of(u[SP_PI], u[SP_ALPHA], omega) +
           scalar_curvature_of(u[SP_PI_IMAG], u[SP_ALPHA], omega);
}

SP_INLINE free_data imaginary_part(const free_data *data)
{
    free_data part = *data;
    part.value = data->imag.value;
    part.slope = data->imag.slope;
    part.velocity = data->imag.velocity;
    return part;
}

/* A_r is zero. A pulse that has `turning` is real, so that adds no momentum. */
SP_INLINE initial_stress charged_scalar_initial_stress(const sp_model *model, const free_data *data)
{
    const double turning = data->omega * data->omega * data->turning;
    initial_stress t = scalar_initial_stress(model, data);
    const free_data imag = imaginary_part(data);
    const initial_stress other = scalar_initial_stress(model, &imag);
    for (int n = 0; n < SP_DENSITY_POWERS; n++)
        t.density[n] += other.density[n];
    t.momentum += other.momentum;
    t.moving_charge_density = model->field_charge * pow(data->omega, 3) *
                              (imag.value * data->velocity - data->value * imag.velocity);
    t.density[0] = turning * turning / 2;
    t.charge_density = model->field_charge * data->omega * data->value * turning;
    return t;
}

SP_INLINE void charged_scalar_initial_fields(const free_data *data, const initial_slice *slice,
                                             double *u)
{
    const free_data imag = imaginary_part(data);
    scalar_initial_fields(&imag, slice, u + (SP_PHI_IMAG - SP_PHI));
    scalar_initial_fields(data, slice, u);
    u[SP_PI_IMAG] -= slice->alpha * data->turning;
    u[SP_CHARGE] = slice->charge;
}

#endif
