"""Files of every released format still open. tests/fixtures/make.sh wrote them."""
import shutil

import pytest

from conftest import ROOT, read_csv

FIXTURES = ROOT / "tests" / "fixtures"


@pytest.fixture(params=["v1", "v2"])
def stored(request, tmp_path):
    """Copies a version's files into the test's folder, and returns its expected tables."""
    shutil.copytree(FIXTURES / request.param, tmp_path, dirs_exist_ok=True)
    return {name: read_csv((tmp_path / f"{name}.csv").read_text()) for name in ("runs", "series")}


def assert_holds(rows, expected):
    """Later releases may add columns."""
    assert len(rows) == len(expected) > 0
    assert all(old.items() <= new.items() for old, new in zip(expected, rows))


def test_the_results_file_opens_and_can_be_extended(scriplus, stored):
    assert_holds(scriplus.table("results.h5"), stored["runs"])
    assert_holds(scriplus.series("results.h5", 1), stored["series"])
    message = scriplus("run", "campaign.yaml", "-o", "results.h5",
                       "--set", "sweep.amplitude=[0.01, 0.02, 0.03]").stderr
    assert "(2 already finished)" in message
    assert_holds(scriplus.series("results.h5", 1), stored["series"])


def test_the_checkpoint_resumes(scriplus, stored):
    assert_holds(scriplus.table("stopped.h5"), stored["runs"][:1])
    waiting = read_csv(scriplus("status", "stopped.h5", "--all", "--format", "csv").stdout)[1]
    assert 0 < float(waiting["t"]) < 3
    message = scriplus("run", "campaign.yaml", "-o", "stopped.h5").stderr
    assert "(1 already finished)" in message and "stopped.h5.work" not in message
    # Another kind of CPU rounds differently.
    for old, new in zip(stored["series"], scriplus.series("stopped.h5", 1), strict=True):
        assert float(new["phi_scri"]) == pytest.approx(float(old["phi_scri"]), abs=1e-10)


@pytest.mark.parametrize("results, removed", [
    ("results.h5", None), ("stopped.h5", "runs"), ("stopped.h5", "checkpoints")])
def test_reusing_the_work_of_another_build_warns_once(scriplus, stored, tmp_path, results, removed):
    if removed:
        shutil.rmtree(tmp_path / "stopped.h5.work" / removed)
    message = scriplus("run", "campaign.yaml", "-o", results).stderr
    assert message.count("reusing results of scriplus") == 1
    # A resumed run bears the version that finished it.
    again = scriplus("run", "campaign.yaml", "-o", results).stderr
    assert "up to date" in again and ("reusing" in again) == (removed != "runs")
