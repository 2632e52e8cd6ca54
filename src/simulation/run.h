/* The insides of a simulation: an engine, what decides for it, and the record that it fills. */
#ifndef SP_SIMULATION_RUN_H
#define SP_SIMULATION_RUN_H

#include "base/arrays.h"
#include "control/playback.h"
#include "engine/steps.h"
#include "follow/follow.h"

/* When the run next writes, and when its controller next looks. */
typedef struct {
    double row_interval;                /* of the series, at present */
    int64_t next_output, next_snapshot; /* as counts of their intervals */
    double next_look, step_to_look;     /* rows on the way may shorten that step */
} sp_schedule;

/* A new member that a run must remember needs a row in state.c. */
struct sp_simulation {
    sp_record record;
    /* A run with `pilot_points` is first its own pilot, and then starts again to play it back. */
    bool is_pilot;
    sp_params params; /* the record's, or the pilot's */
    sp_background *background;
    sp_engine engine;
    sp_history history;
    sp_watch watch;
    sp_controller controller;
    sp_playback playback;
    sp_schedule schedule;
    sp_follower *follower; /* does all the work of a run with `follow_echoes` */
    /* The state at the last scheduled stop, once the run is past it: what follows depends on
     * t_final, so a longer run must start from there. */
    sp_arrays branch_point;
    double point_steps; /* since it was created or restored */
    bool finished, ended_early;
};

/* A simulation with its parameters and background, and nothing else. */
sp_status sp_run_allocate(const sp_params *params, sp_simulation **simulation, sp_error *error);

/* Sets `params` by `is_pilot`. */
void sp_run_choose_params(sp_simulation *run);

/* Forgets all that has happened but a script, and keeps the room for it. */
void sp_run_rewind(sp_simulation *run);

/* Tells the engine what the watch has learnt. */
void sp_run_inform_engine(sp_simulation *run);

#endif
