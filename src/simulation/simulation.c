/* The life of a run: initial data, segments of steps, and the surveys between them. */
#include "simulation/simulation.h"

#include "base/text.h"
#include "simulation/clock.h"
#include "simulation/initial_data.h"
#include "simulation/output.h"
#include "simulation/regrid.h"
#include "simulation/rows.h"
#include "simulation/state.h"
#include "simulation/stepping.h"
#include "simulation/verdict.h"

static void finish(sp_simulation *run)
{
    if (run->mesh)
        sp_run_write_snapshot(run);
    sp_run_conclude(run);
    run->finished = true;
}

static void finish_early(sp_simulation *run)
{
    run->progress.ended_early = true;
    finish(run);
}

static void abandon(sp_simulation *run, const sp_error *error)
{
    sp_run_fail(run, "%s", error->message);
    sp_arrays_free(&run->branch_point); /* it may be what could not be made */
    finish_early(run);
}

/* The steps up to the last scheduled stop do not depend on t_final. */
static sp_status plan_segment(sp_simulation *run, sp_error *error)
{
    const double t_final = run->record.params.t_final;
    const double scheduled = sp_run_next_stop(run);
    if (sp_clock_reached(t_final, scheduled))
        return sp_run_plan_steps(run, scheduled, error);
    if (run->branch_point.count == 0)
        SP_TRY(sp_state_pack(run, &run->branch_point, error));
    if (!sp_clock_reached(run->progress.t, t_final))
        return sp_run_plan_steps(run, t_final, error);
    finish(run);
    return SP_OK;
}

static sp_status start(sp_simulation *run, sp_error *error);

static void end_segment(sp_simulation *run)
{
    sp_error error;
    sp_run_survey(run);
    const bool healthy = sp_run_check_health(run), stop = healthy && sp_run_follow(run);
    if (sp_run_needs_new_start(run)) {
        sp_run_rewind_finer(run);
        if (start(run, &error) != SP_OK)
            abandon(run, &error);
        return;
    }
    if (!healthy) {
        finish_early(run);
        return;
    }
    sp_status status = sp_run_write_what_is_due(run, &error);
    if (status == SP_OK && stop) {
        finish_early(run);
        return;
    }
    if (status == SP_OK)
        status = sp_run_adapt(run, &error);
    sp_run_foresee_speeds(run);
    if (status != SP_OK || plan_segment(run, &error) != SP_OK)
        abandon(run, &error);
}

static sp_status start(sp_simulation *run, sp_error *error)
{
    const sp_status status = sp_run_set_initial_data(run, error);
    if (status == SP_NO_SOLUTION) {
        abandon(run, error);
        return SP_OK;
    }
    SP_TRY(status);
    run->progress.first_refinement = run->progress.refinement;
    SP_TRY(sp_run_find_stiffness(run, error));
    const sp_ends ends = sp_stepper_ends(run->mesh);
    sp_run_note_step(run, &(sp_step_samples){1, &run->progress.t, &ends});
    end_segment(run);
    return SP_OK;
}

sp_status sp_simulation_create(const sp_params *params, sp_simulation **simulation, sp_error *error)
{
    sp_simulation *run = NULL;
    SP_TRY(sp_run_allocate(params, &run, error));
    const sp_status status = start(run, error);
    if (status != SP_OK) {
        sp_simulation_destroy(run);
        return status;
    }
    *simulation = run;
    return SP_OK;
}

/* Does about `most` explicit steps' worth of the segment's work, and returns how much it did. */
static double take_steps(sp_simulation *run, double most)
{
    sp_error error;
    if (run->progress.steps_left == 0) { /* at a branch point, or after a step that was not taken */
        if (plan_segment(run, &error) != SP_OK)
            abandon(run, &error);
        return 0;
    }
    const int64_t steps_before = run->progress.steps;
    double work = 0;
    if (sp_run_take_steps(run, most, &work, &error) != SP_OK)
        abandon(run, &error);
    else if (run->progress.steps_left == 0 && run->progress.steps > steps_before)
        end_segment(run);
    run->point_steps += work * run->mesh->grid.points;
    return work;
}

bool sp_simulation_work(sp_simulation *simulation, double point_steps)
{
    double steps = fmax(1, floor(point_steps / simulation->record.params.points));
    while (steps >= 1 && !simulation->finished)
        steps -= take_steps(simulation, steps);
    return simulation->finished;
}

double sp_simulation_point_steps(const sp_simulation *simulation)
{
    return simulation->point_steps;
}

bool sp_simulation_advance(sp_simulation *simulation, double t)
{
    while (!simulation->finished && !sp_clock_reached(sp_run_last_row_time(simulation), t))
        take_steps(simulation, SP_SEGMENT_STEPS);
    return simulation->finished;
}

void sp_simulation_set_threads(sp_simulation *simulation, int threads)
{
    simulation->threads = threads > 1 ? threads : 1;
    if (!simulation->finished)
        sp_run_fit_threads(simulation);
}

const sp_record *sp_simulation_record(const sp_simulation *simulation)
{
    return &simulation->record;
}

double sp_simulation_time(const sp_simulation *simulation)
{
    return simulation->progress.t;
}

sp_outcome sp_simulation_outcome(const sp_simulation *simulation)
{
    return simulation->record.summary.outcome;
}

const char *sp_simulation_reason(const sp_simulation *simulation)
{
    return simulation->record.summary.reason;
}

const double *sp_simulation_column(const sp_simulation *simulation, const char *frame,
                                   const char *column, size_t *length)
{
    static const double no_rows[1];
    *length = 0;
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++) {
        const sp_frame_info *info = sp_frame_describe(kind);
        const int index = sp_text_find(column, info->columns);
        if (index < 0 || sp_text_find(frame, (const char *[]){info->name, NULL}) < 0)
            continue;
        const sp_frame *found = &simulation->record.frames[kind];
        *length = found->rows;
        return found->data ? sp_frame_column(found, index) : no_rows;
    }
    return NULL;
}
