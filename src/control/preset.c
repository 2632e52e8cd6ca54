#include "control/preset.h"

#include <math.h>

static const sp_preset first = {
    .looks_at_rows = true,

    /* The usual shift holds up to k M = 0.2, where M is the mass that its sources lack. For the
     * first half of a crossing time a pulse may be heavier, since much of it may yet leave. */
    .heaviest_unheld = 0.17,
    .heaviest_young_pulse = 0.6,
    .youth = 0.5,
    /* The shift follows a mass that has grown or shrunk by these factors. */
    .least_rise = 1.2,
    .least_fall = 1.4,
    /* A harmonic shift's logarithms at scri spoil a strong burst, unless xi_shift is this much
     * more. */
    .added_xi_shift = 7,
    /* The pull toward the sources' shift helps only as far as they have the mass. */
    .slack_share = 1,
    /* Within so many horizon radii, a shift that starts from rest is kept from overshooting. */
    .drag_share = 1,
    /* Above this k M, a lapse that has turned negative at the puncture does not recover. */
    .steep_slice = 0.5,

    /* A driver pushes the grid away from a centre that is about to bounce. So it rests while the
     * structure there is smaller than this, and returns to its background at this many k. */
    .smallest_driven_scale = 2e-3,
    .resting_damping = 100,
    /* A more compact centre will not bounce. */
    .most_bouncing_compactness = 0.75,
    /* Between two echoes the critical solution keeps two thirds of its greatest 2m/R. */
    .dispersing_share = 0.3,
    /* From this level on, staying zoomed in costs more than a change of shift. */
    .costly_zoom = 3,

    /* For so many of its masses a new hole moves too fast through the grid for an edge, unless chi
     * at the centre has fallen to this share of the horizon's, as at a puncture. */
    .waking_masses = 3,
    .puncture_chi = 0.05,
    /* An edge would be crushed by a shell that is about to make the hole this many times heavier.
     */
    .heavy_shell = 2,
    /* The edge belongs where the first of these has fallen to that share of its value on the
     * horizon. Deeper in, the fields are too steep for the grid. */
    .edge_lapse = 0.4,
    .edge_areal_radius = 0.75,
    .edge_radius = 0.6,
    /* It moves once its depth is this many times too large or too small. */
    .edge_slack = 1.3,
    /* The horizon's stencils must not reach the edge. New cells are extrapolated, so they are few.
     */
    .fewest_trapped_cells = 10,
    .most_new_cells = 3,

    /* Zooming out waits for this many times the cells that are needed, so that it is not undone at
     * once: across the central structure, or inside a puncture's horizon. */
    .spare_centre = 3,
    .spare_horizon = 8,
    /* From the origin to a horizon, which leaves room for an edge between them. */
    .fewest_held_cells = 40,
    /* Between two looks at a centre that is about to need zooming. */
    .zooming_steps = 24,
    /* A refinement is due whenever the mass balance has missed so much more. */
    .most_new_error = 2e-4,
    /* The balance shows an error long after its cause, so refining may come too late. A run that
     * has failed, or missed this share, starts again with so many more refinements. */
    .most_error = 8e-4,
    .refinements_a_start = 2,

    /* A try costs a Jacobian and disturbs a puncture, so the rows must allow steps that gain this.
     */
    .least_promise = 2.2,
    /* The loss at which implicit steps are given up, and the explicit work before the next try.
     * That doubles each time that they do not last for so many steps. */
    .most_loss = 3,
    .first_wait = 20,
    .lasting_steps = 50,
    /* By this k t, a pulse has left the last points smooth. */
    .burst_time = 10,
};

sp_preset sp_preset_of(const sp_params *params)
{
    sp_preset preset = first;
    if (params->controller == SP_CONTROLLER_FIRST)
        return preset;
    preset.looks_at_rows = false;
    /* `make ablation` shows that these rules earn nothing. */
    preset.waking_masses = 0;
    preset.edge_areal_radius = 0;
    preset.most_bouncing_compactness = INFINITY;
    return preset;
}
