/* The controller's constants. The key `controller` names one set of them, and so is part of a run's
 * identity. A released set never changes. */
#ifndef SP_CONTROL_PRESET_H
#define SP_CONTROL_PRESET_H

#include "control/causes.h"
#include "params/params.h"

typedef struct {
    unsigned ignored_causes; /* a bit for each sp_cause that it never acts on */
    bool looks_at_rows;      /* so that the times of output move its decisions */

    /* The fast shift. Masses are in units of 1 / k. */
    double heaviest_unheld, heaviest_young_pulse, youth;
    double least_rise, least_fall;
    double added_xi_shift, slack_share, drag_share;
    double steep_slice;

    /* A bounce. */
    double smallest_driven_scale, resting_damping, most_bouncing_compactness;
    double dispersing_share;
    int costly_zoom;

    /* The excision. */
    double waking_masses, puncture_chi, heavy_shell;
    double edge_lapse, edge_areal_radius, edge_radius, edge_slack;
    int fewest_trapped_cells, most_new_cells;

    /* The grid. */
    int spare_centre, spare_horizon, fewest_held_cells, zooming_steps;
    double most_new_error, most_error;
    int refinements_a_start;

    /* The kind of step. Work is in units of that of a first implicit step. */
    double least_promise, most_loss, first_wait, burst_time;
    int lasting_steps;
} sp_preset;

sp_preset sp_preset_of(const sp_params *params);

#endif
