#include "engine/steps.h"

#include <math.h>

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
/* The gauges' own damping limits the step only above this share of the waves' frequency. */
static const double notable_damping = 0.1;
/* The speeds are taken to rise by no more than this factor in a segment. */
static const double most_speed_rise = 2;

static double stable_step(const sp_engine *engine)
{
    const sp_params *params = &engine->in_force;
    const sp_mesh *mesh = engine->mesh;
    if (params->courant > 0)
        return params->courant * fmin(mesh->spacing[0], mesh->spacing[mesh->grid.points - 1]);
    const double at_scri = engine->state.stiffness * engine->slice.scri_frequency;
    const double on_grid =
        fmax(engine->state.speed_rise * engine->slice.highest_frequency, at_scri);
    const double pull = sp_slicings[params->slicing].pulls_everywhere ? params->xi_lapse : 0;
    const double drag = params->shift_drag_radius > 0
                            ? SP_SHIFT_DRAG * sp_crossing_rate(params->k_cmc) /
                                  params->shift_drag_radius / mesh->zones.substeps
                            : 0;
    const double damping = params->lapse_damping + params->driver_eta - params->k_cmc * pull + drag;
    return params->step_scale *
           sp_stability_step(damping > notable_damping * on_grid ? on_grid + damping : on_grid);
}

void sp_engine_foresee_speeds(sp_engine *engine)
{
    sp_engine_state *state = &engine->state;
    const double speed =
        engine->slice.highest_frequency * engine->mesh->spacing[0] * engine->mesh->zones.substeps;
    const double rise = state->speed > 0 ? speed / state->speed : 1;
    state->speed = speed;
    if (engine->own->step_limit == SP_LIMIT_SHARP)
        state->speed_rise = fmin(most_speed_rise, fmax(1, rise * rise));
}

double sp_engine_explicit_pace(const sp_engine *engine)
{
    return stable_step(engine) / engine->mesh->zones.step_work;
}

sp_radau_costs sp_engine_implicit_costs(const sp_engine *engine)
{
    const sp_mesh *mesh = engine->mesh;
    return sp_radau_costs_for(&mesh->grid, &mesh->sources, mesh->order);
}

void sp_engine_begin_implicit(sp_engine *engine, double first_step)
{
    sp_implicit_memory *memory = &engine->state.implicit;
    memory->since = engine->state.t;
    memory->first_step = memory->wanted_step = first_step;
}

double sp_engine_longest_step(const sp_engine *engine)
{
    const sp_implicit_memory *memory = &engine->state.implicit;
    if (!engine->setting.implicit)
        return stable_step(engine);
    const double by_age = longest_share_of_time * (engine->state.t - memory->since);
    /* Rounded, so that it seldom changes. */
    const double doublings = floor(log2(fmax(1, by_age / memory->first_step)));
    return fmin(memory->wanted_step, memory->first_step * exp2(doublings));
}

sp_status sp_engine_plan(sp_engine *engine, double stop, double longest_step, int most_steps,
                         sp_error *error)
{
    const double t = engine->state.t, rounding = 1e-9, least_share_of_time = 1e-14;
    if (isinf(stop))
        stop = t + most_steps * longest_step;
    const double steps = fmax(1, ceil((stop - t) / longest_step * (1 - rounding)));
    const double dt = (stop - t) / steps;
    const int taken = (int)fmin(steps, most_steps);
    engine->state.segment = (sp_segment){dt, taken == steps ? stop : t + taken * dt, taken};
    if (!(dt > least_share_of_time * stop) && steps > 1)
        return sp_fail(error, SP_NO_SOLUTION, "the time step fell to %.3g at t = %.6g", dt, t);
    return SP_OK;
}

static void tell_of_step(sp_engine_state *state, const sp_ends *ends, int substeps,
                         const sp_step_listener *listener)
{
    sp_segment *segment = &state->segment;
    state->steps++;
    segment->steps_left--;
    state->t = segment->end - segment->steps_left * segment->dt;
    for (int left = substeps - 1; left >= 0; left--, ends++) {
        const double t = state->t - left * segment->dt / substeps;
        listener->hear(listener->context, &(sp_step_samples){1, &t, ends}, left == 0);
    }
}

double sp_engine_step_explicitly(sp_engine *engine, double most, const sp_step_listener *listener)
{
    const sp_zones *zones = &engine->mesh->zones;
    const sp_segment *segment = &engine->state.segment;
    const int room = SP_SEGMENT_STEPS / zones->substeps;
    const int steps = (int)fmin(fmin(segment->steps_left, room), ceil(most / zones->step_work));
    sp_ends ends[SP_SEGMENT_STEPS];
    sp_stepper_advance(engine->mesh, segment->dt, steps,
                       sp_engine_team(engine, engine->points_a_thread), ends);
    for (int i = 0; i < steps; i++)
        tell_of_step(&engine->state, &ends[i * zones->substeps], zones->substeps, listener);
    return steps * zones->step_work;
}

static void accept_step(sp_engine_state *state, const sp_radau_report *report,
                        const sp_step_listener *listener)
{
    double times[SP_RADAU_STAGES];
    for (int stage = 0; stage < SP_RADAU_STAGES; stage++)
        times[stage] = state->segment.end - (1 - report->times[stage]) * state->segment.dt;
    state->t = state->segment.end;
    state->steps++;
    state->implicit_steps++;
    listener->hear(listener->context, &(sp_step_samples){SP_RADAU_STAGES, times, report->ends},
                   true);
}

/* The Jacobian is renewed once its age has cost as much work as a new one would. */
static void age_jacobian(sp_implicit_memory *memory, const sp_radau_report *report,
                         const sp_radau_costs *costs)
{
    const int useful = report->iterations - report->stalled;
    if (memory->jacobian_age++ == 0 || useful < memory->fresh_iterations)
        memory->fresh_iterations = (int)fmax(2, useful);
    memory->stale_work += fmax(0, useful - memory->fresh_iterations) * costs->iteration;
    memory->renew_jacobian = memory->stale_work >= costs->jacobian + costs->factors;
}

static void choose_next_step(sp_implicit_memory *memory, const sp_radau_report *report, double dt)
{
    const double factor = step_safety * pow(report->error, -0.25);
    if (report->result == SP_STEP_UNSOLVED) {
        memory->renew_jacobian = memory->jacobian_age > 0;
        if (!memory->renew_jacobian)
            memory->wanted_step = dt / 2;
    } else if (!(factor >= step_safety)) {
        memory->wanted_step = dt * fmin(least_shrinking, fmax(most_shrinking, factor));
    } else if (factor >= least_growth && report->contraction < slow_contraction) {
        memory->wanted_step = fmax(memory->wanted_step, dt * fmin(factor, most_growth));
    }
}

/* Returns the work. */
static double try_step(sp_engine *engine, const sp_radau_costs *costs, sp_radau_report *report)
{
    sp_implicit_memory *memory = &engine->state.implicit;
    const double dt = engine->state.segment.dt, rounding = 1e-6;
    const bool new_length = fabs(dt - memory->nominal_dt) > rounding * dt,
               renew = memory->renew_jacobian;
    if (new_length)
        memory->nominal_dt = dt;
    if (renew) {
        memory->jacobian_age = 0;
        memory->stale_work = 0;
        memory->renew_jacobian = false;
    }
    const sp_radau_request request = {.dt = dt,
                                      .nominal_dt = memory->nominal_dt,
                                      .renew_jacobian = renew,
                                      .tolerance = engine->own->step_tolerance,
                                      .field_size = engine->slice.field_size,
                                      .least_field = engine->least_field,
                                      .horizon_point = engine->slice.horizon_point,
                                      .threads = sp_engine_team(engine, SP_LEAST_BLOCK_POINTS)};
    *report = sp_radau_step(engine->radau, engine->mesh, &request);
    return report->iterations * costs->iteration + (renew ? costs->jacobian : 0) +
           (renew || new_length ? costs->factors : 0);
}

sp_status sp_engine_step_implicitly(sp_engine *engine, const sp_step_listener *listener,
                                    sp_implicit_try *tried, sp_error *error)
{
    sp_engine_state *state = &engine->state;
    if (!engine->radau) {
        if (sp_radau_create(engine->mesh, &engine->radau, error) != SP_OK)
            return sp_error_prefix(error, "implicit steps (integrator: explicit needs far less)");
        state->implicit.renew_jacobian = true;
    }
    const sp_radau_costs costs = sp_engine_implicit_costs(engine);
    tried->work = try_step(engine, &costs, &tried->report);
    state->segment.steps_left = 0;
    if (tried->report.result == SP_STEP_TAKEN) {
        accept_step(state, &tried->report, listener);
        age_jacobian(&state->implicit, &tried->report, &costs);
    }
    choose_next_step(&state->implicit, &tried->report, state->segment.dt);
    return SP_OK;
}
