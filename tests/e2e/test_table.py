"""table and series, against what h5py reads from the same file."""
import math

import h5py
import pytest

from conftest import Scriplus, read_csv

LABEL = '=1+2,"a" [x_y] 50% & \\z {κ}|<b>'
CAMPAIGN = f"""\
parameters: {{points: 64, t_final: 0.5, output_interval: 0.1, observers: [0.5]}}
sweep:
  amplitude: [0.001, 0.002]
variants:
  plain: {{}}
  '{LABEL}': {{k_cmc: -2}}
"""


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    program = Scriplus(tmp_path_factory.mktemp("results"))
    program.run(CAMPAIGN)
    return program.folder / "campaign.h5"


def assert_same_numbers(cells, stored):
    assert [float(c) if c else None for c in cells] == [
        None if math.isnan(value) else value for value in stored]


def test_csv_reads_back_exactly(scriplus, results):
    rows = scriplus.table(results)
    assert [row["variant"] for row in rows] == ["plain", "'" + LABEL] * 2
    assert [row["k_cmc"] for row in rows[:2]] == ["-3", "-2"]
    with h5py.File(results) as file:
        for name in "run", "amplitude", "steps", "initial_mass", "horizon_time", "max_ricci":
            assert_same_numbers([row[name] for row in rows], file["runs"][name])


@pytest.mark.parametrize("frame", ["series", "snapshots", "observers", "centre"])
def test_frames_read_back_exactly(scriplus, results, frame):
    rows = read_csv(scriplus("series", results, 2, "--frame", frame).stdout)
    with h5py.File(results) as file:
        first, count = file[frame]["run_first"][2], file[frame]["run_count"][2]
        for name in rows[0]:
            assert_same_numbers([row[name] for row in rows], file[frame][name][first:first + count])


def test_a_run_can_be_repeated_from_its_parameters(scriplus, results):
    again = scriplus.run(scriplus("series", results, 3, "--parameters").stdout)
    assert "no effect" not in again.stderr
    assert scriplus.series() == scriplus.series(results, 3)


def test_rows_and_columns_can_be_chosen(scriplus, results):
    result = scriplus("table", results, "--columns", "amplitude,run", "--where", "variant=plain",
                      "--where", "amplitude=2e-3")
    assert result.stdout == "amplitude  run\n    0.002    2\n"
    assert "initial_mass" in scriplus("table", results, "-c", "mas", status=2).stderr


def test_values_for_one_column_are_alternatives(scriplus, results):
    result = scriplus("table", results, "-c", "run", "-w", "run=0", "-w", "variant=plain",
                      "-w", "RUN=1", "-w", "run=2")
    assert result.stdout.split() == ["run", "0", "2"]


def test_a_missing_study_gives_a_header_and_a_hint(scriplus, results):
    result = scriplus("table", results, "thresholds", "--format", "csv")
    assert {"lower", "upper"} <= set(result.stdout.strip().split(","))
    assert "`threshold:`" in result.stderr


def test_markdown_rows_keep_their_cells(scriplus, results):
    lines = scriplus("table", results, "--format", "markdown").stdout.splitlines()
    assert len(lines) == 6 and "<b>" not in lines[3]
    assert len({line.replace("\\|", "").count("|") for line in lines}) == 1


def test_latex_has_symbols_and_keeps_the_columns_asked_for(scriplus, results):
    whole = scriplus("table", results, "--format", "latex").stdout
    assert "& $A$ &" in whole and "steps" not in whole and "t_\\mathrm{AH}" not in whole
    chosen = scriplus("table", results, "-f", "latex", "-c", "steps,horizon_time").stdout
    assert "steps & $t_\\mathrm{AH}$" in chosen


def test_bad_requests(scriplus, results):
    assert "run 4" in scriplus("series", results, 4, status=2).stderr
    assert "RUN" in scriplus("series", results, -1, status=2).stderr
    assert "'thresholds'" in scriplus("table", results, "threshold", status=2).stderr
    assert "absent.h5" in scriplus("table", "absent.h5", status=2).stderr


def test_an_unfinished_campaign_says_so(scriplus):
    scriplus.run("parameters: {points: 20000, t_final: 100}", "--max-time", "0.2s", status=3)
    result = scriplus("table", "campaign.h5", "--format", "csv")
    assert "outcome" in result.stdout and read_csv(result.stdout) == []
    assert "unfinished" in result.stderr
    assert "run 0 is unfinished" in scriplus("series", "campaign.h5", 0).stderr
