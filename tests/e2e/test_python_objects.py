"""Results as ordinary Python objects, and values that mean the same as in a campaign file."""
import copy
import pickle
import shutil
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from conftest import BINARY

import scriplus as package
from scriplus import BadInput, storage

TINY = {"points": 32, "t_final": 0.02, "amplitude": 0.001, "width": 0.2}
pytestmark = pytest.mark.usefixtures("in_folder")


@pytest.fixture
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SCRIPLUS", str(BINARY))


def run(campaign=None, output="scan.h5", overrides=None, **sections):
    return package.run(campaign or {"parameters": TINY, **sections}, output, overrides=overrides,
                       progress=False, threads=1)


def write_table(path, scale=1.0):
    radii = np.linspace(0, 5, 51)
    Path(path).parent.mkdir(exist_ok=True)
    np.savetxt(path, np.c_[radii, scale * np.exp(-radii**2)], header="R phi", comments="")


def test_a_run_is_a_mapping_and_results_are_a_collection():
    results = run(sweep={"kappa1": [1, 2]})
    first, second = results
    assert len(results) == 2 and second in results and results.runs == [first, second]
    assert "final_mass" in first and "KAPPA1" in first and "kapa1" not in first and 0 not in first
    assert len(first) == len(dict(first)) and {**second}["kappa1"] == 2
    with pytest.raises(KeyError, match="^unknown key 'kapa1'; did you mean 'kappa1'"):
        first["kapa1"]
    results.runs.reverse()
    assert results.run(kappa1=1)["kappa1"] == 1


def test_the_same_thing_is_equal_however_it_was_reached():
    results = run(sweep={"kappa1": [1, 2]})
    with package.open(Path("scan.h5").resolve()) as again:
        assert again == results and again.points == results.points
        assert len({*again, *results}) == 2 and again.run(0) != results.run(1)
        assert again.table() == results.table() == results.table().copy()  # which has NaN
        assert again.run(0).series() != results.run(1).series()
        unread = package.open("scan.h5")
    unread.close()
    assert repr(unread) == "<scan.h5: closed>" and results != run(sweep={"kappa1": [3]})


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy,
                                       lambda thing: pickle.loads(pickle.dumps(thing))])
def test_a_copy_outlives_its_file_and_its_original(duplicate, tmp_path):
    results = run(sweep={"kappa1": [1, 2]})
    series, things = results.run(1).series(), [results, results.runs[1], results.points[1]]
    assert [duplicate(thing) for thing in [*things, series]] == [*things, series]
    kept = duplicate(results)
    results.close()
    (tmp_path / "scan.h5").unlink()
    assert duplicate(kept).run(kappa1=2).series() == series


def test_a_large_file_is_pickled_by_its_path_and_never_mistaken(monkeypatch, tmp_path):
    monkeypatch.setattr(storage, "MOST_PICKLED_BYTES", 0)
    original = run().run()
    pickled = pickle.dumps(original)
    monkeypatch.chdir("/")
    assert len(pickled) < 50_000 and pickle.loads(pickled).series() == original.series()
    monkeypatch.chdir(tmp_path)
    run(sweep={"kappa1": [3]})
    late = pickle.loads(pickled)  # an error here would hang a pool
    with pytest.raises(BadInput, match="has changed.*scriplus.open"):
        late.series()


def test_a_run_is_found_by_any_spelling_of_its_values():
    results = run(constants={"Big": Fraction(1, 2)}, variants={
        "compact": {"profile": " Big *\nexp(-r^2/0.01)", "observers": 0.5, "slicing": "1+log"},
        "areal": {"profile": "Big * exp(-R^2/0.01)", "observers": (0.5, 0.9), "courant": 0.1,
                  "well_balanced": "off", "slicing": "harmonic"}})
    for number, conditions in enumerate([
            [("profile", " Big *\nexp(-r^2/0.01)"), ("observers", 0.5), ("observers", [0.5]),
             ("SLICING", "1+log"), ("well_balanced", np.True_), ("courant", None)],
            [("profile", "Big * exp(-R^2/0.01)"), ("observers", np.array([0.5, 0.9])),
             ("observers", "[.5,.9]"), ("well_balanced", "off"), ("courant", "1d-1")]]):
        for key, value in conditions:
            assert results.select(**{key: value}) == [results.run(number)], (key, value)
    assert len(results.select(observers=[[0.5], [0.5, 0.9]], big=0.5, kappa1="auto")) == 2
    assert not results.select(observers=[0.9])
    with pytest.raises(BadInput, match="whether it was auto"):
        results.select(width=None)


def test_a_tables_path_counts_from_the_campaign_as_after_set(scriplus):
    write_table("inner/t.txt")
    write_table("t.txt", scale=2)
    shutil.copy("t.txt", "only_here.txt")
    scriplus.write("inner/c.yaml", "parameters: {points: 32, t_final: 0.02, amplitude: 0.001}")
    scriplus("run", "inner/c.yaml", "--set", "profile_file=t.txt")
    inner = package.open("c.h5").run()["initial_mass"]
    for name, ratio in (("t.txt", 1), (Path("only_here.txt"), 4)):
        found = run("inner/c.yaml", overrides={"profile_file": name}).run(profile_file=name)
        assert found["initial_mass"] / inner == pytest.approx(ratio, rel=1e-3)
    results = run(output="both.h5", sweep={"profile_file": ["t.txt", Path("inner/t.txt")]})
    assert results.run(profile_file="./inner/t.txt")["initial_mass"] == inner


def test_empty_sections_and_typed_overrides_mean_what_they_do_in_a_file():
    empty = run(sweep=None, constants=None, variants={"base": None, "other": {"kappa1": 2}})
    assert empty.table()["variant"].tolist() == ["base", "other"]
    for number, overrides in enumerate([{"sweep.kappa1": "[1, 2]"}, ["sweep.kappa1=[1, 2]"],
                                        {"sweep.kappa1": {2, 1}, "width": None}]):
        assert run(output=f"{number}.h5", overrides=overrides).table()["kappa1"].tolist() == [1, 2]
