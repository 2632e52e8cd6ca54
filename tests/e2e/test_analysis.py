"""The Python reader, the plots and the report, on files that the engine writes."""
import shutil
from html.parser import HTMLParser

import h5py
import numpy as np
import pytest
from conftest import BINARY, Scriplus

from scriplus import BadInput, Results, Unreadable, plots
from scriplus.cli import main
from scriplus.plots.style import render

NAME = "<b>R&D</b> </title><script>x()</script>"
VARIANT = "_$\\alpha^$ <i>"
SWEEP = f"""# </pre><img src=x>
name: '{NAME}'
parameters: {{points: 100, t_final: 0.4, snapshot_interval: 0.05, observers: [0.5, 0.8],
             center: 0.5, width: 0.2}}
sweep:
  amplitude: {{from: 0.001, to: 0.004, count: 4}}
variants:
  '{VARIANT}': {{kappa1: 2}}
  unstable: {{courant: 2}}
"""
CONVERGENCE = """
parameters: {amplitude: 0.003, center: 0.5, width: 0.2, t_final: 0.6}
convergence: {points: [64, 96, 144]}
"""


@pytest.fixture(scope="module")
def engine(tmp_path_factory):
    program = Scriplus(tmp_path_factory.mktemp("analysis"))
    program.run(SWEEP, name="sweep", status=1)
    program.run(CONVERGENCE, name="convergence", status=None)
    return program


@pytest.fixture(scope="module")
def sweep(engine):
    with Results(engine.folder / "sweep.h5") as results:
        yield results


@pytest.fixture(scope="module")
def convergence(engine):
    with Results(engine.folder / "convergence.h5") as results:
        yield results


def assert_same(columns, rows):
    for name in rows[0]:
        texts = [row[name] for row in rows]
        expected = texts if columns[name].dtype.kind == "U" else [float(t or "nan") for t in texts]
        np.testing.assert_array_equal(columns[name], expected, name)


def test_reader_gives_the_engines_digits(engine, sweep, convergence):
    assert_same(sweep.table(), engine.table("sweep.h5"))
    assert_same(sweep.run(2).series(), engine.series("sweep.h5", 2))
    assert_same(convergence.table("convergence"), engine.table("convergence.h5", "convergence"))
    assert (sweep.name, sweep.campaign_text) == (NAME, SWEEP)


def test_runs_are_selected_by_value_list_or_function(sweep):
    assert sweep.run(amplitude=0.003, variant=VARIANT).parameters["kappa1"] == 2
    assert len(sweep.select(amplitude=[0.001, 0.002], formulation="Z4c")) == 4
    assert len(sweep.select(amplitude=lambda a: a > 0.0035)) == 2
    assert not sweep.select(amplitude=0.003 * (1 + 1e-13))
    assert set(sweep.table("runs", outcome="failed")["variant"]) == {"unstable"}
    with pytest.raises(BadInput, match="did you mean 'kappa1'"):
        sweep.select(kapa1=2)
    with pytest.raises(BadInput, match="2 runs with amplitude = 0.001"):
        sweep.run(amplitude=0.001)


def test_observers_at_areal_radii_keep_their_rows_together(scriplus):
    scriplus.run("parameters: {amplitude: 0.03, points: 64, t_final: 0.5, observers: [0.5], "
                 "observer_radii: [0.7, 3]}")
    with Results(scriplus.folder / "campaign.h5") as results:
        observers = results.run(0).observers()
    assert list(observers) == [0.5, "R=0.7", "R=3"]
    assert np.ptp(observers["R=0.7"]["r"]) > 1e-3
    assert observers["R=0.7"]["areal_radius"] == pytest.approx(0.7)


def test_snapshots_and_observers_are_split(sweep):
    run = sweep.run(amplitude=0.004, variant=VARIANT)
    assert list(run.snapshots()) == pytest.approx(np.arange(9) * 0.05)
    first = run.snapshot(0)
    assert len(first["r"]) == 100 and np.all(np.diff(first["r"]) > 0)
    assert np.max(first["phi"] * (1 - first["r"]**2) / 2) == pytest.approx(0.004, rel=1e-2)
    assert list(run.observers()) == [0.5, 0.8]
    np.testing.assert_array_equal(run.observers()[0.8]["t"], run.series()["t"])
    with pytest.raises(BadInput, match="nearest is at 0.15"):
        run.snapshot(0.16)


def test_outcome_map_puts_each_run_in_its_cell(sweep):
    axes, = plots.draw("outcomes", sweep.runs).axes
    mesh, = axes.collections
    failed = np.asarray(mesh.get_array()).reshape(2, 4) == 3
    assert failed.tolist() == [[False] * 4, [True] * 4]
    assert axes.get_yticklabels()[1].get_text() == "unstable"
    assert [x.get_text() for x in axes.get_xticklabels()] == ["0.001", "0.002", "0.003", "0.004"]


def test_plots_show_the_stored_curves(sweep, convergence):
    run = sweep.run(amplitude=0.002, variant=VARIANT)
    line, = plots.draw("signal", run).axes[0].lines
    np.testing.assert_array_equal(line.get_ydata(), run.series()["signal"])
    point, = convergence.points
    lines = plots.draw("convergence", point, "phi_scri").axes[0].lines
    assert lines[1].get_label() == "$N = 144$ minus $N = 96$"
    np.testing.assert_array_equal(lines[1].get_ydata(),
                                  point.curves("convergence/phi_scri")["rescaled_144"])


def test_a_variants_name_is_not_read_as_mathematics(sweep):
    figure = plots.draw("outcomes", sweep.runs)
    assert rb"_$\alpha^$ &lt;i&gt;" in render(figure, "svg")


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.sources, self.text = [], [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_report_is_self_contained_and_keeps_text_as_text(engine, sweep):
    engine("report", "sweep.h5")
    page = Page((engine.folder / "sweep.html").read_text())
    for text in (NAME, VARIANT, SWEEP, sweep.select(outcome="failed")[0]["reason"],
                 sweep.attributes["code_version"], "4 of the runs failed"):
        assert text in page.text
    for plot in ("outcomes", "signal", "bondi_mass", "constraints", "spacetime", "profiles"):
        assert f"scriplus plot sweep.h5 {plot}" in page.text
    assert page.tags.count("script") == 1 and not {"b", "i"} & set(page.tags)
    assert all(source.startswith(("#", "data:image/png")) for source in page.sources)


def test_tables_go_into_pandas(sweep):
    pytest.importorskip("pandas")
    frame = sweep.table().to_pandas()
    assert list(frame.columns) == list(sweep.table())
    assert frame[frame.variant == VARIANT].amplitude.tolist() == [0.001, 0.002, 0.003, 0.004]
    series = sweep.run(0).series()
    np.testing.assert_array_equal(series.to_pandas().bondi_mass, series["bondi_mass"])


def test_tables_show_as_tables(engine, sweep, convergence):
    page = Page(sweep.table()._repr_html_())
    assert "table" in page.tags and "i" not in page.tags and VARIANT in page.text
    assert "observed_order" in Page(convergence._repr_html_()).text
    printed = engine("table", "sweep.h5", "-c", "run,amplitude,variant,outcome").stdout
    assert repr(sweep.table()).split()[:2] == ["run", "variant"]
    assert set(printed.split()) <= set(repr(sweep.table()).split())
    assert repr(sweep.run(0).snapshot()).endswith("The first 60 of 100 rows.")
    assert repr(sweep.table("tails")) == "No rows."


@pytest.mark.parametrize("arguments, message", [
    ("plot sweep.h5 sigal", "did you mean 'signal'"), ("plot sweep.h5 profiles", "--run NUMBER"),
    ("plot sweep.h5 signal --run 99", "no run with run = 99"),
    ("plot sweep.h5 signal -o a.jpg", ".png, .svg or .pdf"),
    ("plot sweep.h5 tail --point 0", "no curves from a tail study"),
    ("plot sweep.h5 signal --where amplitude=big", "amplitude is a number"),
    ("plot sweep.h5 spacetime --run 1", "snapshot_interval"),
    ("plot convergence.h5 convergence --quantity phi_scr", "did you mean 'phi_scri'"),
    ("report sweep.h5 -o convergence.h5", "not overwritten"), ("report none.h5", "does not exist"),
    ("report sweep.yaml", "not a scriplus results file")])
def test_bad_requests_are_explained(engine, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(engine.folder)
    assert main(arguments.split()) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("dataset", ["runs/t_end", "series/bondi_mass"])
def test_a_flipped_bit_is_caught(engine, tmp_path, dataset):
    path = shutil.copy(engine.folder / "sweep.h5", tmp_path)
    with h5py.File(path, "r+") as file:
        file[dataset][0] = np.nextafter(file[dataset][0], 9)
    with Results(path) as results, pytest.raises(Unreadable, match="damaged.*checksum"):
        results.run(0).series()


def test_damage_and_a_failed_write_give_status_4(engine, tmp_path, capsys):
    whole, cut = engine.folder / "convergence.h5", tmp_path / "cut.h5"
    cut.write_bytes(whole.read_bytes()[:5000])
    assert main(["report", str(cut)]) == 4
    assert main(["plot", str(whole), "signal", "-o", str(tmp_path / "none/a.pdf")]) == 4
    errors = capsys.readouterr().err
    assert "cut.h5 is damaged" in errors and "cannot write" in errors


def test_a_plot_of_a_stale_or_partial_file_warns(scriplus, tmp_path, capsys, monkeypatch):
    def plot():
        assert main(["plot", str(tmp_path / "campaign.h5"), "signal"]) == 0
        return capsys.readouterr().err

    campaign = "parameters: {amplitude: 0.01, t_final: 1.5}\nsweep: {points: [64]}\n"
    scriplus.run(campaign)
    assert "warning" not in plot()
    longer = campaign.replace("64", "64, 400")
    scriplus.run(longer, "--max-time", 0, status=3)
    monkeypatch.setenv("SCRIPLUS", str(BINARY))
    assert "unfinished" in plot()
    monkeypatch.setenv("SCRIPLUS", "/absent")  # without the engine, the file is all there is
    assert "started again" in plot()
    scriplus.run(longer, "--collect", "--replace", status=3)
    assert "unfinished" in plot()
