"""The environment of an engine whose caller may itself be a task of mpirun or srun."""

import os
import re
from typing import Dict, Mapping

# What tells a process that it is a task of a launch, and how to reach the others. An engine that
# inherited it would take its caller's place in that job.
LAUNCH_VARIABLES = re.compile("|".join([
    # Open MPI
    r"OMPI_(COMM_WORLD_.*|UNIVERSE_SIZE|APP_CTX_NUM_PROCS|NUM_APP_CTX|FIRST_RANKS|FILE_LOCATION)",
    r"OMPI_(ARGV|COMMAND|WORLD_.*)", r"ORTE_.*", r"PRTE_(?!MCA_|ALLOW_).*",
    r"OMPI_MCA_(ess(_.*)?|pmix|initial_wdir|num_procs|mpi_oversubscribe)",
    r"OMPI_MCA_orte_(.*_uri|.*num_.*|.*session_dir|app_num|ess_.*|launch|bound_at_launch"
    r"|applied_binding|precondition_transports)",
    # PMIx, and the PMI of MPICH, MVAPICH, Intel MPI and SLURM
    r"PMIX_(?!MCA_|INSTALL_PREFIX).*", r"PMI2?_.*", r"HYDI_.*", r"MPI_LOCAL(NRANKS|RANKID)",
    r"MPIRUN_(RANK|NPROCS|ID|HOST|PORT)", r"MV2_COMM_WORLD_.*",
    r"I_MPI_(HYDRA_UUID|PIN_INFO|PIN_MAPPING|RANK_CMD|INFO_.*)",
    # Cray's launchers, and Flux
    r"PALS_.*", r"ALPS_APP_.*", r"FLUX_(PMI_.*|TASK_.*)",
    # A step of SLURM. The job's own variables stay, for a launcher that starts another step.
    r"SLURM_(STEP_?ID|STEP_.*|PROCID|LOCALID|GTIDS|TASK_PID|SRUN_COMM_.*|LAUNCH_NODE_IPADDR)",
    r"SLURM_(PTY_.*|PMIX?_.*|CPU_BIND.*|MEM_BIND.*|DISTRIBUTION)"]))
RANK_VARIABLES = ("OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PMI_ID", "PMI_FD",
                  "OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MPIRUN_RANK", "PALS_RANKID", "ALPS_APP_PE",
                  "SLURM_STEP_NUM_TASKS")
TASKS_ON_NODE = ("OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "MV2_COMM_WORLD_LOCAL_SIZE",
                 "PALS_LOCAL_SIZE")


def _own_cores(caller: Mapping[str, str]) -> Dict[str, str]:
    """An engine alone takes every core that it may, and the other tasks' engines would too."""
    tasks = next((int(caller[name]) for name in TASKS_ON_NODE if caller.get(name, "").isdecimal()),
                 1)
    if tasks < 2 or "OMP_NUM_THREADS" in caller or "SLURM_CPUS_PER_TASK" in caller:
        return {}
    cores = min((os.cpu_count() or 1) // tasks, len(os.sched_getaffinity(0)))
    return {"OMP_NUM_THREADS": str(max(cores, 1))}


def engine_environment() -> Dict[str, str]:
    """The caller's without its launch. The user's own settings of MPI stay.

    It starts from os.environ, which lacks what MPI_Init has since put into the process's own.
    """
    caller = dict(os.environ)
    if not any(name in caller for name in RANK_VARIABLES):
        return caller
    kept = {name: value for name, value in caller.items() if not LAUNCH_VARIABLES.fullmatch(name)}
    # Or srun would wait for ever for the CPUs that the caller's step holds.
    overlap = {"SLURM_OVERLAP": "1"} if "SLURM_STEP_NUM_TASKS" in caller else {}
    return {**overlap, **kept, **_own_cores(caller)}
