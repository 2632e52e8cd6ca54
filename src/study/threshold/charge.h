/* How the charge of a hole scales near the threshold. */
#ifndef SP_STUDY_THRESHOLD_CHARGE_H
#define SP_STUDY_THRESHOLD_CHARGE_H

#include "study/common/report.h"

/* The samples are Q / M^2 against the logarithm of the distance from the threshold. */
sp_measured sp_charge_exponent(const sp_samples *samples, sp_measured gamma, double echo_period);

#endif
