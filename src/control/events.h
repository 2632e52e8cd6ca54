/* A run's changes of setting, in words. */
#ifndef SP_CONTROL_EVENTS_H
#define SP_CONTROL_EVENTS_H

#include "base/table.h"
#include "record/record.h"

/* Adds the run's rows to the table `events`, with `number` in the column `run`. */
void sp_events_list(const sp_record *record, size_t number, sp_table *table);

/* NaN if it kept its gauge. */
double sp_events_first_gauge_change(const sp_record *record);

/* Whether a text of the column `change` says that the key was replaced, or lost its effect. */
bool sp_events_replace(const char *change, sp_key key);

#endif
