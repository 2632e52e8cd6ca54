"""The fields of one run, against radius and time."""

from typing import Any, Dict, Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import SymLogNorm
from matplotlib.figure import Figure

from ..common import Array, BadInput, Columns, unknown
from ..results import Run
from .style import SCRI, Axes, axis_label, legend_on_top, panels, spread

MOST_PROFILES, FEWEST_MAP_ROWS, MAP_COLUMNS = 6, 8, 800


def _snapshots(run: Run, fields: Sequence[str], fewest: int) -> Dict[float, Columns]:
    snapshots = run.snapshots()
    if len(snapshots) < fewest:
        raise BadInput(f"{run.label} has {len(snapshots)} snapshots, and this plot needs {fewest}; "
                       "set a shorter snapshot_interval in the campaign")
    known = next(iter(snapshots.values()))
    for field in fields:
        if field not in known:
            raise unknown("field", field, known)
    return snapshots


def profiles(run: Run, quantity: str = "phi,alpha,chi,delta_k") -> Figure:
    """Fields against radius at a few times, with a dot on the apparent horizon."""
    fields = quantity.split(",")
    snapshots, series = _snapshots(run, fields, 1), run.series()
    times = spread(list(snapshots), MOST_PROFILES)
    figure, axes = panels(len(fields))
    for t, colour in zip(times, colormaps["viridis"](np.linspace(0, 0.85, len(times)))):
        r = snapshots[t]["r"]
        horizon = series["horizon_radius"][np.isclose(series["t"], t, rtol=1e-9, atol=0)][:1]
        for panel, field in zip(axes, fields):
            values = snapshots[t][field]
            panel.plot(r, values, color=colour, label=f"$t = {t:.4g}$")
            panel.plot(horizon, np.interp(horizon, r, values), "o", color=colour)
    # A zoomed grid holds structure that a linear axis would press against the origin.
    innermost = min(snapshots[t]["r"][0] for t in times)
    zoomed = 0 < innermost < 0.01 / run["points"]
    for panel, field in zip(axes, fields):
        panel.set(xlabel=axis_label("r"), ylabel=axis_label(field),
                  xscale="log" if zoomed else "linear", xlim=(innermost * zoomed, 1))
    legend_on_top(figure, axes[0], 3 * min(len(fields), 2))
    return figure


def _draw_horizon(axes: Axes, t: Array, radius: Array) -> None:
    if np.any(np.isfinite(radius)):
        axes.fill_betweenx(t, 0, radius, color="black", alpha=0.55, linewidth=0)
        # A run that stops at its first horizon has one point of it, and no line.
        marker = "o" if np.count_nonzero(np.isfinite(radius)) < 3 else ""
        axes.plot(radius, t, color="black", linewidth=1.2, marker=marker, clip_on=False,
                  label="apparent horizon")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0.1, borderpad=0.2)


def _colours(values: Array) -> Dict[str, Any]:
    """A field of either sign spans three decades each way, or its peak would hide the waves."""
    low, high = values.min(), values.max()
    if not low < 0 < high:
        return {"cmap": "viridis"}
    peak = max(-low, high)
    linear_below = 10 ** (np.ceil(np.log10(peak)) - 3)
    return {"cmap": "RdBu_r", "norm": SymLogNorm(linear_below, vmin=-peak, vmax=peak)}


def spacetime(run: Run, quantity: str = "phi") -> Figure:
    """A field over radius and time, with the apparent horizon."""
    snapshots, series = _snapshots(run, [quantity], FEWEST_MAP_ROWS), run.series()
    r = (np.arange(MAP_COLUMNS) + 0.5) / MAP_COLUMNS
    # Nothing is drawn inside an excised region; half a cell at either end is filled.
    values = np.array([np.where(r < 2 * rows["r"][0] - rows["r"][1], np.nan,
                                np.interp(r, rows["r"], rows[quantity]))
                       for rows in snapshots.values()])
    finite = values[np.isfinite(values)]
    if not finite.size:
        raise BadInput(f"{run.label} has no values of {quantity} to draw")

    figure, (axes,) = panels()
    figure.set_size_inches(4.2, 3.4)
    mesh = axes.pcolormesh(r, list(snapshots), values, shading="nearest", rasterized=True,
                           **_colours(finite))
    figure.colorbar(mesh, label=axis_label(quantity), pad=0.02, aspect=25)
    _draw_horizon(axes, series["t"], series["horizon_radius"])
    axes.set(xlabel=axis_label("r"), ylabel=axis_label("t"), xlim=(0, 1),
             ylim=(min(snapshots), max(snapshots)))
    axes.text(1, 1.015, SCRI, transform=axes.transAxes, ha="right", va="bottom")
    return figure
