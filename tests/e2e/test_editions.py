"""Campaigns that rely on an earlier release's defaults go on with them, from that release's files.
tests/fixtures/make_edition.sh wrote those, and the tables of its unbroken jobs."""
import shutil
import tarfile

import pytest

from conftest import ROOT, flip_bit, read_csv

RELEASES = {1: "0.1.0+g38c479f", 2: "0.1.0+g17b71f3"}


def keeps(edition):
    return f"began with edition {edition} of the defaults, and keeps them"


@pytest.fixture(params=RELEASES)
def edition(request, tmp_path):
    """Unpacks an edition's files into the test's folder."""
    folder = ROOT / "tests" / "fixtures" / f"edition{request.param}"
    with tarfile.open(folder / "campaigns.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(tmp_path)
    return request.param


def expected(scriplus, name, table):
    return read_csv((scriplus.folder / f"{name}.{table}.csv").read_text())


def assert_as_unbroken(scriplus, edition, name):
    """Another kind of processor rounds differently, and a collapse amplifies that."""
    results = f"{name}.h5"
    for old, new in zip(expected(scriplus, name, "parameters"),
                        scriplus.table(results, "parameters"), strict=True):
        assert old.items() <= new.items() and new["defaults"] == str(edition)
    for old, new in zip(expected(scriplus, name, "runs"), scriplus.table(results), strict=True):
        assert new["outcome"] == old["outcome"]
        for column in ("t_end", "initial_mass", "max_ricci"):
            if old[column]:
                assert float(new[column]) == pytest.approx(float(old[column]), rel=1e-7), column
        old_series = expected(scriplus, name, f"series{old['run']}")
        new_series = scriplus.series(results, old["run"])
        for column in ("t", "phi_scri"):
            values = [float(row[column]) for row in old_series]
            assert [float(row[column]) for row in new_series] == pytest.approx(
                values, abs=1e-9 * max(map(abs, values))), column


def saved_times(scriplus, results):
    rows = read_csv(scriplus("status", results, "--all", "--format", "csv").stdout)
    return [float(row["t"] or 0) for row in rows]


@pytest.mark.parametrize("name, least_finished", [
    ("sweep", 1), ("search", 4), ("convergence", 1), ("tail", 0)])
def test_an_unfinished_campaign_goes_on_from_its_checkpoints(scriplus, edition, name,
                                                             least_finished):
    results = f"{name}.h5"
    finished = scriplus.counts(results)["done"]
    assert finished >= least_finished
    before = saved_times(scriplus, results)
    # One slice of work. A run that began again would be no further than its checkpoint.
    message = scriplus("run", f"{name}.yaml", "--max-time", 0, status=3).stderr
    assert keeps(edition) in message and "starts again" not in message
    after = saved_times(scriplus, results)
    assert all(new >= old for old, new in zip(before, after))
    assert any(new > old > 0 for old, new in zip(before, after))

    assert keeps(edition) in scriplus("run", f"{name}.yaml").stderr
    assert_as_unbroken(scriplus, edition, name)
    versions = [run["code_version"] for run in scriplus.table(results, "details")]
    assert versions.count(RELEASES[edition]) == finished
    assert "up to date" in scriplus("run", f"{name}.yaml").stderr


@pytest.mark.parametrize("edition", [2], indirect=True)
def test_a_collapse_goes_on_in_the_gauge_to_which_it_had_changed(scriplus, edition):
    saved, = saved_times(scriplus, "collapse.h5")
    assert "starts again" not in scriplus("run", "collapse.yaml").stderr
    assert_as_unbroken(scriplus, edition, "collapse")
    gauge, = (row for row in scriplus.table("collapse.h5", "events") if row["event"] == "gauge")
    assert "slicing: one_plus_log -> harmonic" in gauge["change"]
    assert float(gauge["t"]) == saved and "checkpoint" in gauge["reason"]


def test_the_saved_runs_tell_the_edition_if_nothing_else_does(scriplus, edition, tmp_path):
    finished = scriplus.counts("sweep.h5")["done"]
    flip_bit(tmp_path / "sweep.h5.work" / "campaign.h5")
    message = scriplus("run", "sweep.yaml").stderr
    assert keeps(edition) in message and f"({finished} already finished)" in message


@pytest.mark.parametrize("keeps_folder", [True, False])
def test_a_finished_run_is_extended_with_its_own_defaults(scriplus, edition, tmp_path,
                                                          keeps_folder):
    if not keeps_folder:
        shutil.rmtree(tmp_path / "extended.h5.work")
    assert "up to date" in scriplus("run", "extended.yaml").stderr
    message = scriplus("run", "extended.yaml", "--set", "t_final=2").stderr
    assert keeps(edition) in message and "starts again" not in message
    assert_as_unbroken(scriplus, edition, "extended")


def test_replace_keeps_the_edition_only_for_the_same_campaign(scriplus, edition):
    """A job that was submitted with --replace passes it at every requeue."""
    assert keeps(edition) in scriplus("run", "extended.yaml", "--replace").stderr
    for other in ("defaults=3", "amplitude=0.02"):
        shutil.copy(scriplus.folder / "extended.h5", scriplus.folder / f"{other}.h5")
        message = scriplus("run", "extended.yaml", "-o", f"{other}.h5", "--set", other,
                           "--replace").stderr
        assert keeps(edition) not in message
        assert scriplus.table(f"{other}.h5", "parameters")[0]["defaults"] != str(edition)
