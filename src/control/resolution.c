#include "control/resolution.h"

#include <math.h>

#include "control/gauge.h"

/* The cells across what matters at the centre, and between which bounds they should be. */
typedef struct {
    sp_cause cause;
    double cells, fewest, most;
} need;

static need need_at_centre(const sp_controller *self)
{
    const sp_preset *preset = &self->preset;
    const sp_params *own = self->own;
    const sp_engine *engine = self->engine;
    const double cell = engine->mesh->spacing[0];
    if (!self->watch->has_hole) {
        const double fewest =
            sp_controller_sees_dispersal(self) ? own->spent_zoom_cells : own->zoom_cells;
        return (need){SP_CAUSE_CENTRE_CELLS, engine->slice.central_scale / cell, fewest,
                      preset->spare_centre * fewest};
    }
    /* A puncture cannot be refined: it is as sharp as the grid allows. */
    if (engine->setting.phase < SP_PHASE_FAST_SHIFT)
        return (need){SP_CAUSE_HORIZON_CELLS, engine->slice.horizon_point, -INFINITY,
                      preset->spare_horizon * own->zoom_cells};
    const double fewest = preset->fewest_held_cells;
    return (need){SP_CAUSE_HORIZON_CELLS, engine->slice.horizon_radius / cell, fewest,
                  engine->mesh->grid.inner_radius > 0 ? preset->spare_centre * fewest : INFINITY};
}

void sp_control_zoom(const sp_controller *self, sp_decision *decision)
{
    const need centre = need_at_centre(self);
    int *level = &decision->setting.zoom_level;
    const int change = (centre.cells < centre.fewest && *level < self->own->zoom) -
                       (centre.cells > centre.most && *level > 0);
    if (change == 0 || !sp_controller_heeds(self, centre.cause))
        return;
    *level += change;
    sp_decision_note(decision, centre.cause, centre.cells);
}

/* The share of the mass that the balance has missed, that the horizon has lost, or that it has
 * beyond the whole slice's. */
static double mass_error(const sp_controller *self)
{
    const sp_watch *watch = self->watch;
    const sp_slice *slice = &self->engine->slice;
    const double bondi = slice->mass.bondi_mass;
    const double now = fabs(bondi + self->history->radiated_energy - watch->initial_mass);
    return fmax(fmax(watch->mass_error, now) / watch->initial_mass,
                fmax(watch->horizon_loss, slice->horizon_mass / bondi - 1));
}

/* Near the threshold it is the echoes that are lost, and no outer grid could carry them all. */
static bool may_refine(const sp_controller *self, int refinement)
{
    return refinement < self->own->refinements && !self->memory.has_bounced &&
           self->engine->setting.shift_drag_radius == 0 && self->watch->initial_mass > 0;
}

void sp_control_refine(sp_controller *self, sp_decision *decision)
{
    if (!may_refine(self, decision->setting.refinement) ||
        !sp_controller_heeds(self, SP_CAUSE_MASS_ERROR))
        return;
    const double error = mass_error(self);
    if (!(error > self->memory.refined_at_error + self->preset.most_new_error))
        return;
    decision->setting.refinement++;
    self->memory.refined_at_error = error;
    sp_decision_note(decision, SP_CAUSE_MASS_ERROR, error);
}

/* In a gauge of the user's, the gauge is the likelier fault. */
bool sp_control_restart(const sp_controller *self, bool failed, sp_change *change)
{
    const sp_cause cause = failed ? SP_CAUSE_FAILURE : SP_CAUSE_LOST_MASS;
    const int first = self->memory.first_refinement;
    if (!may_refine(self, first) || self->own->horizon_boost == 0 ||
        !sp_controller_heeds(self, cause) ||
        !(failed || mass_error(self) > self->preset.most_error))
        return false;
    *change = (sp_change){cause, self->engine->state.t, .setting = sp_setting_of(self->own)};
    change->setting.refinement =
        (int)fmin(first + self->preset.refinements_a_start, self->own->refinements);
    return true;
}
