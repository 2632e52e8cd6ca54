/* Trials for workers that would idle: those that follow each outcome of the pending one. */
#include "study/threshold/search.h"

#include <float.h>
#include <stdlib.h>

/* A dispersing run changes the belief, so the trial foreseen after it is less often chosen. */
static const double chance_after_dispersal = 0.4;

typedef struct {
    double low, high;
    double chance; /* that its trial will be needed */
} branch;

typedef struct {
    const sp_search *search;
    size_t count;
    branch *open;
} tree;

static void add_branch(tree *t, branch added)
{
    const double goal = sp_trial_goal(t->search, added.low, added.high);
    const double indivisible = 4 * DBL_EPSILON;
    if (added.high - added.low > fmax(goal, indivisible))
        t->open[t->count++] = added;
}

static void split(tree *t, branch parent, double position, sp_verdict verdict)
{
    const sp_search *s = t->search;
    const double whole = sp_belief_between(&s->belief, parent.low, parent.high);
    double below = sp_belief_between(&s->belief, parent.low, position) / whole, above = 1 - below;
    if (verdict != SP_PENDING && s->proven) {
        above = verdict == s->lower.verdict;
        below = verdict == s->upper.verdict;
    }
    if (s->belief.informed)
        *(s->lower.verdict == SP_DISPERSES ? &above : &below) *= chance_after_dispersal;
    if (below > 0)
        add_branch(t, (branch){parent.low, position, parent.chance * below});
    if (above > 0)
        add_branch(t, (branch){position, parent.high, parent.chance * above});
}

static branch take_likeliest(tree *t)
{
    size_t best = 0;
    for (size_t i = 1; i < t->count; i++)
        if (t->open[i].chance > t->open[best].chance)
            best = i;
    const branch taken = t->open[best];
    t->open[best] = t->open[--t->count];
    return taken;
}

void sp_search_speculate(const sp_search *search, int count, sp_draft *draft)
{
    if (count <= 0 || isnan(search->pending_at))
        return;
    /* Branches that have finished are passed through, within a bound. */
    const size_t visits_a_run = 4, spare_visits = 64;
    const size_t visits = visits_a_run * (size_t)count + spare_visits;
    tree t = {search, 0, calloc(visits + 2, sizeof(branch))};
    if (!t.open) {
        draft->out_of_memory = true;
        return;
    }
    const branch root = {search->lower.position, search->upper.position, 1};
    if (search->proven)
        split(&t, root, search->pending_at, SP_PENDING);
    else
        add_branch(&t, root);
    for (size_t visit = 0; visit < visits && count > 0 && t.count > 0; visit++) {
        const branch next = take_likeliest(&t);
        const double position = sp_belief_choose(&search->belief, next.low, next.high,
                                                 sp_trial_goal(search, next.low, next.high));
        sp_params run;
        sp_error ignored;
        const sp_trial trial = sp_trial_at(search, position);
        if (sp_trial_params(search, &trial, &run, &ignored) != SP_OK)
            continue;
        const sp_summary *summary = sp_draft_peek(draft, &run);
        if (!summary) {
            sp_draft_speculate(draft, &run);
            count--;
        }
        split(&t, next, position, sp_trial_verdict(search, &run, summary));
    }
    free(t.open);
}
