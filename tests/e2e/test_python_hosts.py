"""scriplus.run inside a launcher's task, a thread and a pool."""
import os
import signal
import subprocess
import sys

import pytest
from campaigns import ENDLESS
from conftest import BINARY, MPI_ENVIRONMENT, ROOT, wait_until

import scriplus as package
from scriplus.launch import engine_environment

TINY = {"points": 32, "t_final": 0.02, "width": 0.2}
LAUNCHES = {
    "Open MPI": "OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2 OMPI_MCA_ess=^singleton PMIX_RANK=1",
    "Hydra and Intel MPI": "PMI_RANK=1 PMI_SIZE=2 PMI_FD=9 HYDI_CONTROL_FD=7 MPI_LOCALNRANKS=2",
    "Hydra by port": "PMI_ID=1 PMI_PORT=localhost:1",
    "srun": "SLURM_STEP_NUM_TASKS=2 SLURM_PROCID=1 SLURM_STEP_ID=0 SLURM_CPU_BIND=mask_cpu:0x2",
    "srun with PMIx": "SLURM_STEP_NUM_TASKS=1 PMIX_RANK=0 PMIX_NAMESPACE=slurm.pmix.1.0",
    "Cray": "PALS_RANKID=1 ALPS_APP_PE=1"}
OWN_SETTINGS = {"OMPI_MCA_btl": "self", "PMIX_MCA_gds": "hash", "I_MPI_FABRICS": "shm",
                "SLURM_JOB_ID": "7", "SLURM_CPUS_PER_TASK": "1"}


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SCRIPLUS", str(BINARY))
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "tools"))
    monkeypatch.setenv("OMP_NUM_THREADS", "1")


@pytest.mark.parametrize("launcher", LAUNCHES)
def test_the_engine_is_no_task_of_its_callers_launch(launcher, monkeypatch):
    launch = dict(word.split("=") for word in LAUNCHES[launcher].split())
    for name, value in {**launch, **OWN_SETTINGS}.items():
        monkeypatch.setenv(name, value)
    environment = engine_environment()
    assert not set(launch) & set(environment) and OWN_SETTINGS.items() <= environment.items()
    assert package.run({"parameters": TINY}, progress=False).attributes["ranks"] == 1


def test_the_tasks_of_a_node_share_its_cores(monkeypatch):
    monkeypatch.delenv("OMP_NUM_THREADS")
    monkeypatch.setenv("OMPI_COMM_WORLD_RANK", "0")
    monkeypatch.setenv("OMPI_COMM_WORLD_LOCAL_SIZE", str(2 * os.cpu_count()))
    assert engine_environment()["OMP_NUM_THREADS"] == "1"


def test_each_rank_of_mpirun_gets_its_own_runs_on_its_own_ranks():
    code = ("import os, scriplus; rank = int(os.environ['OMPI_COMM_WORLD_RANK']); "
            f"scriplus.run({{'parameters': {TINY}, 'sweep': {{'kappa1': [rank + 1]}}}}, "
            "f'{rank}.h5', ranks=rank + 1)")
    leaks = {"ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0"}
    subprocess.run(["mpirun", "-np", "2", sys.executable, "-c", code], check=True, timeout=120,
                   env={**os.environ, **MPI_ENVIRONMENT, **leaks})
    for count in (1, 2):
        with package.open(f"{count - 1}.h5") as results:
            assert (results.run()["kappa1"], results.attributes["ranks"]) == (count, count)


SCRIPT = """
import asyncio, concurrent.futures as futures, signal, threading, scriplus
signal.signal(signal.SIGINT, signal.default_int_handler)
def work():
    scriplus.run("campaign.yaml", progress=False)
def queue_in(pool):
    with pool:
        for task in [pool.submit(work) for _ in range(3)]:
            task.result()
"""


@pytest.mark.parametrize("host, send", [
    ("queue_in(futures.ThreadPoolExecutor(1))", os.kill),
    ("queue_in(futures.ProcessPoolExecutor(1))", os.killpg),
    ("threading.Thread(target=work).start(); threading.Event().wait()", os.kill),
    ("asyncio.run(asyncio.to_thread(work))", os.killpg)])
def test_ctrl_c_saves_a_workers_run_and_ends_python(scriplus, host, send):
    scriplus.write("campaign.yaml", ENDLESS)
    with subprocess.Popen([sys.executable, "-c", SCRIPT + host], stderr=subprocess.PIPE, text=True,
                          start_new_session=True) as script:
        try:
            wait_until(lambda: scriplus.saved("activity") and scriplus.counts()["running"])
            send(script.pid, signal.SIGINT)
            said = script.communicate(timeout=60)[1]
        finally:
            if script.poll() is None:
                os.killpg(script.pid, signal.SIGKILL)
    assert said.count("all is saved") == 1 and "KeyboardInterrupt" in said
    assert scriplus.saved("checkpoints/**/*.h5") and not scriplus.counts()["running"]
