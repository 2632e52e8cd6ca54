/* What the slices so far have shown of the horizon and of the mass. */
#ifndef SP_CONTROL_WATCH_H
#define SP_CONTROL_WATCH_H

#include "diagnose/history.h"
#include "engine/engine.h"

typedef struct {
    double initial_mass; /* of the exact data */
    double start_mass;   /* the Bondi mass on the grid at t = 0 */
    double least_bondi_mass;
    double mass_error, resolution, peak_compactness, peak_field;

    double last_t, last_expansion; /* the previous look's time and least expansion */
    double trapped_since;          /* NaN while no sphere is trapped */
    bool has_hole;                 /* a horizon is certain */
    double lifetime;               /* the proper time at the origin until then */
    double horizon_time, horizon_mass;
    double heaviest_horizon, horizon_loss; /* its greatest mass so far, and its greatest fall */
    double steady_since, steady_mass;      /* since when it has kept about this mass */
} sp_watch;

sp_watch sp_watch_begin(const sp_params *params);
void sp_watch_look(sp_watch *watch, const sp_engine *engine, const sp_history *history);

#endif
