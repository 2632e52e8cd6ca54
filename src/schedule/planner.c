#include "schedule/planner.h"

#include <math.h>
#include <stdlib.h>

#include "simulation/forecast.h"

/* Each doubling of a search's trials gains one more halving a round, so more would gain little. */
enum { MAX_SPECULATION = 255 };

typedef struct {
    sp_task *task;
    bool speculative;
} wish;

struct sp_point_state {
    size_t count;
    wish *wishes;
    sp_study_cost estimate;
    sp_tally tally;
    bool stale, complete;
};

static sp_status find_task(sp_planner *planner, const sp_params *params, const sp_run_id *id,
                           sp_task **task, sp_error *error)
{
    *task = sp_id_map_get(&planner->tasks, id);
    if (*task)
        return SP_OK;
    sp_task *added = malloc(sizeof *added);
    if (!added)
        return sp_out_of_memory(error);
    const sp_cost cost = sp_forecast_cost(params);
    const double start = sp_ledger_sources(planner->ledger, params).time;
    const double share_left = 1 - sp_forecast_share_done(params, start);
    *added = (sp_task){.ticket = {.cost = cost.core_seconds * share_left,
                                  .useful_threads = cost.useful_threads,
                                  .sequence = planner->tasks.count},
                       .params = *params,
                       .id = *id,
                       .start_time = start,
                       .time = start};
    if (sp_id_map_put(&planner->tasks, id, added, error) != SP_OK) {
        free(added);
        return SP_NO_MEMORY;
    }
    *task = added;
    return SP_OK;
}

static sp_status watch(sp_task *task, size_t point, sp_error *error)
{
    size_t *watchers = realloc(task->watchers, (task->watcher_count + 1) * sizeof *watchers);
    if (!watchers)
        return sp_out_of_memory(error);
    task->watchers = watchers;
    watchers[task->watcher_count++] = point;
    return SP_OK;
}

/* Brings the queue into line with how much the task is wanted. */
static sp_status requeue(sp_planner *planner, sp_task *task, sp_error *error)
{
    const bool wanted = task->needed + task->wished > 0;
    const int doubt = task->needed > 0 ? 0 : task->doubt;
    if (task->state == SP_TASK_QUEUED && (!wanted || doubt != task->ticket.doubt)) {
        sp_queue_withdraw(planner->queue, &task->ticket);
        task->state = SP_TASK_IDLE;
    }
    planner->has_unwanted |= task->state == SP_TASK_ASSIGNED && !wanted;
    if (task->state == SP_TASK_IDLE && wanted) {
        task->ticket.doubt = doubt;
        SP_TRY(sp_queue_push(planner->queue, &task->ticket, error));
        task->state = SP_TASK_QUEUED;
    }
    return SP_OK;
}

static void count_wish(wish one, int change)
{
    *(one.speculative ? &one.task->wished : &one.task->needed) += change;
}

/* Lists the plan's unfinished runs in `state`, which starts with room for them all. */
static sp_status list_wishes(sp_planner *planner, size_t point, const sp_plan *plan,
                             sp_point_state *state, sp_error *error)
{
    int doubt = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const sp_planned_run *run = &plan->runs[i];
        const sp_run_id id = sp_params_identity(&run->params);
        const sp_saved *saved = sp_ledger_find(planner->ledger, &id);
        state->tally.runs += !run->speculative;
        if (saved) {
            state->tally.finished += !run->speculative;
            state->tally.failed += !run->speculative && saved->header.summary.outcome == SP_FAILED;
            continue;
        }
        sp_task *task = NULL;
        SP_TRY(find_task(planner, &run->params, &id, &task, error));
        if (task->listing != planner->listings)
            SP_TRY(watch(task, point, error));
        task->listing = planner->listings;
        if (run->speculative)
            task->doubt = ++doubt;
        else
            state->tally.cost_left += task->ticket.cost;
        state->wishes[state->count] = (wish){task, run->speculative};
        count_wish(state->wishes[state->count++], +1);
    }
    return SP_OK;
}

static void guess_future_trials(sp_point_state *state)
{
    const double unlisted = round(state->estimate.runs) - state->tally.runs;
    if (state->complete || unlisted <= 0)
        return;
    state->tally.runs += unlisted;
    state->tally.cost_left += unlisted * state->estimate.core_seconds / state->estimate.runs;
}

static void add_tally(sp_tally *sum, const sp_tally *part, double sign)
{
    sum->runs += sign * part->runs;
    sum->finished += sign * part->finished;
    sum->failed += sign * part->failed;
    sum->cost_left += sign * part->cost_left;
}

static sp_status adopt_plan(sp_planner *planner, size_t point, const sp_plan *plan, sp_error *error)
{
    sp_point_state *state = &planner->points[point];
    const sp_point_state old = *state;
    wish *wishes = calloc(plan->count + 1, sizeof *wishes);
    if (!wishes)
        return sp_out_of_memory(error);
    *state =
        (sp_point_state){.wishes = wishes, .estimate = old.estimate, .complete = plan->complete};
    planner->listings++;
    for (size_t i = 0; i < old.count; i++) {
        old.wishes[i].task->listing = planner->listings;
        count_wish(old.wishes[i], -1);
    }
    sp_status status = list_wishes(planner, point, plan, state, error);
    for (size_t i = 0; i < old.count && status == SP_OK; i++)
        status = requeue(planner, old.wishes[i].task, error);
    for (size_t i = 0; wishes[i].task && status == SP_OK; i++)
        status = requeue(planner, wishes[i].task, error);
    free(old.wishes);

    guess_future_trials(state);
    add_tally(&planner->tally, &old.tally, -1);
    add_tally(&planner->tally, &state->tally, +1);
    planner->open_points += old.complete;
    planner->open_points -= state->complete;
    return status;
}

/* Speculative runs wait behind all needed ones, so listing too many costs nothing. */
static int speculation(const sp_planner *planner)
{
    if (!planner->agenda->has_search || planner->open_points == 0)
        return 0;
    const size_t spare = (planner->queue->workers - 1) / planner->open_points;
    return spare < MAX_SPECULATION ? (int)spare : MAX_SPECULATION;
}

static sp_status plan_point(sp_planner *planner, size_t point, int spare, sp_error *error)
{
    const sp_agenda_point *asked = &planner->agenda->points[point];
    const sp_results results = sp_ledger_results(planner->ledger);
    sp_plan plan = {0};
    sp_status status = sp_study_plan(asked->study, asked->params, &results, spare, &plan, error);
    if (status == SP_OK)
        status = adopt_plan(planner, point, &plan, error);
    sp_plan_free(&plan);
    return status;
}

static void mark_stale(sp_planner *planner, size_t point)
{
    sp_point_state *state = &planner->points[point];
    if (!state->stale && !state->complete)
        planner->stale[planner->stale_count++] = point;
    state->stale = true;
}

sp_status sp_planner_update(sp_planner *planner, sp_error *error)
{
    while (planner->stale_count > 0)
        SP_TRY(plan_point(planner, planner->stale[--planner->stale_count], speculation(planner),
                          error));
    return SP_OK;
}

sp_status sp_planner_start(sp_planner *planner, sp_error *error)
{
    const sp_agenda *agenda = planner->agenda;
    planner->points = calloc(agenda->point_count, sizeof *planner->points);
    planner->stale = calloc(agenda->point_count, sizeof *planner->stale);
    if (!planner->points || !planner->stale)
        return sp_out_of_memory(error);
    planner->open_points = agenda->point_count;
    for (size_t point = 0; point < agenda->point_count; point++) {
        const sp_agenda_point *asked = &agenda->points[point];
        if (asked->study->threshold.present)
            SP_TRY(sp_study_estimate(asked->study, asked->params, &planner->points[point].estimate,
                                     error));
        SP_TRY(plan_point(planner, point, 0, error));
    }
    /* Only now is it known how many searches share the spare workers. */
    for (size_t point = 0; point < agenda->point_count && speculation(planner) > 0; point++)
        mark_stale(planner, point);
    return sp_planner_update(planner, error);
}

void sp_planner_free(sp_planner *planner)
{
    for (size_t i = 0; i < planner->tasks.capacity; i++) {
        sp_task *task = planner->tasks.slots[i].value;
        if (task)
            free(task->watchers);
        free(task);
    }
    sp_id_map_free(&planner->tasks);
    for (size_t point = 0; planner->points && point < planner->agenda->point_count; point++)
        free(planner->points[point].wishes);
    free(planner->points);
    free(planner->stale);
}

sp_status sp_planner_take_back(sp_planner *planner, sp_task *task, const sp_run_header *header,
                               sp_error *error)
{
    sp_queue_release(planner->queue, &task->ticket);
    task->cancelled = false;
    task->state = header ? SP_TASK_FINISHED : SP_TASK_IDLE;
    if (!header) {
        task->time = task->start_time;
        return requeue(planner, task, error);
    }
    for (size_t i = 0; i < task->watcher_count; i++)
        mark_stale(planner, task->watchers[i]);
    return sp_ledger_add(planner->ledger, header, error);
}
