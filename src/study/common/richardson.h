/* Observed order and Richardson extrapolation, for resolutions in any ratios. */
#ifndef SP_STUDY_COMMON_RICHARDSON_H
#define SP_STUDY_COMMON_RICHARDSON_H

#include "study/common/report.h"

/* What else than the grid makes a value uncertain. */
typedef enum { SP_NOISE_ROUND_OFF, SP_NOISE_BRACKET, SP_NOISE_FIT } sp_noise_kind;

/* One quantity at several resolutions, each sampled at the same `length` places. */
typedef struct {
    const char *name;
    int order;     /* nominal */
    bool vanishes; /* its limit is zero, so its values are their own errors */
    int count;
    int points[SP_MAX_RESOLUTIONS];
    size_t length;
    const double *values[SP_MAX_RESOLUTIONS];
    double noise[SP_MAX_RESOLUTIONS]; /* uncertainty that is not truncation error */
    sp_noise_kind noise_kind;
    sp_note note; /* for the finest row */
} sp_sequence;

/* One resolution, judged from itself and those before it. */
typedef struct {
    double value, difference, error, order;
    sp_measured limit;
    double weight; /* the limit is this resolution plus `weight` times its difference */
    sp_note note;
} sp_judgement;

void sp_sequence_judge(const sp_sequence *sequence, sp_judgement judgements[]);
/* Adds a row for each resolution to the table "convergence". */
void sp_sequence_report(const sp_sequence *sequence, const sp_judgement judgements[],
                        sp_table *table);

/* A bound on the largest error of resolution `i`, from it and the two before. It holds even if an
 * error of first order is about to take over. NaN without those two. */
double sp_sequence_bar(const sp_sequence *sequence, int i);

/* From samples `first` to `end` of resolution `i` and those before it. NaN in the noise. */
double sp_sequence_order(const sp_sequence *sequence, int i, size_t first, size_t end);
/* The change from the resolution before or, if the quantity vanishes, the value itself: */
double sp_sequence_residual(const sp_sequence *sequence, int i, size_t sample);
/* its RMS, */
double sp_sequence_residual_norm(const sp_sequence *sequence, int i, size_t first, size_t end);
/* and what it is proportional to at this order. */
double sp_sequence_residual_scale(const sp_sequence *sequence, int i, double order);

#endif
