"""Tails and ringing, against docs/validation.md."""
import collections
import contextlib
import itertools
import random

import pytest

from e2e.conftest import Scriplus
from validate.studies import results_of, study_table

pytestmark = pytest.mark.slow

# From the spectral solver of the linear problem.
REFERENCE_PULSE = "mass: 1, amplitude: 1e-4, center: 0.5, direction: ingoing"
REFERENCE = {20: -1.59215e-5, 100: 9.56734e-8, 200: 1.95983e-8, 500: 2.92260e-9, 1000: 7.16422e-10,
             1e4: 7.06783e-12, 3e4: 7.84950e-13, 1e5: 7.0642e-14, 1e6: 7.064e-16}
AMPLITUDE = 7.0645e-4
MODES = {0: (0.11045494, 0.10489572), 0.8: (0.12658377, 0.10504715)}


def number(row, column):
    return float(row[column] or "nan")


def test_the_tail_is_that_of_the_linear_solver(tmp_path):
    run, = results_of(tmp_path, "tail")
    for t in (t for t in REFERENCE if t <= 1e5):
        assert run.at(t, "signal") == pytest.approx(REFERENCE[t], rel=3e-5, abs=0), t
    scri, *observers = study_table(tmp_path, "tail", "tails")
    print(scri, observers)
    assert number(scri, "asymptotic_exponent") == pytest.approx(-2, abs=2e-5)
    assert number(scri, "tail_amplitude") == pytest.approx(AMPLITUDE, rel=1e-4)
    assert observers[-1]["observer"] == "horizon"
    for row in observers:
        assert number(row, "asymptotic_exponent") == pytest.approx(-3, abs=2e-5)


@pytest.mark.parametrize("settings, end, tolerance",
                         [("", 1e6, 1e-3), (", width: 0.1000000001", 1e6, 1e-3),
                          (", width: 0.1000000002", 1e6, 1e-3), (", points: 20000", 1000, 1e-4)])
def test_the_longest_and_the_finest_tail(scriplus, settings, end, tolerance):
    """The other widths change only the round-off, so that no pass is by its luck."""
    scriplus.run(f"parameters: {{{REFERENCE_PULSE}{settings}}}\n"
                 f"tail: {{from: {end / 3}, to: {end}}}", timeout=3600)
    signal = {float(row["t"]): float(row["signal"]) for row in scriplus.series("campaign.h5", 0)}
    for t in (t for t in REFERENCE if t <= end):
        print(t, signal[t] / REFERENCE[t] - 1)
        assert signal[t] == pytest.approx(REFERENCE[t], rel=tolerance, abs=0)


def test_the_ringing_is_the_quasinormal_mode(tmp_path):
    row, _ = study_table(tmp_path, "ringing", "tails")
    print(row)
    assert number(row, "ringing_frequency") == pytest.approx(MODES[0][0], abs=3e-6)
    assert number(row, "ringing_damping") == pytest.approx(MODES[0][1], abs=3e-6)


def test_the_amplitude_is_the_predicted_one(tmp_path):
    for row in study_table(tmp_path, "tail_amplitude", "tails"):
        print(row)
        if row["observer"] != "scri":
            continue
        predicted = number(row, "predicted_amplitude")
        miss = abs(number(row, "tail_amplitude") - predicted)
        assert miss < number(row, "tail_amplitude_error")
        assert miss < {"dispersal": 1.4e-4, "collapse": 6e-4}[row["variant"]] * abs(predicted)
        assert number(row, "asymptotic_exponent") == pytest.approx(-2, abs=2e-3)


def random_pulse(seed):
    """Odd seeds disperse in flat space, and even ones fall on a hole."""
    draw = random.Random(seed)
    shape = (f"center: {draw.uniform(0.35, 0.6):.2f}, width: {draw.uniform(0.1, 0.15):.2f}, "
             f"direction: {draw.choice(['ingoing', 'outgoing'])}, "
             f"formulation: {draw.choice(['z4c', 'gbssn'])}")
    if seed % 2:
        return f"amplitude: {draw.uniform(0.004, 0.012):.4f}, {shape}", None
    charge = draw.choice(list(MODES))
    return (f"mass: 1, charge: {charge}, k_cmc: {-draw.uniform(0.4, 1.5):.2f}, "
            f"amplitude: {10 ** draw.uniform(-5, -3):.1e}, {shape}"), MODES[charge]


@pytest.mark.parametrize("seed", range(10))
def test_error_bars_cover_the_truth(scriplus, seed):
    """One run serves all its windows. The amplitude's truth is the prediction, good to 1e-4, of
    which its bar knows nothing."""
    pulse, mode = random_pulse(seed)
    measured = collections.Counter()
    for start, end in itertools.combinations([150, 200, 300, 500, 1000, 2000], 2):
        scriplus.run(f"parameters: {{{pulse}, observers: [0.6], t_final: 2000}}\n"
                     f"tail: {{from: {start}, to: {end}}}", "--replace", status=None, timeout=600)
        scri, *inside = scriplus.table("campaign.h5", "tails")
        bars = [(row, value, error, truth)
                for row, truth in zip((scri, *inside), (-2, -3, -3))
                for value, error in (("exponent", "exponent_error"),
                                     ("asymptotic_exponent", "asymptotic_error"))]
        bars += [(scri, "tail_amplitude", "tail_amplitude_error",
                  number(scri, "predicted_amplitude"))]
        bars += [(scri, name, f"{name}_error", truth)
                 for name, truth in zip(("ringing_frequency", "ringing_damping"), mode or ())]
        for row, value, error, truth in bars:
            if row[value]:
                miss = abs(number(row, value) - truth)
                assert miss <= number(row, error), (pulse, start, end, value, row)
                measured[row["observer"], value] += 1
    print(pulse, measured, scri)
    assert min(measured["scri", "exponent"], measured["scri", "tail_amplitude"]) >= 10
    assert mode is None or measured["scri", "ringing_frequency"] == 15
    assert mode is None or measured["horizon", "exponent"] > 0


def test_a_hole_that_is_fed_has_its_tail_and_its_ringing(tmp_path):
    with contextlib.closing(Scriplus(tmp_path)) as scriplus:
        scriplus.run("parameters: {mass: 1, amplitude: 0.02, center: 0.55, direction: ingoing}\n"
                     "tail: {from: 200, to: 500}", timeout=900)
        row = scriplus.table(name="tails")[0]
    for column, value in [("exponent", -2), ("ringing_frequency", 0.110455),
                          ("tail_amplitude", float(row["predicted_amplitude"]))]:
        assert abs(float(row[column]) - value) < float(row[f"{column}_error"])
