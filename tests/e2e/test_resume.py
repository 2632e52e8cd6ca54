"""Stopping, going on, and changing a campaign that has results."""
import os
import shutil
import signal

import h5py
import pytest

from campaigns import ENDLESS, PAIR, SEARCH, SINGLE, SWEEP
from conftest import digits, read_csv, wait_until


def run_in_pieces(scriplus, campaign, limit, **options):
    """Restarts until the campaign ends, and returns how often it stopped."""
    for stops in range(500):
        status = scriplus.run(campaign, "--max-time", limit, status=None, **options).returncode
        if status != 3:
            assert status == 0
            return stops
    raise AssertionError("no end")


def timings(scriplus):
    return [row["seconds"] for row in scriplus.table(name="details")]


def test_a_run_in_pieces_has_the_bits_of_an_unbroken_one(scriplus, tmp_path):
    scriplus.run(SINGLE, name="unbroken")
    assert "time limit" in scriplus.run(SINGLE, "--max-time", 0, status=3).stderr
    with h5py.File(scriplus.saved("checkpoints/*")[0]) as checkpoint:
        values = dict(line.split(": ") for line in
                      checkpoint["header"].attrs["values"].decode().splitlines())
    assert 0 < float(values["time"]) < 1.5
    assert run_in_pieces(scriplus, SINGLE, 0) >= 1
    assert digits(tmp_path / "campaign.h5") == digits(tmp_path / "unbroken.h5")
    assert float(timings(scriplus)[0]) > float(values["seconds"]) > 0
    assert not scriplus.saved("checkpoints/*")


@pytest.mark.parametrize("campaign", [SWEEP, SEARCH], ids=["sweep", "search"])
def test_a_campaign_goes_on_with_other_ranks_and_threads(scriplus, tmp_path, campaign):
    scriplus.run(campaign, name="unbroken")
    scriplus.run(campaign, "--max-time", 0, ranks=3, status=3)
    scriplus.run(campaign, "--max-time", 0, threads=2, status=3)
    scriplus.run(campaign, ranks=2)
    assert digits(tmp_path / "campaign.h5") == digits(tmp_path / "unbroken.h5")


@pytest.mark.parametrize("number, ranks", [
    (signal.SIGTERM, None), (signal.SIGINT, None), (signal.SIGHUP, None), (signal.SIGUSR1, 2),
    (signal.SIGUSR2, 2), (signal.SIGXCPU, None), (signal.SIGALRM, None), (signal.SIGQUIT, None)])
def test_a_signal_makes_every_worker_checkpoint(scriplus, tmp_path, number, ranks):
    scriplus.write("campaign.yaml", ENDLESS)
    job = scriplus.start("run", "campaign.yaml", ranks=ranks, threads=1 if ranks else 2,
                         prefix=["env", "--default-signal=HUP"])
    wait_until(lambda: scriplus.saved("unfinished"))

    def under_way():
        runs = read_csv(scriplus("status", "campaign.h5", "--all", "--format", "csv").stdout)
        return sum(run["state"] == "running" and float(run["t"]) > 0 for run in runs) == 2

    wait_until(under_way)
    assert scriplus.counts() == {"done": 0, "running": 2, "failed": 0, "waiting": 1}
    job.send_signal(number)
    assert f"signal {number.name[3:]}" in scriplus.finish(job, status=3).stderr
    assert len(scriplus.saved("checkpoints/*")) == 2
    assert scriplus.counts() == {"done": 0, "running": 0, "failed": 0, "waiting": 3}


def test_a_job_outlives_the_reader_of_its_messages(scriplus):
    scriplus.write("campaign.yaml", PAIR)
    reading, writing = os.pipe()
    os.close(reading)
    scriplus("run", "campaign.yaml", stderr=writing, status=None)
    os.close(writing)
    assert "finished" in scriplus("status", "campaign.h5").stdout.split()


def test_watching_ends_with_the_job_and_a_search_is_never_seen_idle(scriplus):
    """The trials are so short that they pass between two of the job's reports."""
    scriplus.write("campaign.yaml", "parameters: {points: 120}\n"
                   "sweep: {kappa1: {from: 1, to: 2, count: 200}}\n"
                   "threshold: {bracket: [0.02, 0.07], tolerance: 0.1}\n")
    job = scriplus.start("run", "campaign.yaml", "-q")
    wait_until(lambda: scriplus.saved("unfinished") and scriplus.counts()["running"])
    watcher = scriplus.start("status", "campaign.h5", "--watch", "--interval", 0.1)
    counts = (line for line in watcher.stdout if line.startswith("runs:"))
    assert all(" 1 running" in next(counts) for _ in range(3))
    job.send_signal(signal.SIGUSR1)
    scriplus.finish(job, status=3)
    assert "no job is working" in watcher.stdout.read().split("state:")[-1]
    scriplus.finish(watcher)


def test_a_hangup_stays_ignored_under_nohup(scriplus):
    scriplus.write("campaign.yaml", ENDLESS)
    job = scriplus.start("run", "campaign.yaml", prefix=["nohup"])
    wait_until(lambda: scriplus.saved("unfinished"))
    job.send_signal(signal.SIGHUP)
    job.send_signal(signal.SIGUSR1)
    assert "signal USR1" in scriplus.finish(job, status=3).stderr


def test_an_unfinished_campaign_can_be_read_and_collected(scriplus, tmp_path):
    scriplus.run(SWEEP, name="whole")
    while not scriplus.saved():
        scriplus.run(SWEEP, "--max-time", 0, status=3)
    assert not (tmp_path / "campaign.h5").exists()
    row, = scriplus.table()
    run = int(row["run"])
    assert row == scriplus.table("whole.h5")[run] and row["points"] == "150"  # the costliest first
    assert scriplus.series(run=run) == scriplus.series("whole.h5", run)
    assert "run 0 is unfinished" in scriplus("series", "campaign.h5", 0).stderr

    scriplus.run(SWEEP, "--collect", status=3)
    shutil.copy(tmp_path / "campaign.h5", tmp_path / "copy.h5")
    assert scriplus.table("copy.h5") == [row]
    assert scriplus.series("copy.h5", run) == scriplus.series("whole.h5", run)
    scriplus.run(SWEEP)
    assert digits(tmp_path / "campaign.h5") == digits(tmp_path / "whole.h5")


def test_collecting_spares_a_complete_file(scriplus, tmp_path):
    scriplus.run(PAIR)
    scriplus.run(PAIR, "--collect")
    before = (tmp_path / "campaign.h5").read_bytes()
    later = "--set", "t_final=0.7", "--collect"
    assert "--replace" in scriplus.run(PAIR, *later, ranks=2, status=2).stderr
    assert (tmp_path / "campaign.h5").read_bytes() == before
    assert len(scriplus.table()) == 2
    assert "2 runs of the previous" in scriplus.run(PAIR, *later, "--replace", status=3).stderr


@pytest.mark.parametrize("keep_folder", [True, False])
def test_adding_and_removing_values_computes_only_what_is_new(scriplus, tmp_path, keep_folder):
    scriplus.run(PAIR)
    first = timings(scriplus)
    if not keep_folder:
        shutil.rmtree(tmp_path / "campaign.h5.work")
        assert "up to date" in scriplus.run(PAIR).stderr
        assert not (tmp_path / "campaign.h5.work").exists()
    message = scriplus.run(PAIR.replace("0.005, ", "")).stderr
    assert "1 run of the previous campaign.h5 is now only in campaign.h5.work" in message
    assert timings(scriplus) == first[1:]
    longer = PAIR.replace("0.01]", "0.01, 0.02]")
    message = scriplus.run(longer).stderr
    assert "(2 already finished)" in message and "warning" not in message
    assert timings(scriplus)[:2] == first
    scriplus.run(longer, name="fresh")
    assert digits(tmp_path / "campaign.h5") == digits(tmp_path / "fresh.h5")


def test_raising_t_final_continues_the_saved_run(scriplus, tmp_path):
    scriplus.run(SINGLE)
    # From t = 0 this would take several slices of work.
    scriplus.run(SINGLE, "--set", "t_final=1.555", "--max-time", 0)
    scriplus.run(SINGLE, "--set", "t_final=1.6", "--max-time", 0)
    scriplus.run(SINGLE, "--set", "t_final=1.6", name="fresh")
    assert digits(tmp_path / "campaign.h5") == digits(tmp_path / "fresh.h5")


def test_results_and_work_folder_can_move_together(scriplus, tmp_path):
    scriplus.run(SINGLE, "--max-time", 0, name="old", status=3)
    (tmp_path / "old.h5.work").rename(tmp_path / "campaign.h5.work")
    run, = read_csv(scriplus("status", "campaign.h5", "--all", "--format", "csv").stdout)
    assert float(run["t"]) > 0
    scriplus.run(SINGLE)


def test_files_under_the_names_of_another_release_are_found(scriplus, tmp_path):
    scriplus.run(PAIR)
    first = timings(scriplus)
    (tmp_path / "campaign.h5").unlink()
    for number, path in enumerate(scriplus.saved()):
        path.rename(path.with_name(f"{number:032}.h5"))
    assert len(scriplus.series(run=1)) == 51
    scriplus.run(PAIR, ranks=2)
    assert timings(scriplus) == first


@pytest.mark.parametrize("other", ["name: other\n" + PAIR, PAIR.replace("64", "80")])
def test_another_campaign_takes_over_a_file_only_on_request(scriplus, tmp_path, other):
    scriplus.run(PAIR)
    first = timings(scriplus)
    before = (tmp_path / "campaign.h5").read_bytes()
    shutil.rmtree(tmp_path / "campaign.h5.work")
    refusal = scriplus.run(other, status=2).stderr
    assert "campaign.h5" in refusal and "--replace" in refusal
    assert (tmp_path / "campaign.h5").read_bytes() == before
    assert not (tmp_path / "campaign.h5.work").exists()
    scriplus.run(other, "--replace")
    scriplus.run(PAIR, "--replace")
    assert timings(scriplus) == first


@pytest.mark.parametrize("other", ["name: other\n" + SINGLE, PAIR])
def test_an_unfinished_campaign_gives_way_only_on_request(scriplus, other):
    scriplus.run(SINGLE, "--max-time", 0, status=3)
    manifest, = scriplus.saved("campaign.h5")
    before = manifest.read_bytes()
    assert "--replace" in scriplus.run(other, status=2).stderr
    assert "--replace" in scriplus("submit", "campaign.yaml", status=2, env={"PATH": ""}).stderr
    assert manifest.read_bytes() == before
    scriplus.run(other, "--replace")


@pytest.mark.parametrize("kind", ["text", "hdf5"])
def test_a_foreign_file_is_never_overwritten(scriplus, tmp_path, kind):
    scriplus.run(PAIR)
    path = scriplus.write("campaign.h5", "my notes\n")
    if kind == "hdf5":
        with h5py.File(path, "w") as file:
            file.attrs["format"] = "mine"
    before = path.read_bytes()
    assert "campaign.h5 is not a" in scriplus.run(PAIR, "--replace", status=2).stderr
    assert path.read_bytes() == before


def test_an_empty_file_is_called_empty(scriplus):
    scriplus.write("campaign.h5", "")
    assert "it is empty" in scriplus.run(PAIR, status=2).stderr
    assert "it is empty" in scriplus("table", "campaign.h5", status=2).stderr
    assert "it is empty" in scriplus("report", "campaign.h5", status=2).stderr
