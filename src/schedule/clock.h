/* Time, and the signals that end a job early. */
#ifndef SP_SCHEDULE_CLOCK_H
#define SP_SCHEDULE_CLOCK_H

#include <stdbool.h>

/* Seconds since some fixed moment. */
double sp_clock(void);
/* Seconds for which the calling thread has had a core. */
double sp_thread_clock(void);

/* Sleeps, longer each time up to a millisecond or so. Set `naps` to 0 after any activity. */
void sp_nap(int *naps);

/* From here on USR1, TERM, INT and HUP only ask for a stop, and a file over the size limit is an
 * error like a full disk. */
void sp_signals_catch(void);
/* The signal that asked, or 0. The others prevail over USR1. */
int sp_signals_received(void);
/* Whether the signal ends a job for good, and is no warning of the time limit. */
bool sp_signal_cancels(int number);

#endif
