"""Thresholds of any criterion, and thresholds followed through their echoes."""
import signal

import pytest

from e2e.conftest import wait_until

FOLLOW = ("parameters: {matter: yang_mills, tuning: threshold, amplitude: 0.1371767, points: 150, "
          "order: 8, follow_echoes: 4}")


def test_a_criterion_is_false_at_one_end_of_the_bracket_and_true_at_the_other(scriplus):
    """The initial mass of amplitude 0.058 is known from an independent solver."""
    scriplus.run("parameters: {t_final: 0}\nthreshold: {bracket: [0.01, 0.1], tolerance: 1e-7, "
                 "criterion: initial_mass < 0.1057341}")
    [row] = scriplus.table(name="thresholds")
    assert float(row["threshold"]) == pytest.approx(0.058, abs=3e-8)
    assert row["collapses"] == "below"


@pytest.mark.parametrize("campaign, cause", [
    ("threshold: {criterion: horizon_mas > 1}", "horizon_mass"),
    ("threshold: {criterion: horizon_mass + 1}", "no condition"),
    ("threshold: {criterion: horizon_mass != 1}", "empty column"),
    ("parameters: {mass: 1}\nthreshold: {echoes: 3}", "regular centre"),
    ("threshold: {echoes: -1}", "echoes"),
])
def test_bad_studies_are_refused_by_name(scriplus, campaign, cause):
    assert cause in scriplus("check", scriplus.write("a.yaml", campaign), status=2).stderr


def test_following_goes_on_after_a_stop_to_the_same_digits(scriplus):
    scriplus.run(FOLLOW, name="whole")
    scriplus.write("parts.yaml", FOLLOW)
    process = scriplus.start("run", "parts.yaml", "-o", "parts.h5", "--checkpoint-interval", "0.02")
    wait_until(lambda: scriplus.saved("checkpoints/*", "parts.h5"))
    process.send_signal(signal.SIGTERM)
    scriplus.finish(process, status=3)
    scriplus.run(FOLLOW, name="parts", threads=2)
    turns = [scriplus("series", f"{name}.h5", 0, "--frame", "turns").stdout
             for name in ("whole", "parts")]
    assert turns[0] == turns[1] and turns[0].count("\n") > 10
