/* What every kind of study takes and gives: its settings, the finished runs, a plan and findings.
 */
#ifndef SP_STUDY_COMMON_PLAN_H
#define SP_STUDY_COMMON_PLAN_H

#include <math.h>

#include "base/arrays.h"
#include "base/table.h"
#include "record/record.h"

enum { SP_MAX_RESOLUTIONS = 16, SP_MAX_SCALING_RUNS = 1000, SP_MOST_MODES = 8 };

/* The studies of a campaign file. With none, a point is a single run. Plain data. */
typedef struct {
    struct {
        bool present;
        sp_key parameter;
        double bracket[2]; /* NaN if the search is to find one */
        double tolerance;  /* relative */
        int scaling_runs;
    } threshold;
    struct {
        int count;                      /* 0 when absent */
        int points[SP_MAX_RESOLUTIONS]; /* ascending */
        double accuracy;                /* if not 0, the study chooses the points */
    } convergence;
    struct {
        bool present;
        double from, to;
    } tail;
    struct {
        int modes;       /* 0 when absent */
        double from, to; /* 0 if the study is to choose */
    } ringdown;
} sp_study;

static inline bool sp_study_converges(const sp_study *study)
{
    return study->convergence.count > 0 || study->convergence.accuracy != 0;
}

/* These fit the late signal of the point's own run. */
static inline bool sp_study_fits_signal(const sp_study *study)
{
    return study->tail.present || study->ringdown.modes > 0;
}

static inline bool sp_study_has_bracket(const sp_study *study)
{
    return !isnan(study->threshold.bracket[0]);
}

/* The finished runs, looked up by resolved parameters. */
typedef struct {
    /* NULL until the run has finished. Cheap. */
    const sp_summary *(*summary)(void *context, const sp_params *run);
    /* Reads a finished run from disk; the caller frees the record. */
    sp_status (*record)(void *context, const sp_params *run, sp_record *record, sp_error *error);
    void *context;
} sp_results;

typedef struct {
    sp_params params; /* resolved */
    const char *role; /* static text: "run", "check", "trial" or "scaling" */
    bool speculative; /* may turn out not to be needed; run it only on a worker that would idle */
} sp_planned_run;

/* `sp_plan plan = {0}` is empty and safe to free. */
typedef struct {
    size_t count, capacity;
    sp_planned_run *runs;
    bool complete; /* every run listed has finished, and no more will be asked for */
} sp_plan;

#define SP_FINDINGS_TABLES(X)   \
    X(thresholds, THRESHOLDS)   \
    X(convergence, CONVERGENCE) \
    X(tails, TAILS) X(modes, MODES) X(estimates, ESTIMATES) X(events, EVENTS)

/* `sp_findings findings = {0}` is empty and safe to free. A table's column "run" holds an index
 * into the plan, which the caller turns into the campaign's run number. */
typedef struct {
#define X(name, kind) sp_table name;
    SP_FINDINGS_TABLES(X)
#undef X
    sp_arrays curves; /* for plots; a name may have slashes, like an HDF5 path */
    bool failed;      /* a study fell short; its table's "note" says why */
} sp_findings;

#endif
