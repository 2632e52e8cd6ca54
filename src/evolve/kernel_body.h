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

SP_INLINE jet jet_sum(const jet *a, const jet *b)
{
    return (jet){a->value + b->value, a->d1 + b->d1, a->d2 + b->d2};
}

/* The compiler drops the derivatives that no equation uses. */
SP_INLINE jet differentiate(const real *centre, const row_tables *tables, sp_field field, int order)
{
    const sp_stencil *stencil = sp_stencil_of(order);
    const real d1 = tables->first_scale * odd_stencil(centre, stencil->first, order / 2);
    const real d2 =
        tables->second_scale * even_stencil(centre, stencil->second, order / 2) + tables->bend * d1;
    const jet deviation = {*centre, d1, d2};
    switch (field) {
    case SP_CHI:
        return jet_sum(&deviation, &tables->chi);
    case SP_ALPHA:
        return jet_sum(&deviation, &tables->alpha);
    case SP_BETA:
        return jet_sum(&deviation, &tables->beta);
    case SP_GAMMA:
        return (jet){*centre + 1.0, d1, d2};
    case SP_A:
        return (jet){*centre + tables->a, d1 + tables->a_r, d2};
    default:
        return deviation;
    }
}

SP_INLINE const real *fields_of(const sp_sweep *sweep, int row)
{
    return (const real *)sweep->fields + (size_t)row * SP_FIELD_COUNT;
}

SP_INLINE const row_tables *tables_of(const sp_sweep *sweep, int row)
{
    return (const row_tables *)(sweep->tables + row * sweep->table_stride);
}

/* Advection and dissipation. */
SP_INLINE real transport(const real *centre, const row_tables *tables, real beta, real d1,
                         sp_field field, int order, bool off_centered)
{
    const sp_stencil *stencil = sp_stencil_of(order);
    const real damping = damping_stencil(centre, order);
    if (advection_multiple(field) == 0)
        return tables->damping_scale * damping;
    const real speed = (double)advection_multiple(field) * beta;
    if (!off_centered)
        return speed * d1 + tables->damping_scale * damping;
    const real lean =
        speed * tables->first_scale * (stencil->first_divisor / stencil->skew_divisor);
    return speed * d1 + (tables->damping_scale + real_abs(lean)) * damping +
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

/* A stage takes a few rows at a time through two loops, the stencils and then the equations. Each
 * fits the registers better than both would, and the equations are compiled once for all orders. */
enum { TILE_ROWS = 8 };

typedef struct {
    jet u[SP_FIELD_COUNT];
    real moved[SP_FIELD_COUNT]; /* by advection and dissipation */
    real phi_ripple;            /* see steadied_pi_rate */
} differenced_row;

SP_INLINE bool is_differentiated_twice(sp_field field)
{
    return field == SP_CHI || field == SP_GAMMA || field == SP_ALPHA || field == SP_BETA ||
           field == SP_PHI;
}

SP_INLINE void difference_row(const sp_sweep *sweep, int row, differenced_row *restrict out,
                              int order, bool off_centered)
{
    const real *fields = fields_of(sweep, row);
    const row_tables *tables = tables_of(sweep, row);
    const real beta = fields[SP_BETA] + tables->beta.value;
    FOR_EACH_FIELD (field) {
        if (field == SP_B && !sp_model_evolves(sweep->model, SP_B))
            continue;
        const jet u = differentiate(&fields[field], tables, field, order);
        out->moved[field] =
            transport(&fields[field], tables, beta, u.d1, field, order, off_centered);
        out->u[field].value = u.value;
        out->u[field].d1 = u.d1;
        if (is_differentiated_twice(field))
            out->u[field].d2 = u.d2;
    }
    out->phi_ripple = sp_stencil_of(order)->ripple * tables->second_scale *
                      damping_stencil(&fields[SP_PHI], order);
}

#define DIFFERENCE_CASE(order, off_centered)                                      \
    case (order) + (off_centered):                                                \
        for (int i = 0; i < count; i++)                                           \
            difference_row(&sweep, first_row + i, &tile[i], order, off_centered); \
        break;

/* The sweep is a copy, so that no store can seem to change it. */
static void difference_tile(sp_sweep sweep, int first_row, int count,
                            differenced_row *restrict tile)
{
    switch (sweep.order + sweep.off_centered) {
        DIFFERENCE_CASE(2, false)
        DIFFERENCE_CASE(2, true)
        DIFFERENCE_CASE(4, false)
        DIFFERENCE_CASE(4, true)
        DIFFERENCE_CASE(6, false)
        DIFFERENCE_CASE(6, true)
        DIFFERENCE_CASE(8, false)
        DIFFERENCE_CASE(8, true)
    }
}

/* Where the shift outruns light, Phi'' enters the rate of Pi with the sign that amplifies, and the
 * stencils, unlike the continuum, let the shortest waves grow at a rate in proportion to N. There,
 * use a second difference of the same order that does not see them. */
SP_INLINE real steadied_pi_rate(const point *p, real rate, real phi_ripple)
{
    return rate + real_max(square(p->beta) - p->light2, (real){0}) * phi_ripple;
}

SP_INLINE void fetch_ahead(const sp_stage *stage, int row)
{
    enum { READ = 0, LEVEL_2 = 2 };
    for (size_t byte = 0; byte < stage->upcoming_per_row; byte += SP_CACHE_LINE)
        __builtin_prefetch(stage->upcoming + row * stage->upcoming_per_row + byte, READ, LEVEL_2);
}

static void run_stage(const sp_sweep *shared_sweep, const sp_stage *shared_stage)
{
    /* Local copies cannot alias the stores, so their constants are hoisted out of the loops. */
    const sp_sweep sweep = *shared_sweep;
    const sp_stage stage = *shared_stage;
    const sp_model model = *sweep.model;
    differenced_row tile[TILE_ROWS];
    for (int first_row = 0; first_row < sweep.rows; first_row += TILE_ROWS) {
        const int count = sweep.rows - first_row < TILE_ROWS ? sweep.rows - first_row : TILE_ROWS;
        difference_tile(sweep, first_row, count, tile);
        for (int i = 0; i < count; i++) {
            const point p = point_from(&model, &tables_of(&sweep, first_row + i)->at, tile[i].u);
            real k[SP_FIELD_COUNT];
            fetch_ahead(&stage, first_row + i);
            system_rates(&p, k);
            k[SP_PI] = steadied_pi_rate(&p, k[SP_PI], tile[i].phi_ripple);
            FOR_EACH_FIELD (field)
                k[field] =
                    sp_model_evolves(&model, field) ? k[field] + tile[i].moved[field] : (real){0};
            update(&stage, (size_t)(first_row + i) * SP_FIELD_COUNT, k);
        }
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

static void survey_row(const sp_sweep *sweep, int row, const jet *u, real found[SP_PROFILE_COUNT])
{
    const row_tables *tables = tables_of(sweep, row);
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
    found[SP_PROFILE_FREQUENCY] = highest_frequency(&p, tables, sweep->order, sweep->off_centered);
    found[SP_PROFILE_SHARPNESS] = sharpness(&p);
    found[SP_PROFILE_NOISE] = noise(&p, fields_of(sweep, row), sweep->order);
}

static void run_survey(const sp_sweep *sweep, int begin, int end, double *profiles, size_t stride)
{
    differenced_row differenced = {0};
    for (int row = 0; row < sweep->rows; row++) {
        real found[SP_PROFILE_COUNT];
        difference_tile(*sweep, row, 1, &differenced);
        survey_row(sweep, row, differenced.u, found);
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
