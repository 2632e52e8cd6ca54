"""The threshold of collapse over a sweep, with its type."""

import itertools
import math
from dataclasses import dataclass
from typing import Any, Dict, List, Sequence, Tuple

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..common import BadInput, take
from ..results import Run
from .findings import Row, last_row
from .grid import Grid, set_key_axis
from .groups import (FILE, distinct, files, group_labels, grouped, is_text, setting, short_texts,
                     swept_keys, varying_keys)
from .style import (COLOURS, DASHES, Axes, add_colour_bar, is_logarithmic, legend_on_top, literal,
                    panels)
from .sweep import OUTCOME_COLOURS

MOST_NUMBERED_CELLS = 6  # along one side of a map
TYPE_MARKERS: Dict[str, Dict[str, Any]] = {
    "I": {"marker": "s"}, "II": {"marker": "o"}, "": {"marker": "D", "markerfacecolor": "white"}}
SHADE = 0.18  # the opacity of the two sides, light enough for bars and markers on them


@dataclass(frozen=True)
class Threshold:
    value: float = math.nan
    bar: float = math.nan
    kind: str = ""  # I or II, where scaling runs have shown it
    collapses: str = ""


Thresholds = Dict[Run, Threshold]  # one run stands for each point


def _threshold(row: Row) -> Threshold:
    def has(*names: str) -> bool:
        return any(math.isfinite(row.get(name, math.nan)) for name in names)

    kind = "I" if has("lifetime_exponent") else "II" * has("gamma", "gamma_mass", "echo_period")
    return Threshold(row["threshold"],
                     row["bracket_width"] / 2 + np.nan_to_num(row["discretisation_error"]), kind,
                     row.get("collapses", ""))


def _finest_thresholds(runs: Sequence[Run]) -> Tuple[Thresholds, str]:
    """NaN where the search failed; and the name of what was searched."""
    found, parameters = {}, set()
    for results in files(runs):
        table = results.table("thresholds")
        values = table.get("threshold", np.empty(0))
        # A point's resolutions ascend.
        finest = {table["point"][row]: row for row in np.flatnonzero(np.isfinite(values))}
        searched = set(table.get("point", ()))
        for point, run in {run["point"]: run for run in runs
                           if run.results == results and run["point"] in searched}.items():
            found[run] = Threshold()
            if (row := finest.get(point)) is not None:
                found[run] = _threshold(last_row(take(table, [row])))
                parameters.add(str(table["parameter"][row]))
    if len(parameters) > 1:
        raise BadInput(f"these thresholds are in different keys: {', '.join(sorted(parameters))}")
    return found, "".join(parameters)


def _threshold_map(found: Thresholds, keys: Sequence[str], label: str) -> Figure:
    values = [each.value for each in found.values() if math.isfinite(each.value)]
    scale = ScalarMappable((LogNorm if is_logarithmic(values) else Normalize)(
        min(values), max(values)), "viridis")
    grid = Grid(list(found), keys, 1)
    grid.figure.set_figheight(grid.figure.get_figheight() * 1.3)
    add_colour_bar(grid.figure, grid.axes, scale, label)
    for axes, members in grid.panels:
        grid.draw_cells(axes, members, lambda run: found[run].value, cmap=scale.cmap,
                        norm=scale.norm)
        for run in members:
            value, kind = found[run].value, found[run].kind
            dark = math.isfinite(value) and scale.norm(value) < 0.6
            number = f"{value:.3g}" if math.isfinite(value) else "not found"
            words = [number] * (len(grid.columns) <= MOST_NUMBERED_CELLS) + [kind] * bool(kind)
            if words:
                axes.text(*grid.centre(run), ", ".join(words), fontsize=7, ha="center",
                          va="center", color="white" if dark else "black")
    if grid.remark:
        grid.figure.suptitle(grid.remark)
    return grid.figure


def _shade_sides(axes: Axes, x: Sequence[float], boundary: Sequence[Threshold]) -> List[Patch]:
    """Between the points the boundary is only a guide. Returns the legend's entries."""
    sides = {each.collapses for each in boundary if math.isfinite(each.value)}
    if sides not in ({"above"}, {"below"}):
        return []
    ends = axes.get_ylim()
    outcomes = ("dispersed", "black_hole") if sides == {"above"} else ("black_hole", "dispersed")
    looks = [{"color": OUTCOME_COLOURS[outcome], "alpha": SHADE, "linewidth": 0}
             for outcome in outcomes]
    for end, look in zip(ends, looks):
        axes.fill_between(x, [each.value for each in boundary], end, **look)
    axes.set_ylim(ends)
    return [Patch(label=outcome.replace("_", " "), **look)
            for outcome, look in zip(outcomes, looks)]


def _threshold_curves(found: Thresholds, keys: Sequence[str], label: str) -> Figure:
    runs, across = list(found), keys[0]
    values, words = distinct(runs, across), is_text(runs, across)
    position = {value: i if words else value for i, value in enumerate(values)}
    figure, (axes,) = panels()
    groups = grouped(runs, keys[1:])
    entries = []
    for members, name, colour, dashes in zip(groups.values(), group_labels(keys[1:], list(groups)),
                                             itertools.cycle(COLOURS), itertools.cycle(DASHES)):
        members.sort(key=lambda run: float(position[setting(run, across)]))
        x, boundary = [position[setting(run, across)] for run in members], [
            found[run] for run in members]
        axes.errorbar(x, [each.value for each in boundary], [each.bar for each in boundary],
                      color=colour, linestyle="none" if words else dashes, linewidth=0.8, capsize=2)
        for place, each in zip(x, boundary):
            axes.plot(place, each.value, color=colour, markersize=4.5, **TYPE_MARKERS[each.kind])
        if len(groups) > 1:
            entries.append(Line2D([], [], color=colour, linestyle=dashes, label=literal(name)))
        elif not words:
            entries += _shade_sides(axes, x, boundary)
    if words:
        axes.set_xticks(range(len(values)), [literal(x, 14) for x in short_texts(across, values)])
        axes.set(xlabel=literal(across), xmargin=0.2)
    else:
        set_key_axis(axes, "x", runs, across)
    axes.set_ylabel(label)
    kinds = {each.kind for each in found.values() if math.isfinite(each.value)}
    entries += [Line2D([], [], color="black" if len(groups) > 1 else COLOURS[0], linestyle="none",
                       label=f"type {kind or 'not measured'}", **look)
                for kind, look in TYPE_MARKERS.items() if kind in kinds and any(kinds)]
    legend_on_top(figure, [], entries)
    return figure


def thresholds(runs: Sequence[Run]) -> Figure:
    """The finest threshold of each of these runs' points: a map over two keys, or else curves."""
    found, parameter = _finest_thresholds(runs)
    if not parameter:
        raise BadInput("no search among these runs has found a threshold")
    swept = set(swept_keys(runs))
    by_search = {parameter, "points"} - swept
    keys = [key for key in varying_keys(list(found))
            if key in swept or len(files(runs)) > 1 and key not in by_search]
    if not keys:
        raise BadInput("a plot of thresholds needs a search at several points of a sweep")
    is_map = len(keys) > 1 and (not is_text(runs, keys[1]) and FILE not in keys
                                or len(grouped(list(found), keys[1:])) > len(COLOURS))
    draw = _threshold_map if is_map else _threshold_curves
    return draw(found, keys, literal(f"threshold {parameter}"))
