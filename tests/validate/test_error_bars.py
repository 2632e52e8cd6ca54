"""Convergence studies of random pulses: their orders, and their bars against far finer runs in
another gauge."""
import contextlib
import json
import math
import os

import numpy as np
import pytest
from scipy.interpolate import make_interp_spline

from e2e.conftest import Scriplus
from validate.studies import Run, fresh_random

pytestmark = pytest.mark.slow

CASES = int(os.environ.get("CASES", 100))
MATTER = [{}, {}, {"matter": "charged_scalar", "field_charge": 1, "frequency": 2},
          {"matter": "yang_mills"}]


def any_pulse(rng, amplitudes, centers, matter):
    keys = {"amplitude": math.exp(rng.uniform(*map(math.log, amplitudes))),
            "center": rng.uniform(*centers), "width": rng.uniform(0.1, 0.15)}
    if matter.get("matter") == "yang_mills":
        keys["amplitude"] *= 3
        keys["width"] = min(keys["width"], keys["center"] / 2.5)  # to vanish at the origin
    return {**{key: round(value, 4) for key, value in keys.items()}, **matter,
            "direction": rng.choice(["ingoing", "symmetric"])}


def weak_pulse(rng):
    return {**any_pulse(rng, (0.003, 0.025), (0.2, 0.4), rng.choice(MATTER)), "t_final": 2.5}


def collapse(rng):
    """Light or heavy, or on a hole that is there already."""
    matter = rng.choice(MATTER)
    if rng.random() < 0.3:
        return {**any_pulse(rng, (0.01, 0.04), (0.45, 0.55), matter), "mass": 1, "t_final": 8}
    return {**any_pulse(rng, (0.085, 0.15), (0.3, 0.45), matter), "t_final": 3}


def run_all(scriplus, name, cases, **sections):
    variants = {f"case {i}": keys for i, keys in enumerate(cases)}
    scriplus.run(json.dumps({"variants": variants, **sections}), name=name, threads=2, status=None,
                 timeout=3600)
    return f"{name}.h5"


def against_bondi_time(run, column):
    return make_interp_spline(run.series["bondi_time"], run.series[column], k=7)


def signal_errors(run, truth):
    return run.series["signal"] - against_bondi_time(truth, "signal")(run.series["bondi_time"])


def errors_and_bars(row, run, truth):
    yield "signal", np.abs(signal_errors(run, truth)).max(), float(row["signal_error"])
    mass = against_bondi_time(truth, "bondi_mass")(float(row["bondi_time"]))
    yield "final_mass", abs(float(row["final_mass"]) - mass), float(row["final_mass_error"])
    # Until it has swallowed all, a horizon's mass depends on the slicing.
    bar = float(row["horizon_mass_error"] or "nan")
    if abs(float(row["horizon_mass"] or "nan") - float(row["final_mass"])) < bar / 10:
        yield "horizon_mass", abs(float(row["horizon_mass"]) - float(truth["horizon_mass"])), bar


def true_runs(scriplus, cases):
    """They go on for longer, since their Bondi time runs at another rate."""
    smooth = {"slicing": "harmonic", "shift": "fixed", "points": 1100}
    other = {"horizon_boost": 9, "kappa1": 2, "points": 1400, "scri_clustering": 2}
    keys = [{**case, **(smooth if case["t_final"] < 3 else other), "step_tolerance": 1e-9,
             "output_interval": 0.002, "t_final": 1.25 * case["t_final"]} for case in cases]
    results = run_all(scriplus, "truth", keys)
    return [Run(row, scriplus.series(results, row["run"])) for row in scriplus.table(results)]


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    with contextlib.closing(Scriplus(os.environ.get("KEEP") or tmp_path_factory.mktemp("bars"))) \
            as scriplus:
        yield scriplus


def rows_and_runs(scriplus, results):
    return [(row, Run(row, scriplus.series(results, row["run"])))
            for row in scriplus.table(results, "estimates")]


def assert_bars_hold(name, pairs):
    errors, bars = np.array(pairs).T
    print(f"{name}: {np.sum(errors <= bars)} of {len(bars)} within their bar, the worst at "
          f"{np.max(errors / bars):.2f} bars, the median bar {np.median(bars / errors):.1f} errors")
    return (np.mean(errors <= bars) >= 0.95 and np.max(errors / bars) < 3
            and np.median(bars / errors) < 30)


def test_error_bars_hold(program):
    rng = fresh_random()
    cases = [collapse(rng) if i % 4 == 3 else weak_pulse(rng) for i in range(CASES)]
    truths = true_runs(program, cases)
    found = {}
    studies = [{"accuracy": 1e-3}, {"accuracy": 1e-5}, {"points": [300, 450, 675]}]
    for n, study in enumerate(studies):
        results = run_all(program, f"study{n}", cases[n::len(studies)], convergence=study)
        table = program.table(results, "convergence")
        for (row, run), truth in zip(rows_and_runs(program, results), truths[n::len(studies)],
                                     strict=True):
            for quantity, error, bar in errors_and_bars(row, run, truth):
                found.setdefault("estimates: " + quantity, []).append((error, bar))
            *_, signal = (line for line in table
                          if line["variant"] == row["variant"] and line["quantity"] == "signal")
            rms = np.sqrt(np.mean(signal_errors(run, truth) ** 2))
            found.setdefault("convergence: signal", []).append((rms, float(signal["error"])))
    assert all([assert_bars_hold(name, pairs) for name, pairs in found.items()])


def test_collapses_show_the_order_of_the_scheme(program):
    rng = fresh_random()
    cases = [collapse(rng) for _ in range(20)]
    results = run_all(program, "orders", cases, convergence={"points": [400, 600, 900]})
    orders = {(row["variant"], row["quantity"]): float(row["observed_order"] or "nan")
              for row in program.table(results, "convergence")}
    clean = 0
    for i, case in enumerate(cases):
        seen = [orders[f"case {i}", quantity] for quantity in ("signal", "bondi_mass")]
        print(case, seen)
        clean += all(abs(order - 4) <= 0.5 for order in seen)
    assert clean >= 19


def test_a_played_excision_may_come_before_the_horizon_is_certain(program):
    case = {"amplitude": 0.1229, "center": 0.4404, "width": 0.1171, "direction": "ingoing",
            "t_final": 1.5}
    results = run_all(program, "early", [case], convergence={"points": [400, 600, 900]})
    assert [row["outcome"] for row in program.table(results)] == ["black_hole"] * 3
