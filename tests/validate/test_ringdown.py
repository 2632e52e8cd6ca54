"""The study `ringdown` against Leaver's values, as docs/horizon.md claims."""
import random

import pytest

from validate import leaver
from validate.studies import results_of, study_table

pytestmark = pytest.mark.slow


def random_ringing(seed):
    """The parameters of a weak pulse, its multipole, and its hole's Q and q Q."""
    draw = random.Random(seed)
    degree, charged = [0, 2, 1, 3, 0, 2, draw.randint(4, 12), 0][seed % 8], seed % 8 == 7
    charge = round(draw.uniform(0.3, 0.9) if charged else draw.choice([0, draw.uniform(0, .95)]), 2)
    q = round(draw.uniform(0.1, 2), 2) if charged else 0
    pulse = (f"mass: 1, charge: {charge}, k_cmc: {-draw.uniform(0.4, 1.5):.2f}, "
             f"amplitude: {10 ** draw.uniform(-7, -5):.1e}, center: {draw.uniform(0.3, 0.6):.2f}, "
             f"width: {draw.uniform(0.08, 0.15):.2f}, "
             f"direction: {draw.choice(['ingoing', 'outgoing', 'symmetric'])}, "
             + (f"matter: charged_scalar, field_charge: {q}" if q else f"multipole: {degree}"))
    return pulse, degree, charge, q * charge


def omega(row):
    sign = -1 if "negative" in row["note"] else 1
    return complex(sign * float(row["frequency"]), -float(row["damping"]))


def true_mode(row, degree, charge, coupling):
    """A charged field has two families, so there it is the nearest."""
    if coupling:
        return leaver.mode_near(omega(row), degree, charge, coupling)
    return leaver.mode(degree, charge, int(row["mode"]))


def test_the_continued_fraction_has_the_spectral_solvers_values():
    assert leaver.mode(2, 0, 1) == pytest.approx(0.4638505790 - 0.2956039370j, abs=1e-9)
    assert leaver.mode(0, 0.8) == pytest.approx(0.12658377 - 0.10504715j, abs=1e-8)
    assert leaver.mode_near(0.3 - 0.1j, 0, 0.5, 0.4) == pytest.approx(0.29136346 - 0.12055781j,
                                                                      abs=1e-8)


def check_modes(rows, degree, charge, coupling):
    for row in rows:
        miss = abs(omega(row) - true_mode(row, degree, charge, coupling))
        print(degree, charge, coupling, row["mode"], f"{miss:.1e}", row["frequency_error"])
        assert miss < float(row["frequency_error"]) == float(row["damping_error"])
        if degree >= 2 and int(row["mode"]) < 2:
            assert miss < (1e-6, 1e-3)[int(row["mode"])]
    assert len(rows) >= (2 if degree >= 2 else 1)


@pytest.mark.parametrize("seed", range(2000, 2024))
def test_error_bars_cover_leavers_values(scriplus, seed):
    pulse, *field = random_ringing(seed)
    scriplus.run(f"parameters: {{{pulse}}}\nringdown: {{modes: 3}}", timeout=600)
    check_modes(scriplus.table("campaign.h5", "modes"), *field)


@pytest.mark.parametrize("order", [2, 4, 8])
def test_a_poor_grid_gives_a_bar_that_covers_or_no_mode(scriplus, order):
    scriplus.run("parameters: {mass: 1, multipole: 2, amplitude: 1, center: 0.5, width: 0.15, "
                 f"order: {order}}}\nsweep: {{points: [120, 170, 230, 260, 300, 350, 450]}}\n"
                 "ringdown: {modes: 1}", status=None, timeout=600)
    rows = scriplus.table("campaign.h5", "modes")
    assert rows[-1]["frequency"]
    for row in rows:
        if row["frequency"]:
            miss = abs(omega(row) - leaver.mode(2))
            print(row["points"], miss, row["frequency_error"])
            assert miss < float(row["frequency_error"])
        else:
            assert "no mode" in row["note"]


def test_the_campaign_of_overtones(tmp_path):
    rows = study_table(tmp_path, "overtones", "modes")
    for degree in (2, 3, 4):
        check_modes([row for row in rows if int(row["multipole"]) == degree], degree, 0, 0)


def test_a_hole_that_has_grown_rings_with_its_final_mass(tmp_path):
    rows = study_table(tmp_path, "ringdown_gravity", "modes")
    assert float(results_of(tmp_path, "ringdown_gravity")[-1]["horizon_mass"]) > 1.1
    for row in rows:
        check_modes([row], 0, 0, 0)
