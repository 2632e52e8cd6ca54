"""The slices of the Penrose diagrams against closed forms, published values and causality."""
import math

import numpy as np
import pytest

from scriplus import BadInput
from scriplus.cli import main
from scriplus.spacetime import Foliation, Spacetime

# mass, charge, K, C: trumpets, throats in the black and the white hole, and no throat at all.
CASES = [(0, 0, -3, None), (1, 0, -1, None), (1, 0, 0, None), (1, 0, -1, 2), (1, 0, -1, 2.9),
         (1, 0, -1, 8 / 3), (1, 0, -1, 4), (1, 0, -1, 0), (1, 0, -1, -3), (1, 0, 0, 0),
         (1, 0.9, -1, None), (1, 0.9, -1, 0.5), (1, 0.9, -1, 3), (1, 0.9, -1, -2),
         (1, 0.1, -3, 9), (1, 1, -1, None), (1, 1, 0, None), (1, 1, -1, 1), (1, -1, -1, 0),
         (1e3, 500, -1e-3, None), (1e-3, 0, -1e3, 2e-6), (1, 0, -1, 3.11), (1, 0, -1, 3.115)]


@pytest.mark.parametrize("k, c, throat", [
    (0, 3 * math.sqrt(3) / 4, 1.5), (-0.5, 2.0538509504, 1.7789060598),
    (-1, 3.1148399737, 1.9050726749), (-6, 16.0830456460, 1.9965576794)])
def test_schwarzschild_trumpets(k, c, throat):
    assert Spacetime(1).trumpet(k) == pytest.approx((c, throat), abs=1e-9)


def test_extreme_trumpet_is_on_the_horizon():
    assert Spacetime(2, 2).trumpet(-1.5) == (4, 2)


def test_flat_slices_are_hyperboloids():
    branch = Foliation(Spacetime(), -2).outer
    t = (branch.u + branch.v) / 2
    np.testing.assert_allclose(t, np.hypot(branch.radius, 1.5) - 1.5, atol=1e-6, rtol=1e-9)


@pytest.mark.parametrize("mass, charge, k, c", CASES)
def test_slices_have_the_mean_curvature_asked_for(mass, charge, k, c):
    """R^2 n^R = K R^3 / 3 + C, with the unit normal n taken from the traced points."""
    foliation = Foliation(Spacetime(mass, charge), k, c)
    for branch in filter(None, (foliation.outer, foliation.inner)):
        r = (branch.radius[1:] + branch.radius[:-1]) / 2
        a = 1 - 2 * mass / r + charge**2 / r**2
        clear = (np.abs(a) > 0.02) & (r > 0.05 * (mass or 1)) & (r < 20 * (mass or 1))
        clear &= -np.diff(branch.radius) > 1e-6 * r
        du, dv, r, a = (x[clear] for x in (np.diff(branch.u), np.diff(branch.v), r, a))
        normal = a * (du + dv) / 2 / np.sqrt(-a * du * dv)
        np.testing.assert_allclose(normal, k * r / 3 + foliation.c / r**2, rtol=2e-3, atol=2e-3)
        assert clear.sum() > 20


@pytest.mark.parametrize("mass, charge, k, c", CASES)
def test_slices_are_spacelike_and_unbroken_on_the_diagram(mass, charge, k, c):
    spacetime = Spacetime(mass, charge)
    foliation = Foliation(spacetime, k, c)
    for branch in filter(None, (foliation.outer, foliation.inner)):
        for time in (-2, 0, 1):
            p, q = foliation.curve(branch, time * spacetime.time_scale)
            assert np.diff(p).min() > -1e-3 and np.diff(q).max() < 1e-3
            # A long step is allowed only along a light ray, as at an inner horizon.
            assert np.minimum(np.diff(p), -np.diff(q)).max() < 0.03
    p, q = foliation.curve(foliation.outer, 0)
    assert q[0] == pytest.approx(math.pi / 2, abs=1e-5)
    assert (p[0] == pytest.approx(-math.pi / 2, abs=1e-5)) == (k == 0)  # i0, or else scri+


@pytest.mark.parametrize("charge, c", [(0, None), (0, 2), (0, 4), (0.9, None), (0.9, 0.5), (1, 1)])
def test_slices_cross_the_horizon_without_a_kink(charge, c):
    foliation = Foliation(Spacetime(1, charge), -1, c)
    offset = foliation.outer.radius - foliation.spacetime.outer
    p, q = foliation.curve(foliation.outer, 0)
    slopes = []
    for side in (offset, -offset):
        first, *_, last = np.flatnonzero((side > 1e-6) & (side < 1e-5))
        slopes.append((p[last] - p[first]) / (q[last] - q[first]))
    assert slopes[0] == pytest.approx(slopes[1], rel=2e-3) and -100 < slopes[0] < -0.01


def test_schwarzschild_diagram_is_kruskals():
    foliation = Foliation(Spacetime(1), -1, 4)
    p, q = foliation.curve(foliation.outer, 1.0)
    r = foliation.outer.radius
    near = r < 10
    np.testing.assert_allclose((np.tan(p) * np.tan(q))[near],
                               (1 - r[near] / 2) * np.exp(r[near] / 2), atol=1e-9)


@pytest.mark.parametrize("mass, charge, k, c", [
    (-1, 0, -1, None), (1, 1.1, -1, None), (1, 0, 1, None), (0, 0, -1, 1), (math.nan, 0, -1, None),
    (1, 0, -1, math.inf)])
def test_impossible_slices_are_refused(mass, charge, k, c):
    with pytest.raises(BadInput):
        Foliation(Spacetime(mass, charge), k, c)


@pytest.mark.parametrize("options, name, start", [
    ("", "flat.svg", b"<?xml"), ("--mass 1 --charge 0.9 --c-cmc 0.5", "charged.pdf", b"%PDF"),
    ("--mass 1 --charge 1 --k-cmc -2 --dpi 50", "extreme.png", b"\x89PNG")])
def test_command_saves_each_format(tmp_path, options, name, start):
    assert main(["penrose", *options.split(), "-o", str(tmp_path / name)]) == 0
    assert (tmp_path / name).read_bytes().startswith(start)
