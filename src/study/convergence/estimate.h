/* The numbers to quote from a convergence study, each with a bar that covers its error. */
#ifndef SP_STUDY_CONVERGENCE_ESTIMATE_H
#define SP_STUDY_CONVERGENCE_ESTIMATE_H

#include "study/common/richardson.h"

/* An order, and so a bar, comes from two differences. */
enum { SP_FEWEST_RESOLUTIONS = 3 };

enum {
    SP_ESTIMATE_FINAL_MASS,
    SP_ESTIMATE_HORIZON_MASS,
    SP_ESTIMATE_THRESHOLD,
    SP_ESTIMATE_SIGNAL,
    SP_ESTIMATE_COUNT
};

typedef struct {
    sp_measured finest; /* unmeasured where the study has no such number */
    double scale;       /* to which its accuracy is relative */
    double order;       /* as observed; NaN if there is none */
    int nominal_order;
    bool is_noise; /* finer grids would not lower its error */
} sp_estimate;

typedef struct {
    sp_estimate of[SP_ESTIMATE_COUNT];
    double bondi_time;
    double run, points; /* of the finest run; the first is its index in the plan */
    const char *outcome;
    bool comparable; /* there are enough resolutions, and they agree in their outcome */
    sp_note note;
} sp_estimates;

sp_estimates sp_estimates_none(void);
const char *sp_estimate_name(int quantity);

/* From the finest of these healthy runs, which ascend in resolution. */
sp_status sp_estimate_runs(const sp_record *records, int count, sp_estimates *estimates,
                           sp_error *error);
/* From the thresholds that the resolutions have found. */
void sp_estimate_threshold(const sp_sequence *thresholds, sp_estimates *estimates);

/* Adds the row of the table `estimates`. */
void sp_estimates_report(const sp_estimates *estimates, sp_table *table);

#endif
