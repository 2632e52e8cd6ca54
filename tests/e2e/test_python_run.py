"""scriplus.run, and reading a campaign while it runs."""
import os
import re
import signal
import subprocess
import sys
from datetime import timedelta

import numpy as np
import pytest
from campaigns import ENDLESS, PAIR, SINGLE
from conftest import BINARY, MPI_ENVIRONMENT, ROOT, digits, wait_until

import scriplus as package
from scriplus import BadInput, EngineError, RunFailed, Stopped, engine, plots
from scriplus.report import report

SMALL = {"points": 64, "t_final": 0.3, "center": 0.5, "width": 0.2}


@pytest.fixture(autouse=True)
def environment(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, value in {"SCRIPLUS": BINARY, "OMP_NUM_THREADS": 1,
                        "PYTHONPATH": ROOT / "tools"}.items():
        monkeypatch.setenv(name, str(value))


@pytest.fixture
def mpi(monkeypatch):
    for name, value in MPI_ENVIRONMENT.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setenv("ASAN_OPTIONS", os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0")


def run(output="scan.h5", check=False, **parameters):
    return package.run({"parameters": {**SMALL, **parameters}}, output, progress=False, check=check)


def test_calls_gather_in_one_file_and_compute_nothing_twice(tmp_path, capsys):
    first = run(amplitude=0.001)
    close = np.nextafter(0.001, 1)
    run(amplitude=close)
    run(amplitude=np.float32(0.5) / 256, formulation="gbssn", observers=np.array([0.5]))
    results = run(amplitude=0.001)
    assert [r["amplitude"] for r in results.runs] == [0.001, close, 0.5 / 256]
    assert results.run(amplitude=0.001)["seconds"] == first.run()["seconds"]
    assert results.run(amplitude=close).number == 1
    assert len(first.run().series()["t"]) > 1  # an earlier result stays readable
    assert sorted(os.listdir(tmp_path)) == ["scan.h5", "scan.h5.work"]
    assert capsys.readouterr().err == ""


def test_a_file_on_two_ranks_gives_the_commands_digits(scriplus, mpi, capsys):
    scriplus.run(PAIR, "--set", "kappa1=2", name="direct")
    results = package.run(scriplus.write("-pair.yaml", PAIR).name, overrides={"kappa1": 2}, ranks=2)
    assert results.path == "-pair.h5" and results.attributes["ranks"] == 2
    assert digits("-pair.h5") == digits("direct.h5")
    assert "2 runs on 2 ranks" in capsys.readouterr().err


def test_own_data_come_from_a_dictionary(tmp_path):
    radii = np.linspace(0, 6, 601)
    np.savetxt("shell.txt", np.c_[radii, radii**2 * np.exp(-radii**2 * 4)], header="R phi",
               comments="")
    (tmp_path / "results").mkdir()
    shared = {"points": 100, "t_final": 0.1, "amplitude": 0.01}
    package.run({"parameters": {**shared, "profile_file": "shell.txt"}}, "results/own.h5")
    results = package.run({"constants": {"a": 1}, "parameters": shared, "sweep": {"a": [3, 4]}},
                          "results/own.h5", overrides={"profile": "R^2 * exp(-a * R^2)"})
    assert results.run(a=4)["initial_mass"] == pytest.approx(results.run(0)["initial_mass"], 1e-5)
    legend, = plots.draw("signal", results.runs + run(amplitude=0.01).runs).legends
    assert "a = 3" in " ".join(legend.get_texts()[1].get_text().split())


def test_text_in_a_dictionary_stays_text():
    name = 'a "b": {c}, #d \\ κ 😀'
    results = package.run({"name": name, "parameters": {**SMALL, "kappa1": None},
                           "variants": {name: {"well_balanced": False}, "no": {}}}, progress=False)
    assert results.name == name and results.table()["variant"].tolist() == [name, "no"]
    assert results.run(variant=name)["well_balanced"] == "false"


@pytest.mark.parametrize("campaign, message", [
    ({"parameters": {"kapa1": 2}}, "^campaign: unknown key 'kapa1'.*'kappa1'"),
    ({"parameters": {"amplitude": float("nan")}}, "amplitude"),
    ({"parameters": {"amplitude": 1j}}, "amplitude has a value of type complex"),
    ({"amplitude": 0.01}, "parameters"), ("absent.yaml", "absent.yaml"), (3, "not int")])
def test_bad_input_raises_the_engines_message(tmp_path, campaign, message):
    with pytest.raises(BadInput, match=message):
        package.run(campaign, "scan.h5")
    assert not os.listdir(tmp_path)


def test_an_error_under_mpirun_has_none_of_its_noise(mpi, capsys):
    with pytest.raises(BadInput, match="^campaign: unknown key[^\n]*$"):
        package.run({"parameters": {"kapa1": 2}}, ranks=2)
    assert "mpirun" not in capsys.readouterr().err


def test_a_failed_run_warns_or_raises_and_later_calls_do_not():
    with pytest.warns(RunFailed, match="run 0.*t = "):
        assert run(amplitude=0.01, courant=5).run()["outcome"] == "failed"
    with pytest.raises(RunFailed):
        run(amplitude=0.01, courant=5, check=True)
    assert len(run(amplitude=0.001, check=True).runs) == 2


def test_trouble_around_the_engine_is_named(monkeypatch):
    with pytest.raises(EngineError, match="cannot write absent/scan.h5"):
        run("absent/scan.h5")
    with pytest.raises(EngineError, match="cannot start no-launcher"):
        package.run({}, launcher="no-launcher")
    with pytest.raises(EngineError, match="status 1\nno slots"):
        package.run({}, launcher=["sh", "-c", "echo no slots >&2; exit 1"])
    with pytest.raises(BadInput, match="ranks"):
        package.run({}, ranks=0)
    monkeypatch.setenv("SCRIPLUS", "/absent")
    with pytest.raises(EngineError, match="SCRIPLUS is /absent"):
        run()


def test_the_engine_is_found_on_the_path(tmp_path, monkeypatch):
    (tmp_path / "scriplus").symlink_to(BINARY)
    monkeypatch.delenv("SCRIPLUS")
    monkeypatch.setenv("PATH", str(tmp_path))
    assert engine.find() == str(tmp_path / "scriplus")


def test_a_stopped_call_goes_on(scriplus):
    path = scriplus.write("single.yaml", SINGLE)
    with pytest.raises(Stopped, match="time limit"):
        package.run(path, max_time=0)
    assert package.run(path).run()["t_end"] == 1.5


def test_a_terminal_gets_a_progress_bar(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    package.run({"parameters": SMALL})
    assert re.search(r"\r\[[#.]+\] ./1 runs done.*wrote results.h5", capsys.readouterr().err, re.S)


@pytest.mark.parametrize("ranks, number", [(1, signal.SIGINT), (2, signal.SIGINT),
                                           (1, signal.SIGKILL)])
def test_an_interrupted_script_leaves_a_checkpoint(scriplus, mpi, ranks, number):
    scriplus.write("campaign.yaml", ENDLESS)
    code = ("import signal, scriplus; signal.signal(signal.SIGINT, signal.default_int_handler); "
            f"scriplus.run('campaign.yaml', ranks={ranks})")
    with subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE, text=True,
                          start_new_session=True) as script:
        try:
            next(line for line in script.stderr if re.search("[1-9] running", line))
        finally:
            os.killpg(script.pid, number)  # as a terminal does
        rest = script.stderr.read()
    if number == signal.SIGINT:
        assert "all is saved" in rest and rest.endswith("KeyboardInterrupt\n")
        assert scriplus.saved("checkpoints/**/*.h5")
    wait_until(lambda: scriplus.saved("checkpoints/**/*.h5") and not scriplus.counts()["running"])


def test_a_running_campaign_is_read_plotted_and_reported(scriplus, monkeypatch):
    scriplus.write("campaign.yaml", "parameters: {points: 64, amplitude: 0.001, width: 0.2, "
                                    "output_interval: 0.5}\nsweep: {t_final: [1, 1e5]}")
    scriplus("run", "campaign.yaml", "--set", "t_final=1")  # or the long run would go first
    os.remove("campaign.h5")
    job = scriplus.start("run", "campaign.yaml")
    wait_until(lambda: scriplus("status", "campaign.h5", "-f", "csv", status=None).stdout
               .splitlines()[1:2] == ["1,1,0,0"])
    with package.open("campaign.h5") as results:
        assert results.run().series()["t"][-1] == 1 and "unfinished" in report(results)
    monkeypatch.setenv("SCRIPLUS", "/absent")  # the command names itself
    assert "unfinished" in scriplus("plot", "campaign.h5", "signal").stderr
    with pytest.raises(EngineError, match="not written yet.*SCRIPLUS"):
        package.open("campaign.h5")
    assert job.poll() is None and not os.path.exists("campaign.h5")


def test_an_unfinished_run_gives_its_series_so_far(scriplus):
    path = scriplus.write("single.yaml", SINGLE)
    with pytest.raises(Stopped):
        package.run(path, overrides={"output_interval": 0.002}, max_time=timedelta(0))
    results = package.open("single.h5")
    unfinished, = results.unfinished
    start, first = unfinished.series(), unfinished.snapshot(0)
    assert 0 < start["t"][-1] <= unfinished.t < unfinished.t_final == 1.5
    assert "points: 220" in unfinished.campaign_text and not unfinished.observers()
    with pytest.raises(BadInput, match="`unfinished` has"):
        results.run(0)
    whole = package.run(path, overrides={"output_interval": 0.002}).run()
    assert start == {name: column[:len(start["t"])] for name, column in whole.series().items()}
    assert first == whole.snapshot(0) and not results.unfinished


def test_the_worked_example(tmp_path):
    for module in ("scipy", "pandas"):
        pytest.importorskip(module)
    printed = subprocess.run([sys.executable, ROOT / "docs/example.py"], text=True, check=True,
                             stdout=subprocess.PIPE).stdout
    assert printed.count("mass 0.02000, dispersed") == 2
    assert (tmp_path / "example.pdf").read_bytes().startswith(b"%PDF")
