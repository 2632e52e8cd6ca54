#include "simulation/steer.h"

#include "control/controller.h"
#include "control/integrator.h"
#include "params/shorthand.h"
#include "simulation/clock.h"
#include "simulation/output.h"

/* Two times that are this share of a step apart count as one: so short a step would spoil the
 * history's derivatives. */
static const double sliver = 1e-4;
/* An implicit step this far below the explicit one will never converge. */
static const double hopeless_share = 1e-3;

static sp_status record(sp_simulation *run, const sp_change *change, sp_error *error)
{
    return sp_changes_add(&run->record, run->engine.state.t, change, error);
}

/* Puts every change of the script that is due on top of `setting`. */
static sp_status play(sp_simulation *run, sp_run_setting *setting, sp_error *error)
{
    const sp_engine_state *state = &run->engine.state;
    const double due = state->t + sliver * run->schedule.step_to_look;
    for (sp_change change; sp_playback_take(&run->playback, due, setting, &change);) {
        SP_TRY(record(run, &change, error));
        *setting = change.setting;
    }
    return SP_OK;
}

static bool is_playing(const sp_simulation *run)
{
    return run->params.pilot_points > 0 && (run->engine.state.t <= run->playback.until ||
                                            isfinite(sp_playback_next_time(&run->playback)));
}

static sp_status sample(sp_simulation *run, const sp_pulse *pulse, const sp_change *restart,
                        sp_error *error)
{
    sp_change change = restart ? *restart : (sp_change){.setting = run->engine.setting};
    if (restart)
        SP_TRY(record(run, restart, error));
    const bool playing = is_playing(run);
    SP_TRY(play(run, &change.setting, error));
    SP_TRY(sp_engine_load_pulse(&run->engine, &change.setting, pulse, error));
    while (!playing && sp_controller_resample(&run->controller, &change)) {
        SP_TRY(record(run, &change, error));
        SP_TRY(sp_engine_load_pulse(&run->engine, &change.setting, pulse, error));
    }
    return sp_run_reserve_output(run, error);
}

sp_status sp_run_load_initial_data(sp_simulation *run, const sp_change *restart, sp_error *error)
{
    const sp_params *params = &run->params;
    sp_pulse *pulse = NULL;
    SP_TRY(sp_pulse_create(params, run->background, params->excision_radius, &pulse, error));
    run->watch.initial_mass = run->record.summary.initial_mass = sp_pulse_bondi_mass(pulse);
    run->record.summary.star_frequency = sp_pulse_star_frequency(pulse);
    const sp_status status = sample(run, pulse, restart, error);
    sp_pulse_destroy(pulse);
    return status;
}

sp_status sp_run_steer(sp_simulation *run, sp_error *error)
{
    sp_decision decision;
    if (is_playing(run)) {
        decision.setting = run->engine.setting;
        SP_TRY(play(run, &decision.setting, error));
    } else {
        sp_controller_decide(&run->controller, &decision);
        for (int i = 0; i < decision.count; i++)
            SP_TRY(record(run, &decision.changes[i], error));
    }
    const bool new_grid = !sp_setting_same_grid(&run->engine.setting, &decision.setting);
    SP_TRY(sp_engine_change(&run->engine, &decision.setting, error));
    sp_engine_foresee_speeds(&run->engine);
    return new_grid ? sp_run_reserve_output(run, error) : SP_OK;
}

/* Until every pulse has crossed the grid, looks fall on the default rows, where they cost nothing.
 * A tail study's implicit steps would suffer from that, and it looks after each of them. */
double sp_run_next_tick(const sp_simulation *run)
{
    const sp_params *p = &run->params;
    const double t = run->engine.state.t, event = sp_playback_next_time(&run->playback);
    if (run->controller.preset.looks_at_rows || k(p) * t >= SP_BURST_CROSSINGS || is_tail(p))
        return event;
    const double interval = sp_usual_row_interval(p), rounding = 1e-6;
    return fmin(event, sp_clock_multiple(floor(t / interval + rounding) + 1, interval));
}

static sp_status change_steps(sp_simulation *run, const sp_change *change, sp_error *error)
{
    SP_TRY(record(run, change, error));
    return sp_engine_change(&run->engine, &change->setting, error);
}

/* Explicit steps are planned as if there were no rows, so that rows do not move the looks. */
static sp_status plan_next_look(sp_simulation *run, double stop, sp_error *error)
{
    sp_engine *engine = &run->engine;
    sp_change change;
    if (sp_control_try_implicit(&run->controller, stop - engine->state.t, &change)) {
        SP_TRY(change_steps(run, &change, error));
        sp_engine_begin_implicit(engine, sp_control_first_implicit_step(&run->controller));
    }
    const bool ignores_rows = !engine->setting.implicit && !run->controller.preset.looks_at_rows;
    SP_TRY(sp_engine_plan(engine, ignores_rows ? sp_run_next_tick(run) : stop,
                          sp_engine_longest_step(engine),
                          sp_controller_steps_to_look(&run->controller), error));
    run->schedule.next_look = engine->state.segment.end;
    run->schedule.step_to_look = engine->state.segment.dt;
    return SP_OK;
}

sp_status sp_run_plan_steps(sp_simulation *run, double stop, sp_error *error)
{
    sp_schedule *schedule = &run->schedule;
    if (run->engine.state.t >= schedule->next_look) {
        SP_TRY(plan_next_look(run, stop, error));
        if (schedule->next_look == stop ||
            schedule->next_look < stop - sliver * schedule->step_to_look)
            return SP_OK;
    }
    if (fabs(schedule->next_look - stop) <= sliver * schedule->step_to_look)
        schedule->next_look = stop;
    return sp_engine_plan(&run->engine, fmin(stop, schedule->next_look),
                          (1 + 2 * sliver) * schedule->step_to_look, SP_SEGMENT_STEPS, error);
}

static sp_status judge_implicit_try(sp_simulation *run, const sp_implicit_try *tried,
                                    sp_error *error)
{
    const sp_engine *engine = &run->engine;
    const sp_radau_report *report = &tried->report;
    run->schedule.next_look = engine->state.t;
    sp_change change;
    if (sp_control_give_up_implicit(&run->controller, tried, &change))
        return change_steps(run, &change, error);
    if (report->result == SP_STEP_TAKEN ||
        engine->state.implicit.wanted_step >= hopeless_share * sp_engine_explicit_pace(engine))
        return SP_OK;
    return sp_fail(error, SP_NO_SOLUTION,
                   "an implicit step of %.3g %s at t = %.6g, r = %.6g: write integrator: either",
                   engine->state.segment.dt,
                   report->result == SP_STEP_UNSOLVED ? "does not converge"
                                                      : "misses step_tolerance",
                   engine->state.t, engine->mesh->radius[report->worst_point]);
}

sp_status sp_run_take_steps(sp_simulation *run, double most, double *work, sp_error *error)
{
    const sp_step_listener listener = {sp_run_note_step, run};
    if (!run->engine.setting.implicit) {
        *work = sp_engine_step_explicitly(&run->engine, most, &listener);
        return SP_OK;
    }
    sp_implicit_try tried;
    SP_TRY(sp_engine_step_implicitly(&run->engine, &listener, &tried, error));
    *work = tried.work;
    return judge_implicit_try(run, &tried, error);
}
