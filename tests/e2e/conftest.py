"""The `scriplus` fixture runs the binary in the test's own folder, alone or under mpirun."""
import contextlib
import csv
import io
import os
import signal
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("SCRIPLUS", ROOT / "build" / "scriplus")).resolve()

# Lets mpirun work as root, on few cores and with no network. The product needs none of it.
MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
}


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: left to `make validate`")
    config.addinivalue_line("markers", "slurm: needs root and a SLURM installation")


def read_csv(text):
    """The rows of CSV text, each a dictionary of strings."""
    return list(csv.DictReader(io.StringIO(text, newline="")))


class Scriplus:
    """`scriplus("run", "a.yaml", ranks=2)` runs a command and checks its exit status."""

    def __init__(self, folder):
        self.folder = Path(folder)
        self.started = []

    def write(self, name, text):
        """Writes text or bytes to a file in the folder and returns its path."""
        path = self.folder / name
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    def start(self, *arguments, ranks=None, threads=1, env=None, prefix=(), **options):
        """Starts a command in the background; with `ranks`, under mpirun."""
        environment = dict(os.environ, OMP_NUM_THREADS=str(threads), OMP_WAIT_POLICY="passive")
        launcher = []
        if ranks:
            launcher = ["mpirun", "-np", str(ranks)]
            environment.update(MPI_ENVIRONMENT)
            # Open MPI leaks. The same code is checked for leaks when it runs alone.
            environment["ASAN_OPTIONS"] = os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0"
        environment.update(env or {})
        options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE,
                   "stderr": subprocess.PIPE, "cwd": self.folder, **options}
        process = subprocess.Popen(
            [*prefix, *launcher, str(BINARY), *map(str, arguments)], env=environment,
            encoding="utf-8", errors="replace", start_new_session=True, **options)
        self.started.append(process)
        return process

    def finish(self, process, status=0, timeout=120):
        """Waits for a started command. `status` None accepts any exit status."""
        stdout, stderr = process.communicate(timeout=timeout)
        assert status is None or process.returncode == status, \
            f"{process.args} exited with {process.returncode}, not {status}:\n{stderr}"
        return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)

    def __call__(self, *arguments, status=0, timeout=120, **options):
        return self.finish(self.start(*arguments, **options), status, timeout)

    def run(self, campaign, *arguments, name="campaign", **options):
        """Runs the campaign text as NAME.yaml into NAME.h5."""
        self.write(f"{name}.yaml", campaign)
        return self("run", f"{name}.yaml", "-o", f"{name}.h5", *arguments, **options)

    def table(self, results="campaign.h5", name="runs"):
        return read_csv(self("table", results, name, "--format", "csv").stdout)

    def series(self, results="campaign.h5", run=0):
        return read_csv(self("series", results, run).stdout)

    def kill(self, process):
        """kill -9 for a started command and its ranks, which share its session."""
        for entry in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(ProcessLookupError, PermissionError):
                if os.getsid(int(entry.name)) == process.pid:
                    os.kill(int(entry.name), signal.SIGKILL)
        process.communicate()

    def close(self):
        for process in self.started:
            if process.poll() is None:
                self.kill(process)


@pytest.fixture
def scriplus(tmp_path):
    program = Scriplus(tmp_path)
    yield program
    program.close()
