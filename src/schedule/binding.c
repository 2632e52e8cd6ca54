/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for the affinity */
#define _GNU_SOURCE
#include "schedule/binding.h"

#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "disk/files.h"

int sp_binding_default_threads(const sp_team *team)
{
    const int offered = omp_get_max_threads();
    if (getenv("OMP_NUM_THREADS"))
        return offered;
    const char *allotted = getenv("SLURM_CPUS_PER_TASK");
    int fair = allotted ? (int)strtol(allotted, NULL, 10) : 0;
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

/* Once OpenMP has pinned the main thread, only its places show all CPUs of the rank. */
static void mark_own_cpus(int marks[CPU_SETSIZE])
{
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
            marks[cpu] = CPU_ISSET(cpu, &allowed) != 0;
    for (int place = 0; place < omp_get_num_places(); place++) {
        int cpus[CPU_SETSIZE];
        const int count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE)
            continue;
        omp_get_place_proc_ids(place, cpus);
        for (int i = 0; i < count; i++)
            marks[cpus[i] % CPU_SETSIZE] = 1;
    }
}

/* A core is known by the first of its hardware threads. */
static int core_of(int cpu)
{
    FILE *siblings = fopen(
        sp_path_of("/sys/devices/system/cpu/cpu%d/topology/thread_siblings_list", cpu).text, "r");
    if (!siblings)
        return cpu;
    char list[32];
    const int first = fgets(list, sizeof list, siblings) ? (int)strtol(list, NULL, 10) : cpu;
    fclose(siblings);
    return first >= 0 && first < CPU_SETSIZE ? first : cpu;
}

/* Whether the ranks of this node have their CPUs only because those are hardware threads. */
static bool shares_hardware_threads(const sp_team *team, int threads)
{
    int in_use[CPU_SETSIZE] = {0};
    mark_own_cpus(in_use);
    sp_team_sum_on_node(team, in_use, CPU_SETSIZE);
    bool counted[CPU_SETSIZE] = {0};
    int cpus = 0, cores = 0;
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) {
        if (!in_use[cpu])
            continue;
        const int core = core_of(cpu);
        cpus++;
        cores += !counted[core];
        counted[core] = true;
    }
    return cores < cpus && cores < threads * team->on_this_node;
}

void sp_binding_check(const sp_team *team, int threads, const sp_warnings *warnings)
{
    if (sp_team_max(team, pins_without_own_cores(team)) && team->rank == 0)
        sp_warn(warnings,
                "threads are pinned but ranks are not, so the ranks of a node share their cores: "
                "use mpirun --map-by slot:PE=%d or srun --cpu-bind=cores, or set "
                "OMP_PROC_BIND=false",
                threads);
    if (sp_team_max(team, shares_hardware_threads(team, threads)) && team->rank == 0 &&
        getenv("SLURM_JOB_ID"))
        sp_warn(warnings,
                "this job's CPUs are hardware threads, so its workers share cores and each is "
                "slower: for whole cores, give sbatch --threads-per-core=1");
    const int cores = usable_cores();
    const int lacking = sp_team_max(team, threads - cores);
    if (team->rank == 0 && lacking > 0)
        sp_warn(warnings,
                "the %d threads of a rank share %d core%s: use mpirun --map-by slot:PE=%d or "
                "--bind-to none, or srun --cpus-per-task=%d",
                threads, threads - lacking, threads - lacking == 1 ? "" : "s", threads, threads);
}
