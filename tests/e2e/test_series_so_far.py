"""`series` of a run that has not finished."""
import re

from campaigns import ENDLESS
from conftest import flip_bit, read_csv, wait_until

RUN = """\
parameters: {points: 220, amplitude: 0.01, t_final: 1.5, output_interval: 0.005,
             snapshot_interval: 0.02, observers: [0.5]}
"""
FRAMES = "series", "snapshots", "observers", "centre", "scri"


def so_far(scriplus, *arguments):
    """The rows of run 0, the time that it has reached, and its t_final."""
    result = scriplus("series", "campaign.h5", 0, *arguments)
    times = re.search(r"run 0 is unfinished: it is saved up to t = (\S+) of (\S+)", result.stderr)
    return read_csv(result.stdout), float(times[1]), float(times[2])


def test_a_stopped_run_gives_the_start_of_every_frame(scriplus):
    for _ in range(2):
        scriplus.run(RUN, "--max-time", 0, status=3)
    started = {frame: so_far(scriplus, "--frame", frame)[0] for frame in FRAMES}
    rows, reached, t_final = so_far(scriplus)
    assert 0 <= reached - float(rows[-1]["t"]) < 0.005 and 0 < reached < t_final == 1.5
    scriplus.run(scriplus("series", "campaign.h5", 0, "--parameters").stdout, name="again")

    scriplus.run(RUN)
    assert scriplus.series("again.h5") == scriplus.series()
    for frame, rows in started.items():
        whole = scriplus("series", "campaign.h5", 0, "--frame", frame)
        assert rows == read_csv(whole.stdout)[:len(rows)] and not whole.stderr
        assert rows or frame == "scri"


def test_a_run_under_way_can_be_followed(scriplus):
    scriplus.write("campaign.yaml", ENDLESS)
    scriplus.start("run", "campaign.yaml", "--checkpoint-interval", 0.001)
    wait_until(lambda: scriplus.saved("checkpoints/*"))
    first = so_far(scriplus)[1]
    wait_until(lambda: so_far(scriplus)[1] > first)
    assert "no checkpoint" in scriplus("series", "campaign.h5", 2, status=2).stderr


def test_a_damaged_checkpoint_gives_way_to_the_one_before(scriplus):
    scriplus.run(RUN, "--max-time", 0, status=3)
    earlier = so_far(scriplus)
    latest, = scriplus.saved("checkpoints/*")
    scriplus.run(RUN, "--max-time", 0, status=3)
    flip_bit(latest)
    assert so_far(scriplus) == earlier
    assert latest.name in scriplus("series", "campaign.h5", 0).stderr
    flip_bit(*scriplus.saved("checkpoints/*previous*"))
    assert not scriplus("series", "campaign.h5", 0, status=4).stdout


def test_a_lengthened_run_starts_with_the_shorter_one(scriplus):
    scriplus.run(RUN, "--set", "t_final=0.1")
    shorter = scriplus.series()
    scriplus.run(RUN, "--max-time", 0, status=3)
    for checkpoint in scriplus.saved("checkpoints/*"):
        checkpoint.unlink()
    assert so_far(scriplus) == (shorter, 0.1, 1.5)
