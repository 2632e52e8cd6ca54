/* A run's signal at scri, as the fit of its ringing takes it. */
#ifndef SP_STUDY_RINGDOWN_SIGNAL_H
#define SP_STUDY_RINGDOWN_SIGNAL_H

#include "study/common/report.h"
#include "study/ringdown/pencil.h"

/* Times are Bondi times. */
typedef struct {
    sp_tabulated real, imaginary; /* the second is empty for a real signal */
    sp_tabulated steps;           /* the length of the run's time steps */
    double vacuum;                /* about which it rings */
    double mass;                  /* of the final hole; NaN without one */
    double from, to;              /* the part that may be fitted */
    double reference;             /* at which amplitudes and phases hold */
} sp_signal;

/* `from` and `to` are code times, or 0 for the highest crest and the run's end. */
sp_signal sp_signal_of(const sp_record *record, double from, double to);

/* Less its vacuum. */
double complex sp_signal_at(const sp_signal *signal, double time);

/* The RMS of M omega over the rows after `time`. */
double sp_signal_frequency(const sp_signal *signal, double time);

/* In masses, between these times; 0 if the run does not say. */
double sp_signal_longest_step(const sp_signal *signal, double from, double to);

/* The value to which a field tends, given its last. */
double sp_final_vacuum(const sp_params *run, double last);

double sp_bondi_time_at(const sp_record *record, double t);

#endif
