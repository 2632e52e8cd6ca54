/* The default that suits the other keys. Every default scales with K, so that runs of regular data
 * at different K are the same run in different units. */
#include "params/defaults.h"

#include <math.h>

#include "params/default_fade.h"
#include "params/default_grid.h"
#include "params/extremal.h"

/* With the damping of the other formulations, CCZ4 has a growing mode around a hole. */
static bool is_ccz4(const sp_params *p)
{
    return p->formulation == SP_FORMULATION_CCZ4;
}

static int default_slicing(const sp_params *p)
{
    return p->excision_radius > 0 ? SP_SLICING_HARMONIC : SP_SLICING_ONE_PLUS_LOG;
}

static int default_shift(const sp_params *p)
{
    if (sp_params_has_background_gauge(p))
        return SP_SHIFT_HARMONIC;
    return is_search(p) && p->mass == 0 ? SP_SHIFT_FIXED : SP_SHIFT_INTEGRATED_DRIVER;
}

static const sp_shift_traits *shift_of(const sp_params *p)
{
    return &sp_shifts[sp_params_shift_in_use(p)];
}

/* It must exceed 1 to outweigh the term that makes Z grow. */
double sp_moving_puncture_damping(const sp_params *p)
{
    return p->formulation != SP_FORMULATION_GBSSN ? 3 : 0;
}

static double default_xi_lapse(const sp_params *p)
{
    const sp_slicing_traits *slicing = &sp_slicings[p->slicing];
    const double xi = is_search(p) ? slicing->search_xi : slicing->xi;
    return slicing->xi_power < 0 ? xi / pow(k(p), -slicing->xi_power)
                                 : xi * pow(k(p), slicing->xi_power);
}

static double default_lapse_damping(const sp_params *p)
{
    return p->mass > 0 && !sp_slicings[p->slicing].logarithmic ? 3 * k(p) : 0;
}

/* Both drivers then have the squared speed 0.16 k^2, below light's least, which is 0.25 k^2. */
static double default_driver_lambda(const sp_params *p)
{
    if (sp_shifts[p->shift].auxiliary && p->driver_mu > 0)
        return 0.16 * k(p) * k(p) / p->driver_mu;
    return 0.12 * k(p) * k(p);
}

/* To hold a hole the shift must outrun light near it, so a driver's speed crosses light's, and
 * there short waves grow. Their gain is small when the crossing is steep and far from scri. A
 * driver that the user has tuned is left as the thesis has it. */
static double default_puncture_boost(const sp_params *p)
{
    const double k2 = k(p) * k(p), boost = 2 * k2 * (1 + k2 * p->mass * p->mass);
    if (!shift_of(p)->driven)
        return shift_of(p)->moves && p->mass > 0 ? boost : 0;
    if (DEPARTS(p, driver_lambda, default_driver_lambda(p)) || DEPARTS(p, driver_boost, 0))
        return 0;
    return sp_shifts[p->shift].auxiliary ? 4 * boost / (3 * p->driver_lambda) : boost;
}

/* With a third of this, the grid falls into some holes. A gauge that the user chose is kept. */
static double usual_horizon_boost(const sp_params *p)
{
    const bool chosen =
        DEPARTS(p, slicing, default_slicing(p)) || DEPARTS(p, shift, default_shift(p)) ||
        DEPARTS(p, driver_lambda, default_driver_lambda(p)) || DEPARTS(p, driver_boost, 0) ||
        DEPARTS(p, puncture_boost, default_puncture_boost(p)) || DEPARTS(p, excision_radius, 0) ||
        DEPARTS(p, well_balanced, true) || DEPARTS(p, courant, 0);
    return chosen || sp_params_is_test_field(p) ? 0 : 6;
}

/* A tail's grid cannot follow a hole that the faster shift moves, and its implicit steps stall. */
static double default_horizon_boost(const sp_params *p)
{
    return is_tail(p) && p->mass > 0 && p->defaults > 2 ? 0 : usual_horizon_boost(p);
}

/* A step that is given was most likely chosen for order 4, and may be unstable at order 8. */
static int default_order(const sp_params *p)
{
    if (p->tuning != SP_TUNING_GENERAL)
        return is_search(p) ? 6 : 8;
    return sp_is_plain_run(p) && !DEPARTS(p, courant, 0) ? 8 : 4;
}

/* The metric has logarithms at scri. On a staggered grid they cost an error of third order, which
 * differences of a higher order than 4 soon reach. */
static int default_grid(const sp_params *p)
{
    return p->order > 4 && sp_params_pins_scri(p) ? SP_GRID_NON_STAGGERED : SP_GRID_STAGGERED;
}

static double usual_dissipation(const sp_params *p)
{
    return 0.5 * k(p);
}

/* A trumpet's lapse is not smooth at r = 0, so dissipating it there destroys it. */
static bool spares_puncture(const sp_params *p)
{
    return p->mass > 0 && p->excision_radius == 0 && !p->well_balanced;
}

static double default_dissipation(const sp_params *p)
{
    const double share = sp_is_extremal_run(p) ? SP_EXTREMAL_DISSIPATION_SHARE : 1;
    return spares_puncture(p) ? 0 : share * usual_dissipation(p);
}

static double default_dissipation_slope(const sp_params *p)
{
    if (sp_is_extremal_run(p))
        return fmax(0, usual_dissipation(p) - p->dissipation);
    return spares_puncture(p) && p->dissipation == 0 ? usual_dissipation(p) : 0;
}

static int default_zoom(const sp_params *p)
{
    return p->mass > 0 ? 0 : 30;
}

static double default_zoom_cells(const sp_params *p)
{
    return is_search(p) ? fmax(1, p->points / 20.0) : 6;
}

static int default_stop(const sp_params *p)
{
    if (p->mass > 0)
        return SP_STOP_T_FINAL;
    if (is_search(p))
        return SP_STOP_OUTCOME;
    const bool holds_hole = sp_slicings[p->slicing].logarithmic && shift_of(p)->driven;
    return holds_hole ? SP_STOP_T_FINAL : SP_STOP_HORIZON;
}

/* A trial then only has to show that its mass leaves. One that goes on is after the echoes. */
static double default_spent_zoom_cells(const sp_params *p)
{
    const bool goes_on = DEPARTS(p, stop_at, default_stop(p)) && p->stop_at < SP_STOP_OUTCOME;
    return is_search(p) && !goes_on ? fmin(6, p->zoom_cells) : p->zoom_cells;
}

/* A background gauge is chosen for what it does at scri, which extrapolation there would blur. */
static int default_step_limit(const sp_params *p)
{
    return p->courant > 0 || sp_params_has_background_gauge(p) ? SP_LIMIT_CAUTIOUS : SP_LIMIT_SHARP;
}

/* RK4's error keeps pace with differences of a higher order only if the step shrinks faster than
 * the cells. */
double sp_step_scale_keeping_order(const sp_params *p)
{
    const double least = 0.1, whole_step_points = 200;
    if (p->order <= 4)
        return 1;
    return fmax(least, fmin(1, pow(whole_step_points / p->points, (p->order - 4) / 4.0)));
}

/* A run that is after cheap accuracy rather than an order takes the whole step. */
static double default_step_scale(const sp_params *p)
{
    return p->tuning != SP_TUNING_GENERAL || sp_is_plain_run(p) ? 1
                                                                : sp_step_scale_keeping_order(p);
}

/* Fewer points than the default are a wish for a cheap run. */
static int default_refinements(const sp_params *p)
{
    return sp_is_plain_run(p) && p->points >= sp_default_points(p) ? 4 : 0;
}

/* The true error goes as the tolerance to the power 3/2, and should keep pace with the grid's. A
 * tail study's grid is fine only to reach far. But where the pulse's gravity counts, the steps'
 * errors leave a false constant at scri. */
static double default_step_tolerance(const sp_params *p)
{
    const double usual = 1e-5, gravitating_tail = 1e-6, least = 4e-8, usual_points = 400;
    if (sp_is_extremal_run(p))
        return SP_EXTREMAL_STEP_TOLERANCE;
    if (is_tail(p))
        return sp_pulse_gravitates(p) ? gravitating_tail : usual;
    if (p->points <= usual_points)
        return usual;
    return fmax(least, usual * pow(usual_points / p->points, 2.0 / 3 * p->order));
}

sp_params sp_params_of_pilot(const sp_params *resolved)
{
    sp_params pilot = *resolved;
    pilot.points = resolved->pilot_points;
    pilot.pilot_points = 0;
    pilot.step_scale = 1;
    pilot.step_limit = default_step_limit(&pilot);
    pilot.step_tolerance = default_step_tolerance(&pilot);
    pilot.output_spacing = SP_SPACING_EVEN;
    pilot.output_interval = fmax(pilot.t_final, sp_usual_row_interval(&pilot));
    pilot.snapshot_interval = 0;
    pilot.observers.count = pilot.observer_radii.count = 0;
    return pilot;
}

void sp_params_fill_defaults(sp_params *p)
{
#define REAL(key, low, high, value, ...)                                             \
    if (!p->given[SP_KEY_##key] && !sp_params_fill_earlier_default(p, SP_KEY_##key)) \
        p->key = (value);
#define INTEGER REAL
#define CHOICE(key, choices, value, ...) REAL(key, , , value, )
#define LIST(key, ...) REAL(key, , , (sp_list){0}, )
#define TEXT(key, type, ...) REAL(key, , , (type){0}, )
#include "params/keys.def"
}
