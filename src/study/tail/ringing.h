/* A hole's quasinormal ringing. */
#ifndef SP_STUDY_TAIL_RINGING_H
#define SP_STUDY_TAIL_RINGING_H

#include "study/common/report.h"

typedef struct {
    sp_measured frequency, damping; /* M omega = frequency - i damping */
    sp_samples window;              /* time and field */
    double fit[SP_MAX_SAMPLES], tail[SP_MAX_SAMPLES];
} sp_ringing;

/* Unmeasured unless the field rings. */
sp_ringing sp_ringing_fit(sp_tabulated field, double mass);

#endif
