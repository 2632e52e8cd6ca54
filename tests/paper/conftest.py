"""Results whose tables are as wide as they get, and whose text is hostile."""
import shutil

import numpy as np
import pytest
from e2e.conftest import ROOT, Scriplus
from e2e.forgery import replace_table

from scriplus import Results

CAMPAIGN = r"""# </pre><img src=x onerror="alert(1)"> LONG
name: '<script>alert(1)</script> </title> LONG'
parameters: {points: 48, t_final: 0.4, snapshot_interval: 0.05, width: 0.2}
sweep:
  amplitude: [0.001234567891, 0.002]
  center: [0.4, 0.512345678]
  formulation: [z4c, gbssn]
variants:
  '<img src=x onerror=alert(2)> $x^$ & 50% \z {κ}_#~': {kappa1: 2.123456789, driver_eta: 0.123456}
  'LONG': {courant: 5, shift: gamma_driver}
""".replace("LONG", "W" * 150)
MEASURED = ("gamma", "gamma_mass", "charge_exponent", "echo_period", "exponent", "tail_amplitude",
            "ringing_frequency", "ringing_damping")


def findings(points, seed):
    """The columns of every study at once, with as many digits as a table prints."""
    rng, rows = np.random.default_rng(seed), len(points["point"])
    lower, width = rng.uniform(0.01, 0.1, rows), 10 ** rng.uniform(-14, -3, rows)
    table = {**points, "parameter": ["amplitude"] * rows, "points": np.full(rows, 1200),
             "lower": lower, "upper": lower + width, "collapses": ["above"] * rows,
             "threshold": lower + width / 2, "bracket_width": width,
             "discretisation_error": width * 3, "extrapolated": lower - width}
    for name in MEASURED:
        table[name] = rng.normal(size=rows) * 10 ** rng.uniform(-9, 2, rows)
        table[f"{name}_error"] = np.abs(table[name]) * 10 ** rng.uniform(-9, 0, rows)
    return {**table, "note": [f"a <b>note</b> on $row_{i % 3}, " * 9 for i in range(rows)]}


@pytest.fixture(scope="session")
def program(tmp_path_factory):
    """Its folder has wide.h5, and what the tutorial's studies give in small."""
    program = Scriplus(tmp_path_factory.mktemp("paper"))
    program.run(CAMPAIGN, name="runs", status=1)
    program.run("parameters: {amplitude: 0.003, center: 0.5, width: 0.2, t_final: 0.6}\n"
                "convergence: {points: [64, 96, 144]}", name="convergence", status=None)
    program.run("threshold: {bracket: [0.05, 0.07], tolerance: 1e-6, scaling_runs: 8}",
                name="threshold", timeout=900)
    program.run("parameters: {mass: 1, amplitude: 1e-4, center: 0.5, direction: ingoing, "
                "observers: [0.5]}\ntail: {from: 200, to: 300}\nringdown: {modes: 1}",
                name="tail", timeout=900)
    echoes = (ROOT / "campaigns" / "threshold_echoes.yaml").read_text(encoding="utf-8")
    program.run(echoes.split("convergence: ")[0], "--set", "points=600", name="echoes",
                timeout=900)
    wide = shutil.copy(program.folder / "runs.h5", program.folder / "wide.h5")
    with Results(wide) as results:
        points = results.table("points")
    replace_table(wide, "thresholds", findings(points, 1))
    return program
