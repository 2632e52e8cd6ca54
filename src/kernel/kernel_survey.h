/* The profiles of sp_profile. */
#ifndef SP_KERNEL_KERNEL_SURVEY_H
#define SP_KERNEL_KERNEL_SURVEY_H

#include "kernel/kernel_tile.h"
#include "physics/spheres.h"

/* A bound on the eigenvalues of the discrete equations, apart from the terms in 1 / Omega. */
SP_INLINE real highest_frequency(const point *p, const local_potential *potential,
                                 const row_tables *tables, int order, bool off_centered)
{
    const sp_stencil *stencil = sp_stencil_of(order);
    const double shortest_wave = 1 << (order + 2);
    const real per_cell = stencil->first_divisor * tables->first_scale;
    const real gauge2 =
        p->model->test_field ? (real){0} : real_max(lapse_speed2(p), shift_speed2(p));
    /* At the origin the tensor fields, which move with light, see a centrifugal barrier 6 / r^2. */
    const real flat2 = square(stencil->second_peak * per_cell), inv_r2 = square(p->at->inv_r);
    const real metric2 = real_max(p->light2 * (flat2 + 6.0 * inv_r2),
                                  gauge2 * (flat2 + p->model->gauge_barrier * inv_r2));
    const real matter2 =
        with_potential_frequency2(p, p->light2 * flat2 + matter_frequency2(p), potential);
    const real drift = real_abs(p->beta) * per_cell;
    const real waves = real_sqrt(real_max(metric2, matter2)) + stencil->first_peak * drift;
    real decay = shortest_wave * tables->damping_scale;
    if (off_centered)
        decay += 2 * shortest_wave / stencil->skew_divisor * drift;
    return real_sqrt(square(waves) + square(decay));
}

SP_INLINE real sharpness(const point *p, const stress *t)
{
    const real metric = real_max(real_abs(p->a2), real_max(real_abs(p->c2), real_abs(p->g2)));
    const real matter = 16 * M_PI * t->density / p->h_rr;
    return real_max(metric, matter);
}

SP_INLINE real zigzag(const point *p, const real *field, int order)
{
    return apply_stencils(field, sp_field_count(p->model), order).damping;
}

/* A test field has no metric to show its noise, and no scale of its own to divide by. */
SP_INLINE real noise(const point *p, const real *fields, int order)
{
    const real chi = real_abs(zigzag(p, &fields[SP_CHI], order) / p->chi);
    const real gamma = real_abs(zigzag(p, &fields[SP_GAMMA], order) * p->inv_gamma);
    const real alpha = real_abs(zigzag(p, &fields[SP_ALPHA], order) * p->inv_alpha);
    const real largest = p->model->test_field ? real_abs(zigzag(p, &fields[SP_PHI], order))
                                              : real_max(chi, real_max(gamma, alpha));
    real result = largest / (double)(1 << (order + 2));
    FOR_EACH_FIELD (field, p->model)
        result += 0.0 * fields[field]; /* NaN unless the field is finite */
    return result;
}

SP_INLINE void survey_row(const sp_rows *rows, const sp_model *model, int row, const jet *u,
                          real found[SP_PROFILE_COUNT])
{
    const row_tables *tables = tables_of(rows, row);
    const point p = point_of(rows, model, row, u);
    const local_potential potential = potential_at(&p, true);
    const stress matter = matter_stress(&p, &potential), all = with_hole_charge(&p, matter);
    const sphere s = sphere_at(&p, &matter);
    const gauge_rates rates = gauge(&p, (real){0});
    found[SP_PROFILE_HAMILTONIAN] = hamiltonian_constraint(&p, &all);
    found[SP_PROFILE_MOMENTUM] = momentum_constraint(&p, &all);
    found[SP_PROFILE_Z] = p.z;
    found[SP_PROFILE_RADIUS] = s.radius;
    found[SP_PROFILE_OUTGOING] = s.outgoing;
    found[SP_PROFILE_INGOING] = s.ingoing;
    found[SP_PROFILE_INFALL] = s.infall;
    found[SP_PROFILE_OUTFLOW] = s.outflow;
    found[SP_PROFILE_INCOMING_FIELD] = s.incoming_field;
    found[SP_PROFILE_DENSITY] = square(tables->at.omega) * matter.density;
    found[SP_PROFILE_FIELD] = (real){0};
    FOR_EACH_FIELD (field, model)
        if (is_matter_wave(model, field))
            found[SP_PROFILE_FIELD] = real_max(found[SP_PROFILE_FIELD], real_abs(u[field].value));
    found[SP_PROFILE_BOX_OMEGA] = box_omega(&p, &rates);
    found[SP_PROFILE_FREQUENCY] =
        highest_frequency(&p, &potential, tables, rows->order, rows->off_centered);
    found[SP_PROFILE_SHARPNESS] = sharpness(&p, &matter);
    found[SP_PROFILE_NOISE] = noise(&p, fields_of(rows, model, row), rows->order);
    found[SP_PROFILE_CHARGE] = matter.charge;
    found[SP_PROFILE_GAUSS] = matter.gauss;
}

SP_INLINE void survey_rows(const sp_rows *rows, sp_model model, int begin, int end,
                           double *profiles, size_t stride)
{
    const int count = sp_matter_of(&model)->charged ? SP_PROFILE_COUNT : SP_PROFILE_CHARGE;
    differenced_row differenced = {0};
    for (int row = 0; row < rows->count; row++) {
        real found[SP_PROFILE_COUNT];
        difference_tile(rows, &model, row, 1, &differenced);
        survey_row(rows, &model, row, differenced.u, found);
        for (int lane = 0; lane < SP_LANES; lane++) {
            const int index = lane * rows->count + row;
            if (index < begin || index >= end)
                continue;
#pragma GCC unroll 32
            for (int profile = 0; profile < count; profile++)
                profiles[profile * stride + index] = found[profile][lane];
        }
    }
}

#define DEFINE_SURVEY(name, unused)                                                                \
    static void name##_survey(const sp_rows *rows, int begin, int end, double *profiles,           \
                              size_t stride)                                                       \
    {                                                                                              \
        survey_rows(rows, with_matter(rows->model, SP_MATTER_##name, false), begin, end, profiles, \
                    stride);                                                                       \
    }                                                                                              \
    static __attribute__((noinline)) void name##_extended_survey(                                  \
        const sp_rows *rows, int begin, int end, double *profiles, size_t stride)                  \
    {                                                                                              \
        survey_rows(rows, with_matter(rows->model, SP_MATTER_##name, true), begin, end, profiles,  \
                    stride);                                                                       \
    }
SP_MATTER_MODELS(DEFINE_SURVEY, )

static void run_survey(const sp_rows *rows, int begin, int end, double *profiles, size_t stride)
{
    if (is_extended(rows->model))
        FOR_THE_MODEL(rows->model, MATTER_DOES,
                      extended_survey(rows, begin, end, profiles, stride));
    FOR_THE_MODEL(rows->model, MATTER_DOES, survey(rows, begin, end, profiles, stride));
}

#endif
