/* The insides of a simulation, for the files that share its work. */
#ifndef SP_SIMULATION_RUN_H
#define SP_SIMULATION_RUN_H

#include "base/arrays.h"
#include "diagnose/history.h"
#include "diagnose/slice.h"
#include "record/record.h"
#include "step/radau.h"

/* The steps between two surveys make a segment, and are equal. It is shorter while the centre is
 * about to need zooming. These count substeps. */
enum { SP_SEGMENT_STEPS = 64, SP_ZOOM_SEGMENT_STEPS = 24 };

/* See hold.h. Each is 0 while the run's own parameters serve. */
typedef struct {
    double mass;         /* that the shift is made to hold */
    double inner_radius; /* of an excision that follows the horizon */
    double drag_radius;  /* within which a shift that starts from rest is kept from overshooting */
    bool resting;        /* the shift has been let go, for a bounce */
    bool smoothing;      /* a fixed shift has been set moving, after a bounce */
} sp_hold;

/* With the stepping, the history, the fields and the record, all that a run remembers. A new member
 * of any of them needs a row in state.c. */
typedef struct {
    double t, dt, segment_end;
    int64_t steps;
    int steps_left;                     /* of the segment */
    double row_interval;                /* of the series, at present */
    int64_t next_output, next_snapshot; /* as counts of their intervals */
    int zoom_level;
    double source_mass; /* of the gauge sources once recalculated; else 0 */
    sp_hold hold;
    bool has_rested;                   /* the hold's shift has, at some time */
    int refinement;                    /* how often the points have been multiplied */
    int first_refinement;              /* the same at t = 0 */
    double refined_at_error;           /* the share of the mass that was amiss then */
    double stiffness;                  /* see step/stability.h */
    double survey_speed, quickening;   /* see sp_run_foresee_speeds */
    double survey_t, survey_expansion; /* the previous survey's time and least expansion */
    double trapped_since;              /* NaN while no sphere is trapped */
    bool has_hole;                     /* a horizon is certain */
    double peak_compactness, peak_field;
    double start_mass;                     /* the Bondi mass on the grid at t = 0 */
    double heaviest_horizon, horizon_loss; /* its greatest mass so far, and its greatest fall */
    double lifetime, first_horizon_mass;   /* the proper time and the mass once it was certain */
    double horizon_time, horizon_mass, mass_error, resolution;
    double steady_since, steady_mass; /* since when the horizon has kept about this mass */
    bool ended_early;
} sp_run_progress;

/* The choice between explicit and implicit steps; see stepping.c. Work is counted in explicit
 * steps. */
typedef struct {
    bool implicit;
    int64_t implicit_steps;
    double since;       /* the time at which the steps became implicit */
    double first_step;  /* that was tried then */
    double wanted_step; /* by the control of the error */
    double nominal_dt;  /* see sp_radau_request */
    bool renew_jacobian;
    bool evolves_last;              /* explicit steps no longer extrapolate the last points */
    int jacobian_age;               /* in steps */
    int fresh_iterations;           /* that a step needed when the Jacobian was new */
    double stale_work;              /* spent since on iterations beyond those */
    double loss;                    /* work beyond what explicit steps would have needed, of late */
    int64_t next_trial, trial_wait; /* in steps */
} sp_stepping;

struct sp_simulation {
    sp_record record;
    sp_run_progress progress;
    sp_stepping stepping;
    sp_history history;
    sp_params in_force; /* on the present mesh: the record's, with the hold and the refinement */
    sp_background *background;
    sp_mesh *mesh;   /* NULL when there are no initial data */
    sp_radau *radau; /* NULL until an implicit step needs it */
    sp_quadrature quadrature;
    double *work; /* SP_MASS_WORK_ARRAYS values for each point */
    sp_slice slice;
    /* The state at the last scheduled stop, once the run is past it: what follows depends on
     * t_final, so a longer run must start from there. */
    sp_arrays branch_point;
    double point_steps;  /* since it was created or restored */
    int threads;         /* on offer */
    int points_a_thread; /* that explicit steps need */
    bool finished;
};

/* A simulation with its parameters and background, and nothing else. */
sp_status sp_run_allocate(const sp_params *params, sp_simulation **simulation, sp_error *error);

/* Forgets all that has happened, but keeps the room for it. */
void sp_run_rewind(sp_simulation *run);

/* How many of its threads take explicit steps on a grid of so many points. */
int sp_run_team(const sp_simulation *run, int points);
/* The same for implicit steps, on its present grid. */
int sp_run_implicit_team(const sp_simulation *run);

/* Brings `slice` up to date. */
void sp_run_survey(sp_simulation *run);

/* Whether a strong field has begun to disperse. */
bool sp_run_is_spent(const sp_simulation *run);

/* The size below which the field is followed only as closely as a field of that size would be. */
double sp_run_least_field(const sp_simulation *run);

#endif
