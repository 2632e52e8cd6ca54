/* The ranks of a job. Without a launcher there is one, and MPI is never started.
 * A rank that waits for the others sleeps. Only the main thread may call these. */
#ifndef SP_SCHEDULE_TEAM_H
#define SP_SCHEDULE_TEAM_H

#include <mpi.h>

#include "base/error.h"

/* The MPI libraries that descend from MPICH share its mpirun, and speak PMI rather than PMIx. */
#ifdef MPICH_VERSION
#define SP_IS_MPICH true
#define SP_SRUN_MPI "pmi2"
#else
#define SP_IS_MPICH false
#define SP_SRUN_MPI "pmix"
#endif

typedef struct sp_parcel sp_parcel;

typedef struct {
    MPI_Comm ranks; /* MPI_COMM_NULL without MPI */
    MPI_Comm node;  /* those of them that share this one's memory */
    int rank, size;
    int on_this_node;
    sp_parcel *in_transit;
} sp_team;

#define SP_TEAM_OF_ONE \
    ((sp_team){.ranks = MPI_COMM_NULL, .node = MPI_COMM_NULL, .size = 1, .on_this_node = 1})

/* Fails if MPI allows no threads, or if the launcher started several tasks that MPI did not join.
 * Stop the team even then. */
sp_status sp_team_start(sp_team *team, sp_error *error);
void sp_team_stop(sp_team *team);

/* These are collective. */

/* Gives every rank the error of the first rank that has one. */
sp_status sp_team_agree(const sp_team *team, sp_status status, sp_error *error);
int sp_team_max(const sp_team *team, int value);
/* Replaces each count by its sum over the ranks of this node. */
void sp_team_sum_on_node(const sp_team *team, int *counts, int length);
void sp_team_broadcast(const sp_team *team, void *data, size_t size);
/* `values` has a place for each rank, on rank 0. */
void sp_team_gather(const sp_team *team, int value, int *values);

typedef struct {
    size_t first, count;
    void *items; /* the caller frees them */
} sp_share;

/* Deals rank 0's `count` items out in blocks. */
sp_status sp_team_scatter(const sp_team *team, const void *items, size_t count, size_t item_size,
                          sp_share *share, sp_error *error);

/* Messages to other ranks. Sending copies the data and never waits. */
void sp_team_send(sp_team *team, int rank, const void *data, size_t size);
/* False at once if nothing has come. */
bool sp_team_receive(sp_team *team, void *data, size_t capacity);
/* Waits until all that was sent has left. */
void sp_team_flush(sp_team *team);

#endif
