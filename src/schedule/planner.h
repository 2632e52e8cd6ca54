/* Keeps the queue filled with the runs that the campaign's studies ask for. */
#ifndef SP_SCHEDULE_PLANNER_H
#define SP_SCHEDULE_PLANNER_H

#include "checkpoint/ledger.h"
#include "results/agenda.h"
#include "schedule/queue.h"

typedef enum { SP_TASK_IDLE, SP_TASK_QUEUED, SP_TASK_ASSIGNED, SP_TASK_FINISHED } sp_task_state;

/* An unfinished run, shared by all the points that want it. */
typedef struct {
    sp_ticket ticket; /* first, so that a ticket leads to its task */
    sp_params params;
    sp_run_id id;
    sp_task_state state;
    int needed, wished; /* by how many plans: for certain, and on speculation */
    int doubt;
    double start_time, time; /* code time: where this job took it up, and where it is */
    bool cancelled;
    size_t slot; /* in the dispatcher's list */

    size_t listing;
    size_t watcher_count;
    size_t *watchers; /* the points to plan again when it finishes */
} sp_task;

/* For a search, the runs and their cost include a guess at the trials to come. */
typedef struct {
    double runs, finished, failed;
    double cost_left;
} sp_tally;

typedef struct sp_point_state sp_point_state;

typedef struct {
    const sp_agenda *agenda;
    sp_ledger *ledger;
    sp_queue *queue;

    sp_id_map tasks;
    sp_point_state *points;
    size_t *stale; /* points whose runs have changed */
    size_t stale_count, open_points, listings;
    bool has_unwanted; /* an assigned task has lost its last plan */
    sp_tally tally;
} sp_planner;

/* Set the first three fields, then start. Free it also after an error. */
sp_status sp_planner_start(sp_planner *planner, sp_error *error);
void sp_planner_free(sp_planner *planner);

/* An assigned task has come back: with its header, or with NULL if it has not finished. */
sp_status sp_planner_take_back(sp_planner *planner, sp_task *task, const sp_run_header *header,
                               sp_error *error);
/* Plans again the points whose runs have finished. */
sp_status sp_planner_update(sp_planner *planner, sp_error *error);

#endif
