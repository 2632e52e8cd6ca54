#include "control/controller.h"

#include "control/gauge.h"
#include "control/resolution.h"
#include "engine/steps.h"

static void renew_sources(const sp_controller *self, sp_decision *decision)
{
    const double due = self->own->recalculate_at, mass = self->engine->slice.horizon_mass;
    if (due > 0 && self->engine->state.t >= due && decision->setting.source_mass == 0 &&
        self->watch->has_hole && mass > 0) {
        decision->setting.source_mass = mass;
        sp_control_fill_gauge(self, &decision->setting);
        sp_decision_note(decision, SP_CAUSE_NEW_SOURCES, mass);
    }
}

void sp_controller_decide(sp_controller *self, sp_decision *decision)
{
    decision->count = 0;
    decision->setting = self->engine->setting;
    sp_control_zoom(self, decision);
    renew_sources(self, decision);
    sp_control_refine(self, decision);
    sp_control_gauge(self, decision);
}

bool sp_controller_resample(sp_controller *self, sp_change *change)
{
    const sp_run_setting *present = &self->engine->setting;
    sp_decision decision = {.setting = *present};
    sp_control_zoom(self, &decision);
    if (decision.setting.zoom_level <= present->zoom_level) {
        decision = (sp_decision){.setting = *present};
        sp_control_refine(self, &decision);
    }
    /* The new sample will have none of this one's error. */
    self->memory.refined_at_error = 0;
    self->memory.first_refinement = decision.setting.refinement;
    *change = decision.changes[0];
    return decision.count > 0;
}

int sp_controller_steps_to_look(const sp_controller *self)
{
    const sp_engine *engine = self->engine;
    if (engine->setting.implicit)
        return 1;
    /* A wave crosses about half a cell in a step. */
    const bool zooming =
        self->own->zoom > 0 && !self->watch->has_hole &&
        engine->slice.central_scale < SP_SEGMENT_STEPS * engine->mesh->spacing[0] / 2;
    return (zooming ? self->preset.zooming_steps : SP_SEGMENT_STEPS) / engine->mesh->zones.substeps;
}
