/* What rank 0 and the workers tell each other. Plain data. */
#ifndef SP_SCHEDULE_MESSAGES_H
#define SP_SCHEDULE_MESSAGES_H

#include "checkpoint/ledger.h"

typedef enum {
    SP_ORDER_RUN,
    SP_ORDER_CANCEL, /* a speculative run is not needed after all */
    SP_ORDER_STOP,   /* save every run, and report it as dropped */
    SP_ORDER_LEAVE
} sp_order_kind;

typedef struct {
    sp_order_kind kind;
    sp_run_id id;
    sp_params params;
    sp_sources sources;
    int threads, useful_threads;
} sp_order;

/* Each run that was ordered is answered by one FINISHED or one DROPPED. */
typedef enum {
    SP_REPORT_FINISHED,
    SP_REPORT_DROPPED,
    SP_REPORT_TIME,
    SP_REPORT_STOP, /* asks all to stop */
    SP_REPORT_LEFT
} sp_report_kind;

/* The cause of a stop is a signal's number, or this. */
enum { SP_STOP_FOR_TIME = -1 };

typedef struct {
    sp_report_kind kind;
    sp_run_id id;
    double time;          /* TIME */
    int cause;            /* STOP */
    bool progressed;      /* DROPPED: a checkpoint is further on than before */
    sp_error error;       /* DROPPED: why, unless SP_OK */
    sp_run_header header; /* FINISHED */
} sp_report;

#endif
