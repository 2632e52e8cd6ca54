"""Jobs on a real SLURM, which sandbox.sh starts. `make slurm-test` runs these as root."""
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from e2e.campaigns import ENDLESS, SINGLE
from e2e.conftest import BINARY, MPI_ENVIRONMENT, ROOT, Scriplus, digits, wait_until

pytestmark = pytest.mark.slurm

# Some seconds of work, so that the warning comes in the middle of it.
CAMPAIGN = """\
parameters: {points: 500, t_final: 6}
sweep: {amplitude: [0.005, 0.01, 0.015, 0.02]}
"""


@pytest.fixture(scope="module")
def sandbox():
    # munged refuses pytest's folders, which others cannot enter.
    folder = tempfile.mkdtemp(prefix="scriplus-slurm-")
    script = [Path(__file__).with_name("sandbox.sh"), folder]
    try:
        subprocess.run([*script, "start"], check=True)
        yield [*script, "run"]
    finally:
        subprocess.run([*script, "stop"], check=False)
        shutil.rmtree(folder)


class Cluster(Scriplus):
    def __init__(self, folder, sandbox):
        super().__init__(folder)
        self.sandbox = sandbox
        self.env = {**MPI_ENVIRONMENT, "SCRIPLUS_SITE": os.devnull,
                    "PATH": f"{BINARY.parent}:{os.environ['PATH']}"}
        del self.env["OMPI_MCA_odls_base_sigkill_timeout"]

    def slurm(self, *command):
        return subprocess.run([*self.sandbox, *command], check=True, stdout=subprocess.PIPE,
                              text=True, cwd=self.folder, env={**os.environ, **self.env}).stdout

    def submit(self, campaign, *arguments, status=0):
        self.write("campaign.yaml", campaign)
        done = self("submit", "campaign.yaml", "--checkpoint-interval", 0.2, *arguments,
                    prefix=self.sandbox, env=self.env, status=status)
        return done.stderr if status else done.stdout.split()[-1]

    def field(self, job, name):
        return re.search(rf"\b{name}=(\S*)", self.slurm("scontrol", "show", "job", job))[1]

    def end_of(self, job):
        """The job's log, once it has left the queue for good."""
        wait_until(lambda: not self.slurm("squeue", "--noheader", "--jobs", job), 110, pause=0.3)
        return (self.folder / f"slurm-{job}.out").read_text()


@pytest.fixture
def cluster(tmp_path, sandbox):
    cluster = Cluster(tmp_path, sandbox)
    yield cluster
    cluster.slurm("scancel", "--partition=main")
    for log in tmp_path.glob("slurm-*.out"):
        print(log.read_text())


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    Scriplus(folder).run(CAMPAIGN, threads=2)
    return digits(folder / "campaign.h5")


@pytest.mark.parametrize("launcher", ["srun", "mpirun"])
def test_warning_checkpoint_requeue_finish(cluster, unbroken, launcher):
    job = cluster.submit(CAMPAIGN, "--ranks", 2, "--time", "10m", "--launcher", launcher)
    cluster.write("campaign.yaml", "edited: after it was submitted\n")
    wait_until(lambda: cluster.saved("checkpoints/*"))
    cluster.slurm("scancel", "--batch", "--signal=USR1", job)
    log = cluster.end_of(job)
    assert "stopped on signal USR1" in log and "on 2 ranks" in log
    assert [cluster.field(job, name) for name in ("JobState", "Restarts")] == ["COMPLETED", "1"]
    assert digits(cluster.folder / "campaign.h5") == unbroken


def test_slurm_itself_warns_before_the_time_limit(cluster):
    job = cluster.submit(ENDLESS.replace("200", "400"), "--time", "2m", "--warning", "80s",
                         "--requeues", 0)
    log = cluster.end_of(job)
    assert "stopped on signal USR1" in log and "limit of requeues" in log
    assert cluster.field(job, "ExitCode") == "3:0"


@pytest.mark.parametrize("launcher", ["srun", "mpirun"])
def test_a_cancelled_job_stays_cancelled_and_leaves_no_lock(cluster, launcher):
    job = cluster.submit(ENDLESS, "--ranks", 2, "--launcher", launcher)
    wait_until(lambda: cluster.saved("checkpoints/*"))
    assert f"SLURM job {job}" in cluster("status", "campaign.h5").stdout
    cluster.slurm("scancel", job)
    cluster.end_of(job)
    assert [cluster.field(job, name) for name in ("JobState", "Restarts")] == ["CANCELLED", "0"]
    assert cluster.saved("stopped"), "the ranks had no time to checkpoint"
    cluster("run", "campaign.yaml", "--max-time", 0, status=3)


def test_a_script_submitted_by_hand(cluster, unbroken):
    cluster.write("campaign.yaml", CAMPAIGN)
    job = cluster.slurm("sbatch", "--parsable", "--ntasks-per-node=2", ROOT / "jobs/one-node.sh",
                        "campaign.yaml", "campaign.h5").strip()
    wait_until(lambda: cluster.saved("runs/*"))
    cluster.slurm("scancel", "--signal=USR1", job)
    cluster.end_of(job)
    assert [cluster.field(job, name) for name in ("JobState", "Restarts")] == ["COMPLETED", "1"]
    assert digits(cluster.folder / "campaign.h5") == unbroken


def test_a_name_reaches_slurm_as_text(cluster):
    name = "a \"b\" \\ #c 'd' $(e) --hold"
    job = cluster.submit("name: |-\n  " + name + "\n" + SINGLE, "--threads", 2)
    assert cluster.slurm("squeue", "-h", "--states=all", "--jobs", job, "-o", "%j") == name + "\n"
    assert "with 2 threads" in cluster.end_of(job)
    assert cluster.field(job, "JobState") == "COMPLETED"


def test_a_refusal_by_sbatch_is_shown(cluster):
    assert "nvalid partition" in cluster.submit(SINGLE, "--partition", "none", status=2)
