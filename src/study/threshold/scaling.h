/* The laws of critical collapse (Choptuik, Phys. Rev. Lett. 70, 9). */
#ifndef SP_STUDY_THRESHOLD_SCALING_H
#define SP_STUDY_THRESHOLD_SCALING_H

#include "numerics/fit.h"
#include "study/common/report.h"

/* y = a + slope x + a periodic wiggle (Gundlach, gr-qc/9604019), where x is the logarithm of the
 * distance from the threshold and y that of a curvature or a mass. */
typedef struct {
    sp_measured slope;
    sp_fit fit;     /* coefficients 0 and 1 are the line; shape 0 is the wiggle's period */
    double periods; /* that the samples span; 0 if they show no wiggle and the fit is the line */
} sp_scaling_law;

enum { SP_FEWEST_SCALING_SAMPLES = 5 };

/* The slope is unmeasured with too few samples, or if they span less than two decades. */
sp_scaling_law sp_scaling_fit(const sp_samples *samples);

#endif
