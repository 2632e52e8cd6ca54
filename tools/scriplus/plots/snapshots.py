"""The fields of one run, against radius and time."""

from typing import Any, Dict, List, Optional, Sequence, Tuple

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import LogNorm, SymLogNorm
from matplotlib.figure import Figure

from ..common import Array, BadInput
from ..results import Run
from ..table import Table
from .coordinates import (length_scale, radius_column, set_linear_then_log, set_time_axis,
                          slice_times, time_column)
from .labels import SCRI, SYMBOLS, column_label, require_column
from .marks import mark_gauge_across
from .style import Axes, legend_on_top, panels

Snapshots = Dict[float, Table]
MOST_PROFILES, FEWEST_MAP_ROWS, MAP_COLUMNS = 6, 8, 800
GEOMETRY_SHOWN = ("alpha", "chi", "delta_k")
PHYSICAL = ("physical_phi", "energy_density", "compactness", "mass_function")
COLOUR_DECADES = 3  # each way from zero, or a field's peak would hide its waves
ZOOMED_CELL = 0.03  # of an even grid's: no stretch of a plain run makes the first so narrow
SPIKE = 100  # a peak this far above a field's mean gets logarithmic colours


def _has_values(snapshots: Snapshots, name: str) -> bool:
    return any(np.any(np.isfinite(rows[name])) for rows in snapshots.values())


def _matter_field(snapshots: Snapshots) -> Optional[str]:
    """The first of the run's columns that is neither a coordinate nor part of the geometry; none
    in vacuum."""
    name = next((name for name in next(iter(snapshots.values()))
                 if name not in SYMBOLS and _has_values(snapshots, name)), None)
    return name if name and any(np.any(rows[name]) for rows in snapshots.values()) else None


def _telling_times(snapshots: Snapshots, fields: Sequence[str]) -> List[float]:
    """The first, the last, and those between which the fields have changed by equal amounts. Equal
    steps of time would show little but the end state of a long run."""
    times, radii = list(snapshots), np.linspace(0, 1, MAP_COLUMNS)
    if len(times) <= MOST_PROFILES:
        return times
    change = np.full(len(times) - 1, np.finfo(float).eps)
    for field in fields:
        values = np.array([_resample(rows, "r", field, radii) for rows in snapshots.values()])
        steps = np.nansum(np.abs(np.diff(values, axis=0)), axis=1)
        change += steps / (steps.sum() or 1)
    path = np.concatenate([[0], np.cumsum(change)])
    rows = [0]
    for left in range(MOST_PROFILES - 1, 1, -1):
        wanted = path[rows[-1]] + (path[-1] - path[rows[-1]]) / left
        rows.append(int(np.clip(np.abs(path - wanted).argmin(), rows[-1] + 1, len(times) - left)))
    return [times[row] for row in (*rows, -1)]


def _snapshots(run: Run, fewest: int) -> Snapshots:
    snapshots = run.snapshots()
    if len(snapshots) < fewest:
        raise BadInput(f"{run.label} has {len(snapshots)} snapshots, and this plot needs {fewest}; "
                       "set a shorter snapshot_interval in the campaign")
    return snapshots


def _is_of_first_release(snapshots: Snapshots) -> bool:
    """Its runs lack the physical columns, or have them empty in a file that was written again."""
    return not any(name in next(iter(snapshots.values())) and _has_values(snapshots, name)
                   for name in PHYSICAL)


def _require(run: Run, snapshots: Snapshots, fields: Sequence[str]) -> None:
    for field in fields:
        if field in PHYSICAL and _is_of_first_release(snapshots):
            raise BadInput(f"{run.label} has no {field}: an earlier release computed it, which did "
                           "not record that. Run the campaign into a new file")
        require_column(run, "snapshots", field)
        if not _has_values(snapshots, field):
            raise BadInput(f"{run.label} has no values of {field} to draw")


def _field_label(run: Run, snapshots: Snapshots, field: str) -> str:
    is_noisy = field == "misner_sharp_mass" and _is_of_first_release(snapshots)
    return column_label([run], "snapshots", field) + f"\n(noise near {SCRI})" * is_noisy


def _horizon_at(series: Table, t: float) -> float:
    """Its compactified radius. The series need not have a row at the time of a snapshot."""
    times = series["t"]
    return float(np.interp(t, times, series["horizon_radius"])) if len(times) else np.nan


def _set_radial_axis(axes: Axes, run: Run, snapshots: Snapshots, across: str) -> None:
    # A zoomed grid holds structure that a linear axis would press against the origin.
    zoomed = min(rows["r"][1] for rows in snapshots.values()) < ZOOMED_CELL / run["points"]
    radii = np.concatenate([rows[across] for rows in snapshots.values()])
    radii = radii[np.isfinite(radii)]
    if zoomed:
        axes.set_xscale("log")
    elif across != "r":
        set_linear_then_log(axes, "x", length_scale(run) / 3)
    axes.set(xlabel=column_label([run], "snapshots", across),
             xlim=(radii[radii > 0].min() if zoomed else 0, 1 if across == "r" else radii.max()))


def _time_label(symbol: str, time: float) -> str:
    digits = np.format_float_positional(time, 4, fractional=False, trim="-")
    return f"${symbol} = {digits}$"


def profiles(run: Run, quantity: Optional[str] = None, radius: str = "compactified",
             time: str = "code") -> Figure:
    """Fields against radius at a few times, with a dot on the apparent horizon."""
    across, clock = radius_column(radius), time_column(time)
    snapshots, series = _snapshots(run, 1), run.series()
    fields = quantity.split(",") if quantity else [
        field for field in (_matter_field(snapshots), *GEOMETRY_SHOWN) if field]
    _require(run, snapshots, [*fields, across])
    shown = {t: snapshots[t] for t in _telling_times(snapshots, fields)}
    colours = colormaps["viridis"](np.linspace(0, 0.85, len(shown)))
    figure, axes = panels(len(fields), 3 if len(fields) == 3 else 2)
    times = slice_times(run, clock, list(shown))
    for (t, rows), when, colour in zip(shown.items(), times, colours):
        label = _time_label(SYMBOLS[clock], when) if np.isfinite(when) else _time_label("t", t)
        horizon = _horizon_at(series, t)
        for panel, field in zip(axes, fields):
            panel.plot(rows[across], rows[field], color=colour, label=label)
            panel.plot(*(np.interp(horizon, rows["r"], rows[name]) for name in (across, field)),
                       "o", color=colour)
    for panel, field in zip(axes, fields):
        _set_radial_axis(panel, run, shown, across)
        panel.set_ylabel(_field_label(run, snapshots, field))
    legend_on_top(figure, axes)
    return figure


def _resample(rows: Table, across: str, field: str, radii: Array) -> Array:
    """Nothing is drawn where the slice has no points; half a cell at either end is filled."""
    finite = np.isfinite(rows[across])
    x, values = rows[across][finite], rows[field][finite]
    # Inside a hole the areal radius may turn round. The branch that reaches scri is drawn.
    start = 1 + max(np.flatnonzero(np.diff(x) <= 0), default=-1)
    x, values = x[start:], values[start:]
    if len(x) < 2:
        return np.full(len(radii), np.nan)
    covered = (radii >= 2 * x[0] - x[1]) & (radii <= 2 * x[-1] - x[-2])
    return np.where(covered, np.interp(radii, x, values), np.nan)


def _colours(values: Array) -> Dict[str, Any]:
    low, high = values.min(), values.max()
    peak = max(-low, high)
    floor = 10 ** (np.ceil(np.log10(peak)) - COLOUR_DECADES) if peak else 0
    if low < -floor and high > floor:
        return {"cmap": "RdBu_r", "norm": SymLogNorm(floor, vmin=-peak, vmax=peak)}
    if high > SPIKE * np.abs(values).mean():
        return {"cmap": "viridis", "norm": LogNorm(floor / 10**COLOUR_DECADES, high, clip=True)}
    return {"cmap": "viridis"}


def _horizon_curve(run: Run, across: str, clock: str) -> Tuple[Array, Array]:
    series = run.series()
    if across == "r":
        return series["horizon_radius"], series[clock]
    snapshots = run.snapshots()
    radii = [np.interp(_horizon_at(series, t), rows["r"], rows[across])
             for t, rows in snapshots.items()]
    return np.array(radii), slice_times(run, clock, list(snapshots))


def _draw_horizon(axes: Axes, radius: Array, time: Array) -> None:
    known = np.count_nonzero(np.isfinite(radius) & np.isfinite(time))
    if known:
        axes.fill_betweenx(time, axes.get_xlim()[0], radius, color="black", alpha=0.55, linewidth=0)
        # A run that stops at its first horizon has one point of it, and no line.
        marker = "o" if known < 3 else ""
        axes.plot(radius, time, color="black", linewidth=1.2, marker=marker, clip_on=not marker,
                  label="apparent horizon")


def _even_on_axis(axes: Axes, count: int) -> Array:
    scale = axes.xaxis.get_transform()
    left, right = scale.transform(np.array(axes.get_xlim()))
    return np.asarray(scale.inverted().transform(np.linspace(left, right, count)))


def _cell_edges(times: List[float]) -> Array:
    return np.concatenate([times[:1], np.add(times[1:], times[:-1]) / 2, times[-1:]])


def spacetime(run: Run, quantity: Optional[str] = None, radius: str = "compactified",
              time: str = "code") -> Figure:
    """A field over radius and time, with the apparent horizon. Each row is one slice."""
    across, clock = radius_column(radius), time_column(time)
    snapshots = _snapshots(run, FEWEST_MAP_ROWS)
    field = quantity or _matter_field(snapshots) or GEOMETRY_SHOWN[-1]
    _require(run, snapshots, [field, across])
    slices = [(when, rows) for when, rows
              in zip(slice_times(run, clock, list(snapshots)), snapshots.values())
              if np.isfinite(when)]
    times = [when for when, _ in slices]

    figure, (axes,) = panels()
    figure.set_size_inches(4.2, 3.4)
    _set_radial_axis(axes, run, snapshots, across)
    edges = _even_on_axis(axes, MAP_COLUMNS + 1)
    values = np.array([_resample(rows, across, field, (edges[1:] + edges[:-1]) / 2)
                       for _, rows in slices])
    if not np.any(np.isfinite(values)):
        raise BadInput(f"{run.label} has no values of {field} to draw")
    colours = _colours(values[np.isfinite(values)])
    if isinstance(colours.get("norm"), LogNorm):  # which would leave zero blank
        values = np.maximum(values, colours["norm"].vmin)
    mesh = axes.pcolormesh(edges, _cell_edges(times), values, rasterized=True, **colours)
    figure.colorbar(mesh, label=_field_label(run, snapshots, field), pad=0.02, aspect=25)
    _draw_horizon(axes, *_horizon_curve(run, across, clock))
    set_time_axis(axes, "y", [run], clock)
    axes.set_ylim(times[0], times[-1])
    mark_gauge_across(axes, "y", run, clock)
    legend_on_top(figure, [axes])
    if across == "r":
        axes.text(1, 1.015, SCRI, transform=axes.transAxes, ha="right", va="bottom")
    return figure
