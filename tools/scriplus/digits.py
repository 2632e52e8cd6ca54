"""How many digits of a result are worth reading.

These are the rules of `scriplus table`, in src/typeset/digits.c. The engine runs without Python and
this package without the engine, so both have them; tests/e2e/test_digits.py holds them equal.
"""

import math
from typing import Collection, Dict, List, Optional, Sequence

from .common import Columns

Texts = Dict[str, List[str]]

ERROR_DIGITS, FEWEST_DIGITS, PLAIN_DIGITS, TYPED_DIGITS = 3, 4, 7, 12
SURE_DIGITS, ALL_DIGITS = 15, 17  # that a double always keeps, and that tell any two apart
IRREGULAR_ERRORS = {"value": "error", "threshold": "bracket_width", "extrapolated": "bracket_width",
                    "asymptotic_exponent": "asymptotic_error"}
ROUGH = ("difference", "bracket_width", "resolution", "scri_cells", "seconds", "core_seconds")


def _decade(value: float) -> float:
    return math.floor(math.log10(abs(value))) if 0 < abs(value) < math.inf else (
        math.inf if value else -math.inf)


def _digits_to_resolve(value: float, scale: float, fewest: int) -> int:
    """The significant digits of `value` that reach the second digit of `scale`."""
    return int(min(max(_decade(value) - _decade(scale) + 2, fewest), ALL_DIGITS))


def _telling_digits(values: Sequence[float]) -> int:
    ordered = sorted({value for value in values if math.isfinite(value)})
    return max((_digits_to_resolve(value, value - before, PLAIN_DIGITS)
                for before, value in zip(ordered, ordered[1:])), default=PLAIN_DIGITS)


def _exact(value: float) -> str:
    texts = (f"{value:.{digits}g}" for digits in range(SURE_DIGITS, ALL_DIGITS + 1))
    return next(text for text in texts if float(text) == value)


def _rounded(value: float, digits: int) -> str:
    return _exact(value) if digits > SURE_DIGITS else f"{value:.{digits}g}"


def _with_zeros(value: float, digits: int) -> str:
    """Trailing zeros say how much is known."""
    return f"{value:#.{digits}g}".removesuffix(".")


def _bracket_end(value: float, other: float, outward: int) -> str:
    """Rounded away from the threshold, so that the bracket stays proven."""
    digits = (ALL_DIGITS if math.isnan(other)
              else _digits_to_resolve(value, other - value, PLAIN_DIGITS) + 1)
    text = _rounded(value, digits)
    if (float(text) - value) * outward < 0:
        last_place = 10.0 ** (_decade(value) + 1 - digits)
        return _rounded(float(text) + outward * last_place, digits)
    return text


def _partner(columns: Columns, name: str) -> Optional[str]:
    """The column with this one's error, or with the other end of its bracket."""
    other_end = {"lower": "upper", "upper": "lower"}
    candidates = other_end.get(name), f"{name}_error", IRREGULAR_ERRORS.get(name)
    return next((other for other in candidates if other in columns), None)


def _number(name: str, value: float, partner: Optional[float], telling: Optional[int]) -> str:
    """`telling` is given for a key: the digits that tell its values apart."""
    if math.isnan(value):
        return ""
    if math.isinf(value) or value == math.floor(value) and abs(value) < 10**TYPED_DIGITS:
        return _exact(value)
    if name in ("lower", "upper"):
        return _bracket_end(value, math.nan if partner is None else partner,
                            1 if name == "upper" else -1)
    if partner is not None:
        return _with_zeros(value, _digits_to_resolve(value, partner, FEWEST_DIGITS)
                           if partner > 0 else PLAIN_DIGITS)
    if "error" in name or name in ROUGH:
        return (f"{value:.{ERROR_DIGITS - 1}e}" if abs(value) < 0.01
                else _with_zeros(value, ERROR_DIGITS))
    if name == "observed_order":
        return f"{value:.2f}"
    if telling is not None:
        as_typed = _rounded(value, TYPED_DIGITS)
        return as_typed if float(as_typed) == value else _rounded(value, telling)
    return _rounded(value, PLAIN_DIGITS)


def column_texts(columns: Columns, name: str, settings: Collection[str]) -> List[str]:
    """The cells of one column as they are printed. `settings` name the columns of keys."""
    values = columns[name].tolist()
    if columns[name].dtype.kind == "U":
        return list(values)
    partner = _partner(columns, name)
    partners = columns[partner].tolist() if partner else [None] * len(values)
    telling = _telling_digits(values) if name in settings else None
    return [_number(name, value, other, telling) for value, other in zip(values, partners)]


def filled_texts(columns: Columns, settings: Collection[str]) -> Texts:
    """The cells of each column that is not empty."""
    texts = {name: column_texts(columns, name, settings) for name in columns}
    return {name: cells for name, cells in texts.items() if any(cells)}
