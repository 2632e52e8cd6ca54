/* The default that suits the other keys. Every default scales with K, so that runs of regular data
 * at different K are the same run in different units. */
#include "base/defaults.h"

#include <math.h>

static double k(const sp_params *p)
{
    return -p->k_cmc / 3;
}

static int default_slicing(const sp_params *p)
{
    return p->excision_radius > 0 ? SP_SLICING_HARMONIC : SP_SLICING_ONE_PLUS_LOG;
}

static int default_shift(const sp_params *p)
{
    if (sp_params_has_background_gauge(p) || p->excision_radius > 0)
        return SP_SHIFT_HARMONIC;
    return p->tuning == SP_TUNING_THRESHOLD ? SP_SHIFT_FIXED : SP_SHIFT_INTEGRATED_DRIVER;
}

static double default_puncture_damping(const sp_params *p)
{
    return p->formulation != SP_FORMULATION_GBSSN && p->shift != SP_SHIFT_FIXED ? 3 : 0;
}

static double default_xi_lapse(const sp_params *p)
{
    if (p->slicing == SP_SLICING_HARMONIC_PHYSICAL)
        return 2 / k(p);
    return p->slicing == SP_SLICING_ONE_PLUS_LOG ? 5 * k(p) : 2;
}

static double default_driver_lambda(const sp_params *p)
{
    return 0.3 * k(p) * k(p);
}

static double default_driver_boost(const sp_params *p)
{
    return p->shift == SP_SHIFT_INTEGRATED_DRIVER ? k(p) * k(p) : 0;
}

static int default_zoom(const sp_params *p)
{
    return p->mass > 0 ? 0 : p->tuning == SP_TUNING_THRESHOLD ? 30 : 7;
}

static double default_zoom_cells(const sp_params *p)
{
    return p->tuning == SP_TUNING_THRESHOLD ? fmax(1, p->points / 20.0) : 6;
}

static double default_step_scale(const sp_params *p)
{
    return fmax(0.1, fmin(1, pow(100.0 / p->points, (p->order - 4) / 4.0) + (p->order < 4)));
}

static int default_stop(const sp_params *p)
{
    if (p->tuning == SP_TUNING_THRESHOLD)
        return SP_STOP_OUTCOME;
    return SP_STOP_T_FINAL;
}

void sp_params_fill_defaults(sp_params *p)
{
#define REAL(key, low, high, value, ...) p->key = p->given[SP_KEY_##key] ? p->key : (value);
#define INTEGER REAL
#define CHOICE(key, choices, value, ...) REAL(key, , , value, )
#define LIST(key, ...) p->key = p->given[SP_KEY_##key] ? p->key : (sp_list){0};
#include "base/keys.def"
}
