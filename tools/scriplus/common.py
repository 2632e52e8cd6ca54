"""The types and errors that every module shares."""

import difflib
import os
from typing import Any, Dict, Iterable, Union

import numpy as np
import numpy.typing as npt

FilePath = Union[str, "os.PathLike[str]"]
Array = npt.NDArray[np.float64]
Columns = Dict[str, npt.NDArray[Any]]  # of numbers or text, all of one length


class BadInput(ValueError):
    """A request that makes no sense, or that the file has no data for."""


class UnknownName(BadInput, KeyError):
    """A key, a column or the like that does not exist."""

    __str__ = BadInput.__str__  # a KeyError would put quotes around the message


class Unreadable(OSError):
    """A results file that is damaged, or that the system refuses to read."""


class EngineError(OSError):
    """The engine was not found, could not read or write, or crashed."""


class Stopped(RuntimeError):
    """The engine saved its work and stopped early. The same call goes on from there."""


class RunFailed(RuntimeWarning):
    """A run or a study failed. The results are saved, with the reason."""


def unknown(kind: str, name: object, known: Iterable[str]) -> UnknownName:
    names = list(known)
    nearest = difflib.get_close_matches(str(name).lower(), names, 1)
    advice = f"did you mean '{nearest[0]}'?" if nearest else f"choose from {', '.join(names)}"
    return UnknownName(f"unknown {kind} '{name}'; {advice}")


def row_count(table: Columns) -> int:
    return len(next(iter(table.values()), ()))


def take(table: Columns, rows: Any) -> Columns:
    """The rows that a mask, a slice or a list of indices picks."""
    return {name: column[rows] for name, column in table.items()}


def setting_text(value: Any) -> str:
    """A key's value as it was typed, without the last bits that a sweep's arithmetic leaves."""
    return f"{value:.15g}" if isinstance(value, float) else str(value)
