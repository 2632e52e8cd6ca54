"""Trumpets and tails, against docs/validation.md."""
import numpy as np
import pytest

from validate.studies import results_of, study_table

pytestmark = pytest.mark.slow


def test_the_tail_is_that_of_the_linear_solver(tmp_path):
    run, = results_of(tmp_path, "tail")
    for t, expected in {200: 1.95983e-8, 500: 2.92260e-9, 1000: 7.1643e-10}.items():
        print(f"t = {t}: relative error {run.at(t, 'phi_scri') / expected - 1:.1e}")
        assert run.at(t, "phi_scri") == pytest.approx(expected, rel=1e-3)

    tails = {row["observer"]: row for row in study_table(tmp_path, "tail", "tails")}
    print(tails)
    assert float(tails["scri"]["final_index"]) == pytest.approx(-2.018, abs=0.005)
    for radius in ("0.3", "0.5", "0.8"):
        assert float(tails[radius]["final_index"]) == pytest.approx(-3, abs=0.1)


def test_the_ringing_is_the_quasinormal_mode(tmp_path):
    row, = study_table(tmp_path, "ringing", "tails")
    print(row)
    assert float(row["ringing_frequency"]) == pytest.approx(0.110455, abs=1e-3)
    assert float(row["ringing_damping"]) == pytest.approx(0.104896, abs=1e-3)


def test_a_trumpet_has_no_growing_mode(tmp_path):
    run, = results_of(tmp_path, "trumpet_long")
    t, mass, norm = (run.series[name] for name in ("t", "horizon_mass", "hamiltonian_norm"))
    print(f"mass varies by {np.ptp(mass[t >= 100]):.1e}; constraint ends at {norm[-1]:.1e}")
    assert t[-1] == 10000
    assert np.ptp(mass[t >= 100]) < 1e-5
    assert norm[t > 9000].max() <= norm[(t > 1000) & (t < 2000)].max()


def test_a_charged_trumpet_converges_at_fourth_order(tmp_path):
    finest = {row["quantity"]: row for row in study_table(tmp_path, "charged", "convergence")}
    for quantity in ("phi_scri", "hamiltonian", "momentum", "bondi_mass"):
        print(quantity, finest[quantity]["observed_order"])
        assert float(finest[quantity]["observed_order"]) == pytest.approx(4, abs=0.3)


def test_a_strong_pulse_feeds_the_hole(tmp_path):
    run, = results_of(tmp_path, "feeding")
    print(run["horizon_mass"])
    assert float(run["horizon_mass"]) == pytest.approx(1.075, abs=1e-3)
