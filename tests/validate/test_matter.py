"""The charged scalar, Yang-Mills and higher multipoles, against independent values."""
import cmath

import numpy as np
import pytest

from validate.studies import results_of, study_table

pytestmark = pytest.mark.slow

# M omega by Leaver's method, for each multipole and Q / M, and for each q at Q / M = 0.5.
MULTIPOLE_MODES = {(1, 0): 0.29293613 - 0.09765999j, (2, 0): 0.48364387 - 0.09675878j,
                   (1, 0.8): 0.33521204 - 0.09904562j, (2, 0.8): 0.55305257 - 0.09833743j}
CHARGED_MODES = {0.2: 0.15756754 - 0.11146633j, 0.8: 0.29136346 - 0.12055781j,
                 2: 0.58339313 - 0.12481694j}


def mode(row):
    return complex(float(row["ringing_frequency"]), -float(row["ringing_damping"]))


def power(row):
    return -float(row["asymptotic_exponent"] or row["final_index"])


def test_multipoles_ring_and_decay(tmp_path):
    rows = study_table(tmp_path, "multipoles", "tails")
    assert len(rows) == 3 * len(MULTIPOLE_MODES)
    for row in rows:
        degree = int(row["multipole"])
        if row["observer"] == "scri":
            expected = MULTIPOLE_MODES[degree, float(row["charge"])]
            assert mode(row) == pytest.approx(expected, abs=1e-6)
            assert abs(mode(row) - expected) < float(row["ringing_frequency_error"])
        truth = degree + 2 if row["observer"] == "scri" else 2 * degree + 3
        assert abs(float(row["exponent"]) + truth) < float(row["exponent_error"])
        if degree == 1:
            assert abs(power(row) - truth) < 1e-2
            if row["asymptotic_exponent"] or float(row["charge"]) == 0:
                assert abs(power(row) - truth) < float(row["asymptotic_error"])
        elif row["observer"] == "scri":
            assert -float(row["exponent"]) == pytest.approx(truth, abs=1e-2)


def test_a_charged_field_rings_and_decays(tmp_path):
    rows = study_table(tmp_path, "charged_scalar", "tails")
    assert len(rows) == 3 * len(CHARGED_MODES)
    for row in rows:
        q = float(row["field_charge"])
        at_scri = (cmath.sqrt(1 - 4 * (0.5 * q)**2).real + 1) / 2
        if row["observer"] == "scri":
            assert mode(row) == pytest.approx(CHARGED_MODES[q], abs=1e-5)
            assert abs(mode(row) - CHARGED_MODES[q]) < float(row["ringing_frequency_error"])
        expected = at_scri if row["observer"] == "scri" else 2 * at_scri
        assert power(row) == pytest.approx(expected, abs=1e-2)
        if row["observer"] == "scri" and q < 1:
            assert power(row) == pytest.approx(expected, abs=4e-4)

    run = results_of(tmp_path, "charged_scalar")[1]
    for t, modulus in [(20, 7.795225e-7), (100, 3.203867e-7), (1000, 4.765816e-8)]:
        signal = complex(run.at(t, "signal"), run.at(t, "signal_imag"))
        assert abs(signal) == pytest.approx(modulus, rel=1e-5)


def test_a_superradiant_pulse_takes_mass_and_charge_from_the_hole(tmp_path):
    series = results_of(tmp_path, "superradiance")[0].series
    mass, charge = series["horizon_mass"], series["horizon_charge"]
    assert mass[-1] < mass[0] - 1e-3 and charge[-1] < charge[0] - 1e-2
    radius = mass + np.sqrt(mass**2 - charge**2)
    assert np.diff(radius).min() > -1e-6
    assert np.ptp(series["bondi_charge"] + series["radiated_charge"]) < 1e-5
    assert np.ptp(series["bondi_mass"] + series["radiated_energy"]) < 1e-4


def test_yang_mills_has_gundlachs_exponent(tmp_path):
    row, = study_table(tmp_path, "yang_mills", "thresholds")
    assert float(row["gamma"]) == pytest.approx(0.1964, abs=8e-4)
    assert abs(float(row["echo_period"]) - 0.73784) < float(row["echo_period_error"]) < 0.01


def test_a_threshold_of_type_i_has_a_lifetime_and_no_gamma(tmp_path):
    row, = study_table(tmp_path, "yang_mills_type_i", "thresholds")
    assert "type I" in row["note"] and row["gamma"] == row["gamma_mass"] == ""
    assert 0 < float(row["lifetime_exponent_error"]) < 0.05 * float(row["lifetime_exponent"])


def test_the_charge_has_the_published_exponent(tmp_path):
    row, = study_table(tmp_path, "charged_threshold", "thresholds")
    assert float(row["charge_exponent"]) == pytest.approx(0.883, abs=0.007)
    assert float(row["charge_exponent_error"]) < 0.01


def test_yang_mills_tails_have_the_powers_2_and_4(tmp_path):
    rows = study_table(tmp_path, "yang_mills_tail", "tails")
    scri, inside = map(power, rows)
    assert scri == pytest.approx(2, abs=3e-3) and inside == pytest.approx(4, abs=1e-2)


def test_the_regge_wheeler_potential_rings_as_gravity_does(tmp_path):
    row, _ = study_table(tmp_path, "regge_wheeler", "tails")
    assert abs(mode(row) - (0.3736716844 - 0.0889623157j)) < 1e-6
    assert power(row) == pytest.approx(4, abs=0.01)


def test_a_mass_shifts_the_ringing_as_published(tmp_path):
    row, = study_table(tmp_path, "massive_ringing", "modes")
    found = complex(float(row["frequency"]), -float(row["damping"]))
    assert abs(found - (0.29741566 - 0.09495707j)) < 1e-5
