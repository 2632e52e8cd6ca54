/* The keys that a convergence study gives its runs, unless the user has. */
#include "params/default_grid.h"
#include "params/defaults.h"
#include "study/convergence/convergence.h"

enum { SNAPSHOTS_COMPARED = 12 };

#define SUGGEST(run, key, value) \
    ((run)->given[SP_KEY_##key] ? (void)0 : (void)SP_PARAMS_GIVE(run, key, value))

/* Higher orders reach the logarithms at scri on ordinary grids, and so show less cleanly. */
enum { CLEAN_ORDER = 4 };
/* The fast shift leaves an offset in the signal that is in proportion to the last cell; see
 * "Smoothness at scri" in docs/equations.md. This clustering keeps it below the scheme's error. The
 * usual dissipation, whose error is of the next order, would outweigh that in a heavy hole's mass.
 */
static const double collapse_clustering = 3, collapse_dissipation = 0.25;
/* An implicit step's true error goes as its tolerance to the power 3/2. */
static const double tolerance_order = 4, least_tolerance = 1e-10;

/* Left to itself, each resolution would change its gauge at its own moment. */
static bool needs_pilot(const sp_params *run)
{
    const bool may_change = run->horizon_boost > 0 || run->zoom > 0 || run->recalculate_at > 0;
    return run->defaults > 2 && may_change && !sp_params_is_test_field(run) &&
           (!is_tail(run) || sp_pulse_gravitates(run));
}

static bool may_take_fast_shift(const sp_params *run)
{
    const bool strong = run->mass > 0 ? sp_pulse_gravitates(run) : sp_pulse_strength(run) > 1;
    return strong && run->horizon_boost > 0 && run->courant == 0 && sp_params_pins_scri(run);
}

static sp_status show_order(sp_params *run, sp_error *error)
{
    if (run->defaults > 2 && sp_is_plain_run(run)) {
        SUGGEST(run, refinements, 0);
        SUGGEST(run, order, CLEAN_ORDER);
        SUGGEST(run, step_scale, sp_step_scale_keeping_order(run));
        if (may_take_fast_shift(run)) {
            SUGGEST(run, grid, SP_GRID_NON_STAGGERED);
            SUGGEST(run, scri_clustering, collapse_clustering);
            SUGGEST(run, dissipation, collapse_dissipation * k(run));
            SUGGEST(run, step_limit,
                    run->grid == SP_GRID_NON_STAGGERED ? SP_LIMIT_SHARP : SP_LIMIT_CAUTIOUS);
        }
    }
    /* Extrapolated last points add an error of another order, which blurs the observed one. */
    SUGGEST(run, step_limit, SP_LIMIT_CAUTIOUS);
    return sp_params_resolve(run, error);
}

/* The pilot may refine, and all resolutions then do. Each is to differ from the last in the error
 * of its implicit steps too, or their difference would not show that. */
static sp_status seek_accuracy(const sp_study *study, sp_params *run, sp_error *error)
{
    sp_params usual = *run;
    usual.given[SP_KEY_points] = false;
    SP_TRY(sp_params_resolve(&usual, error));
    const double finer = pow((double)study->convergence.points[0] / run->points, tolerance_order);
    SUGGEST(run, step_tolerance, fmax(least_tolerance, usual.step_tolerance * finer));
    SUGGEST(run, refinements, needs_pilot(run) ? usual.refinements : 0);
    if (sp_params_replaced(run).last > 0)
        SUGGEST(run, step_limit, SP_LIMIT_CAUTIOUS);
    return sp_params_resolve(run, error);
}

sp_status sp_convergence_prepare(const sp_study *study, sp_params *run, sp_error *error)
{
    SP_TRY(study->convergence.accuracy > 0 ? seek_accuracy(study, run, error)
                                           : show_order(run, error));
    const double outputs = fmax(1, round(run->t_final / SNAPSHOTS_COMPARED / run->output_interval));
    SUGGEST(run, snapshot_interval, outputs * run->output_interval);
    /* Rows at the same times need no interpolation; those of a tail would be too many. */
    if (!sp_study_fits_signal(study))
        SUGGEST(run, output_spacing, SP_SPACING_EVEN);

    sp_params coarsest = *run;
    SP_PARAMS_GIVE(&coarsest, points, study->convergence.points[0]);
    SP_TRY(sp_params_resolve(&coarsest, error));
    if (needs_pilot(run))
        SUGGEST(run, pilot_points, coarsest.points);
    /* With a fixed number of cells across it, the centre would not converge. */
    if (run->zoom > 0 && run->pilot_points == 0)
        SUGGEST(run, zoom_cells, coarsest.zoom_cells * run->points / coarsest.points);
    return sp_params_resolve(run, error);
}
