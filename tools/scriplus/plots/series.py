"""Time series of several runs, laid over each other."""

from typing import Any, Dict, List, Sequence, Tuple

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure

from ..common import BadInput, unknown
from ..results import Run
from .style import (COLOURS, DASHES, Axes, axis_label, is_logarithmic, legend_on_top, literal,
                    panels)
from .sweep import distinct, group_labels, varying_keys


def _looks(figure: Figure, axes: List[Axes], runs: Sequence[Run]) -> List[Dict[str, Any]]:
    """A legend entry for each of a few runs; a colour bar for many."""
    keys = varying_keys(runs)
    if len(runs) <= len(COLOURS):
        labels = group_labels(keys, [tuple(run[key] for key in keys) for run in runs])
        return [{"color": COLOURS[i], "linestyle": DASHES[i % len(DASHES)], "label": literal(label)}
                for i, label in enumerate(labels)]
    key = keys[0] if keys and not isinstance(runs[0][keys[0]], str) else "run"
    values = distinct(runs, key)
    scale = ScalarMappable((LogNorm if is_logarithmic(values) else Normalize)(
        values[0], values[-1]), "viridis")
    figure.colorbar(scale, ax=axes, label=literal(key), pad=0.02, aspect=25)
    figure.set_figwidth(figure.get_figwidth() + 0.6)
    return [{"color": scale.to_rgba(run[key]), "linewidth": 0.6} for run in runs]


def _overlay(runs: Sequence[Run], time: str, columns: Sequence[str],
             log: bool = False) -> Tuple[Figure, List[Axes]]:
    # A failed run's last values would set the scale, so it is drawn only with its own kind.
    runs = [run for run in runs if run["outcome"] != "failed"] or runs
    data = [run.series() for run in runs]
    for column in columns:
        if column not in data[0]:
            raise unknown("column of the series", column, data[0])
    present = [column for column in columns if any(
        np.any(series[column] > 0 if log else np.isfinite(series[column])) for series in data)]
    if not present:
        raise BadInput(f"these runs have no values of {columns[0]} to draw")
    figure, axes = panels(len(present), 3)
    looks = _looks(figure, axes, runs)
    for panel, column in zip(axes, present):
        for series, look in zip(data, looks):
            panel.plot(series[time], series[column], **look)
        panel.set(xlabel=axis_label(time), ylabel=axis_label(column))
        panel.margins(x=0)
        if log:
            panel.set_yscale("log", nonpositive="mask")
    if 1 < len(runs) <= len(COLOURS):
        longest = max(len(look["label"]) for look in looks)
        legend_on_top(figure, axes[0], max(1, 62 * len(axes) // (longest + 10)))
    return figure, axes


def signal(runs: Sequence[Run]) -> Figure:
    """The physical signal at scri against Bondi time, which no gauge changes."""
    return _overlay(runs, "bondi_time", ["signal"])[0]


def bondi_mass(runs: Sequence[Run]) -> Figure:
    """The Bondi mass against Bondi time."""
    return _overlay(runs, "bondi_time", ["bondi_mass"])[0]


def constraints(runs: Sequence[Run]) -> Figure:
    """The norms of the constraints against code time."""
    return _overlay(runs, "t", ["hamiltonian_norm", "momentum_norm", "z_norm"], log=True)[0]


def series(runs: Sequence[Run], quantity: str = "phi_scri") -> Figure:
    """Any column of the series against code time."""
    return _overlay(runs, "t", quantity.split(","))[0]
