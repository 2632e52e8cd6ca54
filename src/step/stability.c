#include "step/stability.h"

#include <math.h>

#include "mesh/transfer.h"
#include "step/stepper.h"

enum {
    PATCH_POINTS = 32,
    FIRST_FREE_POINT = 16, /* those before it stay at the background */
    PATCH_SIZE = PATCH_POINTS * SP_MOST_FIELDS,
    SETTLING_ITERATIONS = 24,
    MEASURED_ITERATIONS = 40
};

/* The stiffest eigenvalue is real, and on that axis RK4 is stable up to this. */
static const double real_axis_reach = 2.785;

/* Zeroes the fixed points, scales the rest to a size at which the equations are linear, and
 * returns the growth since it was last so scaled. */
static double renormalise(double *vector)
{
    const double size = 1e-9;
    for (int i = 0; i < PATCH_SIZE; i++)
        vector[i] = i % PATCH_POINTS < FIRST_FREE_POINT ? 0 : vector[i];
    const double growth = sqrt(sp_dot(vector, vector, PATCH_SIZE)) / size;
    for (int i = 0; i < PATCH_SIZE; i++)
        vector[i] /= growth;
    return growth;
}

static void replace_last_points(const sp_mesh *patch, double *vector)
{
    const int nodes = patch->order + 1;
    for (sp_field field = 0; field < patch->field_count; field++) {
        double *end = vector + (size_t)(field + 1) * PATCH_POINTS;
        for (double *point = end - patch->replaced.last; point < end; point++)
            *point = sp_dot(patch->beyond, point - nodes, nodes);
    }
}

/* Power iteration. A complex pair makes the growth oscillate, so take its geometric mean. */
static double spectral_radius(sp_mesh *patch)
{
    double vector[PATCH_SIZE] = {0}, log_growth = 0;
    /* Any irregular start will do. */
    for (int i = 0; i < (int)sp_mesh_value_count(patch); i++)
        vector[i] = sp_model_evolves(&patch->model, i / PATCH_POINTS) ? (i * i % 17) - 8 : 0;
    renormalise(vector);
    for (int i = 0; i < SETTLING_ITERATIONS + MEASURED_ITERATIONS; i++) {
        sp_mesh_load(patch, vector);
        sp_stepper_rates(patch, vector);
        replace_last_points(patch, vector);
        const double growth = renormalise(vector);
        log_growth += i < SETTLING_ITERATIONS ? 0 : log(growth);
    }
    return exp(log_growth / MEASURED_ITERATIONS);
}

sp_status sp_stability_at_scri(const sp_params *resolved, sp_scri_limit *limit, sp_error *error)
{
    sp_params params = *resolved;
    params.charge = 0;
    params.puncture_boost = params.shift_slack = params.shift_drag_radius =
        0; /* they vanish at scri, but the patch is wide */
    params.well_balanced = true;
    params.has_collapsed = true; /* the patch has no origin */
    const bool on_scri = params.grid == SP_GRID_NON_STAGGERED;
    const sp_grid grid = {.points = PATCH_POINTS,
                          .dx = 1 / (PATCH_POINTS + (on_scri ? 0.5 : 0)),
                          .on_scri = on_scri,
                          .inner_radius = 0.9};
    sp_background *flat = NULL;
    sp_mesh *patch = NULL;
    SP_TRY(sp_background_create(params.k_cmc, 0, 0, 0, &flat, error));
    const sp_status status = sp_mesh_create(&params, &grid, flat, flat, NULL, 1, &patch, error);
    if (status == SP_OK) {
        sp_stepper_survey(patch, 1);
        const double waves = sp_mesh_profile(patch, SP_PROFILE_FREQUENCY)[PATCH_POINTS - 1];
        const double radius = spectral_radius(patch);
        *limit = (sp_scri_limit){radius / waves, real_axis_reach / (radius * patch->spacing[0])};
    }
    sp_mesh_destroy(patch);
    sp_background_destroy(flat);
    return status;
}
