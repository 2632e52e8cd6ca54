"""One number or outcome for each run, over the swept keys."""

import itertools
import math
from typing import Any, Dict, List, Sequence, Tuple

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ..common import BadInput
from ..results import Run, describe
from .style import (COLOURS, PANEL_WIDTH, RED, SKY, Axes, axis_label, is_logarithmic,
                    legend_on_top, literal, panels, spread)

OUTCOME_COLOURS = {"dispersed": SKY, "black_hole": "#1a1a1a", "undecided": "#e3dcc2",
                   "failed": RED}
MOST_ROWS, MOST_PANELS = 32, 12
MARKERS = "osD^v<>p"
Values = Tuple[Any, ...]


def distinct(runs: Sequence[Run], key: str) -> List[Any]:
    """Numbers ascend; words keep the campaign's order."""
    values = list(dict.fromkeys(run[key] for run in runs))
    return values if isinstance(values[0], str) else sorted(values)


def varying_keys(runs: Sequence[Run]) -> List[str]:
    """Those that differ among these runs: numbers first, and those with most values first.

    A key that only follows the variant is left to it.
    """
    counts = {key: len(distinct(runs, key)) for key in runs[0].results.varying_keys}
    keys = [key for key, count in counts.items() if count > 1]
    if "variant" in keys:
        keys = [key for key in keys if key == "variant"
                or len(grouped(runs, ["variant", key])) > counts["variant"]]
    return sorted(keys, key=lambda key: (isinstance(runs[0][key], str), -counts[key]))


def grouped(runs: Sequence[Run], keys: Sequence[str]) -> Dict[Values, List[Run]]:
    groups: Dict[Values, List[Run]] = {}
    for run in runs:
        groups.setdefault(tuple(run[key] for key in keys), []).append(run)
    return groups


def short_texts(values: Sequence[Any]) -> List[str]:
    """The fewest digits, from four, that tell the values apart."""
    for digits in range(4, 18):
        texts = [value if isinstance(value, str) else f"{value:.{digits}g}" for value in values]
        if len(set(texts)) == len(set(values)):
            break
    return texts


def group_labels(keys: Sequence[str], groups: Sequence[Values], named: bool = True) -> List[str]:
    rows = zip(*(short_texts(column) for column in zip(*groups))) if keys else [()] * len(groups)
    return [describe(dict(zip(keys, row))) if named else ", ".join(row) for row in rows]


def _ticks(axis: Any, labels: Sequence[str], most: int) -> None:
    shown = range(0, len(labels), math.ceil(len(labels) / most))
    axis.set_ticks([i + 0.5 for i in shown], [literal(labels[i], 40) for i in shown])


def _draw_cells(axes: Axes, runs: Sequence[Run], across: str, columns: List[Any],
                row_keys: Sequence[str], rows: List[Values]) -> None:
    cells = np.full((len(rows), len(columns)), np.nan)
    column_of = {value: i for i, value in enumerate(columns)}
    for values, members in grouped(runs, row_keys).items():
        for run in members:
            outcome = list(OUTCOME_COLOURS).index(run["outcome"])
            cells[rows.index(values), column_of[run[across]]] = outcome
    axes.pcolormesh(cells, cmap=ListedColormap(list(OUTCOME_COLOURS.values())), vmin=-0.5,
                    vmax=len(OUTCOME_COLOURS) - 0.5, linewidth=0.5,
                    edgecolors="white" if max(cells.shape) <= 50 else "none")
    labels = short_texts(columns)
    _ticks(axes.xaxis, labels, 12)
    if max(map(len, labels)) * len(axes.get_xticks()) > 32:
        for label in axes.get_xticklabels():
            label.set(rotation=45, ha="right", rotation_mode="anchor")
    _ticks(axes.yaxis, group_labels(row_keys, rows, named=False), MOST_ROWS)
    axes.tick_params(length=0)
    axes.set(xlabel=literal(across), ylabel=literal(", ".join(row_keys), 28))


def outcomes(runs: Sequence[Run]) -> Figure:
    """A cell for each run: one key across, the next ones up, and a panel for the rest."""
    keys = varying_keys(runs)
    if not keys:
        raise BadInput("an outcome map needs a key that varies between the runs")
    split = 2
    while split < len(keys) and len(grouped(runs, keys[1:split + 1])) <= MOST_ROWS:
        split += 1
    row_keys, panel_keys = keys[1:split], keys[split:]
    order = {key: distinct(runs, key) for key in keys}
    rows = sorted(grouped(runs, row_keys),
                  key=lambda values: [order[k].index(v) for k, v in zip(row_keys, values)])
    groups = grouped(runs, panel_keys)
    shown = spread(list(groups), MOST_PANELS)

    figure, axes = panels(len(shown), 3 if len(row_keys) < 2 else 2)
    panel_rows, panel_columns = axes[0].get_gridspec().get_geometry()
    width = 0.8 * PANEL_WIDTH if panel_columns == 3 else PANEL_WIDTH + 0.7 * len(row_keys)
    figure.set_size_inches(width * panel_columns,
                           panel_rows * (1.1 + 0.15 * min(len(rows), MOST_ROWS)))
    for panel, values, title in zip(axes, shown, group_labels(panel_keys, shown)):
        _draw_cells(panel, groups[values], keys[0], order[keys[0]], row_keys, rows)
        panel.set_title(literal(title, 40))
    present = distinct(runs, "outcome")
    figure.legend(
        handles=[Patch(color=colour, label=name.replace("_", " "))
                 for name, colour in OUTCOME_COLOURS.items() if name in present],
        loc="lower center", bbox_to_anchor=(0.5, 1), ncol=4, borderaxespad=0,
        title=f"{len(shown)} of {len(groups)} panels" if len(shown) < len(groups) else None)
    return figure


def masses(runs: Sequence[Run]) -> Figure:
    """The initial and final masses against the key with most values."""
    runs = [run for run in runs if run["outcome"] != "failed"]
    keys = varying_keys(runs) if runs else []
    if not keys or isinstance(runs[0][keys[0]], str):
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
        panel.set(xlabel=literal(keys[0]), ylabel=axis_label(column),
                  xscale="log" if is_logarithmic(distinct(runs, keys[0])) else "linear")
    if few and len(groups) > 1:
        legend_on_top(figure, axes[0], 2)
    return figure


def thresholds(runs: Sequence[Run]) -> Figure:
    """The finest threshold of each of these runs' points, against the key with most values."""
    table = runs[0].results.table("thresholds", point=distinct(runs, "point"))
    found = np.flatnonzero(np.isfinite(table.get("threshold", [])))
    finest = {table["point"][row]: row for row in found}  # a point's resolutions ascend
    members = [run for run in {run["point"]: run for run in runs}.values()
               if run["point"] in finest]
    swept = runs[0].results.points[0].values
    keys = [key for key in varying_keys(members) if key in swept] if members else []
    if not keys:
        raise BadInput("a plot of thresholds needs a search at several points of a sweep")
    across = keys[0]
    if isinstance(members[0][across], str):
        names = distinct(members, across)
        position = {name: i for i, name in enumerate(names)}
    else:
        names, position = [], {value: value for value in distinct(members, across)}
    bars = table["bracket_width"] / 2 + np.nan_to_num(table["discretisation_error"])

    figure, (axes,) = panels()
    groups = grouped(members, keys[1:])
    for group, label, marker in zip(groups.values(), group_labels(keys[1:], list(groups)),
                                    itertools.cycle(MARKERS)):
        rows = [finest[run["point"]] for run in group]
        axes.errorbar([position[run[across]] for run in group], table["threshold"][rows],
                      bars[rows], fmt=marker, fillstyle="none", capsize=2, label=literal(label))
    if names:
        axes.set_xticks(range(len(names)), [literal(name, 14) for name in names])
        axes.margins(x=0.2)
    axes.set(xlabel=literal(across), ylabel=literal(f"threshold {table['parameter'][0]}"))
    if 1 < len(groups) <= len(COLOURS):
        legend_on_top(figure, axes)
    return figure
