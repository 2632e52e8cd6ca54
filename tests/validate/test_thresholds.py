"""Collapse thresholds against an independent solver, and the critical laws against Gundlach's
values (gr-qc/9604019)."""
import contextlib
import itertools
import math

import pytest

from e2e.conftest import Scriplus
from validate.studies import study_table

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("campaign, threshold, tolerance",
                         [("threshold", 0.0593307, 5e-6), ("threshold_far", 0.027067, 1e-4)])
def test_extrapolated_threshold(tmp_path, campaign, threshold, tolerance):
    finest = study_table(tmp_path, campaign, "thresholds")[-1]
    assert float(finest["extrapolated"]) == pytest.approx(threshold, rel=tolerance)
    assert float(finest["bracket_width"]) < float(finest["discretisation_error"])
    assert float(finest["discretisation_error"]) < tolerance * threshold


def test_threshold_depends_on_neither_slices_damping_nor_formulation(tmp_path):
    rows = study_table(tmp_path, "threshold_invariance", "convergence")
    finest = {row["variant"]: row for row in rows}.values()
    for key in ("k_cmc", "kappa1", "formulation"):
        assert len({row[key] for row in finest}) == 2
    for one, other in itertools.combinations(finest, 2):
        error = min(float(row["extrapolated_error"]) for row in (one, other))
        assert error < 5e-6 * float(one["extrapolated"])
        assert float(one["extrapolated"]) == pytest.approx(float(other["extrapolated"]), abs=error)


def test_the_readme_threshold_has_the_published_laws(tmp_path):
    """Gamma from Ecker et al. (arXiv:2602.10185), Delta from Reiterer and Trubowitz
    (arXiv:1203.3766)."""
    with contextlib.closing(Scriplus(tmp_path)) as scriplus:
        scriplus.run("threshold: {tolerance: 1e-14, scaling_runs: 48}", threads=2, timeout=900)
        [row] = scriplus.table(name="thresholds")
    for column, published, most_error in [("gamma", 0.373961, 1e-4), ("gamma_mass", 0.373961, 3e-4),
                                          ("echo_period", 3.445452402, 1e-4)]:
        assert abs(float(row[column]) - published) < float(row[f"{column}_error"]) < most_error


def test_critical_exponent_and_echoes(tmp_path):
    [row] = study_table(tmp_path, "threshold_critical", "thresholds")
    lower, upper = float(row["lower"]), float(row["upper"])
    assert 0 < upper - lower <= 1e-10 * lower
    assert row["discretisation_error"] == "" and "discretisation error" in row["note"]
    for column, expected, most_error in [("gamma", 0.374, 0.005), ("gamma_mass", 0.374, 0.05),
                                         ("echo_period", 3.4453, 0.05)]:
        assert abs(float(row[column]) - expected) < float(row[f"{column}_error"]) < most_error


def test_critical_laws_are_the_same_for_any_profile(tmp_path):
    rows = study_table(tmp_path, "threshold_universality", "thresholds")
    assert len({round(float(row["threshold"]), 2) for row in rows}) == 3
    for row in rows:
        for column, expected, most_error in [("gamma", 0.374, 0.005),
                                             ("echo_period", 3.4455, 0.05)]:
            assert abs(float(row[column]) - expected) < float(row[f"{column}_error"]) < most_error


def test_deep_searches_have_four_digits_for_any_family(tmp_path):
    rows = study_table(tmp_path, "threshold_deep", "thresholds")
    assert len(rows) == 5
    for row in rows:
        for column, expected, most_error in [("gamma", 0.373961, 2e-4),
                                             ("gamma_mass", 0.373961, 2e-3),
                                             ("echo_period", 3.445452, 2e-4)]:
            assert abs(float(row[column]) - expected) < float(row[f"{column}_error"]) < most_error


def test_four_half_periods_reach_scri(tmp_path):
    finest = {row["quantity"]: row for row in
              study_table(tmp_path, "threshold_echoes", "convergence")}
    lengths = [float(finest[f"scri_half_period_{n}"]["value"]) for n in (2, 3, 4)]
    assert lengths[1] / lengths[2] == pytest.approx(math.exp(3.445452 / 2), rel=0.05)
    assert lengths[0] / lengths[1] == pytest.approx(math.exp(3.445452 / 2), rel=0.1)


@pytest.mark.parametrize("family", ["{}", "{center: 0.3, width: 0.12, direction: ingoing}",
                                    "{matter: charged_scalar, field_charge: 1}"])
def test_followed_echoes_cover_the_boundary_value_solvers(tmp_path, family):
    with contextlib.closing(Scriplus(tmp_path)) as scriplus:
        scriplus.run(f"parameters: {family}\nthreshold: {{echoes: 7}}", threads=2, timeout=900)
        [row] = scriplus.table(name="thresholds")
    assert float(row["echoes_followed"]) == 7
    for column, value, most_error in [("gamma", 0.3739608, 2e-5),
                                      ("echo_period", 3.445452402, 5e-7)]:
        assert abs(float(row[column]) - value) < float(row[f"{column}_error"]) < most_error


def test_followed_echoes_of_yang_mills(tmp_path):
    """Gundlach (gr-qc/9610069) has 0.1964(7) and 0.73784(2). Ours is two of his bars above that."""
    [row] = study_table(tmp_path, "yang_mills_echoes", "thresholds")
    assert float(row["gamma"]) == pytest.approx(0.1964, abs=7e-4)
    assert float(row["echo_period"]) == pytest.approx(0.73784, abs=3 * 2e-5)
    assert float(row["gamma_error"]) < 1e-4 and float(row["echo_period_error"]) < 2e-5
