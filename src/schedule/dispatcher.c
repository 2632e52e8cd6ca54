#include "schedule/dispatcher.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "schedule/clock.h"
#include "simulation/forecast.h"
#include "work/activity.h"

static const double SHOW_SECONDS = 0.2;
static const double PUBLISH_SECONDS = 1;

static double cost_in_hand(const sp_dispatcher *dispatcher)
{
    double cost = 0;
    for (size_t i = 0; i < dispatcher->assigned_count; i++) {
        const sp_task *task = dispatcher->assigned[i];
        if (task->needed == 0 || !(task->time > task->start_time))
            continue;
        const double before = sp_forecast_share_done(&task->params, task->start_time);
        const double now = sp_forecast_share_done(&task->params, task->time);
        cost += before < 1 ? task->ticket.cost * (now - before) / (1 - before) : 0;
    }
    return cost;
}

static sp_progress measure_progress(const sp_dispatcher *dispatcher)
{
    const sp_tally *tally = &dispatcher->planner.tally;
    const double seconds = sp_clock() - dispatcher->started;
    const double in_hand = cost_in_hand(dispatcher);
    const double done = dispatcher->cost_done + in_hand;
    const size_t workers = dispatcher->queue.workers;
    return (sp_progress){
        .runs = (size_t)tally->runs,
        .finished = (size_t)tally->finished,
        .failed = (size_t)tally->failed,
        .running = dispatcher->assigned_count < workers ? dispatcher->assigned_count : workers,
        .seconds = seconds,
        .seconds_left = done > 0 ? seconds * fmax(tally->cost_left - in_hand, 0) / done : NAN};
}

/* A run that was sent ahead has not started, and has told no time yet. */
static void publish(const sp_dispatcher *dispatcher, const sp_progress *progress)
{
    sp_bytes text = {0};
    FILE *lines = open_memstream(&text.data, &text.size);
    if (!lines)
        return;
    fprintf(lines, "seconds_left: %g\nrunning: %zu\n", progress->seconds_left, progress->running);
    for (size_t i = 0; i < dispatcher->assigned_count; i++) {
        const sp_task *task = dispatcher->assigned[i];
        if (!task->ticket.ahead || task->time > task->start_time)
            fprintf(lines, "%s: %.17g\n", task->id.hex, task->time);
    }
    if (fclose(lines) == 0)
        sp_activity_publish(dispatcher->planner.ledger->folder, text.data);
    free(text.data);
}

static void tell_progress(sp_dispatcher *dispatcher)
{
    const double now = sp_clock();
    if (now < dispatcher->next_show)
        return;
    dispatcher->next_show = now + SHOW_SECONDS;
    const sp_progress progress = measure_progress(dispatcher);
    if (dispatcher->observer.show)
        dispatcher->observer.show(dispatcher->observer.context, &progress);
    if (now >= dispatcher->next_publish) {
        dispatcher->next_publish = now + PUBLISH_SECONDS;
        publish(dispatcher, &progress);
    }
}

sp_status sp_dispatcher_start(sp_dispatcher *dispatcher, const sp_agenda *agenda, sp_ledger *ledger,
                              int ranks, const int *threads, sp_error *error)
{
    dispatcher->planner =
        (sp_planner){.agenda = agenda, .ledger = ledger, .queue = &dispatcher->queue};
    dispatcher->ranks_present = ranks;
    SP_TRY(sp_queue_create(ranks, threads, &dispatcher->queue, error));
    dispatcher->assigned = (sp_task **)calloc(2 * dispatcher->queue.workers, sizeof(void *));
    if (!dispatcher->assigned)
        return sp_out_of_memory(error);
    SP_TRY(sp_planner_start(&dispatcher->planner, error));
    dispatcher->started = sp_clock();
    return SP_OK;
}

void sp_dispatcher_free(sp_dispatcher *dispatcher)
{
    sp_planner_free(&dispatcher->planner);
    sp_queue_free(&dispatcher->queue);
    free((void *)dispatcher->assigned);
}

static void send_order(const sp_dispatcher *dispatcher, int rank, const sp_order *order)
{
    dispatcher->courier.send(dispatcher->courier.context, rank, order);
}

static void tell_all(const sp_dispatcher *dispatcher, sp_order_kind kind)
{
    for (int rank = 0; rank < dispatcher->queue.ranks; rank++)
        send_order(dispatcher, rank, &(sp_order){.kind = kind});
}

static void stop_all(sp_dispatcher *dispatcher)
{
    if (!dispatcher->stopping && !dispatcher->dismissed)
        tell_all(dispatcher, SP_ORDER_STOP);
    dispatcher->stopping = true;
}

static void give_up(sp_dispatcher *dispatcher, const sp_error *error)
{
    if (dispatcher->error.status == SP_OK)
        dispatcher->error = *error;
    stop_all(dispatcher);
}

static void take_back(sp_dispatcher *dispatcher, sp_task *task, const sp_report *report)
{
    const bool finished = report->kind == SP_REPORT_FINISHED;
    sp_task *last = dispatcher->assigned[--dispatcher->assigned_count];
    dispatcher->assigned[last->slot = task->slot] = last;
    dispatcher->progressed |= finished || report->progressed;
    if (finished && task->needed > 0)
        dispatcher->cost_done += task->ticket.cost;
    /* A rank drops a run unasked only when it is stopping; its own call to stop may come later. */
    if (!finished && !task->cancelled)
        stop_all(dispatcher);
    if (report->error.status != SP_OK)
        give_up(dispatcher, &report->error);
    sp_error error;
    if (sp_planner_take_back(&dispatcher->planner, task, finished ? &report->header : NULL,
                             &error) != SP_OK)
        give_up(dispatcher, &error);
}

void sp_dispatcher_hear(sp_dispatcher *dispatcher, const sp_report *report)
{
    sp_task *task = sp_id_map_get(&dispatcher->planner.tasks, &report->id);
    switch (report->kind) {
    case SP_REPORT_FINISHED:
    case SP_REPORT_DROPPED:
        take_back(dispatcher, task, report);
        break;
    case SP_REPORT_TIME:
        task->time = report->time;
        break;
    case SP_REPORT_STOP:
        if (!sp_signal_cancels(dispatcher->stop_cause))
            dispatcher->stop_cause = report->cause;
        stop_all(dispatcher);
        break;
    case SP_REPORT_LEFT:
        dispatcher->ranks_present--;
        break;
    }
}

static void cancel_unwanted(sp_dispatcher *dispatcher)
{
    for (size_t i = 0; i < dispatcher->assigned_count; i++) {
        sp_task *task = dispatcher->assigned[i];
        if (task->needed + task->wished == 0 && !task->cancelled) {
            task->cancelled = true;
            send_order(dispatcher, task->ticket.rank,
                       &(sp_order){.kind = SP_ORDER_CANCEL, .id = task->id});
        }
    }
    dispatcher->planner.has_unwanted = false;
}

static void assign_runs(sp_dispatcher *dispatcher)
{
    for (sp_task *task = NULL; (task = (sp_task *)sp_queue_assign(&dispatcher->queue));) {
        task->state = SP_TASK_ASSIGNED;
        dispatcher->assigned[task->slot = dispatcher->assigned_count++] = task;
        send_order(dispatcher, task->ticket.rank,
                   &(sp_order){SP_ORDER_RUN, task->id, task->params,
                               sp_ledger_sources(dispatcher->planner.ledger, &task->params),
                               task->ticket.threads, task->ticket.useful_threads});
    }
}

void sp_dispatcher_act(sp_dispatcher *dispatcher)
{
    if (dispatcher->dismissed)
        return;
    sp_error error;
    if (sp_planner_update(&dispatcher->planner, &error) != SP_OK)
        give_up(dispatcher, &error);
    if (dispatcher->planner.has_unwanted)
        cancel_unwanted(dispatcher);
    if (!dispatcher->stopping)
        assign_runs(dispatcher);
    if (dispatcher->assigned_count == 0) {
        dispatcher->dismissed = true;
        dispatcher->next_show = 0;
        tell_all(dispatcher, SP_ORDER_LEAVE);
    }
    tell_progress(dispatcher);
}
