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
    SP_TABLE_DETAILS,
    SP_TABLE_PARAMETERS,
    SP_TABLE_COUNT
} sp_table_kind;
#define SP_TABLES "runs", "thresholds", "convergence", "tails", "details", "parameters"

static inline bool sp_table_is_of_study(sp_table_kind kind)
{
    return kind >= SP_TABLE_THRESHOLDS && kind <= SP_TABLE_TAILS;
}

#endif
