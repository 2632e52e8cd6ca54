"""What a figure or a report must tell its reader about the runs: which is which, whose gauge
changed, which are inaccurate, and what the studies found."""
import shutil

import h5py
import numpy as np
import pytest
from conftest import BINARY, ROOT, Scriplus
from forgery import replace_table

from scriplus import Results, plots, report

SWEEP = """
parameters: {points: 32, t_final: 0.16, snapshot_interval: 0.02, width: 0.2}
sweep:
  amplitude: {from: 0.001, to: 0.009, count: 9}
  formulation: [z4c, gbssn]
"""
CONVERGENCE = """
parameters: {amplitude: 0.003, center: 0.5, width: 0.2, t_final: 0.6}
convergence: {points: [48, 64, 96]}
"""


@pytest.fixture(autouse=True)
def engine(monkeypatch):
    monkeypatch.setenv("SCRIPLUS", str(BINARY))


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    program = Scriplus(tmp_path_factory.mktemp("marks"))
    program.run(SWEEP, name="sweep")
    program.run(CONVERGENCE, name="convergence", status=None)
    return program


@pytest.fixture
def forged(program, tmp_path):
    """The sweep, with whole tables or single columns replaced."""
    def forge(**tables):
        path = shutil.copy(program.folder / "sweep.h5", tmp_path)
        for name, columns in tables.items():
            with Results(path) as results:
                kept = results.table(name) if name in ("runs", "details") else {}
            with h5py.File(path, "r+") as file:
                file.require_group(name)
            replace_table(path, name, {**kept, **columns})
        return Results(path)
    return forge


@pytest.fixture
def page(monkeypatch):
    """A report, with its figures' names in place of their pictures."""
    monkeypatch.setattr(report, "_figure", lambda _, name, *args, **options: f"[{name}]")
    return report.report


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def marks(axes, label):
    return [line.get_xydata().tolist() for line in axes.lines if line.get_label().startswith(label)]


def test_each_of_many_runs_has_a_look_of_its_own_that_is_explained(forged):
    figure = plots.draw("bondi_mass", forged(runs={"reason": [""] * 18}))
    axes, bar = figure.axes
    assert len({(line.get_color(), line.get_linestyle()) for line in axes.lines}) == 18
    assert bar.get_ylabel() == "amplitude"
    assert legend(figure) == ["formulation = z4c", "formulation = gbssn"]


def test_a_change_of_gauge_is_listed_and_marked(forged, page):
    results = forged(events={"run": [3, 3, 4], "t": [0.04, 0.08, 0.1],
                             "event": ["zoom", "gauge", "refine"], "reason": ["why"] * 3,
                             "change": ["a", "slicing <b>", "c"]})
    run = results.run(3)
    assert run.events["t"].tolist() == [0.04, 0.08] and len(results.events["t"]) == 3
    row = {name: column[run.series()["t"] == 0.08].item() for name, column in run.series().items()}
    figure = plots.draw("bondi_mass", results.select(run=[3, 4]))
    assert marks(figure.axes[0], "gauge") == [[[row["bondi_time"], row["bondi_mass"]]]]
    assert "gauge changed" in legend(figure)
    (start, end), = marks(plots.draw("spacetime", run, time="proper").axes[0], "gauge")
    assert start[1] == end[1] == row["proper_time"]
    assert "slicing &lt;b&gt;" in page(results) and "1 of the runs changed their" in page(results)


def test_estimates_are_read_and_reported_to_their_errors(forged, page):
    results = forged(estimates={"point": [1], "run": [1], "final_mass": [0.123456789],
                                "final_mass_error": [2e-5], "note": ["round-off"]})
    assert results.points[1].table("estimates") == results.estimates
    for shown in (page(results).split('id="estimates"')[1], results._repr_html_()):
        assert "<td>0.123457</td><td>2.00e-05</td>" in shown and "round-off" in shown


def test_an_older_file_has_no_events_and_no_estimates():
    with Results(ROOT / "tests/fixtures/v1/results.h5") as old:
        assert not old.events and not old.estimates and not old.runs[0].events


def test_a_sweep_marks_its_inaccurate_runs(forged, page):
    reasons = [""] * 18
    reasons[2:5] = "under-resolved: 2 cells", "stop_at: dispersed", "the masses are off by 1%"
    results = forged(runs={"reason": reasons})
    cells, = marks(plots.draw("outcomes", results).axes[0], "inaccurate")
    assert cells == [[1.5, 0.5], [2.5, 0.5]]
    assert marks(plots.draw("masses", results).axes[1], "inaccurate") == [
        [[results.run(n)["amplitude"], results.run(n)["final_mass"]] for n in (2, 4)]]
    assert "2 of the runs are inaccurate" in page(results) and "[outcomes]" in page(results)


def test_a_swept_threshold_is_a_boundary_with_its_types(forged):
    nothing, points = np.full(18, np.nan), forged().table("points")
    first_type = points["amplitude"] > 0.0065
    results = forged(thresholds={
        **points, "parameter": ["width"] * 18, "threshold": 20 * points["amplitude"],
        "bracket_width": np.full(18, 1e-3), "discretisation_error": nothing,
        "collapses": ["below"] * 18, "gamma": np.where(first_type, np.nan, 0.37),
        "lifetime_exponent": np.where(first_type, 0.55, np.nan)})
    figure = plots.draw("thresholds", results.select(formulation="z4c"))
    assert legend(figure) == ["black hole", "dispersed", "type I", "type II"]
    assert [line.get_xdata()[0] for line in figure.axes[0].lines
            if line.get_marker() == "s"] == [0.007, 0.008, 0.009]
    hole = figure.axes[0].collections[-2].get_paths()[0]
    assert hole.contains_point((0.005, 0.09)) and not hole.contains_point((0.005, 0.11))


def test_type_i_has_its_lifetimes_with_the_tables_exponent(forged):
    distance = forged().table()["amplitude"] / 0.00095 - 1
    results = forged(
        runs={"outcome": ["black_hole"] * 18},
        details={"point": [0] * 18, "lifetime": 7 - 0.55 * np.log(distance)},
        thresholds={"point": [0], "parameter": ["amplitude"], "points": [32], "lower": [0.0009],
                    "upper": [0.001], "threshold": [0.00095], "lifetime_exponent": [0.55],
                    "lifetime_exponent_error": [0.007]})
    figure = plots.draw("lifetime", results.points[0])
    runs, law = figure.axes[0].lines
    np.testing.assert_allclose(runs.get_xdata(), distance[2:])  # without the bracket's end
    np.testing.assert_allclose(law.get_ydata(), runs.get_ydata())
    assert r"\sigma = 0.550(7)" in legend(figure)[1]


def test_yang_mills_has_its_own_labels(scriplus):
    scriplus.run("parameters: {matter: yang_mills, points: 32, t_final: 0.02, amplitude: 0.01, "
                 "profile: R^2 * exp(-R^2)}")
    with Results(scriplus.folder / "campaign.h5") as results:
        for name in ("signal", "profiles"):
            assert plots.draw(name, results.run()).axes[0].get_ylabel().startswith("$w - 1$")


def test_convergence_is_one_table_and_an_error_against_cost(program, page):
    with Results(program.folder / "convergence.h5") as results:
        line, = plots.draw("cost", results.points[0], "signal").axes[0].lines
        assert line.get_xdata().tolist() == [run["core_seconds"] for run in results]
        errors = results.table("convergence", quantity="signal")["error"]
        assert line.get_ydata().tolist() == errors.tolist()
        section = page(results).split('id="convergence"')[1]
    shown = section.split("<details>")[0]
    assert shown.count("<table>") == 1 and "bondi_mass" in shown and "gamma_rr" not in shown
    assert "[cost]" in section
    latex = program(*shown.split("<code>scriplus ")[1].split("</code>")[0].split()).stdout
    assert latex.count(r"\begin{tabular}") == 1
