"""Runs a user's commands, without what the calling make exports."""
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# What Open MPI 4 and 5 need as root, and on one core.
MPI_ENVIRONMENT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
                   "OMPI_MCA_rmaps_base_oversubscribe": "1",
                   "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe"}
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if name not in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS", "BUILD", "CFLAGS", "PYTHONPATH")}


def call(*command, cwd, status=0, **environment):
    """Returns standard output, or standard error where the command is meant to fail."""
    done = subprocess.run([str(word) for word in command], cwd=cwd, text=True, timeout=1200,
                          env={**ENVIRONMENT, **MPI_ENVIRONMENT, **environment},
                          stdin=subprocess.DEVNULL, capture_output=True)
    assert done.returncode == status, f"{command}:\n{done.stdout}\n{done.stderr}"
    return done.stderr if status else done.stdout
