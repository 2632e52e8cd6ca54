/* The search for a threshold at one resolution, replayed from its start on every call. */
#ifndef SP_STUDY_THRESHOLD_SEARCH_H
#define SP_STUDY_THRESHOLD_SEARCH_H

#include "study/common/draft.h"
#include "study/common/report.h"
#include "study/threshold/belief.h"

enum { SP_MAX_TRIALS = 200 };

/* With a criterion, a run that meets it counts as collapsing. */
typedef enum { SP_PENDING, SP_DISPERSES, SP_COLLAPSES, SP_INCONCLUSIVE } sp_verdict;

typedef struct {
    double position; /* 0 to 1 across the search's range */
    double value;
    sp_verdict verdict;
    int extensions; /* how often t_final was doubled */
    bool settles;   /* a hole is followed until its mass has settled */
    double max_ricci, horizon_mass, settled_mass, lifetime;
    double charge_ratio; /* Q / M^2 of a settled hole */
} sp_trial;

static inline bool sp_trial_is_conclusive(const sp_trial *trial)
{
    return trial->verdict == SP_DISPERSES || trial->verdict == SP_COLLAPSES;
}

typedef enum {
    SP_SEARCH_WAITING,
    SP_SEARCH_FOUND,
    SP_SEARCH_STALLED, /* a finer grid may get further */
    SP_SEARCH_STOPPED
} sp_search_state;

/* Every trial of one search is on the same grid, since each grid has its own threshold. */
typedef struct {
    const sp_study *study;
    sp_params base; /* not resolved */
    int points, zoom, order;
    bool first_edition; /* it must ask for the runs that the first release did */
    bool can_settle;    /* its gauge can follow a hole until the mass has settled */
    double range[2];    /* ascending: the user's bracket, or the one that the search found */
    sp_search_state state;
    sp_note note;
    int runs; /* with retries, without scaling runs */
    size_t count;
    sp_trial trials[SP_MAX_TRIALS + SP_MAX_SCALING_RUNS];
    bool proven; /* the two ends below have opposite outcomes */
    bool monotonic;
    sp_trial lower, upper;
    sp_belief belief;  /* behind the pending trial */
    double pending_at; /* NaN unless the search may be run ahead from there */
} sp_search;

static inline double sp_search_middle(const sp_search *search)
{
    return (search->lower.value + search->upper.value) / 2;
}

static inline const sp_trial *sp_search_dispersing_end(const sp_search *search)
{
    return search->lower.verdict == SP_DISPERSES ? &search->lower : &search->upper;
}

/* Lists the runs that the search needs. It moves to finer grids where it stalls, and `search`
 * is left as the last one, or as the one with the narrowest bracket if all stall. */
sp_status sp_search_replay(const sp_study *study, const sp_params *point, int resolution,
                           sp_draft *draft, sp_search *search, sp_error *error);

/* Lists up to `count` runs that a waiting search may need next, the likeliest first. */
void sp_search_speculate(const sp_search *search, int count, sp_draft *draft);

/* The relative distance from the threshold up to which the scaling laws are sampled. */
double sp_search_scaling_range(double relative_width);

/* How many runs a search takes if all goes well. */
double sp_search_expected_runs(const sp_study *study);

/* From trial.c. */
double sp_trial_value(const sp_search *search, double position);
/* A trial that has yet to run. */
sp_trial sp_trial_at(const sp_search *search, double position);
sp_status sp_trial_params(const sp_search *search, const sp_trial *trial, sp_params *run,
                          sp_error *error);
sp_status sp_trial_read(const sp_search *search, const sp_trial *trial, const sp_results *results,
                        sp_record *record, sp_error *error);
sp_verdict sp_trial_verdict(const sp_search *search, const sp_params *run,
                            const sp_summary *summary);
/* As in "0.06 collapses". */
const char *sp_verdict_verb(const sp_search *search, sp_verdict verdict);
/* The width, as a difference of positions, at which this bracket meets the tolerance. */
double sp_trial_goal(const sp_search *search, double low, double high);

typedef struct {
    sp_note text;
    bool finer_may_help;
} sp_obstacle;

/* Asks for one value, and for longer runs of it while it is undecided. Where it proves nothing,
 * `obstacle` says why. */
sp_trial sp_trial_run(sp_search *search, sp_draft *draft, sp_trial trial, const char *role,
                      sp_obstacle *obstacle);

/* From bracket.c. Sets `range` to the user's bracket, or without one to a guess. */
sp_status sp_bracket_start(sp_search *search, sp_error *error);
/* Looks beyond the trials so far, whose outcomes do not differ, for two that do. These become the
 * search's ends and its range. STALLED or STOPPED comes with a note. */
sp_search_state sp_bracket_find(sp_search *search, sp_draft *draft, sp_obstacle *obstacle);

#endif
