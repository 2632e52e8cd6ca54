#include "simulation/verdict.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "control/events.h"
#include "diagnose/infall.h"
#include "mesh/ghosts.h"
#include "mesh/transfer.h"
#include "params/default_fade.h"
#include "params/default_grid.h"
#include "params/shorthand.h"
#include "simulation/output.h"

/* A run has failed beyond these. */
static const double most_noise = 0.03;
static const double most_scri_tilt = 0.1;
static const double most_mass_mismatch = 0.25;
static const double most_mass_gain = 0.5;

/* Beyond this radius only the fast shift can bring a horizon back. */
static const double runaway_horizon_radius = 0.7;

/* A horizon has settled once its mass has been steady for half of its life. A small one may be
 * steady while the next echo falls in, so it must last for so many of its masses, or for 1 / k. */
static const double steady_masses = 20;
/* Nor may more than this share of its mass be on the way in. */
static const double most_yet_to_fall = 1e-3;

/* Dispersal is proven when the mass has left and what remains is weak everywhere. */
static const double most_mass_left = 0.01;
static const double weak_compactness = 0.02;
static const double weak_incoming_field = 0.01;

/* A strong field on fewer cells than this proves nothing. */
static const double strong_compactness = 0.2;
static const double least_resolution = 2;
/* The reason calls a run under-resolved beyond the first of these errors in its masses, and names
 * one beyond the second. A run that refines its grid aims higher. */
static const double gross_error = 0.02, notable_error = 5e-3, notable_refined_error = 1e-3;
/* Around a hole it also names a Bondi mass that has grown by this share of the pulse's energy, if
 * that is above the background's own drift. */
static const double notable_gain = 1e-3, round_off_gain = 1e-6;

void sp_run_fail(sp_simulation *run, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(run->record.summary.reason, SP_REASON_SIZE, format, arguments);
    va_end(arguments);
    run->record.summary.outcome = SP_FAILED;
}

static bool fail_at(sp_simulation *run, int point, sp_field field, const char *fault)
{
    sp_run_fail(run, "%s %s at t = %.6g, r = %.6g",
                sp_field_describe(&run->engine.mesh->model, field)->name, fault,
                run->engine.state.t, run->engine.mesh->radius[point]);
    return false;
}

/* The field at a point that is not finite, or else the one that zigzags most for its size. */
static sp_field worst_field(sp_simulation *run, int point)
{
    const int points = run->engine.mesh->grid.points;
    const int i = point < 1 ? 1 : point > points - 2 ? points - 2 : point;
    sp_field worst = SP_CHI;
    double most = 0, offsets[SP_MOST_FIELDS];
    sp_mesh_offsets(run->engine.mesh, run->engine.mesh->radius[i], offsets);
    for (sp_field field = 0; field < run->engine.mesh->field_count; field++) {
        const double *u = run->engine.work;
        sp_mesh_store_field(run->engine.mesh, field, run->engine.work);
        const double zigzag = fabs(u[i - 1] - 2 * u[i] + u[i + 1]);
        if (!isfinite(zigzag))
            return field;
        if (offsets[field] > 0 && zigzag / offsets[field] > most) {
            most = zigzag / offsets[field];
            worst = field;
        }
    }
    return worst;
}

/* Scri is at r = 1 only while ingoing light stands still there. */
static double scri_tilt(const sp_mesh *mesh)
{
    double u[SP_MOST_FIELDS];
    sp_ghosts_at_scri(mesh, u);
    return fabs(1 + u[SP_ALPHA] * sqrt(u[SP_CHI] / u[SP_GAMMA]) / u[SP_BETA]);
}

bool sp_run_check_health(sp_simulation *run)
{
    const sp_slice *slice = &run->engine.slice;
    const int last = run->engine.mesh->grid.points - 1;
    if (slice->broken_point >= 0)
        return fail_at(run, slice->broken_point, worst_field(run, slice->broken_point),
                       "is not finite");
    if (run->engine.mesh->model.test_field) {
        if (slice->noise > most_noise * fmax(run->watch.peak_field, slice->field_size))
            return fail_at(run, slice->noise_point, SP_PHI, "oscillates from point to point");
        return true;
    }
    if (slice->noise > most_noise)
        return fail_at(run, slice->noise_point, worst_field(run, slice->noise_point),
                       "oscillates from point to point");
    if (!(scri_tilt(run->engine.mesh) < most_scri_tilt))
        return fail_at(run, last, SP_CHI, "no longer keeps scri null");
    if (slice->mass.mismatch > most_mass_mismatch)
        return fail_at(run, slice->mass.mismatch_point, SP_CHI,
                       "violates the Hamiltonian constraint");

    if (run->engine.mesh->grid.inner_radius > 0 && slice->horizon_point < 1)
        return fail_at(run, 0, SP_BETA, "has let the excision boundary out of the horizon");

    const double budget = fmax(run->watch.initial_mass, run->watch.start_mass);
    const double slack = most_mass_gain * budget, mass = slice->mass.bondi_mass;
    if (slice->horizon_mass > budget + slack)
        return fail_at(run, slice->horizon_point, SP_CHI,
                       "shows a false horizon, heavier than the whole slice");
    if (!isfinite(mass) || mass < -slack)
        return fail_at(run, last, SP_CHI, "gives a Bondi mass that is negative or not finite");
    if (run->engine.state.steps > 0 && !(mass + run->history.radiated_energy <= budget + slack))
        return fail_at(run, last, SP_FIRST_MATTER_FIELD, "has more energy than it began with");
    return true;
}

static bool has_settled(const sp_simulation *run)
{
    const sp_watch *watch = &run->watch;
    const sp_engine *engine = &run->engine;
    const double steady = engine->state.t - watch->steady_since;
    return watch->has_hole && steady > watch->steady_since - watch->horizon_time &&
           steady > fmin(steady_masses * watch->steady_mass, 1 / k(&run->params)) &&
           sp_mass_yet_to_fall(engine->mesh, &engine->slice) <=
               most_yet_to_fall * engine->slice.horizon_mass;
}

static bool has_dispersed(const sp_simulation *run)
{
    const sp_slice *slice = &run->engine.slice;
    return !run->watch.has_hole &&
           slice->mass.bondi_mass <= most_mass_left * run->watch.start_mass &&
           slice->max_compactness < weak_compactness &&
           slice->max_incoming_field < weak_incoming_field;
}

/* A hole that has formed is a result, so stop while the run is healthy if it cannot stay so. */
static const char *reason_to_leave_hole(const sp_simulation *run)
{
    const int stop_at = run->params.stop_at;
    if (stop_at == SP_STOP_HORIZON || stop_at == SP_STOP_OUTCOME)
        return "stopped once the horizon was certain (stop_at); its mass had not settled";
    if (stop_at == SP_STOP_SETTLED && has_settled(run))
        return "stopped once the horizon had settled (stop_at)";
    if (run->params.horizon_boost == 0 && run->engine.slice.horizon_radius > runaway_horizon_radius)
        return "stopped: the shift cannot hold this hole, and the grid is falling into it";
    return NULL;
}

bool sp_run_should_stop(sp_simulation *run)
{
    const sp_params *params = &run->params;
    const char *reason =
        params->mass == 0 && run->watch.has_hole ? reason_to_leave_hole(run) : NULL;
    if (reason) {
        snprintf(run->record.summary.reason, SP_REASON_SIZE, "%s", reason);
        return true;
    }
    return params->stop_at >= SP_STOP_OUTCOME && has_dispersed(run);
}

/* As a share: the mass that is neither on the slice nor radiated, or that a horizon has in excess
 * of the whole slice. */
static double mass_imbalance(const sp_summary *summary)
{
    return fmax(summary->mass_error / summary->initial_mass,
                summary->horizon_mass / summary->final_mass - 1);
}

SP_PRINTF(2) static void add_reason(sp_summary *summary, const char *format, ...)
{
    char remark[SP_REASON_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remark, sizeof remark, format, arguments);
    va_end(arguments);
    const size_t used = strlen(summary->reason);
    snprintf(summary->reason + used, SP_REASON_SIZE - used, "%s%.200s", used ? "; " : "", remark);
}

static void remark_on_masses(const sp_simulation *run, double imbalance, sp_summary *summary)
{
    const sp_params *p = &run->params;
    const sp_watch *watch = &run->watch;
    const double off = fmax(imbalance, watch->horizon_loss);
    const double gain = summary->final_mass - watch->least_bondi_mass;
    if (p->tuning != SP_TUNING_THRESHOLD &&
        off > (p->refinements > 0 ? notable_refined_error : notable_error))
        add_reason(summary, "the masses are off by %.2g%%%s", 100 * off,
                   run->controller.memory.has_bounced
                       ? ", as the grid cannot carry the smallest echoes out"
                   : p->refinements > 0 ? ": raise refinements"
                                        : ": raise points");
    else if (p->mass > 0 && gain > fmax(notable_gain * (summary->initial_mass - p->mass),
                                        round_off_gain * p->mass))
        add_reason(summary, "inaccurate: the Bondi mass has grown by %.2g", gain);
}

static void remark_on_growth(const sp_simulation *run, sp_summary *summary)
{
    const sp_engine *engine = &run->engine;
    if (!(engine->slice.horizon_mass > 0))
        return;
    const double share = sp_mass_yet_to_fall(engine->mesh, &engine->slice) / summary->horizon_mass;
    if (share > notable_error)
        add_reason(summary, "horizon_mass is not final: roughly %.0f%% more is yet to fall in",
                   100 * share);
}

static void decide(const sp_simulation *run, sp_summary *summary)
{
    const sp_watch *watch = &run->watch;
    if (watch->has_hole)
        summary->outcome = SP_BLACK_HOLE;
    else if (has_dispersed(run))
        summary->outcome = SP_DISPERSED;
    else if (sp_mass_is_bound(&run->params, run->engine.mesh, &run->engine.slice, summary->t_end))
        summary->outcome = SP_BOUND;

    const bool strong = watch->peak_compactness > strong_compactness;
    const double imbalance = mass_imbalance(summary);
    if (summary->outcome != SP_UNDECIDED && strong && watch->resolution < least_resolution) {
        summary->outcome = SP_UNDECIDED;
        snprintf(summary->reason, SP_REASON_SIZE,
                 "the strong field at the centre was only %.2g cells across: raise points, "
                 "stretch or zoom",
                 watch->resolution);
    } else if (imbalance > gross_error) {
        /* Mass that faded on the grid has not left, and might have collapsed. */
        if (summary->outcome == SP_DISPERSED && imbalance > SP_MOST_MASS_LOST &&
            sp_pulse_strength(&run->params) > 1)
            summary->outcome = SP_UNDECIDED;
        add_reason(summary, "under-resolved: the mass balance is off by %.0f%%", 100 * imbalance);
    } else {
        remark_on_masses(run, imbalance, summary);
    }
    if (watch->has_hole && !run->ended_early)
        remark_on_growth(run, summary);
}

void sp_run_conclude(sp_simulation *run)
{
    const sp_watch *watch = &run->watch;
    sp_summary *summary = &run->record.summary;
    summary->t_end = run->engine.state.t;
    summary->steps = (double)run->engine.state.steps;
    summary->implicit_steps = (double)run->engine.state.implicit_steps;
    summary->changes = (double)run->record.frames[SP_FRAME_CHANGES].rows;
    summary->gauge_changed_at = sp_events_first_gauge_change(&run->record);
    if (!run->engine.mesh)
        return;
    summary->horizon_time = watch->horizon_time;
    summary->horizon_mass = watch->horizon_mass;
    summary->scri_spacing = run->engine.mesh->spacing[run->engine.mesh->grid.points - 1];
    summary->lifetime = watch->lifetime;
    if (summary->outcome == SP_FAILED) { /* the rest would be garbage that looks like a result */
        if (run->controller.memory.first_refinement > 0)
            add_reason(summary, "raise refinements, or try another formulation or k_cmc");
        return;
    }
    summary->final_mass = run->engine.slice.mass.bondi_mass;
    summary->central_phi_final = sp_run_central_phi(run);
    summary->max_ricci = run->history.max_ricci;
    summary->mass_error = watch->mass_error;
    summary->resolution = watch->resolution;
    summary->settled_mass = has_settled(run) ? watch->horizon_mass : NAN;
    if (watch->has_hole && sp_matter_of(&run->engine.mesh->model)->charged)
        summary->horizon_charge = run->engine.slice.horizon_charge;
    decide(run, summary);
    if (run->params.fades && summary->t_end > sp_fade_true_time(&run->params))
        add_reason(summary, "the fade of the potential has had time to reach the centre");
    /* A trial stops with its waves still on the slice, so its last Bondi mass is no final one. */
    if (run->ended_early && run->params.tuning == SP_TUNING_THRESHOLD)
        summary->final_mass = NAN;
}
