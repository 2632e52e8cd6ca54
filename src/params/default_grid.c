#include "params/default_grid.h"

#include <math.h>

#include "numerics/radial_map.h"
#include "params/default_fade.h"
#include "params/extremal.h"
#include "params/shorthand.h"

/* The k t to which a tail study's grid is good. It is rounded up, so that a slightly later
 * t_final continues the same run. */
static double tail_reach(const sp_params *p)
{
    const double least = 100, wanted = p->given[SP_KEY_t_final] ? k(p) * p->t_final : least;
    return 1 / sp_round_down_125(1 / fmax(least, wanted));
}

/* A pulse focuses to about its amplitude times its radius over its thickness, and needs 0.4 or more
 * of that to collapse. */
double sp_pulse_strength(const sp_params *p)
{
    const double surely_too_weak = 0.2;
    const sp_feature pulse = p->scales.thinnest;
    return fabs(p->amplitude) * p->scales.peak * (1 + pulse.radius / pulse.length) /
           surely_too_weak;
}

bool sp_pulse_gravitates(const sp_params *p)
{
    const double test_field_strength = 0.05;
    if (p->test_field && p->multipole == 0)
        return false;
    return p->mass == 0 || sp_pulse_strength(p) > test_field_strength;
}

bool sp_is_plain_run(const sp_params *p)
{
    const bool counts_as_other = p->defaults <= 2 && p->given[SP_KEY_points];
    return p->excision_radius == 0 && p->tuning == SP_TUNING_GENERAL && !counts_as_other;
}

/* The stretch whose cells are uniform out to so many horizon radii, to the nearest half. */
static double stretch_for_horizon(const sp_params *p, double uniform_radii)
{
    return p->horizon_radius > 0 ? round(2 * asinh(1 / (uniform_radii * p->horizon_radius))) / 2
                                 : 0;
}

/* The cells are uniform out to r = 1 / sinh(stretch), and grow with r beyond. A tail needs points
 * at both ends: the ringing is made near the hole, and the tail at scri. */
double sp_default_stretch(const sp_params *p)
{
    const double for_collapse = 3, for_tail = 1.5, small_horizon = 0.1;
    if (sp_is_extremal_run(p))
        return sp_extremal_stretch(p);
    if (sp_is_plain_run(p))
        return p->mass > 0 && p->horizon_radius < small_horizon ? stretch_for_horizon(p, 3) : 0;
    if (!is_tail(p))
        return is_search(p) ? for_collapse : 0;
    sp_params usual = *p;
    usual.stretch = p->mass == 0 && sp_pulse_strength(p) > 1
                        ? for_collapse
                        : fmax(for_tail, stretch_for_horizon(p, 0.75));
    const bool has_own_map = DEPARTS(p, scri_clustering, sp_default_scri_clustering(&usual));
    return has_own_map ? 0 : usual.stretch;
}

/* At time t the tail comes from within 2 / (k t) of scri, and needs a dozen cells there. Where the
 * pulse's own gravity counts, the metric's errors in the last cells add a false tail, which smaller
 * cells reduce until they magnify round-off instead. A grid that reaches further has more points.
 */
double sp_default_scri_clustering(const sp_params *p)
{
    const double test_field_cells = 12, gravitating_cells = 200;
    const double round_off_cell = 4e-7, least = 5, usual_points = 150 * log10(tail_reach(p));
    if (!is_tail(p))
        return 1;
    const double layer = 2 / tail_reach(p);
    double last_cell = layer / test_field_cells;
    if (sp_pulse_gravitates(p))
        last_cell = fmin(last_cell, fmax(round_off_cell, layer / gravitating_cells));
    return round(fmax(least, 1 / (usual_points * last_cell)) * sp_stretch_widening(p->stretch));
}

/* A search's cells grow with r beyond r = 0.1, which is 1 / sinh(stretch). */
static double cell_over_length(sp_feature feature)
{
    const double stretch_radius = 0.1;
    return hypot(feature.radius, stretch_radius) / feature.length;
}

static int search_points(const sp_params *p)
{
    const double narrowness =
        0.15 * fmax(cell_over_length(p->scales.finest), cell_over_length(p->scales.thinnest));
    return 100 * (int)fmin(40, fmax(3, round(3 * pow(narrowness, 0.75))));
}

/* The points that put one cell across a feature. */
static double points_a_cell(const sp_radial_map *map, sp_feature feature)
{
    return sp_radial_map_at(map, sp_radial_map_inverse(map, feature.radius)).r_x / feature.length;
}

static sp_radial_map map_of(const sp_params *p)
{
    /* Their rows come later in keys.def. */
    sp_params later = *p;
    later.stretch = p->given[SP_KEY_stretch] ? p->stretch : sp_default_stretch(p);
    const double ratio =
        p->given[SP_KEY_scri_clustering] ? p->scri_clustering : sp_default_scri_clustering(&later);
    return sp_radial_map_of(later.stretch, ratio);
}

static int round_points(double points)
{
    const double most = 4000, step = 50;
    return (int)(step * ceil(fmin(most, points) / step));
}

/* For order 8. `pulse_cells` lie across a weak pulse; a strong one steepens, and gets twice as
 * many. */
static int points_for(const sp_params *p, double pulse_cells, double horizon_cells, double least)
{
    const sp_radial_map map = map_of(p);
    const double cells = p->amplitude == 0 ? 0 : pulse_cells * (1 + fmin(1, sp_pulse_strength(p)));
    double points = cells * fmax(points_a_cell(&map, p->scales.finest),
                                 points_a_cell(&map, p->scales.thinnest));
    if (p->horizon_radius > 0)
        points = fmax(points, horizon_cells / sp_radial_map_inverse(&map, p->horizon_radius));
    return round_points(fmax(least, points));
}

/* A tail's cells give its amplitude to 1e-4, and a plain run's balance the mass to 1e-3. */
static int massless_points(const sp_params *p)
{
    const int usual = 400;
    if (is_search(p))
        return search_points(p);
    if (is_tail(p)) {
        /* Without a hole, GBSSN's errors leave a far larger false constant at scri. */
        const int factor = p->formulation == SP_FORMULATION_GBSSN && p->mass == 0 ? 2 : 1;
        return points_for(p, 4 * factor, 60,
                          sp_is_extremal_run(p) ? SP_EXTREMAL_POINTS : 300 * factor);
    }
    return sp_is_plain_run(p) ? points_for(p, 3, 30, usual) : usual;
}

/* A search needs only the outcome, and no balance of what leaves. */
int sp_default_points(const sp_params *p)
{
    const double cells_a_radian = is_search(p) ? 1 : 2.5;
    if (!p->fades || p->vacuum_mass == 0)
        return massless_points(p);
    const sp_radial_map map = map_of(p);
    return (int)fmax(massless_points(p),
                     round_points(cells_a_radian * points_a_cell(&map, sp_fade_feature(p))));
}
