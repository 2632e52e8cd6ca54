#include "control/integrator.h"

#include <math.h>

#include "kernel/band.h"
#include "numerics/stencil.h"
#include "params/shorthand.h"

/* Enough for about 210,000 points at order 8. */
static const double most_implicit_bytes = 4e9;

bool sp_control_may_step_implicitly(const sp_params *resolved, int points)
{
    const sp_model model = sp_model_from(resolved);
    return points >= sp_band_least_points(sp_stencil_reach(resolved->order)) &&
           (double)points * (double)sp_radau_bytes_a_point(&model, resolved->order) <=
               most_implicit_bytes;
}

static double first_step_work(const sp_engine *engine)
{
    const sp_radau_costs costs = sp_engine_implicit_costs(engine);
    return costs.jacobian + costs.factors + SP_RADAU_USUAL_ITERATIONS * costs.iteration;
}

/* The implicit step that does as much work as the explicit ones that it replaces. */
static double break_even_step(const sp_engine *engine)
{
    return SP_RADAU_USUAL_ITERATIONS * sp_engine_implicit_costs(engine).iteration *
           sp_engine_explicit_pace(engine);
}

/* A centre that is zoomed in on, and has no hole, changes as fast as its cells allow. */
static bool is_time_to_try(const sp_controller *self, double span)
{
    const sp_engine *engine = self->engine;
    if (self->own->integrator != SP_INTEGRATOR_AUTO)
        return self->own->integrator == SP_INTEGRATOR_IMPLICIT;
    return engine->state.steps >= self->memory.next_trial &&
           (self->watch->has_hole || engine->setting.zoom_level == 0) &&
           sp_control_may_step_implicitly(self->own, engine->mesh->grid.points) &&
           span >= self->preset.least_promise * break_even_step(engine);
}

bool sp_control_try_implicit(sp_controller *self, double span, sp_change *change)
{
    const sp_engine *engine = self->engine;
    if (engine->setting.implicit || !is_time_to_try(self, span))
        return false;
    const bool given = self->own->integrator == SP_INTEGRATOR_IMPLICIT;
    *change = (sp_change){given ? SP_CAUSE_GIVEN : SP_CAUSE_LONG_STEPS,
                          span / break_even_step(engine), .setting = engine->setting};
    change->setting.implicit = true;
    /* Implicit steps evolve the last points. If explicit ones had extrapolated them, every try
     * would start with a jolt and fail. So once the burst is over, explicit steps evolve them too.
     */
    change->setting.evolves_last |= engine->mesh->replaced.last > 0 &&
                                    engine->state.t >= self->preset.burst_time / k(self->own);
    self->memory.loss = 0;
    self->memory.next_trial = engine->state.steps;
    return true;
}

double sp_control_first_implicit_step(const sp_controller *self)
{
    const double usual =
        self->engine->setting.zoom_level == 0 ? SP_USUAL_ROW_INTERVAL / k(self->own) : 0;
    return fmax(usual, 2 * break_even_step(self->engine));
}

bool sp_control_give_up_implicit(sp_controller *self, const sp_implicit_try *tried,
                                 sp_change *change)
{
    const sp_engine *engine = self->engine;
    const sp_engine_state *state = &engine->state;
    sp_control_memory *memory = &self->memory;
    const bool taken = tried->report.result == SP_STEP_TAKEN;
    const double replaced = taken ? state->segment.dt / sp_engine_explicit_pace(engine) : 0;
    memory->loss = fmax(0, memory->loss + tried->work - replaced);
    const bool loses = state->implicit.wanted_step < break_even_step(engine) ||
                       (taken && memory->loss > self->preset.most_loss * first_step_work(engine));
    if (self->own->integrator != SP_INTEGRATOR_AUTO || !loses)
        return false;

    const bool lasted = state->steps - memory->next_trial >= self->preset.lasting_steps;
    memory->trial_wait = lasted || memory->trial_wait == 0
                             ? (int64_t)(self->preset.first_wait * first_step_work(engine))
                             : 2 * memory->trial_wait;
    memory->next_trial = state->steps + memory->trial_wait;
    *change = (sp_change){SP_CAUSE_SHORT_STEPS, state->segment.dt, .setting = engine->setting};
    change->setting.implicit = false;
    return true;
}
