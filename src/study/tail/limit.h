/* Limits at infinite time, from a window of finite length.
 *
 * A tail approaches its limit as a series in 1/u and (ln u)/u, and the errors of a grid grow out of
 * it as u and u^2. How many terms of each kind the window can support is not known beforehand. So
 * every choice is fitted, and the one that changes least against its neighbours is taken. */
#ifndef SP_STUDY_TAIL_LIMIT_H
#define SP_STUDY_TAIL_LIMIT_H

#include "study/common/report.h"

/* In both, x is the logarithm of the time over the window's end, and ascends.
 * The slope of y against x: the exponent, if y = ln |field|. */
sp_measured sp_limit_of_slope(const sp_samples *samples);
/* The slope from the shortest series alone: 1/u, and perhaps the u^2 as which a false constant
 * grows against the tail. NaN if it cannot be fitted. */
double sp_corrected_slope(const sp_samples *samples, bool with_false_constant);
/* The value of y. */
sp_measured sp_limit_of_value(const sp_samples *samples);

#endif
