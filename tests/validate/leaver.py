"""Quasinormal modes of a charged scalar field on Reissner-Nordstrom, by a continued fraction.

The radial equation is a generalised spheroidal wave equation in z = (R - R-) / (R+ - R-), and the
recurrence is that of Jaffe's series for it, as in Leaver's method. M = 1.
"""
import math

TERMS = 3000


def _mismatch(omega, degree, charge, coupling, inversions):
    gap = 2 * math.sqrt(1 - charge**2)
    outer, inner = ((omega * r - coupling) * r / gap for r in (1 + gap / 2, 1 - gap / 2))
    w, eta, powers = omega * gap, inner - outer, 1j * (inner - outer)
    b1, b2 = -1 - 2j * inner, 2 + 2 * powers
    b3 = powers * (powers + 1) + eta**2 - degree * (degree + 1) + 2 * w * outer
    far = b2 / 2 + 1j * eta

    def diagonal(n):
        return (-2 * n * (n + b2 + 1j * (eta - w) + b1) + (1j * w - far) * (b1 + b2) + b3)

    def product(n):
        return n * (n - 1 + b1 + b2) * (n - 1 + far) * (n + far + b1)

    above = below = 0
    for n in range(TERMS, inversions, -1):
        above = product(n) / (diagonal(n) - above)
    for n in range(inversions):
        below = product(n + 1) / (diagonal(n) - below)
    return diagonal(inversions) - above - below


def mode_near(guess, degree, charge=0.0, coupling=0.0, overtone=0):
    """M omega, by the secant method. `coupling` is q Q."""
    old, new = guess, guess + 1e-5
    before = _mismatch(old, degree, charge, coupling, overtone)
    for _ in range(60):
        now = _mismatch(new, degree, charge, coupling, overtone)
        old, new, before = new, new - now * (new - old) / (now - before), now
        if abs(new - old) < 1e-11:
            return new
    raise ArithmeticError(f"no mode near {guess}")


def mode(degree, charge=0.0, overtone=0):
    """Of a neutral field, from the light ring's estimate."""
    ring = (3 + math.sqrt(9 - 8 * charge**2)) / 2
    orbit = math.sqrt(ring**2 - 2 * ring + charge**2) / ring**2
    guess = orbit * complex(degree + 0.5, -(overtone + 0.5) * math.sqrt(2 - 3 / ring))
    return mode_near(guess, degree, charge, 0, overtone)
