#include "control/gauge.h"

#include <math.h>

#include "control/edge.h"
#include "mesh/transfer.h"
#include "params/defaults.h"

static double surface_gravity(double mass, double charge)
{
    const double root = sqrt(mass * mass - charge * charge), radius = mass + root;
    return mass > 0 ? root / (radius * radius) : 0;
}

static bool own_shift_moves(const sp_params *own)
{
    return sp_shifts[sp_params_shift_in_use(own)].moves;
}

static void speed_up_shift(const sp_controller *self, double source_mass, sp_run_setting *s)
{
    const sp_params *own = self->own;
    const double k2 = k(own) * k(own), mass2 = s->held_mass * s->held_mass;
    s->shift = SP_SHIFT_HARMONIC;
    s->puncture_boost = 2 * k2 + own->horizon_boost * k2 * k2 * mass2;
    s->shift_slack = self->preset.slack_share * fmax(0, 1 - source_mass * source_mass / mass2);
    s->xi_shift += self->preset.added_xi_shift * s->shift_slack;
    if (!own_shift_moves(own) && own->puncture_damping == 0)
        s->puncture_damping = sp_moving_puncture_damping(own);
}

static void suit_edge(double source_mass, double charge, sp_run_setting *s)
{
    s->matter_floor = 0;
    /* The waves of 1+log slicing outrun light, and would enter through the edge. */
    s->slicing = SP_SLICING_HARMONIC;
    s->xi_lapse = sp_slicings[SP_SLICING_HARMONIC].xi;
    /* A trumpet's sources lower the lapse at half this rate, and must not take it below zero. */
    s->lapse_damping += 2 * surface_gravity(source_mass, charge);
}

void sp_control_fill_gauge(const sp_controller *self, sp_run_setting *setting)
{
    const sp_run_setting own = sp_setting_of(self->own);
    const double source_mass = fmax(self->own->mass, setting->source_mass);
    const double drag_radius = setting->shift_drag_radius;
#define X(name, ...) setting->name = own.name;
    SP_GAUGE_SETTINGS(X)
#undef X
    setting->shift_drag_radius = drag_radius;
    if (setting->phase == SP_PHASE_BOUNCE) {
        setting->driver_lambda = setting->puncture_boost = 0;
        setting->driver_eta = self->preset.resting_damping * k(self->own);
    }
    if (setting->phase == SP_PHASE_DISPERSAL)
        setting->shift = SP_SHIFT_HARMONIC;
    if (setting->phase >= SP_PHASE_FAST_SHIFT)
        speed_up_shift(self, source_mass, setting);
    if (setting->phase == SP_PHASE_EXCISED)
        suit_edge(source_mass, self->own->charge, setting);
    else
        setting->excision_radius = own.excision_radius;
}

/* What the moves go by. */
typedef struct {
    const sp_controller *self;
    const sp_slice *slice;
    const sp_run_setting *setting; /* as decided so far */
    bool has_hole, has_horizon, shift_moves;
    double mass;       /* in or near a horizon */
    double least_held; /* above which the run's own shift would lose it */
} view;

static view view_of(const sp_controller *self, const sp_run_setting *setting)
{
    const sp_params *own = self->own;
    const sp_preset *preset = &self->preset;
    const sp_slice *slice = &self->engine->slice;
    const bool has_hole = self->watch->has_hole;
    const bool young = !has_hole && k(own) * self->engine->state.t < preset->youth;
    const double heaviest = young ? preset->heaviest_young_pulse : preset->heaviest_unheld;
    return (view){self,
                  slice,
                  setting,
                  .has_hole = has_hole,
                  .has_horizon = has_hole && slice->horizon_mass > 0,
                  .shift_moves = own_shift_moves(own),
                  .mass = fmax(slice->mass.compact_mass, has_hole ? slice->horizon_mass : NAN),
                  .least_held = hypot(own->mass, heaviest / k(own))};
}

/* Each of these gives the measurement that calls for its move, or NaN. */

static double horizon_at_rest(const view *v)
{
    const bool at_rest = v->setting->phase == SP_PHASE_BOUNCE || !v->shift_moves;
    return v->has_horizon && at_rest ? v->slice->horizon_mass : NAN;
}

/* A fixed shift waits for the horizon, since it could not be stopped again for a bounce. */
static double heavy(const view *v)
{
    return v->shift_moves && v->mass > v->least_held ? v->mass : NAN;
}

/* On a steep slice the lapse falls by many powers of ten toward a puncture, and the least error
 * turns its sign for good. On others it mostly recovers, so a run that must keep its grid keeps its
 * gauge too. A trumpet's sources always ruin a centre that was regular. */
static double lost_puncture(const view *v)
{
    const sp_controller *self = v->self;
    const sp_params *own = self->own;
    if (!v->has_horizon)
        return NAN;
    const double lapse = fmin(sp_mesh_whole_value(self->engine->mesh, 0, SP_ALPHA),
                              sp_mesh_whole_value(self->engine->mesh, 1, SP_ALPHA));
    const bool for_good = k(own) * own->mass > self->preset.steep_slice || own->refinements > 0 ||
                          self->engine->setting.phase >= SP_PHASE_FAST_SHIFT;
    const bool lost = (lapse <= 0 && for_good) || (v->setting->source_mass > 0 && own->mass == 0);
    return lost ? lapse : NAN;
}

static double bounce_over(const view *v)
{
    return v->setting->zoom_level == 0 ? v->slice->central_scale : NAN;
}

static double small_centre(const view *v)
{
    const sp_preset *preset = &v->self->preset;
    const bool may_bounce = !v->has_hole && v->setting->zoom_level > 0 &&
                            v->slice->central_scale < preset->smallest_driven_scale &&
                            v->slice->max_compactness < preset->most_bouncing_compactness;
    return v->shift_moves && may_bounce ? v->slice->central_scale : NAN;
}

/* Under a fixed shift, the echoes leave the coordinates distorted on their smallest scale. That
 * keeps the grid zoomed in long after the field has left, whereas a harmonic shift radiates it
 * away. A run that goes on for the echoes keeps its gauge. */
static double dispersal(const view *v)
{
    const sp_controller *self = v->self;
    const bool costly = self->own->stop_at >= SP_STOP_OUTCOME && !v->has_hole &&
                        v->setting->zoom_level >= self->preset.costly_zoom;
    return !v->shift_moves && costly && sp_controller_sees_dispersal(self)
               ? v->slice->max_compactness
               : NAN;
}

static double mass_left(const view *v)
{
    return !v->has_hole && v->self->preset.least_fall * v->mass < v->least_held ? v->mass : NAN;
}

/* The mass for the shift to follow. */
static double mass_moved(const view *v)
{
    const sp_preset *preset = &v->self->preset;
    const double held = v->setting->held_mass, least = fmax(v->mass, v->least_held);
    if (v->mass > preset->least_rise * held)
        return v->mass;
    return preset->least_fall * least < held ? least : NAN;
}

/* A hole that has just formed keeps its centre for a while, unless that is becoming a puncture. */
static bool is_too_young(const view *v)
{
    const sp_controller *self = v->self;
    const sp_mesh *mesh = self->engine->mesh;
    const double age = self->engine->state.t - self->watch->horizon_time;
    return self->own->mass == 0 && age < self->preset.waking_masses * v->slice->horizon_mass &&
           sp_mesh_whole_value(mesh, 0, SP_CHI) >
               self->preset.puncture_chi *
                   sp_mesh_whole_value(mesh, v->slice->horizon_point, SP_CHI);
}

static double room_for_edge(const view *v)
{
    if (!v->has_horizon)
        return NAN;
    const bool awaits_shell = v->mass > v->self->preset.heavy_shell * v->slice->horizon_mass;
    if ((awaits_shell || is_too_young(v)) && isnan(lost_puncture(v)))
        return NAN;
    return sp_control_wanted_edge(v->self) > 0 ? v->slice->horizon_radius : NAN;
}

static double edge_moved(const view *v)
{
    const bool moved =
        v->has_horizon && sp_control_wanted_edge(v->self) != v->setting->excision_radius;
    return moved ? v->slice->horizon_radius : NAN;
}

#define FROM(phase) (1U << SP_PHASE_##phase)
enum { SAME_PHASE = -1 };

/* A look goes through these once, in order. */
static const struct {
    unsigned from;
    int to;
    sp_cause cause;
    double (*measure)(const view *);
} moves[] = {
    {FROM(OWN_GAUGE) | FROM(BOUNCE) | FROM(DISPERSAL), SP_PHASE_FAST_SHIFT,
     SP_CAUSE_HORIZON_AT_REST, horizon_at_rest},
    {FROM(OWN_GAUGE) | FROM(BOUNCE), SP_PHASE_FAST_SHIFT, SP_CAUSE_HEAVY, heavy},
    {FROM(OWN_GAUGE), SP_PHASE_FAST_SHIFT, SP_CAUSE_LOST_PUNCTURE, lost_puncture},
    {FROM(BOUNCE), SP_PHASE_OWN_GAUGE, SP_CAUSE_BOUNCE_OVER, bounce_over},
    {FROM(OWN_GAUGE), SP_PHASE_BOUNCE, SP_CAUSE_SMALL_CENTRE, small_centre},
    {FROM(OWN_GAUGE), SP_PHASE_DISPERSAL, SP_CAUSE_DISPERSAL, dispersal},
    {FROM(FAST_SHIFT), SP_PHASE_OWN_GAUGE, SP_CAUSE_MASS_LEFT, mass_left},
    {FROM(FAST_SHIFT) | FROM(EXCISED), SAME_PHASE, SP_CAUSE_MASS_MOVED, mass_moved},
    {FROM(FAST_SHIFT), SP_PHASE_EXCISED, SP_CAUSE_ROOM_FOR_EDGE, room_for_edge},
    {FROM(EXCISED), SAME_PHASE, SP_CAUSE_EDGE_MOVED, edge_moved},
};

static void make_move(const view *v, int to, sp_cause cause, double measured,
                      sp_run_setting *setting)
{
    if (to != SAME_PHASE)
        setting->phase = to;
    if (to == SP_PHASE_OWN_GAUGE || to == SP_PHASE_FAST_SHIFT)
        setting->held_mass = to == SP_PHASE_FAST_SHIFT ? v->mass : 0;
    if (cause == SP_CAUSE_HORIZON_AT_REST)
        setting->shift_drag_radius = v->self->preset.drag_share * v->slice->horizon_radius;
    if (cause == SP_CAUSE_MASS_MOVED)
        setting->held_mass = measured;
    if (to == SP_PHASE_EXCISED || cause == SP_CAUSE_EDGE_MOVED)
        setting->excision_radius = sp_control_wanted_edge(v->self);
    sp_control_fill_gauge(v->self, setting);
}

void sp_control_gauge(sp_controller *self, sp_decision *decision)
{
    sp_run_setting *setting = &decision->setting;
    if (self->own->horizon_boost == 0)
        return;
    const view v = view_of(self, setting);
    for (size_t i = 0; i < SP_LENGTH(moves); i++) {
        if (!(moves[i].from >> setting->phase & 1) || !sp_controller_heeds(self, moves[i].cause))
            continue;
        const double measured = moves[i].measure(&v);
        if (isnan(measured))
            continue;
        make_move(&v, moves[i].to, moves[i].cause, measured, setting);
        sp_decision_note(decision, moves[i].cause, measured);
    }
    self->memory.has_bounced |= setting->phase == SP_PHASE_BOUNCE;
}
