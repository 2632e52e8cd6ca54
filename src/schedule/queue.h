/* The scheduling policy: which run goes next, to which rank, with how many threads.
 * It knows nothing of MPI, files or time, so the benchmark can replay it for any machine. */
#ifndef SP_SCHEDULE_QUEUE_H
#define SP_SCHEDULE_QUEUE_H

#include "base/error.h"

typedef struct {
    double cost; /* of what is left to do */
    int useful_threads;
    int doubt;       /* 0 for a run that is needed; speculative ones count up from the likeliest */
    size_t sequence; /* decides between equals */

    int rank, threads; /* once it is assigned */
    bool ahead;        /* sent to a rank that is still busy */
    size_t position;
    double counted_cost;
} sp_ticket;

typedef struct {
    size_t count, capacity;
    sp_ticket **heap;

    int ranks;
    int *threads;     /* of each rank */
    int *load;        /* threads promised on each rank */
    int *least_busy;  /* a tournament tree over the ranks; [1] is the winner */
    size_t workers;   /* all threads of all ranks */
    double work_left; /* the cost of the needed runs, waiting or assigned */
} sp_queue;

sp_status sp_queue_create(int ranks, const int *threads, sp_queue *queue, sp_error *error);
void sp_queue_free(sp_queue *queue);

/* The ticket stays the caller's, and must not move or change while it waits. */
sp_status sp_queue_push(sp_queue *queue, sp_ticket *ticket, sp_error *error);
void sp_queue_withdraw(sp_queue *queue, sp_ticket *ticket);

/* Takes the next ticket and sets its rank and threads; NULL if none should start now. */
sp_ticket *sp_queue_assign(sp_queue *queue);
/* An assigned run has left its rank. */
void sp_queue_release(sp_queue *queue, const sp_ticket *ticket);

#endif
