#!/bin/bash
# A sweep or a threshold search on one node, with a rank on each core.
#     sbatch one-node.sh campaign.yaml results.h5
#SBATCH --job-name=scriplus
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=32
#SBATCH --time=24:00:00
#SBATCH --signal=USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append

# Load your modules here.

export SLURM_EXPORT_ENV=ALL
unset SRUN_EXPORT_ENV SLURM_{TIMELIMIT,SIGNAL,WAIT,KILL_BAD_EXIT,HINT} # srun would obey them
export OMP_NUM_THREADS=1
srun --mpi=pmix --cpu-bind=cores scriplus run "${1:?campaign}" -o "${2:?results}" ||
    exec scriplus requeue --status $? "$2"
