/* The echoes of the central field, which give the period and, between runs, the exponent. */
#ifndef SP_STUDY_THRESHOLD_ECHOES_H
#define SP_STUDY_THRESHOLD_ECHOES_H

#include "numerics/fit.h"
#include "study/common/report.h"

/* Each swing of the field, from one turning point to the next, is timed where it passes this many
 * levels. So passage k + SP_LEVELS comes half a period after passage k. */
enum { SP_LEVELS = 5, SP_MOST_SWINGS = 64, SP_MOST_PASSAGES = SP_LEVELS * SP_MOST_SWINGS };

/* The swings of the run nearest the threshold, by which all runs are timed. */
typedef struct {
    size_t count;
    double turns[SP_MOST_SWINGS + 1]; /* proper times */
    double middle, first_reach;       /* the reach is half a swing, with its sign */
} sp_swings;

/* `field` is the central field against proper time. */
sp_swings sp_swings_find(sp_tabulated field);

typedef struct {
    double offset;                  /* of the run's parameter from the threshold, in any unit */
    double times[SP_MOST_PASSAGES]; /* NaN where the run misses a passage */
} sp_passages;

void sp_passages_time(const sp_swings *swings, sp_tabulated field, sp_passages *passages);

/* The logarithm of the factor by which the half-period that starts at a passage outlasts the next.
 * On the critical solution it is half the period. */
double sp_passages_shrinking(const sp_passages *passages, size_t first);

/* These take the estimates of one number that start at each of SP_MOST_PASSAGES passages. The early
 * ones remember the initial data, by at most this much, to judge by their change in half a period.
 */
double sp_memory_bound(const sp_measured *estimates, size_t k, double period);
/* The late ones are leaving the critical solution, which shows in their own errors. This is the
 * best between the two, which starts at passage `first`. */
sp_measured sp_steadiest(const sp_measured *estimates, const double *memory, size_t *first);

typedef struct {
    sp_measured period;
    double accumulation_time;
    size_t crossing_count;
    double crossings[5]; /* proper times at which the fitted swings pass their middle */
} sp_echoes;

/* The central field repeats, with its sign changed, each time that -ln(accumulation time - proper
 * time) grows by half the period. The two runs lie on either side of the threshold. */
sp_echoes sp_echoes_fit(const sp_passages *nearest, const sp_passages *opposite);

/* From growth.c: gamma, from the rate at which runs leave the critical solution. */
sp_measured sp_growth_exponent(const sp_passages *runs, size_t count, const sp_passages *nearest,
                               sp_measured period);

#endif
