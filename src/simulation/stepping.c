/* An explicit step is as long as stability allows. An implicit one is as long as accuracy allows,
 * and costs about a hundred explicit ones. `integrator: either` tries implicit steps from time to
 * time, and keeps them while they do less work. The work is counted, never timed, so the choice is
 * the same on every machine. */
#include "simulation/stepping.h"

#include <math.h>

#include "simulation/forecast.h"
#include "simulation/output.h"
#include "simulation/regrid.h"
#include "step/stability.h"

/* A long implicit step damps even a mode that should grow. So no step exceeds this share of the
 * time since the steps became implicit: a mode that grows at the rate s then gains exp(20) before
 * s dt reaches 1, and has risen from round-off to where the error control sees it. */
static const double longest_share_of_time = 0.05;

/* The control of the step. Its error goes as dt^4. A new length costs a factorisation, so it is
 * changed only by a good margin. */
static const double step_safety = 0.85, least_growth = 1.4, most_growth = 4, least_shrinking = 0.7,
                    most_shrinking = 0.2;
/* Newton's method slows in proportion to the step, which does not grow once it is this slow. */
static const double slow_contraction = 0.15;
/* A try costs a Jacobian and disturbs a puncture, so the rows must allow steps that gain this. */
static const double least_promise = 2.2;
/* An implicit step this far below the explicit one will never converge. */
static const double hopeless_share = 1e-3;

/* In units of the work of a first implicit step: the loss at which implicit steps are given up, and
 * the explicit work before they are tried again. That doubles each time that they do not last. */
enum { MOST_LOSS = 3, FIRST_WAIT = 20, LASTING_STEPS = 50 };

static double stable_step(const sp_simulation *run)
{
    const sp_params *params = &run->in_force;
    const sp_mesh *mesh = run->mesh;
    if (params->courant > 0)
        return params->courant * fmin(mesh->spacing[0], mesh->spacing[mesh->grid.points - 1]);
    const double at_scri = run->progress.stiffness * run->slice.scri_frequency;
    const double on_grid = fmax(run->progress.quickening * run->slice.highest_frequency, at_scri);
    /* The gauges' own damping matters only if it is huge, or the grid very coarse. */
    const double notable_share = 0.1;
    const double pull = sp_slicings[params->slicing].pulls_everywhere ? params->xi_lapse : 0;
    const double damping =
        params->lapse_damping + params->driver_eta - params->k_cmc * pull +
        (params->shift_drag_radius > 0
             ? SP_SHIFT_DRAG * -params->k_cmc / 3 / params->shift_drag_radius / mesh->zones.substeps
             : 0);
    return params->step_scale *
           sp_stability_step(damping > notable_share * on_grid ? on_grid + damping : on_grid);
}

void sp_run_foresee_speeds(sp_simulation *run)
{
    const double most_quickening = 2;
    sp_run_progress *progress = &run->progress;
    const double speed =
        run->slice.highest_frequency * run->mesh->spacing[0] * run->mesh->zones.substeps;
    const double rise = progress->survey_speed > 0 ? speed / progress->survey_speed : 1;
    progress->survey_speed = speed;
    if (run->record.params.step_limit == SP_LIMIT_SHARP)
        progress->quickening = fmin(most_quickening, fmax(1, rise * rise));
}

/* The time that explicit steps cover with a unit of work. */
static double explicit_pace(const sp_simulation *run)
{
    return stable_step(run) / run->mesh->zones.step_work;
}

static sp_radau_costs implicit_costs(const sp_simulation *run)
{
    const sp_mesh *mesh = run->mesh;
    return sp_radau_costs_for(&mesh->grid, &mesh->sources, mesh->order);
}

static double first_step_work(const sp_radau_costs *costs)
{
    return costs->jacobian + costs->factors + SP_RADAU_USUAL_ITERATIONS * costs->iteration;
}

/* The implicit step that does as much work as the explicit ones that it replaces. */
static double break_even_step(const sp_simulation *run)
{
    return SP_RADAU_USUAL_ITERATIONS * implicit_costs(run).iteration * explicit_pace(run);
}

/* A centre that is zoomed in on, and has no hole, changes as fast as its cells allow. */
static bool is_time_to_try(const sp_simulation *run, double span)
{
    const sp_params *params = &run->record.params;
    if (params->integrator != SP_INTEGRATOR_AUTO)
        return params->integrator == SP_INTEGRATOR_IMPLICIT;
    return run->progress.steps >= run->stepping.next_trial &&
           (run->progress.has_hole || run->progress.zoom_level == 0) &&
           sp_forecast_may_step_implicitly(params, run->mesh->grid.points) &&
           span >= least_promise * break_even_step(run);
}

static void begin_implicit_steps(sp_simulation *run)
{
    sp_stepping *stepping = &run->stepping;
    const double usual = run->progress.zoom_level == 0
                             ? SP_USUAL_ROW_INTERVAL / sp_crossing_rate(run->record.params.k_cmc)
                             : 0;
    stepping->implicit = true;
    stepping->since = run->progress.t;
    stepping->first_step = stepping->wanted_step = fmax(usual, 2 * break_even_step(run));
    stepping->loss = 0;
    stepping->next_trial = run->progress.steps;
}

/* Implicit steps evolve the last points. If explicit ones had extrapolated them, every try would
 * start with a jolt and fail. So once the burst is over, explicit steps evolve them too. */
static sp_status prepare_last_points(sp_simulation *run, sp_error *error)
{
    const double burst_time = 10 / sp_crossing_rate(run->record.params.k_cmc);
    if (run->mesh->replaced.last == 0 || run->progress.t < burst_time)
        return SP_OK;
    run->stepping.evolves_last = run->in_force.evolves_last = true;
    run->mesh->replaced.last = 0;
    return sp_run_find_stiffness(run, error);
}

static void end_implicit_steps(sp_simulation *run)
{
    sp_stepping *stepping = &run->stepping;
    const sp_radau_costs costs = implicit_costs(run);
    const bool lasted = run->progress.steps - stepping->next_trial >= LASTING_STEPS;
    const int64_t first_wait = (int64_t)(FIRST_WAIT * first_step_work(&costs));
    stepping->trial_wait =
        lasted || stepping->trial_wait == 0 ? first_wait : 2 * stepping->trial_wait;
    stepping->next_trial = run->progress.steps + stepping->trial_wait;
    stepping->implicit = false;
    sp_radau_destroy(run->radau);
    run->radau = NULL;
}

static double longest_step(const sp_simulation *run)
{
    const sp_stepping *stepping = &run->stepping;
    if (!stepping->implicit)
        return stable_step(run);
    const double by_age = longest_share_of_time * (run->progress.t - stepping->since);
    /* Rounded, so that it seldom changes. */
    const double doublings = floor(log2(fmax(1, by_age / stepping->first_step)));
    return fmin(stepping->wanted_step, stepping->first_step * exp2(doublings));
}

static int segment_steps(const sp_simulation *run)
{
    if (run->stepping.implicit)
        return 1;
    const bool zooming = run->record.params.zoom > 0 && !run->progress.has_hole &&
                         run->slice.central_scale < SP_SEGMENT_STEPS * run->mesh->spacing[0] / 2;
    return (zooming ? SP_ZOOM_SEGMENT_STEPS : SP_SEGMENT_STEPS) / run->mesh->zones.substeps;
}

sp_status sp_run_plan_steps(sp_simulation *run, double stop, sp_error *error)
{
    sp_run_progress *progress = &run->progress;
    const double span = stop - progress->t;
    if (!run->stepping.implicit && is_time_to_try(run, span)) {
        SP_TRY(prepare_last_points(run, error));
        begin_implicit_steps(run);
    }
    const double steps = fmax(1, ceil(span / longest_step(run) * (1 - 1e-9)));
    progress->dt = span / steps;
    progress->steps_left = (int)fmin(steps, segment_steps(run));
    progress->segment_end =
        progress->steps_left == steps ? stop : progress->t + progress->steps_left * progress->dt;
    if (!(progress->dt > 1e-14 * stop) && steps > 1)
        return sp_fail(error, SP_NO_SOLUTION, "the time step fell to %.3g at t = %.6g",
                       progress->dt, progress->t);
    return SP_OK;
}

static void note_explicit_step(sp_simulation *run, const sp_ends *ends, int substeps)
{
    sp_run_progress *progress = &run->progress;
    progress->steps++;
    progress->steps_left--;
    progress->t = progress->segment_end - progress->steps_left * progress->dt;
    for (int left = substeps - 1; left > 0; left--, ends++) {
        const double t = progress->t - left * progress->dt / substeps;
        sp_run_note_substep(run, &(sp_step_samples){1, &t, ends});
    }
    sp_run_note_step(run, &(sp_step_samples){1, &progress->t, ends});
}

static double take_explicit_steps(sp_simulation *run, double most)
{
    const sp_zones *zones = &run->mesh->zones;
    const int room = SP_SEGMENT_STEPS / zones->substeps;
    const int steps =
        (int)fmin(fmin(run->progress.steps_left, room), ceil(most / zones->step_work));
    sp_ends ends[SP_SEGMENT_STEPS];
    sp_stepper_advance(run->mesh, run->progress.dt, steps, sp_run_team(run, zones->points), ends);
    for (int i = 0; i < steps; i++)
        note_explicit_step(run, &ends[i * zones->substeps], zones->substeps);
    return steps * zones->step_work;
}

static void accept_step(sp_simulation *run, const sp_radau_report *report)
{
    sp_run_progress *progress = &run->progress;
    double times[SP_RADAU_STAGES];
    for (int stage = 0; stage < SP_RADAU_STAGES; stage++)
        times[stage] = progress->segment_end - (1 - report->times[stage]) * progress->dt;
    progress->t = progress->segment_end;
    progress->steps++;
    run->stepping.implicit_steps++;
    sp_run_note_step(run, &(sp_step_samples){SP_RADAU_STAGES, times, report->ends});
}

/* The Jacobian is renewed once its age has cost as much work as a new one would. */
static void age_jacobian(sp_stepping *stepping, const sp_radau_report *report,
                         const sp_radau_costs *costs)
{
    const int useful = report->iterations - report->stalled;
    if (stepping->jacobian_age++ == 0 || useful < stepping->fresh_iterations)
        stepping->fresh_iterations = (int)fmax(2, useful);
    stepping->stale_work += fmax(0, useful - stepping->fresh_iterations) * costs->iteration;
    stepping->renew_jacobian = stepping->stale_work >= costs->jacobian + costs->factors;
}

static void choose_next_step(sp_stepping *stepping, const sp_radau_report *report, double dt)
{
    const double factor = step_safety * pow(report->error, -0.25);
    if (report->result == SP_STEP_UNSOLVED) {
        stepping->renew_jacobian = stepping->jacobian_age > 0;
        if (!stepping->renew_jacobian)
            stepping->wanted_step = dt / 2;
    } else if (!(factor >= step_safety)) {
        stepping->wanted_step = dt * fmin(least_shrinking, fmax(most_shrinking, factor));
    } else if (factor >= least_growth && report->contraction < slow_contraction) {
        stepping->wanted_step = fmax(stepping->wanted_step, dt * fmin(factor, most_growth));
    }
}

/* Returns the work. */
static double try_step(sp_simulation *run, const sp_radau_costs *costs, sp_radau_report *report)
{
    sp_stepping *stepping = &run->stepping;
    const double dt = run->progress.dt, rounding = 1e-6;
    const bool new_length = fabs(dt - stepping->nominal_dt) > rounding * dt,
               renew = stepping->renew_jacobian;
    if (new_length)
        stepping->nominal_dt = dt;
    if (renew) {
        stepping->jacobian_age = 0;
        stepping->stale_work = 0;
        stepping->renew_jacobian = false;
    }
    const sp_radau_request request = {.dt = dt,
                                      .nominal_dt = stepping->nominal_dt,
                                      .renew_jacobian = renew,
                                      .tolerance = run->record.params.step_tolerance,
                                      .field_size = run->slice.field_size,
                                      .least_field = sp_run_least_field(run),
                                      .horizon_point = run->slice.horizon_point,
                                      .threads = sp_run_implicit_team(run)};
    *report = sp_radau_step(run->radau, run->mesh, &request);
    return report->iterations * costs->iteration + (renew ? costs->jacobian : 0) +
           (renew || new_length ? costs->factors : 0);
}

static sp_status take_implicit_step(sp_simulation *run, double *work, sp_error *error)
{
    sp_stepping *stepping = &run->stepping;
    if (!run->radau) {
        if (sp_radau_create(run->mesh, &run->radau, error) != SP_OK)
            return sp_error_prefix(error, "implicit steps (integrator: explicit needs far less)");
        stepping->renew_jacobian = true;
    }
    const sp_radau_costs costs = implicit_costs(run);
    const double dt = run->progress.dt, explicit_dt = explicit_pace(run);
    sp_radau_report report;
    *work = try_step(run, &costs, &report);
    run->progress.steps_left = 0;
    const bool taken = report.result == SP_STEP_TAKEN;
    if (taken) {
        accept_step(run, &report);
        age_jacobian(stepping, &report, &costs);
    }
    choose_next_step(stepping, &report, dt);
    stepping->loss = fmax(0, stepping->loss + *work - (taken ? dt / explicit_dt : 0));

    if (run->record.params.integrator == SP_INTEGRATOR_AUTO) {
        if (stepping->wanted_step < break_even_step(run) ||
            (taken && stepping->loss > MOST_LOSS * first_step_work(&costs)))
            end_implicit_steps(run);
    } else if (!taken && stepping->wanted_step < hopeless_share * explicit_dt) {
        return sp_fail(
            error, SP_NO_SOLUTION,
            "an implicit step of %.3g %s at t = %.6g, r = %.6g: write integrator: either", dt,
            report.result == SP_STEP_UNSOLVED ? "does not converge" : "misses step_tolerance",
            run->progress.t, run->mesh->radius[report.worst_point]);
    }
    return SP_OK;
}

sp_status sp_run_take_steps(sp_simulation *run, double most, double *work, sp_error *error)
{
    if (run->stepping.implicit)
        return take_implicit_step(run, work, error);
    *work = take_explicit_steps(run, most);
    return SP_OK;
}
