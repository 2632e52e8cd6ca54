"""Constant-mean-curvature slices of -A dt^2 + dR^2 / A, placed on a Penrose diagram.

A = 1 - 2M/R + Q^2/R^2. The null coordinates are u = t - R* and v = t + R*, with dR* = dR / A and
R*(0) = 0. The diagram's own null coordinates p(u) and q(v) run through strips of width pi/2, and
a horizon is the edge of a strip. The exterior is strip -1 of p and strip 0 of q.
"""

import math
from dataclasses import dataclass
from typing import List, Optional, Sequence, Tuple

import numpy as np
import numpy.typing as npt

from .common import Array, BadInput

Strips = Tuple[npt.ArrayLike, npt.ArrayLike]
Curve = Tuple[Array, Array]  # p and q
EXTERIOR, BLACK_HOLE, WHITE_HOLE = (-1, 0), (0, 0), (-1, -1)


class Spacetime:
    """Minkowski, Schwarzschild or Reissner-Nordström space."""

    def __init__(self, mass: float = 0.0, charge: float = 0.0) -> None:
        if not 0 <= mass < math.inf:
            raise BadInput("the mass must be finite and not negative")
        if not abs(charge) <= mass:
            raise BadInput("|charge| must not exceed the mass: there would be no horizon")
        self.mass, self.charge = mass, charge
        self.outer = mass + math.sqrt(mass**2 - charge**2)
        self.inner = charge**2 / self.outer if mass else 0.0
        self.extreme = 0 < mass == abs(charge)
        self.bifurcate = mass > abs(charge)
        if self.extreme:
            self.inner = self.outer
        self.horizons = sorted({self.inner, self.outer} - {0.0})
        # With a bifurcate horizon this is 1 / surface gravity, which gives Kruskal's coordinates.
        self.time_scale = (2 * self.outer**2 / (self.outer - self.inner) if self.bifurcate
                           else 4 * mass or 1.0)

    def tortoise(self, radius: npt.ArrayLike) -> Array:
        r = np.array(radius, dtype=float)
        m, result = self.mass, r.copy()
        if self.extreme:
            result += 2 * m * np.log(np.abs(r / m - 1)) - m * r / (r - m)
        else:
            for horizon in self.horizons:
                result += horizon**2 / (2 * (horizon - m)) * np.log(np.abs(r / horizon - 1))
        return result

    def place(self, strips: Strips, u: npt.ArrayLike, v: npt.ArrayLike) -> Curve:
        """The point (p, q) of (u, v) in the block with these strips."""
        return self._fold(strips[0], u, EXTERIOR[0]), self._fold(strips[1], v, EXTERIOR[1])

    def _fold(self, strip: npt.ArrayLike, null: npt.ArrayLike, exterior: int) -> Array:
        x, n = np.asarray(null) / self.time_scale, np.asarray(strip)
        if self.bifurcate:
            # arctan(e^x), mirrored in every other strip. tanh keeps it from overflowing.
            offset = np.arctan(np.tanh(x / 2)) * np.where((n - exterior) % 2, -1, 1)
        else:
            offset = np.arctan(x) / 2
        return np.asarray((n + 0.5) * math.pi / 2 + offset)

    def trumpet(self, k: float) -> Tuple[float, float]:
        """The critical C and its throat: the maximum of C(R) = R^2 (sqrt(-A) - K R / 3)."""
        low, high = self.inner, self.outer
        while low < (r := (low + high) / 2) < high:
            root = math.sqrt((self.outer - r) * (r - self.inner))
            rising = root + r * (self.mass - r) / root - k * r**2 > 0
            low, high = (r, high) if rising else (low, r)
        return r * math.sqrt((self.outer - r) * (r - self.inner)) - k * r**3 / 3, r


@dataclass(frozen=True)
class Branch:
    """The part of one slice along which R falls. Adding a time to u and v gives the others."""

    radius: Array
    u: Array
    v: Array
    strips: Strips
    throat: Optional[int]  # the index of the end at which the slice turns round, if it does


def clustered(marks: Sequence[float]) -> Array:
    """Falling radii between the ascending marks, which they approach geometrically."""
    parts = []
    for low, high in zip(marks, marks[1:]):
        nearest = min(1e-13 * (low or high), (high - low) / 4)
        steps = np.geomspace(nearest, (high - low) / 2, 900)
        parts += [low + steps[:-1], high - steps]
    return np.asarray(np.unique(np.concatenate(parts))[::-1])


class Foliation:
    """The slices of mean curvature K and constant C; C is critical unless given.

    With J = K R / 3 + C / R^2 and W = sqrt(A + J^2) the height function has h' = -J / (A W)
    (Vañó-Viñuales 2015, chapter 3). `outer` reaches infinity. `inner` starts at the singularity
    and exists only where a band of radii with A + J^2 < 0, or a trumpet, parts it from `outer`.
    """

    def __init__(self, spacetime: Spacetime, k: float, c: Optional[float] = None) -> None:
        if not -math.inf < k <= 0:
            raise BadInput("k_cmc must be negative, for slices that reach scri+, or zero")
        if c is not None and not math.isfinite(c):
            raise BadInput("c_cmc must be finite")
        if c and not spacetime.mass:
            raise BadInput("in flat space only c_cmc = 0 gives slices with a regular centre")
        critical_c, throat = spacetime.trumpet(k)
        self.spacetime, self.k = spacetime, k
        self.critical = c is None or math.isclose(c, critical_c, rel_tol=1e-9)
        self.c = critical_c if c is None or self.critical else c
        self._traced_c = self.c if self.critical else self._off_bifurcation_spheres(self.c)

        m, q, c = spacetime.mass, spacetime.charge, self._traced_c
        self._roots = np.roots([k**2 / 9, 0, 1, 2 * k * c / 3 - 2 * m, q**2, 0, c**2])  # of R^4 W^2
        if self.critical:
            self._roots[np.argsort(np.abs(self._roots - throat))[:2]] = throat
        self.limits: List[float] = sorted(
            {float(x.real) for x in self._roots if x.imag == 0 and x.real > 0})
        if self.c == 0 and q == 0:  # the inner turning point is the singularity itself
            self.limits = self.limits[-1:]

        far = 1e6 * max(spacetime.time_scale, 3 / -k if k else 0)
        self.outer = self._trace(max(self.limits, default=0.0), far, EXTERIOR)
        self.inner: Optional[Branch] = None
        if len(self.limits) == (1 if self.critical else 2):
            future = spacetime.extreme or self._j(self.limits[0]) > 0
            self.inner = self._trace(0.0, self.limits[0], BLACK_HOLE if future else WHITE_HOLE)

    def _off_bifurcation_spheres(self, c: float) -> float:
        """Where J = 0 on a horizon both u and v diverge. Pass by, closer than a line's width."""
        for horizon in self.spacetime.horizons:
            through, margin = -self.k * horizon**3 / 3, 3e-4 * horizon**2
            if abs(c - through) < margin:
                return through + math.copysign(margin, c - through)
        return c

    def _j(self, radius: npt.ArrayLike) -> Array:
        r = np.asarray(radius)
        return np.asarray(self.k * r / 3 + self._traced_c / r**2)

    def _w(self, r: Array) -> Array:
        """From its roots, as A + J^2 cancels near them."""
        product = np.prod(np.abs(r[..., None] - self._roots), axis=-1)
        return np.asarray((-self.k / 3 or 1) * np.sqrt(product) / r**2)

    def _trace(self, low: float, high: float, start: Tuple[int, int]) -> Branch:
        """Integrates dv/dR = 1 / (W (W + J)) where J > 0, and du/dR = -1 / (W (W - J)) elsewhere.

        Each is regular where it is used, horizons included, and v - u = 2 R* gives the other.
        """
        marks = {low, high, *self.spacetime.horizons, *self._roots.real}
        radius = clustered(sorted(x for x in marks if low <= x <= high))
        tortoise = self.spacetime.tortoise(radius)
        half, middle = np.diff(radius) / 2, (radius[1:] + radius[:-1]) / 2
        nodes = middle[:, None] + half[:, None] * np.array([-1, 1]) / math.sqrt(3)  # Gauss
        v_is_regular = self._j(middle) > 0
        sign = np.where(v_is_regular, 1, -1)
        w = self._w(nodes)
        regular = sign * half * np.sum(1 / (w * (w + sign[:, None] * self._j(nodes))), axis=1)
        du = np.where(v_is_regular, regular - 2 * np.diff(tortoise), regular)

        crosses = np.diff(np.searchsorted(self.spacetime.horizons, radius)) != 0
        strips = (start[0] + np.cumsum(np.append(0, crosses & v_is_regular)),
                  start[1] - np.cumsum(np.append(0, crosses & ~v_is_regular)))

        # t = 0 at the middle of the first block, which spreads the family evenly over it.
        in_first_block = (strips[0] == start[0]) & (strips[1] == start[1])
        inward = start != EXTERIOR
        anchor = int(np.argmin(np.where(in_first_block, np.abs(tortoise), np.inf)))
        if inward and not self.spacetime.extreme:
            anchor = 0 if not self.critical else int(np.argmin(np.abs(
                radius - (self.spacetime.inner + high) / 2)))
        u = np.concatenate([-np.cumsum(du[:anchor][::-1])[::-1], [0], np.cumsum(du[anchor:])])
        u -= tortoise[anchor]
        throat = None if self.critical or not self.limits else 0 if inward else -1
        return Branch(radius, u, u + 2 * tortoise, strips, throat)

    def curve(self, branch: Branch, time: float) -> Curve:
        """The whole slice at this time, from right to left on the diagram."""
        p, q = self.spacetime.place(branch.strips, branch.u + time, branch.v + time)
        if branch.throat is None:
            return p, q
        # Beyond its throat a slice is the mirror image of the one with the opposite t there.
        opposite = -time - branch.u[branch.throat] - branch.v[branch.throat]
        q_beyond, p_beyond = self.spacetime.place(
            branch.strips, branch.u + opposite, branch.v + opposite)
        if branch.throat == 0:
            return np.append(p_beyond[::-1], p), np.append(q_beyond[::-1], q)
        return np.append(p, p_beyond[::-1]), np.append(q, q_beyond[::-1])
