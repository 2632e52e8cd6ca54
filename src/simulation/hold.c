#include "simulation/hold.h"

#include <math.h>

#include "mesh/transfer.h"
#include "params/defaults.h"

/* The usual shift holds up to k M = 0.2, where M is the mass that its sources lack. For the
 * first half of a crossing time a pulse may be heavier, since much of it may yet leave. */
static const double heaviest_unheld = 0.17, heaviest_young_pulse = 0.6, youth = 0.5;
/* The hold follows a mass that has grown or shrunk by these factors. */
static const double least_rise = 1.2, least_fall = 1.4;
/* A harmonic shift's logarithms at scri spoil a strong burst, unless xi_shift is this much more. */
static const double added_xi_shift = 7;

/* A driver pushes the grid away from a centre that is about to bounce. So it rests while the
 * structure there is smaller than this, and the shift returns to its background at this many k. */
static const double smallest_driven_scale = 2e-3, resting_damping = 100;
/* A more compact centre will not bounce. */
static const double most_bouncing_compactness = 0.75;
/* For so many of its masses, a new hole moves too fast through the grid for an edge. */
static const double waking_time = 3;

/* The edge belongs where the first of these has fallen to that share of its value on the horizon.
 * Deeper in, the fields are too steep for the grid. */
static const double edge_lapse = 0.4, edge_areal_radius = 0.75, edge_radius = 0.6;
/* It moves once its depth is this many times too large or too small. */
static const double edge_slack = 1.3;
/* The horizon's stencils must not reach the edge. New cells are extrapolated, so they are few. */
enum { FEWEST_TRAPPED_CELLS = 10, MOST_NEW_CELLS = 3 };

static double surface_gravity(double mass, double charge)
{
    const double root = sqrt(mass * mass - charge * charge), radius = mass + root;
    return mass > 0 ? root / (radius * radius) : 0;
}

static void strengthen_shift(const sp_hold *hold, double source_mass, sp_params *p)
{
    const double k2 = k(p) * k(p), mass2 = hold->mass * hold->mass;
    p->shift = SP_SHIFT_HARMONIC;
    p->puncture_boost = 2 * k2 + p->horizon_boost * k2 * k2 * mass2;
    /* The pull toward the sources' shift helps only as far as they have the mass. */
    p->shift_slack = fmax(0, 1 - source_mass * source_mass / mass2);
    p->xi_shift += added_xi_shift * p->shift_slack;
    p->shift_drag_radius = hold->drag_radius;
    if (!p->given[SP_KEY_puncture_damping])
        p->puncture_damping = sp_default_puncture_damping(p);
}

static void excise(const sp_hold *hold, double source_mass, sp_params *p)
{
    p->excision_radius = hold->inner_radius;
    p->matter_floor = 0;
    /* The waves of 1+log slicing outrun light, and would enter through the edge. */
    p->slicing = SP_SLICING_HARMONIC;
    p->xi_lapse = sp_slicings[SP_SLICING_HARMONIC].xi;
    /* A trumpet's sources lower the lapse at half this rate, and must not take it below zero. */
    p->lapse_damping += 2 * surface_gravity(source_mass, p->charge);
}

sp_params sp_hold_apply(const sp_simulation *run)
{
    const sp_hold *hold = &run->progress.hold;
    sp_params held = run->record.params;
    const double source_mass = fmax(held.mass, run->progress.source_mass);
    if (hold->resting) {
        held.driver_lambda = held.puncture_boost = 0;
        held.driver_eta = resting_damping * k(&held);
    }
    if (hold->smoothing)
        held.shift = SP_SHIFT_HARMONIC;
    if (hold->mass > 0)
        strengthen_shift(hold, source_mass, &held);
    if (hold->inner_radius > 0)
        excise(hold, source_mass, &held);
    return held;
}

static double field_at(const sp_mesh *mesh, sp_field field, int point)
{
    double u[SP_MOST_FIELDS];
    sp_mesh_whole_values(mesh, point, u);
    return u[field];
}

/* A trapped sphere may still be moving outward through the grid. */
static bool light_leaves_at(const sp_mesh *mesh, int point)
{
    double u[SP_MOST_FIELDS];
    sp_mesh_whole_values(mesh, point, u);
    return u[SP_BETA] > u[SP_ALPHA] * sqrt(u[SP_CHI] / u[SP_GAMMA]);
}

/* 0 on the horizon, and 1 where the edge belongs. */
static double depth_at(const sp_simulation *run, int point)
{
    const sp_mesh *mesh = run->mesh;
    const int horizon = run->slice.horizon_point;
    const double *areal_radius = sp_mesh_profile(mesh, SP_PROFILE_RADIUS);
    const double lapse =
        fmax(0, field_at(mesh, SP_ALPHA, point) / field_at(mesh, SP_ALPHA, horizon));
    return fmax(log(lapse) / log(edge_lapse),
                fmax(log(areal_radius[point] / areal_radius[horizon]) / log(edge_areal_radius),
                     log(mesh->radius[point] / mesh->radius[horizon]) / log(edge_radius)));
}

static double wanted_edge(const sp_simulation *run)
{
    const sp_mesh *mesh = run->mesh;
    const double edge = mesh->grid.inner_radius, depth = depth_at(run, 0);
    const double deepest = edge_radius * run->slice.horizon_radius;
    const int horizon = run->slice.horizon_point;
    if (edge > edge_radius * deepest && (horizon < FEWEST_TRAPPED_CELLS || depth * edge_slack < 1))
        return fmax(edge / 2, edge - MOST_NEW_CELLS * mesh->spacing[0]);
    int point = horizon - FEWEST_TRAPPED_CELLS - MOST_NEW_CELLS;
    if (depth < edge_slack || point < MOST_NEW_CELLS || mesh->radius[point] < deepest)
        return edge;
    while (point > 0 && depth_at(run, point) < 1)
        point--;
    return point >= MOST_NEW_CELLS && light_leaves_at(mesh, point) ? mesh->radius[point] : edge;
}

/* On a steep slice the lapse falls by many powers of ten toward a puncture, and the least error
 * turns its sign for good. On others it mostly recovers, so a run whose grid was given, perhaps for
 * a convergence table, keeps its gauge. A trumpet's sources always ruin a centre that was regular.
 */
static bool is_losing_puncture(const sp_simulation *run)
{
    const double steep = 0.5; /* in k M */
    const sp_params *p = &run->record.params;
    const bool lapse_turned =
        !(field_at(run->mesh, SP_ALPHA, 0) > 0 && field_at(run->mesh, SP_ALPHA, 1) > 0);
    return (lapse_turned &&
            (k(p) * p->mass > steep || p->refinements > 0 || run->progress.hold.mass > 0)) ||
           (run->progress.source_mass > 0 && p->mass == 0);
}

/* A hole that has just formed keeps its centre for a while, unless that is becoming a puncture. */
static bool is_too_young(const sp_simulation *run)
{
    const double puncture_chi = 0.05; /* of that on the horizon */
    const sp_mesh *mesh = run->mesh;
    const double age = run->progress.t - run->progress.horizon_time;
    return run->record.params.mass == 0 && mesh->grid.inner_radius == 0 &&
           age < waking_time * run->slice.horizon_mass &&
           field_at(mesh, SP_CHI, 0) >
               puncture_chi * field_at(mesh, SP_CHI, run->slice.horizon_point) &&
           !is_losing_puncture(run);
}

/* Under a fixed shift, the echoes leave the coordinates crumpled on their smallest scale. That
 * keeps the grid zoomed in long after the field has left, whereas a harmonic shift radiates it
 * away. A run that goes on for the echoes keeps its gauge. */
static bool has_crumpled_centre(const sp_simulation *run)
{
    enum { COSTLY_ZOOM = 3 };
    return run->record.params.stop_at >= SP_STOP_OUTCOME && !run->progress.has_hole &&
           run->progress.zoom_level >= COSTLY_ZOOM && sp_run_is_spent(run);
}

/* What a run that has no hold on a hole yet calls for. */
static sp_hold first_hold(const sp_simulation *run, double mass, double least_held)
{
    const bool moves = sp_shifts[run->record.params.shift].moves;
    const bool resting = run->progress.hold.resting;
    const bool has_horizon = run->progress.has_hole && run->slice.horizon_mass > 0;
    if (has_horizon && (resting || !moves))
        return (sp_hold){.mass = mass, .drag_radius = run->slice.horizon_radius};
    if (!moves) /* it could not be stopped again for a bounce */
        return (sp_hold){.smoothing = run->progress.hold.smoothing || has_crumpled_centre(run)};
    if (mass > least_held || (has_horizon && is_losing_puncture(run)))
        return (sp_hold){.mass = mass};
    if (resting)
        return (sp_hold){.resting = run->progress.zoom_level > 0};
    return (sp_hold){.resting = !run->progress.has_hole && run->progress.zoom_level > 0 &&
                                run->slice.central_scale < smallest_driven_scale &&
                                run->slice.max_compactness < most_bouncing_compactness};
}

sp_hold sp_hold_wanted(const sp_simulation *run)
{
    const sp_params *p = &run->record.params;
    sp_hold hold = run->progress.hold;
    if (p->horizon_boost == 0)
        return hold;
    const double horizon_mass = run->progress.has_hole ? run->slice.horizon_mass : NAN;
    const double mass = fmax(run->slice.mass.compact_mass, horizon_mass);
    const bool young = !run->progress.has_hole && k(p) * run->progress.t < youth;
    const double least_held =
        hypot(p->mass, (young ? heaviest_young_pulse : heaviest_unheld) / k(p));
    if (hold.mass == 0)
        hold = first_hold(run, mass, least_held);
    else if (mass > least_rise * hold.mass)
        hold.mass = mass;
    else if (!run->progress.has_hole && least_fall * mass < least_held)
        hold.mass = 0; /* the mass was on its way out */
    else if (least_fall * fmax(mass, least_held) < hold.mass)
        hold.mass = fmax(mass, least_held);

    /* An edge inside a small hole would be crushed by a heavy shell that is about to enclose it. */
    const bool awaits_shell =
        hold.inner_radius == 0 && mass > 2 * horizon_mass && !is_losing_puncture(run);
    if (hold.mass > 0 && horizon_mass > 0 && !is_too_young(run) && !awaits_shell)
        hold.inner_radius = wanted_edge(run);
    return hold;
}
