"""Python shows numbers as the engine rounds them, and every digit where there is no engine."""
import subprocess

import numpy as np
import pytest
from conftest import BINARY
from forgery import replace_table

from scriplus import Results, Table
from scriplus.digits import filled_texts, with_error

BRACKET = Table({"lower": np.array([0.05933077714123]), "upper": np.array([0.05933077714789]),
                 "gamma": np.array([0.37397123]), "gamma_error": np.array([6.123e-5])})


@pytest.fixture(autouse=True)
def engine(monkeypatch):
    monkeypatch.setenv("SCRIPLUS", str(BINARY))


def test_python_prints_the_cells_that_the_engine_prints_from_the_file(scriplus):
    scriplus.run("constants: {thickness: 1}\nparameters: {points: 32, t_final: 0.01, "
                 "amplitude: 0.001, profile: exp(-R^2 / thickness)}")
    rng, rows = np.random.default_rng(0), 200
    table = {name: np.where(rng.random(rows) < 0.1, rng.choice([np.nan, np.inf, 0, 1e12], rows),
                            rng.normal(size=rows) * 10 ** rng.uniform(-14, 14, rows))
             for name in ("lower", "upper", "value", "error", "observed_order", "final_mass")}
    table.update(thickness=0.06 + 1e-9 * rng.random(rows), quantity=["phi"] * rows)
    replace_table(scriplus.folder / "campaign.h5", "thresholds", table)
    printed = scriplus("table", "campaign.h5", "thresholds", "--format", "markdown").stdout
    names, _, *lines = ([cell.strip() for cell in line.split("|")[1:-1]]
                        for line in printed.splitlines())
    expected = {name: list(cells) for name, cells in zip(names, zip(*lines)) if name in table}
    with Results(scriplus.folder / "campaign.h5") as results:
        assert filled_texts(results.table("thresholds")) == expected


def test_without_an_engine_nothing_is_rounded(monkeypatch):
    assert repr(BRACKET).split()[4:] == ["0.05933077714123", "0.05933077714789", "0.373971",
                                         "6.12e-05"]
    assert with_error(1.234e-7, 1.4e-8) == r"1.23(14)\times10^{-7}"
    monkeypatch.setenv("SCRIPLUS", "/absent")
    assert [float(cell) for cell in repr(BRACKET).split()[4:]] == [x[0] for x in BRACKET.values()]
    assert with_error(0.375, 0.005) == r"0.375 \pm 0.005"


@pytest.mark.parametrize("text, message", [
    ("a,b\n1,x\n", "line 2 of standard input: 'x' is not a number"),
    ("a,b\n1\n", "each of the 2 names"), ("a\n1,2\n", "each of the 1 names"),
    (",a\n0,1\n", "a name of its own"), ("a,a\n", "a name of its own")])
def test_a_piped_table_is_read_whole_or_refused(text, message):
    done = subprocess.run([BINARY, "table", "-"], input=text, text=True, capture_output=True)
    assert done.returncode == 2 and message in done.stderr and not done.stdout
