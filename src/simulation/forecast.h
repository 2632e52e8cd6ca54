/* What can be said about a run before it starts. */
#ifndef SP_SIMULATION_FORECAST_H
#define SP_SIMULATION_FORECAST_H

#include "params/params.h"

typedef struct {
    double steps;
    double core_seconds;
    double memory_bytes;
    double output_bytes;
    int useful_threads; /* more than these would not speed this run up */
} sp_cost;

/* Rough, deterministic, and a few microseconds of work. */
sp_cost sp_forecast_cost(const sp_params *resolved);

/* How many times longer than that a run may take. Near the threshold the cost has no bound. */
double sp_forecast_doubt(const sp_params *resolved);
/* The share of its work that a run has done by the time t. */
double sp_forecast_share_done(const sp_params *resolved, double t);

/* Refuses a run whose slice, pulse or hole does not fit its grid. */
sp_status sp_forecast_check(const sp_params *resolved, sp_error *error);

/* Warns of settings that let a mode enter the grid, lose hyperbolicity or exceed the stable step.
 * Under a millisecond. */
void sp_forecast_warnings(const sp_params *resolved, const sp_warnings *warnings);

#endif
