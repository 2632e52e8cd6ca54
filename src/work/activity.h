/* Which job is waiting for a folder, which is working in it, and why the last one stopped. */
#ifndef SP_WORK_ACTIVITY_H
#define SP_WORK_ACTIVITY_H

#include <pthread.h>
#include <semaphore.h>

#include "work/folder.h"

/* The system releases the lock of a dead job. Where locks do not exist, or do not reach across
 * nodes, a job shows that it lives by touching the file "activity". A thread does that, because the
 * job itself may spend minutes in one call to the disk or to MPI. */
typedef struct {
    const sp_folder *folder; /* NULL unless held */
    int file;
    pthread_t heart;
    sem_t released;
} sp_lock;

sp_status sp_lock_take(const sp_folder *folder, const sp_warnings *warnings, sp_lock *lock,
                       sp_error *error);
void sp_lock_release(sp_lock *lock);

/* `lines` are "KEY: VALUE". Needs the lock. */
void sp_activity_publish(const sp_folder *folder, const char *lines);

/* The lines of a living job, with "job" that describes it; NULL without one. The caller frees
 * them. Not for the holder of the lock, which it would release. */
char *sp_activity_read(const sp_folder *folder);

typedef struct {
    bool for_time;   /* at a time limit or a warning of one, and not cancelled */
    bool progressed; /* a run finished, or was saved further on than before */
} sp_stop_note;

sp_status sp_stop_note_save(const sp_folder *folder, sp_stop_note note, sp_error *error);
sp_status sp_stop_note_load(const sp_folder *folder, sp_stop_note *note, sp_error *error);

/* The number of a job that was submitted and has not started. Taking the lock removes it. */
sp_status sp_queue_note_save(const sp_folder *folder, const char *job, sp_error *error);
bool sp_queue_note_load(const sp_folder *folder, sp_path *job);
void sp_queue_note_remove(const sp_folder *folder);

#endif
