#include "step/stepper.h"

#include <omp.h>

#include "kernel/row.h"
#include "mesh/ghosts.h"
#include "step/float_mode.h"

static sp_rows rows_of(const sp_mesh *mesh, const sp_block *block)
{
    return (sp_rows){&mesh->model,  mesh->order, mesh->off_centered, block->rows,
                     block->tables, block->hats, block->fields};
}

/* One buffer serves all the stages: each writes a stencil's reach behind what it reads. */
static sp_stage first_stage(const sp_mesh *mesh, const sp_block *block, double *scratch)
{
    const size_t row_size = sp_mesh_row_size(mesh);
    return (sp_stage){.kind = SP_STAGE_FIRST,
                      .start = block->fields,
                      .sum = scratch,
                      .next = scratch + (block->rows + 3 * mesh->reach) * row_size};
}

/* A grid of many blocks outgrows the core's cache, so the last three stages each fetch a third of
 * the block that comes next. */
static void plan_fetch(const sp_mesh *mesh, const sp_block *next, int third, sp_stage *stage)
{
    const size_t row_bytes =
        sp_mesh_row_size(mesh) * sizeof(double) + mesh->kernel->lanes * sizeof(row_tables);
    stage->upcoming_per_row = row_bytes / 3 / SP_CACHE_LINE * SP_CACHE_LINE;
    stage->upcoming = (const char *)next->storage + stage->upcoming_per_row * next->rows * third;
}

static void take_runge_kutta_step(const sp_mesh *mesh, const sp_block *block, const sp_block *next,
                                  double dt, double *scratch)
{
    static const double advances[] = {0.5, 0.5, 1};
    sp_rows rows = rows_of(mesh, block);
    sp_stage stage = first_stage(mesh, block, scratch);
    for (int i = 0; i < 3; i++) {
        stage.advance = advances[i] * dt;
        mesh->kernel->stage(&rows, &stage);
        sp_ghosts_replace_stiff(mesh, block, stage.next);
        sp_ghosts_fill(mesh, block, stage.next);
        rows.fields = stage.next;
        stage.next -= mesh->reach * sp_mesh_row_size(mesh);
        stage.kind = SP_STAGE_MIDDLE;
        if (next != block)
            plan_fetch(mesh, next, i, &stage);
    }
    stage.kind = SP_STAGE_LAST;
    stage.advance = dt / 6;
    stage.next = block->fields;
    mesh->kernel->stage(&rows, &stage);
    sp_ghosts_replace_stiff(mesh, block, stage.next);
}

static void read_origin(const sp_mesh *mesh, sp_ends *ends)
{
    ends->origin[SP_ALPHA] = sp_ghosts_at_origin(mesh, SP_ALPHA) + mesh->origin_lapse_offset;
    ends->origin[SP_CHI] = sp_ghosts_at_origin(mesh, SP_CHI) + (mesh->well_balanced ? 1 : 0);
    for (sp_field field = SP_FIRST_MATTER_FIELD; field < mesh->field_count; field++)
        ends->origin[field] = sp_ghosts_at_origin(mesh, field);
}

sp_ends sp_stepper_ends(const sp_mesh *mesh)
{
    const unsigned mode = flush_denormals();
    sp_ends ends;
    read_origin(mesh, &ends);
    sp_ghosts_at_scri(mesh, ends.scri);
    set_float_mode(mode);
    return ends;
}

static void step_block(const sp_mesh *mesh, const sp_block *block, const sp_block *next, double dt,
                       double *scratch, sp_ends *ends)
{
    for (int substep = 0; substep < block->substeps; substep++) {
        if (substep > 0)
            sp_ghosts_fill(mesh, block, block->fields);
        take_runge_kutta_step(mesh, block, substep + 1 < block->substeps ? block : next,
                              dt / block->substeps, scratch);
        if (block->begin == 0)
            read_origin(mesh, &ends[substep]);
    }
    if (block->end == mesh->grid.points)
        sp_ghosts_at_scri(mesh, ends[mesh->zones.substeps - 1].scri);
}

/* A block's round takes in its neighbours' last step and makes the next; the last only takes in. */
static void advance_share(const sp_mesh *mesh, int member, int members, double dt, int steps,
                          sp_ends *ends)
{
    const unsigned mode = flush_denormals();
    double *scratch = mesh->scratch + member * mesh->scratch_size;
    sp_wavefront front =
        sp_wavefront_join(mesh->tallies, mesh->block_count, steps + 1, member, members);
    for (sp_turn turn; sp_wavefront_take(&front, &turn); sp_wavefront_finish(&front, &turn)) {
        const int step = turn.round;
        if (step > 0)
            sp_ghosts_receive(mesh, turn.block, (step - 1) % 2);
        if (step == steps)
            continue;
        step_block(mesh, &mesh->blocks[turn.block], &mesh->blocks[turn.upcoming], dt, scratch,
                   &ends[step * mesh->zones.substeps]);
        sp_ghosts_send(mesh, turn.block, step % 2);
    }
    set_float_mode(mode);
}

static void survey_block(const sp_mesh *mesh, const sp_block *block)
{
    const unsigned mode = flush_denormals();
    const sp_rows rows = rows_of(mesh, block);
    mesh->kernel->survey(&rows, block->begin - block->first, block->end - block->first,
                         mesh->profiles + block->first, mesh->grid.points);
    set_float_mode(mode);
}

/* All the threads or one, because OpenMP ends those that a smaller team leaves out. Within another
 * team it starts them anew each time, which takes more work to repay than waking them does. */
static int team_size(const sp_mesh *mesh, int threads, double point_steps)
{
    const int members = threads < mesh->max_threads ? threads : mesh->max_threads;
    const double least_point_steps = omp_in_parallel() ? 1000 : 100;
    return point_steps >= members * least_point_steps ? members : 1;
}

void sp_stepper_advance(sp_mesh *mesh, double dt, int steps, int threads, sp_ends *ends)
{
    const int members = team_size(mesh, threads, (double)mesh->grid.points * steps);
    sp_wavefront_reset(mesh->tallies, mesh->block_count);
    if (members <= 1) { /* even a team of one would be allocated */
        advance_share(mesh, 0, 1, dt, steps, ends);
        return;
    }
#pragma omp parallel num_threads(members)
    advance_share(mesh, omp_get_thread_num(), omp_get_num_threads(), dt, steps, ends);
}

void sp_stepper_survey(sp_mesh *mesh, int threads)
{
    const int members = team_size(mesh, threads, mesh->grid.points);
    if (members <= 1) {
        for (int i = 0; i < mesh->block_count; i++)
            survey_block(mesh, &mesh->blocks[i]);
        return;
    }
#pragma omp parallel for num_threads(members) schedule(static)
    for (int i = 0; i < mesh->block_count; i++)
        survey_block(mesh, &mesh->blocks[i]);
}

double *sp_stepper_block_rates(const sp_mesh *mesh, const sp_block *block, int member)
{
    const sp_rows rows = rows_of(mesh, block);
    const sp_stage stage = first_stage(mesh, block, mesh->scratch + member * mesh->scratch_size);
    mesh->kernel->stage(&rows, &stage);
    return stage.sum;
}

void sp_stepper_rates(sp_mesh *mesh, double *rates)
{
    const unsigned mode = flush_denormals();
    for (int i = 0; i < mesh->block_count; i++) {
        const sp_block *block = &mesh->blocks[i];
        double *rows = sp_stepper_block_rates(mesh, block, 0);
        for (sp_field field = 0; field < mesh->field_count; field++)
            for (int j = block->begin; j < block->end; j++)
                rates[(size_t)field * mesh->grid.points + j] =
                    sp_model_evolves(&mesh->model, field)
                        ? *sp_block_value(mesh, block, rows, j - block->first, field)
                        : 0;
    }
    set_float_mode(mode);
}
