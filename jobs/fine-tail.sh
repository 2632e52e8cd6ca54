#!/bin/bash
# One long run on a very fine grid: a single rank, whose threads share the grid.
#     sbatch fine-tail.sh campaign.yaml results.h5
#SBATCH --job-name=scriplus-tail
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --time=24:00:00
#SBATCH --signal=USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append

# Load your modules here.

export SLURM_EXPORT_ENV=ALL
unset SRUN_EXPORT_ENV SLURM_{TIMELIMIT,SIGNAL,WAIT,KILL_BAD_EXIT,HINT} # srun would obey them
export OMP_NUM_THREADS=$SLURM_CPUS_PER_TASK OMP_PLACES=cores OMP_PROC_BIND=close
srun --mpi=pmix --cpus-per-task="$SLURM_CPUS_PER_TASK" --cpu-bind=cores \
    scriplus run "${1:?campaign}" -o "${2:?results}" --checkpoint-interval 30m ||
    exec scriplus requeue --status $? --limit 50 "$2"
