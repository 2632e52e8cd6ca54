/* What is followed step by step at scri and at the origin: the clocks, the radiated energy and the
 * peak curvature. The horizon's clock is followed from look to look. */
#ifndef SP_DIAGNOSE_HISTORY_H
#define SP_DIAGNOSE_HISTORY_H

#include "diagnose/horizon.h"
#include "step/stepper.h"

enum { SP_HISTORY_DEPTH = 4 }; /* cubics, to match the order of the steps */

/* Index 0 is the newest sample. */
typedef struct {
    int count;
    double t[SP_HISTORY_DEPTH];
} sp_sample_times;

typedef struct {
    bool from_start; /* false after a checkpoint that had no such clock: its zero is then unknown */
    sp_sample_times times;
    double v_per_time[SP_HISTORY_DEPTH], v_per_radius, areal_radius, advanced_time;
} sp_horizon_clock;

typedef struct {
    sp_sample_times scri, origin; /* a fine zone's substeps sample the origin more often */
    double radius_factor[SP_HISTORY_DEPTH]; /* R Omega at scri */
    double bondi_rate[SP_HISTORY_DEPTH], power[SP_HISTORY_DEPTH];
    double moment_rate[SP_HISTORY_DEPTH];
    double proper_rate[SP_HISTORY_DEPTH], ricci[SP_HISTORY_DEPTH];
    double bondi_time, radiated_energy, proper_time, max_ricci;
    double mass_moment; /* the integral of the Bondi mass times the signal, over Bondi time */
    double phi_scri, signal, central_phi, central_lapse;
    /* What echoes at the origin near the threshold. The scalar field's curvature there is 8 pi
     * times its squared rate, so for a field that vanishes there, this is built from the curvature.
     */
    double swing, swing_rate[SP_HISTORY_DEPTH];
    /* For charged matter. The signal is turned back by `phase`, into the gauge in which A_u is zero
     * on scri. */
    double current[SP_HISTORY_DEPTH], phase_rate[SP_HISTORY_DEPTH];
    double signal_imag, phase, bondi_charge, radiated_charge;
    sp_horizon_clock horizon;
} sp_history;

/* The ends of the grid at the stages of one step, oldest first. The last ends the step. An explicit
 * step has one; the three of an implicit step, with its start, give its own cubic. */
typedef struct {
    int count;
    const double *times;
    const sp_ends *ends;
} sp_step_samples;

void sp_history_add_scri(sp_history *history, const sp_step_samples *step, const sp_model *model,
                         double initial_mass);

/* Without a regular centre, the origin's values are NaN and max_ricci stays as it is. */
void sp_history_add_origin(sp_history *history, const sp_step_samples *step, const sp_model *model,
                           bool regular_centre);

/* A horizon that vanishes before it is `certain` takes its clock with it. */
void sp_horizon_clock_add(sp_horizon_clock *clock, double t, const sp_horizon *horizon,
                          bool certain);
/* Advanced time at t, which is no earlier than the last sample. NaN until there is one. */
double sp_horizon_clock_read(const sp_horizon_clock *clock, double t, const sp_horizon *horizon);

#endif
