/* A run's changes of setting, as the rows of its frame `changes`. */
#ifndef SP_CONTROL_CHANGES_H
#define SP_CONTROL_CHANGES_H

#include "control/decision.h"
#include "record/record.h"

sp_status sp_changes_add(sp_record *record, double t, const sp_change *change, sp_error *error);
sp_change sp_changes_at(const sp_frame *changes, size_t row);

static inline double sp_changes_time(const sp_frame *changes, size_t row)
{
    return sp_frame_column(changes, SP_CHANGE_t)[row];
}

#endif
