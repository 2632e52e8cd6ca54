#include "study/threshold/search.h"

#include <float.h>

#include "params/shorthand.h"

enum {
    MAX_REFINEMENTS = 2,
    EXTRA_ZOOM = 6,
    MAX_OBSTACLES = 3, /* values inside the bracket that proved nothing */
    NEAREST_FLANK = 5, /* in tolerances: clear of the final bracket, wherever that falls */
    SLACK = 4          /* trials by which prediction may fall behind halving */
};

/* A finer retry has this many times the points. */
static const double refinement = 1.5;

/* A search in progress. */
typedef struct {
    sp_search *search;
    sp_draft *draft;
    sp_obstacle obstacle; /* the latest */
    sp_samples curvatures;
    int steps, flanking_runs;
} replay;

static sp_trial try_at(replay *r, double position, sp_obstacle *obstacle)
{
    return sp_trial_run(r->search, r->draft, sp_trial_at(r->search, position), "trial", obstacle);
}

static sp_search_state give_up(replay *r)
{
    sp_note_add(&r->search->note, "stopped because %s", r->obstacle.text.text);
    return r->obstacle.finer_may_help ? SP_SEARCH_STALLED : SP_SEARCH_STOPPED;
}

/* An end that proves nothing moves inward. */
static sp_trial prove_end(replay *r, double end, sp_note *moved)
{
    static const double moves[] = {0, 1.0 / 16, 7.0 / 16};
    sp_trial trial = {.verdict = SP_INCONCLUSIVE};
    for (size_t i = 0; i < SP_LENGTH(moves) && trial.verdict == SP_INCONCLUSIVE; i++) {
        if (i == 1)
            sp_note_add(moved, "an end was moved inward because %s", r->obstacle.text.text);
        trial = try_at(r, fabs(end - moves[i]), &r->obstacle);
    }
    return trial;
}

static sp_search_state prove_ends(replay *r)
{
    sp_search *s = r->search;
    sp_note moved = {0};
    s->lower = prove_end(r, 0, &moved);
    s->upper = prove_end(r, 1, &moved);
    if (s->lower.verdict == SP_PENDING || s->upper.verdict == SP_PENDING) {
        if (!moved.text[0])
            s->pending_at = 0;
        return SP_SEARCH_WAITING;
    }
    const bool conclusive = sp_trial_is_conclusive(&s->lower) && sp_trial_is_conclusive(&s->upper);
    s->proven = conclusive && s->lower.verdict != s->upper.verdict;
    if (s->proven)
        return SP_SEARCH_FOUND;
    if (!s->first_edition || !sp_study_has_bracket(s->study))
        return sp_bracket_find(s, r->draft, &r->obstacle);
    if (!conclusive)
        return give_up(r);
    sp_note_add(&s->note,
                "both ends of the bracket agree: %.15g %s and so does %.15g: give one value "
                "that disperses and one that collapses",
                s->lower.value, sp_verdict_verb(s, s->lower.verdict), s->upper.value);
    sp_note_add(&s->note, "%s", moved.text);
    return SP_SEARCH_STOPPED;
}

static double width(const sp_search *s)
{
    return s->upper.position - s->lower.position;
}

/* The laws hold well within 1e-3. A wide bracket needs farther runs to span their wiggle. */
double sp_search_scaling_range(double relative_width)
{
    const double usual = 1e-3, farthest = 0.05, widths_spanned = 3e3;
    return fmax(usual, fmin(farthest, widths_spanned * relative_width));
}

/* Runs at set distances on both sides, each listed as soon as the bracket is narrow enough to
 * place it, so that they keep other workers busy. Without scaling runs, one close pair checks
 * that the outcomes near the threshold are not noise. */
static void flank(replay *r)
{
    sp_search *s = r->search;
    const int scaling_runs = s->study->threshold.scaling_runs;
    const int count = scaling_runs ? scaling_runs : 2, pairs = (count + 1) / 2;
    const double tolerance = s->study->threshold.tolerance;
    const double nearest = NEAREST_FLANK * tolerance;
    const double farthest = fmax(nearest, sp_search_scaling_range(tolerance));
    const double unit = sp_trial_goal(s, s->lower.position, s->upper.position) / tolerance;
    for (; r->flanking_runs < count; r->flanking_runs++) {
        const int pair = r->flanking_runs / 2;
        const double share = pairs > 1 ? (double)pair / (pairs - 1) : 1;
        const double distance = unit * farthest * pow(nearest / farthest, share);
        if (width(s) > distance / 2)
            return;
        const bool below = (r->flanking_runs % 2 == 0) == (s->lower.verdict == SP_DISPERSES);
        const double middle = s->lower.position + width(s) / 2;
        const double position = below ? middle - distance : middle + distance;
        sp_obstacle ignored;
        sp_trial trial = sp_trial_at(s, position);
        trial.settles = scaling_runs && s->can_settle;
        if (scaling_runs || (position > 0 && position < 1))
            sp_trial_run(s, r->draft, trial, scaling_runs ? "scaling" : "trial", &ignored);
    }
}

typedef struct {
    int count;
    double low, high;
} obstacle_span;

static obstacle_span find_obstacles(const sp_search *s)
{
    obstacle_span span = {0, 1, 0};
    for (size_t i = 0; i < s->count; i++) {
        const double position = s->trials[i].position;
        if (position > s->lower.position && position < s->upper.position)
            span = (obstacle_span){span.count + 1, fmin(span.low, position),
                                   fmax(span.high, position)};
    }
    return span;
}

/* Steps aside from values that proved nothing, into the wider gap beside them. */
static double nudge(const sp_search *s, obstacle_span span, double goal)
{
    const double below = span.low - s->lower.position, above = s->upper.position - span.high;
    const double under_half_goal = 0.45 * goal; /* such a step to each side ends the search */
    const double gap = fmax(below, above), step = fmax(gap / 4, fmin(under_half_goal, gap / 2));
    return below >= above ? span.low - step : span.high + step;
}

static double predict(replay *r, double goal)
{
    sp_search *s = r->search;
    const double low = s->lower.position, high = s->upper.position;
    if (r->steps > SLACK - log2(width(s)))
        s->belief = (sp_belief){0};
    else if (s->lower.verdict == SP_DISPERSES)
        s->belief = sp_belief_from_curvatures(&r->curvatures, low, high);
    else
        s->belief = sp_belief_from_curvatures(&r->curvatures, high, low);
    return sp_belief_choose(&s->belief, low, high, goal);
}

static void remember_curvature(replay *r, const sp_trial *trial)
{
    if (trial->verdict == SP_DISPERSES && !sp_study_has_criterion(r->search->study))
        sp_samples_add(&r->curvatures, trial->position, log(trial->max_ricci));
}

static void accept(replay *r, const sp_trial *trial)
{
    sp_search *s = r->search;
    sp_trial *end = trial->verdict == s->lower.verdict ? &s->lower : &s->upper;
    const double discarded_middle = (end->position + trial->position) / 2;
    *end = *trial;
    remember_curvature(r, trial);
    /* Narrowing alone never meets a second threshold: look once into the part left behind. */
    sp_obstacle ignored;
    if (r->steps++ == 0)
        try_at(r, discarded_middle, &ignored);
}

static bool meets_tolerance(const sp_search *s)
{
    const double size = fmin(fabs(s->lower.value), fabs(s->upper.value));
    return s->upper.value - s->lower.value <= s->study->threshold.tolerance * size &&
           (s->lower.value > 0) == (s->upper.value > 0);
}

static sp_search_state narrow(replay *r)
{
    sp_search *s = r->search;
    remember_curvature(r, &s->lower);
    remember_curvature(r, &s->upper);
    for (flank(r); !meets_tolerance(s); flank(r)) {
        const obstacle_span span = find_obstacles(s);
        if (span.count >= MAX_OBSTACLES)
            return give_up(r);
        const double goal = sp_trial_goal(s, s->lower.position, s->upper.position);
        const double position = span.count ? nudge(s, span, goal) : predict(r, goal);
        const double value = sp_trial_value(s, position);
        if (value <= s->lower.value || value >= s->upper.value || width(s) < DBL_EPSILON) {
            sp_note_add(&s->note, "stopped because double precision cannot divide the bracket "
                                  "further; a relative tolerance cannot be met at zero");
            return SP_SEARCH_STOPPED;
        }
        if ((int)s->count - r->flanking_runs >= SP_MAX_TRIALS - 4) {
            sp_note_add(&s->note, "stopped at the limit of %d trials", SP_MAX_TRIALS);
            return SP_SEARCH_STOPPED;
        }
        const sp_trial trial = try_at(r, position, &r->obstacle);
        if (trial.verdict == SP_PENDING) {
            s->pending_at = span.count ? NAN : position;
            return SP_SEARCH_WAITING;
        }
        if (sp_trial_is_conclusive(&trial))
            accept(r, &trial);
    }
    return SP_SEARCH_FOUND;
}

/* The search never waits for this, so that its trials do not depend on timing. */
static void check_monotonic(sp_search *s)
{
    for (size_t i = 0; i < s->count; i++) {
        const sp_trial *trial = &s->trials[i];
        const sp_trial *end = trial->position <= s->lower.position ? &s->lower : &s->upper;
        if (sp_trial_is_conclusive(trial) && trial->verdict != end->verdict) {
            sp_note_add(&s->note,
                        "the outcomes are not monotonic: %.15g %s, outside the bracket on the side "
                        "that %s, so there is more than one threshold or the outcomes are noise",
                        trial->value, sp_verdict_verb(s, trial->verdict),
                        sp_verdict_verb(s, end->verdict));
            s->monotonic = false;
            return;
        }
    }
}

/* All trials take one grid, even if its default follows the parameter. */
static sp_status choose_grid(sp_search *search, sp_error *error)
{
    const sp_study *study = search->study;
    const sp_trial ends[] = {sp_trial_at(search, 0), sp_trial_at(search, 1)};
    sp_params lower, run;
    SP_TRY(sp_trial_params(search, &ends[0], &lower, error));
    SP_TRY(sp_trial_params(search, &ends[1], &run, error));
    if (!sp_params_uses(&run, study->threshold.parameter))
        return sp_refuse(error, "threshold.parameter", "%s has no effect with the other settings",
                         sp_params_key_name(&run, study->threshold.parameter));
    search->first_edition = run.defaults == SP_FIRST_EDITION;
    if (!search->first_edition && !sp_study_has_criterion(study) && run.mass == 0 &&
        run.stop_at == SP_STOP_T_FINAL && run.horizon_boost == 0 &&
        !sp_shifts[sp_params_shift_in_use(&run)].moves)
        return sp_refuse(error, "stop_at",
                         "a fixed shift cannot hold a hole until t_final, so every collapsing "
                         "trial would fail: leave stop_at out, or write horizon, with which "
                         "dispersing trials still reach t_final");
    /* A user's profile may be finest at either end of the bracket. */
    if (sp_params_has_own_data(&run) && lower.points > run.points)
        run.points = lower.points;
    search->can_settle = !search->first_edition && !DEPARTS(&run, stop_at, SP_STOP_OUTCOME) &&
                         (run.horizon_boost > 0 || sp_shifts[sp_params_shift_in_use(&run)].driven);
    search->points = run.points;
    search->zoom = run.zoom;
    search->order = run.order;
    SP_PARAMS_GIVE(&search->base, points, run.points);
    return SP_OK;
}

static sp_status search_one_grid(const sp_study *study, const sp_params *base, sp_draft *draft,
                                 sp_search *search, sp_error *error)
{
    *search = (sp_search){.study = study, .base = *base, .monotonic = true, .pending_at = NAN};
    SP_TRY(sp_bracket_start(search, error));
    SP_TRY(choose_grid(search, error));
    replay r = {.search = search, .draft = draft};
    search->state = prove_ends(&r);
    if (search->proven) {
        search->state = narrow(&r);
        check_monotonic(search);
    }
    return SP_OK;
}

/* A convergence study fixes the points, and a zoom that the user gave is a limit. */
static bool refine(const sp_search *search, const sp_params *point, sp_params *base)
{
    sp_error ignored;
    bool finer = false;
    if (!search->study->convergence.count)
        finer = sp_params_set_number(base, SP_KEY_points, ceil(refinement * search->points),
                                     &ignored) == SP_OK;
    const double zoom = fmin(search->zoom + EXTRA_ZOOM, sp_key_describe(SP_KEY_zoom)->high);
    if (!point->given[SP_KEY_zoom] && search->zoom > 0 && zoom > search->zoom)
        finer |= sp_params_set_number(base, SP_KEY_zoom, zoom, &ignored) == SP_OK;
    return finer;
}

sp_status sp_search_replay(const sp_study *study, const sp_params *point, int resolution,
                           sp_draft *draft, sp_search *search, sp_error *error)
{
    sp_params base = sp_study_point_at(study, point, resolution, sp_study_search_tuning(study));
    SP_TRY(search_one_grid(study, &base, draft, search, error));
    if (search->state != SP_SEARCH_STALLED)
        return SP_OK;
    const sp_note first_stall = search->note;
    const int first_points = search->points;
    sp_search narrowest = *search;
    int runs = search->runs, level = 0;
    for (; level < MAX_REFINEMENTS && search->state == SP_SEARCH_STALLED; level++) {
        if (!refine(search, point, &base))
            break;
        SP_TRY(search_one_grid(study, &base, draft, search, error));
        runs += search->runs;
        if (search->proven && (!narrowest.proven || width(search) <= width(&narrowest)))
            narrowest = *search;
    }
    if (search->state == SP_SEARCH_FOUND || search->state == SP_SEARCH_WAITING) {
        sp_note_add(&search->note, "started again on a finer grid, since that with %d points %s",
                    first_points, first_stall.text);
    } else if (level > 0) {
        sp_note_add(&narrowest.note, "grids up to %d points and zoom %d were tried", search->points,
                    search->zoom);
        *search = narrowest;
    }
    search->runs = runs;
    return SP_OK;
}

double sp_search_expected_runs(const sp_study *study)
{
    const double *bracket = study->threshold.bracket;
    const double size = (fabs(bracket[0]) + fabs(bracket[1])) / 2;
    const double span = sp_study_has_bracket(study) ? fabs(bracket[1] - bracket[0]) / size : 1;
    const double digits = log2(span / study->threshold.tolerance);
    const double ends_and_check = 3, trials_a_digit = 0.75; /* prediction saves the rest */
    const int flanking = study->threshold.scaling_runs ? study->threshold.scaling_runs : 2;
    return ends_and_check + ceil(trials_a_digit * fmax(digits, 0)) + flanking;
}
