#include "schedule/team.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "schedule/clock.h"
#include "store/h5.h"

struct sp_parcel {
    MPI_Request request;
    sp_parcel *next;
    char data[];
};

static int environment_number(const char *name)
{
    const char *text = getenv(name);
    return text ? (int)strtol(text, NULL, 10) : 0;
}

static bool has_launcher(void)
{
    static const char *const marks[] = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_FD",
                                        "ALPS_APP_PE"};
    for (size_t i = 0; i < SP_LENGTH(marks); i++)
        if (getenv(marks[i]))
            return true;
    return false;
}

sp_status sp_team_start(sp_team *team, sp_error *error)
{
    *team = SP_TEAM_OF_ONE;
    sp_h5_prepare();
    if (!has_launcher()) {
        if (environment_number("SLURM_STEP_NUM_TASKS") > 1 &&
            environment_number("SLURM_PROCID") > 0)
            return sp_fail(error, SP_BAD_INPUT,
                           "srun started several tasks without MPI: use srun --mpi=pmix");
        return SP_OK;
    }
    int provided = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    team->ranks = MPI_COMM_WORLD;
    MPI_Comm_rank(team->ranks, &team->rank);
    MPI_Comm_size(team->ranks, &team->size);
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(team->ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &team->on_this_node);
    MPI_Comm_free(&node);
    return SP_OK;
}

void sp_team_stop(sp_team *team)
{
    if (team->ranks == MPI_COMM_NULL)
        return;
    sp_team_max(team, 0);
    MPI_Finalize();
}

int sp_team_default_threads(const sp_team *team)
{
    const int offered = omp_get_max_threads();
    if (getenv("OMP_NUM_THREADS"))
        return offered;
    int fair = environment_number("SLURM_CPUS_PER_TASK");
    if (fair < 1)
        fair = (int)sysconf(_SC_NPROCESSORS_ONLN) / team->on_this_node;
    return fair < 1 ? 1 : fair < offered ? fair : offered;
}

static int usable_cores(void)
{
    const omp_proc_bind_t binding = omp_get_proc_bind();
    if (binding == omp_proc_bind_false || omp_get_num_places() == 0)
        return omp_get_num_procs();
    const bool spreads = binding == omp_proc_bind_true || binding == omp_proc_bind_close ||
                         binding == omp_proc_bind_spread;
    int cores = 0;
    for (int place = 0; place < (spreads ? omp_get_num_places() : 1); place++)
        cores += omp_get_place_num_procs(place);
    return cores;
}

/* OpenMP then pins the threads of every rank to the same cores. */
static bool pins_without_own_cores(const sp_team *team)
{
    return team->on_this_node > 1 && omp_get_proc_bind() != omp_proc_bind_false &&
           omp_get_num_procs() == sysconf(_SC_NPROCESSORS_ONLN);
}

void sp_team_check_binding(const sp_team *team, int threads, const sp_warnings *warnings)
{
    if (sp_team_max(team, pins_without_own_cores(team)) && team->rank == 0)
        sp_warn(warnings,
                "threads are pinned but ranks are not, so the ranks of a node share their cores: "
                "use mpirun --map-by slot:PE=%d or srun --cpu-bind=cores, or set "
                "OMP_PROC_BIND=false",
                threads);
    const int cores = usable_cores();
    const int lacking = sp_team_max(team, threads - cores);
    if (team->rank == 0 && lacking > 0)
        sp_warn(warnings,
                "the %d threads of a rank share %d core%s: use mpirun --map-by slot:PE=%d or "
                "--bind-to none, or srun --cpus-per-task=%d",
                threads, threads - lacking, threads - lacking == 1 ? "" : "s", threads, threads);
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
