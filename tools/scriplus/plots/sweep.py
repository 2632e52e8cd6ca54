"""One number or outcome for each run, over the swept keys."""

import itertools
import math
from typing import Any, Callable, Dict, Sequence, Tuple

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..common import BadInput
from ..results import Run
from .groups import (FILE, distinct, files, group_labels, grouped, is_text, setting, short_texts,
                     swept_keys, varying_keys)
from .labels import SUMMARY_LABELS
from .style import (COLOURS, PANEL_WIDTH, RED, SKY, Axes, add_colour_bar, is_logarithmic,
                    legend_on_top, literal, panels, spread)

OUTCOME_COLOURS = {"dispersed": SKY, "black_hole": "#1a1a1a", "undecided": "#c9bd8b",
                   "failed": RED}
OUTCOME_MARKERS = {"dispersed": "o", "black_hole": "s", "undecided": "D", "failed": "x"}
MOST_ROWS, MOST_PANELS, MOST_COLUMN_LABELS = 32, 12, 12
MOST_OUTLINED_CELLS, MOST_NUMBERED_CELLS = 50, 6  # along one side of a map
MARKERS = "osD^v<>p"


def _label_cells(axis: Any, labels: Sequence[str], most: int) -> None:
    shown = range(0, len(labels), math.ceil(len(labels) / most))
    axis.set_ticks([i + 0.5 for i in shown], [literal(labels[i], 40) for i in shown])


class _Grid:
    """Panels for a map: one key across, the next ones up, and a panel for each of the rest."""

    def __init__(self, runs: Sequence[Run], keys: Sequence[str], most_row_keys: int) -> None:
        split = 2
        while (split < min(len(keys), 1 + most_row_keys)
               and len(grouped(runs, keys[1:split + 1])) <= MOST_ROWS):
            split += 1
        self.across, self.row_keys, panel_keys = keys[0], keys[1:split], keys[split:]
        self.columns = distinct(runs, self.across)
        order = [distinct(runs, key) for key in self.row_keys]
        self.rows = sorted(grouped(runs, self.row_keys),
                           key=lambda values: [known.index(v) for known, v in zip(order, values)])
        groups = grouped(runs, panel_keys)
        shown = spread(list(groups), MOST_PANELS)
        self.remark = f"{len(shown)} of {len(groups)} panels" if len(shown) < len(groups) else None

        self.figure, self.axes = panels(len(shown), 3 if len(self.row_keys) < 2 else 2)
        self.panels = [(panel, groups[values]) for panel, values in zip(self.axes, shown)]
        down, along = self.axes[0].get_gridspec().get_geometry()
        width = 0.8 * PANEL_WIDTH if along == 3 else PANEL_WIDTH + 0.7 * (len(self.row_keys) > 1)
        self.figure.set_size_inches(width * along, down * (1.1 + 0.2 * min(len(self.rows), 24)))
        for panel, title in zip(self.axes, group_labels(panel_keys, shown)):
            panel.set(title=literal(title, 40), xlabel=literal(self.across),
                      ylabel=literal(", ".join(self.row_keys), 28), ylim=(0, len(self.rows)))
            _label_cells(panel.yaxis, group_labels(self.row_keys, self.rows, False), MOST_ROWS)
            panel.tick_params(axis="y", length=0)

    def row(self, run: Run) -> int:
        return self.rows.index(tuple(setting(run, key) for key in self.row_keys))

    def draw_cells(self, axes: Axes, runs: Sequence[Run], value: Callable[[Run], float],
                   **colours: Any) -> None:
        cells = np.full((len(self.rows), len(self.columns)), np.nan)
        column_of = {column: i for i, column in enumerate(self.columns)}
        for run in runs:
            cells[self.row(run), column_of[setting(run, self.across)]] = value(run)
        axes.pcolormesh(cells, linewidth=0.5, **colours,
                        edgecolors="white" if max(cells.shape) <= MOST_OUTLINED_CELLS else "none")
        labels = short_texts(self.across, self.columns)
        _label_cells(axes.xaxis, labels, MOST_COLUMN_LABELS)
        if max(map(len, labels)) * len(axes.get_xticks()) > 32:
            for label in axes.get_xticklabels():
                label.set(rotation=45, ha="right", rotation_mode="anchor")
        axes.tick_params(length=0)


def _scale_of(runs: Sequence[Run], key: str) -> str:
    return "log" if is_logarithmic(distinct(runs, key)) else "linear"


def _mark_outcomes(axes: Axes, runs: Sequence[Run], across: str,
                   height: Callable[[Run], float]) -> None:
    for (outcome,), members in grouped(runs, ["outcome"]).items():
        axes.plot([run[across] for run in members], [height(run) for run in members],
                  OUTCOME_MARKERS[outcome], color=OUTCOME_COLOURS[outcome], fillstyle="none",
                  markeredgewidth=0.9, markersize=4.5, label=outcome.replace("_", " "))


def _is_scattered(runs: Sequence[Run], keys: Sequence[str]) -> bool:
    """Whether a search or a script chose the first key's values, so that they form no grid."""
    if is_text(runs, keys[0]):
        return False
    cells = len(distinct(runs, keys[0])) * len(grouped(runs, keys[1:]))
    return 2 * len(runs) <= cells or any(run["role"] != "run" for run in runs)


def outcomes(runs: Sequence[Run]) -> Figure:
    """A cell for each run of a sweep, and a marker for each run whose values lie on no grid."""
    keys = varying_keys(runs)
    if any(run["role"] != "run" for run in runs):  # the finer grids of a search share its row
        keys = keys[:1] + [key for key in keys[1:] if key in (FILE, *swept_keys(runs))]
    if not keys:
        raise BadInput("an outcome map needs a key that varies between the runs")
    scattered = _is_scattered(runs, keys)
    if scattered and len(keys) == 2 and not is_text(runs, keys[1]) and (
            len(distinct(runs, keys[1])) > len(runs) / 2):
        figure, (axes,) = panels()
        _mark_outcomes(axes, runs, keys[0], lambda run: float(run[keys[1]]))
        axes.set(xlabel=literal(keys[0]), xscale=_scale_of(runs, keys[0]),
                 ylabel=literal(keys[1]), yscale=_scale_of(runs, keys[1]))
        legend_on_top(figure, axes)
        return figure

    grid = _Grid(runs, keys, len(keys))
    for axes, members in grid.panels:
        if scattered:
            _mark_outcomes(axes, members, grid.across, lambda run: grid.row(run) + 0.5)
            axes.set_xscale(_scale_of(runs, grid.across))
        else:
            grid.draw_cells(axes, members, lambda run: list(OUTCOME_COLOURS).index(run["outcome"]),
                            cmap=ListedColormap(list(OUTCOME_COLOURS.values())), vmin=-0.5,
                            vmax=len(OUTCOME_COLOURS) - 0.5)
    present = distinct(runs, "outcome")
    grid.figure.legend(
        handles=[Patch(color=colour, label=name.replace("_", " "))
                 for name, colour in OUTCOME_COLOURS.items() if name in present],
        loc="lower center", bbox_to_anchor=(0.5, 1), ncol=4, borderaxespad=0, title=grid.remark)
    return grid.figure


def masses(runs: Sequence[Run]) -> Figure:
    """The initial and final masses against the key with most values."""
    runs = [run for run in runs if run["outcome"] != "failed"]
    keys = varying_keys(runs) if runs else []
    if not keys or is_text(runs, keys[0]):
        raise BadInput("a plot of masses needs a numerical key that varies between good runs")
    figure, axes = panels(2)
    groups = grouped(runs, keys[1:])
    few = len(groups) <= len(COLOURS)
    for panel, column in zip(axes, ("initial_mass", "final_mass")):
        for i, (members, label) in enumerate(zip(groups.values(),
                                                 group_labels(keys[1:], list(groups)))):
            look = ({"marker": MARKERS[i], "fillstyle": "none", "markeredgewidth": 0.7,
                     "markersize": 3 + min(2.5, 6 / len(groups)) * i} if few
                    else {"marker": ".", "color": COLOURS[0], "alpha": 0.5})
            panel.plot([run[keys[0]] for run in members], [run[column] for run in members],
                       linestyle="none", label=literal(label), **look)
        panel.set(xlabel=literal(keys[0]), ylabel=SUMMARY_LABELS[column],
                  xscale=_scale_of(runs, keys[0]))
    if few and len(groups) > 1:
        legend_on_top(figure, axes[0])
    return figure


Thresholds = Dict[Run, Tuple[float, float]]  # one run stands for each point: its value and bar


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
            found[run] = math.nan, math.nan
            if (row := finest.get(point)) is not None:
                found[run] = values[row], (table["bracket_width"][row] / 2
                                           + np.nan_to_num(table["discretisation_error"][row]))
                parameters.add(str(table["parameter"][row]))
    if len(parameters) > 1:
        raise BadInput(f"these thresholds are in different keys: {', '.join(sorted(parameters))}")
    return found, "".join(parameters)


def _threshold_map(found: Thresholds, keys: Sequence[str], label: str) -> Figure:
    values = [value for value, _ in found.values() if math.isfinite(value)]
    scale = ScalarMappable((LogNorm if is_logarithmic(values) else Normalize)(
        min(values), max(values)), "viridis")
    grid = _Grid(list(found), keys, 1)
    grid.figure.set_figheight(grid.figure.get_figheight() * 1.3)
    add_colour_bar(grid.figure, grid.axes, scale, label)
    for axes, members in grid.panels:
        grid.draw_cells(axes, members, lambda run: found[run][0], cmap=scale.cmap, norm=scale.norm)
        for run in members if len(grid.columns) <= MOST_NUMBERED_CELLS else ():
            value = found[run][0]
            dark = math.isfinite(value) and scale.norm(value) < 0.6
            axes.text(grid.columns.index(setting(run, grid.across)) + 0.5, grid.row(run) + 0.5,
                      f"{value:.3g}" if math.isfinite(value) else "not found", fontsize=7,
                      ha="center", va="center", color="white" if dark else "black")
    if grid.remark:
        grid.figure.suptitle(grid.remark)
    return grid.figure


def _threshold_curves(found: Thresholds, keys: Sequence[str], label: str) -> Figure:
    runs, across = list(found), keys[0]
    values, words = distinct(runs, across), is_text(runs, across)
    position = {value: i if words else value for i, value in enumerate(values)}
    figure, (axes,) = panels()
    groups = grouped(runs, keys[1:])
    for members, name, marker in zip(groups.values(), group_labels(keys[1:], list(groups)),
                                     itertools.cycle(MARKERS)):
        points = sorted((position[setting(run, across)], *found[run]) for run in members)
        axes.errorbar(*zip(*points), marker=marker, linestyle="none" if words else "-",
                      linewidth=0.6, fillstyle="none", capsize=2, label=literal(name))
    if words:
        axes.set_xticks(range(len(values)), [literal(x, 14) for x in short_texts(across, values)])
        axes.margins(x=0.2)
    else:
        axes.set_xscale(_scale_of(runs, across))
    axes.set(xlabel=literal(across), ylabel=label)
    if len(groups) > 1:
        legend_on_top(figure, axes)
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
