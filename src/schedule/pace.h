/* Whether a run's threads pay. When another program has one of the cores, threads that wait for
 * each other are several times slower than one alone. The run then goes on with one, and tries
 * again after longer and longer rests. No digit depends on the choice. */
#ifndef SP_SCHEDULE_PACE_H
#define SP_SCHEDULE_PACE_H

/* `sp_pace pace = {0}` is that of a new run. */
typedef struct {
    double lone_cost; /* seconds for a unit of work on one thread; 0 until measured */
    int threads;      /* in the present trial, which has taken `seconds` for `work` */
    double seconds, work;
    double rest, rest_left;
} sp_pace;

/* How many of the offered threads the next slice of work should use. */
int sp_pace_threads(const sp_pace *pace, int offered);
/* Of the slice's `seconds`, the calling thread had a core for `own_seconds`. */
void sp_pace_note(sp_pace *pace, int threads, double seconds, double own_seconds, double work);

#endif
