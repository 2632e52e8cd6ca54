"""Each matter model's header against the covariant equations, by computer algebra.

Around a random point every field is a random polynomial in t and r. The header gives the matter's
derivatives in time. With those, the four-dimensional field equations must hold at the point, and
the projections of T_ab must be the header's stress. Nothing here uses a 3+1 equation of motion.
"""

import ctypes
import itertools
import os
import pathlib
import random
import shlex
import subprocess

import pytest
import sympy as sp

ROOT = pathlib.Path(__file__).resolve().parents[2]
t, r, theta, azimuth = X = sp.symbols("t r theta azimuth", real=True)
AXES = range(4)
STRESS = ("density", "current", "attraction", "anisotropy", "inward", "outward", "charge", "gauss")
TOLERANCE = 1e-10


@pytest.fixture(scope="module")
def header(tmp_path_factory):
    library = tmp_path_factory.mktemp("matter") / "matter_point.so"
    subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-shared", "-fPIC", f"-I{ROOT}/src",
                    f"-I{ROOT}/include", str(ROOT / "tests/tools/matter_point.c"), "-lm", "-o",
                    str(library)],
                   check=True)
    loaded = ctypes.CDLL(str(library))
    loaded.model_name.restype = loaded.field_name.restype = ctypes.c_char_p
    return loaded


def names(function, *arguments):
    found = (function(*arguments, index) for index in itertools.count())
    return [name.decode() for name in itertools.takewhile(bool, found)]


def doubles(values):
    return (ctypes.c_double * len(values))(*values)


class Spacetime:
    """A random spherical metric near one point, in the variables that the code evolves."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.k_cmc = -self.random.uniform(0.5, 4)
        self.radius = self.random.uniform(0.1, 0.9)
        self.point = {t: sp.Float(0), r: sp.Float(self.radius), theta: sp.Float(1.1),
                      azimuth: sp.Float(0.4)}
        self.omega = -self.k_cmc * (1 - r**2) / 6
        chi, gamma, alpha, beta = (
            self.polynomial(self.random.uniform(*ends)) + t * self.random.uniform(-1, 1)
            for ends in [(0.5, 2), (0.5, 2), (0.5, 2), (-1, 1)])
        self.lapse, self.shift = alpha / self.omega, beta
        self.radial = gamma / (chi * self.omega**2)
        self.area = r**2 / (sp.sqrt(gamma) * chi * self.omega**2)
        self.metric = sp.diag(0, self.radial, self.area, self.area * sp.sin(theta)**2)
        self.metric[0, 0] = self.radial * beta**2 - self.lapse**2
        self.metric[0, 1] = self.metric[1, 0] = self.radial * beta
        self.normal = sp.Matrix([1, -beta, 0, 0]) / self.lapse
        self.inverse = sp.diag(0, 1 / self.radial, 1 / self.area, 1 / self.metric[3, 3])
        self.inverse -= self.normal * self.normal.T
        self.volume = self.lapse * sp.sqrt(self.radial) * self.area * sp.sin(theta)

        # K_ij is minus half the Lie derivative of the metric along the normal.
        trace = -self.divergence(self.normal)
        tangential = -self.at((self.normal.T * self.gradient(self.area))[0] / (2 * self.area))
        z4_scalar = self.random.uniform(-1, 1)
        self.fields = {
            "chi": chi, "gamma_rr": gamma, "alpha": alpha, "beta": beta, "theta": z4_scalar,
            "delta_k": trace - self.k_cmc - 2 * z4_scalar,
            "a_rr": (2 * trace / 3 - 2 * tangential) * self.at(gamma / self.omega)}

    def polynomial(self, value=None):
        terms = [self.random.uniform(-1, 1) for _ in range(3)]
        terms[0] = terms[0] if value is None else value
        return sum(term * (r - self.radius)**n for n, term in enumerate(terms))

    def at(self, expression):
        value = complex(sp.sympify(expression).xreplace(self.point))
        return value if value.imag else value.real

    def matrix_at(self, matrix):
        return matrix.applyfunc(self.at)

    @staticmethod
    def gradient(function):
        return sp.Matrix([sp.diff(function, x) for x in X])

    def divergence(self, vector):
        flux = sum(self.at(sp.diff(self.volume * vector[a], X[a])) for a in AXES)
        return flux / self.at(self.volume)

    def ask(self, header, model, matter, multipole=0, field_charge=0, hole_charge=0):
        """The header's derivatives in time and its stress, each by name."""
        index = names(header.model_name).index(model)
        order = names(header.field_name, index)
        fields = {**self.fields, **matter}
        jets = [self.at(sp.diff(fields.get(name, 0), r, n)) for name in order for n in range(3)]
        given = [self.k_cmc, self.radius, self.at(sp.diff(fields["alpha"], t)),
                 self.at(sp.diff(fields["beta"], t)), multipole, field_charge, hole_charge]
        rates, stress = doubles([0] * 64), doubles([0] * len(STRESS))
        header.evaluate(index, doubles(given), doubles(jets), rates, stress)
        return dict(zip(order, rates)), dict(zip(STRESS, stress))

    def wave_equation(self, field, coupling=sp.zeros(4, 1)):
        """D_a D^a of the field, where D = d - i coupling."""
        raised = self.inverse * (self.gradient(field) - sp.I * coupling * field)
        return self.divergence(raised) - 1j * self.at((coupling.T * raised)[0])

    def scalar_stress(self, derivative):
        derivative = self.matrix_at(derivative)
        product = (derivative.conjugate() * derivative.T).applyfunc(lambda x: complex(x).real)
        trace = (self.matrix_at(self.inverse) * product).trace()
        return product - self.matrix_at(self.metric) * trace / 2

    def gauge_stress(self, strength):
        strength, inverse = self.matrix_at(strength), self.matrix_at(self.inverse)
        product = strength * inverse * strength.T
        trace = (inverse * product).trace()
        return (product - self.matrix_at(self.metric) * trace / 4) / (4 * sp.pi)

    def check_stress(self, stress, tensor):
        normal, omega2 = self.matrix_at(self.normal), self.at(self.omega)**2
        length = self.at(sp.sqrt(self.radial))
        density = (normal.T * tensor * normal)[0]
        current = -(normal.T * tensor)[1] / length
        radial, tangential = tensor[1, 1] / length**2, tensor[2, 2] / self.at(self.area)
        rescaled_length = length * self.at(self.omega)
        derived = {"density": density, "current": current * rescaled_length,
                   "attraction": density + radial + 2 * tangential,
                   "anisotropy": (radial - tangential) * rescaled_length**2,
                   "inward": density - current, "outward": density + current}
        for name, value in derived.items():
            assert stress[name] == pytest.approx(float(value) / omega2, abs=TOLERANCE), name


def moving(value, rate, acceleration):
    return value + t * rate + t**2 * acceleration / 2


def scalar(space, header):
    phi, pi = space.polynomial(), space.polynomial()
    rates, stress = space.ask(header, "scalar", {"phi": phi, "pi": pi})
    field = space.omega * moving(phi, pi, rates["pi"])
    space.check_stress(stress, space.scalar_stress(space.gradient(field)))
    return [rates["phi"] - space.at(pi), space.wave_equation(field)]


def multipole(space, header):
    phi, pi, degree = space.polynomial(), space.polynomial(), space.random.randint(1, 10)
    rates, stress = space.ask(header, "multipole", {"phi": phi, "pi": pi}, multipole=degree)
    field = space.omega * moving(phi, pi, rates["pi"]) * sp.legendre(degree, sp.cos(theta))
    space.check_stress(stress, sp.zeros(4, 4))
    return [rates["phi"] - space.at(pi), space.wave_equation(field)]


def yang_mills(space, header):
    phi, pi = space.polynomial(), space.polynomial()
    rates, stress = space.ask(header, "yang_mills", {"phi": phi, "pi": pi})
    w = 1 + moving(phi, pi, rates["pi"])
    potential = [sp.Matrix([0, 0, w, 0]), sp.Matrix([0, 0, 0, w * sp.sin(theta)]),
                 sp.Matrix([0, 0, 0, sp.cos(theta)])]
    cycles = [(0, 1, 2), (1, 2, 0), (2, 0, 1)]
    strength = []
    for i, j, k in cycles:
        half = potential[i].jacobian(X).T + potential[j] * potential[k].T
        strength.append(half - half.T)
    space.check_stress(stress, sum(map(space.gauge_stress, strength), sp.zeros(4, 4)))
    raised = [space.inverse * part * space.inverse for part in strength]
    return [rates["phi"] - space.at(pi)] + [
        space.divergence(raised[i][:, b])
        + space.at((potential[j].T * raised[k] - potential[k].T * raised[j])[b])
        for i, j, k in cycles for b in AXES]


def charged_scalar(space, header):
    q, hole = space.random.uniform(-2, 2), space.random.uniform(-1, 1)
    matter = {name: space.polynomial()
              for name in ["phi", "pi", "phi_imag", "pi_imag", "potential_r", "matter_charge"]}
    keys = {"field_charge": q, "hole_charge": hole}
    # Meet the header's constraint. Maxwell's equations must then all hold.
    _, stress = space.ask(header, "charged_scalar", matter, **keys)
    matter["matter_charge"] -= stress["gauss"] * (r - space.radius)
    rates, stress = space.ask(header, "charged_scalar", matter, **keys)

    charge = hole + matter["matter_charge"] + t * rates["matter_charge"]
    potential_r = matter["potential_r"] + t * rates["potential_r"]
    potential_t = space.shift * potential_r - charge / sp.sqrt(space.area)
    potential = sp.Matrix([potential_t, potential_r, 0, 0])
    phi, pi = (matter[name] + sp.I * matter[name + "_imag"] for name in ["phi", "pi"])
    phi_rate, pi_rate = (complex(rates[name], rates[name + "_imag"]) for name in ["phi", "pi"])
    # Pi is D_t Phi.
    velocity = pi + sp.I * q * potential_t.xreplace({t: 0}) * phi
    acceleration = pi_rate + 1j * q * space.at(sp.diff(potential_t * (phi + t * velocity), t))
    field = space.omega * moving(phi, velocity, acceleration)

    # The normal observer measures the electric field Q / R^2.
    strength = sp.zeros(4, 4)
    strength[1, 0] = space.lapse * sp.sqrt(space.radial) * charge / space.area
    strength -= strength.T
    derivative = space.gradient(field) - sp.I * q * potential * field
    space.check_stress(stress, space.scalar_stress(derivative) + space.gauge_stress(strength))
    raised = space.inverse * strength * space.inverse
    current = [q * complex(space.at(field).conjugate() * space.at(component)).imag
               for component in space.inverse * derivative]
    return [phi_rate - space.at(velocity),
            stress["charge"] - space.at(matter["matter_charge"]),
            space.at(sp.diff(potential_t, r) - sp.diff(potential_r, t) - strength[1, 0]),
            space.wave_equation(field, q * potential),
            *(space.divergence(raised[:, b]) + 4 * sp.pi * current[b] for b in AXES)]


DERIVATIONS = [scalar, charged_scalar, yang_mills, multipole]
SEEDS = [1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 9))]


def test_every_model_has_a_derivation(header):
    assert names(header.model_name) == [derivation.__name__ for derivation in DERIVATIONS]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("derivation", DERIVATIONS)
def test_the_header_obeys_the_covariant_equations(header, derivation, seed):
    residuals = derivation(Spacetime(seed), header)
    assert [abs(complex(value)) for value in residuals] == pytest.approx(
        [0] * len(residuals), abs=TOLERANCE)
