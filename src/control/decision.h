/* What the parts of the controller share: what they know, and the changes that they ask for. */
#ifndef SP_CONTROL_DECISION_H
#define SP_CONTROL_DECISION_H

#include "control/preset.h"
#include "control/watch.h"

/* With the setting, all that a checkpoint needs of the controller. */
typedef struct {
    bool has_bounced;               /* it has been in the phase of a bounce */
    int first_refinement;           /* with which this start began */
    double refined_at_error;        /* the mass balance's error at the last refinement */
    double loss;                    /* work beyond what explicit steps would have needed, of late */
    int64_t next_trial, trial_wait; /* of implicit steps, in steps */
} sp_control_memory;

typedef struct {
    sp_preset preset;
    const sp_params *own;
    const sp_engine *engine;
    const sp_history *history;
    const sp_watch *watch;
    sp_control_memory memory;
} sp_controller;

typedef struct {
    sp_cause cause;
    double measured;
    sp_run_setting setting; /* after it */
    bool played;            /* it was a pilot run's decision */
} sp_change;

/* The changes of one look, each on top of the last. No cause comes twice. */
typedef struct {
    int count;
    sp_change changes[SP_CAUSE_COUNT];
    sp_run_setting setting; /* after them all */
} sp_decision;

static inline bool sp_controller_heeds(const sp_controller *self, sp_cause cause)
{
    return !(self->preset.ignored_causes >> cause & 1);
}

/* Notes what has just been done to the decision's setting. */
static inline void sp_decision_note(sp_decision *decision, sp_cause cause, double measured)
{
    decision->changes[decision->count++] =
        (sp_change){cause, measured, .setting = decision->setting};
}

/* Whether a strong field has begun to disperse. */
static inline bool sp_controller_sees_dispersal(const sp_controller *self)
{
    return self->engine->slice.max_compactness <
           self->preset.dispersing_share * self->watch->peak_compactness;
}

#endif
