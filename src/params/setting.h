/* What may change in the course of a run: the gauge, the inner edge, the mesh and the kind of step.
 * The engine advances under a setting, and the controller chooses the next. */
#ifndef SP_PARAMS_SETTING_H
#define SP_PARAMS_SETTING_H

#include "params/params.h"

/* X(name, meaning, type). The first list stands in for the members of sp_params of those names. */
/* clang-format off */
#define SP_GAUGE_SETTINGS(X) \
    X(slicing, "the slicing's place among the key's choices, from 0", int) \
    X(shift, "the shift's place among the key's choices, from 0", int) \
    X(xi_lapse, "value of that key in force", double) \
    X(lapse_damping, "value of that key in force", double) \
    X(xi_shift, "value of that key in force", double) \
    X(driver_lambda, "value of that key in force", double) \
    X(driver_eta, "value of that key in force", double) \
    X(puncture_boost, "value of that key in force", double) \
    X(puncture_damping, "value of that key in force", double) \
    X(shift_slack, "share of xi_shift's pull that is taken away inside r = 0.95", double) \
    X(shift_drag_radius, "radius within which the shift is damped further", double)

#define SP_SETTINGS(X) \
    SP_GAUGE_SETTINGS(X) \
    X(excision_radius, "value of that key in force", double) \
    X(matter_floor, "value of that key in force", double) \
    X(source_mass, "mass of the trumpet that the gauge sources hold; 0 for the background", double) \
    X(zoom_level, "how often the cells at the centre are halved", int) \
    X(refinement, "how often the points are multiplied by 1.5", int) \
    X(implicit, "1 while the steps are implicit", bool) \
    X(evolves_last, "1 once explicit steps no longer extrapolate the last points", bool) \
    X(phase, "the controller's phase, from 0: own gauge, bounce, dispersal, fast shift, excised", int) \
    X(held_mass, "mass for which the fast shift is tuned", double)
/* clang-format on */

typedef struct {
#define X(name, meaning, type) type name;
    SP_SETTINGS(X)
#undef X
} sp_run_setting;

/* That with which a run begins. */
sp_run_setting sp_setting_of(const sp_params *own);

/* The run's own parameters, with the setting's values in their place. */
sp_params sp_setting_in_force(const sp_run_setting *setting, const sp_params *own);

bool sp_setting_same_gauge(const sp_run_setting *a, const sp_run_setting *b);
bool sp_setting_same_grid(const sp_run_setting *a, const sp_run_setting *b);

#endif
