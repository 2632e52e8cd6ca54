#include "control/watch.h"

#include <math.h>

/* A horizon is certain once its inside is this far trapped and this many cells wide. */
static const double trapped_margin = 0.02;
enum { LEAST_HORIZON_CELLS = 4 };
/* A horizon is steady while its mass stays within this share. */
static const double steady_share = 1e-3;

sp_watch sp_watch_begin(const sp_params *params)
{
    return (sp_watch){.initial_mass = NAN,
                      .least_bondi_mass = NAN,
                      .resolution = NAN,
                      .trapped_since = NAN,
                      .has_hole = params->mass > 0,
                      .lifetime = NAN,
                      .horizon_time = NAN,
                      .horizon_mass = NAN};
}

static void follow_trapping(sp_watch *watch, const sp_slice *slice, double t)
{
    if (slice->horizon_point < 0) {
        watch->trapped_since = NAN;
    } else if (isnan(watch->trapped_since)) {
        const double before = watch->last_expansion, now = slice->least_expansion;
        watch->trapped_since = t + (t - watch->last_t) * now / (before - now);
    }
    watch->last_t = t;
    watch->last_expansion = slice->least_expansion;
}

static void follow_horizon(sp_watch *watch, const sp_engine *engine)
{
    const double mass = engine->slice.horizon_mass;
    watch->horizon_mass = mass;
    watch->heaviest_horizon = fmax(watch->heaviest_horizon, mass);
    if (!sp_matter_of(&engine->mesh->model)->charged) /* that can take mass from a hole */
        watch->horizon_loss = fmax(watch->horizon_loss, 1 - mass / watch->heaviest_horizon);
    if (isnan(watch->horizon_time))
        watch->horizon_time = watch->trapped_since;
    if (!(fabs(mass / watch->steady_mass - 1) <= steady_share)) {
        watch->steady_mass = mass;
        watch->steady_since = engine->state.t;
    }
}

void sp_watch_look(sp_watch *watch, const sp_engine *engine, const sp_history *history)
{
    const sp_slice *slice = &engine->slice;
    if (engine->state.steps == 0)
        watch->start_mass = slice->mass.bondi_mass;
    const double total = slice->mass.bondi_mass + history->radiated_energy;
    watch->mass_error = fmax(watch->mass_error, fabs(total - watch->initial_mass));
    watch->least_bondi_mass = fmin(watch->least_bondi_mass, slice->mass.bondi_mass);
    if (!watch->has_hole) {
        watch->resolution = fmin(watch->resolution, slice->resolution);
        watch->peak_compactness = fmax(watch->peak_compactness, slice->max_compactness);
    }
    watch->peak_field = fmax(watch->peak_field, slice->field_size);

    follow_trapping(watch, slice, engine->state.t);
    /* A pilot run may have been certain a little sooner, and have excised its hole. */
    const bool certain =
        engine->mesh->grid.inner_radius > 0 ||
        (slice->horizon_point >= LEAST_HORIZON_CELLS && slice->least_expansion < -trapped_margin);
    if (!watch->has_hole && certain) {
        watch->has_hole = true;
        watch->lifetime = history->proper_time;
    }
    if (watch->has_hole && isfinite(slice->horizon_mass))
        follow_horizon(watch, engine);
}
