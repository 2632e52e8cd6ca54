/* The defaults of earlier releases, with which the campaigns that they began go on.
 *
 * The key `defaults` names an edition of all defaults. A new campaign takes the latest, and its
 * files record that. Files that record none are of edition 1.
 *
 * To change a default:
 *   1. If the latest edition has been released, raise SP_LATEST_EDITION.
 *   2. Move the old expression into a row below, and its functions above that.
 *   3. Write the new one in keys.def and defaults.c.
 *
 * To add a key, add its row anywhere in keys.def. If its default would change the results of a
 * stored run, follow step 1 and add a row below with the value that does not.
 *
 * A study that comes to choose other runs keeps its old choice for an earlier `defaults`.
 * tests/unit/test_editions.c fails if a released edition would ask for other runs than it did.
 */
#include <math.h>

#include "numerics/radial_map.h"
#include "params/default_grid.h"
#include "params/defaults.h"

/* Up to and including that edition, the key had that default. A key's oldest row comes first. */
#define UNTIL(edition, name, value)                             \
    do {                                                        \
        if (key == SP_KEY_##name && p->defaults <= (edition)) { \
            p->name = (value);                                  \
            return true;                                        \
        }                                                       \
    } while (0)

static bool is_z4_tail(const sp_params *p)
{
    return is_tail(p) && p->formulation != SP_FORMULATION_GBSSN;
}

static double first_tail_stretch(const sp_params *p)
{
    return p->given[SP_KEY_scri_clustering] ? 0 : 2;
}

/* Before implicit steps, a tail study was tuned for the longest stable step. */
static bool fill_earlier_tail_default(sp_params *p, sp_key key)
{
    const bool spares_puncture = p->mass > 0 && p->excision_radius == 0 && !p->well_balanced;
    UNTIL(1, kappa1, (is_z4_tail(p) ? 1 : 1.5) * k(p));
    UNTIL(1, kappa2, is_z4_tail(p) ? -1 : 0);
    UNTIL(1, xi_shift, 3);
    UNTIL(1, points, 288);
    UNTIL(1, stretch, first_tail_stretch(p));
    UNTIL(1, scri_clustering, round(48 * sp_stretch_widening(p->stretch)) / 10);
    UNTIL(1, dissipation, spares_puncture ? 0 : 0.2 * k(p));
    UNTIL(1, dissipation_slope, spares_puncture && p->dissipation == 0 ? 0.2 * k(p) : 0);
    UNTIL(1, dissipation_fade, 0);
    UNTIL(1, output_interval, sp_round_down_125(0.2 / k(p)));
    return false;
}

bool sp_params_fill_earlier_default(sp_params *p, sp_key key)
{
    UNTIL(2, controller, SP_CONTROLLER_FIRST);
    UNTIL(1, horizon_boost, 0);
    UNTIL(1, refinements, 0);
    UNTIL(1, spent_zoom_cells, p->zoom_cells);
    UNTIL(1, step_limit, SP_LIMIT_CAUTIOUS);
    UNTIL(1, zoom, p->mass > 0 ? 0 : is_search(p) ? 30 : 7);
    UNTIL(1, integrator, SP_INTEGRATOR_EXPLICIT);
    UNTIL(1, output_spacing, SP_SPACING_EVEN);
    if (sp_is_plain_run(p)) {
        UNTIL(1, points, 400);
        UNTIL(1, order, 4);
        UNTIL(2, order, 8);
        UNTIL(1, stretch, 0);
        UNTIL(1, step_scale, p->order > 4 ? pow(0.5, (p->order - 4) / 4.0) : 1);
    }
    if (is_tail(p))
        return fill_earlier_tail_default(p, key);
    UNTIL(1, kappa1, 1.5 * k(p));
    UNTIL(1, kappa2, 0);
    return false;
}
