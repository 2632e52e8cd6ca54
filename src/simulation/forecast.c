#include "simulation/forecast.h"

#include <math.h>

#include "control/integrator.h"
#include "mesh/mesh.h"
#include "params/default_grid.h"
#include "params/defaults.h"
#include "record/record.h"
#include "simulation/clock.h"
#include "step/radau.h"

/* Steps, and their work in explicit steps. */
typedef struct {
    double steps, work;
    bool implicit;
} effort;

/* Typical stable steps: the waves limit it at the centre, the terms in 1 / Omega at scri. */
static double explicit_step(const sp_params *p, const sp_grid *grid)
{
    const double inner = sp_grid_spacing(grid, 0), outer = sp_grid_spacing(grid, grid->points - 1);
    const double at_centre = p->step_limit == SP_LIMIT_SHARP ? 0.5 : 0.3;
    const double at_scri = grid->on_scri ? 0.3 : sp_params_replaced(p).last ? 0.6 : 0.14;
    if (p->courant > 0)
        return p->courant * fmin(inner, outer);
    return p->step_scale * fmin(at_centre * inner, at_scri * outer) / sp_crossing_rate(p->k_cmc);
}

/* From about this strength, pulses zoom in or get the fast shift, which halves their steps. */
static bool is_strong(const sp_params *p)
{
    const double in_flat_space = 2, on_hole = 1.2;
    return !sp_params_is_test_field(p) &&
           sp_pulse_strength(p) > (p->mass > 0 ? on_hole : in_flat_space);
}

/* What the controller's changes add to the work, as the median over random runs. */
static double usual_surcharge(const sp_params *p)
{
    const double of_trial = 1.3, of_collapse = 2, of_fed_hole = 1.4;
    if (p->tuning == SP_TUNING_THRESHOLD)
        return of_trial;
    return !is_strong(p) ? 1 : p->mass > 0 ? of_fed_hole : of_collapse;
}

/* A run has two phases, and takes the cheaper steps in each: the burst, in which implicit steps
 * follow the pulse, and the rest, in which they follow the rows. The figures are typical counts at
 * the usual tolerance. A strong pulse needs more iterations and Jacobians. */
static effort expected_effort(const sp_params *p, const sp_grid *grid, double duration)
{
    const double k = sp_crossing_rate(p->k_cmc), strength = fmin(1, sp_pulse_strength(p));
    const double burst = fmin(duration, 10 / k), usual_tolerance = 1e-5;
    const double burst_rows =
        fmin(sp_expected_rows(p), fmin(burst, sp_even_rows_end(p)) / p->output_interval);
    const double burst_steps = (500 + 300 * strength) *
                               pow(usual_tolerance / p->step_tolerance, 0.25) *
                               fmin(1, k * burst / 2);
    const sp_background_info hole = {.k_cmc = p->k_cmc, .mass = p->mass};
    const sp_radau_costs costs = sp_radau_costs_for(grid, &hole, p->order);
    const double renewal = costs.factors + costs.jacobian,
                 quiet = 2.5 * costs.iteration + renewal / 25;
    /* The guess at a plain run's adaptive rows is generous. */
    const double late_share = p->output_spacing == SP_SPACING_ADAPTIVE && !is_tail(p) ? 0.35 : 1;
    const struct {
        double time, steps, cost;
    } phases[] = {
        {burst, fmax(burst_steps, burst_rows),
         quiet + sqrt(strength) * (2 * costs.iteration + renewal / 5)},
        {duration - burst, fmax(1, late_share * (sp_expected_rows(p) - burst / p->output_interval)),
         quiet},
    };
    const bool may_choose =
        p->integrator == SP_INTEGRATOR_AUTO && sp_control_may_step_implicitly(p, grid->points);
    effort total = {0};
    for (size_t i = 0; i < SP_LENGTH(phases) && phases[i].time > 0; i++) {
        const double steps = fmax(usual_surcharge(p) * phases[i].time / explicit_step(p, grid),
                                  phases[i].steps * (i > 0));
        const double implicit_work = phases[i].steps * phases[i].cost;
        const bool implicit =
            p->integrator == SP_INTEGRATOR_IMPLICIT || (may_choose && implicit_work < steps);
        total.steps += implicit ? phases[i].steps : steps;
        total.work += implicit ? implicit_work : steps;
        total.implicit |= implicit;
    }
    return total;
}

/* A point's cost against the real scalar's. A test field's metric costs nothing. */
static double matter_share(const sp_params *p, const sp_model *model)
{
    const double of_test_field = 0.35, of_potential = 0.55;
    const double fields = (double)sp_field_count(model) / SP_FIRST_FURTHER_FIELD;
    return (model->test_field ? of_test_field : fields) +
           (sp_params_has_potential(p) ? of_potential : 0);
}

/* Measured for the real scalar. Each period adds points, so the work goes as their number squared.
 */
static double following_seconds(const sp_params *p)
{
    const double seconds = 0.35, points = 240;
    return seconds * pow(p->follow_echoes * p->points / points, 2);
}

static double pilot_seconds(const sp_params *p)
{
    if (p->pilot_points == 0)
        return 0;
    const sp_params pilot = sp_params_of_pilot(p);
    return sp_forecast_cost(&pilot).core_seconds;
}

double sp_forecast_doubt(const sp_params *resolved)
{
    const double usual = 3, near_threshold = 30;
    const bool may_collapse = !sp_params_is_test_field(resolved) && sp_pulse_strength(resolved) > 1;
    return may_collapse && resolved->tuning != SP_TUNING_THRESHOLD ? near_threshold : usual;
}

double sp_forecast_share_done(const sp_params *resolved, double t)
{
    if (!(t > 0) || t >= resolved->t_final)
        return t > 0;
    sp_params so_far = *resolved;
    so_far.t_final = t;
    return fmin(1,
                sp_forecast_cost(&so_far).core_seconds / sp_forecast_cost(resolved).core_seconds);
}

sp_cost sp_forecast_cost(const sp_params *resolved)
{
    const sp_params *p = resolved;
    const sp_grid grid = sp_grid_from(p, 0);
    const sp_model model = sp_model_from(p);
    /* A trial stops after about three crossing times. */
    const double duration = p->stop_at == SP_STOP_OUTCOME
                                ? fmin(p->t_final, 3 / sp_crossing_rate(p->k_cmc))
                                : p->t_final;
    const effort expected = expected_effort(p, &grid, duration);

    const double snapshots = sp_clock_count(p->t_final, p->snapshot_interval) + 1;
    const double values = sp_expected_rows(p) * (SP_SERIES_COLUMN_COUNT +
                                                 SP_OBSERVER_COLUMN_COUNT * sp_observer_count(p)) +
                          snapshots * p->points * SP_SNAPSHOT_COLUMN_COUNT;
    const double point_step_seconds = (60 + 8 * p->order) * 1e-9, set_up_seconds = 5e-3;
    const double explicit_bytes = 700, output_bytes = values * sizeof(double);
    const double implicit_bytes =
        expected.implicit ? (double)sp_radau_bytes_a_point(&model, p->order) : 0;
    return (sp_cost){
        .steps = expected.steps,
        .core_seconds = set_up_seconds + pilot_seconds(p) + following_seconds(p) +
                        matter_share(p, &model) * expected.work * p->points * point_step_seconds,
        .memory_bytes = (explicit_bytes + implicit_bytes) * p->points + output_bytes,
        .output_bytes = output_bytes,
        .useful_threads = sp_cut_useful_threads(
            p->points, expected.implicit ? SP_LEAST_BLOCK_POINTS : SP_EXPLICIT_POINTS_A_THREAD),
    };
}
