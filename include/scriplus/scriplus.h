/* scriplus: the spherically symmetric Einstein-scalar system on hyperboloidal slices.
 *
 * Set parameters, create a simulation, advance it, read it. The library has no global state,
 * never prints and never exits; separate simulations may run on separate threads.
 */
#ifndef SCRIPLUS_H
#define SCRIPLUS_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SP_VERSION "0.1.0"

typedef enum {
    SP_OK,
    SP_BAD_INPUT,
    SP_IO_ERROR,
    SP_NO_MEMORY,
    SP_NO_SOLUTION,
    SP_DAMAGED /* a file could be read, and is not as it was written */
} sp_status;

/* Filled in by a call that returns anything but SP_OK. */
typedef struct {
    sp_status status;
    char message[1024];
    char keys[96]; /* the keys at fault, the likeliest first, between spaces; often empty */
} sp_error;

/* How a run ended. An evolution that goes wrong is an outcome, not an error. */
typedef enum { SP_UNDECIDED, SP_DISPERSED, SP_BLACK_HOLE, SP_FAILED, SP_BOUND } sp_outcome;

const char *sp_outcome_name(sp_outcome outcome);

typedef struct sp_params sp_params;

/* Every key starts at its default. Returns NULL when out of memory. */
sp_params *sp_params_create(void);
void sp_params_destroy(sp_params *params);

/* Takes the keys and values of a campaign file; `scriplus params` lists them. */
sp_status sp_params_set(sp_params *params, const char *key, const char *value, sp_error *error);

typedef struct sp_simulation sp_simulation;

/* Solves for the initial data. Where none exist the simulation is finished and SP_FAILED. */
sp_status sp_simulation_create(const sp_params *params, sp_simulation **simulation,
                               sp_error *error);
void sp_simulation_destroy(sp_simulation *simulation);

/* The most OpenMP threads to use, 1 at first. The digits do not depend on it. */
void sp_simulation_set_threads(sp_simulation *simulation, int threads);

/* Evolves to the first output time at or after t, or to the run's end. True once it has ended.
 * Unless `points` is given, a run may start again on a finer grid, and replace its earlier rows. */
bool sp_simulation_advance(sp_simulation *simulation, double t);

double sp_simulation_time(const sp_simulation *simulation);
sp_outcome sp_simulation_outcome(const sp_simulation *simulation);
/* Why the run failed or stopped at a horizon, or what casts doubt on it; often empty. */
const char *sp_simulation_reason(const sp_simulation *simulation);

/* One column, such as "phi_scri", of "series", "snapshots", "observers", "centre" or "scri" so far.
 * NULL for an unknown name. Valid until the simulation is advanced or destroyed. */
const double *sp_simulation_column(const sp_simulation *simulation, const char *frame,
                                   const char *column, size_t *length);

#ifdef __cplusplus
}
#endif

#endif
