/* The phases of a run, the moves between them, and the gauge of each; see docs/controller.md. */
#ifndef SP_CONTROL_GAUGE_H
#define SP_CONTROL_GAUGE_H

#include "control/decision.h"

/* Files hold these numbers. */
typedef enum {
    SP_PHASE_OWN_GAUGE,
    SP_PHASE_BOUNCE,    /* a driver is put to rest */
    SP_PHASE_DISPERSAL, /* a fixed shift is set moving */
    SP_PHASE_FAST_SHIFT,
    SP_PHASE_EXCISED,
    SP_PHASE_COUNT
} sp_phase;

/* Makes the moves that the slice calls for, and lets the shift and the edge follow the hole. */
void sp_control_gauge(sp_controller *self, sp_decision *decision);

/* Fills in the keys of a setting from its phase, its masses, its drag and its edge. */
void sp_control_fill_gauge(const sp_controller *self, sp_run_setting *setting);

#endif
