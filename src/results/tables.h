/* The tables of a campaign's results. */
#ifndef SP_RESULTS_TABLES_H
#define SP_RESULTS_TABLES_H

#include "base/table.h"

/* "details" has each run's point, role, timings and remaining summary values, and "parameters"
 * every resolved key. */
typedef enum {
    SP_TABLE_RUNS,
    SP_TABLE_THRESHOLDS,
    SP_TABLE_CONVERGENCE,
    SP_TABLE_TAILS,
    SP_TABLE_MODES,
    SP_TABLE_ESTIMATES,
    SP_TABLE_EVENTS,
    SP_TABLE_DETAILS,
    SP_TABLE_PARAMETERS,
    SP_TABLE_COUNT
} sp_table_kind;
#define SP_TABLES                                                                            \
    "runs", "thresholds", "convergence", "tails", "modes", "estimates", "events", "details", \
        "parameters"

/* These are found by analysing the runs of each point. */
static inline bool sp_table_is_of_study(sp_table_kind kind)
{
    return kind >= SP_TABLE_THRESHOLDS && kind <= SP_TABLE_EVENTS;
}

/* A file of the first two releases lacks it. */
static inline bool sp_table_may_be_absent(sp_table_kind kind)
{
    return kind >= SP_TABLE_MODES && kind <= SP_TABLE_EVENTS;
}

#endif
