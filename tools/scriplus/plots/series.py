"""Time series of several runs, laid over each other."""

from typing import Sequence

import numpy as np
from matplotlib.figure import Figure

from ..common import BadInput
from ..results import Run
from .coordinates import require_time, set_time_axis, time_column
from .labels import column_label, require_column
from .looks import LINES, Looks
from .marks import gauge_times, is_inaccurate, mark_gauge_on_curve, mark_inaccurate
from .style import legend_on_top, panels

MARK_AT = 0.9  # of a curve's rows: where curves have parted, but clear of the frame


def _overlay(runs: Sequence[Run], time: str, columns: Sequence[str], log: bool = False) -> Figure:
    # A failed run's last values would set the scale, so it is drawn only with its own kind.
    runs = [run for run in runs if run["outcome"] != "failed"] or runs
    data, across = [run.series() for run in runs], time_column(time)
    for run, series in zip(runs, data):
        require_column(run, "series", across)
        require_time(run, across, series[across])
        for column in columns:
            require_column(run, "series", column)
    present = [column for column in columns if any(
        np.any(series[column] > 0 if log else np.isfinite(series[column])) for series in data)]
    if not present:
        raise BadInput(f"these runs have no values of {columns[0]} to draw")
    figure, axes = panels(len(present), 3)
    looks = Looks(figure, axes, runs, LINES)
    changes = [gauge_times(run) for run in runs]
    for panel, column in zip(axes, present):
        for series, look in zip(data, looks.of):
            panel.plot(series[across], series[column], **look)
        for run, series, times in zip(runs, data, changes):
            x, y = series[across], series[column]
            mark_gauge_on_curve(panel, times, series["t"], x, y)
            if is_inaccurate(run):
                drawn = np.flatnonzero(np.isfinite(x + y) & ((y > 0) | (not log)))
                near_end = drawn[int(MARK_AT * len(drawn)):][:1]
                mark_inaccurate(panel, x[near_end].tolist(), y[near_end].tolist())
        set_time_axis(panel, "x", runs, across)
        panel.set_ylabel(column_label(runs, "series", column))
        panel.margins(x=0)
        if log:
            panel.set_yscale("log", nonpositive="mask")
    legend_on_top(figure, axes, looks.legend)
    return figure


def signal(runs: Sequence[Run], time: str = "bondi") -> Figure:
    """The physical signal at scri. Against Bondi time no gauge changes it."""
    return _overlay(runs, time, ["signal"])


def bondi_mass(runs: Sequence[Run], time: str = "bondi") -> Figure:
    return _overlay(runs, time, ["bondi_mass"])


def constraints(runs: Sequence[Run], time: str = "code") -> Figure:
    return _overlay(runs, time, ["hamiltonian_norm", "momentum_norm", "z_norm"], log=True)


def horizon(runs: Sequence[Run], time: str = "advanced") -> Figure:
    """The field on the horizon, and its derivatives by areal radius along ingoing light rays."""
    return _overlay([run for run in runs if run["horizon_mass"] > 0] or runs, time,
                    ["horizon_phi", "horizon_dphi", "horizon_d2phi"])


def series(runs: Sequence[Run], quantity: str = "phi_scri", time: str = "code") -> Figure:
    """Any columns of the series."""
    return _overlay(runs, time, quantity.split(","))
