"""Jobs on a real SLURM of three nodes, which cluster.sh starts. `make slurm-test` runs these as
root. Each campaign that ends has the digits of an unbroken run on one rank."""
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from e2e.campaigns import ENDLESS, SEARCH, SINGLE
from e2e.conftest import BINARY, ROOT, Scriplus, digits, faults, wait_until  # noqa: F401

pytestmark = pytest.mark.slurm

CAMPAIGN = """\
parameters: {points: 200, t_final: 6, integrator: explicit}
sweep: {amplitude: {from: 0.005, to: 0.02, count: 6}}
"""

# Open MPI must work as root, on few cores and over the cluster's own network.
ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader,tcp", "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_btl_tcp_if_include": "eth0", "OMPI_MCA_oob_tcp_if_include": "eth0",
    "SCRIPLUS_SITE": os.devnull, "PATH": f"{BINARY.parent}:{os.environ['PATH']}"}


@pytest.fixture(scope="module")
def script():
    # munged refuses pytest's folders, which others cannot enter.
    folder = tempfile.mkdtemp(prefix="scriplus-slurm-")
    command = [Path(__file__).with_name("cluster.sh"), folder]
    try:
        subprocess.run([*command, "start"], check=True)
        yield command
    finally:
        subprocess.run([*command, "stop"], check=False)
        shutil.rmtree(folder, ignore_errors=True)


class Cluster(Scriplus):
    def __init__(self, folder, script, faults):  # noqa: F811
        super().__init__(folder)
        self.script = script
        self.head = [*script, "run"]
        # While the file "slow" exists, a checkpoint takes so long that no run can end unseen.
        self.slow = self.write("slow", "")
        self.disk = faults(SLOW_WHILE=self.slow)
        self.env = dict(ENVIRONMENT)

    def slurm(self, *command, **options):
        return subprocess.run([*self.head, *map(str, command)], text=True, cwd=self.folder,
                              env={**os.environ, **self.env}, stdout=subprocess.PIPE,
                              **{"check": True, **options})

    def exports(self, **more):
        return "export " + " ".join(f"{name}={value}"
                                    for name, value in {**self.disk, **more}.items())

    def submit(self, campaign, *arguments, status=0):
        self.write("campaign.yaml", campaign)
        done = self("submit", "campaign.yaml", "--checkpoint-interval", 0.0001, "--setup",
                    self.exports(), *arguments, prefix=self.head, env=self.env, status=status)
        return done.stderr if status else done.stdout.split()[-1]

    def fields(self, job, *names):
        text = self.slurm("scontrol", "show", "job", job).stdout
        return [re.search(rf"\b{name}=(\S*)", text)[1] for name in names]

    def state(self):
        return self("status", "campaign.h5", prefix=self.head, env=self.env).stdout.split("\n")[1]

    def wait_for_checkpoint(self, results="campaign.h5"):
        wait_until(lambda: self.saved("checkpoints/*", results), 120)

    def log(self, job):
        return "".join(path.read_text() for path in self.folder.glob(f"slurm-{job}[._]*"))

    def let_finish_after_stop(self, job):
        wait_until(lambda: "stopped on signal" in self.log(job), 150)
        self.slow.unlink()

    def end_of(self, job):
        """The job's log, once it has left the queue for good."""
        wait_until(lambda: not self.slurm("squeue", "--noheader", "--jobs", job).stdout, 240,
                   pause=0.3)
        return self.log(job)


@pytest.fixture
def cluster(tmp_path, script, faults):  # noqa: F811
    cluster = Cluster(tmp_path, script, faults)
    yield cluster
    cluster.slurm("scancel", "--partition=main")
    for log in tmp_path.glob("slurm-*.out"):
        print(log.read_text())


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    Scriplus(folder).run(CAMPAIGN)
    return digits(folder / "campaign.h5")


@pytest.mark.parametrize("launcher", ["srun", "mpirun"])
def test_across_nodes_warning_checkpoint_requeue_finish(cluster, unbroken, launcher):
    job = cluster.submit(CAMPAIGN, "--nodes", 3, "--ranks-per-node", 2, "--launcher", launcher)
    cluster.write("campaign.yaml", "edited: after it was submitted\n")
    cluster.wait_for_checkpoint()
    cluster.slurm("scancel", "--batch", "--signal=USR1", job)
    cluster.let_finish_after_stop(job)
    wait_until(lambda: f"SLURM job {job}" in cluster.state())
    log = cluster.end_of(job)
    assert "stopped on signal USR1" in log and "on 6 ranks" in log and "alone" not in log
    assert cluster.fields(job, "JobState", "Restarts", "NumNodes") == ["COMPLETED", "1", "3"]
    assert digits(cluster.folder / "campaign.h5") == unbroken


def test_slurm_itself_warns_before_the_time_limit(cluster, unbroken):
    """SLURM looks at its limits every 30 s, and may warn a minute early."""
    job = cluster.submit(CAMPAIGN, "--nodes", 2, "--time", "3m", "--warning", "110s")
    cluster.let_finish_after_stop(job)
    assert "stopped on signal USR1" in cluster.end_of(job)
    assert cluster.fields(job, "JobState", "Restarts") == ["COMPLETED", "1"]
    assert digits(cluster.folder / "campaign.h5") == unbroken


def test_the_users_variables_do_not_undo_the_job(cluster, unbroken):
    cluster.env.update(SBATCH_TIMELIMIT="1", SBATCH_NO_REQUEUE="1", SBATCH_OPEN_MODE="truncate",
                       SBATCH_ARRAY_INX="1-2", SLURM_NTASKS="5", SRUN_EXPORT_ENV="NONE",
                       SLURM_STDERRMODE="/dev/null")
    job = cluster.submit(CAMPAIGN, "--nodes", 2, "--time", "1h", "--sbatch=--hold")
    cluster.env["SQUEUE_STATES"] = "RUNNING"
    assert f"queued (SLURM job {job})" in cluster.state()
    cluster.env = dict(ENVIRONMENT)
    cluster.slurm("scontrol", "release", job)
    cluster.wait_for_checkpoint()
    cluster.slurm("scancel", "--batch", "--signal=USR1", job)
    cluster.let_finish_after_stop(job)
    log = cluster.end_of(job)
    assert "stopped on signal USR1" in log and "on 2 ranks" in log
    assert cluster.fields(job, "JobState", "Restarts", "TimeLimit") == [
        "COMPLETED", "1", "01:00:00"]
    assert digits(cluster.folder / "campaign.h5") == unbroken


def test_a_search_across_nodes_needs_no_exported_variables(cluster):
    cluster.run(SEARCH, name="unbroken")
    cluster.slow.unlink()
    job = cluster.submit(SEARCH, "--nodes", 3, "--sbatch=--export=NONE", "--setup",
                         cluster.exports(**ENVIRONMENT, LOST_WRITE="count", LOSING_RANK=0))
    assert "on 3 ranks" in cluster.end_of(job)
    assert (cluster.folder / "writes").exists(), "the ranks did not see the setup's variables"
    assert digits(cluster.folder / "campaign.h5") == digits(cluster.folder / "unbroken.h5")


@pytest.mark.parametrize("launcher", ["srun", "mpirun"])
def test_a_cancelled_job_stays_cancelled_and_leaves_no_lock(cluster, launcher):
    cluster.slow.unlink()
    job = cluster.submit(ENDLESS, "--nodes", 2, "--launcher", launcher)
    cluster.wait_for_checkpoint()
    assert f"in progress (SLURM job {job}" in cluster.state()
    cluster.slurm("scancel", job)
    cluster.end_of(job)
    assert cluster.fields(job, "JobState", "Restarts") == ["CANCELLED", "0"]
    assert cluster.saved("stopped"), "the ranks had no time to checkpoint"
    cluster("run", "campaign.yaml", "--max-time", 0, status=3)


def test_a_task_of_an_array_submitted_by_hand_requeues_only_itself(cluster, unbroken):
    cluster.write("campaign.yaml", CAMPAIGN)
    cluster.write("array.sh", (ROOT / "jobs" / "one-node.sh").read_text().replace(
        "# Load your modules here.", f'{cluster.exports()}; set -- "$1" "$SLURM_ARRAY_TASK_ID.h5"'
    ).replace("scriplus run", "scriplus run --checkpoint-interval 0.0001"))
    job = cluster.slurm("sbatch", "--parsable", "--array=0-2", "--ntasks-per-node=2",
                        "array.sh", "campaign.yaml").stdout.strip()
    for task in range(3):
        cluster.wait_for_checkpoint(f"{task}.h5")
    cluster.slurm("scancel", "--signal=USR1", f"{job}_2")
    cluster.let_finish_after_stop(job)
    cluster.end_of(job)
    for task, restarts in enumerate("001"):
        assert cluster.fields(f"{job}_{task}", "JobState", "Restarts") == ["COMPLETED", restarts]
        assert digits(cluster.folder / f"{task}.h5") == unbroken


def test_a_second_job_on_another_node_gives_way_even_without_locks(cluster, unbroken):
    no_locks = "--setup", "export NO_LOCKS=1"
    first = cluster.submit(CAMPAIGN, "--nodes", 2, "--sbatch=--nodelist=n1,n2", *no_locks)
    cluster.wait_for_checkpoint()
    second = cluster.submit(CAMPAIGN, "--sbatch=--nodelist=n3", *no_locks,
                            "--setup", "export CLOCK_AHEAD=90")
    assert f"in use by SLURM job {first} on n1" in cluster.end_of(second)
    cluster.slow.unlink()
    cluster.end_of(first)
    assert digits(cluster.folder / "campaign.h5") == unbroken


def test_tasks_that_mpi_does_not_join_compute_nothing(cluster):
    job = cluster.submit(CAMPAIGN, "--nodes", 2, "--mpi", "none")
    assert "MPI did not join them" in cluster.end_of(job)
    assert cluster.fields(job, "ExitCode") == ["2:0"] and not cluster.saved("*s/*.h5")
    assert "no job is working" in cluster.state()


def test_a_name_reaches_slurm_as_text(cluster):
    cluster.slow.unlink()
    name = "a \"b\" \\ #c 'd' $(e) --hold"
    job = cluster.submit("name: |-\n  " + name + "\n" + SINGLE, "--threads", 2)
    shown = cluster.slurm("squeue", "-h", "--states=all", "--jobs", job, "-o", "%j").stdout
    assert shown == name + "\n"
    assert "with 2 threads" in cluster.end_of(job)
    assert cluster.fields(job, "JobState") == ["COMPLETED"]


def test_status_follows_a_job_that_waits(cluster):
    assert "nvalid partition" in cluster.submit(CAMPAIGN, "--partition", "none", status=2)
    cluster.run(SINGLE)
    job = cluster.submit(SINGLE, "--set", "t_final=2", "--sbatch=--hold")
    assert f"queued (SLURM job {job})" in cluster.state()
    cluster.slurm("scancel", job)
    wait_until(lambda: cluster.state().endswith(" finished"))
    cluster.write("campaign.h5.work/queued", "99999")  # a job that SLURM has forgotten
    assert cluster.state().endswith(" finished")


def test_a_job_goes_on_after_its_first_node_dies(cluster, unbroken):
    """This comes last, as the node stays dead."""
    job = cluster.submit(CAMPAIGN, "--nodes", 2)
    cluster.wait_for_checkpoint()
    node, = cluster.fields(job, "BatchHost")
    subprocess.run([*cluster.script, "crash", node], check=True)
    cluster.slow.unlink()
    wait_until(lambda: cluster.fields(job, "JobState") == ["PENDING"], 180, pause=1)
    cluster.slurm("scontrol", "update", f"JobId={job}", "StartTime=now")  # or it waits two minutes
    assert "damaged" not in cluster.end_of(job)
    assert cluster.fields(job, "JobState", "Restarts") == ["COMPLETED", "1"]
    assert digits(cluster.folder / "campaign.h5") == unbroken
