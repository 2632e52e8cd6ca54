"""The commands that need no results: check, params, help, and the launcher of the plots."""
import codecs
import re

import pytest

from conftest import ROOT, read_csv

CAMPAIGN = """\
# After Vañó-Viñuales
name: gauges
parameters:
  k_cmc: -3
sweep:
  amplitude: {from: 0.01, to: 0.05, count: 5}
  points: [100, 1000]
variants:
  one: {formulation: z4c}
"""

SAVED_AS = {
    "crlf": CAMPAIGN.replace("\n", "\r\n"),
    "cr": CAMPAIGN.replace("\n", "\r"),
    "no final newline": CAMPAIGN.rstrip(),
    "dos end of file": CAMPAIGN + "\x1a",
    "utf-8 mark": CAMPAIGN.encode("utf-8-sig"),
    "utf-16 mark": CAMPAIGN.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big mark": codecs.BOM_UTF16_BE + CAMPAIGN.encode("utf-16-be"),
    "utf-16 little": CAMPAIGN.encode("utf-16-le"),
    "utf-16 big": CAMPAIGN.encode("utf-16-be"),
    "utf-16 pair": (CAMPAIGN + "# \U0001d4d8\n").encode("utf-16"),
    "utf-32": CAMPAIGN.encode("utf-32"),
    "utf-32 big": CAMPAIGN.encode("utf-32-be"),
    "latin-1": CAMPAIGN.encode("latin-1"),
    "windows-1252": (CAMPAIGN + "# “more… points: 3”\n").encode("cp1252"),
    "pasted": CAMPAIGN.replace("  ", "\u00a0\u00a0").replace("-3", "\u22123"),
    "spelling": CAMPAIGN.replace("k_cmc", "K_CMC").replace("z4c", "Z4c")
                        .replace("0.01", "1d-2").replace("1000", "1e3"),
    "harmless tabs": CAMPAIGN.replace(": ", ":\t").replace("sweep", "\t\n\t# axes\nsweep"),
}


def test_check_lists_the_runs_and_writes_nothing(scriplus):
    path = scriplus.write("a.yaml", CAMPAIGN)
    result = scriplus("check", path)
    assert "10 runs" in result.stdout and result.stderr == ""
    assert re.search(r"core-hours.*\nrange:.*\nmemory:.*B.*\ndisk:.*B", result.stdout)
    rows = read_csv(scriplus("check", path, "--format", "csv").stdout)
    assert [row["amplitude"] for row in rows[::2]] == ["0.01", "0.02", "0.03", "0.04", "0.05"]
    assert float(rows[1]["core_seconds"]) > 10 * float(rows[0]["core_seconds"])
    assert list(scriplus.folder.iterdir()) == [path]


def without_times(text):
    """They are measured on this processor, and differ from call to call."""
    return re.sub(r"time:.*|\S+ (s|min)\b", "", text).split()


@pytest.mark.parametrize("form", SAVED_AS)
def test_files_as_people_save_them(scriplus, form):
    clean = scriplus("check", scriplus.write("a.yaml", CAMPAIGN))
    saved = scriplus("check", scriplus.write("b.yaml", SAVED_AS[form]))
    assert (without_times(saved.stdout), saved.stderr) == (without_times(clean.stdout), "")


def test_a_guessed_code_page_is_admitted(scriplus):
    result = scriplus("check", scriplus.write("a.yaml", "name: Vañó\n".encode("latin-1")))
    assert "Vañó" in result.stdout
    assert "a.yaml:1" in result.stderr and "Windows-1252" in result.stderr


@pytest.mark.parametrize("content, message", [
    (CAMPAIGN.replace("k_cmc", "kapa1").replace("\n", "\r\n"), "a.yaml:4: unknown key 'kapa1'"),
    (CAMPAIGN.encode("utf-16")[:-1], "UTF-16 is damaged"),
    (b"\x89HDF\r\n\x1a\n", "HDF5 results file"),
], ids=["key", "truncated", "results"])
def test_bad_input_is_status_2(scriplus, content, message):
    result = scriplus("check", scriplus.write("a.yaml", content), status=2)
    assert message in result.stderr and result.stdout == ""


def test_unreadable_and_endless_files(scriplus):
    assert "absent.yaml: No such file" in scriplus("check", "absent.yaml", status=2).stderr
    assert "Is a directory" in scriplus("check", ".", status=2).stderr
    assert "limit of 4 MB" in scriplus("check", "/dev/zero", status=2).stderr


def test_each_warning_is_given_once(scriplus):
    text = ("parameters: {width: 0.2, slicing: harmonic_conformal, lapse_theta: true}\n"
            "sweep: {points: [100, 200, 300]}\n")
    warnings = scriplus("check", scriplus.write("a.yaml", text)).stderr.splitlines()
    assert len(warnings) == 2
    assert "a.yaml:1: width has no effect" in warnings[0]
    assert "lapse_theta" in warnings[1] and "3 such runs" in warnings[1]


@pytest.mark.parametrize("path", [str(path.relative_to(ROOT))
                                  for path in sorted(ROOT.glob("campaigns/**/*.yaml"))])
def test_the_ready_campaigns_are_valid(scriplus, path):
    assert "no effect" not in scriplus("check", ROOT / path).stderr


def test_params(scriplus):
    rows = {row["key"]: row for row in read_csv(scriplus("params", "--format=csv").stdout)}
    assert rows["formulation"]["range"] == "gbssn, z4c, ccz4"
    assert (rows["center"]["type"], rows["center"]["default"]) == ("real", "0.25")
    assert re.findall(r"^\w+", scriplus("params").stdout, re.MULTILINE) == list(rows)
    assert re.findall(r"^\w+", scriplus("params", "K_CMC").stdout, re.MULTILINE) == ["k_cmc"]
    assert "'kappa1'" in scriplus("params", "kapa1", status=2).stderr


def test_the_parameters_page_is_current(scriplus):
    page = (ROOT / "docs" / "parameters.md").read_text(encoding="utf-8")
    table = scriplus("params", "--format", "markdown").stdout
    assert page.endswith("\n\n" + table), "run `make parameters-page`"


def test_help_and_version(scriplus):
    assert re.fullmatch(r"scriplus \d+\.\d+\.\d+.*\n", scriplus("--version").stdout)
    assert scriplus(status=2).stderr == scriplus("--help").stdout
    assert scriplus("help", "check").stdout.startswith("usage: scriplus check CAMPAIGN.yaml")
    assert "did you mean 'check'" in scriplus("chekc", status=2).stderr


def test_lost_output_is_status_4(scriplus):
    with open("/dev/full", "w") as full:
        assert "standard output" in scriplus("params", status=4, stdout=full).stderr


def test_plots_name_a_python_that_will_not_do(scriplus):
    result = scriplus("report", "a.h5", status=2, env={"SCRIPLUS_PYTHON": "/bin/false"})
    assert "/bin/false" in result.stderr and "h5py" in result.stderr


def test_plots_ignore_modules_in_the_working_folder(scriplus):
    scriplus.write("scriplus.py", "raise SystemExit(9)")
    assert "scriplus report" in scriplus("report", "--help").stdout


UNSOLVABLE = "constants: {a: 1e6}\nparameters: {profile: a * exp(-R^2), points: 64}\n"


@pytest.mark.parametrize("text, message", [
    (UNSOLVABLE, "a.yaml:2: the run cannot start: the Hamiltonian constraint"),
    (UNSOLVABLE + "sweep: {a: [0.01, 1e6, 0.02]}", "(at a 1000000)"),
    (UNSOLVABLE + "threshold: {bracket: [1, 2]}", "cannot start")])
def test_what_cannot_start_is_refused(scriplus, text, message):
    assert message in scriplus("check", scriplus.write("a.yaml", text), status=2).stderr


def test_a_grid_too_coarse_to_start_on_is_warned_of(scriplus):
    text = "parameters: {points: 100, tuning: threshold}\nsweep: {amplitude: [0.01, 10]}"
    assert "point 1 will fail" in scriplus("check", scriplus.write("a.yaml", text)).stderr


def test_a_search_needs_only_one_end_that_starts(scriplus):
    text = UNSOLVABLE + "threshold: {bracket: [1e-8, 1]}"
    assert "threshold:" in scriplus("check", scriplus.write("a.yaml", text)).stdout


def test_the_strongest_pulse_of_a_long_sweep_is_tried(scriplus):
    text = UNSOLVABLE + "sweep: {kappa1: {from: 1, to: 2, count: 2000}, a: [0.01, 1e6, 0.02]}"
    assert "a 1000000)" in scriplus("check", scriplus.write("a.yaml", text), status=2).stderr


def test_a_long_check_shows_its_progress(scriplus):
    text = UNSOLVABLE + "sweep: {a: {from: 0.01, to: 0.02, count: 100000}}"
    process = scriplus.start("check", scriplus.write("a.yaml", text))
    assert re.fullmatch(r"after \S+ s: \d+/100000 shapes measured\n", process.stderr.readline())
