"""Observed orders of each order of differences, and of each formulation at scri."""
import pytest

from validate.studies import study_table

pytestmark = pytest.mark.slow

INTERIOR = ["bondi_mass", "hamiltonian", "z", "chi", "gamma_rr", "lambda", "theta", "alpha", "phi"]


def finest_orders(tmp_path_factory, campaign, key):
    rows = study_table(tmp_path_factory.mktemp(campaign), campaign, "convergence")
    return {(row[key], row["quantity"]): float(row["observed_order"] or "nan") for row in rows}


@pytest.fixture(scope="module")
def by_order(tmp_path_factory):
    return finest_orders(tmp_path_factory, "convergence", "order")


@pytest.mark.parametrize("order", [2, 4, 6, 8])
@pytest.mark.parametrize("quantity", ["phi_scri", "signal", "momentum", *INTERIOR])
def test_z4c_converges_at_the_nominal_order(by_order, order, quantity):
    assert by_order[str(order), quantity] == pytest.approx(order, abs=0.3)


def test_gbssn_loses_an_order_only_at_scri(tmp_path_factory):
    orders = finest_orders(tmp_path_factory, "convergence_formulations", "formulation")
    assert orders["z4c", "phi_scri"] == pytest.approx(4, abs=0.3)
    assert orders["gbssn", "phi_scri"] > 2.7
    for quantity in ("bondi_mass", "hamiltonian", "chi", "phi"):
        assert orders["gbssn", quantity] == pytest.approx(4, abs=0.3), quantity
