#include "schedule/clock.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>

#include "base/error.h"

static atomic_int received;

static double read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double sp_clock(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

double sp_thread_clock(void)
{
    return read_clock(CLOCK_THREAD_CPUTIME_ID);
}

void sp_nap(int *naps)
{
    nanosleep(&(struct timespec){.tv_nsec = 20000L << *naps}, NULL);
    *naps += *naps < 6;
}

static void note_signal(int number)
{
    if (number != SIGUSR1 || received == 0)
        received = number;
}

void sp_signals_catch(void)
{
    static const int numbers[] = {SIGUSR1, SIGTERM, SIGINT, SIGHUP};
    struct sigaction hangup;
    sigaction(SIGHUP, NULL, &hangup);
    /* Under nohup the last one stays ignored. */
    const size_t count = SP_LENGTH(numbers) - (hangup.sa_handler == SIG_IGN);
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < count; i++)
        sigaddset(&action.sa_mask, numbers[i]);
    for (size_t i = 0; i < count; i++)
        sigaction(numbers[i], &action, NULL);
    /* A parent may have left them blocked. */
    sigprocmask(SIG_UNBLOCK, &action.sa_mask, NULL);
    signal(SIGXFSZ, SIG_IGN);
}

int sp_signals_received(void)
{
    return received;
}

bool sp_signal_cancels(int number)
{
    return number == SIGTERM || number == SIGINT || number == SIGHUP;
}
