"""A threshold search at one point of the sweep: its trials, scaling laws and echoes."""

import math

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..common import BadInput, take
from ..results import Point
from .findings import finest, last_row, quoted
from .labels import quantity_label
from .style import BLUE, DASHES, GREY, RED, legend_on_top, literal, panels
from .sweep import OUTCOME_COLOURS

DISTANCE_LABEL = r"$|p/p_\ast - 1|$"


def trials(point: Point) -> Figure:
    """How a threshold search closed in, at its finest resolution."""
    points = finest(point, "threshold", ["trials"])
    curves = point.curves(f"threshold/{points}/trials")
    row = last_row(point.table("thresholds", points=points))
    threshold, collapsed = row.get("threshold", math.nan), curves["collapsed"]
    found = math.isfinite(threshold) and threshold != 0
    height = np.abs(curves["value"] / threshold - 1) if found else curves["value"]
    figure, (axes,) = panels()
    for chosen, outcome, marker, label in ((collapsed == 0, "dispersed", "o", "dispersed"),
                                           (collapsed == 1, "black_hole", "s", "black hole"),
                                           (np.isnan(collapsed), "failed", "x", "no proof")):
        if chosen.any():
            axes.plot(np.flatnonzero(chosen) + 1, height[chosen], marker, label=label,
                      color=OUTCOME_COLOURS[outcome])
    axes.set(xlabel=f"runs in order, $N = {points}$", yscale="log" if found else "linear",
             ylabel=DISTANCE_LABEL if found else literal(row.get("parameter", "value")))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    legend_on_top(figure, [axes])
    return figure


def scaling(point: Point) -> Figure:
    """Peak curvature, horizon mass and charge against distance from the threshold.

    The exponents are the table's. Its gamma may come from the echoes, and not from this fit.
    """
    points = finest(point, "threshold", ["curvature", "mass"])
    row = last_row(point.table("thresholds", points=points))
    exponents = {"curvature": quoted(r"\gamma", row, "gamma"),
                 "mass": quoted(r"\gamma_M", row, "gamma_mass"),
                 "charge": quoted(r"\gamma_Q", row, "charge_exponent")}
    laws = [name for name in exponents if f"threshold/{points}/{name}" in point.curve_groups]
    figure, axes = panels(len(laws), 3)
    for panel, name in zip(axes, laws):
        curves = point.curves(f"threshold/{points}/{name}")
        panel.loglog(curves["distance"], np.abs(curves["value"]), "o", color=BLUE, zorder=3,
                     label=f"runs, $N = {points}$")
        if "fit" in curves:
            panel.plot(curves["fit_distance"], curves["fit"], color=RED, label="fit")
            panel.plot(curves["fit_distance"], curves["fit_line"], "--", color=GREY,
                       label="its power law")
        settled = np.any(curves.get("settled", 0))
        mass = "settled horizon mass" if settled else "first horizon's mass"
        panel.set(xlabel=DISTANCE_LABEL, title=exponents[name],
                  ylabel={"curvature": quantity_label(point.runs[0], "max_ricci"), "mass": mass,
                          "charge": "$|Q|/M^2$ of the hole"}[name])
    legend_on_top(figure, axes)
    return figure


def lifetime(point: Point) -> Figure:
    """How long the runs linger near a threshold of type I before they collapse."""
    table = point.table("thresholds")
    row = last_row(take(table, np.flatnonzero(np.isfinite(table.get("lifetime_exponent", [])))))
    if not row:
        raise BadInput(f"point {point.number} has no threshold of type I, with scaling_runs")
    runs = point.results.select(point=point.number, points=row["points"], outcome="black_hole",
                                lifetime=math.isfinite)
    # The distance of the bracket's own end is not known.
    distance, time = np.array(sorted(
        (abs(run[row["parameter"]] / row["threshold"] - 1), run["lifetime"]) for run in runs
        if not row["lower"] <= run[row["parameter"]] <= row["upper"])).T
    figure, (axes,) = panels()
    axes.semilogx(distance, time, "o", color=BLUE, zorder=3, label=f"runs, $N = {row['points']:g}$")
    anchor = len(time) // 4  # the law holds near the threshold, where the bracket does not blur it
    law = time[anchor] - row["lifetime_exponent"] * np.log(distance / distance[anchor])
    axes.plot(distance, law, "--", color=GREY,
              label=r"slope $-\sigma$, " + quoted(r"\sigma", row, "lifetime_exponent"))
    axes.set(xlabel=DISTANCE_LABEL, ylabel=r"proper time $\tau$ until the horizon")
    legend_on_top(figure, [axes])
    return figure


def echoes(point: Point) -> Figure:
    """The central field of the run nearest the threshold, against logarithmic proper time."""
    points = finest(point, "threshold", ["echoes"])
    curves = point.curves(f"threshold/{points}/echoes")
    figure, (axes,) = panels()
    axes.axhline(0, color=GREY, linewidth=0.4)
    axes.plot(curves["log_time"], curves["phi"], label=f"$N = {points}$")
    crossings = curves.get("crossings", np.empty(0))
    period = quoted(r"\Delta", last_row(point.table("thresholds", points=points)), "echo_period")
    if len(crossings):
        axes.plot(crossings, np.zeros_like(crossings), "o", color=RED,
                  label=", ".join(filter(None, ["fitted zeros", period])))
    axes.set(xlabel=r"$-\ln(\tau_\ast - \tau)$", ylabel=quantity_label(point.runs[0], "echo"))
    axes.margins(x=0)
    legend_on_top(figure, [axes])
    return figure


def scri_echoes(point: Point) -> Figure:
    """What leaves through scri before the echoes accumulate, at every resolution."""
    highest = finest(point, "threshold", ["scri_echoes"])
    resolutions = sorted((int(group.split("/")[1]) for group in point.curve_groups
                          if group.endswith("/scri_echoes")), reverse=True)
    labels = {"scaled_signal": r"signal, $(s - s_\ast)/(u_\ast - u)$",
              "news": r"news, $\mathrm{d}s/\mathrm{d}u$", "bondi_mass": "Bondi mass $M$",
              "scaled_mass": r"$(M - M_\ast)/(u_\ast - u)$"}
    figure, axes = panels(len(labels), sharex=True)
    for i, points in enumerate(resolutions):
        curves = point.curves(f"threshold/{points}/scri_echoes")
        for panel, name in zip(axes, labels):
            panel.plot(curves["log_time"], curves[name], DASHES[i % len(DASHES)],
                       label=f"$N = {points}$")
    for panel, (name, label) in zip(axes, labels.items()):
        for crossing in point.curves(f"threshold/{highest}/scri_echoes")["crossings"]:
            panel.axvline(crossing, color=GREY, linewidth=0.4, zorder=0)
        panel.set(ylabel=label)
        if name == "bondi_mass":
            panel.set_yscale("log", nonpositive="mask")
            panel.legend()
    for panel in axes[2:]:
        panel.set(xlabel=r"$-\ln(u_\ast - u)$")
    return figure
