"""Test fields on holes at and near Q = M, as docs/horizon.md claims."""
import random

import numpy as np
import pytest

from validate import leaver
from validate.studies import Run, results_of, study_table

pytestmark = pytest.mark.slow

# From a spectral solver of the linear problem.
COLUMNS = ("horizon_phi", "horizon_dphi", "horizon_d2phi", "signal")
REFERENCE = {10: (-0.5722172787, 2.944316787, -26.19668, -8.825673995e-2),
             50: (-8.624339036e-2, 2.458342899, -131.30340, 1.847467719e-3),
             200: (-2.357506929e-2, 2.395674578, -493.57113, -1.526208882e-4),
             1000: (-4.72385643e-3, 2.37682336, -2398.80, -6.92848152e-6)}


def test_aretakis_instability(tmp_path):
    run, = results_of(tmp_path, "aretakis")
    for v, values in REFERENCE.items():
        assert run.at(v, "advanced_time") == pytest.approx(v, rel=1e-12)
        print([run.at(v, column) / value - 1 for column, value in zip(COLUMNS, values)])
        assert [run.at(v, column) for column in COLUMNS] == pytest.approx(values, rel=3e-5, abs=0)
    constant = run.series["horizon_phi"] + run.series["horizon_dphi"]
    assert constant == pytest.approx(2.3720995086, rel=1e-7)
    rows = study_table(tmp_path, "aretakis", "tails")
    assert [row["observer"] for row in rows] == ["scri", "R=3", "horizon"]
    for row, power in zip(rows, (-2, -2, -1)):
        assert abs(float(row["exponent"]) - power) < float(row["exponent_error"]) < 0.1
        assert float(row["asymptotic_exponent"]) == pytest.approx(power, abs=2e-3)


@pytest.mark.parametrize("seed", range(8))
def test_any_pulse_keeps_aretakis_constant(scriplus, seed):
    draw = random.Random(seed)
    mass = round(10 ** draw.uniform(-1, 1), 2)
    shape = f"exp(-((R/{mass} - {draw.uniform(1, 1.6):.2f})/{draw.uniform(0.3, 1):.2f})^2)"
    scriplus.run(f"parameters: {{mass: {mass}, charge: {draw.choice([-mass, mass])}, "
                 f"k_cmc: {-draw.uniform(0.4, 2) / mass:.3g}, test_field: true, "
                 f"profile: '{shape}', direction: {draw.choice(['ingoing', 'symmetric'])}, "
                 f"t_final: {1000 * mass}}}", timeout=600)
    series = Run({}, scriplus.series("campaign.h5", 0)).series
    constant = series["horizon_phi"] / mass + series["horizon_dphi"]
    print(np.ptp(constant) / abs(constant[0]))
    assert constant == pytest.approx(constant[0], rel=1e-6)
    assert series["horizon_phi"][-1] * series["advanced_time"][-1] == pytest.approx(
        -2 * mass**2 * constant[0], rel=0.05)


@pytest.mark.parametrize("charge", [0.995, 0.9999, 1])
def test_the_lowest_mode_up_to_the_extremal_hole(scriplus, charge):
    scriplus.run(f"parameters: {{mass: 1, charge: {charge}, multipole: 1, amplitude: 1}}\n"
                 "ringdown: {modes: 1}", timeout=600)
    row, = scriplus.table("campaign.h5", "modes")
    truth = leaver.mode(1, charge) if charge < 1 else 0.3776418629 - 0.0893843138j
    miss = abs(complex(float(row["frequency"]), -float(row["damping"])) - truth)
    assert miss < min(1e-6, float(row["frequency_error"]))
