"""Numbers as the engine prints them. It alone knows how many digits are worth reading.

Where there is no engine, a table shows every digit.
"""

import math
import re
from typing import Dict, List, Optional

import numpy as np

from . import engine
from .common import BadInput, Columns, EngineError, row_count

Texts = Dict[str, List[str]]


def _every_digit(value: object) -> str:
    return "" if value != value else str(value).removesuffix(".0")


def _is_numeric(columns: Columns, name: str) -> bool:
    return columns[name].dtype.kind in "fiu"


def _printed(columns: Columns, file_format: str) -> Optional[str]:
    """A column of text is sent empty: only its name bears on the others' digits."""
    cells = [list(map(_every_digit, column.tolist())) if _is_numeric(columns, name)
             else [""] * len(column) for name, column in columns.items()]
    names = [re.sub(r"\W", "_", name) for name in columns]
    try:
        return engine.output_of(["table", f"--format={file_format}", "--", "-"],
                                "".join(",".join(row) + "\n" for row in [names, *zip(*cells)]))
    except (BadInput, EngineError):
        return None


def filled_texts(columns: Columns) -> Texts:
    """The cells of each column that is not empty, as `scriplus table` prints them."""
    printed = _printed(columns, "markdown") if row_count(columns) else None
    rows = [line.split("|")[1:] for line in printed.splitlines()[2:]] if printed else None
    texts = {name: list(map(str, column.tolist())) if not _is_numeric(columns, name)
             else [row[i].strip() for row in rows] if rows
             else list(map(_every_digit, column.tolist()))
             for i, (name, column) in enumerate(columns.items())}
    return {name: cells for name, cells in texts.items() if any(cells)}


def with_error(value: float, error: float) -> str:
    """Mathematics such as 0.3740(2), as in the tables for a paper."""
    printed = _printed({"x": np.array([value]), "x_error": np.array([error])}, "latex")
    if found := re.search(r"\$(.+)\$", printed or ""):
        return found[1]
    return f"{value:.7g}" + rf" \pm {error:.2g}" * math.isfinite(error)
