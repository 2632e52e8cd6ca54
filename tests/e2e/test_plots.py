"""What the plots show: their coordinates, their labels, and runs of several files."""
import shutil

import numpy as np
import pytest
from campaigns import SEARCH
from conftest import ROOT, Scriplus
from forgery import rename_field, replace_table

from scriplus import BadInput, Results, plots
from scriplus.cli import main
from scriplus.plots.style import label_short_log_axes, panels, render

PULSE = "parameters: {points: 80, t_final: 0.8, snapshot_interval: 0.1, center: 0.5, width: 0.2}\n"
GRID = """
parameters: {points: 32, t_final: 0.01, width: 0.2}
sweep: {kappa1: [1, 2, 4], center: [0.3, 0.4]}
"""
OLD_FILE = ROOT / "tests/fixtures/v1/results.h5"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    program = Scriplus(tmp_path_factory.mktemp("plots"))
    program.run(PULSE, "--set", "amplitude=0.01", name="weak")
    program.run(PULSE, "--set", "amplitude=0.02", name="strong")
    program.run(GRID, name="grid")
    return program.folder


@pytest.fixture(scope="module")
def run(folder):
    with Results(folder / "strong.h5") as results:
        yield results.run()


def words(label):
    return " ".join(label.split())


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_profiles_stand_on_areal_radius_and_proper_time(run):
    figure = plots.draw("profiles", run, "phi", radius="areal", time="proper")
    axes, = figure.axes
    last, series = run.snapshot(), run.series()
    curve = [line for line in axes.lines if len(line.get_xdata()) > 1][-1]
    np.testing.assert_array_equal(curve.get_xydata().T, [last["areal_radius"], last["phi"]])
    assert legend(figure)[-1] == rf"$\tau = {series['proper_time'][-1]:.4g}$"
    assert "areal radius" in axes.get_xlabel() and "rescaled" in axes.get_ylabel()


@pytest.mark.parametrize("radius, column", [("compactified", "r"), ("areal", "areal_radius")])
def test_a_map_puts_the_pulse_at_its_radius_and_time(run, radius, column):
    axes = plots.draw("spacetime", run, radius=radius, time="bondi").axes[0]
    mesh = axes.collections[0]
    corners = mesh.get_coordinates()
    colours = mesh.get_array().reshape(len(corners) - 1, -1)
    for row, rows in list(enumerate(run.snapshots().values()))[:3]:
        peak = rows[column][rows["phi"].argmax()]
        assert corners[row, colours[row].argmax(), 0] == pytest.approx(peak, rel=0.02)
    assert corners[-1, 0, 1] == pytest.approx(run.series()["bondi_time"][-1])


def test_a_field_of_another_matter_model_needs_no_entry(folder, tmp_path):
    path = shutil.copy(folder / "weak.h5", tmp_path)
    rename_field(path, "snapshots", "phi", "w", "rescaled potential in $, as it evolves")
    rename_field(path, "snapshots", "pi", "w_dot", "time derivative of w")
    with Results(path) as results:
        assert plots.draw("profiles", results.run()).axes[0].get_ylabel() == (
            r"rescaled potential in \$")
        figure = plots.draw("spacetime", results.run(), "w_dot")
        assert "time derivative of the rescaled potential" in words(figure.axes[1].get_ylabel())
        render(figure, "svg")


def test_an_old_file_says_which_columns_it_lacks():
    with Results(OLD_FILE) as results:
        with pytest.raises(BadInput, match="an earlier release"):
            plots.draw("profiles", results.runs[0], "mass_function")
        axes, = plots.draw("profiles", results.runs[0], "misner_sharp_mass").axes
        assert "noise" in axes.get_ylabel()


def test_labels_tell_physical_fields_from_rescaled_ones(run):
    kinds = {"phi": "rescaled", "pi": "rescaled", "alpha": "rescaled", "gamma_rr": "conformal",
             "physical_phi": "physical", "energy_density": "physical", "compactness": "2m/R"}
    figure = plots.draw("profiles", run, ",".join(kinds), radius="areal", time="bondi")
    for axes, kind in zip(figure.axes, kinds.values()):
        assert kind in axes.get_ylabel()


def test_runs_of_several_files_get_a_legend(folder, monkeypatch, capsys):
    with Results(folder / "weak.h5") as weak, Results(folder / "strong.h5") as strong, \
            Results(folder / "grid.h5") as grid, Results(OLD_FILE) as old:
        figure = plots.draw("signal", weak.runs + strong.runs)
        assert legend(figure) == ["amplitude = 0.01, weak.h5", "amplitude = 0.02, strong.h5"]
        np.testing.assert_array_equal(figure.axes[0].lines[1].get_ydata(),
                                      strong.run().series()["signal"])
        many = plots.draw("bondi_mass", grid.runs + grid.runs + weak.runs)
        assert [entry.split()[-1] for entry in legend(many)] == ["grid.h5"] * 6 + ["weak.h5"]
        entries = set(legend(plots.draw("signal", old.runs[:2] + weak.runs)))
        assert sum(entry.endswith(".h5") for entry in entries) == 3
    monkeypatch.chdir(folder)
    assert main("plot weak.h5 strong.h5 signal --xlim 0:0.5 -o both.svg".split()) == 0
    assert main("plot weak.h5 strong.h5 profiles".split()) == 2
    assert "takes one file" in capsys.readouterr().err


def test_a_threshold_over_two_keys_is_a_map(folder, tmp_path):
    path = shutil.copy(folder / "grid.h5", tmp_path)
    with Results(path) as results:
        points = results.table("points")
    values = points["kappa1"] + points["center"]
    values[-1] = np.nan
    replace_table(path, "thresholds", {
        **points, "parameter": ["amplitude"] * 6, "threshold": values,
        "bracket_width": np.full(6, 0.01), "discretisation_error": np.full(6, np.nan)})
    with Results(path) as results:
        axes, bar = plots.draw("thresholds", results.runs).axes
        curve = plots.draw("thresholds", results.select(center=0.3)).axes[0].lines[0]
    np.testing.assert_allclose(axes.collections[0].get_array().reshape(2, 3).filled(np.nan),
                               [[1.3, 2.3, 4.3], [1.4, 2.4, np.nan]])
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("kappa1", "center")
    assert bar.get_ylabel() == "threshold amplitude" and axes.texts[-1].get_text() == "not found"
    np.testing.assert_allclose(curve.get_xydata().astype(float), [[1, 1.3], [2, 2.3], [4, 4.3]])


def test_a_searchs_outcomes_stand_at_their_values(scriplus):
    scriplus.run(SEARCH)
    with Results(scriplus.folder / "campaign.h5") as results:
        axes, = plots.draw("outcomes", results.runs).axes
        for line in axes.lines:
            runs = results.select(outcome=line.get_label().replace(" ", "_"))
            assert list(line.get_xdata()) == [run["amplitude"] for run in runs]
    assert {"dispersed", "black hole"} <= {line.get_label() for line in axes.lines}


@pytest.mark.parametrize("low, high", [(2e-4, 9e-4), (1.1e-4, 1.2e-4), (3e-9, 8e-8), (20, 900)])
def test_a_short_logarithmic_axis_has_several_labels(low, high):
    figure, (axes,) = panels()
    axes.set(yscale="log", ylim=(low, high))
    label_short_log_axes(figure)
    render(figure, "svg")
    assert len({label.get_text() for label in axes.get_yticklabels()
                if low <= label.get_position()[1] <= high}) >= 3
