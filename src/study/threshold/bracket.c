/* Finding a bracket: where to start without one, and how to move on from a wrong one. */
#include "study/threshold/search.h"

enum { MOST_STEPS = 24 };
/* Each step outward is this many times the one before, so that a narrow bracket soon grows. */
static const double step_growth = 4;
/* The search gives up a side once it is within this share of a value that proves nothing. */
static const double least_gap = 1.0 / 16;

/* To two digits, so that a guess is the same on every machine and reads well. */
static double rounded(double value)
{
    const double scale = pow(10, 1 - floor(log10(fabs(value))));
    return round(value * scale) / scale;
}

/* A pulse focuses to about its peak times its radius over its thickness. The families that have
 * been tried collapse when that is between these two. */
static sp_status guess_amplitude(sp_search *s, sp_error *error)
{
    const double focused[] = {0.4, 0.8};
    sp_params unit = s->base;
    SP_PARAMS_GIVE(&unit, amplitude, 1);
    SP_TRY(sp_params_resolve(&unit, error));
    const sp_feature pulse = unit.scales.thinnest;
    const double focusing = unit.scales.peak * (1 + pulse.radius / pulse.length);
    const double upper = fmin(focused[1] / focusing, sp_key_describe(SP_KEY_amplitude)->high);
    s->range[0] = rounded(upper * focused[0] / focused[1]);
    s->range[1] = rounded(upper);
    return SP_OK;
}

sp_status sp_bracket_start(sp_search *search, sp_error *error)
{
    const sp_key key = search->study->threshold.parameter;
    const double *ends = search->study->threshold.bracket;
    double around[2];
    if (!sp_study_has_bracket(search->study)) {
        if (key == SP_KEY_amplitude)
            return guess_amplitude(search, error);
        sp_params point = search->base;
        SP_TRY(sp_params_resolve(&point, error));
        const double value = sp_params_number(&point, key), nearby = 0.8;
        if (value == 0)
            return sp_refuse(error, "threshold.parameter",
                             "%s is 0, which gives the search no scale: add a bracket",
                             sp_params_key_name(&point, key));
        around[0] = value;
        around[1] = rounded(nearby * value);
        ends = around;
    }
    search->range[0] = fmin(ends[0], ends[1]);
    search->range[1] = fmax(ends[0], ends[1]);
    return SP_OK;
}

/* One direction in which to look. */
typedef struct {
    double sign;
    sp_trial frontier; /* the outermost trial that proved something, or else the outermost */
    double wall;       /* the nearest value beyond it that proved nothing, or the key's limit */
    double step;
} side;

static side open_side(const sp_search *s, double sign)
{
    const sp_key_info *key = sp_key_describe(s->study->threshold.parameter);
    side found = {sign, s->trials[0], sign > 0 ? key->high : key->low, s->range[1] - s->range[0]};
    for (size_t i = 1; i < s->count; i++) {
        const sp_trial *trial = &s->trials[i];
        const int better = sp_trial_is_conclusive(trial) - sp_trial_is_conclusive(&found.frontier);
        if (better > 0 || (better == 0 && sign * (trial->value - found.frontier.value) > 0))
            found.frontier = *trial;
    }
    for (size_t i = 0; i < s->count; i++) {
        const double value = s->trials[i].value;
        if (sign * (value - found.frontier.value) > 0 && sign * (found.wall - value) > 0)
            found.wall = value;
    }
    return found;
}

/* A stronger pulse collapses, so for that an amplitude need be moved only one way. It never passes
 * zero. Where every trial proved nothing, they were most likely too strong. */
static void limit_amplitude(side *way, bool of_collapse)
{
    const double value = way->frontier.value;
    const bool strengthens = value == 0 || way->sign * value > 0;
    if (of_collapse && strengthens != (way->frontier.verdict == SP_DISPERSES))
        way->wall = value;
    else if (!strengthens && way->wall * value < 0)
        way->wall = 0;
}

/* At most doubling the value, and at most half way to the wall. NaN if there is no room. */
static double next_value(const side *way)
{
    const double from = way->frontier.value, gap = fabs(way->wall - from);
    if (gap <= least_gap * fabs(from) || gap == 0)
        return NAN;
    const double doubling = from == 0 ? INFINITY : fabs(from);
    return from + way->sign * fmin(fmin(way->step, doubling), gap / 2);
}

static sp_search_state adopt(sp_search *s, const sp_trial *one, const sp_trial *other)
{
    const bool ascending = one->value < other->value;
    s->lower = ascending ? *one : *other;
    s->upper = ascending ? *other : *one;
    if (sp_study_has_bracket(s->study))
        sp_note_add(&s->note, "the bracket [%.15g, %.15g] was moved to [%.15g, %.15g], since %s",
                    s->range[0], s->range[1], s->lower.value, s->upper.value,
                    sp_trial_is_conclusive(&s->trials[0]) && sp_trial_is_conclusive(&s->trials[1])
                        ? "its ends agree"
                        : "an end proved nothing");
    s->range[0] = s->lower.value;
    s->range[1] = s->upper.value;
    for (size_t i = 0; i < s->count; i++)
        s->trials[i].position = (s->trials[i].value - s->range[0]) / (s->range[1] - s->range[0]);
    s->lower.position = 0;
    s->upper.position = 1;
    s->proven = true;
    return SP_SEARCH_FOUND;
}

static sp_search_state give_up(sp_search *s, const side sides[2], const sp_obstacle *obstacle)
{
    const sp_trial *lowest = &sides[0].frontier, *highest = &sides[1].frontier;
    if (sp_trial_is_conclusive(lowest))
        sp_note_add(&s->note, "found no bracket: every value from %.15g to %.15g %s", lowest->value,
                    highest->value, sp_verdict_verb(s, lowest->verdict));
    if (obstacle->text.text[0])
        sp_note_add(&s->note, "stopped because %s", obstacle->text.text);
    return obstacle->finer_may_help ? SP_SEARCH_STALLED : SP_SEARCH_STOPPED;
}

sp_search_state sp_bracket_find(sp_search *search, sp_draft *draft, sp_obstacle *obstacle)
{
    const bool amplitude = search->study->threshold.parameter == SP_KEY_amplitude;
    const bool of_collapse = !sp_study_has_criterion(search->study);
    side sides[] = {open_side(search, -1), open_side(search, 1)};
    for (int turn = 0, steps = 0, closed = 0; steps < MOST_STEPS && closed < 2; turn++) {
        side *way = &sides[turn % 2], room = *way;
        if (amplitude)
            limit_amplitude(&room, of_collapse);
        sp_trial trial = sp_trial_at(search, 0);
        trial.value = next_value(&room);
        closed = isnan(trial.value) ? closed + 1 : 0;
        if (closed)
            continue;
        steps++;
        way->step *= step_growth;
        trial = sp_trial_run(search, draft, trial, "trial", obstacle);
        if (trial.verdict == SP_PENDING)
            return SP_SEARCH_WAITING;
        const bool anchored = sp_trial_is_conclusive(&way->frontier);
        if (anchored && !sp_trial_is_conclusive(&trial)) {
            way->wall = trial.value;
        } else if (anchored && trial.verdict != way->frontier.verdict) {
            return adopt(search, &way->frontier, &trial);
        } else if (!anchored && sp_trial_is_conclusive(&trial)) {
            sides[0] = open_side(search, -1);
            sides[1] = open_side(search, 1);
        } else {
            way->frontier = trial;
        }
    }
    return give_up(search, sides, obstacle);
}
