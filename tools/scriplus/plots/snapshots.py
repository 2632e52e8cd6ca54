"""The fields of one run, against radius and time."""

from typing import Dict, Sequence

import numpy as np
from matplotlib import colormaps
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
            panel.set(xlabel=axis_label("r"), ylabel=axis_label(field), xlim=(0, 1))
    legend_on_top(figure, axes[0], 3 * min(len(fields), 2))
    return figure


def _draw_horizon(axes: Axes, t: Array, radius: Array) -> None:
    if np.any(np.isfinite(radius)):
        axes.fill_betweenx(t, 0, radius, color="black", alpha=0.25, linewidth=0)
        # A run that stops at its first horizon has one point of it, and no line.
        marker = "o" if np.count_nonzero(np.isfinite(radius)) < 3 else ""
        axes.plot(radius, t, color="black", linewidth=1.2, marker=marker, clip_on=False,
                  label="apparent horizon")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0.1, borderpad=0.2)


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
    # The brief peak at the origin would leave the rest blank. Arrows mark a bar that is cut.
    low, high = np.percentile(finite, [0.3, 99.7])
    signed = low < 0 < high
    if signed:
        low, high = -max(-low, high), max(-low, high)
    extend = ["neither", "min", "max", "both"][(finite.min() < low) + 2 * (finite.max() > high)]

    figure, (axes,) = panels()
    figure.set_size_inches(3.8, 3.4)
    mesh = axes.pcolormesh(r, list(snapshots), values, shading="nearest", vmin=low, vmax=high,
                           cmap="RdBu_r" if signed else "viridis", rasterized=True)
    figure.colorbar(mesh, label=axis_label(quantity), extend=extend, pad=0.02, aspect=25)
    _draw_horizon(axes, series["t"], series["horizon_radius"])
    axes.set(xlabel=axis_label("r"), ylabel=axis_label("t"), xlim=(0, 1),
             ylim=(min(snapshots), max(snapshots)))
    axes.set_xticks(np.linspace(0, 1, 6), ["0", "0.2", "0.4", "0.6", "0.8", SCRI])
    return figure
