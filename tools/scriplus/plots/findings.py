"""What the studies found, as the plots look it up and quote it."""

import math
from typing import Any, Dict, List, Optional, Sequence

from ..common import BadInput, Columns
from ..digits import with_error
from ..results import Point, Run

Row = Dict[str, Any]


def finest(point: Point, study: str, names: Optional[Sequence[str]] = None) -> int:
    """The highest resolution at which the study has any of these groups of curves."""
    paths = [group.split("/") for group in point.curve_groups]
    found = [int(path[1]) for path in paths if path[0] == study and (not names or path[2] in names)]
    if not found:
        raise BadInput(f"point {point.number} has no {' or '.join(names or ['curves'])} from a "
                       f"{study} study")
    return max(found)


def last_row(table: Columns) -> Row:
    return {name: column[-1].item() for name, column in table.items() if len(column)}


def quoted(symbol: str, row: Row, name: str) -> str:
    """A column's value with its error, as the table for a paper has it; empty if there is none."""
    value, error = row.get(name, math.nan), row.get(f"{name}_error", math.nan)
    return f"${symbol} = {with_error(value, error)}$" if math.isfinite(value) else ""


def threshold_distances(runs: Sequence[Run], key: str) -> List[float]:
    """Signed and relative, from the threshold in this key on each run's own grid; else NaN."""
    thresholds = {}
    for results in {run.results for run in runs}:
        table = results.table("thresholds", parameter=key)
        for point, points, value in zip(*(table.get(name, ())
                                          for name in ("point", "points", "threshold"))):
            # A grid that the search gave up has no row, and takes the one that replaced it.
            thresholds[results, point, points] = thresholds[results, point, None] = value
    found = [thresholds.get((run.results, run["point"], run["points"]),
                            thresholds.get((run.results, run["point"], None))) for run in runs]
    return [(run[key] - value) / abs(value) if value else math.nan
            for run, value in zip(runs, found)]
