"""`scriplus run`: what it writes and prints, on any ranks and threads."""
import os
import pty
import subprocess
import zlib

import h5py
import pytest

from campaigns import ENDLESS, PAIR, SEARCH, SWEEP
from conftest import digits, read_csv, wait_until


def test_the_digits_do_not_depend_on_ranks_or_threads(scriplus, tmp_path):
    alone = scriplus.run(SWEEP, "--format", "csv")
    assert [row["run"] for row in read_csv(alone.stdout)] == [str(run) for run in range(8)]
    for ranks, threads in (None, 2), (1, 1), (2, 1), (3, 2):
        name = f"on-{ranks}-{threads}"
        other = scriplus.run(SWEEP, "--format", "csv", name=name, ranks=ranks, threads=threads)
        assert other.stdout == alone.stdout
        assert digits(tmp_path / f"{name}.h5") == digits(tmp_path / "campaign.h5")


def test_threads_that_share_fine_grids_give_the_same_digits(scriplus, tmp_path):
    fine = """\
parameters: {amplitude: 0.01, t_final: 0.002, output_interval: 0.001}
sweep: {points: [8000, 6000, 64]}
"""
    scriplus.run(fine)
    for threads in 2, 5:
        scriplus.run(fine, name=f"on-{threads}", threads=threads)
        assert digits(tmp_path / f"on-{threads}.h5") == digits(tmp_path / "campaign.h5")
    finest = scriplus.table("on-5.h5", "details")[0]
    assert float(finest["core_seconds"]) > 1.5 * float(finest["seconds"])


def test_speculative_trials_leave_no_trace_in_the_results(scriplus, tmp_path):
    alone = scriplus.run(SEARCH)
    assert "lower" in alone.stdout
    scriplus.run(SEARCH, name="spare", ranks=2, threads=2)
    assert digits(tmp_path / "spare.h5") == digits(tmp_path / "campaign.h5")
    assert not scriplus.saved("checkpoints/*", "spare.h5")


def test_the_file_describes_itself(scriplus, tmp_path):
    scriplus.run(SWEEP, "--set", "kappa1=2.5", ranks=2)
    with h5py.File(tmp_path / "campaign.h5") as file:
        assert file.attrs["format"] == b"scriplus results"
        assert (file.attrs["format_version"], file.attrs["ranks"]) == (1, 2)
        assert scriplus("--version").stdout.split()[1].encode()[:5] in file.attrs["code_version"]
        assert file["campaign/text"].asstr()[0] == SWEEP
        assert list(file["campaign/overrides"].asstr()) == ["kappa1=2.5"]
        keys = {row["key"] for row in read_csv(scriplus("params", "--format", "csv").stdout)}
        assert set(file["parameters"]) == keys | {"run"}
        assert list(file["parameters/kappa1"]) == [2.5] * 8
        assert file["runs"].attrs["columns"].startswith(b"run,variant,amplitude,")

        series = file["series"]
        first, count = series["run_first"][5], series["run_count"][5]
        rows = slice(first, first + count)
        assert list(series["phi_scri"][rows]) == [
            float(row["phi_scri"]) for row in scriplus.series(run=5)]
        columns = series.attrs["columns"].decode().split(",")
        assert series["run_crc32"][5] == zlib.crc32(
            b"".join(series[name][rows].tobytes() for name in columns))
        assert file["runs/outcome"].attrs["crc32"] == zlib.crc32(file["runs/outcome"][:].tobytes())
    for path in tmp_path / "campaign.h5", scriplus.saved()[0]:
        subprocess.run(["h5dump", path], check=True, stdout=subprocess.DEVNULL)


def test_study_tables_name_the_campaigns_runs_and_points(scriplus, tmp_path):
    campaign = """\
parameters: {t_final: 1}
sweep: {amplitude: [0.005, 0.01]}
convergence: {points: [64, 96, 144]}
"""
    printed = scriplus.run(campaign, "--format", "csv", ranks=2, status=None).stdout
    rows = scriplus.table(name="convergence")
    assert read_csv(printed) == rows
    assert {row["amplitude"] for row in rows} == {"0.005", "0.01"}
    with h5py.File(tmp_path / "campaign.h5") as file:
        curves = file["curves"]
        assert set(curves["point"]) == {0, 1}
        for first, count, crc in zip(curves["first"][:], curves["count"][:], curves["crc32"][:]):
            assert zlib.crc32(file["curve_values"][first:first + count].tobytes()) == crc
    (tmp_path / "campaign.h5").unlink()
    assert scriplus.table(name="convergence") == rows


def test_a_run_that_several_points_want_is_computed_once(scriplus):
    scriplus.run(PAIR + "variants: {plain: {}, spelt_out: {formulation: z4c}}\n")
    assert [row["variant"] for row in scriplus.table()] == ["plain", "spelt_out"] * 2
    assert len(scriplus.saved()) == 2
    assert scriplus.series(run=2) == scriplus.series(run=3) != scriplus.series(run=1)


def test_a_failed_run_leaves_the_rest_to_finish(scriplus):
    unstable = "parameters: {points: 64, amplitude: 0.01, t_final: 1}\n" \
               "sweep: {courant: [5, auto]}\n"
    assert "failed" in scriplus.run(unstable, status=1).stderr
    broken, sound = scriplus.table()
    assert broken["outcome"] == "failed" and "t = " in broken["reason"]
    assert (sound["courant"], sound["t_end"]) == ("auto", "1")
    assert scriplus.counts() == {"done": 1, "running": 0, "failed": 1, "waiting": 0}
    assert broken["reason"] in scriplus("status", "campaign.h5").stdout

    before = {path: path.stat().st_ino for path in scriplus.saved()}
    assert "up to date" in scriplus.run(unstable, status=1).stderr
    scriplus.run(unstable, "--retry-failed", status=1)
    assert sum(path.stat().st_ino != inode for path, inode in before.items()) == 1


def test_bad_input_is_refused_once_and_before_anything_is_written(scriplus, tmp_path):
    refusal = scriplus.run("parameters:\n  kapa1: 2\n", ranks=2, status=2).stderr
    assert refusal.count("campaign.yaml:2") == 1 and "kappa1" in refusal
    assert "--max-time" in scriplus.run(PAIR, "--max-time", "soon", status=2).stderr
    assert "not a file" in scriplus("run", "campaign.yaml", "-o", ".", status=2).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["campaign.yaml"]


def test_it_needs_no_launcher_and_no_environment(scriplus, tmp_path):
    scriplus.write("my sweep.yaml", PAIR)
    scriplus("run", "my sweep.yaml", prefix=["env", "-i"])
    assert len(scriplus.table("my sweep.h5")) == 2


def test_srun_without_mpi_is_named(scriplus):
    second_task = {"SLURM_STEP_NUM_TASKS": "2", "SLURM_PROCID": "1"}
    assert "--mpi=pmix" in scriplus.run(PAIR, env=second_task, status=2).stderr


def test_threads_on_one_core_get_a_warning_that_names_the_flag(scriplus):
    one_core = ["taskset", "-c", str(min(os.sched_getaffinity(0)))]
    assert "--map-by slot:PE=2" in scriplus.run(PAIR, threads=2, prefix=one_core).stderr
    assert "warning" not in scriplus.run(PAIR, threads=1, prefix=one_core).stderr


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < os.cpu_count(), reason="confined to some cores")
def test_pinned_threads_of_unbound_ranks_get_a_warning(scriplus):
    assert "--cpu-bind" in scriplus.run(PAIR, ranks=2, env={"OMP_PROC_BIND": "close"}).stderr


@pytest.mark.parametrize("ranks", [None, 1])
def test_a_terminal_gets_one_redrawn_line_with_the_time_left(scriplus, ranks):
    scriplus.write("campaign.yaml", ENDLESS)
    reader, terminal = pty.openpty()
    scriplus.start("run", "campaign.yaml", stderr=terminal, ranks=ranks,
                   env={"TERM": "xterm"})
    os.close(terminal)
    seen = bytearray()
    wait_until(lambda: seen.extend(os.read(reader, 4096)) or b" left" in seen)
    assert b"\r[" in seen and b"0/3 runs done, 1 running" in seen
    scriplus.close()
    os.close(reader)


def test_a_log_gets_plain_lines(scriplus):
    scriplus.write("campaign.yaml", ENDLESS)
    log = scriplus.start("run", "campaign.yaml").stderr.buffer
    assert log.readline() == b"campaign: 3 runs on 1 rank with 1 thread\n"
    line = log.readline()
    assert line.startswith(b"after ") and line.endswith(b" left\n") and b"\r" not in line
