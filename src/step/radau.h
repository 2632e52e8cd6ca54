/* Implicit steps: the Radau IIA method with three stages, of order 5. It is stable for any step. */
#ifndef SP_STEP_RADAU_H
#define SP_STEP_RADAU_H

#include "step/stepper.h"
#include "step/tableau.h"

enum { SP_RADAU_USUAL_ITERATIONS = 3 };

typedef struct sp_radau sp_radau;

/* It serves every mesh with this one's grid and gauge sources. */
sp_status sp_radau_create(sp_mesh *mesh, sp_radau **radau, sp_error *error);
void sp_radau_destroy(sp_radau *radau);

/* What a step needs of the earlier ones, laid out like the deviations. A checkpoint keeps it, and a
 * restart writes it back before the first step. */
typedef struct {
    double *linearised_at; /* where the Jacobian was last found */
    double *remainders;    /* that rounding has left out of the fields */
} sp_radau_memory;

sp_radau_memory sp_radau_memory_of(const sp_radau *radau);

typedef struct {
    double dt;
    /* The matrices are factorised for this step, which is dt but for rounding. Equal values reuse
     * them. */
    double nominal_dt;
    bool renew_jacobian;
    double tolerance;   /* of the estimated error, relative to each field's size */
    double field_size;  /* of the matter outside the horizon */
    double least_field; /* below this size, the matter's errors are taken relative to it */
    int horizon_point;  /* the first outside the horizon, or -1 */
    int threads;
} sp_radau_request;

typedef struct {
    enum { SP_STEP_TAKEN, SP_STEP_INACCURATE, SP_STEP_UNSOLVED } result;
    double error;       /* over the tolerance */
    double contraction; /* by which each of Newton's iterations shrank the correction, at worst */
    int iterations;
    bool stalled;                  /* the last iteration found only round-off */
    int worst_point;               /* where the error, or the last correction, was largest */
    double times[SP_RADAU_STAGES]; /* of the stages, as shares of the step; the last is 1 */
    sp_ends ends[SP_RADAU_STAGES];
} sp_radau_report;

/* Unless the step is taken, the mesh keeps its fields. */
sp_radau_report sp_radau_step(sp_radau *radau, sp_mesh *mesh, const sp_radau_request *request);

/* Costs for each point, in explicit steps. They were measured once, since no result may depend on
 * a clock. */
typedef struct {
    double iteration, jacobian, factors;
} sp_radau_costs;

sp_radau_costs sp_radau_costs_for(const sp_grid *grid, const sp_background_info *hole, int order);
size_t sp_radau_bytes_a_point(const sp_model *model, int order);

#endif
