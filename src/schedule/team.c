#include "schedule/team.h"

#include <stdlib.h>
#include <string.h>

#include "disk/h5.h"
#include "schedule/clock.h"

struct sp_parcel {
    MPI_Request request;
    sp_parcel *next;
    char data[];
};

/* The value of the first of these variables that is set, or -1. */
static int first_number(const char *const *names)
{
    for (; *names; names++) {
        const char *text = getenv(*names);
        if (text)
            return (int)strtol(text, NULL, 10);
    }
    return -1;
}

/* Open MPI, PMIx, the PMI of MPICH and of SLURM, and Cray's two launchers. */
static int launcher_rank(void)
{
    return first_number((const char *[]){"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PMI_ID",
                                         "PALS_RANKID", "ALPS_APP_PE", NULL});
}

static bool has_launcher(void)
{
    return launcher_rank() >= 0 || getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMI_FD");
}

/* mpirun's count comes first, as it starts its own helpers through srun. Of the tasks of an
 * interactive `srun --pty` only one runs commands. */
static bool has_siblings(void)
{
    const char *from_srun = getenv("SLURM_PTY_PORT") ? NULL : "SLURM_STEP_NUM_TASKS";
    return launcher_rank() > 0 ||
           first_number((const char *[]){"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", from_srun, NULL}) > 1;
}

/* Whether MPI lets other threads run beside the one that calls it. */
static bool join(sp_team *team)
{
    int provided = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    team->ranks = MPI_COMM_WORLD;
    MPI_Comm_rank(team->ranks, &team->rank);
    MPI_Comm_size(team->ranks, &team->size);
    MPI_Comm_split_type(team->ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &team->node);
    MPI_Comm_size(team->node, &team->on_this_node);
    return !sp_team_max(team, provided < MPI_THREAD_FUNNELED);
}

sp_status sp_team_start(sp_team *team, sp_error *error)
{
    *team = SP_TEAM_OF_ONE;
    sp_h5_prepare();
    /* Even a rank with one worker has a second thread, which keeps the work folder's lock alive. */
    if (has_launcher() && !join(team))
        return sp_fail(error, SP_BAD_INPUT,
                       "this MPI allows no threads (MPI_THREAD_SINGLE), and scriplus needs "
                       "MPI_THREAD_FUNNELED: unset any variable that lowers its thread level, "
                       "build with another MPI, or run without mpirun or srun");
    if (team->size == 1 && has_siblings())
        return sp_fail(error, SP_BAD_INPUT,
                       "several tasks were started, but MPI did not join them: use srun "
                       "--mpi=" SP_SRUN_MPI
                       ", or the mpirun of the MPI that scriplus was built with");
    return SP_OK;
}

void sp_team_stop(sp_team *team)
{
    if (team->ranks == MPI_COMM_NULL)
        return;
    sp_team_max(team, 0);
    MPI_Comm_free(&team->node);
    MPI_Finalize();
}

int sp_team_max(const sp_team *team, int value)
{
    if (team->size == 1)
        return value;
    int largest = 0;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(&value, &largest, 1, MPI_INT, MPI_MAX, team->ranks, &request);
    for (int naps = 0, done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), !done;)
        sp_nap(&naps);
    return largest;
}

sp_status sp_team_agree(const sp_team *team, sp_status status, sp_error *error)
{
    if (team->size == 1)
        return status;
    const int first = -sp_team_max(team, status == SP_OK ? -team->size : -team->rank);
    if (first == team->size)
        return status;
    MPI_Bcast(error, sizeof *error, MPI_BYTE, first, team->ranks);
    return status == SP_OK || error->status != SP_OK ? error->status : status;
}

void sp_team_sum_on_node(const sp_team *team, int *counts, int length)
{
    if (team->on_this_node > 1)
        MPI_Allreduce(MPI_IN_PLACE, counts, length, MPI_INT, MPI_SUM, team->node);
}

void sp_team_broadcast(const sp_team *team, void *data, size_t size)
{
    if (team->size == 1)
        return;
    sp_team_max(team, 0);
    MPI_Bcast(data, (int)size, MPI_BYTE, 0, team->ranks);
}

void sp_team_gather(const sp_team *team, int value, int *values)
{
    if (team->size == 1)
        values[0] = value;
    else
        MPI_Gather(&value, 1, MPI_INT, values, 1, MPI_INT, 0, team->ranks);
}

static size_t block_start(const sp_team *team, size_t count, int rank)
{
    return count * (size_t)rank / (size_t)team->size;
}

sp_status sp_team_scatter(const sp_team *team, const void *items, size_t count, size_t item_size,
                          sp_share *share, sp_error *error)
{
    sp_team_broadcast(team, &count, sizeof count);
    share->first = block_start(team, count, team->rank);
    share->count = block_start(team, count, team->rank + 1) - share->first;
    share->items = calloc(share->count + 1, item_size);
    int *firsts = calloc(2 * (size_t)team->size, sizeof *firsts);
    const bool allocated = share->items && firsts;
    const sp_status status =
        sp_team_agree(team, allocated ? SP_OK : sp_out_of_memory(error), error);
    if (allocated && team->size == 1) {
        memcpy(share->items, items, count * item_size);
    } else if (allocated && status == SP_OK) {
        int *counts = firsts + team->size;
        for (int rank = 0; rank < team->size; rank++) {
            firsts[rank] = (int)block_start(team, count, rank);
            counts[rank] = (int)block_start(team, count, rank + 1) - firsts[rank];
        }
        MPI_Datatype item = MPI_DATATYPE_NULL;
        MPI_Type_contiguous((int)item_size, MPI_BYTE, &item);
        MPI_Type_commit(&item);
        MPI_Scatterv(items, counts, firsts, item, share->items, (int)share->count, item, 0,
                     team->ranks);
        MPI_Type_free(&item);
    }
    free(firsts);
    return status;
}

void sp_team_send(sp_team *team, int rank, const void *data, size_t size)
{
    sp_parcel *parcel = malloc(sizeof *parcel + size);
    if (!parcel) {
        MPI_Send(data, (int)size, MPI_BYTE, rank, 0, team->ranks);
        return;
    }
    memcpy(parcel->data, data, size);
    MPI_Isend(parcel->data, (int)size, MPI_BYTE, rank, 0, team->ranks, &parcel->request);
    parcel->next = team->in_transit;
    team->in_transit = parcel;
}

static void free_delivered(sp_team *team)
{
    for (sp_parcel **link = &team->in_transit; *link;) {
        sp_parcel *parcel = *link;
        int done = 0;
        MPI_Test(&parcel->request, &done, MPI_STATUS_IGNORE);
        if (done) {
            *link = parcel->next;
            free(parcel);
        } else {
            link = &parcel->next;
        }
    }
}

bool sp_team_receive(sp_team *team, void *data, size_t capacity)
{
    /* A probe that finds nothing is what lets MPI take in new messages, so ask twice. */
    for (int attempt = 0; attempt < 2 && team->size > 1; attempt++) {
        int arrived = 0;
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, 0, team->ranks, &arrived, &status);
        if (arrived) {
            MPI_Recv(data, (int)capacity, MPI_BYTE, status.MPI_SOURCE, 0, team->ranks, &status);
            return true;
        }
    }
    free_delivered(team);
    return false;
}

void sp_team_flush(sp_team *team)
{
    for (int naps = 0; free_delivered(team), team->in_transit;)
        sp_nap(&naps);
}
