"""Marks for what a reader must know of a run: that its gauge changed, or that it is inaccurate."""

import re
from typing import Any, Dict, Sequence

import numpy as np

from ..common import Array
from ..results import Run
from .coordinates import slice_times
from .style import GREY, RED, Axes

GAUGE_LABEL = "gauge changed"
GAUGE_MARK: Dict[str, Any] = {
    "linestyle": "none", "zorder": 4, "marker": "d", "markersize": 4, "markerfacecolor": "white",
    "markeredgecolor": "black", "markeredgewidth": 0.7, "label": GAUGE_LABEL}
INACCURATE_MARK: Dict[str, Any] = {
    "linestyle": "none", "zorder": 4, "marker": "*", "markersize": 9, "markerfacecolor": RED,
    "markeredgecolor": "white", "markeredgewidth": 0.4, "label": "inaccurate by its own checks"}


def is_inaccurate(run: Run) -> bool:
    """A failed run has a mark of its own."""
    return run["outcome"] != "failed" and bool(
        re.search("under-resolved|inaccurate|off by", run["reason"]))


def mark_inaccurate(axes: Axes, x: Sequence[float], y: Sequence[float]) -> None:
    if len(x):
        axes.plot(x, y, **INACCURATE_MARK)


def gauge_times(run: Run) -> Array:
    """In code time."""
    return np.unique(run.results.table("events", run=run.number, event="gauge").get("t", []))


def mark_gauge_on_curve(axes: Axes, changes: Array, t: Array, x: Array, y: Array) -> None:
    """The curve is y against x, at the code times t."""
    if len(changes) and len(t):
        axes.plot(np.interp(changes, t, x), np.interp(changes, t, y), **GAUGE_MARK)


def mark_gauge_across(axes: Axes, direction: str, run: Run, clock: str) -> None:
    """A line across the panel, whose axis `direction` shows the series' column `clock`."""
    draw, (start, end) = ((axes.axvline, axes.get_xlim()) if direction == "x"
                          else (axes.axhline, axes.get_ylim()))
    changes = gauge_times(run).tolist()
    for time in changes and slice_times(run, clock, changes).tolist():
        if start <= time <= end:
            draw(time, color=GREY if direction == "x" else "black", linestyle=":", linewidth=0.9,
                 label=GAUGE_LABEL)
