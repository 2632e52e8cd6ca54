"""Which rows have a value, in whichever spelling a campaign gave it."""

import os
import re
from typing import Any, Callable, Dict, List

import numpy as np
import numpy.typing as npt

from .common import BadInput, Columns, row_count, setting_text, unknown
from .spelling import names_a_file, plain

Column = npt.NDArray[Any]
Mask = npt.NDArray[np.bool_]
# Fifteen digits: 0.03 finds a sweep's 0.030000000000000002, but not a search's next trial.
SAME_NUMBER = 6e-15
SYNONYMS = {"yes": "true", "on": "true", "no": "false", "off": "false", "1+log": "one_plus_log"}


def column_named(columns: Columns, name: str) -> str:
    """Keys may be in any case."""
    if name in columns:
        return name
    for known in columns:
        if known.lower() == str(name).lower():
            return known
    raise unknown("key", name, columns)


def _as_read(text: str) -> str:
    """As the engine reads it: on one line, trimmed, and with a plain minus."""
    return re.sub(r"\s", " ", text).replace("\N{MINUS SIGN}", "-").strip()


def _number(key: str, value: Any) -> float:
    try:
        return float(re.sub("[dD]", "e", _as_read(value)) if isinstance(value, str) else value)
    except (TypeError, ValueError):
        raise BadInput(f"{key} is a number, and '{value}' is not") from None


def _numbers(key: str, value: Any) -> List[float]:
    if isinstance(value, str):
        value = [item for item in value.strip("[] ").split(",") if item.strip()]
    return [_number(key, item) for item in (value if isinstance(value, list) else [value])]


def _holds_lists(key: str, column: Column) -> bool:
    return key != "variant" and column.dtype.kind == "U" and all(
        re.fullmatch(r"\[[-+\d., e]*\]", text) for text in set(column.tolist()))


def _is_same_text(key: str, stored: str, wanted: Any) -> bool:
    text = _as_read(str(wanted))
    if key == "variant":
        return _as_read(stored) == text
    if names_a_file(key):
        return stored == text or bool(stored and text) and (
            os.path.realpath(stored) == os.path.realpath(text))
    # A choice is a word, in any case. In a formula r and R are different radii.
    word = SYNONYMS.get(text.lower(), text.lower())
    return stored in (text, setting_text(wanted)) or (
        stored == word and bool(re.fullmatch(r"\w{2,}", word)))


def _where(column: Column, is_wanted: Callable[[Any], Any]) -> Mask:
    return np.isin(column, [value for value in set(column.tolist()) if is_wanted(value)])


def _automatic(key: str, column: Column, is_default: Callable[[str], bool]) -> Mask:
    """The file holds the values that were used, and not whether they were given."""
    if is_default(key):
        return np.ones(len(column), dtype=bool)
    if key == "courant":
        return np.asarray(column == 0)
    if column.dtype.kind == "U" and "" in column:
        return np.asarray(column == "")
    raise BadInput(f"the results hold the value that {key} took, and not whether it was auto; "
                   "select by that value")


def _matches(key: str, column: Column, wanted: Any, is_default: Callable[[str], bool]) -> Mask:
    if callable(wanted):
        return np.array([bool(wanted(value)) for value in column.tolist()], dtype=bool)
    if key != "variant" and (wanted is None or str(wanted).strip().lower() == "auto"):
        return _automatic(key, column, is_default)
    holds_lists = _holds_lists(key, column)
    if isinstance(wanted, list) and not (
            holds_lists and all(isinstance(item, (int, float)) or isinstance(item, str)
                                and "[" not in item for item in wanted)):
        found = np.zeros(len(column), dtype=bool)
        for one in wanted:
            found |= _matches(key, column, one, is_default)
        return found
    if holds_lists:
        return _where(column, lambda stored: _numbers(key, stored) == _numbers(key, wanted))
    if column.dtype.kind == "U":
        return _where(column, lambda stored: _is_same_text(key, stored, wanted))
    return np.isclose(column, _number(key, wanted), rtol=SAME_NUMBER, atol=0, equal_nan=True)


def meeting(columns: Columns, conditions: Dict[str, Any],
            is_default: Callable[[str], bool]) -> Mask:
    """The rows that meet every condition. `is_default` says if all runs left a key at auto."""
    mask = np.ones(row_count(columns), dtype=bool)
    for name, wanted in conditions.items() if len(mask) else ():
        key = column_named(columns, name)
        mask &= _matches(key, columns[key], plain(wanted), is_default)
    return mask
