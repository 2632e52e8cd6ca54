/* The life of a run: initial data, segments of steps, and the rows and looks between them. */
#include "simulation/simulation.h"

#include <stdio.h>

#include "base/text.h"
#include "control/resolution.h"
#include "simulation/clock.h"
#include "simulation/output.h"
#include "simulation/rows.h"
#include "simulation/state.h"
#include "simulation/steer.h"
#include "simulation/verdict.h"

static sp_status start(sp_simulation *run, const sp_change *restart, sp_error *error);
static void abandon(sp_simulation *run, const sp_error *error);

static void start_again(sp_simulation *run, const sp_change *restart)
{
    sp_error error;
    sp_run_rewind(run);
    if (start(run, restart, &error) != SP_OK)
        abandon(run, &error);
}

/* However the pilot has ended, its changes are the script for the run itself. */
static void follow_pilot(sp_simulation *run)
{
    sp_frame *changes = &run->record.frames[SP_FRAME_CHANGES];
    run->playback = (sp_playback){.script = *changes, .until = run->engine.state.t};
    *changes = (sp_frame){0};
    run->is_pilot = false;
    start_again(run, NULL);
}

static void finish(sp_simulation *run, bool early)
{
    if (run->is_pilot) {
        follow_pilot(run);
        return;
    }
    run->ended_early = early;
    if (run->engine.mesh)
        sp_run_write_snapshot(run);
    sp_run_conclude(run);
    run->finished = true;
}

static void abandon(sp_simulation *run, const sp_error *error)
{
    sp_run_fail(run, "%s", error->message);
    sp_arrays_free(&run->branch_point); /* it may be what could not be made */
    finish(run, true);
}

/* The steps up to the last scheduled stop do not depend on t_final. */
static sp_status plan_segment(sp_simulation *run, sp_error *error)
{
    const double t_final = run->params.t_final;
    const double scheduled = fmin(sp_run_next_stop(run), sp_run_next_tick(run));
    if (sp_clock_reached(t_final, scheduled))
        return sp_run_plan_steps(run, scheduled, error);
    if (run->branch_point.count == 0)
        SP_TRY(sp_state_pack(run, &run->branch_point, error));
    if (!sp_clock_reached(run->engine.state.t, t_final))
        return sp_run_plan_steps(run, t_final, error);
    finish(run, false);
    return SP_OK;
}

/* Past its branch point, a run must not decide what a longer one might not. Nor may it leave its
 * pilot's course. */
static bool may_restart(const sp_simulation *run)
{
    return run->branch_point.count == 0 && run->params.pilot_points == 0;
}

static void end_segment(sp_simulation *run)
{
    const double t = run->engine.state.t;
    const bool looks = t >= run->schedule.next_look ||
                       (run->branch_point.count > 0 && sp_clock_reached(t, run->params.t_final));
    sp_engine_measure(&run->engine);
    const bool healthy = sp_run_check_health(run);
    if (healthy && looks) {
        sp_watch_look(&run->watch, &run->engine, &run->history);
        sp_run_inform_engine(run);
    }
    sp_change restart;
    if ((looks || !healthy) && may_restart(run) &&
        sp_control_restart(&run->controller, !healthy, &restart)) {
        start_again(run, &restart);
        return;
    }
    sp_error error;
    sp_status status = healthy ? sp_run_write_what_is_due(run, &error) : SP_OK;
    if (status == SP_OK && (!healthy || (looks && sp_run_should_stop(run)))) {
        finish(run, true);
        return;
    }
    if (status == SP_OK && looks)
        status = sp_run_steer(run, &error);
    if (status != SP_OK || plan_segment(run, &error) != SP_OK)
        abandon(run, &error);
}

static sp_status start(sp_simulation *run, const sp_change *restart, sp_error *error)
{
    const bool follows = run->params.follow_echoes > 0;
    const sp_status status =
        follows ? sp_follower_create(&run->params, run->background, NULL, &run->follower, error)
                : sp_run_load_initial_data(run, restart, error);
    if (status == SP_NO_SOLUTION) {
        abandon(run, error);
        return SP_OK;
    }
    if (status != SP_OK || follows)
        return status;
    const sp_ends ends = sp_stepper_ends(run->engine.mesh);
    sp_run_note_step(run, &(sp_step_samples){1, &run->engine.state.t, &ends}, true);
    end_segment(run);
    return SP_OK;
}

sp_status sp_simulation_create(const sp_params *params, sp_simulation **simulation, sp_error *error)
{
    sp_simulation *run = NULL;
    SP_TRY(sp_run_allocate(params, &run, error));
    const sp_status status = start(run, NULL, error);
    if (status != SP_OK) {
        sp_simulation_destroy(run);
        return status;
    }
    *simulation = run;
    return SP_OK;
}

/* Returns the work, in steps of the run's own grid. */
static double follow_threshold(sp_simulation *run)
{
    sp_error error;
    double work = 0;
    if (sp_follower_work(run->follower, &run->record, &work, &error) != SP_OK) {
        abandon(run, &error);
    } else if (sp_follow_progress(&run->record) >= 1) {
        snprintf(run->record.summary.reason, SP_REASON_SIZE,
                 "stopped on the threshold (follow_echoes)");
        finish(run, true);
    }
    run->point_steps += work;
    return work / run->params.points;
}

/* Does about `most` explicit steps' worth of the segment's work, and returns how much it did. */
static double take_steps(sp_simulation *run, double most)
{
    if (run->follower)
        return follow_threshold(run);
    const sp_engine_state *state = &run->engine.state;
    sp_error error;
    if (state->segment.steps_left == 0) { /* at a branch point, or after a step was not taken */
        if (plan_segment(run, &error) != SP_OK)
            abandon(run, &error);
        return 0;
    }
    const int64_t steps_before = state->steps;
    double work = 0;
    if (sp_run_take_steps(run, most, &work, &error) != SP_OK)
        abandon(run, &error);
    else if (state->segment.steps_left == 0 && state->steps > steps_before)
        end_segment(run);
    run->point_steps += work * run->engine.mesh->grid.points;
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
    while (!simulation->finished &&
           (simulation->is_pilot || !sp_clock_reached(sp_run_last_row_time(simulation), t)))
        take_steps(simulation, SP_SEGMENT_STEPS);
    return simulation->finished;
}

void sp_simulation_set_threads(sp_simulation *simulation, int threads)
{
    simulation->engine.threads = threads > 1 ? threads : 1;
    if (!simulation->finished && !simulation->follower)
        sp_engine_fit_threads(&simulation->engine);
}

const sp_record *sp_simulation_record(const sp_simulation *simulation)
{
    return &simulation->record;
}

double sp_simulation_time(const sp_simulation *simulation)
{
    if (simulation->follower) /* it has no code time, but schedulers go by this */
        return simulation->params.t_final * fmin(1, sp_follow_progress(&simulation->record));
    return simulation->is_pilot ? 0 : simulation->engine.state.t;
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
