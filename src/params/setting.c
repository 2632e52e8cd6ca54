#include "params/setting.h"

#include <math.h>

/* At order 8, this many times the points leave a twenty-fifth of the error. */
static const double refinement_factor = 1.5;

sp_run_setting sp_setting_of(const sp_params *own)
{
    sp_run_setting setting = {.excision_radius = own->excision_radius,
                              .matter_floor = own->matter_floor};
#define X(name, ...) setting.name = own->name;
    SP_GAUGE_SETTINGS(X)
#undef X
    setting.shift = sp_params_shift_in_use(own);
    return setting;
}

sp_params sp_setting_in_force(const sp_run_setting *setting, const sp_params *own)
{
    sp_params in_force = *own;
#define X(name, ...) in_force.name = setting->name;
    SP_GAUGE_SETTINGS(X)
#undef X
    in_force.excision_radius = setting->excision_radius;
    in_force.matter_floor = setting->matter_floor;
    in_force.evolves_last = setting->evolves_last;
    in_force.points = (int)round(own->points * pow(refinement_factor, setting->refinement));
    return in_force;
}

bool sp_setting_same_gauge(const sp_run_setting *a, const sp_run_setting *b)
{
#define X(name, ...) a->name == b->name &&
    return SP_GAUGE_SETTINGS(X) a->source_mass == b->source_mass;
#undef X
}

bool sp_setting_same_grid(const sp_run_setting *a, const sp_run_setting *b)
{
    return a->excision_radius == b->excision_radius && a->zoom_level == b->zoom_level &&
           a->refinement == b->refinement;
}
