#include "study/threshold/followed.h"

#include "params/shorthand.h"

/* Two grids show the grid's error. They have these shares of the search's points, at order 8. */
enum { GRIDS = 2, ORDER = 8 };
static const double grid_shares[GRIDS] = {1, 1.35};
/* Beyond this many echoes the points grow in proportion, up to a limit. Around Yang-Mills's
 * solution the grid's error grows 2.7 times in a period, so the threshold lasts longer on finer
 * grids. */
static const double echoes_on_search_grid = 12, most_refinement = 2.5;
/* Their difference is at least this many times the finer one's error, if that falls at order 4. */
static const double grid_gain = 3;
/* The relative width of a bracket from which a run can start. */
static const double widest_bracket = 1e-4;

/* A law is in doubt by as much as the last so many estimates of it differ from the last. */
enum { ESTIMATES = 3 };
/* Estimates that differ by a larger share show no echoes. */
static const double most_doubt = 0.05;

static sp_status follow_run(const sp_search *search, int grid, sp_params *run, sp_error *error)
{
    *run = search->base;
    const double value = search->proven ? sp_search_middle(search) : search->range[1];
    SP_TRY(sp_params_set_number(run, search->study->threshold.parameter, value, error));
    const int echoes = search->study->threshold.echoes;
    const double refinement = fmin(fmax(echoes / echoes_on_search_grid, 1), most_refinement);
    SP_PARAMS_GIVE(run, follow_echoes, echoes);
    SP_PARAMS_GIVE(run, points, (int)round(grid_shares[grid] * refinement * search->points));
    if (!DEPARTS(run, order, search->order))
        SP_PARAMS_GIVE(run, order, ORDER);
    return sp_params_resolve(run, error);
}

sp_status sp_followed_check(const sp_search *search, sp_error *error)
{
    sp_params run;
    return search->study->threshold.echoes > 0 ? follow_run(search, 0, &run, error) : SP_OK;
}

static bool can_follow(const sp_search *s)
{
    return s->study->threshold.echoes > 0 && s->state != SP_SEARCH_WAITING && s->proven &&
           s->upper.value - s->lower.value <= widest_bracket * fabs(sp_search_middle(s));
}

void sp_followed_need(const sp_search *search, sp_draft *draft)
{
    sp_params run;
    for (int grid = 0; can_follow(search) && grid < GRIDS; grid++)
        if (follow_run(search, grid, &run, &(sp_error){0}) == SP_OK)
            sp_draft_need(draft, &run, "follow");
}

/* In a period the intervals shrink by exp(Delta), and the growing mode gains exp(Delta / gamma).
 * These are measured up to turn n, over about a third of the turns, which averages noise out. */
static double estimate_at(const sp_frame *turns, int law, size_t n)
{
    const double *interval = sp_frame_column(turns, SP_TURN_interval);
    const double *growth = sp_frame_column(turns, SP_TURN_growth);
    const size_t periods = n < 6 ? 1 : n / 6, first = n - 2 * periods;
    const double shrinking = log(interval[first] / interval[n]);
    return shrinking / (law == SP_ECHO_PERIOD ? (double)periods : growth[n] - growth[first]);
}

static sp_measured law_after(const sp_record records[GRIDS], int law, size_t turns)
{
    const sp_frame *coarse = &records[0].frames[SP_FRAME_TURNS];
    const sp_frame *fine = &records[1].frames[SP_FRAME_TURNS];
    const double value = estimate_at(fine, law, turns - 1);
    double unsteady = 0, of_grid = 0;
    for (size_t n = turns - ESTIMATES; n < turns; n++) {
        unsteady = fmax(unsteady, fabs(estimate_at(fine, law, n) - value));
        of_grid = fmax(of_grid, fabs(estimate_at(fine, law, n) - estimate_at(coarse, law, n)));
    }
    const double error = unsteady + of_grid / grid_gain;
    return error < most_doubt * value ? (sp_measured){value, error} : SP_UNMEASURED;
}

/* The last turns need not be the best: around Yang-Mills's solution an error grows. */
static sp_measured best_law(const sp_record records[GRIDS], int law, size_t most_turns)
{
    sp_measured best = SP_UNMEASURED;
    for (size_t turns = SP_TURNS_BEFORE_ECHOES + ESTIMATES + 1; turns <= most_turns; turns++) {
        const sp_measured found = law_after(records, law, turns);
        if (isnan(best.value) || found.error < best.error)
            best = found;
    }
    return best;
}

static void take_laws(const sp_record records[GRIDS], sp_measured laws[SP_LAW_COUNT],
                      double *echoes, sp_note *note)
{
    const size_t coarse = records[0].frames[SP_FRAME_TURNS].rows;
    const size_t fine = records[1].frames[SP_FRAME_TURNS].rows;
    const size_t turns = coarse < fine ? coarse : fine;
    static const int followed[] = {SP_ECHO_PERIOD, SP_GAMMA_EXPONENT};
    for (size_t i = 0; i < SP_LENGTH(followed); i++) {
        const int law = followed[i];
        const sp_measured found = best_law(records, law, turns);
        if (isnan(found.value))
            sp_note_add(note, "too few steady echoes were followed for %s", sp_law_name(law));
        else if (!(laws[law].error < found.error))
            laws[law] = found;
    }
    *echoes = floor(fmax(0, (double)turns - SP_TURNS_BEFORE_ECHOES) / 2);
}

sp_status sp_followed_measure(const sp_search *search, const sp_results *results,
                              sp_measured laws[SP_LAW_COUNT], double *echoes, sp_note *note,
                              sp_findings *findings, sp_error *error)
{
    *echoes = NAN;
    if (search->study->threshold.echoes == 0)
        return SP_OK;
    if (!can_follow(search)) {
        sp_note_add(note, "no echoes were followed, which needs a bracket of %g", widest_bracket);
        findings->failed = true;
        return SP_OK;
    }
    sp_record records[GRIDS] = {0};
    sp_status status = SP_OK;
    int finished = 0;
    for (int grid = 0; grid < GRIDS && status == SP_OK; grid++) {
        sp_params run;
        status = follow_run(search, grid, &run, error);
        if (status != SP_OK || !results->summary(results->context, &run))
            continue;
        status = results->record(results->context, &run, &records[grid], error);
        finished++;
        if (records[grid].summary.outcome == SP_FAILED) {
            sp_note_add(note, "on %d points %s", run.points, records[grid].summary.reason);
            findings->failed = true;
        }
    }
    if (status == SP_OK && finished == GRIDS)
        take_laws(records, laws, echoes, note);
    else
        sp_note_add(note, "the echoes have yet to be followed");
    for (int grid = 0; grid < GRIDS; grid++)
        sp_record_free(&records[grid]);
    return status;
}
