/* The loops of kernel.h. The including file defines SP_LANES, SP_KERNEL and SP_KERNEL_NAME. */
#include "evolve/kernel.h"
#include "evolve/row.h"
#include "evolve/stencil.h"
#include "physics/spheres.h"
#include "physics/system.h"

/* Unrolled, these loops index with constants and their arrays become registers. */
#define FOR_EACH_FIELD(field) \
    _Pragma("GCC unroll 16") for (sp_field field = 0; (field) < SP_FIELD_COUNT; (field)++)

SP_INLINE real neighbour(const real *centre, int offset)
{
    return centre[(ptrdiff_t)offset * SP_FIELD_COUNT];
}

SP_INLINE real odd_stencil(const real *u, const double *weights, int reach)
{
    real sum = weights[reach] * (neighbour(u, reach) - neighbour(u, -reach));
#pragma GCC unroll 8
    for (int j = reach - 1; j > 0; j--)
        sum += weights[j] * (neighbour(u, j) - neighbour(u, -j));
    return sum;
}

SP_INLINE real even_stencil(const real *u, const double *weights, int reach)
{
    real sum = weights[reach] * (neighbour(u, reach) + neighbour(u, -reach));
#pragma GCC unroll 8
    for (int j = reach - 1; j > 0; j--)
        sum += weights[j] * (neighbour(u, j) + neighbour(u, -j));
    return sum + weights[0] * *u;
}

SP_INLINE real damping_stencil(const real *u, int order)
{
    return even_stencil(u, sp_stencil_of(order)->damping, sp_stencil_reach(order));
}

SP_INLINE void add_jet(jet *to, const jet *from)
{
    to->value += from->value;
    to->d1 += from->d1;
    to->d2 += from->d2;
}

/* The compiler drops the derivatives that no equation uses. */
SP_INLINE void differentiate(const real *fields, const row_tables *tables, int order, jet *u)
{
    const sp_stencil *stencil = sp_stencil_of(order);
    FOR_EACH_FIELD (field) {
        const real *centre = &fields[field];
        u[field].value = *centre;
        u[field].d1 = tables->first_scale * odd_stencil(centre, stencil->first, order / 2);
        u[field].d2 = tables->second_scale * even_stencil(centre, stencil->second, order / 2) +
                      tables->bend * u[field].d1;
    }
    add_jet(&u[SP_CHI], &tables->chi);
    add_jet(&u[SP_ALPHA], &tables->alpha);
    add_jet(&u[SP_BETA], &tables->beta);
    u[SP_GAMMA].value += 1.0;
    u[SP_A].value += tables->a;
    u[SP_A].d1 += tables->a_r;
}

SP_INLINE const row_tables *tables_of(const sp_sweep *sweep, int row)
{
    return (const row_tables *)(sweep->tables + row * sweep->table_stride);
}

/* Advection and dissipation. */
SP_INLINE real transport(const real *centre, const row_tables *tables, const jet *u, sp_field field,
                         int order, bool off_centered)
{
    const sp_stencil *stencil = sp_stencil_of(order);
    const real damping = damping_stencil(centre, order);
    if (advection_multiple(field) == 0)
        return tables->damping_scale * damping;
    const real speed = (double)advection_multiple(field) * u[SP_BETA].value;
    if (!off_centered)
        return speed * u[field].d1 + tables->damping_scale * damping;
    const real lean =
        speed * tables->first_scale * (stencil->first_divisor / stencil->skew_divisor);
    return speed * u[field].d1 + (tables->damping_scale + real_abs(lean)) * damping +
           lean * odd_stencil(centre, stencil->skew, sp_stencil_reach(order));
}

SP_INLINE void update(const sp_stage *stage, size_t first, const real k[SP_FIELD_COUNT])
{
    const real *start = (const real *)stage->start + first;
    real *sum = (real *)stage->sum + first, *next = (real *)stage->next + first;
    const double weight = stage->weight, advance = stage->advance;
    if (stage->kind == SP_STAGE_MIDDLE) {
        FOR_EACH_FIELD (field) {
            sum[field] += weight * k[field];
            next[field] = start[field] + advance * k[field];
        }
    } else if (stage->kind == SP_STAGE_FIRST) {
        FOR_EACH_FIELD (field) {
            sum[field] = weight * k[field];
            next[field] = start[field] + advance * k[field];
        }
    } else {
        FOR_EACH_FIELD (field)
            next[field] = start[field] + (sum[field] + weight * k[field]);
    }
}

SP_INLINE void stage_rows(const sp_sweep *shared_sweep, const sp_stage *shared_stage, int order,
                          bool off_centered)
{
    /* Local copies cannot alias the stores, so their constants are hoisted out of the loop. */
    const sp_sweep sweep = *shared_sweep;
    const sp_stage stage = *shared_stage;
    const sp_model model = *sweep.model;
    for (int row = 0; row < sweep.rows; row++) {
        const size_t first = (size_t)row * SP_FIELD_COUNT;
        const real *fields = (const real *)sweep.fields + first;
        const row_tables *tables = tables_of(&sweep, row);
        jet u[SP_FIELD_COUNT];
        real k[SP_FIELD_COUNT], moved[SP_FIELD_COUNT];
        differentiate(fields, tables, order, u);
        FOR_EACH_FIELD (field)
            moved[field] = transport(&fields[field], tables, u, field, order, off_centered);
        const point p = point_from(&model, &tables->at, u);
        system_rates(&p, k);
        FOR_EACH_FIELD (field)
            k[field] = sp_model_evolves(&model, field) ? k[field] + moved[field] : (real){0};
        update(&stage, first, k);
    }
}

#define STAGE_CASE(order)                           \
    case order:                                     \
        if (sweep->off_centered)                    \
            stage_rows(sweep, stage, order, true);  \
        else                                        \
            stage_rows(sweep, stage, order, false); \
        break;

static void run_stage(const sp_sweep *sweep, const sp_stage *stage)
{
    switch (sweep->order) {
        STAGE_CASE(2)
        STAGE_CASE(4)
        STAGE_CASE(6)
        STAGE_CASE(8)
    }
}

/* A bound on the eigenvalues of the discrete equations, apart from the terms in 1 / Omega. */
SP_INLINE real highest_frequency(const point *p, const row_tables *tables, int order,
                                 bool off_centered)
{
    const sp_stencil *stencil = sp_stencil_of(order);
    const double shortest_wave = 1 << (order + 2);
    const real per_cell = stencil->first_divisor * tables->first_scale;
    const real speed2 = real_max(p->light2, real_max(lapse_speed2(p), shift_speed2(p)));
    /* The tensor fields see a centrifugal barrier 6 / r^2 at the origin. */
    const real wave_number2 = square(stencil->second_peak * per_cell) + 6.0 * square(p->at->inv_r);
    const real drift = real_abs(p->beta) * per_cell;
    const real waves = real_sqrt(speed2 * wave_number2) + stencil->first_peak * drift;
    real decay = shortest_wave * tables->damping_scale;
    if (off_centered)
        decay += 2 * shortest_wave / stencil->skew_divisor * drift;
    return real_sqrt(square(waves) + square(decay));
}

SP_INLINE real sharpness(const point *p)
{
    const real metric = real_max(real_abs(p->a2), real_max(real_abs(p->c2), real_abs(p->g2)));
    const real field = 8 * M_PI * (square(p->phi_r) + square(p->phi_n) / p->h_rr);
    return real_max(metric, field);
}

SP_INLINE real noise(const point *p, const real *fields, int order)
{
    const real chi = real_abs(damping_stencil(&fields[SP_CHI], order) / p->chi);
    const real gamma = real_abs(damping_stencil(&fields[SP_GAMMA], order) * p->inv_gamma);
    const real alpha = real_abs(damping_stencil(&fields[SP_ALPHA], order) * p->inv_alpha);
    real result = real_max(chi, real_max(gamma, alpha)) / (double)(1 << (order + 2));
    FOR_EACH_FIELD (field)
        result += 0.0 * fields[field];
    return result;
}

SP_INLINE void survey_row(const sp_sweep *sweep, int row, int order, real found[SP_PROFILE_COUNT])
{
    const real *fields = (const real *)sweep->fields + (size_t)row * SP_FIELD_COUNT;
    const row_tables *tables = tables_of(sweep, row);
    jet u[SP_FIELD_COUNT];
    differentiate(fields, tables, order, u);
    const point p = point_from(sweep->model, &tables->at, u);
    const sphere s = sphere_at(&p);
    const gauge_rates rates = gauge(&p, (real){0});
    found[SP_PROFILE_HAMILTONIAN] = hamiltonian_constraint(&p);
    found[SP_PROFILE_MOMENTUM] = momentum_constraint(&p);
    found[SP_PROFILE_Z] = p.z;
    found[SP_PROFILE_RADIUS] = s.radius;
    found[SP_PROFILE_OUTGOING] = s.outgoing;
    found[SP_PROFILE_INGOING] = s.ingoing;
    found[SP_PROFILE_INFALL] = s.infall;
    found[SP_PROFILE_OUTFLOW] = s.outflow;
    found[SP_PROFILE_INCOMING_FIELD] = s.incoming_field;
    found[SP_PROFILE_BOX_OMEGA] = box_omega(&p, &rates);
    found[SP_PROFILE_FREQUENCY] = highest_frequency(&p, tables, order, sweep->off_centered);
    found[SP_PROFILE_SHARPNESS] = sharpness(&p);
    found[SP_PROFILE_NOISE] = noise(&p, fields, order);
}

#define SURVEY_CASE(order)                    \
    case order:                               \
        survey_row(sweep, row, order, found); \
        break;

static void run_survey(const sp_sweep *sweep, int begin, int end, double *profiles, size_t stride)
{
    for (int row = 0; row < sweep->rows; row++) {
        real found[SP_PROFILE_COUNT];
        switch (sweep->order) {
            SURVEY_CASE(2)
            SURVEY_CASE(4)
            SURVEY_CASE(6)
        default:
            survey_row(sweep, row, 8, found);
        }
        for (int lane = 0; lane < SP_LANES; lane++) {
            const int index = lane * sweep->rows + row;
            if (index < begin || index >= end)
                continue;
#pragma GCC unroll 16
            for (int profile = 0; profile < SP_PROFILE_COUNT; profile++)
                profiles[profile * stride + index] = found[profile][lane];
        }
    }
}

static double run_spin(long rounds)
{
    enum { CHAINS = 12 }; /* enough to hide the latency of two pipelines */
    volatile double seed = 0.5;
    const real factor = seed + (real){0};
    real chains[CHAINS];
    for (int chain = 0; chain < CHAINS; chain++)
        chains[chain] = factor + (double)chain;
    for (long round = 0; round < rounds; round++) {
#pragma GCC unroll 16
        for (int chain = 0; chain < CHAINS; chain++)
            chains[chain] = chains[chain] * factor + factor;
    }
    for (int chain = 0; chain < CHAINS; chain++)
        for (int lane = 0; lane < SP_LANES; lane++)
            seed += chains[chain][lane];
    return 2.0 * CHAINS * SP_LANES * (double)rounds;
}

const sp_kernel SP_KERNEL = {SP_KERNEL_NAME, SP_LANES, run_stage, run_survey, run_spin};
