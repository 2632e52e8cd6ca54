#include "study/convergence/ladder.h"

#include "study/common/draft.h"

/* Each rung has this many times the points of the last, and so about twice its cost. The second is
 * the default grid. */
static const double rung_ratio = M_SQRT2;
/* The last has 16 times the default's points. Before the fifth, an order that is too low to get
 * there may only be that of a coarse grid. */
enum { MOST_RUNGS = 10, SURE_RUNGS = 5 };
/* An order below this is that of the metric's logarithms at scri. */
static const double logarithms_order = 2.5;

static void add_rung(sp_study *study)
{
    int *points = study->convergence.points;
    const int rung = study->convergence.count++;
    points[rung] = (int)round(points[1] * pow(rung_ratio, rung - 1));
}

sp_status sp_ladder_begin(sp_study *study, const sp_params *point, sp_error *error)
{
    const int tuning = study->tail.present        ? SP_TUNING_TAIL
                       : study->threshold.present ? sp_study_search_tuning(study)
                                                  : SP_TUNING_GENERAL;
    study->convergence.count = 0;
    sp_params usual = sp_study_point_at(study, point, 0, tuning);
    usual.given[SP_KEY_points] = false;
    if (study->tail.present && !usual.given[SP_KEY_t_final])
        SP_PARAMS_GIVE(&usual, t_final, study->tail.to);
    SP_TRY(sp_params_resolve(&usual, error));
    study->convergence.points[1] = usual.points;
    while (study->convergence.count < SP_FEWEST_RESOLUTIONS)
        add_rung(study);
    return SP_OK;
}

/* Above 1, it falls short. */
static double shortfall(const sp_study *study, const sp_estimate *estimate)
{
    return estimate->finest.error / (study->convergence.accuracy * estimate->scale);
}

static bool falls_short(const sp_study *study, const sp_estimate *estimate)
{
    return estimate->scale > 0 && shortfall(study, estimate) > 1;
}

static double rungs_needed(const sp_study *study, const sp_estimate *estimate, double order)
{
    return log(shortfall(study, estimate)) / (order * log(rung_ratio));
}

static bool is_within_reach(const sp_study *study, const sp_estimate *estimate)
{
    const int count = study->convergence.count;
    const double needed = rungs_needed(study, estimate, fmax(1, estimate->order));
    return !estimate->is_noise && (count < SURE_RUNGS || count + needed <= MOST_RUNGS);
}

bool sp_ladder_climb(sp_study *study, const sp_estimates *estimates)
{
    const int count = study->convergence.count;
    double more = !estimates->comparable && count < SURE_RUNGS;
    for (int quantity = 0; estimates->comparable && quantity < SP_ESTIMATE_COUNT; quantity++) {
        const sp_estimate *estimate = &estimates->of[quantity];
        /* Those that even the scheme's own order would need can run side by side. */
        if (falls_short(study, estimate) && is_within_reach(study, estimate))
            more =
                fmax(more, fmax(1, floor(rungs_needed(study, estimate, estimate->nominal_order))));
    }
    while (study->convergence.count < fmin(count + more, MOST_RUNGS))
        add_rung(study);
    return study->convergence.count > count;
}

static const char *obstacle_of(const sp_estimate *estimate, int quantity)
{
    if (estimate->is_noise)
        return quantity == SP_ESTIMATE_THRESHOLD ? "the brackets are no narrower"
                                                 : "it is at round-off";
    if (!(estimate->order > 0))
        return "its error no longer falls, from round-off or the logarithms at scri";
    return estimate->order < logarithms_order
               ? "the logarithms at scri let its error fall only slowly"
               : "that would take over 16 times the default points";
}

bool sp_ladder_conclude(const sp_study *study, sp_estimates *estimates)
{
    bool met = estimates->comparable;
    if (!met)
        sp_note_add(&estimates->note, "the accuracy is not met: there are no three resolutions "
                                      "that finish and agree in their outcome");
    for (int quantity = 0; quantity < SP_ESTIMATE_COUNT; quantity++) {
        const sp_estimate *estimate = &estimates->of[quantity];
        if (!falls_short(study, estimate))
            continue;
        met = false;
        sp_note_add(&estimates->note, "%s reaches an accuracy of only %.1e, as %s",
                    sp_estimate_name(quantity), estimate->finest.error / estimate->scale,
                    obstacle_of(estimate, quantity));
    }
    return met;
}
