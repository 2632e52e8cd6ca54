"""Damaged files, full disks, missing permissions, and two jobs on one output."""
import os
import shutil
import subprocess
import time

import h5py
import pytest

from campaigns import ENDLESS, PAIR, SINGLE, SWEEP
from conftest import digits, flip_bit, wait_until


@pytest.fixture(autouse=True)
def excuse_hdf5(scriplus, monkeypatch):
    """HDF5 leaks an object header that fails its checksum."""
    suppressions = scriplus.write("leaks.txt", "leak:libhdf5\n")
    monkeypatch.setenv("LSAN_OPTIONS", f"suppressions='{suppressions}':print_suppressions=0")


def truncate(path):
    os.truncate(path, path.stat().st_size // 2)


def flip_header(path):
    flip_bit(path, 60)


def flip_dataset(name):
    def flip(path):
        with h5py.File(path) as file:
            offset = file[name].id.get_offset()
        flip_bit(path, offset + 9)
    return flip


DAMAGE = {"truncated": truncate, "header": flip_header, "data": flip_bit}


@pytest.mark.parametrize("damage, ranks", [("truncated", None), ("header", None), ("data", 2)])
def test_a_damaged_checkpoint_is_named_and_the_previous_one_used(scriplus, tmp_path, damage, ranks):
    scriplus.run(SINGLE, name="unbroken")
    for _ in range(2):
        scriplus.run(SINGLE, "--max-time", 0, status=3)
    latest, previous = scriplus.saved("checkpoints/*")
    assert "previous" in previous.name
    with h5py.File(latest) as file:
        state = file["state"][:].tobytes()
    DAMAGE[damage](latest)

    # One slice of work from the previous checkpoint leads to the damaged one's state.
    message = scriplus.run(SINGLE, "--max-time", 0, ranks=ranks, status=3).stderr
    assert f"{latest.name} is damaged" in message
    with h5py.File(latest) as file:
        assert file["state"][:].tobytes() == state
    assert len(scriplus.saved("damaged/*")) == 1
    scriplus.run(SINGLE)
    assert digits(tmp_path / "campaign.h5") == digits(tmp_path / "unbroken.h5")


@pytest.mark.parametrize("damage, ranks", [("truncated", None), ("data", None), ("data", 2)])
def test_damaged_run_files_are_named_and_computed_again(scriplus, tmp_path, damage, ranks):
    study = "parameters: {amplitude: 0.01, t_final: 0.5}\nconvergence: {points: [48, 64, 96]}\n"
    campaign = study if ranks else PAIR
    status = scriplus.run(campaign, status=None).returncode
    expected = digits(tmp_path / "campaign.h5")
    (tmp_path / "campaign.h5").unlink()
    damaged = scriplus.saved()[:2]
    for path in damaged:
        DAMAGE[damage](path)
    message = scriplus.run(campaign, ranks=ranks, status=status).stderr
    assert all(f"{path.name} is damaged" in message for path in damaged)
    assert digits(tmp_path / "campaign.h5") == expected


@pytest.mark.parametrize("damage, command", [
    (truncate, ["table"]), (flip_header, ["status"]), (lambda path: flip_bit(path, 1), ["table"]),
    (flip_dataset("runs/final_mass"), ["table"]), (flip_dataset("series/phi_scri"), ["series", 0]),
    (flip_dataset("series/run_count"), ["series", 1])])
def test_a_damaged_results_file_is_named_and_written_again(scriplus, tmp_path, damage, command):
    scriplus.run(PAIR)
    results = tmp_path / "campaign.h5"
    expected = digits(results)
    damage(results)
    refusal = scriplus(command[0], "campaign.h5", *command[1:], status=4)
    assert "campaign.h5 is damaged" in refusal.stderr and not refusal.stdout
    message = scriplus.run(PAIR).stderr
    assert "campaign.h5 is damaged" in message and "(2 already finished)" in message
    assert digits(results) == expected


def test_without_its_work_folder_a_damaged_file_is_salvaged_or_left_alone(scriplus, tmp_path):
    scriplus.run(PAIR)
    results = tmp_path / "campaign.h5"
    expected = digits(results)
    shutil.rmtree(tmp_path / "campaign.h5.work")
    flip_dataset("series/phi_scri")(results)
    assert "(1 already finished)" in scriplus.run(PAIR).stderr
    assert digits(results) == expected

    shutil.rmtree(tmp_path / "campaign.h5.work")
    truncate(results)
    before = results.read_bytes()
    assert "campaign.h5 is damaged" in scriplus.run(PAIR, status=4).stderr
    assert results.read_bytes() == before


def test_a_file_of_a_later_format_is_refused(scriplus, tmp_path):
    scriplus.run(PAIR)
    with h5py.File(tmp_path / "campaign.h5", "r+") as file:
        file.attrs["format_version"] = 2
    assert "later release" in scriplus("table", "campaign.h5", status=2).stderr
    assert "later release" in scriplus.run(PAIR, status=2).stderr


@pytest.fixture
def small_disk(tmp_path):
    """Returns a function that sets the size of the file system at disk/, in kB."""
    disk = tmp_path / "disk"
    disk.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "tmpfs", disk], capture_output=True).returncode:
        pytest.skip("may not mount a file system")
    yield lambda size: subprocess.run(["mount", "-o", f"remount,size={size}k", disk], check=True)
    subprocess.run(["umount", "--lazy", disk], check=True)


def test_a_full_disk_is_named_and_loses_nothing(scriplus, tmp_path, small_disk):
    scriplus.run(SWEEP)
    size = (tmp_path / "campaign.h5").stat().st_size // 1000
    command = "run", "campaign.yaml", "-o", "disk/a.h5"
    small_disk(size // 2)
    message = scriplus(*command, ranks=2, status=4).stderr
    assert "disk/a.h5.work/" in message and "No space left" in message
    assert 0 < len(scriplus.table("disk/a.h5")) < 8
    small_disk(size * 3 // 2)
    assert "cannot write disk/a.h5: No space left" in scriplus(*command, ranks=2, status=4).stderr
    assert scriplus.table("disk/a.h5") == scriplus.table()
    small_disk(size * 3)
    scriplus(*command)
    assert digits(tmp_path / "disk/a.h5") == digits(tmp_path / "campaign.h5")


def test_a_limit_on_file_size_leaves_the_old_results(scriplus, tmp_path):
    scriplus.run(PAIR)
    before = (tmp_path / "campaign.h5").read_bytes()
    longer = PAIR.replace("0.01]", "0.01, 0.02]")
    for limit, name in (8000, "campaign.h5.work/runs/"), (len(before), "campaign.h5:"):
        message = scriplus.run(longer, prefix=["prlimit", f"--fsize={limit}"], status=4).stderr
        assert f"cannot write {name}" in message
        assert (tmp_path / "campaign.h5").read_bytes() == before
    assert "(3 already finished)" in scriplus.run(longer).stderr


@pytest.mark.parametrize("closed, ranks", [(".", 2), ("a.h5.work/runs", None)])
def test_an_unwritable_folder_is_named_before_any_work(scriplus, tmp_path, closed, ranks):
    # Root ignores permissions until it gives up that power.
    as_user = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
    scriplus.write("campaign.yaml", PAIR)
    (tmp_path / "out" / closed).mkdir(mode=0o555, parents=True)
    message = scriplus("run", "campaign.yaml", "-o", "out/a.h5", ranks=ranks, status=4,
                       prefix=as_user if os.geteuid() == 0 else []).stderr
    assert "out/a.h5" in message and "Permission denied" in message
    assert "runs on" not in message


NO_LOCKS = """
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <unistd.h>
int flock(int file, int operation) { errno = ENOLCK; return -1; }
int fcntl(int file, int command, ...)
{
    va_list rest;
    va_start(rest, command);
    if (command == F_SETLK || command == F_SETLKW || command == F_GETLK)
        return flock(file, command);
    return syscall(SYS_fcntl, file, command, va_arg(rest, long));
}
"""


@pytest.fixture
def without_locks(scriplus, tmp_path):
    """The environment of a file system on which every lock fails."""
    library = tmp_path / "no_locks.so"
    source = scriplus.write("no_locks.c", NO_LOCKS)
    subprocess.run(["gcc", "-shared", "-fPIC", source, "-o", library], check=True)
    return {"LD_PRELOAD": str(library), "ASAN_OPTIONS": "verify_asan_link_order=0:detect_leaks=0"}


@pytest.mark.parametrize("locks", [True, False])
def test_a_second_job_is_turned_away_until_the_first_is_dead(scriplus, request, locks):
    env = {} if locks else request.getfixturevalue("without_locks")
    scriplus.write("endless.yaml", ENDLESS)
    first = scriplus.start("run", "endless.yaml", "-o", "campaign.h5", env=env)
    wait_until(lambda: scriplus.saved("unfinished"))
    message = scriplus.run(PAIR, env=env, status=4).stderr
    assert f"campaign.h5 is in use by process {first.pid}" in message
    scriplus.kill(first)
    assert "no job is working" in scriplus("status", "campaign.h5", env=env).stdout
    scriplus.run(PAIR, "--replace", env=env, ranks=None if locks else 2)
    assert len(scriplus.table()) == 2


def test_a_job_on_another_node_counts_while_it_writes(scriplus, tmp_path):
    scriplus.run(SINGLE, "--max-time", 0, status=3)
    activity = scriplus.write("campaign.h5.work/activity",
                              "host: elsewhere\npid: 1\njob: SLURM job 7 on elsewhere\n")
    job = scriplus.start("run", "campaign.yaml")
    while job.poll() is None:
        activity.touch()
        time.sleep(0.1)
    assert "in use by SLURM job 7" in scriplus.finish(job, status=4).stderr
    os.utime(activity, (time.time() - 100,) * 2)
    scriplus.run(SINGLE)


def test_a_job_shows_that_it_lives_while_the_disk_stalls(scriplus, tmp_path):
    scriplus.run(SINGLE, "--max-time", 0, status=3)
    os.mkfifo(tmp_path / "campaign.h5.work/runs/stalls.h5")  # opening it never returns
    job = scriplus.start("run", "campaign.yaml")
    activity, = wait_until(lambda: scriplus.saved("activity"))
    first = activity.stat().st_mtime
    wait_until(lambda: activity.stat().st_mtime > first + 1.5, seconds=20)
    assert job.poll() is None and not scriplus.saved("runs/" + "?" * 32 + ".h5")
