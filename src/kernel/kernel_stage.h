/* A Runge-Kutta stage. It takes a few rows at a time through two loops, the stencils and then the
 * equations. Each fits the registers better than both would, and the equations are compiled once
 * for all orders. */
#ifndef SP_KERNEL_KERNEL_STAGE_H
#define SP_KERNEL_KERNEL_STAGE_H

#include "kernel/kernel_tile.h"

enum { TILE_ROWS = 3 }; /* more would push the fields out of a level-1 cache of 32 kB */

SP_INLINE void fetch_ahead(const sp_stage *stage, int row)
{
    enum { READ = 0, LEVEL_2 = 2 };
    for (size_t byte = 0; byte < stage->upcoming_per_row; byte += SP_CACHE_LINE)
        __builtin_prefetch(stage->upcoming + row * stage->upcoming_per_row + byte, READ, LEVEL_2);
}

SP_INLINE void update(const sp_stage *stage, const sp_model *model, int row, const real *k)
{
    const size_t first = (size_t)row * sp_field_count(model);
    const real *start = (const real *)stage->start + first;
    real *sum = (real *)stage->sum + first, *next = (real *)stage->next + first;
    const double advance = stage->advance;
    if (stage->kind == SP_STAGE_MIDDLE) {
        FOR_EACH_STEPPED_FIELD (field, model) {
            sum[field] += 2.0 * k[field];
            next[field] = start[field] + advance * k[field];
        }
    } else if (stage->kind == SP_STAGE_FIRST) {
        FOR_EACH_STEPPED_FIELD (field, model) {
            sum[field] = k[field];
            next[field] = start[field] + advance * k[field];
        }
    } else {
        FOR_EACH_STEPPED_FIELD (field, model)
            next[field] = start[field] + advance * (sum[field] + k[field]);
    }
}

/* A short tile repeats its last row. */
SP_INLINE void find_potentials(const sp_rows *rows, const sp_model *model, int first_row, int count,
                               const differenced_row *tile, local_potential *found)
{
    const sp_potential *potential = model->potential;
    real values[SP_TAPE_CAPACITY * TILE_ROWS];
    for (int slot = 0; slot < TILE_ROWS; slot++) {
        const int i = slot < count ? slot : count - 1;
        const point p = point_of(rows, model, first_row + i, tile[i].u);
        found[slot].field = potential_field_at(&p);
        values[SP_INPUT_PHI * TILE_ROWS + slot] = p.at->omega * found[slot].field;
        values[SP_INPUT_RADIUS * TILE_ROWS + slot] = areal_radius_at(&p);
    }
    run_tape(&potential->tape, potential->first_order_steps, TILE_ROWS, values);
    for (int slot = 0; slot < TILE_ROWS; slot++)
        found[slot].v = potential_from(potential, values + slot, TILE_ROWS, false);
}

/* The stage and the model are copies, so that no store can seem to change them. */
SP_INLINE void stage_rows(const sp_rows *given, sp_stage stage, sp_model model)
{
    const sp_rows rows = *given;
    differenced_row tile[TILE_ROWS];
    local_potential potentials[TILE_ROWS] = {0};
    for (int first_row = 0; first_row < rows.count; first_row += TILE_ROWS) {
        const int count = rows.count - first_row < TILE_ROWS ? rows.count - first_row : TILE_ROWS;
        difference_tile(given, &model, first_row, count, tile);
        if (model.potential)
            find_potentials(&rows, &model, first_row, count, tile, potentials);
        for (int i = 0; i < count; i++) {
            fetch_ahead(&stage, first_row + i);
            const point p = point_of(&rows, &model, first_row + i, tile[i].u);
            real k[SP_MOST_FIELDS];
            discrete_rates(&p, &tile[i], &potentials[i], k);
            update(&stage, &model, first_row + i, k);
        }
    }
}

/* The real scalar in Z4c with 1+log slicing and no charge: the defaults of a run and of a threshold
 * search. */
SP_INLINE bool is_usual(const sp_model *model, int shift)
{
    return model->matter == SP_MATTER_scalar && model->z4 && !model->ccz4 &&
           model->charge_squared == 0 && model->slicing == SP_SLICING_ONE_PLUS_LOG &&
           model->shift == shift;
}

/* Changes nothing in a usual model, but lets the compiler drop every branch. */
SP_INLINE sp_model as_usual(sp_model model, int shift)
{
    model.z4 = true;
    model.ccz4 = false;
    model.charge_squared = 0;
    model.slicing = SP_SLICING_ONE_PLUS_LOG;
    model.shift = shift;
    return model;
}

/* Each call compiles the loop once more. */
SP_INLINE void stage_of_model(const sp_rows *rows, const sp_stage *stage, sp_model model)
{
    if (is_usual(&model, SP_SHIFT_INTEGRATED_DRIVER))
        stage_rows(rows, *stage, as_usual(model, SP_SHIFT_INTEGRATED_DRIVER));
    else if (is_usual(&model, SP_SHIFT_FIXED))
        stage_rows(rows, *stage, as_usual(model, SP_SHIFT_FIXED));
    else
        stage_rows(rows, *stage, model);
}

#define DEFINE_STAGE(name, unused)                                                      \
    static void name##_stage(const sp_rows *rows, const sp_stage *stage)                \
    {                                                                                   \
        stage_of_model(rows, stage, with_matter(rows->model, SP_MATTER_##name, false)); \
    }                                                                                   \
    static __attribute__((noinline)) void name##_extended_stage(const sp_rows *rows,    \
                                                                const sp_stage *stage)  \
    {                                                                                   \
        stage_rows(rows, *stage, with_matter(rows->model, SP_MATTER_##name, true));     \
    }
SP_MATTER_MODELS(DEFINE_STAGE, )

static void run_stage(const sp_rows *rows, const sp_stage *stage)
{
    if (is_extended(rows->model))
        FOR_THE_MODEL(rows->model, MATTER_DOES, extended_stage(rows, stage));
    FOR_THE_MODEL(rows->model, MATTER_DOES, stage(rows, stage));
}

#endif
