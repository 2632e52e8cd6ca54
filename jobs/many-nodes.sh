#!/bin/bash
# A large campaign. Each rank has four threads, which take whole runs and then share the last ones.
# The results must go to a folder that all nodes share.
#     sbatch many-nodes.sh campaign.yaml results.h5
#SBATCH --job-name=scriplus
#SBATCH --nodes=8
#SBATCH --ntasks-per-node=8
#SBATCH --cpus-per-task=4
#SBATCH --time=24:00:00
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append

# Load your modules here.

export SLURM_EXPORT_ENV=ALL
unset SRUN_EXPORT_ENV SLURM_{TIMELIMIT,SIGNAL,WAIT,KILL_BAD_EXIT,HINT} # srun would obey them
export OMP_NUM_THREADS=$SLURM_CPUS_PER_TASK OMP_PLACES=cores OMP_PROC_BIND=spread,close
srun --mpi=pmix --cpus-per-task="$SLURM_CPUS_PER_TASK" --cpu-bind=cores \
    scriplus run "${1:?campaign}" -o "${2:?results}" ||
    exec scriplus requeue --status $? "$2"
