"""A tail study at one point of the sweep: the late decay."""

import numpy as np
from matplotlib.figure import Figure

from ..common import Columns, row_count, take
from ..results import Point, Run
from .findings import finest, last_row, quoted
from .labels import SYMBOLS, column_label, matter_label
from .marks import mark_gauge_across
from .style import Axes, legend_on_top, panels

TIME_LABEL = "Bondi time $u$"
ARRIVED = 1e-3  # of its peak: a field has reached its observer


def _arrival(curves: Columns) -> float:
    size = np.abs(curves["field"])
    return float(curves["time"][np.argmax(size > ARRIVED * np.nanmax(size))])


def _draw_decay(field_axes: Axes, index_axes: Axes, curves: Columns, label: str) -> None:
    time, field = curves["time"], curves["field"]
    # The burst is kept, but not the decades before it of a field that is there from the start.
    late = (time >= max(_arrival(curves), time[np.nanargmax(np.abs(field))] / 10)) & (time > 0)
    line, = field_axes.loglog(time[late], np.abs(field[late]), label=label)
    if "fit" in curves:
        field_axes.plot(curves["fit_time"], np.abs(curves["fit"]), "--", color="black")
    if "index" in curves:  # which diverges at each zero of the field
        zeros = time[1:][field[1:] * field[:-1] < 0]
        settled = curves["index_time"] > (zeros[-1] if len(zeros) else 0)
        index_axes.plot(curves["index_time"][settled], curves["index"][settled],
                        color=line.get_color())


def _observed(run: Run, observer: str) -> str:
    """What a tail study fits: the signal at scri, and elsewhere the observers' first field."""
    if observer == "scri":
        label = matter_label(run, "tail_scri") or column_label([run], "series", "signal")
    elif observer == "horizon":
        label = column_label([run], "series", "horizon_phi") + ", against $v$"
    elif observer.startswith("R="):
        label = f"{column_label([run], 'observers', 'physical_phi')} at ${observer}$"
    else:
        field = next(name for name in run.results.meanings("observers") if name not in SYMBOLS)
        label = matter_label(run, "tail") or column_label([run], "observers", field)
        label += f" at $r = {observer}$"
    return label.replace("\n", " ")


def _run(point: Point, points: int) -> Run:
    return point.results.run(int(point.table("tails", points=points)["run"][-1]))


def tail(point: Point) -> Figure:
    """The late field at scri and at each observer, with the fitted power laws and local indices."""
    points = finest(point, "tail")
    table, run = point.table("tails", points=points), _run(point, points)
    figure, (field_axes, index_axes) = panels(2)
    for i in range(row_count(table)):
        row = last_row(take(table, [i]))
        if (group := f"tail/{points}/{row['observer']}") in point.curve_groups:
            where = _observed(run, row["observer"])
            label = ", ".join(filter(None, [where, quoted("n", row, "exponent")]))
            _draw_decay(field_axes, index_axes, point.curves(group), label)
    if len(field_axes.lines) > len(field_axes.get_legend_handles_labels()[0]):
        field_axes.plot([], [], "--", color="black", label="fit to $u^n$")
    field_axes.set(xlabel=TIME_LABEL, ylabel="magnitude")
    index_axes.set(xlabel=TIME_LABEL, ylabel="local index $n$", xscale="log")
    ends = [y[-1] for line in index_axes.lines
            if len(y := line.get_ydata()[np.isfinite(line.get_ydata())])]
    if ends:
        index_axes.set_ylim(min(ends) - 1, max(ends) + 1)
        index_axes.grid(axis="y", linewidth=0.3)
    # From the burst at scri. An observer inside the pulse would add decades without events.
    for start in field_axes.lines[0].get_xdata()[:1] if field_axes.lines else ():
        field_axes.set_xlim(left=start / 2)
    mark_gauge_across(field_axes, "x", run, "bondi_time")
    legend_on_top(figure, [field_axes])
    return figure
