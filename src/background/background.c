#include "background/background.h"

#include <math.h>
#include <stdlib.h>

#include "background/isotropic.h"

struct sp_background {
    sp_isotropic slice;
    /* sqrt(chi) = u / (k sinh s) is 0/0 at scri, so outside this radius it has its own series. */
    double series_radius;
    double root_chi[SP_SLICE_TERMS - 1];
};

static sp_jet product(sp_jet a, sp_jet b)
{
    return (sp_jet){a.value * b.value, a.d1 * b.value + a.value * b.d1,
                    a.d2 * b.value + 2 * a.d1 * b.d1 + a.value * b.d2};
}

static sp_jet quotient(sp_jet a, sp_jet b)
{
    const double value = a.value / b.value, d1 = (a.d1 - value * b.d1) / b.value;
    return (sp_jet){value, d1, (a.d2 - 2 * d1 * b.d1 - value * b.d2) / b.value};
}

/* From derivatives by s = -ln r to derivatives by r. */
static sp_jet by_radius(double r, double value, double d_s, double d_ss)
{
    return (sp_jet){value, -d_s / r, (d_ss + d_s) / r / r};
}

/* Divides the series of u by that of k sinh s. */
static void expand_root_chi(sp_background *background)
{
    const sp_isotropic_piece *piece = &background->slice.pieces[0];
    double *terms = background->root_chi;
    terms[0] = 1; /* the hole first shows in the cubic term */
    for (int n = 3; n < SP_SLICE_TERMS - 1; n++) {
        terms[n] = piece->terms[n + 1] / piece->terms[1];
        double sinh_term = 1;
        for (int m = 2; m <= n; m += 2) {
            sinh_term *= piece->step * piece->step / (m * (m + 1));
            terms[n] -= sinh_term * terms[n - m];
        }
    }
    background->series_radius = exp(-piece->step);
}

static sp_status check_hole(double k_cmc, double mass, double charge, double c_cmc, sp_error *error)
{
    if (!(k_cmc < 0 && mass >= 0 && isfinite(k_cmc * mass) && isfinite(c_cmc)))
        return sp_refuse(error, "k_cmc mass c_cmc",
                         "the background needs a finite k_cmc < 0, mass >= 0 and c_cmc");
    if (!(fabs(charge) <= mass))
        return sp_refuse(error, "charge mass",
                         "charge %g exceeds mass %g in size: that is a naked singularity", charge,
                         mass);
    if (mass == 0 && c_cmc != 0)
        return sp_refuse(error, "c_cmc", "c_cmc must be 0 in flat space (mass 0)");
    if (mass > 0 && -k_cmc * mass < 1e-12)
        return sp_refuse(error, "mass k_cmc",
                         "mass %g is too small: |k_cmc| mass must be 0 or at least 1e-12", mass);
    return SP_OK;
}

sp_status sp_background_create(double k_cmc, double mass, double charge, double c_cmc,
                               sp_background **background, sp_error *error)
{
    *background = NULL;
    SP_TRY(check_hole(k_cmc, mass, charge, c_cmc, error));
    sp_background *made = calloc(1, sizeof *made);
    if (!made)
        return sp_out_of_memory(error);
    made->slice.info =
        (sp_background_info){.k_cmc = k_cmc, .mass = mass, .charge = charge, .c_cmc = c_cmc};
    if (mass > 0) {
        const sp_status status = sp_isotropic_integrate(&made->slice, error);
        if (status != SP_OK) {
            free(made);
            return status;
        }
        expand_root_chi(made);
    }
    *background = made;
    return SP_OK;
}

void sp_background_destroy(sp_background *background)
{
    free(background);
}

const sp_background_info *sp_background_describe(const sp_background *background)
{
    return &background->slice.info;
}

/* ein:metrinio and ein:curvinio: chi = (r u / Omega)^2, alpha = Omega w / u,
 * beta = r (C u^3 - k) and A_rr = -2 C u^3 / Omega. */
static sp_background_point hole_at(const sp_background *background, double r, sp_jet omega)
{
    const sp_isotropic_point at = sp_isotropic_at(&background->slice, r);
    const double c = background->slice.info.c_cmc;
    const sp_jet radius = {r, 1, 0};
    const sp_jet u = by_radius(r, at.u, at.w, at.w_s), u2 = product(u, u), u3 = product(u2, u);

    sp_jet root_chi, omega_over_u;
    if (r > background->series_radius) {
        const double step = background->slice.pieces[0].step;
        const sp_jet sum = sp_polynomial(background->root_chi, SP_SLICE_TERMS - 1, -log(r) / step);
        root_chi = by_radius(r, sum.value, sum.d1 / step, sum.d2 / (step * step));
        omega_over_u = quotient(radius, root_chi);
    } else {
        omega_over_u = quotient(omega, u);
        root_chi = quotient(radius, omega_over_u);
    }
    const sp_jet u3_over_omega = quotient(u2, omega_over_u);
    return (sp_background_point){
        .chi = product(root_chi, root_chi),
        .alpha = product(omega_over_u, by_radius(r, at.w, at.w_s, at.w_ss)),
        .beta = product(radius, (sp_jet){at.drift, c * u3.d1, c * u3.d2}),
        .a_rr = {-2 * c * u3_over_omega.value, -2 * c * u3_over_omega.d1, 0},
        .inverse_radius = at.u,
    };
}

sp_background_point sp_background_at(const sp_background *background, double r)
{
    const double k = sp_crossing_rate(background->slice.info.k_cmc);
    const sp_jet omega = {k * (1 - r) * (1 + r) / 2, -k * r, -k};
    if (background->slice.info.mass > 0)
        return hole_at(background, r, omega);
    return (sp_background_point){
        .chi = {1, 0, 0},
        .alpha = {k * (1 + r * r) / 2, k * r, k},
        .beta = {-k * r, -k, 0},
        .inverse_radius = omega.value / r,
    };
}

double sp_background_inverse_radius(const sp_background *background, double r)
{
    if (background->slice.info.mass > 0)
        return sp_isotropic_at(&background->slice, r).u;
    return sp_crossing_rate(background->slice.info.k_cmc) * (1 - r) * (1 + r) / 2 / r;
}

sp_status sp_background_check_excision(const sp_background *background, double radius,
                                       sp_error *error)
{
    const sp_background_info *hole = &background->slice.info;
    if (radius > 0 && !(radius > hole->inner_radius && radius < hole->horizon_radius))
        return sp_refuse(
            error, "excision_radius",
            "excision_radius %g must lie between %.6g, where the slice starts, and the "
            "horizon at %.6g",
            radius, hole->inner_radius, hole->horizon_radius);
    return SP_OK;
}
