"""Columns by name, which print as a table and go into pandas."""

from typing import Any, Collection, Dict, Tuple

import numpy as np
import numpy.typing as npt

from . import markup
from .common import Columns, row_count, take
from .digits import filled_texts

SHOWN_ROWS = 60  # as many as pandas shows


def _are_equal(first: npt.NDArray[Any], second: npt.NDArray[Any]) -> bool:
    return np.array_equal(first, second, equal_nan=first.dtype.kind == second.dtype.kind == "f")


class Table(Dict[str, npt.NDArray[Any]]):
    """A dictionary of NumPy arrays of one length. `settings` name the columns of keys."""

    def __init__(self, columns: Columns, settings: Collection[str] = ()) -> None:
        super().__init__(columns)
        self._settings = settings

    def __eq__(self, other: object) -> bool:
        """Values that do not exist are equal."""
        if not isinstance(other, dict):
            return NotImplemented
        return self.keys() == other.keys() and all(
            _are_equal(np.asarray(column), np.asarray(other[name]))
            for name, column in self.items())

    def __ne__(self, other: object) -> bool:
        return not self == other

    def copy(self) -> "Table":
        return Table(self, self._settings)

    def to_pandas(self) -> Any:
        """A pandas DataFrame, with every digit."""
        import pandas  # which nothing else needs
        return pandas.DataFrame(dict(self))

    def _head(self) -> Tuple[Columns, str]:
        """The rows to show, and a remark on the others."""
        count = row_count(self)
        remark = f"The first {SHOWN_ROWS} of {count:,} rows." if count > SHOWN_ROWS else ""
        return take(self, slice(SHOWN_ROWS)), remark if count else "No rows."

    def __repr__(self) -> str:
        head, remark = self._head()
        padded = []
        for name, cells in filled_texts(head).items():
            pad = str.ljust if head[name].dtype.kind == "U" else str.rjust
            width = max(map(len, [name, *cells]))
            padded.append([pad(text, width) for text in [name, *cells]])
        return "\n".join(["  ".join(line).rstrip() for line in zip(*padded)] + [remark]).rstrip()

    def _repr_html_(self) -> str:
        head, remark = self._head()
        # A notebook would typeset whatever stands between two dollar signs.
        return (f'<div class="tex2jax_ignore mathjax_ignore">{markup.table(head, self._settings)}'
                f"<p>{remark}</p></div>")
