"""A hole's ringing at one point of the sweep, from a ringdown or a tail study."""

from typing import List, Tuple

import numpy as np
from matplotlib.figure import Figure

from ..common import BadInput, row_count, take
from ..results import Point, Run
from .findings import finest, last_row, quoted
from .labels import column_label
from .marks import mark_gauge_across
from .style import GREY, RED, legend_on_top, panels

ARRIVED = 1e-3  # of its peak: the burst has reached scri
REAL, IMAGINARY = r"\mathrm{Re}\,M\omega", r"-\mathrm{Im}\,M\omega"


def _fitted(point: Point) -> Tuple[str, Run, List[str]]:
    """The group of curves, their run, and a line for each mode."""
    if any(group.startswith("ringdown/") for group in point.curve_groups):
        study, prefix, points = "ringdown", "", finest(point, "ringdown")
        table = point.table("modes", points=points)
    else:
        study, prefix, points = "tail", "ringing_", finest(point, "tail", ["ringing"])
        table = point.table("tails", points=points, observer="scri")
    rows = [last_row(take(table, [i])) for i in range(row_count(table))]
    lines = [f"{quoted(REAL, row, prefix + 'frequency')}\n"
             f"{quoted(IMAGINARY, row, prefix + 'damping')}" for row in rows]
    return f"{study}/{points}/ringing", point.results.run(int(rows[0]["run"])), lines


def ringing(point: Point) -> Figure:
    """The signal at scri from its burst on, the fit to its ringing, and what the fit leaves."""
    group, run, lines = _fitted(point)
    curves, series = point.curves(group), run.series()
    time, size = series["bondi_time"], np.abs(series["signal"])
    shown = (time >= time[np.argmax(size > ARRIVED * np.nanmax(size))]) & (
        time <= curves["time"][-1])
    figure, (axes, below) = panels(2)
    axes.semilogy(time[shown], size[shown], label=f"$N = {run['points']}$")
    axes.plot(curves["time"], np.abs(curves["fit"]), "--", color=RED,
              label="\n".join(["fit", *lines]))
    below.semilogy(curves["time"], np.abs(curves["tail"]), ":", color=GREY,
                   label="the fit without these modes")
    below.plot(curves["time"], np.abs(curves["field"] - curves["fit"]), color="black",
               linewidth=0.5, label="residual")
    across = column_label([run], "series", "bondi_time")
    axes.set(xlabel=across, ylabel=f"|{column_label([run], 'series', 'signal')}|")
    below.set(xlabel=across, ylabel="magnitude")
    axes.margins(x=0)
    below.set_xlim(axes.get_xlim())
    mark_gauge_across(axes, "x", run, "bondi_time")
    legend_on_top(figure, [axes, below])
    return figure


def modes(point: Point) -> Figure:
    """The quasinormal modes in the complex plane, with their errors."""
    table = point.table("modes")
    if not np.any(np.isfinite(table.get("frequency", []))):
        raise BadInput(f"point {point.number} has no modes from a ringdown study")
    points = finest(point, "ringdown")
    table = point.table("modes", points=points)
    real = table["frequency"] * [-1 if "negative" in str(note) else 1 for note in table["note"]]
    figure, (axes,) = panels()
    axes.errorbar(real, -table["damping"], table["damping_error"], table["frequency_error"], "o")
    for number, x, y in zip(table["mode"], real, -table["damping"]):
        axes.annotate(f"{number:g}", (x, y), xytext=(4, 4), textcoords="offset points")
    axes.update_datalim([(0, 0)])
    axes.margins(0.1)
    axes.set(xlabel=f"${REAL}$", ylabel=r"$\mathrm{Im}\,M\omega$")
    return figure
