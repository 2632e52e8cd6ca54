#include "work/activity.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define LOCK "lock"
#define ACTIVITY "activity"
#define QUEUED "queued"
#define STOPPED "stopped"

/* A living job touches its file every second. The nodes' clocks may differ, so the file's age only
 * sets how long it is watched: a job is dead if it stays silent that long. */
static const double LONGEST_SILENCE_SECONDS = 60, SHORTEST_SILENCE_SECONDS = 3;
static const double GLANCE_SECONDS = 1.5; /* what a reader spends on a file that looks old */
static const double GRACE_SECONDS = 2;    /* ranks outlive a killed mpirun by a moment */
enum { LOOKS_PER_SECOND = 20 };

typedef struct {
    char text[128];
} host_name;

static host_name this_host(void)
{
    host_name host = {""};
    gethostname(host.text, sizeof host.text - 1);
    return host;
}

static bool write_activity(const char *path, const char *lines)
{
    FILE *stream = fopen(path, "w");
    if (!stream)
        return false;
    const char *job = getenv("SLURM_JOB_ID");
    fprintf(stream, "host: %s\npid: %ld\n", this_host().text, (long)getpid());
    if (job)
        fprintf(stream, "job: SLURM job %.20s on %s\n", job, this_host().text);
    else
        fprintf(stream, "job: process %ld on %s\n", (long)getpid(), this_host().text);
    fputs(lines, stream);
    return fclose(stream) == 0;
}

void sp_activity_publish(const sp_folder *folder, const char *lines)
{
    const sp_path temporary = sp_folder_temporary(folder, ACTIVITY);
    if (!write_activity(temporary.text, lines) ||
        sp_file_move(temporary.text, sp_folder_path(folder, ACTIVITY).text, &(sp_error){0}) !=
            SP_OK)
        unlink(temporary.text);
}

/* Of two jobs that start at once where locks fail, only one can make the link. */
static bool is_first_to_publish(const sp_folder *folder)
{
    const sp_path temporary = sp_folder_temporary(folder, ACTIVITY);
    const bool is_second = write_activity(temporary.text, "") &&
                           link(temporary.text, sp_folder_path(folder, ACTIVITY).text) != 0 &&
                           errno == EEXIST;
    unlink(temporary.text);
    return !is_second;
}

typedef enum { LOCK_FREE, LOCK_HELD, LOCK_UNSUPPORTED } lock_state;

/* `command` is F_SETLK to take the lock, or F_GETLK to look. */
static lock_state try_lock(int file, int command)
{
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(file, command, &whole) != 0)
        return errno == EAGAIN || errno == EACCES ? LOCK_HELD : LOCK_UNSUPPORTED;
    return command == F_GETLK && whole.l_type != F_UNLCK ? LOCK_HELD : LOCK_FREE;
}

/* What the folder shows of the last job that worked in it. */
typedef struct {
    enum { ABSENT, DEAD, ALIVE, SILENT } state; /* a silent job may be alive */
    sp_bytes lines;
    double written;
} holder;

static holder find_holder(const sp_folder *folder, lock_state lock)
{
    const sp_path path = sp_folder_path(folder, ACTIVITY);
    holder found = {.state = lock == LOCK_HELD            ? ALIVE
                             : sp_path_is_gone(path.text) ? ABSENT
                                                          : DEAD};
    struct stat status;
    if (sp_file_read(path.text, &found.lines, &(sp_error){0}) != SP_OK ||
        stat(path.text, &status) != 0 || found.state == ALIVE)
        return found;
    found.written = (double)status.st_mtim.tv_sec + 1e-9 * (double)status.st_mtim.tv_nsec;
    const char *host = sp_lines_find(found.lines.data, "host");
    const double pid = sp_lines_number(found.lines.data, "pid");
    if (!host || !(pid > 0 && pid < 0x1p31))
        return found;
    const sp_path local = sp_path_of("%s\n", this_host().text);
    const bool is_remote = strncmp(host, local.text, strlen(local.text)) != 0;
    if (is_remote || (lock == LOCK_UNSUPPORTED && (pid_t)pid != getpid() &&
                      (kill((pid_t)pid, 0) == 0 || errno == EPERM)))
        found.state = SILENT;
    return found;
}

static double apparent_age(const holder *found)
{
    return fabs((double)time(NULL) - found->written);
}

static void pause_between_looks(void)
{
    nanosleep(&(struct timespec){.tv_nsec = 1000000000 / LOOKS_PER_SECOND}, NULL);
}

static holder glance_at_holder(const sp_folder *folder, lock_state lock)
{
    holder found = find_holder(folder, lock);
    if (found.state == SILENT && apparent_age(&found) < LONGEST_SILENCE_SECONDS)
        found.state = ALIVE;
    const double first_written = found.written;
    for (int look = 0; found.state == SILENT && look < GLANCE_SECONDS * LOOKS_PER_SECOND; look++) {
        pause_between_looks();
        free(found.lines.data);
        found = find_holder(folder, lock);
        if (found.state == SILENT && found.written != first_written)
            found.state = ALIVE;
    }
    return found;
}

char *sp_activity_read(const sp_folder *folder)
{
    const int file = open(sp_folder_path(folder, LOCK).text, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return NULL;
    const holder found = glance_at_holder(folder, try_lock(file, F_GETLK));
    close(file);
    if (found.state == ALIVE)
        return found.lines.data;
    free(found.lines.data);
    return NULL;
}

static sp_path describe(const holder *found)
{
    const char *job = found->lines.data ? sp_lines_find(found->lines.data, "job") : NULL;
    return job ? sp_path_of("%.*s", (int)strcspn(job, "\n"), job) : sp_path_of("another job");
}

static sp_status wait_for_turn(const sp_folder *folder, int file, const sp_warnings *warnings,
                               sp_error *error)
{
    double first_written = NAN, patience = SHORTEST_SILENCE_SECONDS;
    for (int look = 0;; look++, pause_between_looks()) {
        const double waited = (double)look / LOOKS_PER_SECOND;
        holder found = find_holder(folder, try_lock(file, F_SETLK));
        const sp_path job = describe(&found);
        free(found.lines.data);
        if (found.state == SILENT && isnan(first_written)) {
            first_written = found.written;
            patience = waited + fmax(patience, LONGEST_SILENCE_SECONDS - apparent_age(&found));
        }
        if (found.state == SILENT && found.written != first_written)
            found.state = ALIVE;
        if (found.state == DEAD || (found.state == SILENT && waited >= patience)) {
            if (unlink(sp_folder_path(folder, ACTIVITY).text) != 0 && errno != ENOENT)
                return sp_file_failure(error, "write in", folder->root.text);
            found.state = ABSENT;
        }
        if (found.state == ABSENT && is_first_to_publish(folder))
            return SP_OK;
        if (found.state != SILENT && waited >= GRACE_SECONDS)
            return sp_fail(error, SP_IO_ERROR,
                           "%s is in use by %s: wait for it, or choose another file with -o",
                           folder->results.text, job.text);
        if (waited == SHORTEST_SILENCE_SECONDS)
            sp_warn(warnings, "waiting up to %.0f s to see whether %s is still writing %s",
                    patience, job.text, folder->results.text);
    }
}

static void *beat(void *context)
{
    sp_lock *lock = context;
    const sp_path path = sp_folder_path(lock->folder, ACTIVITY);
    struct timespec next;
    do {
        utimensat(AT_FDCWD, path.text, NULL, 0);
        clock_gettime(CLOCK_REALTIME, &next);
        next.tv_sec++;
    } while (sem_timedwait(&lock->released, &next) != 0);
    return NULL;
}

sp_status sp_lock_take(const sp_folder *folder, const sp_warnings *warnings, sp_lock *lock,
                       sp_error *error)
{
    const sp_path path = sp_folder_path(folder, LOCK);
    const int file = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0)
        return sp_file_failure(error, "write", path.text);
    if (wait_for_turn(folder, file, warnings, error) != SP_OK) {
        close(file);
        return error->status;
    }
    *lock = (sp_lock){.folder = folder, .file = file};
    if (sem_init(&lock->released, 0, 0) != 0 ||
        pthread_create(&lock->heart, NULL, beat, lock) != 0) {
        close(file);
        lock->folder = NULL;
        return sp_fail(error, SP_NO_MEMORY, "cannot start a thread");
    }
    sp_folder_remove(folder, STOPPED);
    sp_folder_clear_temporaries(folder);
    sp_activity_publish(folder, "");
    sp_queue_note_remove(folder);
    return SP_OK;
}

void sp_lock_release(sp_lock *lock)
{
    if (!lock->folder)
        return;
    sem_post(&lock->released);
    pthread_join(lock->heart, NULL);
    sem_destroy(&lock->released);
    sp_folder_clear_temporaries(lock->folder);
    sp_folder_remove(lock->folder, ACTIVITY);
    close(lock->file);
    lock->folder = NULL;
}

sp_status sp_stop_note_save(const sp_folder *folder, sp_stop_note note, sp_error *error)
{
    sp_path lines = sp_path_of("for_time: %d\nprogressed: %d\n", note.for_time, note.progressed);
    return sp_folder_save(folder, STOPPED, NULL, (sp_bytes){lines.text, strlen(lines.text)}, error);
}

sp_status sp_stop_note_load(const sp_folder *folder, sp_stop_note *note, sp_error *error)
{
    sp_bytes lines;
    SP_TRY(sp_file_read(sp_folder_path(folder, STOPPED).text, &lines, error));
    *note = (sp_stop_note){sp_lines_number(lines.data, "for_time") == 1,
                           sp_lines_number(lines.data, "progressed") == 1};
    free(lines.data);
    return SP_OK;
}

sp_status sp_queue_note_save(const sp_folder *folder, const char *job, sp_error *error)
{
    return sp_folder_save(folder, QUEUED, NULL, (sp_bytes){(char *)job, strlen(job)}, error);
}

bool sp_queue_note_load(const sp_folder *folder, sp_path *job)
{
    sp_bytes text;
    if (sp_file_read(sp_folder_path(folder, QUEUED).text, &text, &(sp_error){0}) != SP_OK)
        return false;
    *job = sp_path_of("%.*s", (int)strspn(text.data, "0123456789_"), text.data);
    free(text.data);
    return true;
}

void sp_queue_note_remove(const sp_folder *folder)
{
    sp_folder_remove(folder, QUEUED);
}
