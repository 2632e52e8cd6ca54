"""`submit` and its job script, with stand-ins for SLURM. tests/slurm has the real one."""
import os
import re
import shutil
import subprocess

import pytest

from campaigns import PAIR, SINGLE
from conftest import BINARY, MPI_ENVIRONMENT, ROOT


class Cluster:
    """Puts scripts on the PATH that log their arguments."""

    def __init__(self, scriplus):
        self.folder = scriplus.folder
        (self.folder / "bin").mkdir()
        self.env = {"PATH": f"{self.folder}/bin:{BINARY.parent}:{os.environ['PATH']}",
                    "SCRIPLUS_SITE": os.devnull, "LOGS": str(self.folder)}
        self.command("sbatch", 'cp "$1" "$LOGS/job.sh"; echo Submitted batch job 7')
        self.command("srun", 'while [[ $1 == --* ]]; do shift; done; exec "$@"')
        self.command("squeue", "echo RUNNING")
        self.command("scontrol", "")

    def command(self, name, body):
        path = self.folder / "bin" / name
        path.write_text(f'#!/bin/bash\necho "$*" >>"$LOGS/{name}.log"\n{body}\n')
        path.chmod(0o755)

    def calls(self, name):
        log = self.folder / f"{name}.log"
        return log.read_text().splitlines() if log.exists() else []

    def run_job(self, *command, restarts=0, **variables):
        return subprocess.run(
            ["bash", *(command or ["job.sh"])], cwd=self.folder, capture_output=True, text=True,
            env={**os.environ, **self.env, "SLURM_JOB_ID": "7", "SLURM_CPUS_PER_TASK": "1",
                 "SLURM_RESTART_COUNT": str(restarts), **variables}, timeout=120)


@pytest.fixture
def cluster(scriplus):
    return Cluster(scriplus)


def submit(scriplus, cluster, campaign, *arguments, status=0):
    scriplus.write("campaign.yaml", campaign)
    return scriplus("submit", "campaign.yaml", *arguments, env=cluster.env, status=status)


def test_a_dry_run_prints_the_script_and_writes_nothing(scriplus, cluster, tmp_path):
    scriplus.write("site.yaml", "partition: short\naccount: gr\nranks_per_node: 8\n"
                   "launcher: mpirun\nsbatch: [--mem=8G, --exclusive]\nsetup: module load hdf5\n")
    script = submit(scriplus, cluster, PAIR, "--dry-run", "--site", "site.yaml", "--nodes", 2,
                    "--threads", 4, "--time", "36h", "-p", "long", "--sbatch=--qos=low").stdout
    directives = {line[8:] for line in script.splitlines() if line.startswith("#SBATCH ")}
    assert directives == {
        "--job-name=campaign", "--nodes=2", "--ntasks-per-node=8", "--cpus-per-task=4",
        "--partition=long", "--account=gr", "--time=1-12:00:00", "--signal=B:USR1@300",
        "--requeue", "--open-mode=append", "--mem=8G", "--exclusive", "--qos=low"}
    assert "\nmodule load hdf5\n" in script and "--map-by slot:PE=4" in script
    assert not cluster.calls("sbatch") and not list(tmp_path.glob("campaign.h5*"))


@pytest.mark.parametrize("given, limit, warning",
                         [("90", "01:30:00", 300), ("90s", "00:02:00", 30)])
def test_time_limits_are_read_as_sbatch_reads_them(scriplus, cluster, given, limit, warning):
    script = submit(scriplus, cluster, PAIR, "--dry-run", "--time", given).stdout
    assert f"#SBATCH --time={limit}\n#SBATCH --signal=B:USR1@{warning}\n" in script


@pytest.mark.parametrize("campaign, arguments, cause", [
    ("parameters: {kapa1: 2}", [], "kappa1"),
    (PAIR, ["--time", "soon"], "--time"),
    (PAIR, ["--time", "5m", "--warning", "6m"], "--warning"),
    (PAIR, ["--sbatch", "mem 8G"], "--sbatch"),
    (PAIR, ["--sbatch=--test-only"], "would not be queued"),
    (PAIR, ["--template", "campaign.yaml"], "#@DIRECTIVES"),
    (PAIR, ["--site", "site.yaml"], "site.yaml:2: unknown key 'partiton': did you mean 'partit"),
    (PAIR, ["-o", "site.yaml"], "site.yaml is not a")])
def test_bad_input_never_reaches_sbatch(scriplus, cluster, campaign, arguments, cause):
    scriplus.write("site.yaml", "nodes: 1\npartiton: long\n")
    assert cause in submit(scriplus, cluster, campaign, *arguments, status=2).stderr
    assert not cluster.calls("sbatch")


def test_a_refusal_by_sbatch_is_shown(scriplus, cluster):
    cluster.command("sbatch", "echo 'sbatch: error: invalid account' >&2; exit 1")
    assert "invalid account" in submit(scriplus, cluster, PAIR, status=2).stderr


def test_the_job_runs_what_was_submitted(scriplus, cluster):
    assert submit(scriplus, cluster, PAIR, "--set", "kappa1=2").stdout == "Submitted batch job 7\n"
    assert scriplus.counts()["waiting"] == 2
    scriplus.write("campaign.yaml", "edited: while it waits\n")
    assert cluster.run_job().returncode == 0
    assert [row["kappa1"] for row in scriplus.table(name="parameters")] == ["2", "2"]
    assert not cluster.calls("scontrol")


def test_names_and_paths_stay_text(scriplus, cluster, tmp_path):
    text = "a b'c\"d$(touch made)`touch made`;\\ #%j"
    results = text + "\ntouch made\n.h5"
    scriplus.write(text + ".yaml", PAIR)
    scriplus("submit", text + ".yaml", "-o", results, "--partition", "p\ntouch made",
             env=cluster.env)
    assert cluster.run_job().returncode == 0
    assert text in scriplus("status", results).stdout
    assert not (tmp_path / "made").exists()


def test_failed_runs_are_retried_only_at_the_first_start(scriplus, cluster):
    submit(scriplus, cluster, PAIR, "--retry-failed")
    for restarts in 0, 1:
        assert cluster.run_job(restarts=restarts).returncode == 0
    assert ["--retry-failed" in call for call in cluster.calls("srun")] == [True, False]


def test_a_job_requeues_itself_up_to_its_limit(scriplus, cluster):
    submit(scriplus, cluster, SINGLE, "--max-time", 0, "--requeues", 1)
    assert cluster.run_job().returncode == 3
    assert cluster.calls("scontrol") == ["requeue 7", "update JobId=7 StartTime=now+10"]
    last = cluster.run_job(restarts=1)
    assert last.returncode == 3 and "limit of requeues" in last.stderr
    assert len(cluster.calls("scontrol")) == 2


@pytest.mark.parametrize("pending, state, reason", [
    ("USR1", "RUNNING", "no progress"), ("TERM", "RUNNING", "cancelled"),
    (None, "COMPLETING", "cancelled")])
def test_a_job_is_not_requeued_in_vain(scriplus, cluster, tmp_path, pending, state, reason):
    submit(scriplus, cluster, SINGLE, "--max-time", 0)
    cluster.command("squeue", f"echo {state}")
    if pending:
        # The signal is blocked and already waiting when the program starts.
        cluster.command("srun", 'while [[ $1 == --* ]]; do shift; done\n'
                        f"exec env --block-signal={pending} "
                        f"bash -c 'kill -{pending} $$; exec \"$@\"' bash \"$@\"")
    job = cluster.run_job()
    assert job.returncode == 3 and reason in job.stderr
    assert not cluster.calls("scontrol")


@pytest.mark.parametrize("script", ["one-node.sh", "many-nodes.sh", "fine-tail.sh"])
def test_the_scripts_for_hand_submission_run_and_requeue(scriplus, cluster, script):
    scriplus.write("campaign.yaml", SINGLE)
    command = ROOT / "jobs" / script, "campaign.yaml", "campaign.h5"
    cluster.command("srun", 'while [[ $1 == --* ]]; do shift; done; exec "$@" $MORE')
    cluster.env["MORE"] = "--max-time 0"
    assert cluster.run_job(*command).returncode == 3
    assert cluster.calls("scontrol")[0] == "requeue 7"
    cluster.env["MORE"] = ""
    assert cluster.run_job(*command).returncode == 0
    assert len(scriplus.table()) == 1


def state(scriplus, cluster):
    return scriplus("status", "campaign.h5", env=cluster.env).stdout.splitlines()[1]


def test_a_refused_submission_claims_nothing(scriplus, cluster):
    cluster.command("sbatch", "exit 1")
    submit(scriplus, cluster, PAIR, status=2)
    assert "does not exist" in scriplus("status", "campaign.h5", status=2).stderr
    cluster.command("sbatch", "echo Submitted batch job 8")
    submit(scriplus, cluster, SINGLE)
    assert "--replace" in submit(scriplus, cluster, PAIR, status=2).stderr


def test_status_knows_of_a_queued_job_while_slurm_does(scriplus, cluster):
    scriplus.run(PAIR)
    submit(scriplus, cluster, PAIR, "--set", "t_final=0.7")
    assert "queued (SLURM job 7)" in state(scriplus, cluster)
    cluster.command("squeue", "exit 1")
    assert "queued" in state(scriplus, cluster)
    cluster.command("squeue", "")
    assert state(scriplus, cluster).endswith(" finished")
    cluster.command("squeue", "echo RUNNING")
    for _ in range(2):  # the second job finds nothing to do
        submit(scriplus, cluster, PAIR, "--set", "t_final=0.7")
        assert cluster.run_job().returncode == 0
        assert state(scriplus, cluster).endswith(" finished")


def test_a_launcher_that_hides_the_stop_does_not_end_the_campaign(scriplus, cluster):
    submit(scriplus, cluster, SINGLE, "--max-time", 0)
    cluster.command("srun", 'while [[ $1 == --* ]]; do shift; done; "$@"; exit 0')
    assert cluster.run_job().returncode == 3 and cluster.calls("scontrol")[0] == "requeue 7"


def test_a_task_of_an_array_requeues_only_itself(scriplus, cluster):
    submit(scriplus, cluster, SINGLE, "--max-time", 0)
    cluster.run_job(SLURM_ARRAY_JOB_ID="7", SLURM_ARRAY_TASK_ID="2")
    assert cluster.calls("scontrol") == ["requeue 7_2", "update JobId=7_2 StartTime=now+10"]


@pytest.mark.parametrize("warning", ["USR1", "USR2", "XCPU"])
def test_a_warning_during_the_setup_is_heeded(scriplus, cluster, warning):
    submit(scriplus, cluster, SINGLE, "--max-time", "1h", "--setup", f"kill -{warning} $$")
    assert cluster.run_job().returncode == 3
    assert scriplus.saved("checkpoints/*") and cluster.calls("scontrol")[0] == "requeue 7"


def test_a_job_submitted_from_a_job_does_not_inherit_its_shape(scriplus, cluster):
    cluster.command("sbatch", "env | grep ^SLURM_")
    cluster.env.update(SLURM_JOB_ID="5", SLURM_NTASKS="64", SLURM_CONF="/site.conf")
    assert submit(scriplus, cluster, PAIR).stdout == "SLURM_CONF=/site.conf\n"


def test_variables_fill_in_for_the_script_but_never_outrank_it(scriplus, cluster):
    kept = ["SBATCH_ACCOUNT", "SBATCH_MEM_BIND", "SLURM_CLUSTERS", "SLURM_CONF"]
    named = ["SBATCH_TIMELIMIT", "SBATCH_SIGNAL", "SBATCH_NO_REQUEUE", "SBATCH_OPEN_MODE",
             "SBATCH_PARTITION", "SBATCH_QOS", "SBATCH_MEM_PER_CPU", "SBATCH_RESERVATION",
             "SBATCH_ARRAY_INX", "SBATCH_WAIT"]
    for_srun = ["SLURM_NTASKS", "SLURM_TIMELIMIT", "SRUN_EXPORT_ENV", "PMIX_RANK"]
    cluster.command("sbatch", "compgen -e | grep -E '^(SBATCH|SLURM|SRUN|PMIX)_'")
    cluster.env.update(dict.fromkeys(kept + named + for_srun, "1"))
    done = submit(scriplus, cluster, PAIR, "--time", "1h", "-p", "long", "--sbatch=-qlow",
                  "--sbatch=--mem=8G", "--sbatch=--reserv=ours")
    assert sorted(done.stdout.split()) == kept
    assert sorted(re.findall(r"(\w+)=1 is ignored", done.stderr)) == sorted(named)


@pytest.mark.parametrize("arguments, warning", [
    ([], 120), (["--time", 4], 60), (["--time", "1h", "--sbatch=--time=2"], 30),
    (["--sbatch=-t0"], 300)])
def test_the_warning_suits_the_limit_that_holds(scriplus, cluster, arguments, warning):
    cluster.env["SBATCH_TIMELIMIT"] = "8:00"
    assert f"B:USR1@{warning}\n" in submit(scriplus, cluster, PAIR, "--dry-run", *arguments).stdout


@pytest.mark.parametrize("option", ["--signal=TERM@5", "--no-req", "-a1-3", "--cpus-per-task=4"])
def test_an_option_that_undoes_the_job_is_warned_of(scriplus, cluster, option):
    assert f"--sbatch {option} " in submit(scriplus, cluster, PAIR, f"--sbatch={option}").stderr


def test_no_variable_misleads_the_commands_of_a_job(scriplus, cluster):
    misleading = dict.fromkeys(["SQUEUE_STATES", "SCONTROL_SIBLING", "SLURM_CLUSTERS"], "other")
    submit(scriplus, cluster, SINGLE, "--max-time", 0, "--setup",
           "export SRUN_EXPORT_ENV=other SLURM_TIMELIMIT=other")
    cluster.command("squeue", "env | grep -q =other$ || echo COMPLETING")
    cluster.command("srun", 'env | grep -E "^S(RUN|LURM)_.*=other$" >&2\n'
                    'while [[ $1 == --* ]]; do shift; done; exec "$@"')
    job = cluster.run_job(**misleading)
    assert "cancelled" in job.stderr and "=other" not in job.stderr
    cluster.command("squeue", "echo RUNNING")
    cluster.command("scontrol", "! env | grep -q =other$")
    assert "refused" not in cluster.run_job(**misleading).stderr and cluster.calls("scontrol")


@pytest.mark.parametrize("answer, asked", [
    ("300 hours left\nSubmitted batch job 7", "7,7"), ("300 hours left\n7", "7,7"),
    ("Submitted batch job 7 on cluster b", "7,7 --clusters=b"), ("7;b", "7,7 --clusters=b")])
def test_status_asks_for_the_job_that_sbatch_named(scriplus, cluster, answer, asked):
    cluster.command("sbatch", f"echo '{answer}'")
    submit(scriplus, cluster, PAIR)
    cluster.env["SQUEUE_PARTITION"] = "other"
    cluster.command("squeue", "echo CLUSTER: b; [[ $SQUEUE_PARTITION ]] || echo PENDING")
    assert "queued (SLURM job 7)" in state(scriplus, cluster)
    assert cluster.calls("squeue")[-1].endswith(f"--jobs={asked}")
    cluster.command("squeue", "echo CLUSTER: b")
    assert "no job" in state(scriplus, cluster)


def test_mpirun_counts_its_ranks_without_slurm_ntasks(scriplus, cluster):
    cluster.command("mpirun", "")
    submit(scriplus, cluster, PAIR, "--launcher", "mpirun", "--ranks-per-node", 4)
    cluster.run_job(SLURM_JOB_NUM_NODES="3")
    assert cluster.calls("mpirun")[-1].startswith("-np 12 ")


def test_mpirun_starts_where_the_cpus_are_hardware_threads(scriplus, cluster):
    if not {0, 1} <= os.sched_getaffinity(0):
        pytest.skip("needs two CPUs")
    cluster.env.update(MPI_ENVIRONMENT, HWLOC_SYNTHETIC="core:1 pu:2", HWLOC_THISSYSTEM="1",
                       ASAN_OPTIONS="detect_leaks=0")
    del cluster.env["OMPI_MCA_rmaps_base_oversubscribe"]
    del cluster.env["OMPI_MCA_hwloc_base_binding_policy"]
    submit(scriplus, cluster, PAIR, "--launcher", "mpirun", "--threads", 2)
    cluster.command("mpirun", f'unset "${{!SLURM_@}}"; exec {shutil.which("mpirun")} "$@"')
    job = cluster.run_job()
    assert job.returncode == 0, job.stderr
    assert "--use-hwthread-cpus" in cluster.calls("mpirun")[-1] and len(scriplus.table()) == 2


@pytest.mark.parametrize("variables", [
    {"SLURM_STEP_NUM_TASKS": "2", "SLURM_PROCID": "0"},
    {"SLURM_STEP_NUM_TASKS": "2", "SLURM_PROCID": "1"},
    {"PMI_RANK": "0", "PMI_SIZE": "2"}, {"PALS_RANKID": "1"}])
def test_tasks_that_mpi_does_not_join_refuse_to_start(scriplus, tmp_path, variables):
    env = {**MPI_ENVIRONMENT, "OMPI_MCA_ess_singleton_isolated": "1",
           "ASAN_OPTIONS": "detect_leaks=0", **variables}
    assert "MPI did not join them" in scriplus.run(PAIR, env=env, status=2).stderr
    assert not list(tmp_path.glob("campaign.h5*"))


def test_an_mpi_without_threads_is_refused(scriplus, tmp_path):
    scriplus.write("single.c", "int PMPI_Init_thread(int *, char ***, int, int *);\n"
                   "int MPI_Init_thread(int *c, char ***v, int wanted, int *provided)\n"
                   "{ return PMPI_Init_thread(c, v, 0, provided); }\n")
    subprocess.run(["gcc", "-shared", "-fPIC", "single.c", "-o", "single.so"], cwd=tmp_path,
                   check=True)
    env = {**MPI_ENVIRONMENT, "OMPI_MCA_ess_singleton_isolated": "1", "PMI_RANK": "0",
           "LD_PRELOAD": str(tmp_path / "single.so"),
           "ASAN_OPTIONS": "verify_asan_link_order=0:detect_leaks=0"}
    assert "MPI_THREAD_FUNNELED" in scriplus.run(PAIR, env=env, status=2).stderr
    assert not list(tmp_path.glob("campaign.h5*"))


def test_an_interactive_shell_of_several_tasks_may_run_alone(scriplus):
    scriplus.run(PAIR, env={"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0",
                            "SLURM_PTY_PORT": "1"})


def test_threads_that_share_a_core_are_warned_of(scriplus):
    """A private mount makes all CPUs the hardware threads of one core."""
    may_mount = subprocess.run(["unshare", "--mount", "true"]).returncode == 0
    if len(os.sched_getaffinity(0)) < 2 or not may_mount:
        pytest.skip("needs two CPUs, and the right to mount")
    scriplus.write("siblings", "0-1\n")
    one_core = ["unshare", "--mount", "sh", "-ec",
                "for list in /sys/devices/system/cpu/cpu*/topology/thread_siblings_list; do\n"
                'mount --bind siblings "$list"; done; exec "$@"', "sh"]
    for threads in 1, 2:
        message = scriplus.run(PAIR, "--retry-failed", threads=threads, prefix=one_core,
                               env={"SLURM_JOB_ID": "7"}).stderr
        assert ("hardware threads" in message) == (threads == 2)
