/* Power laws in time. */
#ifndef SP_STUDY_TAIL_DECAY_H
#define SP_STUDY_TAIL_DECAY_H

#include "study/common/report.h"

typedef struct {
    sp_measured exponent, asymptote;
    double final_index;
    sp_fit line;         /* ln |field| against ln time */
    const char *refusal; /* why there is no exponent, or NULL */
} sp_decay;

/* `delay` is the longest time by which the tail's clock might plausibly differ from the field's. */
sp_decay sp_decay_fit(sp_tabulated field, double from, double to, double delay);
/* d ln |field| / d ln time; NaN near a change of sign. */
double sp_decay_local_index(sp_tabulated field, double time);
/* The limit of time^2 times the field. */
sp_measured sp_decay_amplitude(sp_tabulated field, double from, double to);

#endif
