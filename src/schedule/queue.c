#include "schedule/queue.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A busy rank is sent its next run ahead of time, so that it need not wait for rank 0, but only a
 * run this small against a worker's share of what is left: then no rank can idle for lack of it. */
static const double AHEAD_SHARE = 0.25;

/* Rank 0 also answers the others, so among equals it comes last. */
static int less_busy(const sp_queue *queue, int a, int b)
{
    const long busy_a = (long)queue->load[a] * queue->threads[b];
    const long busy_b = (long)queue->load[b] * queue->threads[a];
    return busy_a < busy_b || (busy_a == busy_b && a > b) ? a : b;
}

static void replay_match(sp_queue *queue, size_t node)
{
    int *tree = queue->least_busy;
    tree[node] = less_busy(queue, tree[2 * node], tree[2 * node + 1]);
}

static void add_load(sp_queue *queue, int rank, int threads)
{
    queue->load[rank] += threads;
    for (size_t node = (size_t)(queue->ranks + rank) / 2; node > 0; node /= 2)
        replay_match(queue, node);
}

sp_status sp_queue_create(int ranks, const int *threads, sp_queue *queue, sp_error *error)
{
    const size_t count = (size_t)ranks;
    *queue = (sp_queue){.ranks = ranks, .threads = calloc(4 * count, sizeof(int))};
    if (!queue->threads)
        return sp_out_of_memory(error);
    queue->load = queue->threads + count;
    queue->least_busy = queue->load + count;
    for (int rank = 0; rank < ranks; rank++) {
        queue->threads[rank] = threads[rank];
        queue->workers += (size_t)threads[rank];
        queue->least_busy[ranks + rank] = rank;
    }
    for (size_t node = count - 1; node > 0; node--)
        replay_match(queue, node);
    return SP_OK;
}

void sp_queue_free(sp_queue *queue)
{
    free((void *)queue->heap);
    free(queue->threads);
    *queue = (sp_queue){0};
}

static bool precedes(const sp_ticket *a, const sp_ticket *b)
{
    if (a->doubt != b->doubt)
        return a->doubt < b->doubt;
    return a->cost != b->cost ? a->cost > b->cost : a->sequence < b->sequence;
}

static void place(sp_queue *queue, sp_ticket *ticket, size_t position)
{
    queue->heap[position] = ticket;
    ticket->position = position;
}

/* Fills the hole at `position` with the ticket, and restores the heap's order. */
static void settle(sp_queue *queue, sp_ticket *ticket, size_t position)
{
    sp_ticket *const *heap = queue->heap;
    for (; position > 0 && precedes(ticket, heap[(position - 1) / 2]);
         position = (position - 1) / 2)
        place(queue, heap[(position - 1) / 2], position);
    for (size_t child = 2 * position + 1; child < queue->count; child = 2 * position + 1) {
        child += child + 1 < queue->count && precedes(heap[child + 1], heap[child]);
        if (!precedes(heap[child], ticket))
            break;
        place(queue, heap[child], position);
        position = child;
    }
    place(queue, ticket, position);
}

sp_status sp_queue_push(sp_queue *queue, sp_ticket *ticket, sp_error *error)
{
    if (queue->count == queue->capacity) {
        const size_t capacity = 2 * queue->capacity + 64;
        sp_ticket **heap = (sp_ticket **)realloc((void *)queue->heap, capacity * sizeof(void *));
        if (!heap)
            return sp_out_of_memory(error);
        queue->heap = heap;
        queue->capacity = capacity;
    }
    ticket->counted_cost = ticket->doubt == 0 ? ticket->cost : 0;
    queue->work_left += ticket->counted_cost;
    settle(queue, ticket, queue->count++);
    return SP_OK;
}

static void take_out(sp_queue *queue, const sp_ticket *ticket)
{
    sp_ticket *last = queue->heap[--queue->count];
    if (last != ticket)
        settle(queue, last, ticket->position);
}

void sp_queue_withdraw(sp_queue *queue, sp_ticket *ticket)
{
    take_out(queue, ticket);
    queue->work_left -= ticket->counted_cost;
}

sp_ticket *sp_queue_assign(sp_queue *queue)
{
    if (queue->count == 0)
        return NULL;
    sp_ticket *ticket = queue->heap[0];
    const int rank = queue->least_busy[1];
    const int idle = queue->threads[rank] - queue->load[rank];
    const double share = fmax(queue->work_left, 0) / (double)queue->workers;
    const bool ahead = ticket->doubt == 0 && ticket->cost < AHEAD_SHARE * share &&
                       queue->count > 2 * queue->workers &&
                       queue->load[rank] < 2 * queue->threads[rank];
    if (idle <= 0 && !ahead)
        return NULL;

    /* Whole runs use threads best, so a run gets no more than its share of them. Its rank lends it
     * those that stay idle. */
    const double due = floor(ticket->cost / share * (1 + 1e-9));
    const double wanted = fmin(due, fmin(ticket->useful_threads, idle));
    ticket->threads = (int)fmax(wanted, 1);
    ticket->rank = rank;
    ticket->ahead = idle <= 0;
    take_out(queue, ticket);
    add_load(queue, rank, ticket->threads);
    return ticket;
}

void sp_queue_release(sp_queue *queue, const sp_ticket *ticket)
{
    queue->work_left -= ticket->counted_cost;
    add_load(queue, ticket->rank, -ticket->threads);
}
