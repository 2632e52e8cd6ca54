/* The keys that a convergence study gives its runs, unless the user has. */
#include "params/default_grid.h"
#include "params/defaults.h"
#include "study/convergence/convergence.h"

enum { SNAPSHOTS_COMPARED = 12 };

#define SUGGEST(run, key, value) \
    ((run)->given[SP_KEY_##key] ? (void)0 : (void)SP_PARAMS_GIVE(run, key, value))

/* Higher orders reach the logarithms at scri on ordinary grids, and so show less cleanly. */
enum { CLEAN_ORDER = 4 };

static sp_status keep_scheme(sp_params *run, sp_error *error)
{
    if (!sp_is_plain_run(run))
        return SP_OK;
    SUGGEST(run, refinements, 0);
    SUGGEST(run, order, CLEAN_ORDER);
    SUGGEST(run, step_scale, sp_step_scale_keeping_order(run));
    return sp_params_resolve(run, error);
}

/* Left to itself, each resolution would change its gauge at its own moment. */
static bool needs_pilot(const sp_params *run)
{
    const bool may_change = run->horizon_boost > 0 || run->zoom > 0 || run->recalculate_at > 0;
    return run->defaults > 2 && may_change && run->multipole == 0 &&
           (!is_tail(run) || sp_pulse_gravitates(run));
}

sp_status sp_convergence_prepare(const sp_study *study, sp_params *run, sp_error *error)
{
    SP_TRY(keep_scheme(run, error));
    const double outputs = fmax(1, round(run->t_final / SNAPSHOTS_COMPARED / run->output_interval));
    SUGGEST(run, snapshot_interval, outputs * run->output_interval);
    /* Rows at the same times need no interpolation; those of a tail would be too many. */
    if (!study->tail.present)
        SUGGEST(run, output_spacing, SP_SPACING_EVEN);
    /* Extrapolated last points add an error of another order, which blurs the observed one. */
    SUGGEST(run, step_limit, SP_LIMIT_CAUTIOUS);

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
