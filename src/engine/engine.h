/* The fields of one slice on a mesh, under a setting. The engine decides nothing: it is told the
 * setting, and how far to step. */
#ifndef SP_ENGINE_ENGINE_H
#define SP_ENGINE_ENGINE_H

#include "diagnose/slice.h"
#include "initial/pulse.h"
#include "params/setting.h"
#include "step/radau.h"

/* The equal steps that are being taken. */
typedef struct {
    double dt, end;
    int steps_left;
} sp_segment;

/* What the control of an implicit step's length and of its Jacobian remembers. */
typedef struct {
    double since;       /* the time at which the steps became implicit */
    double first_step;  /* that was tried then */
    double wanted_step; /* by the control of the error */
    double nominal_dt;  /* see sp_radau_request */
    bool renew_jacobian;
    int jacobian_age;     /* in steps */
    int fresh_iterations; /* that a step needed when the Jacobian was new */
    double stale_work;    /* spent since on iterations beyond those */
} sp_implicit_memory;

/* With the setting and the fields, all that a checkpoint needs of the engine. */
typedef struct {
    double t;
    int64_t steps, implicit_steps;
    sp_segment segment;
    double stiffness;         /* see step/stability.h */
    double speed, speed_rise; /* see sp_engine_foresee_speeds */
    sp_implicit_memory implicit;
} sp_engine_state;

typedef struct {
    /* Its owner sets these. */
    const sp_params *own;
    const sp_background *background;
    int threads;         /* on offer */
    int points_a_thread; /* that explicit steps need */
    bool has_hole;       /* the inside of a horizon is then left out of the measurements */
    double least_field;  /* a smaller field is followed only as closely as this would be */

    sp_run_setting setting;
    sp_engine_state state;
    sp_params in_force;
    sp_mesh *mesh;   /* NULL until there are fields */
    sp_radau *radau; /* NULL until an implicit step needs it */
    sp_quadrature quadrature;
    double *work; /* SP_MASS_WORK_ARRAYS values for each point */
    sp_slice slice;
} sp_engine;

/* Goes back to t = 0 and the run's own setting. The fields are then to be loaded anew. */
void sp_engine_rewind(sp_engine *engine);
void sp_engine_free(sp_engine *engine);

/* Replaces the mesh by an empty one for the present setting. */
sp_status sp_engine_build_mesh(sp_engine *engine, sp_error *error);
/* Samples the initial data under a setting, and measures them. */
sp_status sp_engine_load_pulse(sp_engine *engine, const sp_run_setting *setting,
                               const sp_pulse *pulse, sp_error *error);
/* Moves the fields to a setting, and measures them again if that takes a new mesh. */
sp_status sp_engine_change(sp_engine *engine, const sp_run_setting *setting, sp_error *error);
/* Cuts the mesh anew if its blocks do not suit the threads. No digit changes. */
void sp_engine_fit_threads(sp_engine *engine);

/* How many of its threads suit its grid, if each needs so many points. */
int sp_engine_team(const sp_engine *engine, int points_a_thread);

/* Brings `slice` up to date. */
void sp_engine_measure(sp_engine *engine);

#endif
