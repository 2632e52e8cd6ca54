"""A convergence study at one point of the sweep."""

import math
from typing import List, Optional

import numpy as np
from matplotlib.figure import Figure

from ..common import BadInput, Columns, unknown
from ..results import Point, Run
from .findings import last_row, quoted
from .labels import quantity_label
from .marks import mark_gauge_across
from .style import COLOURS, DASHES, GREY, Axes, legend_on_top, literal, panels

# What a paper quotes: no gauge changes these, and the constraint must vanish in any.
HEADLINE = ("threshold", "gamma", "echo_period", "tail_exponent", "ringing_frequency",
            "ringing_damping", "signal", "bondi_mass", "final_mass", "horizon_mass", "hamiltonian")


def convergence_quantities(point: Point) -> List[str]:
    """Those with curves, then the single numbers."""
    names = [group.split("/")[1] for group in point.curve_groups
             if group.startswith("convergence/")]
    return list(dict.fromkeys([*names, *map(str, point.table("convergence").get("quantity", []))]))


def _across(curves: Columns) -> str:
    return next(name for name in ("bondi_time", "t", "r") if name in curves)


def _clock(curves: Columns) -> str:
    """The time against which the order is given."""
    return "t" if _across(curves) == "r" else _across(curves)


def _draw_differences(axes: Axes, run: Run, curves: Columns, quantity: str,
                      resolutions: List[int]) -> None:
    name = quantity.removesuffix("_profile")
    constraint = name in ("hamiltonian", "momentum", "z")
    across = _across(curves)
    shown = [points for points in resolutions if f"rescaled_{points}" in curves]
    for i, points in enumerate(shown):
        coarser = resolutions[resolutions.index(points) - 1]
        axes.plot(curves[across], curves[f"rescaled_{points}"], DASHES[i % len(DASHES)],
                  label=f"$N = {points}$" + ("" if constraint else f" minus $N = {coarser}$"))
    norm = constraint and across != "r"
    if norm and any(np.any(curves[f"rescaled_{points}"] > 0) for points in shown):
        axes.set_yscale("log", nonpositive="mask")
    label = quantity_label(run, f"{name}_norm" if norm else name,
                           "" if constraint else "difference in ")
    when = f", at $t = {curves['time'][0]:.4g}$" if "time" in curves else ""
    axes.set(xlabel=quantity_label(run, across) + when, ylabel=label)
    axes.margins(x=0)


def _draw_order(axes: Axes, run: Run, curves: Columns) -> None:
    nominal = curves["rescaling_order"][0]
    axes.axhline(nominal, color=GREY, linestyle="--", linewidth=0.7)
    axes.plot(curves["order_t"], curves["order"], marker="o" if len(curves["order"]) < 30 else "")
    seen = curves["order"][np.isfinite(curves["order"])]
    axes.set(xlabel=quantity_label(run, _clock(curves)), ylabel="observed order",
             ylim=(min(0, seen.min() - 0.3), max(nominal + 2, seen.max() + 0.3)))


def _draw_limit(axes: Axes, point: Point, quantity: str) -> None:
    """Against N^-order, on which values that converge at the nominal order lie on a line."""
    table = point.table("convergence", quantity=quantity)
    finest, nominal = last_row(table), point.runs[0]["order"]
    if not np.any(np.isfinite(table["value"])):
        raise BadInput(f"{quantity} has no values: {finest['note']}")
    x = (table["points"][0] / table["points"]) ** nominal
    order = finest["observed_order"]
    axes.plot(x, table["value"], "o", label="$N = " + ", ".join(
        f"{points:.0f}" for points in table["points"]) + "$"
        + f"; observed order {order:.2f}" * math.isfinite(order))
    if math.isfinite(finest["extrapolated"]):
        axes.errorbar(0, finest["extrapolated"], np.nan_to_num(finest["extrapolated_error"]),
                      fmt="s", capsize=2,
                      label=quoted(r"\mathrm{limit}", finest, "extrapolated"))
    axes.set(xlabel=f"$({table['points'][0]:.0f}/N)^{nominal:.0f}$", xlim=(-0.05, 1.05),
             ylabel=quantity_label(point.runs[0], quantity))


def convergence(point: Point, quantity: Optional[str] = None) -> Figure:
    """Rescaled differences and the order against time; for a single number, its limit."""
    known = convergence_quantities(point)
    if not known:
        raise BadInput(f"point {point.number} has no convergence study")
    quantity = quantity or known[0]
    if quantity not in known:
        raise unknown("quantity", quantity, known)
    if f"convergence/{quantity}" not in point.curve_groups:
        figure, axes = panels()
        _draw_limit(axes[0], point, quantity)
        legend_on_top(figure, axes)
        return figure
    curves = point.curves(f"convergence/{quantity}")
    resolutions = sorted({int(points) for points in point.table("convergence")["points"]})
    figure, axes = panels(1 + bool(np.any(np.isfinite(curves.get("order", [])))))
    run = max(point.runs, key=lambda run: int(run["points"]))
    _draw_differences(axes[0], run, curves, quantity, resolutions)
    if len(axes) > 1:
        _draw_order(axes[1], run, curves)
    is_profile = _across(curves) == "r"
    for panel in axes[is_profile:]:
        if not is_profile:
            panel.set_xlim(axes[0].get_xlim())
        mark_gauge_across(panel, "x", run, _clock(curves))
    order = curves["rescaling_order"][0]
    legend_on_top(figure, axes, title=f"scaled to coincide at order {order:g}")
    return figure


def cost(point: Point, quantity: Optional[str] = None) -> Figure:
    """The error of each resolution against the time that its runs took."""
    table = point.table("convergence")
    known = list(dict.fromkeys(map(str, table.get("quantity", []))))
    names = quantity.split(",") if quantity else [name for name in HEADLINE if name in known]
    seconds = {points: sum(run["core_seconds"] for run in point.runs if run["points"] == points)
               for points in sorted(set(table.get("points", [])))}
    figure, (axes,) = panels()
    for i, name in enumerate(names):
        if name not in known:
            raise unknown("quantity", name, known)
        rows = point.table("convergence", quantity=name, error=lambda error: error > 0,
                           points=[points for points in seconds if seconds[points] > 0])
        if len(rows["error"]):
            axes.loglog([seconds[points] for points in rows["points"]], rows["error"], marker="o",
                        color=COLOURS[i % len(COLOURS)], linestyle=DASHES[i % len(DASHES)],
                        label=literal(name))
    if not axes.lines:
        raise BadInput(f"point {point.number} has no errors from a convergence study")
    axes.set(xlabel="cost in core-seconds", ylabel="estimated absolute error")
    axes.tick_params(top=False, which="both")
    top = axes.secondary_xaxis("top")
    timed = {points: time for points, time in seconds.items() if time > 0}
    top.set_xticks(list(timed.values()), [f"{points:.0f}" for points in timed])
    top.set_xticks([], minor=True)
    top.set_xlabel("points $N$")
    legend_on_top(figure, [axes])
    return figure
