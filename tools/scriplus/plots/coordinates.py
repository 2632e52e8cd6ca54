"""The radii and times that a plot can stand on, and axes that suit their range."""

import math
from typing import Sequence

import numpy as np
from matplotlib.ticker import SymmetricalLogLocator

from ..common import Array, BadInput, unknown
from ..results import Run
from .labels import column_label
from .style import Axes

RADII = {"compactified": "r", "areal": "areal_radius"}
TIMES = {"code": "t", "proper": "proper_time", "bondi": "bondi_time", "advanced": "advanced_time"}

# A run is long once a linear axis would press its first burst into a few percent of the panel.
LONG_RUN_CROSSINGS = 50


def radius_column(radius: str) -> str:
    if radius not in RADII:
        raise unknown("radius", radius, RADII)
    return RADII[radius]


def time_column(time: str) -> str:
    if time not in TIMES:
        raise unknown("time", time, TIMES)
    return TIMES[time]


def length_scale(run: Run) -> float:
    """3/|K|: the areal radius at which the slices bend toward scri, and light's time to cross."""
    return float(3 / abs(run["k_cmc"]))


def require_time(run: Run, column: str, values: Array) -> None:
    if len(values) and not np.any(np.isfinite(values) & (values != 0)) and column != "t":
        reason = ": the slices around a hole have no origin" * (column == "proper_time"
                                                                and run["mass"] > 0)
        raise BadInput(f"{run.label} has no {column}{reason}")


def slice_times(run: Run, column: str, code_times: Sequence[float]) -> Array:
    """The time that labels each of these slices; NaN for one after the series' last row."""
    if column == "t":
        return np.array(code_times)
    series = run.series()
    require_time(run, column, series[column])
    return np.asarray(np.interp(code_times, series["t"], series[column], right=np.nan))


def set_linear_then_log(axes: Axes, direction: str, scale: float) -> None:
    """Linear well below `scale` and logarithmic above it, with no kink to mistake for physics."""
    getattr(axes, f"set_{direction}scale")("asinh", linear_width=scale)
    axis, first = getattr(axes, f"{direction}axis"), 10.0 ** math.ceil(math.log10(scale))
    axis.set_major_locator(SymmetricalLogLocator(base=10, linthresh=first))
    axis.set_minor_locator(SymmetricalLogLocator(base=10, linthresh=first, subs=range(2, 10)))


def set_time_axis(axes: Axes, direction: str, runs: Sequence[Run], column: str) -> None:
    axes.set(**{f"{direction}label": column_label(runs, "series", column)})
    crossing = max(map(length_scale, runs))
    if getattr(axes.dataLim, f"{direction}1") > LONG_RUN_CROSSINGS * crossing:
        set_linear_then_log(axes, direction, crossing)
